package centre_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/snapshot"
	"github.com/roamcheck/roamcheck/support/harness"

	"example.com/centre"
)

var _ = harness.Describe(snapshot.For(centre.New))

func TestConformance(t *testing.T) { ginkgo.RunSpecs(t, "my centre") }
