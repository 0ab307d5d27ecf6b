// Package finding groups the failed rows of a run by the flaw that they show, and finds the flaw that has left a row
// inconclusive. It goes only by the rows' own words and by what they have observed. In doubt, it leaves two failures apart.
package finding

import (
	"cmp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/spec"
)

// Finding is one flaw of an implementation.
type Finding struct {
	// Title says what the implementation does.
	Title string
	// Level is the firmest among those of the rows.
	Level spec.Level
	// Crash is nil unless the implementation dies.
	Crash *Crash
	// Rows have failed for it, the simplest first. Blocks are the rows that it leaves inconclusive.
	Rows, Blocks []spec.Result
}

// Example is the simplest row that shows the flaw.
func (f Finding) Example() spec.Result { return f.Rows[0] }

// Clauses are those of the example, and after them the first of each other row. A crash has only the example's, since
// it fails any row that comes its way.
func (f Finding) Clauses() []string {
	clauses := slices.Clone(f.Example().Clauses)
	for _, r := range f.Rows {
		if f.Crash == nil && len(r.Clauses) > 0 && !slices.Contains(clauses, r.Clauses[0]) {
			clauses = append(clauses, r.Clauses[0])
		}
	}
	return clauses
}

// IDs lists the IDs of some results, each once.
func IDs(results []spec.Result) []string {
	ids := []string{}
	for _, r := range results {
		if !slices.Contains(ids, r.ID) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// Of returns the findings of a run, the worst first, and its results with [spec.Result.BlockedBy] filled in.
func Of(results []spec.Result) ([]Finding, []spec.Result) {
	var died, failed []spec.Result
	for _, r := range results {
		// Whatever the variants of a row show, the row is in one finding.
		isOfRow := func(other spec.Result) bool { return other.ID == r.ID && other.Died }
		switch {
		case r.Verdict != spec.Fail:
		case r.Died || (r.Variant != "" && slices.ContainsFunc(results, isOfRow)):
			died = append(died, r)
		default:
			failed = append(failed, r)
		}
	}
	findings := append(crashes(died, results), breaches(failed, results)...)
	results = block(findings, results)
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(a.rank()-b.rank(), len(b.Blocks)-len(a.Blocks), len(b.Rows)-len(a.Rows))
	})
	return findings, results
}

// Each makes a finding of each failure, under the title of its flaw. It is for a capture, where nothing blocks a rule.
func Each(results []spec.Result) (findings []Finding) {
	for _, r := range results {
		if r.Verdict == spec.Fail {
			findings = append(findings, Finding{Title: failureOf(r).Flaw, Level: r.Level, Rows: []spec.Result{r}})
		}
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Or(a.rank()-b.rank(), b.Times()-a.Times()) })
	return findings
}

// Times is how often a capture has shown the flaw, and 0 for a flaw that rows have shown.
func (f Finding) Times() int { return f.Example().Figures["times"] }

var levels = []spec.Level{spec.Shall, spec.Should, spec.Assumed}

func (f Finding) rank() int {
	if f.Crash != nil {
		return -1
	}
	return slices.Index(levels, f.Level)
}

// newFinding orders some rows. The simplest is one that fails at its own stimulus, at the firmest level, after the fewest
// signals. Among equals it is one that others refine, as their IDs show.
func newFinding(rows []spec.Result) Finding {
	isIndirect := func(r spec.Result) int {
		return map[bool]int{true: 1}[failureOf(r).When == "" || r.Figures["cases"] > 0]
	}
	refined := map[string]int{}
	for _, r := range rows {
		refined[r.ID[:max(strings.LastIndexByte(r.ID, '-'), 0)]] = 1
	}
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b spec.Result) int {
		return cmp.Or(isIndirect(a)-isIndirect(b), slices.Index(levels, a.Level)-slices.Index(levels, b.Level),
			len(a.Signals)-len(b.Signals), refined[b.ID]-refined[a.ID])
	})
	firmest := slices.MinFunc(rows, func(a, b spec.Result) int { return slices.Index(levels, a.Level) - slices.Index(levels, b.Level) })
	return Finding{Rows: rows, Level: firmest.Level}
}

// failureOf stands in for the failure of a row that was stuck, and has none.
func failureOf(r spec.Result) spec.Failure {
	if r.Failure == nil {
		return spec.Failure{Got: r.Reason}
	}
	return *r.Failure
}

// groupBy keeps the order in which the keys first come. The variants of a row go with the first.
func groupBy[K comparable](rows []spec.Result, key func(spec.Result) K) (groups [][]spec.Result) {
	places, ofRow := map[K]int{}, map[string]int{}
	for _, r := range rows {
		i, known := ofRow[r.ID]
		if !known {
			k := key(r)
			if i, known = places[k]; !known {
				i, places[k], groups = len(groups), len(groups), append(groups, nil)
			}
		}
		ofRow[r.ID], groups[i] = i, append(groups[i], r)
	}
	return groups
}
