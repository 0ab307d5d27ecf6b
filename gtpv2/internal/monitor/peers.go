package monitor

import (
	"cmp"
	"maps"
	"slices"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file brings the model up to date with what the peers send.

// hear takes a message as a receiver reads it, and as it was sent.
func (m *Monitor) hear(r message, sent *wire.Message) {
	problems := wire.Standard().Problems(sent)
	faulty := slices.ContainsFunc(problems, func(p wire.Problem) bool {
		return p.Reaction != wire.Accept || p.Rule == wire.WrongTFlag || p.Rule == wire.WrongPFlag
	})
	counter, counted := wire.Get[wire.Recovery](r.IEs, 0)
	if before, known := m.restarts[r.src.Addr()]; faulty || (counted && known && counter != before) {
		m.doubtAll()
	}
	if counted {
		m.restarts[r.src.Addr()] = counter
	}
	switch d := standard.Definition(r.Type); {
	case faulty && problems[0].Reaction == wire.Downgrade:
		m.exchanges = append(m.exchanges, &exchange{request: r, reply: wire.VersionNotSupportedIndication, special: true})
	case d.Kind.IsReply():
		m.hearReply(r, faulty)
	case faulty:
		m.exchanges = append(m.exchanges, &exchange{request: r, reply: d.Reply, faulty: true})
	default:
		m.hearRequest(&exchange{request: r, reply: d.Reply, special: r.paired})
	}
}

func (m *Monitor) hearRequest(x *exchange) {
	r := x.request
	if r.Sequence&wire.CommandBit != 0 && procedure.IsFromPGW(r.Type) {
		// A node may do as it likes with a request that no Command of its own has triggered (clause 7.7.5).
		x.command = last(m.exchanges, func(c *exchange) bool { return c.onward != nil && c.onward.Sequence == r.Sequence })
		x.faulty = x.command == nil
	}
	m.exchanges = append(m.exchanges, x)
	if r.Type == wire.CreateSessionRequest {
		x.session = m.newSession(r)
	} else if x.session = m.sessionOf(r); x.session == nil {
		return
	}
	s := x.session
	if x.via, x.special = s.access, x.special || s.moved; procedure.IsFromPGW(r.Type) {
		x.via = s.core
	}
	x.formerTEID = x.via.peer.TEID
	m.noteCrossing(x)
	switch r.Type {
	case wire.CreateSessionRequest, wire.ModifyBearerRequest, wire.ModifyAccessBearersRequest:
		sender, _ := wire.Get[wire.FTEID](r.IEs, 0)
		rat, _ := wire.Get[wire.RATType](r.IEs, 0)
		s.access.peer, s.rat = cmp.Or(sender, s.access.peer), cmp.Or(rat, s.rat)
		m.dropLeftOut(r, s.access)
		fallthrough
	case wire.ReleaseAccessBearersRequest:
		m.data = slices.DeleteFunc(m.data, func(b *bearer) bool { return b.access == s.access })
	case wire.CreateBearerRequest:
		for _, c := range procedure.Contexts(r.IEs) {
			b := s.newBearer(c)
			b.ends[wire.S5UPGW], _ = wire.Get[wire.FTEID](c, 1)
			x.offered = append(x.offered, b)
		}
	case wire.DeleteBearerRequest:
		s.release(r.IEs)
	case wire.DeleteSessionRequest:
		for _, other := range m.sessions {
			isNamed := procedure.EBI(r.IEs) == 0 || procedure.Has(r.IEs, wire.Scope) || other.bearers[procedure.EBI(r.IEs)] != nil
			other.live = other.live && (other.access != s.access || !isNamed)
		}
	default:
	}
}

// noteCrossing marks the procedures of one UE that overlap. A node has much freedom in how it ends them.
func (m *Monitor) noteCrossing(x *exchange) {
	for _, other := range m.exchanges {
		isSameUE := other.session != nil && (other.session.access == x.session.access || other.session.imsi == x.session.imsi)
		if isSameUE && other != x.command && other.onward != nil && other.answer == nil && !other.done {
			x.special, other.special = true, true
		}
	}
}

// dropLeftOut forgets the dedicated bearers that a request for their PDN connection does not name, as the node should (clause 14.3.1).
func (m *Monitor) dropLeftOut(r message, on *tunnel) {
	ids := procedure.Named(r.IEs)
	for _, s := range m.sessions {
		if s.access == on && slices.Contains(ids, s.linked) {
			maps.DeleteFunc(s.bearers, func(id wire.EBI, _ *bearer) bool { return !slices.Contains(ids, id) })
		}
	}
}

// sessionOf goes by the header's TEID, and among the PDN connections of one UE by the bearer that the request names.
func (m *Monitor) sessionOf(r message) *session {
	isOnTunnel := func(s *session) bool {
		if procedure.IsFromPGW(r.Type) {
			return s.live && m.IsSGW && s.core.own.TEID == r.TEID
		}
		return s.live && r.HasTEID && s.access.own.TEID == r.TEID
	}
	ids := procedure.Named(r.IEs)
	hasBearer := func(s *session) bool { return isOnTunnel(s) && len(ids) > 0 && s.bearers[ids[0]] != nil }
	return cmp.Or(last(m.sessions, hasBearer), last(m.sessions, isOnTunnel))
}

func (m *Monitor) newSession(r message) *session {
	s := &session{access: &tunnel{}, core: &tunnel{}, bearers: map[wire.EBI]*bearer{}, linked: procedure.EBI(r.IEs)}
	if sibling := m.sessionOf(r); sibling != nil && r.TEID != 0 {
		s.access = sibling.access
	}
	s.imsi, _ = wire.Get[wire.IMSI](r.IEs, 0)
	s.apn, _ = wire.Get[wire.APN](r.IEs, 0)
	s.core.peer, _ = wire.Get[wire.FTEID](r.IEs, 1)
	s.moved = m.IsSGW && s.core.peer.TEID != 0
	for _, c := range procedure.Contexts(r.IEs) {
		s.bearers[procedure.EBI(c)], s.linked = s.newBearer(c), cmp.Or(s.linked, procedure.EBI(c))
	}
	for _, c := range r.IEs.All(wire.TypeBearerContext, 1) { // A bearer that is to be removed stays until then.
		s.bearers[procedure.EBI(c.IEs)] = s.newBearer(c.IEs)
	}
	// The node drops a session that the new one collides with (clause 7.2.1), and an SGW may drop the UE with it.
	// After a handover from another access, the new session has the old one's address.
	for _, old := range m.sessions {
		collides := old.bearers[s.linked] != nil || (m.IsSGW && r.TEID == 0) || procedure.Has(r.IEs, wire.Handover)
		old.live = old.live && (old.imsi != s.imsi || !collides)
	}
	m.sessions = append(m.sessions, s)
	return s
}

// hearReply takes in a peer's answer to a request of the node's.
func (m *Monitor) hearReply(r message, faulty bool) {
	x := last(m.exchanges, func(x *exchange) bool {
		return x.onward != nil && x.answer == nil && x.onward.Sequence == r.Sequence && standard.Definition(x.onward.Type).Reply == r.Type
	})
	if x == nil {
		return
	}
	x.answer, x.faulty, x.special = r.Message, faulty, x.special || r.paired || r.Cause() != wire.Accepted
	if faulty || !r.Cause().Accepts() {
		return
	}
	switch s := x.session; r.Type {
	case wire.CreateSessionResponse:
		s.core.peer, _ = wire.Get[wire.FTEID](r.IEs, 1)
	case wire.CreateBearerResponse:
		for i, c := range procedure.Contexts(r.IEs) {
			if b := x.offeredAs(c, i); b != nil && procedure.CauseIn(c).Accepts() {
				b.id = procedure.EBI(c)
				s.bearers[b.id] = b
			}
		}
	case wire.UpdateBearerResponse:
		for _, c := range procedure.Contexts(x.request.IEs) {
			qos, given := wire.Get[wire.BearerQoS](c, 0)
			switch b, cause := s.bearers[procedure.EBI(c)], procedure.CauseIn(procedure.ContextOf(procedure.EBI(c), r.IEs)); {
			case b != nil && given && cause.Accepts():
				b.arp = qos.ARP
			case cause == wire.ContextNotFound:
				delete(s.bearers, procedure.EBI(c))
			}
		}
	default:
	}
}

func (m *Monitor) hearData(datagram []byte) {
	switch user, _ := gtpu.Decode(datagram); user.Type {
	case gtpu.GPDU:
		if b := last(m.liveBearers(), func(b *bearer) bool { return b.ends[wire.S5USGW].TEID == user.TEID }); b != nil {
			m.data = append(m.data, b)
		}
	case gtpu.ErrorIndication:
		m.doubtAll()
	default:
	}
}
