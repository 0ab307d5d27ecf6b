package bench

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/spec"
)

// Each check in this file takes the output that it accounts for. Output that is left at the
// end of an Expected fails the row, unless it was declared with [Meanwhile], with
// [Bench.Allow] or in the [Layout].

// Take accounts for the first output that fits a pattern. The row fails if
// there is none.
func (b *Bench) Take(p Pattern) *Packet {
	i := slices.IndexFunc(b.pending, func(packet *Packet) bool { return p.fits(b, packet) })
	if i < 0 {
		b.Want(p.String())
		b.Fail(b.got(p))
	}
	packet := b.pending[i]
	b.pending, b.taken = slices.Concat(b.pending[:i], b.pending[i+1:]), append(b.taken, packet)
	return packet
}

// TakeAll accounts for all the output that fits a pattern, and returns it in order.
func (b *Bench) TakeAll(p Pattern) []*Packet {
	var fitting, rest []*Packet
	for _, packet := range b.pending {
		if p.fits(b, packet) {
			fitting = append(fitting, packet)
		} else {
			rest = append(rest, packet)
		}
	}
	b.pending, b.taken = rest, append(b.taken, fitting...)
	return fitting
}

// Sent returns the output of the whole row that fits a pattern, accounted for or not.
func (b *Bench) Sent(p Pattern) []*Packet {
	return slices.DeleteFunc(slices.Clone(b.history), func(packet *Packet) bool {
		return !packet.Output || !p.fits(b, packet)
	})
}

// Sends expects one packet.
func Sends(p Pattern) Check {
	return Check{Text: p.String(), Verify: func(b *Bench) { b.Take(p) }}
}

// SendsFirst expects one packet, and then others in any order.
func SendsFirst(first Pattern, then ...Pattern) Check {
	texts := make([]string, len(then))
	for i, p := range then {
		texts[i] = p.String()
	}
	text := first.String() + ", then " + strings.Join(texts, " and ")
	return Check{Text: text, Verify: func(b *Bench) {
		leader := b.Take(first)
		for _, p := range then {
			follower := b.Take(p)
			b.Want(text)
			spec.Expect(b.T, slices.Index(b.history, follower), gomega.BeNumerically(">", slices.Index(b.history, leader)), func() string {
				return b.describe(follower) + " before " + leader.Message.Name()
			})
		}
	}}
}

// MaySend allows one packet that the specification neither asks for nor forbids.
func MaySend(p Pattern) Check {
	return Check{Text: "perhaps " + p.String(), Verify: func(b *Bench) {
		if slices.ContainsFunc(b.pending, func(packet *Packet) bool { return p.fits(b, packet) }) {
			b.Take(p)
		}
	}}
}

// HasSentOnce expects exactly one such packet in the whole row, which an
// earlier MaySend may already have seen.
func HasSentOnce(p Pattern) Check {
	return Check{Text: "by now, one " + p.String(), Verify: func(b *Bench) {
		sent := b.Sent(p)
		if len(sent) == 0 {
			b.Fail(b.got(p))
		}
		spec.Expect(b.T, sent, gomega.HaveLen(1), func() string { return b.describeAll(sent) })
		b.TakeAll(p)
	}}
}

// SendsNothing expects no output but what was declared.
func SendsNothing() Check { return Check{Text: "no output", Verify: (*Bench).Conclude} }

// Meanwhile declares output that may come at any time from here on, such as
// that of a timer which the row is not about.
func Meanwhile(text string, patterns ...Pattern) Condition {
	return spec.Reached(text, Action{Text: text, Apply: func(b *Bench) { b.Allow(patterns...) }})
}

// Allow declares output as [Meanwhile] does. A suite calls it for output that all its rows allow.
func (b *Bench) Allow(patterns ...Pattern) { b.allowed = append(b.allowed, patterns...) }

// Either accepts the first of several reactions that fits. Output that this reaction does not
// account for is left to the later checks.
func Either(reactions ...Check) Check {
	texts := make([]string, len(reactions))
	for i, r := range reactions {
		texts[i] = "(" + r.Text + ")"
	}
	text := "either " + strings.Join(texts, " or ")
	return Check{Text: text, Verify: func(b *Bench) {
		var gots []string
		pending, taken := b.pending, b.taken
		for _, r := range reactions {
			got, ok := b.Try(func() { r.Verify(b) })
			if ok {
				return
			}
			gots = append(gots, got)
			b.pending, b.taken = pending, taken
		}
		b.Want(text)
		b.Fail(strings.Join(slices.Compact(gots), " / "))
	}}
}

// Member checks a group membership of the node under test, as IGMP has shown it.
func Member(link string, group netip.Addr, is bool) Check {
	words := map[bool]string{true: "subscribed to ", false: "not subscribed to "}
	return Check{Text: words[is] + group.String(), Verify: func(b *Bench) {
		spec.Expect(b.T, b.isMember(link, group), gomega.Equal(is), func() string {
			return words[!is] + group.String()
		})
	}}
}

// nothingMore fails the row for any of the packets that was not declared.
func (b *Bench) nothingMore(packets []*Packet) {
	declared := b.allowed
	if b.Now() > b.before.at {
		declared = slices.Concat(declared, b.layout.Periodic)
	}
	for signal, output := range b.layout.Timed {
		if at, running := b.before.due(signal, ""); running && at <= b.Now()+b.slack {
			declared = append(slices.Clip(declared), output)
		}
	}
	extra := slices.DeleteFunc(slices.Clone(packets), func(packet *Packet) bool {
		return slices.ContainsFunc(declared, func(p Pattern) bool { return p.fits(b, packet) })
	})
	spec.Expect(b.T, extra, gomega.BeEmpty(), func() string {
		b.Cite(extra[0].Payload)
		return b.describeAll(extra) + " at t=" + extra[0].At.Round(tick).String()
	})
}

// got describes what came in place of a pattern. If packets of the right name came, it
// describes the one that fits best.
func (b *Bench) got(p Pattern) string {
	var nearest *Packet
	var unmet []string
	for _, packet := range b.pending {
		if p.names(packet) {
			if u := p.unmet(b, packet); nearest == nil || len(u) < len(unmet) {
				nearest, unmet = packet, u
			}
		}
	}
	if nearest != nil {
		b.Cite(nearest.Payload)
		return b.describe(nearest) + ", which is not: " + strings.Join(unmet, ", ")
	}
	got := b.describeAll(b.pending)
	if len(b.pending) > 0 {
		b.Cite(b.pending[0].Payload)
	}
	if len(b.pending) == 0 && len(b.taken) > 0 {
		got = "only " + b.describeAll(b.taken)
	}
	if b.after.State != "" {
		got += "; state " + b.after.State
	}
	return got
}
