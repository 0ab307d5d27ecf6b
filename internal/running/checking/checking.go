// Package checking is what roamcheck check makes of a capture's findings: it joins them to the rows that state their rules,
// groups them by node and rule, and shows them on the console, as lines of JSON and as the results of a report.
package checking

import (
	"cmp"
	"encoding/json"
	"io"
	"net/netip"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Of one group, the first mostKept findings are kept. Past mostGroups, a rule's further nodes are counted as one.
const mostKept, mostGroups = 3, 10_000

// Options say what is checked, and what is shown.
type Options struct {
	// Limits are the checker's. Its callbacks are set here.
	Limits check.Options
	// Rules are the rows whose findings count.
	Rules []spec.Case
	// Run tells which of them set the exit status.
	Run report.Run
	// IMSI, if set, narrows the findings to one subscriber, and shows that one's messages.
	IMSI string
	// Out is not asked for its errors.
	Out io.Writer
	// JSON prints a line for each finding and nothing else. Live shows the first findings of each group as they come.
	// Evidence keeps packets for the charts and captures of [Check.Results].
	JSON, Live, Evidence, Colour bool
}

// Check is one reading of a capture.
type Check struct {
	Options
	checker *check.Checker
	rules   map[check.Rule]spec.Case
	groups  map[groupKey]*group
	// inOrder has the groups as they have come, and after [Check.Finish] the worst first.
	inOrder []*group
	recent  recent
	lines   *json.Encoder
	// waiting are the findings of the datagram at hand, which are shown after its messages.
	waiting []check.Finding
	// told counts the messages of the one subscriber.
	told     int
	fromText bool
}

type groupKey struct {
	kind check.Kind
	rule check.Rule
	node netip.Addr
}

// group is the findings of one kind under one rule at one node.
type group struct {
	groupKey
	count int
	first []check.Finding
	// evidence has the packets of the first finding, and what led to them.
	evidence []datagram
	// result is without its trace and its failure.
	result spec.Result
	// clauses are those of the rule that its findings are about.
	clauses []string
}

// New begins a check.
func New(o Options) *Check {
	c := &Check{Options: o, rules: map[check.Rule]spec.Case{}, groups: map[groupKey]*group{}, lines: json.NewEncoder(o.Out)}
	c.lines.SetEscapeHTML(false)
	for _, rule := range o.Rules {
		c.rules[check.Rule(rule.ID)] = rule
	}
	if o.Limits.Found = c.found; o.Evidence || o.IMSI != "" {
		o.Limits.Told = c.tell
	}
	c.checker = check.New(o.Limits)
	return c
}

// Take takes the capture's next datagrams, and counts those that it cannot judge.
func (c *Check) Take(datagrams []capture.Datagram, skipped *capture.Skipped) {
	defer c.checker.LookAhead(datagrams)()
	for _, d := range datagrams {
		if c.fromText = c.fromText || d.FromText; c.Evidence {
			c.recent.add(d)
		}
		if !c.checker.Take(d) {
			skipped.Add(d.AsSkipped())
		} else if d.Snapped && d.Protocol == capture.GTPv2 {
			skipped.Add(capture.Skip{Reason: capture.Cut})
		}
		c.settle()
	}
	c.recent.other = capture.Datagram{}
}

// Finish is for the end of the capture.
func (c *Check) Finish() {
	c.checker.Finish()
	c.settle()
	kinds, levels := []check.Kind{check.Breach, check.Suspect, check.Event}, []spec.Level{spec.Shall, spec.Should, spec.Assumed}
	slices.SortStableFunc(c.inOrder, func(a, b *group) int {
		return cmp.Or(slices.Index(kinds, a.kind)-slices.Index(kinds, b.kind),
			slices.Index(levels, a.result.Level)-slices.Index(levels, b.result.Level), b.count-a.count)
	})
}

// Totals counts what the capture has had so far.
func (c *Check) Totals() check.Totals { return c.checker.Totals() }

// Told counts the messages of the subscriber that was asked for.
func (c *Check) Told() int { return c.told }

// Status is the exit status that the findings call for.
func (c *Check) Status() (status int) {
	for _, g := range c.inOrder {
		status = max(status, c.Run.Status(g.result))
	}
	return status
}

func (c *Check) found(f check.Finding) {
	if _, counts := c.rules[f.Rule]; counts && (c.IMSI == "" || f.IMSI == c.IMSI) {
		c.waiting = append(c.waiting, f)
	}
}

func (c *Check) tell(d capture.Datagram, m *wire.Message, imsi string) {
	if c.recent.label(d.Number, imsi); imsi != c.IMSI || imsi == "" {
		return
	}
	if c.told++; !c.JSON {
		c.printMessage(d, m)
	}
}

func (c *Check) settle() {
	for _, f := range c.waiting {
		g, clauses := c.groupOf(f), c.clausesOf(f)
		for _, clause := range clauses {
			if !slices.Contains(g.clauses, clause) {
				g.clauses = append(g.clauses, clause)
			}
		}
		if g.count++; g.count <= mostKept {
			g.first = append(g.first, f)
		}
		switch {
		case c.JSON:
			c.printLine(f, g, clauses)
		case c.IMSI != "" || (c.Live && g.count <= mostKept):
			c.printFinding(f)
		}
	}
	c.waiting = c.waiting[:0]
}

// clausesOf narrows a rule that has a clause for each message to that of the message at fault.
func (c *Check) clausesOf(f check.Finding) []string {
	all := c.rules[f.Rule].Clauses
	d, isKnown := wire.Standard().Definition(f.Message)
	if isKnown && slices.ContainsFunc(all, func(clause string) bool { return strings.HasPrefix(d.Clause+".", clause+".") }) {
		return []string{d.Clause}
	}
	return all
}

// citing is the rule's source with other clauses.
func (g *group) citing(clauses []string) string {
	return strings.Replace(g.result.Source, strings.Join(g.result.Clauses, ", "), strings.Join(clauses, ", "), 1)
}

var verdicts = map[check.Kind]spec.Verdict{check.Breach: spec.Fail, check.Suspect: spec.Inconclusive, check.Event: spec.Pass}

func (c *Check) groupOf(f check.Finding) *group {
	key := groupKey{f.Kind, f.Rule, f.Node}
	if c.groups[key] == nil && len(c.groups) >= mostGroups {
		key.node = netip.Addr{}
	}
	g := c.groups[key]
	if g == nil {
		g = &group{groupKey: key, result: spec.Result{Case: c.rules[f.Rule], Verdict: verdicts[f.Kind]}}
		if key.node.IsValid() {
			g.result.Variant = key.node.String()
		}
		if c.Evidence && f.Kind != check.Event {
			g.evidence = c.recent.around(f)
		}
		c.groups[key], c.inOrder = g, append(c.inOrder, g)
	}
	return g
}

// isKnown tells whether the baseline has a group's breach.
func (c *Check) isKnown(g *group) bool {
	return g.kind == check.Breach && c.Run.Baseline != nil && c.Run.Baseline.Known(g.result.Case) == spec.Fail
}

// line is one of --json.
type line struct {
	Kind    check.Kind `json:"kind"`
	ID      check.Rule `json:"id"`
	Clause  string     `json:"clause"`
	Level   spec.Level `json:"level"`
	Node    netip.Addr `json:"node"`
	Packets []int      `json:"packets"`
	IMSI    string     `json:"imsi"`
	Text    string     `json:"text"`
	Source  string     `json:"source"`
	Role    string     `json:"role,omitempty"`
	Filter  string     `json:"filter,omitempty"`
	Known   bool       `json:"known,omitempty"`
}

func (c *Check) printLine(f check.Finding, g *group, clauses []string) {
	_ = c.lines.Encode(line{
		Kind: f.Kind, ID: f.Rule, Clause: clauses[0][strings.LastIndex(clauses[0], " ")+1:], Level: g.result.Level, Node: f.Node, Packets: f.Packets, IMSI: f.IMSI, Text: f.Text,
		Source: g.citing(clauses), Role: c.checker.RoleOf(f.Node), Filter: c.filter(f), Known: c.isKnown(g),
	})
}

// name is a node's role and address, as far as they are known.
func (c *Check) name(node netip.Addr) string {
	if !node.IsValid() {
		return "a node"
	}
	return strings.TrimSpace(c.checker.RoleOf(node) + " " + node.String())
}
