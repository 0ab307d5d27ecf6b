package check

import (
	"cmp"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file keeps the requests, until their replies and any resends have come. It takes it that a node does not
// use a sequence number for another request within [leastWait].

// A request is kept for lifetime. On a busy network it is kept only while it is among the latest maxKept, or if it has no reply
// yet, among as many more that have none. At the end of a capture, one that has waited for leastWait counts as unanswered.
const (
	lifetime, leastWait = 30 * time.Second, 2 * time.Second
	maxKept             = 1 << 14
)

type transactions struct {
	byKey map[uint64]*transaction
	// byNumber has the latest request under each hash of a number and of its sender or its receiver.
	byNumber     [1 << 14]*transaction
	recent, slow queue[*transaction]
}

type transactionKey struct {
	from, to *node
	sequence uint32
}

// numberOf sets a Context Response and its acknowledgement apart, whose number is the other node's choice.
func numberOf(p *packet, isAnswer bool) uint32 {
	if p.Type == wire.ContextAcknowledge || (p.Type == wire.ContextResponse && !isAnswer) {
		return p.Sequence ^ wire.CommandBit
	}
	return p.Sequence
}

// packed is the same for the nodes that are not followed.
func (k transactionKey) packed() uint64 {
	return uint64(k.from.id)<<44 | uint64(k.to.id)<<24 | uint64(k.sequence)
}

// transaction is a request, and what has come of it.
type transaction struct {
	transactionKey
	fromPort, toPort uint16
	// other is an earlier one with the same key, from another port.
	other *transaction

	kind, reply wire.MessageType
	number      int
	at          time.Duration
	teid        uint32
	// sender is the TEID of its Sender F-TEID, or 0.
	sender uint32
	imsi   imsi
	digest uint64
	// octets are nil once the reply has been judged, and if the request is cut.
	octets  []byte
	problem wire.Problem
	// sure are the facts that it shows, and likely those that rest on its tunnel.
	sure, likely facts
	resends      int
	// sentAt is the time of the latest resend, or else its own. repeated is a resend after the reply, until that has had a reply too.
	sentAt   time.Duration
	repeated int
	// isExcused says that the lack of its reply has been reported in other words.
	isExcused bool
	tally     *Procedure

	answer      answer
	stray       stray
	misdirected *misdirected
	// early is a reply that has come before any request under its key.
	early *packet
	// tunnel is nil unless the request is on one that is known. It has come to that end.
	tunnel *tunnel
	end    side
	// outer is the request that an SGW passes on in this one, and relay is how the SGW passes this one on.
	outer *transaction
	relay *relay
}

// answer is the first reply to a request. Its number is 0 until that has come.
type answer struct {
	number int
	at     time.Duration
	teid   uint32
	digest uint64
	// isDoubtful says that it may be the reply to another request.
	isDoubtful bool
}

func (x *transaction) isOpen() bool { return x.number > 0 && x.answer.number == 0 }

// with lays a finding at the door of a reply's sender.
func (x *transaction) with(reply *packet) evidence {
	return evidence{reply.from, cmp.Or(x.imsi, reply.imsi), []int{x.number, reply.number}, x.answer.isDoubtful || !reply.from.addr.IsValid(), reply.Type}
}

// against lays a finding at the door of the request's receiver.
func (x *transaction) against(packets ...int) evidence {
	return evidence{node: x.to, imsi: x.imsi, packets: append(packets, x.number)}
}

func (t *transactions) latestUnder(sequence uint32, n *node, isSender bool) **transaction {
	key := uint64(keyOf(n, sequence)) << 1
	if isSender {
		key++
	}
	return &t.byNumber[key*spread>>50]
}

// find returns the request from a port, or else the latest under the key.
func (t *transactions) find(key transactionKey, port uint16) *transaction {
	if key.from.id == 0 || key.to.id == 0 {
		return nil
	}
	latest := t.byKey[key.packed()]
	for x := latest; x != nil; x = x.other {
		if x.fromPort == port {
			return x
		}
	}
	return latest
}

func (c *Checker) keep(x *transaction) {
	const mostPorts = 8
	if c.byKey == nil {
		c.byKey = map[uint64]*transaction{}
	}
	x.other, c.byKey[x.packed()] = c.byKey[x.packed()], x
	for i, link := 0, x; link != nil; i, link = i+1, link.other {
		if i == mostPorts {
			link.other = nil
		}
	}
	c.recent.push(x)
}

func (c *Checker) takeRequest(p *packet, d *wire.Definition) {
	var sender wire.FTEID
	if p.isLegible() {
		sender = senderOf(p, d)
	}
	if p.isSound() {
		noteRoles(p, sender)
	}
	if procedure.IsFromPGW(p.Type) && p.problem.Rule != wire.WrongVersion {
		c.takeTriggered(p)
	}
	x := c.open(p, d.Reply, sender)
	if x == nil {
		return
	}
	if c.locate(x, p); p.isSound() {
		x.noteFacts(p.IEs, sender)
		c.awaken(p.IEs)
		c.noteRelaying(x, p, sender)
		c.judgeRequest(x, p)
		c.noteCounter(x, p, nil)
		if p.Type == wire.ForwardRelocationRequest {
			c.noteContext(p)
		}
	}
	if early := x.early; early != nil {
		early.Message, x.early = &wire.Message{}, nil
		_ = early.Decode(early.octets) // It has been judged by itself.
		c.answerWith(x, early, true)
	}
}

// senderOf is the F-TEID at which a message's sender wants what follows.
func senderOf(p *packet, d *wire.Definition) (sender wire.FTEID) {
	if d.Type != wire.PGWDownlinkTriggeringNotification && wire.SlotFor(d.Slots, wire.Key{Type: wire.TypeFTEID}) != nil {
		sender, _ = wire.Get[wire.FTEID](p.IEs, 0)
	}
	return sender
}

// open returns nil for a resend.
func (c *Checker) open(p *packet, reply wire.MessageType, sender wire.FTEID) *transaction {
	key := transactionKey{p.from, p.to, numberOf(p, false)}
	x := &transaction{
		transactionKey: key, fromPort: p.fromPort, toPort: p.toPort, kind: p.Type, reply: reply, number: p.number, at: p.at, sentAt: p.at,
		teid: p.TEID, sender: sender.TEID, imsi: p.imsi, digest: p.digest, problem: p.problem,
	}
	switch before := c.find(key, p.fromPort); {
	case before == nil:
	case before.fromPort != p.fromPort:
		if before.isOpen() && before.digest == p.digest && p.at-before.sentAt > mirrorDelay && reply != 0 && p.Type.HasTEID() {
			before.isExcused = true
			c.suspect("CAP-REQUEST-RESEND-DIFFERS", p.alone().after(before.number), p.Type, " sent again from port ", p.fromPort, " in place of ", before.fromPort)
		}
	case before.number == 0:
		if before.early != nil && before.early.Type == reply && (p.at-before.at).Abs() < relayDelay {
			x.early = before.early
		}
		before.early = nil
	case before.kind == p.Type && (before.digest == p.digest || p.isUnread):
		c.noteResend(before, p)
		return nil
	case before.isOpen() && before.reply != 0 && p.Type != wire.EchoRequest && p.from.addr.IsValid() && before.octets != nil:
		e := p.alone().after(before.number)
		if before.kind == p.Type && before.teid == p.TEID && before.sender == sender.TEID && before.imsi == cmp.Or(p.imsi, before.imsi) && p.Type.HasTEID() {
			e.imsi, p.imsi = before.imsi, before.imsi
			c.breach("CAP-REQUEST-RESEND-DIFFERS", e, p.Type, " sent again under the number ", hex(p.Sequence), " with other contents")
		} else {
			c.suspect("CAP-REQUEST-NUMBER-IN-USE", e, p.Type, " has the number ", hex(p.Sequence), " of the ", before.kind, " that has had no reply")
		}
		// A reply may be to either.
		c.close(before)
		before.answer, x.answer.isDoubtful = answer{number: -1}, true
	default:
		x.answer.isDoubtful = before.isOpen()
	}
	if !p.isUnread {
		x.octets = slices.Clone(p.octets)
	}
	on := c.pathOf(p.from, p.to)
	x.tally, on.recent[on.next%len(on.recent)] = on.tallyOf(p.Type, reply != 0), x
	x.tally.Requests++
	on.next++
	c.keep(x)
	*c.latestUnder(key.sequence, p.from, true), *c.latestUnder(key.sequence, p.to, false) = x, x
	return x
}

func (c *Checker) noteResend(x *transaction, p *packet) {
	x.resends, x.sentAt = x.resends+1, p.at
	if p.imsi = cmp.Or(p.imsi, x.imsi); x.reply == 0 {
		return
	}
	x.tally.Resent++
	e, circumstance := p.alone().after(x.number), ""
	if x.answer.number > 0 {
		e, circumstance = e.after(x.answer.number), ", though the capture has its reply"
		// What a Command has triggered is sent again by its own timer. One that comes sooner than any T3 may be a late copy.
		const leastT3 = 500 * time.Millisecond
		if x.repeated == 0 && !isCommand(x.kind) && p.at-x.at >= leastT3 && p.at-x.answer.at > mirrorDelay {
			x.repeated = p.number
		}
	}
	c.event("CAP-EVENT-RESEND", e, p.Type, " sent again after ", (p.at - x.at).Round(time.Millisecond), circumstance)
}

func (c *Checker) expire() {
	for c.recent.size() > 0 && (c.recent.size() > maxKept || (c.now-c.recent.first().at).Abs() > lifetime) {
		if x := c.recent.pop(); x.isOpen() && x.reply != 0 && (c.now-x.at).Abs() <= lifetime {
			c.slow.push(x)
		} else {
			c.drop(x)
		}
	}
	for c.slow.size() > 0 && (c.slow.size() > maxKept || (c.now-c.slow.first().at).Abs() > lifetime) {
		c.drop(c.slow.pop())
	}
}

func (c *Checker) closeAll() {
	for _, q := range []*queue[*transaction]{&c.slow, &c.recent} {
		for q.size() > 0 {
			c.drop(q.pop())
		}
	}
}

// drop forgets a request. One without a reply is a suspect if the capture would have shown that: if it has the other
// direction, or the requester has not seen a reply either.
func (c *Checker) drop(x *transaction) {
	if c.byKey[x.packed()] == x {
		delete(c.byKey, x.packed())
	}
	x.other = nil
	if x.repeated > 0 && c.now-x.sentAt >= leastWait {
		c.suspect("CAP-REPLY-MISSING", x.against(x.answer.number, x.repeated), "no reply to the ", x.kind, " that has come again after its first reply")
	}
	if c.judgeMisdirected(x); !x.isOpen() {
		return
	}
	c.judgeOpenRelay(x)
	waited := c.now - x.at
	isDue := x.reply != 0 && !x.isExcused && isLegible(x.problem) && x.to.mayExpect(x.kind) && waited >= leastWait && (x.resends > 0 || !x.mayBeForwarded())
	if s := x.stray; s.number > 0 && x.reply != 0 {
		rule := Rule("CAP-REPLY-SEQUENCE")
		if s.kind != x.reply {
			rule = "CAP-COMMAND-NUMBER"
		}
		c.suspect(rule, x.against(s.number), s.kind, " has the number ", hex(s.sequence), ", and nothing has come with the number ", hex(x.sequence), " of the ", x.kind)
	} else if isDue && (x.resends > 0 || c.knownPath(x.to, x.from) != nil) {
		c.suspect("CAP-REPLY-MISSING", x.against(), "no reply to the ", x.kind, " in ", min(waited, lifetime).Round(100*time.Millisecond), x.circumstances())
	}
	c.close(x)
	x.answer.number = -1
}

func (x *transaction) circumstances() (text string) {
	if x.resends > 0 {
		text = ", though it was sent " + english.Times(x.resends+1)
	}
	if x.problem.Reaction == wire.Reject {
		text += "; " + x.problem.String() + ", which calls for cause " + x.problem.Cause.String()
	}
	return text
}

// mayBeForwarded holds for the requests that another node of a pool may answer, from and to other addresses: an SGSN, or the
// MME that is to have a UE of CIoT (clause 4.2.2.2).
func (x *transaction) mayBeForwarded() bool {
	return x.kind == wire.ForwardRelocationRequest ||
		(x.sure&onS10 == 0 && (x.kind == wire.IdentificationRequest || x.kind == wire.ContextRequest || x.kind == wire.SuspendNotification))
}

// close lets go of all that only an open request needs.
func (c *Checker) close(x *transaction) {
	if t := x.tunnel; t != nil {
		t.pending = slices.DeleteFunc(t.pending, func(other *transaction) bool { return other == x })
		if len(t.pending) == 0 {
			t.pending = nil
		}
	}
	if x.kind == wire.CreateSessionRequest && c.creating[x.imsi] == x {
		delete(c.creating, x.imsi)
	}
	x.octets, x.tunnel, x.outer, x.relay = nil, nil, nil, nil
}

// queue is first in, first out.
type queue[V any] struct {
	items []V
	head  int
}

func (q *queue[V]) size() int { return len(q.items) - q.head }
func (q *queue[V]) first() V  { return q.items[q.head] }

func (q *queue[V]) push(v V) {
	if len(q.items) == cap(q.items) && q.head > len(q.items)/2 {
		q.items, q.head = slices.Delete(q.items, 0, q.head), 0
	}
	q.items = append(q.items, v)
}

func (q *queue[V]) pop() (v V) {
	v, q.items[q.head] = q.items[q.head], v
	q.head++
	return v
}
