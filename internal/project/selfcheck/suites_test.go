package selfcheck

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/target"
)

var suites = roamcheck.Suites()

// results runs rows, in process unless env has a binding.
func results(t testing.TB, env spec.Env, words ...string) []spec.Result {
	t.Helper()
	cases, err := run.Selection{Words: words}.Of(suites)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	if env.Binding == nil {
		env.Binding = sim.Binding{}
	}
	var all []spec.Result
	(&run.Runner{Env: env}).All(t.Context(), cases, func(r spec.Result) { all = append(all, r) })
	return all
}

func notPassed(all []spec.Result) []string {
	var lines []string
	for _, r := range all {
		if r.Verdict != spec.Pass && !r.Pending {
			lines = append(lines, fmt.Sprint(r.Name(), ": ", r.Verdict, ": ", r.Reason))
		}
	}
	return lines
}

func TestEveryRowAndEveryFaultHasAPartner(t *testing.T) {
	for _, suite := range suites {
		t.Run(suite.Name, func(t *testing.T) {
			g := NewWithT(t)
			catches, err := run.Matrix(t.Context(), suite, 1)
			g.Expect(err).NotTo(HaveOccurred())
			rows, faults := run.Unpaired(suite, catches)
			g.Expect(rows).To(BeEmpty(), "rows that no fault fails")
			g.Expect(faults).To(BeEmpty(), "faults that fail no row")
		})
	}
}

func TestUnpairedNoticesBoth(t *testing.T) {
	g := NewWithT(t)
	suite := suites[0]
	suite.Faults = append(suite.Faults[:1:1], suite.Faults[0])
	suite.Faults[1].Name, suite.Faults[1].Bends = "ma-harmless", nil
	catches, err := run.Matrix(t.Context(), suite, 1)
	g.Expect(err).NotTo(HaveOccurred())
	rows, faults := run.Unpaired(suite, catches)
	g.Expect(rows).To(And(ContainElement("MA-1 [ma_test1]"), Not(ContainElement("MA-2 [ma_test1]"))))
	g.Expect(faults).To(ConsistOf("ma-harmless"))
}

func TestNamesAreUniqueAndRowsComplete(t *testing.T) {
	g := NewWithT(t)
	var names []string
	for _, suite := range suites {
		for _, c := range suite.Cases() {
			names = append(names, strings.ToUpper(c.Name()))
			g.Expect(c.ID).To(MatchRegexp(`^[A-Z][A-Za-z0-9_.-]+$`), "an ID is a label and a file name")
			g.Expect([]string{c.Title, c.Source}).NotTo(ContainElement(""), c.ID)
			g.Expect(c.Title).NotTo(MatchRegexp(`[{}]|\((\d|RFC|Figure|step).*\)$`), "%s has an unfilled blank, or a clause in its title", c.ID)
			g.Expect(c.Clauses).NotTo(BeEmpty(), "%s cites no clause", c.ID)
			g.Expect(slices.Concat(suite.Roles, suite.Cast)).To(ContainElement(HaveField("Name", c.Role)), c.ID)
			g.Expect(c.Script.Stages).NotTo(BeEmpty(), c.ID)
			g.Expect(suite.Features).To(ContainElements(c.Needs), c.ID)
		}
		for _, f := range suite.Faults {
			names = append(names, f.Name)
		}
	}
	slices.Sort(names)
	g.Expect(slices.Compact(slices.Clone(names))).To(Equal(names))
	g.Expect(target.Roles()).To(ConsistOf(spec.RoleNames(suites)))
}

func TestNoRowIsFocused(t *testing.T) {
	for _, suite := range suites {
		for _, c := range suite.Cases() {
			if c.Focused {
				t.Errorf("%s: %s is focused; write Entry in place of FEntry", c.Place(), c.ID)
			}
		}
	}
}

func TestOneSeedGivesOneTrace(t *testing.T) {
	g := NewWithT(t)
	traces := func(seed uint64, words ...string) (all [][]spec.Event) {
		for _, r := range results(t, spec.Env{Seed: seed, Cases: 5}, words...) {
			all = append(all, r.Trace)
		}
		return all
	}
	first := traces(7)
	g.Expect(traces(7)).To(Equal(first))
	g.Expect(traces(8, "GW_P-X19")).NotTo(Equal(traces(7, "GW_P-X19")))
}
