package checking

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// This file turns the findings into the results of a report. A breach is a failure, and a suspect is inconclusive.

// Results has one for each node that a rule has something against, and else one for the rule. Events have none.
func (c *Check) Results() (results []spec.Result) {
	totals := c.Totals()
	for _, rule := range c.Rules {
		// The row's own dialogue is an example, and none of this capture.
		row := *rule.Row
		row.Script, rule.Row = spec.Script{}, &row
		before := len(results)
		for _, g := range c.inOrder {
			isOutdone := g.kind == check.Suspect && c.groups[groupKey{check.Breach, g.rule, g.node}] != nil
			if string(g.rule) == rule.ID && g.kind != check.Event && !isOutdone {
				results = append(results, c.resultOf(g, row))
			}
		}
		switch lack := lacking(rule.ID, totals); {
		case len(results) > before || strings.HasPrefix(rule.ID, "CAP-EVENT-"):
		case lack != "":
			results = append(results, spec.Result{Case: rule, Verdict: spec.Unsupported, Reason: "the capture has no " + lack})
		default:
			results = append(results, spec.Result{Case: rule, Verdict: spec.Pass})
		}
	}
	return results
}

// lacking says what a capture would need for a rule of some family to have been tried at all.
func lacking(id string, t check.Totals) string {
	family, _, _ := strings.Cut(strings.TrimPrefix(id, "CAP-"), "-")
	var seen int
	var what string
	switch family {
	case "MSG", "REQUEST":
		seen, what = t.Messages, "GTPv2-C"
	case "RELAY":
		seen, what = t.Relayed, "request on both sides of an SGW"
	case "MOBILITY":
		seen, what = t.Transfers, "move of a UE between two MMEs"
	case "DATA":
		seen, what = t.UserPackets, "GTP-U"
	case "RESTART":
		seen, what = t.Counters/2, "two messages with a Recovery"
	case "ID", "COND":
		seen, what = t.Sessions, "session from its start"
	default:
		seen, what = t.Answered, "request with its reply"
	}
	if seen > 0 {
		return ""
	}
	return what
}

func (c *Check) title(g *group) string {
	if g.kind == check.Event {
		return c.name(g.node) + " " + g.result.Title
	}
	return c.name(g.node) + " " + finding.Deny(g.result.Title)
}

func (c *Check) resultOf(g *group, row spec.Row) spec.Result {
	r, f := g.result, g.first[0]
	row.Source, row.Clauses = g.citing(g.clauses), g.clauses
	r.Row, r.Figures = &row, map[string]int{"times": g.count}
	r.Failure = &spec.Failure{When: c.places(f), Want: "that it " + row.Title, Got: f.Text, Flaw: c.title(g)}
	r.Reason = c.title(g) + ", " + english.Times(g.count) + "; first in " + c.describe(f)
	if filter := c.filter(g.first...); filter != "" {
		r.Failure.When += "; in Wireshark, " + filter
	}
	if f.IMSI != "" {
		r.Failure.Given = "the subscriber " + f.IMSI
	}
	for _, d := range g.evidence {
		r.Trace = append(r.Trace, c.eventOf(d.Datagram, f))
	}
	return r
}

func (c *Check) eventOf(d capture.Datagram, f check.Finding) spec.Event {
	e := spec.Event{
		From: c.name(d.Src.Addr()), To: c.name(d.Dst.Addr()), Link: "capture", Text: fmt.Sprint("#", d.Number, " ", textOf(d)),
		Output: d.Src.Addr() == f.Node, Decisive: d.Number == slices.Max(f.Packets),
	}
	if !d.Time.IsZero() {
		e.At = max(d.Time.Sub(c.checker.Began()), 0)
	}
	if !slices.Contains(f.Packets, d.Number) {
		e.Aside = spec.Preparation
	}
	nowhere := netip.AddrPortFrom(netip.IPv4Unspecified(), wire.Port)
	from, to := cmp.Or(d.Src, nowhere), cmp.Or(d.Dst, nowhere)
	if framed, err := (ip.Packet{Proto: ip.UDP, Src: from, Dst: to, Payload: d.Payload}).Encode(); err == nil {
		e.Frame = &binding.Frame{From: from.Addr(), Via: to.Addr(), Datagram: framed}
	} else { // It is too long for one packet.
		e.Decisive = false
	}
	return e
}

// textOf shows as much as can be read.
func textOf(d capture.Datagram) (text string) {
	if d.Protocol == capture.GTPU {
		m, _ := gtpu.Decode(d.Payload)
		text = m.String()
	} else {
		m, _ := wire.Decode(d.Payload)
		text = m.String()
	}
	if d.Snapped {
		text += ", cut by the snap length"
	}
	return text
}
