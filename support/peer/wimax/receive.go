package wimax

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"layeh.com/radius"

	"github.com/roamcheck/roamcheck/support/bench"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// Heard is an R6 message from the gateway.
type Heard struct {
	// Message is the part that could be decoded, and Err says why the rest could not.
	*wire.Message
	Err    error
	Packet *bench.Packet
	// Mobile is nil if none of the row's mobiles has the message's MSID.
	Mobile *Mobile
	// Decision is what the AAA server had decided about the mobile when the message arrived.
	Decision radius.Code
	// Again tells whether the same octets have arrived before, during the mobile's current network entry.
	Again bool
	// Entry is the mobile's latest MS_PreAttachment_Req when the message arrived, and Asked is the message
	// that this one answers. Either is nil if there is none.
	Entry, Asked *Sent

	taken bool
}

// Failure is the message's Failure Indication, if it has one.
func (h *Heard) Failure() (wire.Failure, bool) {
	for _, tlv := range h.TLVs.Search(wire.FailureIndication) {
		n, _ := tlv.Number()
		return wire.Failure(n), true
	}
	return 0, false
}

// GivesKey tells whether the message has an AK Context, or is a Key_Change_Directive that reports no failure.
func (h *Heard) GivesKey() bool {
	return h.TLVs.Search(wire.AKContext) != nil || (h.Kind == wire.KeyChangeDirective && !h.ReportsFailure())
}

// ReportsFailure tells whether the message has an Authentication Result other than success.
func (h *Heard) ReportsFailure() bool {
	return slices.ContainsFunc(h.TLVs.Search(wire.AuthenticationResult), func(result wire.TLV) bool { n, _ := result.Number(); return n != 0 })
}

// r6 is an R6 message in a trace.
type r6 struct {
	*wire.Message
	err error
}

func (m r6) String() string {
	if m.err != nil {
		return fmt.Sprintf("%v [%v]", m.Message, m.err)
	}
	return m.Message.String()
}

func (w *World) decode(p ip.Packet) (bench.Message, error) {
	if aaa := w.PeerAt(AAA.Name); p.Src == aaa || p.Dst == aaa {
		packet, err := radius.Parse(p.Payload, nil)
		return accessPacket{packet, p.Payload}, err
	}
	m, err := wire.Decode(p.Payload)
	if m == nil {
		return nil, err
	}
	return r6{m, err}, nil
}

func (w *World) mobileOf(id wire.MSID) *Mobile {
	for _, m := range slices.Backward(slices.Concat(w.Mobiles, w.probes)) {
		if m.MSID == id {
			return m
		}
	}
	return nil
}

// Owns implements [bench.Listener].
func (w *World) Owns(p *bench.Packet) bool {
	if own, sure := w.Claims(p); sure {
		return own
	}
	switch m := p.Message.(type) {
	case r6:
		// The first row has the gateway to itself.
		return w.mobileOf(m.MSID) != nil || w.Sockets().Ordinal() == 0
	case accessPacket:
		return w.subjectOf(m) != nil
	default:
		return w.Sockets().Ordinal() == 0
	}
}

// Hear implements [bench.Listener].
func (w *World) Hear(p *bench.Packet) {
	w.events++
	h := &Heard{Packet: p}
	switch m := p.Message.(type) {
	case accessPacket:
		w.serve(p, m)
		return
	case r6:
		h.Message, h.Err, h.Mobile = m.Message, m.err, w.mobileOf(m.MSID)
		if i := slices.IndexFunc(w.probes, func(p *Mobile) bool { return p.sent[0].Transaction == h.Transaction }); i >= 0 && h.Mobile == nil {
			h.Mobile = w.probes[i]
		}
	case bench.Unreadable:
		h.Message, h.Err = &wire.Message{}, m.Why
	default:
		return
	}
	since := 0
	if h.Mobile != nil {
		since, h.Decision = h.Mobile.since, h.Mobile.Server.Decision
		h.Entry, h.Asked = h.Mobile.entry, h.Mobile.askedFor(h)
	}
	h.Again = slices.ContainsFunc(w.heard[since:], func(earlier *Heard) bool { return bytes.Equal(earlier.Packet.Payload, p.Payload) })
	w.heard = append(w.heard, h)
	if h.Mobile == nil || h.Err != nil {
		return
	}
	for _, payload := range h.TLVs.Search(wire.EAPPayload) {
		w.handToSupplicant(h.Mobile, payload.Value)
	}
	w.answerUnasked(h)
}

// answerUnasked has the base station answer what a gateway may begin at any time: a network exit,
// a de-registration, or a further data path for a mobile that has one.
func (w *World) answerUnasked(h *Heard) {
	switch m := h.Mobile; {
	case (h.Kind == wire.NetExitReq || h.Kind == wire.PathDeregReq) && !m.IgnoresExit:
		w.answer(m, h, Template{Kind: h.Kind.Reply()})
	case h.Kind == wire.PathRegReq && m.Matched(wire.PathRegAck) != nil && m.Matched(wire.PathRegAck).Transaction != h.Transaction:
		w.answer(m, h, PathRegRsp)
	}
}

// Output lists the messages about all of the row's mobiles, resends included. A message with an unknown
// MSID is among them unless it may be another row's.
func (w *World) Output() []*Heard {
	return slices.DeleteFunc(slices.Clone(w.heard), func(h *Heard) bool {
		if h.Mobile == nil {
			own, _ := w.Claims(h.Packet)
			return !own
		}
		return slices.Contains(w.probes, h.Mobile)
	})
}

// HeardOf lists the messages about the mobile that are of some kind, resends included.
func (w *World) HeardOf(k wire.Kind) []*Heard {
	return slices.DeleteFunc(w.about(0), func(h *Heard) bool { return h.Kind != k })
}

// Lately lists the messages about the mobile since the stimulus began, resends included.
func (w *World) Lately() []*Heard { return w.about(w.stage) }

// about lists the messages about the mobile from an index on. A message with an unknown MSID counts as one of them.
func (w *World) about(since int) []*Heard {
	return slices.DeleteFunc(slices.Clone(w.heard[since:]), func(h *Heard) bool { return h.Mobile != nil && h.Mobile != w.Mobile() })
}

// Names lists the names of some messages, at most five, for the text of a failure.
func Names(heard []*Heard) string {
	var names []string
	for _, h := range heard {
		if name := h.Name(); !slices.Contains(names, name) && len(names) < 5 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// Receive waits for the mobile's next message of a template's kind, and fails
// unless the message matches the template. It skips other kinds, which a gateway may send in between.
func (w *World) Receive(t Template) *Heard {
	m := w.Mobile()
	since := m.since
	var asked *Sent
	for _, s := range m.sent {
		if s.Kind.Reply() == t.Kind && s.heard >= m.since {
			asked, since = s, s.heard
		}
	}
	var h *Heard
	if !w.awaits(m.LastSent(), func() bool {
		about := w.about(since)
		if i := slices.IndexFunc(about, func(h *Heard) bool { return h.isMeantAs(t.Kind, asked) }); i >= 0 {
			h = about[i]
		}
		return h != nil
	}) {
		others := slices.DeleteFunc(w.about(max(since, w.stage)), func(h *Heard) bool { return h.taken || h.Again })
		w.Fail(strings.TrimSuffix(w.InVain("no "+t.String())+", only "+Names(others), ", only "))
	}
	h.taken = true
	if why := t.mismatch(h, m, asked); why != "" {
		w.Cite(h.Packet.Payload)
		w.mark(w.stationOf(m), spec.Mismatch, t.String()+": "+why)
		if failure, _ := h.Failure(); failure == wire.OutOfResources {
			w.Presuming(func() { w.Fail(why + ", which a busy gateway may give") })
		}
		w.Fail(why)
	}
	m.matched = append(m.matched, h)
	w.mark(w.stationOf(m), spec.Match, t.String())
	return h
}

func (h *Heard) isMeantAs(k wire.Kind, asked *Sent) bool {
	answers := asked != nil && (h.Err != nil || (h.Transaction == asked.Transaction && h.Op == k.Op()))
	return !h.taken && !h.Again && (h.Kind == k || answers)
}

// Matched is the mobile's latest message of a kind that has matched a template.
func (m *Mobile) Matched(k wire.Kind) *Heard {
	for _, h := range slices.Backward(m.matched) {
		if h.Kind == k {
			return h
		}
	}
	return nil
}
