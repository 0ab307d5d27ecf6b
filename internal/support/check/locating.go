package check

import (
	"cmp"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file finds the tunnel that a request is on.

// isOnTunnel tells whether a request is one for a tunnel that exists.
func isOnTunnel(t wire.MessageType) bool {
	switch t {
	case wire.ModifyBearerRequest, wire.DeleteSessionRequest, wire.ReleaseAccessBearersRequest, wire.ModifyAccessBearersRequest:
		return true
	default:
		return isDownstream(t) || isCommand(t)
	}
}

// isDownstream tells whether a request goes to the end that has asked for its tunnel.
func isDownstream(t wire.MessageType) bool {
	return procedure.IsFromPGW(t) || t == wire.DownlinkDataNotification || t == wire.ForwardRelocationCompleteNotification
}

// locate finds the tunnel that a request is on, and judges the end that it has come to.
func (c *Checker) locate(x *transaction, p *packet) {
	t, s := c.tunnelAt(p.to, p.TEID, planeOf(p.Type))
	if (t == nil || !t.imsi.isKnown()) && !x.imsi.isKnown() && isOnTunnel(p.Type) {
		told := c.hints.byEnd[planeOf(p.Type).keyOf(p.to, p.TEID)]
		if p.imsi, x.imsi = told.imsi, told.imsi; t == nil && told.moved != nil && told.moved.ends[gateway].node == p.from {
			c.judgeFormerEnd(told.moved, p)
		}
	}
	if t == nil || (isOnTunnel(p.Type) && isDownstream(p.Type) != (s == access)) || (p.imsi.isKnown() && t.imsi.isKnown() && p.imsi != t.imsi) {
		return
	}
	x.imsi = cmp.Or(x.imsi, t.imsi)
	if p.imsi = x.imsi; !t.ends[s].isAt(p.to, p.TEID) {
		if t.former.isAt(p.to, p.TEID) {
			c.judgeFormerEnd(t, p)
		}
		return
	}
	x.tunnel, x.end = t, s
	if t.endedBy != 0 {
		return
	}
	if e := t.ends[s]; e.named != nil && e.named != p.to && p.isInitial() && !p.to.isTranslated {
		c.suspect("CAP-ID-OTHER-ADDRESS", p.alone().after(e.number), p.Type, " goes to ", p.to.addr, ", and the peer's F-TEID has ", e.named.addr)
	}
	c.judgeOutdated(t, x, p)
	if c.touch(t); len(t.pending) < maxOnTunnel {
		t.pending = append(t.pending, x)
	}
	// What is being deleted may be given to another before the capture has the reply.
	if p.Type == wire.DeleteSessionRequest || (p.Type == wire.DeleteBearerRequest && has(p.IEs, wire.TypeEBI, 0)) {
		for _, session := range t.sessions {
			session.isEnding = session.isEnding || procedure.EBI(p.IEs) == 0 || session.has(procedure.EBI(p.IEs))
		}
	}
}

// judgeFormerEnd is for a request to the TEID or the address that a tunnel has had before.
func (c *Checker) judgeFormerEnd(t *tunnel, p *packet) {
	now := t.ends[access]
	isMoving := slices.ContainsFunc(t.pending, func(x *transaction) bool { return x.sender != 0 })
	if t.endedBy != 0 || isMoving || !isDownstream(p.Type) || !p.isInitial() {
		return
	}
	e := p.alone().after(now.number)
	if e.imsi = t.imsi; p.TEID != now.teid {
		c.suspect("CAP-ID-OLD-TEID", e, p.Type, " is on TEID ", hex(p.TEID), ", which the peer has replaced with ", hex(now.teid))
	} else {
		c.suspect("CAP-ID-OLD-ADDRESS", e, p.Type, " goes to ", p.to.addr, ", and the session has moved to ", now.node.addr)
	}
}
