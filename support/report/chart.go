package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/dissect"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// How much of a trace a chart shows. The capture has the rest.
const (
	chartHead, chartTail = 40, 160
	chartText            = 4000
	chartLifelines       = 10
)

// depth is how much a chart holds. The message that has decided the verdict can be opened at any depth.
type depth int

const (
	noChart depth = iota
	// ownMessages has the row's own stimuli and what follows them, and only counts the rest.
	ownMessages
	allMessages
	// allFields lets each message be opened.
	allFields
)

// chart is a trace as a sequence chart.
type chart struct {
	Lifelines []string
	Parts     []chartPart
}

// chartPart is a run of events that have one purpose. Unless they are the row's own, it is folded away.
type chartPart struct {
	Aside spec.Aside
	// Events counts them. Lines may be empty.
	Events int
	Lines  []chartLine
	// Decides says that one of them has decided the verdict.
	Decides bool
}

// chartLine is an arrow between two lifelines, a box on one, or a gap.
type chartLine struct {
	Time string
	// Left and Right are lifelines by number. For a box they are the same.
	Left, Right                    int
	Leftwards, Malformed, Decisive bool
	Mark                           spec.Mark
	// Label is shown, and Detail on a click.
	Label, Detail string
	// Skipped is the number of events that a gap stands for.
	Skipped int
}

func chartOf(trace []spec.Event, d depth) (c chart) {
	trace = slices.DeleteFunc(slices.Clone(trace), func(e spec.Event) bool { return e.Minor && e.Aside != spec.CleanUp })
	if d == noChart {
		return c
	}
	c.Lifelines = lifelines(trace)
	for _, events := range partsOf(trace) {
		part := chartPart{Aside: events[0].Aside, Events: len(events), Decides: slices.ContainsFunc(events, func(e spec.Event) bool { return e.Decisive })}
		switch i := slices.IndexFunc(events, func(e spec.Event) bool { return e.Decisive }); {
		case part.Aside == "" || d >= allMessages:
			part.Lines = c.lines(events, d)
		case part.Decides:
			part.Lines = c.lines(events[i:], d)
		}
		c.Parts = append(c.Parts, part)
	}
	return c
}

// partsOf splits a trace where its purpose changes. A probe within another aside belongs to that.
func partsOf(trace []spec.Event) (parts [][]spec.Event) {
	for _, e := range trace {
		last := len(parts) - 1
		if last >= 0 && (parts[last][0].Aside == e.Aside || (e.Aside == spec.Probe && parts[last][0].Aside != "")) {
			parts[last] = append(parts[last], e)
		} else {
			parts = append(parts, []spec.Event{e})
		}
	}
	return parts
}

func (c chart) lines(events []spec.Event, d depth) (lines []chartLine) {
	place := func(name string) int {
		if i := slices.Index(c.Lifelines, name); i >= 0 {
			return i
		}
		return len(c.Lifelines) - 1
	}
	for i, e := range events {
		if i >= chartHead && i < len(events)-chartTail && !e.Decisive {
			if lines[len(lines)-1].Skipped == 0 {
				lines = append(lines, chartLine{})
			}
			lines[len(lines)-1].Skipped++
			continue
		}
		from, to := place(e.From), place(e.To)
		line := chartLine{Time: fmt.Sprintf("%.3f", e.At.Seconds()), Mark: e.Mark, Malformed: e.Malformed, Decisive: e.Decisive, Label: clipped(e.Text)}
		switch {
		case e.Mark != "":
			to = from
		case e.Decisive:
			line.Label, line.Detail = labelOf(e)
			line.Detail = cmp.Or(dissected(e), line.Detail)
		case i > 0 && isCopy(events[i-1], e):
			line.Label = copyLabel
		case d == allFields:
			line.Label, line.Detail = labelOf(e)
		default:
			line.Label, _ = labelOf(e)
		}
		line.Left, line.Right, line.Leftwards = min(from, to), max(from, to), to < from
		lines = append(lines, line)
	}
	return lines
}

const copyLabel = "the same again, to its other port"

// isCopy tells whether a fake peer has sent one message to two ports, since it cannot know on which it is heard.
func isCopy(first, second spec.Event) bool {
	return !second.Output && first.Text == second.Text && first.From == second.From && first.To == second.To && first.ToPort != second.ToPort
}

// dissected is a message as the command decode shows it, or empty if that does not read it.
func dissected(e spec.Event) (tree string) {
	p, err := ip.Decode(e.Frame.Datagram)
	if err != nil || p.Proto != ip.UDP {
		return ""
	}
	d := capture.Datagram{Number: 1, Src: p.Src, Dst: p.Dst, Payload: p.Payload, Protocol: capture.Ports{}.Identify(p.Src.Port(), p.Dst.Port(), p.Payload)}
	for _, m := range (dissect.Decoder{Grammar: gtpv2.Standard(), TextOnly: true}).Messages(d) {
		tree += strings.TrimPrefix(m.String(), "packet 1  ")
	}
	return clip(strings.TrimSpace(tree), chartText)
}

// lifelines orders a chart's lifelines. Those that exchange no packet are on the left, and the others follow
// in order of appearance.
func lifelines(trace []spec.Event) []string {
	var talking, judging []string
	add := func(to *[]string, name string) {
		if !slices.Contains(talking, name) && !slices.Contains(judging, name) {
			*to = append(*to, name)
		}
	}
	for _, e := range trace {
		if e.Frame != nil && len(talking) <= chartLifelines {
			add(&talking, e.From)
			add(&talking, e.To)
		}
	}
	for _, e := range slices.Backward(trace) {
		if e.Frame == nil {
			add(&judging, e.From)
			add(&judging, cmp.Or(e.To, e.From))
		}
	}
	if len(talking) > chartLifelines {
		talking = append(talking[:chartLifelines], "others")
	}
	return append(judging, talking...)
}

// labelOf returns a message's text without its body as the label, and the whole text as the detail if the label
// leaves anything out.
func labelOf(e spec.Event) (label, detail string) {
	const longest = 72
	text := clipped(e.Text)
	label, _, _ = strings.Cut(text, " {")
	if first := strings.Index(label, "="); first > 0 && len(label) > longest/2 {
		label = label[:max(strings.LastIndex(label[:first], " "), 1)]
	}
	if label = clip(label, longest); label == text && len(e.Detail) == 0 && e.FromPort == 0 && e.ToPort == 0 {
		return label, ""
	}
	lines := []string{termtext.Line(e.Route()), text}
	for _, line := range e.Detail[:min(len(e.Detail), 10*detailHead)] {
		lines = append(lines, clipped(line))
	}
	return label, strings.Join(lines, "\n")
}

func clipped(text string) string { return termtext.Line(fmt.Sprintf("%.*s", chartText, text)) }
