// Package check follows the GTPv2-C and GTP-U of a capture, and holds them to the standard. It takes one datagram at a
// time, in memory that follows the live sessions.
//
// A capture may lack any packet, have it twice, or have it a little early or late. So a breach rests on one message, or on
// messages that a sequence number ties together. What rests on the state of a session is at most a suspect.
package check

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The defaults of [Options].
const (
	DefaultGrace       = time.Second
	DefaultMaxSessions = 1_000_000
)

// Options set a checker up.
type Options struct {
	// Found gets each finding as soon as it is known.
	Found func(Finding)
	// Told, if not nil, gets each message with its subscriber, if that is known, and a request again if only its reply tells that. The message is valid only during the call.
	Told func(d capture.Datagram, m *wire.Message, imsi string)
	// Ports are those on which nodes take requests beside the usual one.
	Ports []uint16
	// Grace is how long data may still go to a tunnel that has been moved or deleted.
	Grace time.Duration
	// MaxSessions is the most control tunnels that are followed. Past it, those that have been quiet longest are forgotten.
	MaxSessions int
}

// Checker follows one capture.
type Checker struct {
	Options
	grammar *wire.Grammar
	// now is the time of the latest packet.
	now    time.Duration
	began  time.Time
	copies [1 << 12]sighting
	// The messages are storage: for the datagram at hand, and for earlier ones that it is compared with.
	current, request, given, sent wire.Message

	network
	transactions
	sessions
	flows
	totals Totals
	ahead  ahead
}

// New returns a checker that has seen nothing.
func New(o Options) *Checker {
	o.Grace, o.MaxSessions = cmp.Or(o.Grace, DefaultGrace), cmp.Or(o.MaxSessions, DefaultMaxSessions)
	return &Checker{Options: o, grammar: wire.Standard()}
}

// packet is a message with the place where it was seen.
type packet struct {
	*wire.Message
	number           int
	at               time.Duration
	from, to         *node
	fromPort, toPort uint16
	// octets are the message's own, and digest stands for them.
	octets []byte
	digest uint64
	// problem is what its receiver has to react to. isUnread says that it is cut, so that only its header counts.
	problem  wire.Problem
	isUnread bool
	// isSecond says that it is piggybacked.
	isSecond bool
	// isTriggered says that the capture has a Command under its number.
	isTriggered bool
	imsi        imsi
	// mayBeForeign says that it may be of another protocol, whose sender happens to have the port.
	mayBeForeign bool
	// isFlawless says that it is already known to break no rule by itself.
	isFlawless bool
	// isMirrored says that it has been reported for its peer's F-TEID, so that the interface type of that is no further finding.
	isMirrored bool
}

func (p *packet) isSound() bool { return !p.isUnread && p.problem.Rule == wire.NoRule }

// isLegible tells whether a receiver can make out its IEs, and might go by them though some are faulty.
func (p *packet) isLegible() bool { return !p.isUnread && isLegible(p.problem) }

func isLegible(problem wire.Problem) bool {
	return problem.Reaction != wire.Discard && problem.Reaction != wire.Downgrade
}

// Take takes the capture's next datagram, and tells whether it is of GTPv2-C or GTP-U.
func (c *Checker) Take(d capture.Datagram) bool {
	isFlawless := c.ahead.pass()
	if d.Protocol != capture.GTPv2 && d.Protocol != capture.GTPU {
		return false
	}
	if c.began.IsZero() {
		c.began = d.Time
	}
	if !d.Time.IsZero() {
		c.now = d.Time.Sub(c.began)
	}
	c.expire()
	if d.Protocol == capture.GTPU {
		c.takeUserPlane(d)
		return true
	}
	from, to := c.nodeAt(d.Src.Addr()), c.nodeAt(d.Dst.Addr())
	digest := digestOf(d.Payload)
	if c.isCopy(d, digest, from, to) {
		c.totals.Copies++
		return true
	}
	mayBeForeign := c.current.Decode(d.Payload) != nil && to.sent == 0 && to.addr.IsValid() && !c.isServerPort(d.Dst.Port())
	for m, rest := &c.current, d.Payload; m != nil; m = m.Piggybacked {
		p := packet{
			Message: m, number: d.Number, at: c.now, from: from, to: to, fromPort: d.Src.Port(), toPort: d.Dst.Port(),
			octets: rest, digest: digest, isUnread: d.Snapped, isSecond: m != &c.current, isFlawless: isFlawless, mayBeForeign: mayBeForeign,
		}
		if m.Piggybacked != nil {
			size := 4 + int(rest[2])<<8 + int(rest[3])
			p.octets, rest = rest[:size], rest[size:]
		}
		if len(p.octets) < len(d.Payload) {
			p.digest = digestOf(p.octets)
		}
		c.takeMessage(&p)
		if c.Told != nil {
			c.Told(d, m, p.imsi.String())
		}
	}
	return true
}

func (c *Checker) takeMessage(p *packet) {
	c.totals.Messages++
	p.from.sent++
	p.to.received++
	if !p.isUnread && !p.isFlawless {
		p.problem = c.grammar.Validate(p.Message)
	}
	p.imsi = imsiIn(p.IEs)
	switch d, isKnown := c.grammar.Definition(p.Type); {
	case p.problem.Rule == wire.ShortHeader, p.isUnread && len(p.octets) < 12, !isKnown && p.Type.OtherInterface() != "":
	case p.Type == wire.VersionNotSupportedIndication && p.problem.Rule != wire.WrongVersion:
		c.takeVersionRefusal(p)
	case d.Kind.IsReply() && p.problem.Rule != wire.WrongVersion:
		c.takeReply(p)
	default:
		c.takeRequest(p, &d)
	}
	if !p.isUnread && !p.isFlawless {
		c.judgeAlone(p)
	}
}

// tellLate is for a request whose subscriber only its reply names, such as a Context Request with a GUTI.
func (c *Checker) tellLate(x *transaction, id imsi) {
	if c.Told == nil || x.octets == nil {
		return
	}
	d := capture.Datagram{
		Number: x.number, Src: netip.AddrPortFrom(x.from.addr, x.fromPort), Dst: netip.AddrPortFrom(x.to.addr, x.toPort), Protocol: capture.GTPv2, Payload: x.octets,
	}
	if !c.began.IsZero() {
		d.Time = c.began.Add(x.at)
	}
	_ = c.request.Decode(x.octets) // It is shown as far as it can be read.
	c.Told(d, &c.request, id.String())
}

func (c *Checker) isServerPort(port uint16) bool {
	return port == wire.Port || slices.Contains(c.Ports, port)
}

// Finish is for the end of the capture.
func (c *Checker) Finish() { c.closeAll() }
