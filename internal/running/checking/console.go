package checking

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file is the console.

// How much it shows: nodes, groups with their packets, groups of one kind at all, and the causes of a procedure.
const mostNodes, mostInFull, mostOfKind, mostCauses = 20, 40, 200, 4

func (c *Check) printf(format string, words ...string) {
	safe := make([]any, len(words))
	for i, word := range words {
		safe[i] = termtext.Line(word)
	}
	_, _ = fmt.Fprintf(c.Out, format, safe...)
}

func (c *Check) print(text string) { _, _ = io.WriteString(c.Out, text) }

// printMessage is a line of a subscriber's story.
func (c *Check) printMessage(d capture.Datagram, m *wire.Message) {
	at, text := "", m.Name()
	if !d.Time.IsZero() {
		at = d.Time.UTC().Format("15:04:05.000")
	}
	for _, ie := range m.IEs {
		switch ie.Type {
		case wire.TypeCause, wire.TypeAPN, wire.TypePAA, wire.TypeEBI:
			text += ", " + ie.String()
		case wire.TypeBearerContext:
			id, _ := wire.Get[wire.EBI](ie.IEs, 0)
			text += fmt.Sprint(", bearer ", id)
		default:
		}
	}
	c.printf("%7s  %s  %s -> %s  %s\n", strconv.Itoa(d.Number), at, c.name(d.Src.Addr()), c.name(d.Dst.Addr()), text)
}

// printFinding is for one that is shown as it comes.
func (c *Check) printFinding(f check.Finding) {
	c.print(c.label(f.Kind, c.rules[f.Rule].Level))
	c.printf("  %s  %s  %s\n", string(f.Rule), c.name(f.Node), c.describe(f))
}

func (c *Check) label(k check.Kind, level spec.Level) string {
	word, colour := string(k), "33"
	switch {
	case k == check.Event:
		colour = "36"
	case k == check.Breach && level == spec.Shall:
		word, colour = "BREACH", "31"
	case k == check.Breach:
		word = string(level)
	}
	if word = fmt.Sprintf("%-7s", word); c.Colour {
		return "\x1b[" + colour + "m" + word + "\x1b[0m"
	}
	return word
}

// places names a finding's packets, or its lines in a text.
func (c *Check) places(f check.Finding) string {
	noun, numbers := map[bool]string{false: "packet", true: "line"}[c.fromText], make([]string, len(f.Packets))
	for i, n := range f.Packets {
		numbers[i] = strconv.Itoa(n)
	}
	if len(numbers) > 1 {
		noun += "s"
	}
	return noun + " " + strings.Join(numbers, ", ")
}

func (c *Check) describe(f check.Finding) string {
	if f.IMSI != "" && c.IMSI == "" {
		return c.places(f) + " (IMSI " + f.IMSI + "): " + f.Text
	}
	return c.places(f) + ": " + f.Text
}

// filter is Wireshark's for the packets of some findings, in a form that all its versions read.
func (c *Check) filter(findings ...check.Finding) string {
	if c.fromText {
		return ""
	}
	var packets []int
	for _, f := range findings {
		packets = append(packets, f.Packets...)
	}
	slices.Sort(packets)
	var terms []string
	for _, n := range slices.Compact(packets) {
		terms = append(terms, "frame.number == "+strconv.Itoa(n))
	}
	return strings.Join(terms, " || ")
}

// Print shows the nodes, the findings and the procedures, and sums up.
func (c *Check) Print() {
	if c.IMSI != "" {
		c.printGroups()
		c.printTotals()
		return
	}
	if c.Live && len(c.inOrder) > 0 {
		c.print("\n")
	}
	c.printNodes()
	c.printGroups()
	c.printProcedures()
	c.printTotals()
}

func (c *Check) table(rows [][]string) {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(w, "  "+strings.Join(row, "\t"))
	}
	_ = w.Flush() // A builder takes all.
	for line := range strings.Lines(text.String()) {
		c.print(strings.TrimRight(line, " \n") + "\n")
	}
}

func (c *Check) printNodes() {
	nodes := c.checker.Nodes()
	if len(nodes) == 0 {
		c.print("The input has no addresses, so its nodes are not told apart, and no session is followed.\n")
		return
	}
	rows := [][]string{{"role", "address", "sent", "received"}}
	for _, n := range nodes[:min(len(nodes), mostNodes)] {
		rows = append(rows, []string{cmp.Or(n.Role, "unknown"), n.Addr.String(), strconv.Itoa(n.Sent), strconv.Itoa(n.Received)})
	}
	c.print("Nodes\n")
	if c.table(rows); len(nodes) > mostNodes {
		c.printf("  and %s more, which are less busy\n", strconv.Itoa(len(nodes)-mostNodes))
	}
}

func (c *Check) printGroups() {
	shown := map[check.Kind]int{}
	for _, g := range c.inOrder {
		if c.isKnown(g) {
			continue
		}
		shown[g.kind]++
		n := shown[g.kind]
		if n > mostOfKind {
			continue
		}
		if n <= mostInFull+1 {
			c.print("\n")
		}
		c.print(c.label(g.kind, g.result.Level))
		c.printf(" %s   %s   %s   %s\n", c.title(g), g.citing(g.clauses), string(g.rule), english.Times(g.count))
		if n > mostInFull {
			continue
		}
		for _, f := range g.first {
			if c.IMSI == "" { // A subscriber's story has had it.
				c.printf("        %s\n", c.describe(f))
			}
		}
		if filter := c.filter(g.first...); filter != "" {
			c.printf("        filter: %s\n", filter)
		}
	}
	if slices.ContainsFunc(slices.Collect(maps.Values(shown)), func(n int) bool { return n > mostOfKind }) {
		c.printf("\nOnly the first %s of each kind are shown; --json prints all.\n", strconv.Itoa(mostOfKind))
	}
}

func (c *Check) printProcedures() {
	procedures := c.checker.Procedures()
	if len(procedures) == 0 {
		return
	}
	rows := [][]string{{"on", "request", "sent", "resent", "answered", "rejected", "median", "95%", "longest", "causes of rejection"}}
	for _, p := range procedures {
		row := []string{cmp.Or(p.Interface, "-"), p.Type.String(), strconv.Itoa(p.Requests), strconv.Itoa(p.Resent), "-", "-", "-", "-", "-", causesOf(p)}
		if p.HasReply {
			row[4], row[5] = strconv.Itoa(p.Answered), strconv.Itoa(p.Rejected)
		}
		if p.Answered > 0 && !c.checker.Began().IsZero() {
			row[6], row[7], row[8] = brief(p.Percentile(50)), brief(p.Percentile(95)), brief(p.Longest)
		}
		rows = append(rows, row)
	}
	c.print("\nProcedures\n")
	c.table(rows)
}

func causesOf(p check.Procedure) string {
	var words []string
	causes := slices.SortedFunc(maps.Keys(p.Causes), func(a, b wire.CauseValue) int { return cmp.Or(p.Causes[b]-p.Causes[a], cmp.Compare(a, b)) })
	for _, cause := range causes[:min(len(causes), mostCauses)] {
		words = append(words, fmt.Sprint(p.Causes[cause], " x ", cause))
	}
	if len(causes) > mostCauses {
		words = append(words, fmt.Sprint("and ", len(causes)-mostCauses, " more"))
	}
	return strings.Join(words, ", ")
}

// brief has two digits, or three.
func brief(d time.Duration) string {
	unit := time.Microsecond
	for d >= 100*unit {
		unit *= 10
	}
	return d.Round(unit).String()
}

func (c *Check) printTotals() {
	t := c.Totals()
	text := english.Count(t.Messages, "message") + " of GTPv2-C and " + english.Count(t.UserPackets, "packet") + " of GTP-U"
	if t.Covered > 0 {
		text += " in " + t.Covered.Round(time.Millisecond).String()
	}
	if t.Copies > 0 {
		text += ", without " + english.Count(t.Copies, "duplicate") + " from a mirror port"
	}
	if c.IMSI != "" {
		text = english.Count(c.told, "message") + " of the subscriber, among " + text
	}
	groups, known, lenient := map[check.Kind]int{}, 0, 0
	for _, g := range c.inOrder {
		if c.isKnown(g) {
			known++
		} else if groups[g.kind]++; g.kind == check.Breach && c.Run.Excuse(g.result) != "" {
			lenient++
		}
	}
	c.print("\n" + text + "\n")
	if known > 0 {
		c.printf("known from %s: %s\n", c.Run.Baseline.Path, english.Count(known, "breach"))
	}
	c.print("findings, each of one rule at one node: " + english.Count(groups[check.Breach], "breach") + ", " + english.Count(groups[check.Suspect], "suspect") + ", " + english.Count(groups[check.Event], "event") + "\n")
	if lenient > 0 {
		c.print("among these, and not counted without --strict: " + english.Count(lenient, "breach") + " of level should or assumed\n")
	}
	if groups[check.Suspect] > 0 {
		c.print("a suspect would be a breach, unless the capture has missed a packet or was taken at a NAT\n")
	}
}

// Remarks say where the check has reached a limit.
func (c *Check) Remarks() (remarks []string) {
	t := c.Totals()
	if t.Forgotten > 0 {
		remarks = append(remarks, fmt.Sprint("forgot the ", english.Count(t.Forgotten, "session"), " that had been quiet longest, to follow no more than ", t.MostTunnels, "; --max-sessions raises that limit"))
	}
	if t.HasTooManyNodes {
		remarks = append(remarks, "the capture has more addresses than are followed, so the messages of the later ones were judged only by themselves")
	}
	if len(c.groups) > mostGroups {
		remarks = append(remarks, fmt.Sprint("past ", mostGroups, " groups of findings, the nodes of a rule are counted as one"))
	}
	if c.recent.shown > mostShown {
		remarks = append(remarks, fmt.Sprint("only the first ", mostShown, " findings have a chart and a capture"))
	}
	return remarks
}
