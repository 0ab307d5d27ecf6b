package report_test

import (
	"encoding/json"
	"io"
	"regexp"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/support/baseline"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
)

var suites = roamcheck.Suites()

// under runs some rows against a reference with a fault.
func under(t *testing.T, name string, words ...string) (results []spec.Result) {
	t.Helper()
	g := NewWithT(t)
	f, err := run.FaultNamed(suites, name)
	g.Expect(err).NotTo(HaveOccurred())
	cases, err := run.Selection{Words: words, Role: f.Role}.Of(suites)
	g.Expect(err).NotTo(HaveOccurred())
	for _, c := range cases {
		results = append(results, c.Run(t.Context(), spec.Env{Binding: sim.Binding{Fault: f}, Fault: f.Name, Cases: 2}))
	}
	return results
}

func written(t *testing.T, write func(io.Writer, []spec.Result) error, results []spec.Result) string {
	t.Helper()
	var text strings.Builder
	NewWithT(t).Expect(write(&text, results)).To(Succeed())
	return text.String()
}

func brief(r report.Run, results []spec.Result) string {
	var text strings.Builder
	c := report.Console{Out: &text, Run: r, Brief: true}
	for _, result := range results {
		c.Row(result)
	}
	c.Finish(results, 0)
	return text.String()
}

func TestAFindingNamesItsRowsAndWhatItBlocks(t *testing.T) {
	g, r, results := NewWithT(t), report.Run{Seed: 1}, under(t, "sgw-no-echo", "SGW-ECHO-OK", "SGW-ECHO-FORM", "SGW-CS-OK")
	var doc report.Document
	g.Expect(json.Unmarshal([]byte(written(t, r.WriteJSON, results)), &doc)).To(Succeed())
	g.Expect(doc.Findings).To(Equal([]report.Finding{{
		Title: "does not answer an Echo Request", Clauses: []string{"7.1.2"}, Level: spec.Shall, Rows: []string{"SGW-ECHO-OK"}, Blocks: []string{"SGW-ECHO-FORM"},
		Example: "SGW-ECHO-OK", Proof: "want an Echo Response; got no reply in 2s", Rerun: "roamcheck run SGW-ECHO-OK --seed 1",
	}}))
	g.Expect(doc.Results).To(ContainElement(And(HaveField("BlockedBy", "SGW-ECHO-OK"), HaveField("Reason", HaveSuffix("; blocked by SGW-ECHO-OK")))))

	g.Expect(brief(r, results)).To(MatchRegexp(`^
FAIL    does not answer an Echo Request +TS 29.274 7.1.2   1 row, blocks 1
        want an Echo Response; got no reply in 2s
        roamcheck run SGW-ECHO-OK --seed 1

1 finding \(1 shall\)

gtpv2     1 pass, 1 fail, 1 inconclusive
3 rows, 3 results: 1 pass, 1 fail, 1 inconclusive
.*
next: mend the first finding.*
$`))
	g.Expect(written(t, r.WriteSummary, results)).To(And(
		HavePrefix("## roamcheck: Does not conform: 1 finding (1 shall)\n"), ContainSubstring("| 1 | shall | **does not answer an Echo Request**<br>want")))
}

func TestWithABaselineTheNewAndTheMendedComeFirst(t *testing.T) {
	g := NewWithT(t)
	known, err := baseline.Load(testenv.Write(t, t.TempDir(), "known.yaml", "known: {SGW-ECHO-OK: fail, SGW-CS-OK: fail}"), suites)
	g.Expect(err).NotTo(HaveOccurred())
	r := report.Run{Baseline: known, Strict: true}
	results := append(under(t, "sgw-no-echo", "SGW-ECHO-OK", "SGW-CS-OK"), under(t, "ma-ignores-busy", "MA-2")...)
	g.Expect(brief(r, results)).To(MatchRegexp(`^\nMENDED SGW-CS-OK\n\nFAIL +new: .*\n.*\n +roamcheck run MA-2 .*\n\nknown from .*known.yaml: 1 finding \(1 shall\)\n`))
	g.Expect(written(t, r.WriteHTML, results)).To(MatchRegexp(`(?s)1 new finding, and 1 row mended.*Mended since.*New, and to mend first.*Known from`))
}

func TestABugReportHasTheDialogueAndTheHex(t *testing.T) {
	page := written(t, report.Run{}.WriteHTML, under(t, "sgw-one-cause-for-all", "SGW-CS-MISSING-RAT_TYPE"))
	NewWithT(t).Expect(regexp.MustCompile(`(?s)<textarea.*</textarea>`).FindString(page)).To(And(
		ContainSubstring("### SGW gives cause 94 for a Create Session Request without RAT Type"),
		MatchRegexp(`node -&gt; mme +Create Session Response .*&lt;==\n`),
		MatchRegexp("(?s)from mme:\n```\n4820[0-9a-f]+\n```\n.*from node:\n```\n4821[0-9a-f]+\n```"),
	))
	NewWithT(t).Expect(page).To(And(
		MatchRegexp(`(?s)<mark>Create Session Response.*</mark></summary><pre>.*Cause`),
		ContainSubstring(`<details class="aside"><summary>precondition`),
	))
}

func TestAProgramsOutputIsPlainTextInEveryReport(t *testing.T) {
	const output = "\x1b[32m10:00:01\x1b[0m \x1b[1;31mFATAL\x1b[0m: <b>|@all [x](https://example.com) ```\n"
	died := result(spec.Fail, spec.Shall)
	died.Reason, died.Failure, died.Trace = "it died", &spec.Failure{When: "it comes"}, nil
	died.Died, died.Death, died.Output = true, &binding.DiedError{How: "signal: aborted"}, output
	g, r, results := NewWithT(t), report.Run{}, []spec.Result{died}
	page, summary := written(t, r.WriteHTML, results), written(t, r.WriteSummary, results)
	g.Expect([]string{page, summary, written(t, r.WriteJSON, results), written(t, r.WriteJUnit, results), brief(r, results)}).
		To(HaveEach(And(ContainSubstring("FATAL"), Not(ContainSubstring("[32m")), Not(ContainSubstring("[0m")))))
	g.Expect(summary).To(ContainSubstring("\\<b\\>\\|\\@all \\[x\\](https\\://example.com) \\`\\`\\`"))
	g.Expect(page).To(ContainSubstring("Its output:\n````\n"), "a fence that the output cannot end")
}

func TestADeathWithoutDetailsIsAFinding(t *testing.T) {
	died := spec.Result{Case: spec.Case{Row: &spec.Row{ID: "X"}}, Verdict: spec.Fail, Died: true}
	NewWithT(t).Expect(brief(report.Run{}, []spec.Result{died})).To(ContainSubstring("CRASH"))
}

func TestThePageOfAWholeRunStaysSmall(t *testing.T) {
	page := written(t, report.Run{}.WriteHTML, under(t, "sgw-one-cause-for-all"))
	NewWithT(t).Expect(len(page)).To(BeNumerically("<", 1_500_000))
	NewWithT(t).Expect(page).To(ContainSubstring("<mark>Create Session Response"))
}
