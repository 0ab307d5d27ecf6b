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
