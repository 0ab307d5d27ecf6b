package check

import (
	"time"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file follows each node's restart counter.

type counter struct {
	value, before wire.Recovery
	// number is the latest packet that has had the value, and changedBy the first.
	number, changedBy int
	changedAt         time.Duration
	// restarts counts the rises.
	restarts uint16
}

// noteCounter takes a message of a transaction, with its request if it is a reply.
func (c *Checker) noteCounter(x *transaction, p *packet, request *wire.Message) {
	value, given := wire.Get[wire.Recovery](p.IEs, 0)
	if !given || !p.from.addr.IsValid() {
		return
	}
	c.totals.Counters++
	k := &p.from.counter
	if (k.number == 0 || value != k.value) && c.isPassedOn(x, p, value) {
		if k.number > 0 {
			c.suspect("CAP-RESTART-MIRRORED", p.alone().after(k.number), "Recovery is ", value, " in place of ", k.value, ", as in the message that the SGW passes on")
		}
		return
	}
	if k.number == 0 || value == k.value {
		k.value, k.number = value, p.number
		return
	}
	if k.changedBy > 0 && value == k.before && (p.at-k.changedAt).Abs() < mirrorDelay { // It is from before the change.
		return
	}
	var peers wire.Recovery
	isMirrored := false
	if request != nil {
		peers, isMirrored = wire.Get[wire.Recovery](request.IEs, 0)
	}
	e := p.alone().after(k.number)
	switch rises := value-k.value < 128; {
	case isMirrored && peers == value && p.to.counter.changedBy > 0:
		c.suspect("CAP-RESTART-MIRRORED", e.after(p.to.counter.number), "Recovery goes from ", k.value, " to ", value, ", as the requester's has")
	case !rises:
		c.suspect("CAP-RESTART-FALLS", e, "Recovery falls from ", k.value, " to ", value)
	default:
		k.restarts++
		c.event("CAP-EVENT-RESTART", e, "Recovery rises from ", k.value, " to ", value, ", so the node has restarted")
	}
	k.before, k.value, k.number, k.changedBy, k.changedAt = k.value, value, p.number, p.number, p.at
}

func (c *Checker) isPassedOn(x *transaction, p *packet, value wire.Recovery) bool {
	_, given := c.givenFor(x, p)
	theirs, has := wire.Get[wire.Recovery](given, 0)
	return has && theirs == value
}

// judgeSurvival is for a request that is accepted on a tunnel. A new peer may take a session over from one that has restarted.
func (c *Checker) judgeSurvival(x *transaction, request *wire.Message, p *packet) {
	lost := x.tunnel.restarted()
	if lost == nil {
		if x.kind == wire.ModifyBearerRequest {
			c.judgeSurvivalOfPGW(x.tunnel.sessionOf(request.IEs), x, p)
		}
		return
	}
	k := lost.node.counter
	lost.restarts = k.restarts
	if e := x.with(p).after(lost.number, k.changedBy); k.number == 0 || k.changedBy > x.number || x.sender != 0 {
		return
	} else if lost.node == p.from {
		c.suspect("CAP-RESTART-SERVES", e, x.kind, " accepted for a session from before the node's own Recovery rose")
	} else {
		c.suspect("CAP-RESTART-KEEPS", e, x.kind, " accepted for a session from before the restart of ", lost.node.addr)
	}
}

// judgeSurvivalOfPGW is for a session of S11, if it is known.
func (c *Checker) judgeSurvivalOfPGW(s *session, x *transaction, p *packet) {
	if s == nil || s.pgw == nil {
		return
	}
	if k := s.pgw.counter; k.restarts != s.pgwRestarts && k.number > 0 && x.at-k.changedAt > leastWait {
		c.suspect("CAP-RESTART-KEEPS", x.with(p).after(s.number, k.changedBy), x.kind, " accepted for a session from before the restart of ", s.pgw.addr)
	}
}

// judgeOutdated is for a request on a tunnel. One that deletes it is no sign that its sender keeps it.
func (c *Checker) judgeOutdated(t *tunnel, x *transaction, p *packet) {
	lost := &t.ends[x.end]
	if k := &p.to.counter; lost.node == p.to && k.restarts != lost.restarts && k.number > 0 && p.at-k.changedAt > leastWait &&
		p.from == t.ends[x.end.other()].node && x.kind != wire.DeleteSessionRequest && x.kind != wire.DeleteBearerRequest {
		c.suspect("CAP-RESTART-KEEPS", p.alone().after(lost.number, k.changedBy), p.Type, " for a session from before the restart of ", p.to.addr)
	}
}
