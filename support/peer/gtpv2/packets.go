package gtpv2

import (
	"bytes"
	"cmp"
	"fmt"
	"net/netip"
	"regexp"
	"slices"

	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Packet is a UE's packet that a row sends into the node.
type Packet struct {
	// The packet's payload begins with a mark, by which it is known wherever it comes out.
	ip.Packet
	Session *Session
	Bearer  wire.EBI
	Uplink  bool
	// From sends the packet to the node's tunnel Entry, behind Header. They play no part on SGi.
	From   netip.AddrPort
	Entry  wire.FTEID
	Header gtpu.Message
	// Exit is the tunnel on which the packet has to come out, once that is known.
	Exit wire.FTEID
	Fate Fate

	mark []byte
}

// Fate is what a row has found to become of a packet.
type Fate int

// The fates.
const (
	Undecided Fate = iota
	Delivered
	Dropped
)

// The hosts that a UE exchanges packets with.
var remoteHosts = []netip.Addr{netip.MustParseAddr("198.51.100.1"), netip.MustParseAddr("198.51.100.2"), netip.MustParseAddr("2001:db8:ffff::1")}

func isRemoteHost(a netip.Addr) bool { return slices.Contains(remoteHosts, a) }

// The ports of a packet that no dedicated bearer's filter takes.
const ordinaryRemotePort, uePort = 4000, 40_000

func (tc *World) packetMark() []byte { return fmt.Appendf(nil, "roamcheck %03x ", tc.tag) }

var markForm = regexp.MustCompile(`^roamcheck [0-9a-f]{3} (#\d{1,9});`)

func numberIn(payload []byte) string {
	if m := markForm.FindSubmatch(payload); m != nil {
		return ", " + string(m[1])
	}
	return ""
}

// Number is how a trace shows the packet.
func (p *Packet) Number() string { return numberIn(p.mark)[len(", "):] }

// NewPacket makes a packet for a bearer that a session has, or has had. It is of IPv4 if the session has such an address.
func (tc *World) NewPacket(s *Session, id wire.EBI, uplink bool) *Packet {
	t := s.Tunnels(id)
	tc.packets++
	p := &Packet{Session: s, Bearer: id, Uplink: uplink, Header: gtpu.Message{Type: gtpu.GPDU}, mark: fmt.Appendf(tc.packetMark(), "#%d;", tc.packets)}
	sender := t.Core
	if p.Entry = t.Down; uplink {
		sender, p.Entry = t.Access, t.Up
	}
	p.Proto, p.Payload = ip.UDP, p.mark
	p.From = netip.AddrPortFrom(cmp.Or(sender.Addr(tc.At.Addr()), tc.Peer(tc.Role.Peers()[0]).Addr()), gtpu.Port)
	address := tc.addressOf(s)
	p.Between(cmp.Or(address.IPv4, address.IPv6), cmp.Or(t.Port, ordinaryRemotePort))
	return p
}

func (tc *World) addressOf(s *Session) wire.PAA {
	if tc.Role == PGW {
		return s.Allocated
	}
	return s.Address()
}

// Between makes the packet one between an address of the UE and a port of the first remote host of that family.
func (p *Packet) Between(ue netip.Addr, remotePort uint16) {
	host := remoteHosts[0]
	if ue.Is6() {
		host = remoteHosts[2]
	}
	if p.Src, p.Dst = netip.AddrPortFrom(host, remotePort), netip.AddrPortFrom(ue, uePort); p.Uplink {
		p.Src, p.Dst = p.Dst, p.Src
	}
}

// Ends returns the UE's end of the packet and the remote host's, so that a row can change them.
func (p *Packet) Ends() (ue, remote *netip.AddrPort) {
	if p.Uplink {
		return &p.Src, &p.Dst
	}
	return &p.Dst, &p.Src
}

// OverIPv6 moves a packet to its session's IPv6 address.
func (tc *World) OverIPv6(p *Packet) {
	_, remote := p.Ends()
	p.Between(tc.addressOf(p.Session).IPv6, remote.Port())
}

// SendPacket sends a packet, and adds it to those of the row.
func (tc *World) SendPacket(p *Packet) {
	if tc.Role == PGW {
		tc.openSGi(p)
	}
	tc.Packets = append(tc.Packets, p)
	switch {
	case tc.Role != PGW || p.Uplink:
		if p.From.Port() == gtpu.Port {
			tc.UserPort(p.From.Addr())
		}
		tc.SendUser(p.From, tc.UserPlaneOf(p.Entry), tc.Tunnelled(p))
	case tc.Target() == nil:
		tc.sendOnSGi(router, netip.AddrPortFrom(tc.At.Addr(), ip.GREPort), ip.InGRE(tc.Octets(p)))
	default:
		tc.sendOnSGi(p.Src, p.Dst, p.Payload)
	}
}

func (tc *World) sendOnSGi(from, to netip.AddrPort, payload []byte) {
	tc.letNodeFinish()
	tc.Signal("IP packet")
	tc.Transmit(from, to, payload, false)
}

// openSGi makes the tester the packet's remote host. A target's packets go through the kernel of the lab, which has no way out.
func (tc *World) openSGi(p *Packet) {
	ue, remote := p.Ends()
	switch {
	case !tc.Stranger():
	case tc.Target() == nil:
		tc.Lacks("a command and --live, since only in the lab can the tester be the packet data network")
	case !ue.Addr().IsGlobalUnicast():
		tc.Lacks(fmt.Sprint("a PGW that gives the UE an address of that family in the PAA, and not ", p.Session.Allocated))
	default:
		tc.Route(ue.Addr(), remote.Addr())
		tc.Must(tc.bindUserPort(*remote))
	}
}

// UserPlaneOf is where a tunnel of the node's takes GTP-U.
func (tc *World) UserPlaneOf(end wire.FTEID) netip.AddrPort {
	return tc.Follow(end.Addr(tc.At.Addr()), gtpu.Port)
}

// Octets returns a packet with its IP header.
func (tc *World) Octets(p *Packet) []byte {
	datagram, err := p.Encode()
	tc.Must(err)
	return datagram
}

// Tunnelled returns the G-PDU that takes a packet into the node.
func (tc *World) Tunnelled(p *Packet) []byte {
	m := p.Header
	m.TEID, m.Payload = p.Entry.TEID, tc.Octets(p)
	return tc.EncodeUser(m)
}

// Arrivals lists the datagrams in which a packet has come out of the node, each with its place among all that have come.
func (tc *World) Arrivals(p *Packet) (found []*UserDatagram, places []int) {
	for i, d := range tc.user.heard {
		if bytes.Contains(d.Payload, p.mark) {
			found, places = append(found, d), append(places, i)
		}
	}
	return found, places
}

// SendData has the fake PGW send one packet down the default bearer. The row does not follow the packet.
func (tc *World) SendData() { tc.SendDataOn(tc.Session().Bearers[0]) }

// SendDataOn is [World.SendData] for a bearer that the latest session has, or has had. It does without the port of GTP-U if need be.
func (tc *World) SendDataOn(id wire.EBI) {
	tc.NeedsUserPlane()
	p := tc.NewPacket(tc.Session(), id, false)
	p.From, p.Entry = netip.AddrPortFrom(tc.Peer(PGW).Addr(), gtpu.Port), cmp.Or(p.Entry, p.Session.Downlink)
	if tc.Share(p.From) != nil {
		p.From = tc.Peer(PGW)
	}
	tc.needsTEID(nodeTEID{teid: p.Entry.TEID, isForData: true})
	tc.Signal(gtpu.GPDU.String())
	tc.transmit(p.From, tc.UserPlaneOf(p.Entry), tc.Tunnelled(p), false, false)
}
