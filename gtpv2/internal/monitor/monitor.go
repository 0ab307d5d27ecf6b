// Package monitor follows the dialogue of a GTPv2-C node with its peers, and compares each field that the node
// sends with what TS 29.274 makes of the dialogue so far. It keeps a model of every session, bearer, identifier and
// address. The model comes from the datagrams alone, and owes nothing to the fake peers' own records.
//
// Whether a message comes at all, its grammar, its resends, and the reaction to a faulty message are left to the rows.
package monitor

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Monitor follows one node.
type Monitor struct {
	// IsSGW says that the node relays between an MME and a PGW.
	IsSGW bool
	// OnlyAddress is valid if the network lets the node have no other. Peers are the addresses at which its peers,
	// and not the node, have the port of GTP-C.
	OnlyAddress netip.Addr
	Peers       []netip.Addr

	sessions  []*session
	exchanges []*exchange
	seen      map[string]bool
	// restarts are the peers' restart counters.
	restarts map[netip.Addr]wire.Recovery
	// data are the bearers on which G-PDUs have come since their UE last connected or went idle, the latest last.
	data []*bearer

	// current is the message that is being judged.
	current  Breach
	breaches []Breach
}

// message is one of a datagram, as a receiver reads it.
type message struct {
	*wire.Message
	src, dst netip.AddrPort
	// paired says that the datagram has two messages.
	paired bool
}

// Follow takes the dialogue's next datagram, and returns the breaches in it.
func (m *Monitor) Follow(p ip.Packet, fromNode bool) []Breach {
	if m.seen == nil {
		m.seen, m.restarts = map[string]bool{}, map[netip.Addr]wire.Recovery{}
	}
	if p.Dst.Port() == gtpu.Port {
		if !fromNode {
			m.hearData(p.Payload)
		}
		return nil
	}
	if m.seen[string(p.Payload)] {
		return nil
	}
	m.seen[string(p.Payload)], m.breaches = true, nil
	first, err := wire.Decode(p.Payload)
	for each := first; each != nil; each = each.Piggybacked {
		msg := message{wire.Standard().Sanitize(each), p.Src, p.Dst, first.Piggybacked != nil}
		switch m.current = (Breach{Flaw: Flaw{Message: each.Type}, Special: msg.paired}); {
		case !fromNode:
			m.hear(msg, each)
		case err == nil:
			m.judge(msg)
		}
	}
	return m.breaches
}

func (m *Monitor) judge(msg message) {
	switch {
	case standard.Definition(msg.Type).Kind.IsReply() || msg.Type == wire.VersionNotSupportedIndication:
		m.judgeReply(msg)
	case m.IsSGW:
		m.judgeRequestOfSGW(msg)
	default:
		m.judgeRequestOfPGW(msg)
	}
}

// belongsTo says which exchange the current message is a part of.
func (m *Monitor) belongsTo(x *exchange) {
	m.current.Procedure = x.beginning()
	m.current.Special = m.current.Special || x.special
}

func (m *Monitor) breach(rule Rule, field, got string) {
	b := m.current
	b.Rule, b.Field, b.Got = rule, field, got
	m.breaches = append(m.breaches, b)
}

func (m *Monitor) lacks(field string) { m.breach(Complete, field, "no "+field) }

func same[V comparable](m *Monitor, rule Rule, field string, got, want V) {
	if got != want {
		m.breach(rule, field, fmt.Sprintf("%s %v in place of %v", field, got, want))
	}
}

// hex is a TEID or a sequence number.
type hex uint32

func (n hex) String() string { return fmt.Sprintf("%#x", uint32(n)) }

// last returns the latest member of a list that passes a test, or nil.
func last[V any](list []*V, test func(*V) bool) *V {
	for _, v := range slices.Backward(list) {
		if test(v) {
			return v
		}
	}
	return nil
}
