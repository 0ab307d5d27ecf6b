package wimax_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/support/harness"
	"github.com/roamcheck/roamcheck/wimax"
)

var _ = harness.Describe(wimax.Suite())

func TestWiMAX(t *testing.T) { ginkgo.RunSpecs(t, "wimax") }

func TestMain(m *testing.M) { harness.Main(m, wimax.Suite()) }
