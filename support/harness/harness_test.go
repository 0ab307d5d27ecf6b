package harness_test

import (
	"sync/atomic"
	"testing"

	"github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gwp"
	"github.com/roamcheck/roamcheck/gwp/reference"
	"github.com/roamcheck/roamcheck/support/harness"
	"github.com/roamcheck/roamcheck/support/host"
)

var loads atomic.Int64

// load stands for a gateway of your own, which has a smaller buffer than the reference.
func load(name string, config []byte) (host.Program, error) {
	loads.Add(1)
	return reference.Load(name, append([]byte("BufferSize: 8\n"), config...))
}

func ExampleDescribe() {
	harness.Describe(gwp.Suite(),
		harness.Implementation("gwp", load),
		harness.Parameter("buffer_size", "8"),
		harness.Feature("standard_paging", false),
	)
}

func TestAnImplementationInGo(t *testing.T) {
	t.Setenv("ROAMCHECK_TARGET", "")
	t.Setenv("ROAMCHECK_FAULT", "")
	t.Setenv("ROAMCHECK_BASELINE", "")
	ExampleDescribe()
	skipped := map[string]string{}
	ginkgo.ReportAfterEach(func(r ginkgo.SpecReport) {
		if r.Failure.Message != "" {
			skipped[r.LeafNodeLabels[0]] = r.Failure.Message
		}
	})
	ginkgo.RunSpecs(t, "harness")
	g := NewWithT(t)
	g.Expect(loads.Load()).To(BeNumerically(">", 50))
	g.Expect(skipped).To(HaveKeyWithValue("GW_P-8", "needs the feature standard_paging"))
}
