//go:build unix && !live && !race

// The stored target files run sh, and the tag live changes the default of --live.
// The race detector would only make these tests slow.

package cli_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/internal/project/promises"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/support/baseline"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

const moduleRoot = "../../../.."

// eachRelease runs a test on the folder that make promises has written for each release.
func eachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	root, err := filepath.Abs(moduleRoot)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	for _, folder := range filesIn(t, root, "internal/project/promises/testdata") {
		t.Run(filepath.Base(folder), func(t *testing.T) { test(t, folder) })
	}
}

func filesIn(t *testing.T, path ...string) (paths []string) {
	t.Helper()
	folder := filepath.Join(path...)
	entries, err := os.ReadDir(folder)
	NewWithT(t).Expect(entries, err).NotTo(BeEmpty())
	for _, e := range entries {
		paths = append(paths, filepath.Join(folder, e.Name()))
	}
	return paths
}

func promised(t *testing.T, folder, file string) []string {
	t.Helper()
	facts, err := promises.Read(filepath.Join(folder, file))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return facts
}

func loadBaseline(t *testing.T, path ...string) *baseline.Baseline {
	t.Helper()
	b, err := baseline.Load(filepath.Join(path...), suites)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return b
}

func TestPromisedFactsStillHold(t *testing.T) {
	t.Setenv("ROAMCHECK_TARGET", "")
	run := func(args ...string) (string, int) {
		var out, errs strings.Builder
		status := cli.Main(allSuites, args, strings.NewReader(""), &out, &errs)
		return out.String(), status
	}
	eachRelease(t, func(t *testing.T, folder string) {
		scratch := t.TempDir()
		NewWithT(t).Expect(os.CopyFS(scratch, os.DirFS(filepath.Join(folder, "files")))).To(Succeed())
		t.Chdir(scratch)
		for _, s := range promises.Subjects() {
			t.Run(s.File, func(t *testing.T) {
				present, err := s.Describe(run)
				NewWithT(t).Expect(err).NotTo(HaveOccurred())
				for _, fact := range promises.Broken(promised(t, folder, s.File), present) {
					t.Error("this no longer holds:", fact)
				}
			})
		}
	})
}

func TestPromisedVariablesMeanTheSame(t *testing.T) {
	meanings := map[string]struct {
		text, option string
		want         any
	}{
		"ROAMCHECK_BASELINE": {"/known.yaml", "Baseline", "/known.yaml"},
		"ROAMCHECK_CASES":    {"7", "Cases", 7},
		"ROAMCHECK_FAULT":    {"ma-ignores-busy", "Fault", "ma-ignores-busy"},
		"ROAMCHECK_REALTIME": {"1", "Realtime", true},
		"ROAMCHECK_SEED":     {"7", "Seed", uint64(7)},
		"ROAMCHECK_STRICT":   {"1", "Strict", true},
		"ROAMCHECK_TARGET":   {"/my.yaml", "Target", "/my.yaml"},
	}
	eachRelease(t, func(t *testing.T, folder string) {
		for _, name := range promised(t, folder, "variables.txt") {
			if name == binding.FolderVariable { // roamcheck sets this variable, and does not read it
				continue
			}
			t.Run(name, func(t *testing.T) {
				g, m := NewWithT(t), meanings[name]
				g.Expect(meanings).To(HaveKey(name), "the release documents a variable that this test does not know")
				t.Setenv(name, m.text)
				g.Expect(setup.FromEnvironment()).To(HaveField(m.option, m.want))
			})
		}
	})
	t.Setenv("ROAMCHECK_TARGET", "absent.yaml")
	var errs strings.Builder
	cli.Main(allSuites, []string{"run", "MA-3"}, strings.NewReader(""), &errs, &errs)
	NewWithT(t).Expect(errs.String()).To(ContainSubstring("absent.yaml"), "the command reads ROAMCHECK_TARGET too")
}

func TestPromisedReportsOpenWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		for _, path := range filesIn(t, folder, "files/reports") {
			g, text := NewWithT(t), []byte(readFile(t, path))
			var doc report.Document
			decoder := json.NewDecoder(bytes.NewReader(text))
			decoder.DisallowUnknownFields()
			g.Expect(decoder.Decode(&doc)).To(Succeed(), path)
			g.Expect(doc.Results).To(ContainElement(HaveField("Verdict", spec.Fail)), path)

			// Every value has been read if every value is written again.
			again, err := json.Marshal(doc)
			g.Expect(err).NotTo(HaveOccurred())
			stored, err := promises.Leaves(text)
			g.Expect(err).NotTo(HaveOccurred())
			read, err := promises.Leaves(again)
			g.Expect(promises.Broken(stored, read), err).To(BeEmpty(), path)
		}
	})
}

// A row that no revision names would turn the baselines of an earlier release red.
func TestPromisedBaselinesKnowEveryLaterRowAsNew(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		had := map[string]bool{}
		for _, fact := range promised(t, folder, "rows.txt") {
			had[strings.Fields(fact)[0]] = true
		}
		b := loadBaseline(t, folder, "files/baselines/fault.yaml")
		for _, s := range suites {
			for _, c := range s.Cases() {
				switch isNew := b.Novelty(spec.Result{Case: c, Verdict: spec.Fail}) == "new"; {
				case isNew && had[c.ID]:
					t.Errorf("the release has %s, but a later revision of the suite adds it", c.ID)
				case !isNew && !had[c.ID]:
					t.Errorf("%s is a new row; add it to the Revisions of the suite %s, as {Edition: %d, Added: ...}", c.ID, s.Name, spec.Edition)
				}
			}
		}
	})
}

func TestPromisedBaselineOfNextEPCStaysGreen(t *testing.T) {
	today := loadBaseline(t, moduleRoot, "fixtures/nextepc/baseline.yaml")
	eachRelease(t, func(t *testing.T, folder string) {
		run := report.Run{Baseline: loadBaseline(t, folder, "files/baselines/nextepc-baseline.yaml")}
		for _, s := range suites {
			for _, c := range s.Cases() {
				// A baseline does not tell an unsupported row from one that passes.
				if r := (spec.Result{Case: c, Verdict: today.Known(c)}); r.Verdict != spec.Pass {
					NewWithT(t).Expect(run.Status(r)).To(Equal(report.ExitOK), c.ID)
				}
			}
		}
	})
}
