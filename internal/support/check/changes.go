package check

import (
	"cmp"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file brings the model up to date with a request that has been accepted, and judges the identifiers on the way.

func (c *Checker) apply(x *transaction, request *wire.Message, p *packet) {
	if !p.from.addr.IsValid() || x.answer.isDoubtful && x.kind != wire.CreateSessionRequest && x.tunnel == nil {
		return
	}
	switch t := x.tunnel; {
	case x.kind == wire.CreateSessionRequest:
		c.create(x, request, p)
	case x.kind == wire.ContextRequest || x.kind == wire.ForwardRelocationRequest:
		c.noteMobility(x, request, p)
	case x.kind == wire.RelocationCancelRequest && t != nil:
		c.endTunnel(t, p.number)
	case x.kind == wire.DeletePDNConnectionSetRequest:
		x.from.counter.restarts++ // The sets are not followed, so any of the node's sessions may have gone.
		x.from.counter.number = 0
	case x.kind == wire.PGWRestartNotification:
		if pgw, given := wire.Get[wire.IPAddress](request.IEs, 0); given && c.nodeAt(pgw.Addr).counter.number == 0 {
			c.nodeAt(pgw.Addr).counter.restarts++
		}
	case !isOnTunnel(x.kind):
	case t != nil && t.endedBy > 0 && t.endedBy < x.number && t.plane == ofMobility:
		c.suspect("CAP-MOBILITY-CANCELLED", x.with(p).after(t.endedBy), x.kind, " accepted for a handover that has been cancelled")
	case t != nil && t.endedBy > 0 && t.endedBy < x.number:
		c.suspect("CAP-ID-AFTER-DELETION", x.with(p).after(t.endedBy), x.kind, " accepted on TEID ", hex(x.teid), ", whose session has been deleted")
	case t != nil && t.endedBy != 0:
	case t != nil:
		t.imsi = cmp.Or(t.imsi, x.imsi)
		c.judgeSurvival(x, request, p)
		c.change(t, x, request, p)
	case x.teid != 0 && planeOf(x.kind) == ofSessions:
		c.change(c.adopt(x, p), x, request, p)
	}
}

// adopt makes a tunnel whose start the capture lacks.
func (c *Checker) adopt(x *transaction, p *packet) *tunnel {
	t, receiver := c.newTunnel(x.imsi), gateway
	if isDownstream(x.kind) {
		receiver = access
	}
	c.setEnd(t, receiver, x.to, wire.FTEID{TEID: x.teid}, x.number)
	if other, _ := c.tunnelAt(x.from, p.TEID, ofSessions); other == nil || other.endedBy != 0 {
		c.setEnd(t, receiver.other(), x.from, wire.FTEID{TEID: p.TEID}, p.number)
	}
	return t
}

func (c *Checker) create(x *transaction, request *wire.Message, p *packet) {
	sender, _ := wire.Get[wire.FTEID](request.IEs, 0)
	own, _ := wire.Get[wire.FTEID](p.IEs, 0)
	far, hasFar := wire.Get[wire.FTEID](p.IEs, 1)
	if !isAccess(sender.Interface) && hasFar {
		own = far
	}
	if own.TEID == 0 && own.Addr(p.from.addr).IsValid() {
		c.breach("CAP-ID-TEID-ZERO", x.with(p), p.Type, " gives its control plane the TEID 0")
	}
	context, _ := request.IEs.Find(wire.TypeBearerContext, 0)
	s := &session{flows: make([]*flow, 0, 2), number: p.number, linked: cmp.Or(procedure.EBI(request.IEs), procedure.EBI(context.IEs)), pgw: x.to, isOverGTP: x.sure&overGTP != 0}
	s.apn = apnIn(request.IEs)
	c.endCollided(x, request, s, sender)

	t := x.tunnel
	if t == nil || t.endedBy != 0 || !isAccess(sender.Interface) || len(t.sessions) == maxOnTunnel {
		t = c.newTunnel(x.imsi)
		t.kind, t.isWhole = sender.Interface, x.teid == 0 || !isAccess(sender.Interface)
		c.judgeSharedEnd(t, gateway, c.setEnd(t, gateway, x.to, own, p.number), x, p)
		c.judgeSharedEnd(t, access, c.setEnd(t, access, x.from, sender, x.number), x, p)
		if key := (ueKey{x.to.id, t.imsi}); t.imsi.isKnown() {
			t.sibling, c.ofUE[key] = c.ofUE[key], t
		}
	} else if own.TEID != 0 && own.TEID != x.teid {
		c.suspect("CAP-ID-CONTROL-CHANGED", x.with(p).after(t.ends[gateway].number), p.Type, " gives the TEID ", hex(own.TEID), " for a UE that has ", hex(x.teid))
		c.unsetEnd(t, t.ends[gateway])
		c.setEnd(t, gateway, x.to, own, p.number)
	}
	if last := t.ends[access]; last.node == x.from && last.teid != sender.TEID && t.kind == sender.Interface {
		e := x.with(p).after(last.number)
		e.node = x.from
		c.suspect("CAP-ID-CONTROL-CHANGED", e, x.kind, " gives the TEID ", hex(sender.TEID), " for a UE that has ", hex(last.teid))
		c.move(t, x, sender, p)
	}
	c.totals.Sessions++
	s.tunnel, t.sessions = t, append(t.sessions, s)
	if isAccess(sender.Interface) && hasFar {
		s.pgw = c.nodeAt(far.Addr(p.from.addr))
	}
	s.pgwTEID, s.pgwRestarts = far.TEID, s.pgw.counter.restarts
	c.holdAddresses(s, x, p)
	c.noteBearers(t, s, x, request, p)
	c.tie(x, request, s)
}

// endCollided ends what a new session replaces (clause 7.2.1). An SGW may drop the whole UE for a request on TEID 0.
func (c *Checker) endCollided(x *transaction, request *wire.Message, s *session, sender wire.FTEID) {
	for t, n := c.ofUE[ueKey{x.to.id, x.imsi}], 0; t != nil; n++ {
		next := t.sibling
		for _, old := range slices.Clone(t.sessions) {
			if old.has(s.linked) && (t.kind == sender.Interface || (isAccess(t.kind) && isAccess(sender.Interface))) {
				c.endSession(old, -1)
			} else if old.apn == s.apn && procedure.Has(request.IEs, wire.Handover) {
				old.isEnding = true
			}
		}
		if t != x.tunnel && (len(t.sessions) == 0 || (isAccess(sender.Interface) && isAccess(t.kind) && x.teid == 0) || n >= maxOnTunnel) {
			c.endTunnel(t, -1)
		}
		t = next
	}
}

// judgeSharedEnd is given the tunnel that has had a TEID before, and ends that.
func (c *Checker) judgeSharedEnd(t *tunnel, s side, before *tunnel, x *transaction, p *packet) {
	e := t.ends[s]
	if before == nil || before == t || before.endedBy != 0 || !before.ends[s].isAt(e.node, e.teid) {
		return
	}
	if t.imsi.isKnown() && before.imsi.isKnown() && t.imsi != before.imsi && slices.ContainsFunc(before.sessions, (*session).isLive) {
		found := x.with(p).after(before.ends[s].number)
		found.node = e.node
		rule := map[plane]Rule{ofSessions: "CAP-ID-SHARED-TEID", ofMobility: "CAP-MOBILITY-SHARED-TEID"}[t.plane]
		c.suspect(rule, found, "the TEID ", hex(e.teid), " is given to a new session, and ", before.imsi, " still has it")
	}
	if t.imsi != before.imsi || s == gateway {
		c.endTunnel(before, -1)
	}
}

func (c *Checker) holdAddresses(s *session, x *transaction, p *packet) {
	paa, _ := wire.Get[wire.PAA](p.IEs, 0)
	s.addresses = addressesIn(paa)
	for i, address := range s.addresses {
		key := s.keyOf(address)
		if address == 0 {
			continue
		}
		if other := c.holders[key]; other != nil && other.isLive() && other.tunnel.imsi != x.imsi && other.tunnel.imsi.isKnown() && x.imsi.isKnown() {
			c.suspect("CAP-ID-SHARED-ADDRESS", x.with(p).after(other.number),
				[]string{"the address " + paa.IPv4.String(), "the prefix of " + paa.IPv6.String()}[i], " is given to a new session, and ", other.tunnel.imsi, " still has it")
		}
		c.holders[key] = s
	}
}

func (c *Checker) change(t *tunnel, x *transaction, request *wire.Message, p *packet) {
	switch x.kind {
	case wire.ModifyBearerRequest, wire.ModifyAccessBearersRequest:
		if sender, given := wire.Get[wire.FTEID](request.IEs, 0); given {
			c.move(t, x, sender, p)
		}
		if c.noteBearers(t, nil, x, request, p); x.sure&onS5 != 0 {
			tieMoved(c.hints.byEnd[keyOf(x.to, x.teid)].session, t)
		}
	case wire.ForwardRelocationCompleteNotification:
		c.endTunnel(t, -1)
	case wire.UpdateBearerRequest:
		for _, context := range procedure.Contexts(p.IEs) {
			if !procedure.CauseIn(context).Rejects() {
				c.judgeKnown(t, procedure.EBI(context), x, p)
			}
		}
	case wire.CreateBearerRequest:
		c.noteBearers(t, t.sessionOf(request.IEs), x, request, p)
	case wire.ReleaseAccessBearersRequest:
		for _, s := range t.sessions {
			c.retire(s, p.number, idle, func(f *flow) bool { return f.isOfRadio() && !has(request.IEs, wire.TypeEBI, 0) })
		}
	case wire.DeleteSessionRequest:
		sender, given := wire.Get[wire.FTEID](request.IEs, 0)
		if last := t.ends[access]; given && sender.Interface == t.kind && t.former.teid == sender.TEID && t.former.node == x.from && last.number < x.number {
			c.suspect("CAP-ID-OLD-PEER", x.with(p).after(last.number), x.kind, " accepted with the Sender F-TEID ", sender, ", from which the session has moved")
		}
		c.judgeKnown(t, procedure.EBI(request.IEs), x, p)
		c.delete(t, procedure.EBI(request.IEs), procedure.Has(request.IEs, wire.Scope), p)
	case wire.DeleteBearerRequest:
		// With the cause ISR deactivation, only one of the UE's two nodes lets go.
		if procedure.CauseIn(request.IEs) == isrDeactivation {
			return
		}
		for i, ie := range request.IEs {
			if ie.Type == wire.TypeEBI {
				c.deleteBearer(t, procedure.Named(request.IEs[i : i+1])[0], ie.Instance == 0, p)
			}
		}
	default:
	}
}

const isrDeactivation wire.CauseValue = 5

// move gives a tunnel a new end towards the UE. With ISR an SGW serves an MME and an SGSN, so neither is the former one.
func (c *Checker) move(t *tunnel, x *transaction, sender wire.FTEID, p *packet) {
	old := t.ends[access]
	if old.teid == sender.TEID && old.node == x.from {
		t.kind = sender.Interface
		return
	}
	c.unsetEnd(t, t.former)
	if t.former = old; t.kind != sender.Interface {
		c.unsetEnd(t, old)
		t.former, t.hasTwoPeers = end{}, t.hasTwoPeers || (isAccess(t.kind) && isAccess(sender.Interface))
	}
	t.kind = sender.Interface
	c.judgeSharedEnd(t, access, c.setEnd(t, access, x.from, sender, x.number), x, p)
	if t.former.node != nil && old.node != x.from && old.teid != sender.TEID {
		c.hints.note(keyOf(old.node, sender.TEID), hint{moved: t})
		c.hints.note(keyOf(x.from, old.teid), hint{moved: t})
	}
}

// delete ends the PDN connection of a bearer. A tunnel of S11 ends with the UE's last, if all of those are known.
func (c *Checker) delete(t *tunnel, linked wire.EBI, isOfAll bool, p *packet) {
	if s := t.holderOf(linked); s != nil {
		c.endSession(s, p.number)
	}
	switch isOfOne := t.kind != noInterface && !isAccess(t.kind); {
	case t.hasTwoPeers && (isOfAll || len(t.sessions) == 0): // The other peer deletes it too.
		c.endTunnel(t, -1)
	case isOfOne, isOfAll, t.isWhole && (linked == 0 || len(t.sessions) == 0):
		c.endTunnel(t, p.number)
	case !t.isWhole && (linked == 0 || len(t.sessions) == 0 || t.sessions[0].linked == 0):
		c.endTunnel(t, -1)
	}
}
