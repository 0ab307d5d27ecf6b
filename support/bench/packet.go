package bench

import (
	"fmt"
	"net/netip"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Message is what a packet carries.
type Message interface {
	Name() string
	String() string
}

// Minor is a message that may be of no interest in a trace. It is still written to the capture.
type Minor interface{ Minor() bool }

// Unreadable is the message of a packet that could not be decoded.
type Unreadable struct{ Why error }

// Name implements [Message].
func (Unreadable) Name() string     { return "MALFORMED" }
func (u Unreadable) String() string { return "MALFORMED (" + u.Why.Error() + ")" }

// Unreachable is the ICMP error with which a kernel answers a packet for a closed port. The
// host sends it, and not the implementation, so it never counts as output.
type Unreachable struct{}

// Name implements [Message].
func (Unreachable) Name() string     { return "ICMP_UNREACHABLE" }
func (u Unreachable) String() string { return u.Name() }

const icmpUnreachable = 3

// Packet is a datagram that has crossed a link.
type Packet struct {
	ip.Packet
	Message Message
	At      time.Duration
	Link    string
	// Via is the next hop.
	Via netip.Addr
	// From names the sender. Output is true if the sender is a node, and false if it is a fake peer.
	From   string
	Output bool
	// Reached names the nodes that the link delivered the packet to.
	Reached []string

	frame binding.Frame
}

// History is every packet of the row so far, in order.
func (b *Bench) History() []*Packet { return b.history }

// Last returns the latest packet of the row that fits a pattern, whoever sent
// it. The row fails if there is none.
func (b *Bench) Last(p Pattern) *Packet {
	if packet, ok := b.Latest(p); ok {
		return packet
	}
	b.Want(p.String())
	b.Fail(b.got(p))
	return nil
}

// Latest is [Bench.Last] for a packet that need not be there.
func (b *Bench) Latest(p Pattern) (*Packet, bool) {
	for i := len(b.history) - 1; i >= 0; i-- {
		if p.fits(b, b.history[i]) {
			return b.history[i], true
		}
	}
	return nil, false
}

// decode makes a packet of a frame on a link.
func (b *Bench) decode(f binding.Frame, link string) *Packet {
	p := &Packet{At: b.Now(), Link: link, Via: f.Via, frame: f}
	var err error
	switch p.Packet, err = ip.Decode(f.Datagram); {
	case err != nil:
	case p.Proto == ip.IGMP:
		p.Message, err = ip.DecodeMembership(p.Payload)
	case p.Proto == ip.ICMP && len(p.Payload) > 0 && p.Payload[0] == icmpUnreachable:
		p.Message = Unreachable{}
	default:
		p.Message, err = b.layout.Decode(p.Packet)
	}
	if err != nil {
		p.Message = Unreadable{err}
	}
	return p
}

// read makes a packet of a frame that a node has sent.
func (b *Bench) read(f binding.Frame) *Packet {
	n := b.nodes[f.Node]
	iface, _ := n.Interface(f.Iface)
	p := b.decode(f, iface.Link)
	p.From, p.Output = n.Name, true
	if !b.net.Stepped() {
		p.At = b.TimeOf(f.Sent)
	}
	return p
}

// maxPackets bounds the memory of one row.
const maxPackets = 20_000

func (b *Bench) record(p *Packet, malformed bool) {
	if len(b.history) == maxPackets {
		b.Must(&binding.StuckError{Why: fmt.Sprintf("floods: more than %d packets in one row, the last %s", maxPackets, b.describe(p))})
	}
	b.history = append(b.history, p)
	to := b.Name(p.Dst.Addr())
	if b.listener != nil && !p.Output { // the node may have several addresses, or share one with a peer
		to = b.nodes[0].Name
	}
	minor, mayBe := p.Message.(Minor)
	b.Log(spec.Event{
		At: p.At, From: p.From, To: to, FromPort: b.unusual(p.Src), ToPort: b.unusual(p.Dst), Text: p.Message.String(),
		Frame: &p.frame, Link: p.Link, Malformed: malformed, Minor: mayBe && minor.Minor(), Output: p.Output,
	})
}

func (b *Bench) unusual(at netip.AddrPort) uint16 {
	if b.layout.Port == 0 || at.Port() == b.layout.Port {
		return 0
	}
	return at.Port()
}

func (b *Bench) describe(p *Packet) string {
	text := p.Message.String() + " to " + b.Name(p.Dst.Addr())
	if p.Via != p.Dst.Addr() && !p.Via.IsMulticast() {
		text += " via " + b.Name(p.Via)
	}
	return text
}

func (b *Bench) describeAll(packets []*Packet) string {
	texts := make([]string, len(packets))
	for i, p := range packets {
		texts[i] = b.describe(p)
	}
	return list(texts)
}
