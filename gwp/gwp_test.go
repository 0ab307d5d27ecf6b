package gwp_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/gwp"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(gwp.Suite())

func TestGWP(t *testing.T) { ginkgo.RunSpecs(t, "gwp") }

func TestMain(m *testing.M) { harness.Main(m, gwp.Suite()) }
