package selfcheck

import (
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
)

// findingsUnder runs all the rows of a role against its reference with some faults at once.
func findingsUnder(t *testing.T, names ...string) ([]finding.Finding, []spec.Result) {
	t.Helper()
	var all fault.Fault
	for i, name := range names {
		f, err := run.FaultNamed(suites, name)
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		if i == 0 {
			all = f
		} else {
			all.Bends = slices.Concat(all.Bends, f.Bends)
		}
	}
	return finding.Of(results(t, spec.Env{Binding: sim.Binding{Fault: all}, Fault: all.Name, Cases: 5, KeepFirst: true}, all.Role))
}

// Each pair has two flaws that are near each other: under one clause, or with the same outcome.
func TestTwoFaultsAreNeverOneFinding(t *testing.T) {
	for _, pair := range [][2]string{
		{"sgw-no-echo", "sgw-no-commands"},
		{"sgw-drops-unknown-teid", "sgw-drops-faulty"},
		{"sgw-replies-to-2123", "sgw-replies-from-elsewhere"},
		{"sgw-no-uplink", "sgw-no-end-marker"},
	} {
		t.Run(pair[0], func(t *testing.T) {
			t.Parallel()
			g := NewWithT(t)
			both, all := findingsUnder(t, pair[:]...)
			_, first := findingsUnder(t, pair[0])
			_, second := findingsUnder(t, pair[1])
			// A row belongs to a fault if it passes under the other one alone.
			faultOf := map[string]string{}
			for i, r := range all {
				switch a, b := first[i].Verdict == spec.Pass, second[i].Verdict == spec.Pass; {
				case a && !b:
					faultOf[r.ID] = pair[1]
				case b && !a:
					faultOf[r.ID] = pair[0]
				}
			}
			var failed, found, seen []string
			for _, f := range both {
				var faults []string
				for _, r := range slices.Concat(f.Rows, f.Blocks) {
					faults = append(faults, faultOf[r.ID])
				}
				g.Expect(faults).NotTo(ContainElements(pair[0], pair[1]), f.Title)
				found, seen = append(found, finding.IDs(f.Rows)...), append(seen, faults...)
			}
			for _, r := range all {
				if r.Verdict == spec.Fail {
					failed = append(failed, r.ID)
				}
			}
			g.Expect(seen).To(ContainElements(pair[0], pair[1]))
			g.Expect(found).To(ConsistOf(failed), "each failed row is in exactly one finding")
		})
	}
}

func TestOneFaultIsOneFindingThatBlocksWhatItLeavesInconclusive(t *testing.T) {
	for name, title := range map[string]string{
		"sgw-no-echo":     "does not answer an Echo Request",
		"sgw-no-commands": "does not answer Commands",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			g := NewWithT(t)
			findings, all := findingsUnder(t, name)
			inconclusive := slices.DeleteFunc(all, func(r spec.Result) bool { return r.Verdict != spec.Inconclusive })
			g.Expect(len(findings)).To(Equal(1))
			g.Expect(findings[0].Title).To(Equal(title))
			g.Expect(len(findings[0].Blocks)).To(BeNumerically(">", len(inconclusive)*9/10))
		})
	}
}
