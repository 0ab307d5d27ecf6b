package mep_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/mep"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(mep.Suite())

func TestMEP(t *testing.T) { ginkgo.RunSpecs(t, "mep") }

func TestMain(m *testing.M) { harness.Main(m, mep.Suite()) }
