//go:build live && linux

package main

import (
	"os/exec"
	"regexp"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/target"
)

func TestEachRolesTargetFileRunsAsItIsAndWithAllSwitchedOn(t *testing.T) {
	rows := map[string]string{
		"ma": "MA-3", "mep": "MEP-1", "gwp": "GW_P-1", "codec": "GTP-TRIP-1", "sgw": "SGW-CS-OK", "pgw": "PGW-CS-OK", "mme": "MME-ECHO-OK",
		"asngw": "WIMAX-7", "ms": "GAN-D-ACCEPT-PORT", "msc": "SNAP-4",
	}
	for _, role := range target.Roles() {
		t.Run(role, func(t *testing.T) {
			t.Parallel()
			if role == "ms" {
				needIPsec(t)
			}
			g := NewWithT(t)
			text, err := exec.CommandContext(t.Context(), binary, "target", role).Output()
			g.Expect(err).NotTo(HaveOccurred())
			for _, file := range []string{string(text), regexp.MustCompile(`(?m)^( *)#(\w)`).ReplaceAllString(string(text), "$1$2")} {
				g.Expect(try(t, "--live", rows[role]).against(file).exits(0)).To(HaveEach(passed), file)
			}
		})
	}
}

func TestATargetFileFindsACommandThatIsNotOnThePath(t *testing.T) {
	r := try(t, "GTP-TRIP-1").against("role: codec\ncommand: [roamcheck, serve, codec]")
	r.Env = []string{"PATH=" + t.TempDir()}
	NewWithT(t).Expect(r.exits(0)).To(ConsistOf(passed))
}
