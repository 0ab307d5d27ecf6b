package gtpv2

import (
	"net/netip"

	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Datagram is one that the node and a fake peer have exchanged.
type Datagram struct {
	ip.Packet
	FromNode bool
	// Given says that the datagram belongs to the row's precondition.
	Given bool
}

// Dialogue lists the row's datagrams in order. It leaves out those of the probes, which depend on the tester's timing,
// and of GTP-U it has only what the fake peers have sent.
func (tc *World) Dialogue() []Datagram { return tc.dialogue }

// Observe implements [spec.World]. Its first call ends the precondition.
func (tc *World) Observe() { tc.reached = true }

func (tc *World) record(p ip.Packet, fromNode bool) {
	tc.dialogue = append(tc.dialogue, Datagram{p, fromNode, !tc.reached})
}

// transmit sends a datagram, and records it unless it belongs to a probe.
func (tc *World) transmit(from, to netip.AddrPort, payload []byte, malformed, ofProbe bool) {
	if !ofProbe && to.Port() != gtpu.Port {
		tc.user.signalled = tc.Now()
	}
	if !ofProbe {
		tc.record(ip.Packet{Proto: ip.UDP, Src: from, Dst: to, Payload: payload}, false)
	}
	if ofProbe {
		defer tc.SetAside(spec.Probe)()
	}
	tc.Transmit(from, to, payload, malformed)
}
