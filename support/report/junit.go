package report

import (
	"encoding/xml"
	"fmt"
	"io"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/support/spec"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Time     string `xml:"time,attr"`
}

type junitRoot struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes junit.xml. It has a failure or an error exactly if the exit status is not 0,
// so a failure that does not count is shown as skipped, and each of [Run.Troubles] is a case.
func (run Run) WriteJUnit(w io.Writer, results []spec.Result) error {
	root := junitRoot{junitCounts: junitCounts{Name: "roamcheck", Time: seconds(results...)}}
	for _, group := range bySuite(run.outcomeOf(results).results) {
		var cases []junitCase
		for _, r := range group {
			cases = append(cases, run.junitCase(r))
		}
		root.addSuite(group[0].Suite, seconds(group...), cases)
	}
	var troubles []junitCase
	for _, t := range run.Troubles {
		troubles = append(troubles, t.junitCase())
	}
	if troubles != nil {
		root.addSuite("roamcheck", seconds(), troubles)
	}
	text, err := xml.MarshalIndent(root, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func (root *junitRoot) addSuite(name, time string, cases []junitCase) {
	suite := junitSuite{junitCounts{Name: name, Time: time}, cases}
	for _, c := range cases {
		suite.add(c)
		root.add(c)
	}
	root.Suites = append(root.Suites, suite)
}

func (run Run) junitCase(r spec.Result) junitCase {
	c := junitCase{Name: r.Name() + " " + r.Caption(), Class: r.Suite, Time: seconds(r)}
	explained := func() *junitMessage {
		return &junitMessage{Message: termtext.Line(run.reason(r)), Type: string(r.Verdict), Text: run.Explain(r)}
	}
	switch status := run.Status(r); {
	case status == ExitError:
		c.Error = explained()
	case status == ExitFailed:
		c.Failure = explained()
	case r.Verdict == spec.Unsupported:
		c.Skipped = &junitMessage{Message: termtext.Line(r.Reason)}
	case r.Verdict != spec.Pass:
		c.Skipped = &junitMessage{Message: run.Excuse(r), Text: run.Explain(r)}
	}
	return c
}

func (t Trouble) junitCase() junitCase {
	text := termtext.Line(t.Text)
	c, why := junitCase{Name: "the run: " + clip(text, 80), Class: "roamcheck", Time: seconds()}, &junitMessage{Message: text, Text: text}
	if t.Status == ExitError {
		c.Error = why
	} else {
		c.Failure = why
	}
	return c
}

func (n *junitCounts) add(c junitCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}

func seconds(results ...spec.Result) string { return fmt.Sprintf("%.3f", Sum(results).Took.Seconds()) }
