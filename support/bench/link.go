package bench

import (
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// The bench is every link itself, and behaves as a switch that snoops IGMP: a
// group's packets reach its members, and IGMP reaches only routers. So no
// host's report suppresses another's, and each membership shows on the wire.

// Outgoing is a packet from a fake peer.
type Outgoing struct {
	ip.Packet
	Link string
	// Via is the next hop, if it is not the destination.
	Via netip.Addr
	// Malformed marks a packet that is damaged on purpose.
	Malformed bool
}

// Send applies a signal: one packet, or a burst of the same kind.
func (b *Bench) Send(signal string, packets ...Outgoing) {
	b.Signal(signal)
	for _, out := range packets {
		datagram, err := out.Encode()
		b.Must(err)
		f := binding.Frame{From: out.Src.Addr(), Via: out.Via, Datagram: datagram}
		if !f.Via.IsValid() {
			f.Via = out.Dst.Addr()
		}
		p := b.decode(f, out.Link)
		p.From = b.Name(f.From)
		b.record(p, out.Malformed)
		b.carry(p)
		b.pump(0)
	}
	b.settle()
}

// Reachable connects a node to a link, or cuts it off as a fading radio would.
func (b *Bench) Reachable(node, link string, reachable bool) { b.node(node).cut[link] = !reachable }

// pump takes what the nodes send and carries it on, until they fall silent.
func (b *Bench) pump(wait time.Duration) {
	for frames := b.collect(wait); len(frames) > 0; frames = b.collect(0) {
		for _, f := range frames {
			p, n := b.read(f), b.nodes[f.Node]
			b.record(p, false)
			if news := n.note(p); news && p.Message != (Unreachable{}) {
				b.pending = append(b.pending, p)
			}
			if !n.cut[p.Link] {
				b.carry(p)
			}
		}
	}
}

func (b *Bench) collect(wait time.Duration) []binding.Frame {
	b.Must(b.Context().Err())
	frames, err := b.net.Collect(wait)
	b.Must(err)
	return frames
}

func (b *Bench) carry(p *Packet) {
	for i, n := range b.nodes {
		for _, iface := range n.Interfaces {
			if iface.Link != p.Link || n.cut[p.Link] || (p.Output && i == p.frame.Node) || !n.hears(iface, p) {
				continue
			}
			f := p.frame
			f.Node, f.Iface = i, iface.Name
			if slices.Contains(iface.Addrs, f.Via) {
				f.Via = iface.Addrs[0]
			}
			b.Must(b.net.Deliver(f))
			p.Reached = append(p.Reached, n.Name)
			b.barrier(n)
		}
	}
}

type membership struct {
	link  string
	group netip.Addr
}

func (n *node) hears(iface binding.Interface, p *Packet) bool {
	switch dst := p.Dst.Addr(); {
	case p.Proto == ip.IGMP:
		return iface.Router
	case dst == ip.AllSystems || dst == ip.Broadcast:
		return true
	case dst.IsMulticast():
		return n.groups[membership{p.Link, dst}]
	default:
		return slices.Contains(iface.Addrs, p.Via)
	}
}

// note follows the node's memberships. It returns false for a packet that is
// no news: a host repeats its reports, which is IGMP's doing.
func (n *node) note(p *Packet) (news bool) {
	m, ok := p.Message.(ip.Membership)
	if !ok || m.Kind == ip.Query {
		return true
	}
	key, joins := membership{p.Link, m.Group}, m.Kind == ip.Report
	news = n.groups[key] != joins
	n.groups[key] = joins
	return news
}

// IsMember tells whether the node under test has announced on a link that it
// is in a group, and has not left it since.
func (b *Bench) IsMember(link string, group netip.Addr) bool {
	return b.nodes[0].groups[membership{link, group}]
}
