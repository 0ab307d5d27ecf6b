package gtpv2

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/bench"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Heard is a message that a fake peer has received from the node.
type Heard struct {
	*wire.Message
	Packet *bench.Packet
	// To names the fake peer that received the message.
	To string
	// Call is the call that the message answers, and Session the session that it is about. Either may be nil.
	Call    *Call
	Session *Session
	// Again marks a message whose octets repeat an earlier one's, and Second marks a piggybacked message.
	Again, Second bool
	// Answer is what a fake peer has answered.
	Answer []byte
}

// IsReply tells whether the message is of a type that answers another.
func (h *Heard) IsReply() bool { return definition(h.Type).Kind.IsReply() }

// IsOnAnothersTEID tells whether the header names a session of a probe or of another row.
func (h *Heard) IsOnAnothersTEID() bool {
	return h.TEID&(0xff<<24) == teidMark && (h.Session == nil || h.Session.probe)
}

func definition(t wire.MessageType) wire.Definition {
	d, _ := wire.Standard().Definition(t)
	return d
}

func (h *Heard) awaitsAnswer() bool { return !h.IsReply() && definition(h.Type).Reply != 0 }

// Owns implements [bench.Listener].
func (tc *World) Owns(p *bench.Packet) bool {
	isOwn := tc.owns(p)
	if m, isGTP := p.Message.(judged); isGTP && !tc.IsAlone() {
		tc.holdings.note(m.Message, isOwn)
	}
	return isOwn
}

func (tc *World) owns(p *bench.Packet) bool {
	m, isGTP := p.Message.(judged)
	user, isUser := p.Message.(*UserDatagram)
	switch own, sure := tc.Claims(p); {
	case sure:
		return own
	case isUser:
		return tc.ownsUserDatagram(p, user)
	case isGTP && m.Type == wire.EchoRequest:
		return !p.IsCopy()
	case isGTP && tc.isOwn(m.Message):
		return true
	case !isGTP || tc.isNobodys(m.Message):
		tc.unclaimed = !tc.IsAlone()
		return tc.IsAlone()
	default:
		return false
	}
}

// NeedsAllOutput makes the row run again alone if a shared node has sent a message that no row
// recognises as its own. A row calls it before it concludes that a message is missing.
func (tc *World) NeedsAllOutput() {
	if tc.unclaimed {
		tc.NeedsSolitude()
	}
}

// Hear implements [bench.Listener].
func (tc *World) Hear(p *bench.Packet) {
	first := &wire.Message{}
	switch m := p.Message.(type) {
	case judged:
		first = m.Message
	case *UserDatagram:
		tc.hearUserPlane(p, m)
		return
	case diameter:
		tc.policy.receive(p.Payload)
		return
	}
	for m := first; m != nil; m = m.Piggybacked {
		h := &Heard{Message: m, Packet: p, To: tc.Name(p.Dst.Addr()), Session: tc.sessionOf(m), Second: m != first}
		earlier := slices.IndexFunc(tc.heard, func(e *Heard) bool { return e.Type == m.Type && bytes.Equal(e.Packet.Payload, p.Payload) })
		h.Again = earlier >= 0
		tc.heard = append(tc.heard, h)
		if h.Call = tc.callOf(h); h.Call != nil {
			tc.note(h.Call, h)
		}
		if h.Again {
			h.Answer = tc.heard[earlier].Answer
		}
		if h.ofProbe() {
			tc.SetLastAside(spec.Probe)
		} else if m == first {
			tc.user.signalled = tc.Now()
			tc.record(p.Packet, true)
		}
		tc.answer(h)
	}
}

// Heard lists the row's messages of a type, resends included.
func (tc *World) Heard(t wire.MessageType) []*Heard {
	return slices.DeleteFunc(slices.Clone(tc.heard), func(h *Heard) bool { return h.Type != t || h.ofProbe() })
}

// Lately lists the messages received since the stimulus began. It leaves out those that a node may
// send at any time: Echo Requests, resends, and a PGW's own requests unless the row has given it cause for one.
func (tc *World) Lately() []*Heard {
	return slices.DeleteFunc(slices.Clone(tc.heard[tc.stage:]), func(h *Heard) bool {
		return h.ofProbe() || h.Type == wire.EchoRequest || (h.awaitsAnswer() && (h.Again || (tc.Role == PGW && h.Call == nil && !tc.policy.prompted)))
	})
}

func (h *Heard) ofProbe() bool {
	return (h.Call != nil && h.Call.probe) || (h.Session != nil && h.Session.probe)
}

func (h *Heard) name() string {
	if h.Type == 0 {
		return h.Packet.Message.Name()
	}
	return h.Name()
}

// Got describes the messages of [World.Lately], for the text of a failure.
func (tc *World) Got() string { return cmp.Or(summary(tc.Lately()), "nothing") }

// Instead returns the end of a sentence about a missing message. It lists what has arrived since
// the latest call, as in ", only Echo Response to MME", and is empty if nothing has.
func (tc *World) Instead() string {
	since := tc.Lately()
	if c := tc.Call(); c != nil {
		since = slices.DeleteFunc(since, func(h *Heard) bool { return slices.Index(tc.heard, h) < c.heard })
	}
	if len(since) == 0 {
		return ""
	}
	return ", only " + summary(since)
}

func summary(heard []*Heard) string {
	var texts []string
	for _, h := range heard[:min(len(heard), 5)] {
		text := h.name()
		if h.Cause() != 0 {
			text += fmt.Sprint(" with cause ", h.Cause())
		}
		texts = append(texts, text+" to "+h.To)
	}
	return strings.Join(texts, ", ")
}

// FailWithout fails the row for a message that has not come from a node which is known to be alive. It says how long the
// row has waited, and what has come instead.
func (tc *World) FailWithout(missing string) {
	if c := tc.Call(); c != nil {
		tc.Cite(c.Datagram)
	}
	tc.Fail(tc.InVain(missing) + tc.Instead())
}

// Expecting waits for a new message of a type since the stimulus began. The row fails if none comes.
func (tc *World) Expecting(t wire.MessageType) *Heard {
	var found *Heard
	if !tc.awaiting(tc.Call(), func() bool {
		lately := tc.Lately()
		if i := slices.IndexFunc(lately, func(h *Heard) bool { return h.Type == t }); i >= 0 {
			found = lately[i]
		}
		return found != nil
	}) {
		tc.FailWithout("no " + t.String())
	}
	tc.Cite(found.Packet.Payload)
	return found
}
