package report_test

import (
	"encoding/json"
	"encoding/xml"
	"io"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

const hostile = "\x1b[2J</failure><script>alert(1)</script>]]>\x00\xff"

func result(v spec.Verdict, level spec.Level) spec.Result {
	return spec.Result{
		Case:    spec.Case{Row: &spec.Row{ID: "X-" + string(v), Level: level}, Suite: "x"},
		Verdict: v, Reason: hostile, Output: hostile + "\n" + hostile,
		Failure: &spec.Failure{Got: hostile}, Trace: []spec.Event{{Text: hostile}},
	}
}

func TestExitStatus(t *testing.T) {
	g := NewWithT(t)
	lenient := report.Run{Lenient: true}
	for v, status := range map[spec.Verdict]int{spec.Pass: 0, spec.Unsupported: 0, spec.Fail: 1, spec.Inconclusive: 1, spec.Error: 2} {
		g.Expect(lenient.Status(result(v, spec.Shall))).To(Equal(status))
		g.Expect(report.Run{}.Status(result(v, spec.Assumed))).To(Equal(status))
	}
	weak := result(spec.Fail, spec.Should)
	g.Expect(lenient.Status(weak)).To(Equal(report.ExitOK))
	weak.Died = true
	g.Expect(lenient.Status(weak)).To(Equal(report.ExitFailed))
}

func TestOutsideTextStaysText(t *testing.T) {
	g := NewWithT(t)
	var results []spec.Result
	for _, v := range spec.Verdicts() {
		results = append(results, result(v, spec.Shall))
	}
	run := report.Run{Flags: []string{"--target", "my $(file).yaml"}}

	var console, junit, document strings.Builder
	c := report.Console{Out: &console, Run: run}
	for _, r := range results {
		c.Row(r)
	}
	c.Finish(results, 0)
	g.Expect(console.String()).NotTo(MatchRegexp("[\x00\x1b]"))
	g.Expect(console.String()).To(And(ContainSubstring(`\x1b[2J`), ContainSubstring(`--target 'my $(file).yaml'`)))

	g.Expect(run.WriteJUnit(&junit, results)).To(Succeed())
	elements := map[string]int{}
	for in := xml.NewDecoder(strings.NewReader(junit.String())); ; {
		token, err := in.Token()
		if err != nil {
			g.Expect(err).To(MatchError(io.EOF))
			break
		}
		if start, ok := token.(xml.StartElement); ok {
			elements[start.Name.Local]++
		}
	}
	g.Expect(elements).To(Equal(map[string]int{"testsuites": 1, "testsuite": 1, "testcase": 5, "failure": 2, "error": 1, "skipped": 1}))

	var page strings.Builder
	run.Target = &report.Target{File: hostile, Command: []string{hostile}, Parameters: map[string]string{"p": hostile}}
	g.Expect(run.WriteHTML(&page, results)).To(Succeed())
	g.Expect(strings.Count(page.String(), "<script>")).To(Equal(1), "the page's own")
	g.Expect(page.String()).To(And(Not(MatchRegexp("[\x00\x1b]")), ContainSubstring("&lt;script&gt;alert(1)")))

	var doc report.Document
	g.Expect(run.WriteJSON(&document, results)).To(Succeed())
	g.Expect(json.Unmarshal([]byte(document.String()), &doc)).To(Succeed())
	g.Expect(doc.Results[1].Reason).To(Equal(strings.ToValidUTF8(hostile, "\ufffd")))
}
