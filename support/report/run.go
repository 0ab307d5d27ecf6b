// Package report shows the results of a run: on a console, and in the files of an output folder.
// Every format escapes what came from an implementation, so that it is shown only as text.
package report

import (
	"strconv"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/roamcheck/roamcheck/support/baseline"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Run is what a report says of a run as a whole.
type Run struct {
	Version string
	Seed    uint64
	// Binding says in words where the rows ran.
	Binding string
	// Fault is the seeded fault, if any.
	Fault string
	// Flags are the flags, apart from the seed, that make a row run the same way again.
	Flags []string
	// RerunAs, if set, gives the command that runs a row again, for a run that the roamcheck command cannot repeat.
	RerunAs func(spec.Case) string
	// Lenient says that a failed row of level should or assumed does not count.
	Lenient bool
	// Strict says that a row counts even if it is newer than the baseline.
	Strict bool
	// Baseline, if not nil, says which verdicts count, whatever their level.
	Baseline *baseline.Baseline
	// Target is nil for a run against the references.
	Target *Target
	// Captures are the files that roamcheck check has read. The results are then those of its rules, with a node for a variant.
	Captures []string
	// Date is when the run began.
	Date time.Time
	// Selective says that the run has left some of its role's rows out.
	Selective bool
	// Troubles are what sets the exit status apart from the results.
	Troubles []Trouble
}

// Trouble is something that is wrong with a run and is no row's verdict, such as a file that cannot be read.
type Trouble struct {
	// Status is the exit status that it calls for.
	Status int
	Text   string
}

// Target is what a report says of the implementation under test.
type Target struct {
	File       string            `json:"file"`
	Role       string            `json:"role"`
	Command    []string          `json:"command,omitempty"`
	Companions [][]string        `json:"companions,omitempty"`
	Address    string            `json:"address,omitempty"`
	Parameters map[string]string `json:"parameters,omitempty"`
	Features   map[string]bool   `json:"features,omitempty"`
}

// The exit statuses.
const (
	ExitOK     = 0
	ExitFailed = 1
	ExitError  = 2
)

// Excuse says why a result that is not a pass does not count against the run. It is empty for a
// result that counts, and for a pass.
func (r Run) Excuse(result spec.Result) string {
	switch {
	case result.Verdict == spec.Pass || result.Stuck || result.NotRun:
	case r.isOfCapture() && result.Verdict == spec.Inconclusive:
		return "it is a suspect, which a packet that the capture has missed could explain"
	case r.Baseline != nil && r.Baseline.Known(result.Case) == result.Verdict:
		return "the baseline knows of it"
	case r.isNew(result):
		return "the row is " + r.Baseline.Novelty(result) + " since the baseline was written, and counts once that is written again, or with --strict"
	case (r.Baseline == nil || r.isOfCapture()) && r.Lenient && result.Verdict == spec.Fail && result.Level != spec.Shall && !result.Died:
		return "a row of level " + string(result.Level) + " counts only with --strict"
	}
	return ""
}

func (r Run) isOfCapture() bool { return len(r.Captures) > 0 }

// isNew tells whether a failed or inconclusive row is excused because it is newer than the baseline.
func (r Run) isNew(result spec.Result) bool {
	return r.Baseline != nil && !r.Strict && !r.isOfCapture() && r.Baseline.Novelty(result) != "" && (result.Verdict == spec.Fail || result.Verdict == spec.Inconclusive)
}

// Surprise says how a pass departs from the baseline, and is otherwise empty. A capture that does not show a flaw is no proof that it is mended.
func (r Run) Surprise(result spec.Result) string {
	if r.Baseline == nil || r.isOfCapture() || result.Verdict != spec.Pass || r.Baseline.Known(result.Case) == spec.Pass || (!r.Strict && r.Baseline.Novelty(result) != "") {
		return ""
	}
	return "it passes, and the baseline has it as " + string(r.Baseline.Known(result.Case)) + "; take it out of there"
}

// departs tells whether a verdict counts because the baseline lists a different one.
func (r Run) departs(result spec.Result) bool {
	return r.Baseline != nil && !result.NotRun && r.Status(result) == ExitFailed
}

// Status is the exit status that one result calls for.
func (r Run) Status(result spec.Result) int {
	switch {
	case result.Verdict == spec.Error:
		return ExitError
	case r.Surprise(result) != "":
		return ExitFailed
	case result.Verdict == spec.Pass, result.Verdict == spec.Unsupported, r.Excuse(result) != "":
		return ExitOK
	default:
		return ExitFailed
	}
}

// Rerun is the shell command that runs one row again.
func (r Run) Rerun(c spec.Case) string {
	if r.RerunAs != nil {
		return r.RerunAs(c)
	}
	return shellquote.Join(append([]string{"roamcheck", "run", c.ID, "--seed", strconv.FormatUint(r.Seed, 10)}, r.Flags...)...)
}

// Totals are the sums over results.
type Totals struct {
	Verdicts      map[spec.Verdict]int
	Results, Rows int
	Covered, Took time.Duration
}

// Sum adds results up. The variants of a row must be adjacent.
func Sum(results []spec.Result) Totals {
	t := Totals{Verdicts: map[spec.Verdict]int{}, Results: len(results)}
	for i, r := range results {
		t.Verdicts[r.Verdict]++
		t.Covered += r.Covered
		t.Took += r.Took
		if i == 0 || results[i-1].ID != r.ID {
			t.Rows++
		}
	}
	return t
}

// bySuite splits results into runs of one suite.
func bySuite(results []spec.Result) [][]spec.Result {
	var groups [][]spec.Result
	for start, end := 0, 1; end <= len(results); end++ {
		if end == len(results) || results[end].Suite != results[start].Suite {
			groups, start = append(groups, results[start:end]), end
		}
	}
	return groups
}
