package snapshot_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/snapshot"
	"github.com/roamcheck/roamcheck/support/harness"
)

var _ = harness.Describe(snapshot.Suite())

func TestSnapshot(t *testing.T) { ginkgo.RunSpecs(t, "snapshot") }

func TestMain(m *testing.M) { harness.Main(m, snapshot.Suite()) }
