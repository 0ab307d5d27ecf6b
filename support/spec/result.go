package spec

import (
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
)

// Verdict is the outcome of a row.
type Verdict string

// The five verdicts.
const (
	// Pass: the expected behaviour was seen, and nothing else.
	Pass Verdict = "pass"
	// Fail: the precondition held and the behaviour was wrong, or the
	// implementation died.
	Fail Verdict = "fail"
	// Inconclusive: the precondition could not be reached, or the
	// implementation never answered.
	Inconclusive Verdict = "inconclusive"
	// Unsupported: the target declares that it lacks what the row needs.
	Unsupported Verdict = "unsupported"
	// Error: the tester itself broke.
	Error Verdict = "error"
)

// Verdicts lists the verdicts in the order in which summaries show them.
func Verdicts() []Verdict { return []Verdict{Pass, Fail, Inconclusive, Unsupported, Error} }

// Interrupted is the reason given for a row that was running when the run was interrupted.
const Interrupted = "interrupted"

// Result is the outcome of one run of a row.
type Result struct {
	// Case can run the row again. For a property that has failed, it tries only the failing case.
	Case
	Verdict Verdict
	// Reason is empty for a pass.
	Reason string
	// Failure is set where one of the row's steps went wrong.
	Failure *Failure
	// Output is the end of what a dead or stuck implementation wrote.
	Output string
	// Died says that the implementation died. Stuck says that later rows would only wait for it.
	Died, Stuck bool
	// Death is set along with Died.
	Death *binding.DiedError
	// Disturbance is set if the row is inconclusive because other rows disturbed it.
	Disturbance *binding.DisturbedError
	// Again is the run in which a row's failure did not repeat.
	Again *Result
	// NotRun marks a row that is inconclusive because the run ended before the row began.
	NotRun bool
	// BlockedBy is set in a report. It is the failed row whose flaw has left this one inconclusive.
	BlockedBy string

	// Signals are the stimuli that were really applied, in order, under the
	// publication's names.
	Signals []string
	// Figures are the row's measurements, such as the cases of a property.
	Figures map[string]int
	// Trace is everything that was exchanged. For a property, it is the trace of the shrunk failing
	// case, or else of the last case.
	Trace []Event
	// Covered is the protocol time that the row went through, and Took the
	// wall time that it needed.
	Covered, Took time.Duration
}

// IsClouded tells whether other rows may have affected the result, so that it is not yet a verdict on this row.
func (r Result) IsClouded() bool {
	return r.Disturbance != nil || (r.Death != nil && r.Death.Company > 0)
}

// Failure is the step that went wrong, in the row's words. When is empty if
// the precondition was not reached.
type Failure struct {
	Given string `json:"given"`
	When  string `json:"when"`
	Want  string `json:"want"`
	Got   string `json:"got"`
	// Doing is the latest stimulus, which may be one of the precondition. Reaction is what the implementation did about
	// it, if that is of a kind that many rows can see. Reports tell flaws apart by these.
	Doing    string   `json:"-"`
	Reaction Reaction `json:"-"`
	// Flaw is what the implementation does, from a check that can say so whichever row it is in.
	Flaw string `json:"-"`
}

// Reaction is what an implementation has done with a request. Any other value than the constants is a refusal, in the
// words that follow "answers it with", such as "cause 64".
type Reaction string

// The reactions that are no refusal.
const (
	Silence    Reaction = "silence"
	Acceptance Reaction = "acceptance"
)
