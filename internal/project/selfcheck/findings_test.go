package selfcheck

import (
	"math/rand/v2"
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
func findingsUnder(t testing.TB, names ...string) ([]finding.Finding, []spec.Result) {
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

// findingsOfPair also tells to which fault a row belongs: that is the one whose partner alone lets it pass.
func findingsOfPair(t testing.TB, pair [2]string) (both []finding.Finding, all []spec.Result, faultOf map[string]string) {
	t.Helper()
	both, all = findingsUnder(t, pair[:]...)
	_, first := findingsUnder(t, pair[0])
	_, second := findingsUnder(t, pair[1])
	faultOf = map[string]string{}
	for i, r := range all {
		switch a, b := first[i].Verdict == spec.Pass, second[i].Verdict == spec.Pass; {
		case a && !b:
			faultOf[r.ID] = pair[1]
		case b && !a:
			faultOf[r.ID] = pair[0]
		}
	}
	return both, all, faultOf
}

func BenchmarkFindings(b *testing.B) {
	var names []string
	for _, s := range suites {
		for _, f := range s.Faults {
			if f.Role == "sgw" && f.Bends != nil {
				names = append(names, f.Name)
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	counts := map[string]float64{"merged": 0, "misled": 0}
	for pair := range slices.Chunk(names[:2*24], 2) {
		both, all, faultOf := findingsOfPair(b, [2]string(pair))
		for _, f := range both {
			counts["findings"]++
			isOf := func(name string) bool {
				return slices.ContainsFunc(f.Rows, func(r spec.Result) bool { return faultOf[r.ID] == name })
			}
			if isOf(pair[0]) && isOf(pair[1]) {
				counts["merged"]++
			}
		}
		for _, r := range all {
			counts[string(r.Verdict)]++
			if r.BlockedBy != "" {
				counts["blocked"]++
			}
			if own, named := faultOf[r.ID], faultOf[r.BlockedBy]; own != "" && named != "" && own != named {
				counts["misled"]++
			}
		}
	}
	for _, name := range []string{"fail", "findings", "merged", "inconclusive", "blocked", "misled"} {
		b.ReportMetric(counts[name], name)
	}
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
			both, all, faultOf := findingsOfPair(t, pair)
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
			var titles []string
			for _, f := range findings {
				titles = append(titles, f.Title)
			}
			g.Expect(titles).To(ConsistOf(title))
			g.Expect(len(findings[0].Blocks)).To(BeNumerically(">", len(inconclusive)*9/10))
		})
	}
}
