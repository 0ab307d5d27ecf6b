package gtpv2_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(gtpv2.Suite())

func TestGTPv2(t *testing.T) { ginkgo.RunSpecs(t, "gtpv2") }

func TestMain(m *testing.M) { harness.Main(m, gtpv2.Suite()) }
