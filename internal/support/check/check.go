// Package check follows the GTPv2-C and GTP-U of a capture, and holds them to the standard. It takes one datagram at a
// time, in memory that follows the live sessions.
//
// A capture may lack any packet, have it twice, or have it a little early or late. So a breach rests on one message, or on
// messages that a sequence number ties together. What rests on the state of a session is at most a suspect.
package check

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Kind is how sure a finding is.
type Kind string

// The kinds.
const (
	// Breach: the packets that are there prove it.
	Breach Kind = "breach"
	// Suspect: it would be a breach, unless the capture has missed a packet.
	Suspect Kind = "suspect"
	// Event: no fault, but what a person looks for.
	Event Kind = "event"
)

// Role is that of the rows which state the rules.
const Role = "capture"

// Rule is the ID of the row that states it.
type Rule string

// Finding is one place in a capture at which a rule has something to say.
type Finding struct {
	Kind Kind
	Rule Rule
	// Node is at fault. It is not valid for a message that has come without addresses.
	Node    netip.Addr
	Packets []int
	IMSI    string
	Text    string
	// Message is the type of the one that is at fault, or else 0.
	Message wire.MessageType
}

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
	imsi     imsi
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

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// digestOf has no random seed, so that two checks of one capture find the same. It leaves out the flag P, which a resend may have otherwise.
func digestOf(octets []byte) uint64 {
	const flagP = 0x10
	if len(octets) == 0 {
		return 0
	}
	return uint64(octets[0]&^flagP)<<56 | uint64(len(octets))<<32 | uint64(crc32.Checksum(octets[1:], castagnoli))
}

// sighting is a recent datagram.
type sighting struct {
	digest   uint64
	at       time.Duration
	from, to *node
	ports    [2]uint16
}

// A mirror port's copy comes within mirrorDelay, which is shorter than any T3. A NAT or a proxy passes a datagram on within relayDelay.
const mirrorDelay, relayDelay = 20 * time.Millisecond, time.Second

// isCopy also notes the addresses between which the same octets have been seen again.
func (c *Checker) isCopy(d capture.Datagram, digest uint64, from, to *node) bool {
	this := sighting{digest, c.now, from, to, [2]uint16{d.Src.Port(), d.Dst.Port()}}
	place := &c.copies[this.digest%uint64(len(c.copies))]
	before := *place
	*place = this
	switch age := (this.at - before.at).Abs(); {
	case before.digest != this.digest || age > relayDelay:
	case before.from == from && before.to == to:
		return before.ports == this.ports && age <= mirrorDelay
	case len(d.Payload) > 1 && wire.MessageType(d.Payload[1]).HasTEID():
		from.isTranslated, to.isTranslated, before.from.isTranslated, before.to.isTranslated = true, true, true, true
	}
	return false
}

// Finish is for the end of the capture.
func (c *Checker) Finish() { c.closeAll() }

// evidence is what a finding rests on.
type evidence struct {
	node    *node
	imsi    imsi
	packets []int
	// isDoubtful makes a suspect of a breach.
	isDoubtful bool
	message    wire.MessageType
}

func (p *packet) alone() evidence {
	return evidence{node: p.from, imsi: p.imsi, packets: []int{p.number}, isDoubtful: p.mayBeForeign, message: p.Type}
}

// after adds earlier packets.
func (e evidence) after(packets ...int) evidence {
	e.packets = append(packets, e.packets...)
	return e
}

func (e evidence) doubtedIf(is bool) evidence {
	e.isDoubtful = e.isDoubtful || is
	return e
}

func (c *Checker) report(k Kind, r Rule, e evidence, words []any) {
	if k == Breach && e.isDoubtful {
		k = Suspect
	}
	slices.Sort(e.packets)
	packets := slices.DeleteFunc(slices.Compact(e.packets), func(n int) bool { return n == 0 })
	var text []byte
	for _, word := range words {
		text = fmt.Append(text, word)
	}
	c.Found(Finding{k, r, e.node.addr, packets, e.imsi.String(), string(text), e.message})
}

// These take the words of the text, with their spaces.
func (c *Checker) breach(r Rule, e evidence, words ...any)  { c.report(Breach, r, e, words) }
func (c *Checker) suspect(r Rule, e evidence, words ...any) { c.report(Suspect, r, e, words) }
func (c *Checker) event(r Rule, e evidence, words ...any)   { c.report(Event, r, e, words) }

// hex is a TEID or a sequence number.
type hex uint32

func (n hex) String() string { return fmt.Sprintf("%#x", uint32(n)) }

// imsi is as an IE has it, with fillers to its end. The zero value is none.
type imsi [8]byte

func imsiIn(ies wire.IEs) (id imsi) {
	if ie, found := ies.Find(wire.TypeIMSI, 0); found && len(ie.Value) > 0 && len(ie.Value) <= len(id) && !ie.BadLength {
		id = imsi{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff}
		copy(id[:], ie.Value)
	}
	return id
}

func (id imsi) isKnown() bool { return id != imsi{} }

func (id imsi) String() string {
	if !id.isKnown() {
		return ""
	}
	size := len(id)
	for size > 1 && id[size-1] == 0xff {
		size--
	}
	digits, _ := wire.Get[wire.IMSI](wire.IEs{wire.Opaque(wire.TypeIMSI, id[:size]...)}, 0)
	return string(digits)
}
