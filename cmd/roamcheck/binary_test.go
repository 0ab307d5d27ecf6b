//go:build live && linux

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

// binary is the command, built once in a folder that any user may enter.
var binary string

func TestMain(m *testing.M) {
	if len(os.Args) == 4 && os.Args[1] == quirkWord {
		os.Exit(serveQuirky(os.Args[2], os.Args[3]))
	}
	dir, err := os.MkdirTemp("", "roamcheck-test-")
	if err == nil {
		binary = filepath.Join(dir, "roamcheck")
		build := exec.Command("go", "build", "-buildvcs=false", "-o", binary, ".")
		build.Stderr = os.Stderr
		err = cmp.Or(os.Chmod(dir, 0o755), build.Run(), os.Setenv("PATH", dir+":"+os.Getenv("PATH")), os.Unsetenv("ROAMCHECK_TARGET"))
	}
	status := 1
	if err == nil {
		status = m.Run()
	}
	if err = cmp.Or(err, os.RemoveAll(dir)); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

// trial is one run of the command, in a folder of its own.
type trial struct {
	*exec.Cmd
	t   testing.TB
	out strings.Builder
}

func try(t testing.TB, args ...string) *trial {
	t.Helper()
	r := &trial{Cmd: exec.CommandContext(t.Context(), binary, append([]string{"run", "--out", "out"}, args...)...), t: t}
	r.Dir, r.Stdout, r.Stderr = t.TempDir(), &r.out, &r.out
	return r
}

// with writes a file into the run's folder.
func (r *trial) with(name, text string) *trial {
	testenv.Write(r.t, r.Dir, name, text)
	return r
}

// against runs with a target file.
func (r *trial) against(text string) *trial {
	r.Args = append(r.Args, "--target", "t.yaml")
	return r.with("t.yaml", text)
}

// meanwhile starts a long run in the lab, which mostly waits, and lets the other tests go on.
func (r *trial) meanwhile(t *testing.T) *trial {
	NewWithT(t).Expect(r.Start()).To(Succeed())
	t.Parallel()
	return r
}

// exits waits for a status, and returns the results.
func (r *trial) exits(status int) []report.Entry {
	r.t.Helper()
	g := NewWithT(r.t)
	if r.Process == nil {
		g.Expect(r.Start()).To(Succeed())
	}
	_ = r.Wait()
	g.Expect(r.ProcessState.ExitCode()).To(Equal(status), r.out.String)
	var doc report.Document
	text, err := os.ReadFile(filepath.Join(r.Dir, "out", "report.json"))
	g.Expect(cmp.Or(err, json.Unmarshal(text, &doc))).To(Succeed())
	return doc.Results
}

func verdict(v spec.Verdict, reason string) OmegaMatcher {
	return And(HaveField("Verdict", v), HaveField("Reason", ContainSubstring(reason)))
}

var passed = verdict(spec.Pass, "")
