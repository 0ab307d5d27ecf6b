package roamcheck_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/support/harness"
)

// TestSuites lets a bare ginkgo find any row from the top of the module.
func TestSuites(t *testing.T) {
	if os.Getenv("ROAMCHECK_TARGET") != "" {
		t.Skip("a target is tested from its suite's own folder, or go test ./... would test it twice at once")
	}
	if !slices.ContainsFunc(os.Args, func(arg string) bool { return strings.Contains(arg, "-ginkgo.") }) {
		t.Skip("under go test, each suite's own package runs its rows")
	}
	for _, suite := range roamcheck.Suites() {
		harness.Describe(suite)
	}
	ginkgo.RunSpecs(t, "roamcheck")
}

func TestMain(m *testing.M) { harness.Main(m, roamcheck.Suites()...) }
