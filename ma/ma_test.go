package ma_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/ma"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(ma.Suite())

func TestMA(t *testing.T) { ginkgo.RunSpecs(t, "ma") }

func TestMain(m *testing.M) { harness.Main(m, ma.Suite()) }
