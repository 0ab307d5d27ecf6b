package report

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

var (
	// markup has the characters that Markdown, HTML or a tracker's links would act on.
	markup    = regexp.MustCompile("[\\\\`*_<>\\[\\]|#@&~$!]|:/")
	backticks = regexp.MustCompile("`+")
)

// prose makes text that is not roamcheck's own stay text in a line of Markdown.
func prose(text string) string { return markup.ReplaceAllString(termtext.Line(text), `\$0`) }

// fenced makes a block of code that none of its lines can end.
func fenced(lines ...string) string {
	fence, text := "```", ""
	for _, line := range lines {
		text += termtext.Line(line) + "\n"
	}
	for _, run := range backticks.FindAllString(text, -1) {
		fence = max(fence, run+"`")
	}
	return fence + "\n" + text + fence + "\n"
}

// How much of a dialogue a bug report has.
const dialogueLines, dialogueWidth, hexOctets = 12, 120, 1500

// markdown is a finding as a report for a bug tracker.
func (o outcome) markdown(f flaw) string {
	r := f.Example()
	var b strings.Builder
	item := func(label, text string) {
		if text != "" {
			fmt.Fprintf(&b, "- **%s:** %s\n", label, prose(text))
		}
	}
	heading := f.Title
	if !o.isOfCapture() { // There the title names the node.
		heading = strings.ToUpper(r.Role) + " " + heading
	}
	fmt.Fprintf(&b, "### %s\n\n", prose(heading))
	item("Rule", f.Source()+" ("+string(f.Level)+"): it "+r.Title)
	if failure := r.Failure; failure != nil {
		item("Given", failure.Given)
		item("When", failure.When)
	}
	item("Result", f.Proof())
	item("Rows", someIDs(f.Rows))
	if t := o.Target; t != nil {
		item("Address", t.Address)
		item("Command", strings.Join(t.Command, " "))
	}
	if lines := dialogueOf(r); lines != nil {
		b.WriteString("\n" + fenced(lines...))
	}
	for _, e := range whatMatters(r.Trace) {
		packet, _ := ip.Decode(e.Frame.Datagram) // The trace has read it.
		label, _ := labelOf(e)
		fmt.Fprintf(&b, "\n%s, from %s:\n%s", prose(label), prose(e.From), fenced(fmt.Sprintf("%.*x", hexOctets, packet.Payload)))
	}
	if lines := outputLines(r); lines != nil {
		b.WriteString("\nIts output:\n" + fenced(lines...))
	}
	fmt.Fprintf(&b, "\nFound by roamcheck %s:\n%s", prose(o.Version), fenced(o.Rerun(r.Case)))
	return b.String()
}

// dialogueOf has the last messages up to the end of the row's own stimuli.
func dialogueOf(r spec.Result) (lines []string) {
	events := slices.DeleteFunc(shown(r.Trace), func(e spec.Event) bool { return e.Aside != "" && e.Aside != spec.Preparation && !e.Decisive })
	events = events[max(len(events)-dialogueLines, 0):]
	for i, e := range events {
		text := clip(e.Text, dialogueWidth)
		if i > 0 && isCopy(events[i-1], e) {
			text = copyLabel
		}
		line := fmt.Sprintf("%7.3f  %s  %s", e.At.Seconds(), e.Route(), text)
		if e.Decisive {
			line += "   <=="
		}
		if e.Decisive && !e.Output && r.Failure != nil {
			line += " " + clip(r.Failure.Got, dialogueWidth)
		}
		lines = append(lines, line)
	}
	return lines
}

// whatMatters is the message that has decided the verdict, after the fake peers' message that has led to it.
func whatMatters(trace []spec.Event) (events []spec.Event) {
	i := slices.IndexFunc(trace, func(e spec.Event) bool { return e.Decisive })
	if i >= 0 && !trace[i].Output {
		// The fake peers may have answered the implementation since, with what the row is about.
		events, i = trace[i:i+1:i+1], -1
	} else if i >= 0 {
		events, trace = trace[i:i+1:i+1], trace[:i]
	}
	for _, e := range slices.Backward(trace) {
		switch {
		case e.Frame == nil || e.Output || e.Minor || (e.Aside != "" && e.Aside != spec.Preparation):
		case e.Decisive:
			return events
		case i >= 0:
			return append([]spec.Event{e}, events...)
		default:
			return append(events, e)
		}
	}
	return events
}

// about is for a reader who meets the words for the first time.
func (run Run) about() string {
	if run.isOfCapture() {
		return "A row is one rule. A finding is a breach of it by one node, which the packets prove. What a missed packet could explain is a suspect, and inconclusive."
	}
	return "A row is the test of one requirement. A finding is one flaw: it fails some rows, and blocks others, which stay inconclusive."
}

// mostInSummary keeps summary.md well within what a CI job's page takes.
const mostInSummary = 100

// WriteSummary writes summary.md, which has the findings for the page of a CI job.
func (run Run) WriteSummary(w io.Writer, results []spec.Result) error {
	o, b := run.outcomeOf(results), &strings.Builder{}
	_, sentence := o.overall()
	total := Sum(results)
	fmt.Fprintf(b, "## roamcheck: %s\n\n%s. %s: %s. This is roamcheck %s.\n", prose(sentence), prose(o.subject()),
		english.Count(total.Results, "result"), (&Console{}).counts(total), prose(run.Version))
	for _, t := range run.Troubles {
		b.WriteString("\n" + fenced(t.Text))
	}
	for _, rows := range finding.Alike(o.where(func(r spec.Result) bool { return r.Verdict == spec.Error })) {
		fmt.Fprintf(b, "\n**Error** in %s: %s\n", prose(someIDs(rows)), prose(rows[0].Reason))
	}
	if mended := o.mended(); len(mended) > 0 {
		fmt.Fprintf(b, "\n**Mended:** %s\n", prose(someIDs(mended)))
	}
	if fresh := o.fresh(); len(fresh) > 0 {
		b.WriteString("\n" + run.about() + " report.html has each with its dialogue.\n")
		last := map[bool]string{false: "Rows | Example", true: "Count | Rule"}[run.isOfCapture()]
		b.WriteString("\n| | Kind | Finding | Source | " + last + " |\n|---|---|---|---|---|---|\n")
		for i, f := range fresh[:min(len(fresh), mostInSummary)] {
			fmt.Fprintf(b, "| %d | %s | **%s**<br>%s | %s | %s | %s |\n", i+1, f.Kind(), prose(f.Title), prose(f.BriefProof()),
				prose(f.Source()), f.Reach(), prose(f.Example().ID))
		}
		if len(fresh) > mostInSummary {
			fmt.Fprintf(b, "\nreport.html has %d more.\n", len(fresh)-mostInSummary)
		}
		b.WriteString("\nThis shows the first again:\n" + fenced(run.Rerun(fresh[0].Example().Case)))
	}
	groups := o.unexplained()
	for _, rows := range groups[:min(len(groups), mostGroups)] {
		fmt.Fprintf(b, "\n**Inconclusive:** %s: %s\n", prose(someIDs(rows)), prose(o.reason(rows[0])))
	}
	if known := o.known(); len(known) > 0 {
		fmt.Fprintf(b, "\nKnown from %s: %s.\n", prose(run.Baseline.Path), tally(known))
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// subject names what was tested.
func (run Run) subject() string {
	switch {
	case run.isOfCapture():
		return "The capture " + strings.Join(run.Captures, ", ")
	case run.Target != nil:
		return "The " + run.Target.Role + " of " + run.Target.File
	case run.Fault != "":
		return "The reference with the fault " + run.Fault
	case run.Binding == "":
		return "Nothing has run"
	default:
		return "The references"
	}
}
