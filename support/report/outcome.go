package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// outcome is a run with its results and their findings, from which each report is written.
type outcome struct {
	Run
	results  []spec.Result
	findings []flaw
}

// flaw is a finding as a report has it.
type flaw struct {
	finding.Finding
	// Known says that the baseline has each of its rows.
	Known bool
}

func (run Run) outcomeOf(results []spec.Result) outcome {
	var findings []finding.Finding
	if run.isOfCapture() {
		findings = finding.Each(results)
	} else {
		findings, results = finding.Of(results)
	}
	o := outcome{Run: run, results: results}
	for _, f := range findings {
		i := slices.IndexFunc(f.Rows, func(r spec.Result) bool { return !run.isKnown(r) })
		if i > 0 && (f.Rows[i].Died || f.Crash == nil) { // The example is one that is new.
			f.Rows = slices.Concat(f.Rows[i:i+1], f.Rows[:i], f.Rows[i+1:])
		}
		o.findings = append(o.findings, flaw{f, i < 0})
	}
	return o
}

func (run Run) isKnown(r spec.Result) bool {
	return run.Baseline != nil && !r.Stuck && run.Baseline.Known(r.Case) == r.Verdict
}

func (o outcome) where(test func(spec.Result) bool) []spec.Result {
	return slices.DeleteFunc(slices.Clone(o.results), func(r spec.Result) bool { return !test(r) })
}

// fresh are the findings that are not known from the baseline.
func (o outcome) fresh() []flaw {
	return slices.DeleteFunc(slices.Clone(o.findings), func(f flaw) bool { return f.Known })
}

func (o outcome) known() []flaw {
	return slices.DeleteFunc(slices.Clone(o.findings), func(f flaw) bool { return !f.Known })
}

// mended are the rows that pass, against the baseline's word.
func (o outcome) mended() []spec.Result {
	return o.where(func(r spec.Result) bool { return o.Surprise(r) != "" })
}

// unexplained groups the inconclusive rows that no finding accounts for by what they have met, the largest group first.
// It leaves out those that were not run or that the baseline knows of, and has any that is blocked by a known finding against the baseline's word.
func (o outcome) unexplained() [][]spec.Result {
	if o.isOfCapture() {
		return slices.Collect(slices.Chunk(o.where(func(r spec.Result) bool { return r.Verdict == spec.Inconclusive }), 1))
	}
	isOfFresh := func(r spec.Result) bool {
		return slices.ContainsFunc(o.fresh(), func(f flaw) bool { return slices.Contains(finding.IDs(f.Rows), r.BlockedBy) })
	}
	return finding.Alike(o.where(func(r spec.Result) bool {
		return r.Verdict == spec.Inconclusive && !r.NotRun && !o.isKnown(r) && !isOfFresh(r)
	}))
}

func (o outcome) status() (status int) {
	for _, r := range o.results {
		status = max(status, o.Status(r))
	}
	for _, t := range o.Troubles {
		status = max(status, t.Status)
	}
	return status
}

// overall is the verdict on the whole run, and a sentence that says why.
func (o outcome) overall() (spec.Verdict, string) {
	totals, fresh := Sum(o.results).Verdicts, o.fresh()
	switch status := o.status(); {
	case status == ExitError:
		return spec.Error, "The run could not be completed"
	case o.Baseline != nil && status == ExitOK:
		return spec.Pass, "Nothing departs from the baseline, which knows of " + english.Count(len(o.known()), "finding")
	case o.Baseline != nil && o.isOfCapture():
		return spec.Fail, "Departs from the baseline: " + english.Count(len(fresh), "new finding")
	case o.Baseline != nil:
		return spec.Fail, "Departs from the baseline: " + english.Count(len(fresh), "new finding") + ", and " + english.Count(len(finding.IDs(o.mended())), "row") + " mended"
	case slices.ContainsFunc(fresh, func(f flaw) bool { return o.Status(f.Example()) != ExitOK }):
		return spec.Fail, "Does not conform: " + tally(fresh)
	case o.isOfCapture() && len(fresh) > 0:
		return spec.Pass, "No breach of a shall, and " + tally(fresh) + " and " + english.Count(totals[spec.Inconclusive], "suspect")
	case o.isOfCapture():
		return spec.Pass, "No breach, and " + english.Count(totals[spec.Inconclusive], "suspect")
	case totals[spec.Inconclusive] > 0:
		return spec.Inconclusive, "Not decided: " + english.Count(totals[spec.Inconclusive], "result") + " inconclusive"
	case totals[spec.Pass] == 0 && len(fresh) == 0:
		return spec.Unsupported, "Nothing was tested"
	case len(fresh) > 0:
		return spec.Pass, "Keeps every shall that was tested, and has " + tally(fresh)
	default:
		return spec.Pass, "Conforms in all that was tested"
	}
}

// tally counts findings by their kind, as in "5 findings (1 crash, 4 shall)".
func tally(findings []flaw) string {
	var kinds, words []string
	for _, f := range findings {
		kinds = append(kinds, f.Kind())
	}
	for _, kind := range slices.Compact(slices.Clone(kinds)) {
		n := len(slices.DeleteFunc(slices.Clone(kinds), func(other string) bool { return other != kind }))
		if kind == crash {
			words = append(words, english.Count(n, kind))
		} else {
			words = append(words, fmt.Sprint(n, " ", kind))
		}
	}
	return english.Count(len(findings), "finding") + " (" + strings.Join(words, ", ") + ")"
}

const crash = "crash"

// Kind is "crash", or else the level.
func (f flaw) Kind() string {
	if f.Crash != nil {
		return crash
	}
	return string(f.Level)
}

// Reach says how many rows a finding fails and blocks, or how often a capture has it.
func (f flaw) Reach() string {
	if f.Times() > 0 {
		return english.Count(f.Times(), "time")
	}
	text := english.Count(len(finding.IDs(f.Rows)), "row")
	if len(f.Blocks) > 0 {
		text += fmt.Sprint(", blocks ", len(finding.IDs(f.Blocks)))
	}
	return text
}

// Source is the publication and the clauses.
func (f flaw) Source() string {
	example := f.Example()
	first, others, _ := strings.Cut(example.Source, "; ")
	for _, clause := range f.Clauses()[len(example.Clauses):] {
		first += ", " + clause
	}
	return strings.TrimSuffix(first+"; "+others, "; ")
}

// Proof is the least that shows the flaw in the example.
func (f flaw) Proof() string {
	switch r := f.Example(); {
	case f.Crash != nil && r.Failure != nil && r.Failure.Doing != "":
		return f.Crash.String() + ", after " + r.Failure.Doing
	case f.Crash != nil:
		return f.Crash.String()
	case r.Failure == nil:
		return r.Reason
	case f.Times() > 0:
		return r.Failure.Got
	case r.Failure.Doing != "" && len(finding.IDs(f.Rows)) > 1: // The title speaks of all its rows.
		return "want " + r.Failure.Want + "; got " + r.Failure.Got + ", after " + r.Failure.Doing
	default:
		return "want " + r.Failure.Want + "; got " + r.Failure.Got
	}
}

// longBody matches the IEs of a message that would take a line or more.
var longBody = regexp.MustCompile(` \{.{80,}\}`)

// BriefProof is the proof for a list of findings.
func (f flaw) BriefProof() string {
	return clip(longBody.ReplaceAllString(f.Proof(), " {…}"), proofWidth)
}

// reason is a result's own, with what a report adds: how it departs from the baseline, and what blocks it.
func (run Run) reason(r spec.Result) string {
	if advice := run.advice(r); advice != "" {
		return r.Reason + "; " + advice
	}
	return r.Reason + run.Surprise(r)
}

// advice names what stands in the way of an inconclusive row, unless its reason does.
func (run Run) advice(r spec.Result) string {
	switch {
	case r.BlockedBy != "" && !r.NotRun:
		return "blocked by " + r.BlockedBy
	case r.Verdict != spec.Inconclusive || run.isOfCapture() || r.Failure == nil || r.Again != nil || r.Died || strings.Contains(r.Reason, " parameter") || strings.Contains(r.Reason, " feature "):
		return ""
	case run.Selective:
		return "a run of all rows names the one that blocks it"
	case r.Failure.Reaction == spec.Silence:
		return "no other row fails for it; if the implementation is slow, raise the parameter answer_timeout"
	default:
		return "no other row fails for it, so the implementation may be within its rights; --skip " + r.ID + " leaves the row out"
	}
}
