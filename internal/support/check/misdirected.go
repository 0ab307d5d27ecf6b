package check

import (
	"net/netip"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file ties a reply to a request that it does not fit by its addresses or its number.

// takeMisdirected is for a reply that fits no request by its addresses and its number, and tells whether it fits one by its TEID, or
// by its number at the requester's port, where no two open requests have the same (clause 7.6).
func (c *Checker) takeMisdirected(p *packet) bool {
	isAwaited := func(x *transaction) bool { return x != nil && x.isOpen() && x.reply == p.Type && p.at >= x.at }
	fits := func(x *transaction) bool {
		return isAwaited(x) && (!p.HasTEID || (p.TEID != 0 && x.wantsTEID() == p.TEID))
	}
	number := numberOf(p, true)
	for _, x := range [...]*transaction{*c.latestUnder(number, p.to, true), *c.latestUnder(number, p.from, false)} {
		if !isAwaited(x) || x.sequence != number {
			continue
		}
		isSure := fits(x) && (x.from == p.to || x.to == p.from)
		if isSure || (x.from == p.to && ((x.fromPort == p.toPort && p.from.received == 0) || p.from == x.to.speaksAs)) {
			c.answerMisdirected(x, p, isSure)
			return true
		}
	}
	on := c.knownPath(p.to, p.from)
	for i := 0; on != nil && i < len(on.recent); i++ {
		if x := on.recent[(on.next-1-i+2*len(on.recent))%len(on.recent)]; fits(x) && p.at-x.at < relayDelay {
			x.stray = stray{p.number, p.Sequence, p.Type}
			break
		}
	}
	return false
}

func (c *Checker) answerMisdirected(x *transaction, p *packet, isSure bool) {
	if !x.mayBeForwarded() {
		c.pathOf(x.to, x.from) // The capture has the node's replies.
		x.misdirected = &misdirected{x.with(p).doubtedIf(!p.HasTEID || !isSure), p.from, p.to, p.fromPort}
	}
	// Two nodes may have the same TEID and the same number, and so may two peers of one node.
	other := c.knownPath(x.from, p.from)
	if isSure && p.HasTEID && p.to == x.from && (other == nil || other.next == 0) {
		x.to.speaksAs = p.from
	} else {
		x.answer.isDoubtful = true
	}
	if p.HasTEID {
		c.answerWith(x, p, false)
	}
}

// misdirected is a reply between other addresses than its request's.
type misdirected struct {
	evidence
	from, to *node
	fromPort uint16
}

// judgeMisdirected waits until the request is forgotten, since a capture that has both sides of a NAT shows that in time. It is a breach
// only where no NAT has shown, other replies have taken the right way, and the wrong address has had no part in the other direction.
func (c *Checker) judgeMisdirected(x *transaction) {
	const several = 2
	m := x.misdirected
	if m == nil {
		return
	}
	isTranslated := m.from.isTranslated || m.to.isTranslated || x.from.isTranslated || x.to.isTranslated
	e := m.doubtedIf(isTranslated || c.pathOf(x.from, x.to).answered < several)
	if m.to != x.from {
		c.breach("CAP-REPLY-TO-ADDRESS", e.doubtedIf(m.to.sent > 0), x.reply, " goes to ", m.to.addr, ", and its request came from ", x.from.addr)
	} else {
		e.node = x.to
		c.breach("CAP-REPLY-FROM-ADDRESS", e.doubtedIf(m.from.received > 0), x.reply, " comes from ", netip.AddrPortFrom(m.from.addr, m.fromPort),
			", and its request went to ", netip.AddrPortFrom(x.to.addr, x.toPort))
	}
}

// stray is a reply that would fit a request but for its number.
type stray struct {
	number   int
	sequence uint32
	kind     wire.MessageType
}
