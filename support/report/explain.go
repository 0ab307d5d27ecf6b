package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// How much of a trace an explanation shows.
const (
	traceHead, traceTail = 12, 28
	detailHead           = 40
)

// headline is the first line of an explanation.
func headline(r spec.Result) string {
	return fmt.Sprintf("%s  %s  %s   %s", strings.ToUpper(string(r.Verdict)), r.Name(), r.Title, r.Source)
}

// Explain says why a row did not pass: the step that went wrong, the trace,
// and the command that runs it again.
func (run Run) Explain(r spec.Result) string {
	var b strings.Builder
	line := func(label, text string) {
		if text != "" {
			fmt.Fprintf(&b, "  %-6s %s\n", label, termtext.Line(text))
		}
	}
	b.WriteString(headline(r) + "\n")
	if f := r.Failure; f != nil {
		if r.Verdict == spec.Inconclusive {
			line("why", strings.TrimSuffix(r.Reason, ": want "+f.Want+"; got "+f.Got))
		}
		line("given", f.Given)
		line("when", f.When)
		line("want", f.Want)
		line("got", f.Got)
	} else {
		line("why", r.Reason+run.Surprise(r))
	}
	if r.BlockedBy != "" {
		line("note", run.advice(r))
	}
	line("note", r.Reading)
	line("note", run.Excuse(r))
	for _, text := range outputLines(r) {
		line("output", text)
	}
	writeTrace(&b, shown(r.Trace))
	if again := r.Again; again != nil {
		line("again", strings.TrimSuffix(string(again.Verdict)+": "+again.Reason, ": "))
		writeTrace(&b, shown(again.Trace))
	}
	line("rerun", run.Rerun(r.Case))
	return b.String()
}

func outputLines(r spec.Result) (lines []string) {
	for _, text := range finding.Excerpt(r) {
		lines = append(lines, termtext.Line(strings.ReplaceAll(text, "\t", "    ")))
	}
	return lines
}

func writeTrace(b *strings.Builder, trace []spec.Event) {
	width := 0
	for _, e := range trace {
		width = max(width, len(e.Route()))
	}
	for i, e := range trace {
		switch {
		case i == 0:
			b.WriteString("\n")
			fallthrough
		case i < traceHead || i >= len(trace)-traceTail:
			fmt.Fprintf(b, "%8.3f  %-*s  %s\n", e.At.Seconds(), width, e.Route(), termtext.Line(e.Text))
			for _, text := range e.Detail[:min(len(e.Detail), detailHead)] {
				fmt.Fprintf(b, "%*s%s\n", width+12, "", termtext.Line(text))
			}
		case i == traceHead:
			fmt.Fprintf(b, "     ...  %d more\n", len(trace)-traceHead-traceTail)
		}
	}
}

func shown(trace []spec.Event) []spec.Event {
	return slices.DeleteFunc(slices.Clone(trace), func(e spec.Event) bool { return e.Minor })
}
