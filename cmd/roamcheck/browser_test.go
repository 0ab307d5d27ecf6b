//go:build live && linux

package main

import (
	"encoding/base64"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
)

// seen is what testdata/probe.js reports.
type seen struct {
	All, Open, NotPassed, Found, Linked, Printed, Unsupported []string
	FirstScreen, Decisive, Folded, Matrix, Levels             []string
	Text, Page, Words, Copied                                 string
	Overflow, Arrows, Bars, Injected                          int
}

// chromium runs in a network namespace of its own, so the page is offline.
func chromium(t *testing.T, page string, flags ...string) string {
	t.Helper()
	args := slices.Concat([]string{"-rn", testenv.Tool(t, "chromium", "chromium"), "--headless", "--no-sandbox", "--disable-gpu",
		"--user-data-dir=" + t.TempDir(), "--virtual-time-budget=5000"}, flags, []string{"file://" + page})
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, "unshare", "util-linux"), args...).Output()
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(out)
}

func pageOf(t *testing.T, r *trial) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(r.Dir, "out", "report.html"))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(page)
}

func browse(t *testing.T, page string, flags ...string) (s seen) {
	t.Helper()
	g := NewWithT(t)
	probe, err := os.ReadFile("testdata/probe.js")
	g.Expect(err).NotTo(HaveOccurred())
	alone := testenv.Write(t, t.TempDir(), "report.html", page+"<script>"+string(probe)+"</script>")
	parts := strings.Split(chromium(t, alone, append(flags, "--dump-dom")...), "SEEN")
	g.Expect(parts).To(HaveLen(3), "the probe did not finish")
	escaped, err := base64.StdEncoding.DecodeString(parts[1])
	g.Expect(err).NotTo(HaveOccurred())
	text, err := url.PathUnescape(string(escaped))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(json.Unmarshal([]byte(text), &s)).To(Succeed())
	return s
}

func TestTheReportInABrowser(t *testing.T) {
	g := NewWithT(t)
	r := try(t, "GTP-TRIP-1", "GTP-PROP-36", "GTP-VAL-1").against("role: codec\ncommand: [sh, -c, 'while read -r line; do echo ok $line; done']\nfeatures: {piggybacking: false}")
	r.exits(1)

	light := browse(t, pageOf(t, r), "--window-size=1200,800")
	g.Expect(light.All).To(ConsistOf("GTP-PROP-36", "GTP-VAL-1", "GTP-TRIP-1"))
	g.Expect(light.Open).To(Equal([]string{"GTP-PROP-36"}), "a lone failure is open")
	g.Expect(light.NotPassed).To(ConsistOf("GTP-PROP-36", "GTP-VAL-1"))
	g.Expect(light.Found).To(Equal([]string{"GTP-TRIP-1"}))
	g.Expect(light.Linked).To(Equal(light.All[2:]), "a link opens its row, also through a filter")
	g.Expect(light.Printed).To(ContainElement("GTP-PROP-36"))
	g.Expect(light.Unsupported).To(Equal([]string{"GTP-VAL-1"}))
	g.Expect([]int{light.Arrows, light.Bars}).To(HaveEach(BeNumerically(">", 0)))
	for _, words := range []string{"piggybacking: false", "seed 1", "smallest failing case", "roamcheck run GTP-PROP-36 --seed 1 --target t.yaml"} {
		g.Expect(light.Words).To(ContainSubstring(words))
	}

	dark := browse(t, pageOf(t, r), "--window-size=500,800", "--blink-settings=preferredColorScheme=0")
	g.Expect([]string{light.Page, dark.Page, dark.Text}).To(Equal([]string{"rgb(255, 255, 255)", "rgb(20, 23, 27)", "rgb(227, 231, 236)"}))
	g.Expect([]int{light.Overflow, dark.Overflow}).To(HaveEach(0), "nothing is wider than the window")

	pdf := filepath.Join(t.TempDir(), "report.pdf")
	chromium(t, filepath.Join(r.Dir, "out", "report.html"), "--print-to-pdf="+pdf)
	g.Expect(os.ReadFile(pdf)).To(HavePrefix("%PDF"))
}

func TestAFindingInABrowser(t *testing.T) {
	r := try(t, "SGW-ECHO-*", "SGW-CS-MISSING-APN", "--fault", "sgw-no-echo")
	r.exits(1)
	page := pageOf(t, r)
	withoutScript := regexp.MustCompile(`(?s)<script>.*</script>`).ReplaceAllString(page, "")
	for name, s := range map[string]seen{
		"a laptop":   browse(t, page, "--window-size=1366,768"),
		"a phone":    browse(t, page, "--window-size=390,844"),
		"no scripts": browse(t, withoutScript, "--window-size=1366,768"),
	} {
		g := NewWithT(t)
		g.Expect(s.FirstScreen).To(Equal([]string{"Does not conform: 1 finding (1 shall)", "does not answer an Echo Request"}), name)
		g.Expect(s.Overflow).To(BeZero(), name)
		g.Expect(s.NotPassed).To(And(ContainElement("SGW-ECHO-OK"), Not(ContainElement("SGW-CS-MISSING-APN"))), name)
		g.Expect(s.Matrix).To(ContainElement(MatchRegexp(`7\.7\.6\s+1\s*$`)), name)
		g.Expect(s.Decisive).To(ContainElement(And(ContainSubstring("Echo Request"), ContainSubstring("Recovery"))), name)
		g.Expect(s.Folded).To(ContainElements(HavePrefix("probe"), HavePrefix("precondition")), name)
		g.Expect(slices.Compact(slices.Sorted(slices.Values(s.Levels)))).To(HaveLen(3), name+": each level has its own look")
		g.Expect(s.Copied).To(And(ContainSubstring("does not answer an Echo Request"), ContainSubstring("40010009")), name)
	}
}

func TestALinkNeedsNoVariant(t *testing.T) {
	r := try(t, "MA-3")
	r.exits(0)
	NewWithT(t).Expect(browse(t, pageOf(t, r)).Linked).To(Equal([]string{"MA-3.ma_test1"}))
}

func TestATargetsMarkupStaysTextInABrowser(t *testing.T) {
	const markup = `</pre></details><img src=x onerror=document.body.remove()>`
	r := try(t, "GTP-TRIP-1").against("role: codec\ncommand: [sh, -c, 'read -r line; echo \"" + markup + "\" | tee /dev/stderr; exit 1']")
	r.exits(1)
	NewWithT(t).Expect(browse(t, pageOf(t, r))).To(And(HaveField("Injected", 0), HaveField("Words", ContainSubstring(markup))))
}
