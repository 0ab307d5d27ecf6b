package check

import (
	"cmp"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file finds the request that a reply is to, and holds the reply's header to it.

func (c *Checker) takeReply(p *packet) {
	c.pathOf(p.from, p.to) // The capture has this direction.
	key := transactionKey{p.to, p.from, numberOf(p, true)}
	x := c.find(key, p.toPort)
	switch {
	case x != nil && x.number > 0 && x.fromPort != p.toPort && !x.isOpen():
		// It is a copy to another port, or the reply to a request from there that the capture lacks.
		p.imsi = cmp.Or(p.imsi, x.imsi)
	case x != nil && x.number > 0:
		if x.misdirected = nil; x.isOpen() { // That has been a copy from the other side of a NAT.
			c.pathOf(p.to, p.from).answered++
		}
		c.answerWith(x, p, false)
	case !c.takeMisdirected(p):
		early := *p
		early.Message, early.octets = &wire.Message{Type: p.Type}, slices.Clone(p.octets)
		c.keep(&transaction{transactionKey: key, fromPort: p.toPort, at: p.at, early: &early})
		if t, _ := c.tunnelAt(p.to, p.TEID, planeOf(p.Type)); t != nil {
			p.imsi = cmp.Or(p.imsi, t.imsi)
		}
		c.noteRejection(nil, p)
	}
	if p.Type == wire.ContextResponse && p.isSound() && p.Cause().Accepts() {
		sender, _ := wire.Get[wire.FTEID](p.IEs, 0)
		noteRoles(p, sender)
		if c.open(p, wire.ContextAcknowledge, sender) != nil {
			c.noteContext(p)
		}
	}
}

// wantsTEID is the one on which a request's reply belongs, or 0 if that is not known.
func (x *transaction) wantsTEID() uint32 {
	return cmp.Or(x.sender, x.requester().teid)
}

// requester is the end of a request's tunnel that it has come from. It is not known for another node, such as the old MME
// after a handover, nor with ISR, where the tunnel has two such ends.
func (x *transaction) requester() (e end) {
	if t := x.tunnel; t != nil && (!t.hasTwoPeers || x.end == access) {
		e = t.ends[x.end.other()]
	}
	if e.node != x.from && e.named != x.from {
		return end{}
	}
	return e
}

// takeTriggered is for a request that answers a Command.
func (c *Checker) takeTriggered(p *packet) {
	x := c.find(transactionKey{p.to, p.from, p.Sequence}, p.toPort)
	if x != nil && x.number > 0 && isCommand(x.kind) && (p.Sequence&wire.CommandBit != 0 || x.isOpen() || x.answer.digest == p.digest) {
		p.isTriggered = true
		c.answerWith(x, p, false)
	}
}

func isCommand(t wire.MessageType) bool {
	return t == wire.ModifyBearerCommand || t == wire.DeleteBearerCommand || t == wire.BearerResourceCommand
}

// mayAnswer tells whether a type of message answers a request. A PGW may meet any Command by deleting a bearer.
func (x *transaction) mayAnswer(t wire.MessageType) bool {
	switch x.kind {
	case wire.ModifyBearerCommand:
		return t == x.reply || t == wire.UpdateBearerRequest || t == wire.DeleteBearerRequest
	case wire.DeleteBearerCommand:
		return t == x.reply || t == wire.DeleteBearerRequest
	case wire.BearerResourceCommand:
		return t == x.reply || procedure.IsFromPGW(t)
	default:
		return t == x.reply
	}
}

// takeVersionRefusal is for a message that may have any number (clause 5.3).
func (c *Checker) takeVersionRefusal(p *packet) {
	c.event("CAP-EVENT-VERSION", p.alone(), p.Type, " to ", p.to.addr)
	if x := c.find(transactionKey{p.to, p.from, p.Sequence}, p.toPort); x != nil && x.isOpen() {
		c.close(x)
		x.answer.number = p.number
	}
}

// answerWith judges a reply under a request's key. One that has come early may be to an earlier request under that key, and a late
// one to a later request. Where an SGW and a PGW have one address, it may be to the other's request.
func (c *Checker) answerWith(x *transaction, p *packet, isEarly bool) {
	p.imsi = cmp.Or(x.imsi, p.imsi)
	if !x.isOpen() {
		c.judgeAnotherAnswer(x, p)
		return
	}
	x.answer.isDoubtful = x.answer.isDoubtful || isEarly || (x.fromPort != p.toPort && p.toPort != wire.Port) || p.at-x.sentAt > leastWait ||
		(x.from == x.to && !x.mayAnswer(p.Type))
	if x.fromPort != p.toPort && p.HasTEID && p.TEID != x.wantsTEID() && x.wantsTEID() != 0 && p.TEID != 0 {
		return // It is for another request, from that port.
	}
	defer c.close(x)
	if !x.imsi.isKnown() && p.imsi.isKnown() {
		c.tellLate(x, p.imsi)
	}
	x.answer.at = p.at
	x.answer.number, x.answer.teid, x.answer.digest, x.imsi = p.number, p.TEID, p.digest, p.imsi
	switch {
	case x.problem.Reaction == wire.Downgrade:
		c.breach("CAP-REACT-VERSION", x.with(p), p.Type, " in answer to a later version, in place of a Version Not Supported Indication")
	case x.problem.Rule == wire.WrongVersion: // An earlier version has its number elsewhere, and the node may speak it.
	case x.problem.Reaction == wire.Discard:
		// What was to be discarded may itself have been a reply, and this one's request may be missing.
		c.breach("CAP-REACT-DISCARD", x.with(p).doubtedIf(c.find(transactionKey{p.from, p.to, p.Sequence}, 0) != nil), p.Type, " in answer, though ", x.problem)
	case x.reply == 0:
	case !x.mayAnswer(p.Type) && procedure.IsFromPGW(p.Type):
		c.breach("CAP-COMMAND-TYPE", x.with(p), p.Type, " under the number of the ", x.kind)
	case !x.mayAnswer(p.Type):
		c.breach("CAP-REPLY-TYPE", x.with(p), p.Type, " in answer to the ", x.kind)
	default:
		c.totals.Answered++
		x.tally.count(p.Cause(), p.at-x.at)
		c.judgePorts(x, p)
		c.judgeAnswer(x, p, isEarly)
	}
}

func (c *Checker) judgeAnswer(x *transaction, p *packet, isEarly bool) {
	if !isEarly {
		c.noteRejection(x, p)
	}
	if x.octets == nil || p.isUnread {
		return
	}
	request := &c.request
	_ = request.Decode(x.octets) // Its problem is known.
	if x.problem.Rule != wire.NoRule || (p.Cause().Rejects() && (x.relay == nil || x.relay.answer == nil)) {
		c.judgeReaction(x, request, p)
	}
	c.passBack(x, p)
	// Nodes go on with faulty messages, so the sessions are followed all the same.
	if !isLegible(x.problem) || !p.isLegible() {
		return
	}
	isAccepted := !isCommand(x.kind) && p.Cause().Accepts()
	if c.judgeTEID(x, p); x.problem.Rule == wire.NoRule && p.problem.Rule != wire.WrongIELength {
		c.judgeContents(x, request, p, isAccepted)
	}
	if isAccepted {
		c.apply(x, request, p)
	}
}

// judgeContents is for the answer to a sound request. It leaves out what would only repeat the answer's own fault.
func (c *Checker) judgeContents(x *transaction, request *wire.Message, p *packet, isAccepted bool) {
	c.noteCounter(x, p, request)
	if x.kind == wire.CreateBearerRequest && interfacesOfBearer(p.IEs)&ofRadio != 0 { // It is the request that has looked like one of S5/S8.
		x.sure &^= onS5
	}
	if isAccepted || (isCommand(x.kind) && p.Type == x.reply) {
		c.judgeConditions(x, p)
	}
	switch c.judgeRelay(x, request, p); {
	case !p.isSound() && (p.problem.IE.Type != wire.TypeCause || p.problem.Within.Type == 0):
	case isCommand(x.kind):
		c.judgeTriggered(x, request, p)
	default:
		c.judgeCause(x, request, p)
		if isAccepted {
			c.judgeBearers(x, request, p)
		}
	}
}

// noteRejection is given the request, if the capture has it. A node that knows no TEID says so on TEID 0, which ends the tunnel.
func (c *Checker) noteRejection(x *transaction, p *packet) {
	if !p.Cause().Rejects() {
		return
	}
	cause, _ := wire.Get[wire.Cause](p.IEs, 0)
	e, circumstance := p.alone(), ""
	if x != nil {
		e = x.with(p)
		if t := x.tunnel; t != nil && cause.Value == wire.ContextNotFound && p.TEID == 0 && !cause.Remote && !x.answer.isDoubtful {
			switch {
			case t.endedBy > 0:
				e, circumstance = e.after(t.endedBy), ", for a session that has been deleted"
			case t.endedBy == 0 && t.restarted() != nil:
				e, circumstance = e.after(t.restarted().node.counter.changedBy), ", for a session from before a restart"
			case t.endedBy == 0:
				e, circumstance = e.after(t.ends[x.end].number), ", for a session whose deletion the capture does not have"
			}
			c.endTunnel(t, -1)
		}
	}
	c.event("CAP-EVENT-REJECTION", e, p.Type, " with cause ", cause, circumstance)
}

func (c *Checker) judgeAnotherAnswer(x *transaction, p *packet) {
	x.repeated = 0
	if x.answer.number < 0 || x.answer.digest == p.digest || p.isUnread || x.reply == 0 || x.fromPort != p.toPort {
		return
	}
	// Late, of another type, or without the same TEID or a resend, it looks like the reply to a new request under the old number.
	isSame := ((p.TEID != 0 && p.TEID == x.answer.teid) || x.resends > 0) && x.mayAnswer(p.Type) && p.at-max(x.sentAt, x.answer.at) <= leastWait
	c.breach("CAP-REPLY-TWO-ANSWERS", x.with(p).after(x.answer.number).doubtedIf(!isSame), "two different answers to one ", x.kind, "; the second has the type ", p.Type)
}

func (c *Checker) judgePorts(x *transaction, p *packet) {
	if x.mayBeForwarded() || p.isSecond {
		return
	}
	if p.toPort != x.fromPort && p.to == x.from {
		c.breach("CAP-REPLY-TO-PORT", x.with(p).doubtedIf(p.HasTEID && p.TEID != x.wantsTEID()), p.Type, " goes to port ", p.toPort, ", and its request came from port ", x.fromPort)
	}
	if p.fromPort != x.toPort && p.from == x.to {
		c.breach("CAP-REPLY-FROM-PORT", x.with(p), p.Type, " comes from port ", p.fromPort, ", and its request went to port ", x.toPort)
	}
}

// judgeTEID is sure only of a TEID that the request itself has given, since another request may have changed the tunnel's.
func (c *Checker) judgeTEID(x *transaction, p *packet) {
	var held end
	if x.tunnel != nil {
		held = x.tunnel.ends[x.end.other()]
	}
	want, cause := x.wantsTEID(), p.Cause()
	// A Sender F-TEID does not move a session that is being deleted.
	isMoved := cause.Accepts() && (x.kind != wire.DeleteSessionRequest || p.TEID != held.teid)
	switch isSure := x.sender != 0 && (x.teid == 0 || isMoved); {
	case !p.HasTEID || p.TEID == want:
	case procedure.MayUseTEID(p.TEID, held.teid, cause), p.TEID == 0 && (cause == wire.ContextNotFound || x.problem.Rule != wire.NoRule && cause.Rejects()),
		p.TEID != 0 && p.TEID == held.teid && !isSure:
	case want == 0 && p.TEID == 0 && !cause.Rejects() && isOnTunnel(x.kind) && x.teid != 0:
		c.suspect("CAP-REPLY-TEID", x.with(p), p.Type, " is on TEID 0")
	case want == 0:
	case isSure:
		c.breach("CAP-REPLY-TEID", x.with(p), p.Type, " is on TEID ", hex(p.TEID), ", and its request has given ", hex(want))
	default:
		c.suspect("CAP-REPLY-TEID", x.with(p).after(held.number), p.Type, " is on TEID ", hex(p.TEID), ", and the requester has last given ", hex(want))
	}
}

// judgeTriggered holds a request to the Command that it answers.
func (c *Checker) judgeTriggered(x *transaction, command *wire.Message, p *packet) {
	if p.Type == x.reply {
		c.judgeStrays(x, procedure.Named(command.IEs), p)
	}
	asked, wasGiven := wire.Get[wire.PTI](command.IEs, 0)
	if given, isGiven := wire.Get[wire.PTI](p.IEs, 0); wasGiven && given != asked && (isGiven || p.Type != x.reply) {
		c.breach("CAP-COMMAND-PTI", x.with(p), p.Type, " lacks the PTI ", asked, " of its ", x.kind)
	}
}
