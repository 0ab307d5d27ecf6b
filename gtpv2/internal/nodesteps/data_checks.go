package nodesteps

import (
	"bytes"
	"fmt"
	"net/netip"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges what becomes of a UE's packets. Each check holds all the row's packets to their fates so far, so
// one that comes out late, or comes out again, fails the row.

// The fates of the packets that have been sent since the last check.
var (
	DataIsDelivered = fated("each packet once, intact and in order, on the tunnel that its bearer has now", peer.Delivered)
	DataIsDropped   = fated("none of these packets anywhere, from a node that goes on answering", peer.Dropped)
	DataIsHeldBack  = fated("none of these packets anywhere yet", peer.Undecided)
)

func fated(text string, fate peer.Fate) Check {
	return Check{Text: text, Verify: func(tc *testContext) {
		packets := tc.Packets
		tc.Packets = nil // After a failure, a control starts afresh.
		for _, p := range packets {
			if p.Fate == peer.Undecided {
				decide(p, fate)
			}
		}
		if fate != peer.Delivered {
			tc.Listens()
		} else if tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return missingOf(tc, packets) == nil }) {
			tc.RunFor(tc.Slack())
		}
		for _, p := range packets {
			judgeArrivals(tc, p)
		}
		if missing := missingOf(tc, packets); missing != nil {
			tc.Cite(missing[0].Payload)
			tc.Missed(fmt.Sprint(tc.InVain(fmt.Sprint("no sign of ", len(missing), " of the packets")), ", the first being ", nameOf(missing[0])))
		}
		judgeOrder(tc, packets)
		tc.Packets = packets
	}}
}

func decide(p *peer.Packet, fate peer.Fate) {
	t := p.Session.Tunnels(p.Bearer)
	switch p.Fate = fate; {
	case fate != peer.Delivered || p.Exit != (wire.FTEID{}):
	case p.Uplink:
		p.Exit = t.Core // A PGW's bearer has none.
	default:
		p.Exit = t.Access
	}
}

func nameOf(p *peer.Packet) string {
	way := Downlink
	if p.Uplink {
		way = Uplink
	}
	return fmt.Sprintf("%s packet %s of bearer %d", way.name, p.Number(), p.Bearer)
}

func missingOf(tc *testContext, packets []*peer.Packet) (missing []*peer.Packet) {
	for _, p := range packets {
		if arrivals, _ := tc.Arrivals(p); p.Fate == peer.Delivered && arrivals == nil {
			missing = append(missing, p)
		}
	}
	return missing
}

func judgeArrivals(tc *testContext, p *peer.Packet) {
	arrivals, _ := tc.Arrivals(p)
	for i, d := range arrivals {
		switch tc.Cite(d.Octets); {
		case d.Err != nil:
			tc.Fail(fmt.Sprint(nameOf(p), " in a datagram that cannot be read: ", d.Err))
		case p.Fate != peer.Delivered:
			tc.Fail(nameOf(p) + " " + placeOf(tc, d))
		case !isOn(tc, d, p.Exit):
			tc.Fail(fmt.Sprint(nameOf(p), " ", placeOf(tc, d), " in place of ", tunnelOf(tc, p.Exit)))
		case !isIntact(tc, p, d):
			tc.Fail(fmt.Sprintf("%s changed, from %d octets to %d: %.48x", nameOf(p), len(tc.Octets(p)), len(d.Octets), d.Octets))
		case i > 0:
			tc.Fail(nameOf(p) + " a second time")
		}
	}
}

func tunnelOf(tc *testContext, end wire.FTEID) gtpu.Tunnel {
	return gtpu.Tunnel{Addr: end.Addr(tc.At.Addr()), TEID: end.TEID}
}

// isOn tells whether a datagram has come on a fake peer's tunnel, or without one on SGi.
func isOn(tc *testContext, d *peer.UserDatagram, end wire.FTEID) bool {
	if end == (wire.FTEID{}) {
		return d.GTP.Type == 0
	}
	return d.GTP.TEID == end.TEID && d.Dst == netip.AddrPortFrom(end.Addr(tc.At.Addr()), gtpu.Port)
}

// placeOf says where a datagram has come out, and what the tunnel is to the row.
func placeOf(tc *testContext, d *peer.UserDatagram) string {
	if d.GTP.Type == 0 {
		return "on SGi"
	}
	text := fmt.Sprintf("on TEID %#x at %v", d.GTP.TEID, d.Dst)
	for _, b := range allBearersOf(tc.Sessions...) {
		switch t := b.tunnels(); {
		case isOn(tc, d, t.Former):
			return fmt.Sprintf("%s (the old tunnel of bearer %d)", text, b.id)
		case isOn(tc, d, t.Access) || isOn(tc, d, t.Core):
			return fmt.Sprintf("%s (bearer %d of %s)", text, b.id, b.IMSI)
		}
	}
	return text
}

// isIntact lets a PGW, which is a router, change the rest of the IP header.
func isIntact(tc *testContext, p *peer.Packet, d *peer.UserDatagram) bool {
	if tc.Role == peer.PGW {
		return d.Carried.Src == p.Src && d.Carried.Dst == p.Dst && bytes.Equal(d.Carried.Payload, p.Payload)
	}
	return bytes.Equal(d.Octets, tc.Octets(p))
}

// judgeOrder compares only the packets of one flow on one tunnel.
func judgeOrder(tc *testContext, packets []*peer.Packet) {
	type flow struct {
		src, dst netip.AddrPort
		exit     wire.FTEID
	}
	latest := map[flow]int{}
	for _, p := range packets {
		_, places := tc.Arrivals(p)
		for _, place := range places {
			f := flow{p.Src, p.Dst, p.Exit}
			if place < latest[f] {
				tc.Fail(nameOf(p) + " before one that was sent earlier")
			}
			latest[f] = place
		}
	}
}

// DataIsDeliveredOrDropped is for packets that a node may keep or not.
var DataIsDeliveredOrDropped = Check{Text: "these packets on the tunnel that their bearer has now, or nowhere", Verify: func(tc *testContext) {
	tc.Listens()
	for _, p := range tc.Packets {
		if p.Fate == peer.Undecided {
			decide(p, peer.Delivered)
			judgeArrivals(tc, p)
		}
	}
	tc.Packets = nil
}}
