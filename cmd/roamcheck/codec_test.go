//go:build live && linux

package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/spec"
)

func fixture(t testing.TB, path string) string {
	t.Helper()
	path, err := filepath.Abs("../../fixtures/" + path)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return path
}

func TestScapyKeepsToItsBaseline(t *testing.T) {
	if exec.Command("/usr/bin/python3", "-c", "import scapy").Run() != nil {
		testenv.Missing(t, "the Debian package python3-scapy")
	}
	results := try(t, "--target", fixture(t, "scapy/target.yaml"), "--baseline", fixture(t, "scapy/baseline.yaml")).exits(0)
	NewWithT(t).Expect(results).To(ContainElements(passed, verdict(spec.Fail, "Length"), verdict(spec.Unsupported, "validation")))
}

func TestCodecsAsCommands(t *testing.T) {
	const echoing = `[sh, -c, 'while read line; do echo "ok $line"; done']`
	for command, want := range map[string][]OmegaMatcher{
		"roamcheck serve codec": {passed, passed},
		echoing:                 {passed, verdict(spec.Fail, "")},
		echoing + "\nfeatures: {validation: false}":      {passed, verdict(spec.Unsupported, "validation")},
		"[sh, -c, 'read line; echo last words; exit 3']": {verdict(spec.Fail, "exit status 3"), verdict(spec.Fail, "exit status 3")},
		"[sh, -c, 'read line; exit 3']":                  {verdict(spec.Fail, "exit status 3"), verdict(spec.Fail, "exit status 3")},
		"sleep 600":                                      {verdict(spec.Fail, "hangs"), verdict(spec.Inconclusive, "not run")},
		"[sh, -c, 'tr \"\\0\" x </dev/zero']":            {verdict(spec.Fail, "floods"), verdict(spec.Inconclusive, "not run")},
	} {
		t.Run(command, func(t *testing.T) {
			status := 1
			if command == "roamcheck serve codec" || strings.Contains(command, "validation") {
				status = 0
			}
			r := try(t, "GTP-TRIP-37", "GTP-PROP-37").against("role: codec\nparameters: {patience: 3s}\ncommand: " + command)
			NewWithT(t).Expect(r.exits(status)).To(HaveExactElements(want))
		})
	}
}

func TestALineThatIsNoAnswerIsToldOnce(t *testing.T) {
	g, r := NewWithT(t), try(t).against("role: codec\ncommand: [sh, -c, 'echo listening; exec roamcheck serve codec']")
	g.Expect(r.exits(2)).To(And(ContainElement(verdict(spec.Error, `adapter has written the line "listening"`)), Not(ContainElement(verdict(spec.Fail, "")))))
	g.Expect(strings.Count(r.out.String(), `"listening"`)).To(Equal(1), r.out.String)
}
