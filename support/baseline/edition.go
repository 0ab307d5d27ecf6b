package baseline

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/yamlfile"
	"github.com/roamcheck/roamcheck/support/spec"
)

const added, corrected = "new", "corrected"

// readEdition works out which rows are newer than the baseline. A baseline that names no edition belongs to
// the first.
func (b *Baseline) readEdition(edition, newer yamlfile.Value, suites []spec.Suite) {
	b.edition, b.novel, b.revised = 1, map[string]string{}, map[string]bool{}
	if edition.Given() {
		var err error
		if b.edition, err = strconv.Atoi(strings.TrimSpace(edition.Text())); err != nil || b.edition < 1 {
			edition.Fail(fmt.Sprintf("want the edition of the rows, such as %d; got %.40q", spec.Edition, edition.Text()))
		}
	}
	listed := map[string]bool{}
	for _, id := range newer.List() {
		listed[strings.ToUpper(strings.TrimSpace(id.Text()))] = true
	}
	for _, s := range suites {
		since := slices.DeleteFunc(slices.Clone(s.Revisions), func(r spec.Revision) bool { return r.Edition <= b.edition })
		b.revised[s.Name] = len(since) > 0
		for _, c := range s.Cases() {
			switch {
			case listed[strings.ToUpper(c.ID)], slices.ContainsFunc(since, func(r spec.Revision) bool { return matches(r.Added, c.ID) }):
				b.novel[c.ID] = added
			case slices.ContainsFunc(since, func(r spec.Revision) bool { return matches(r.Corrected, c.ID) }):
				b.novel[c.ID] = corrected
			}
		}
	}
}

func matches(globs []string, id string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool {
		matched, _ := path.Match(glob, id) // a test checks that the globs are valid
		return matched
	})
}

// Novelty returns "new" or "corrected" if a result differs from the baseline because its row has
// changed since the baseline was written, and otherwise "". A known failure that has become
// inconclusive in a revised suite counts as corrected, since a defect fails only the row that tests
// for it.
func (b *Baseline) Novelty(r spec.Result) string {
	switch known := b.Known(r.Case); {
	case known == r.Verdict:
		return ""
	case b.novel[r.ID] == "" && b.revised[r.Suite] && known == spec.Fail && r.Verdict == spec.Inconclusive:
		return corrected
	default:
		return b.novel[r.ID]
	}
}
