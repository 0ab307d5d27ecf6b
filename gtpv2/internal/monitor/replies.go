package monitor

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges the node's replies.

func (m *Monitor) judgeReply(r message) {
	x := m.answeredBy(r)
	if r.Cause() == wire.RemotePeerSilent {
		m.doubtAll()
	}
	if x == nil {
		return
	}
	if x.done, x.special = true, x.special || r.Cause().Rejects(); x.faulty {
		return
	}
	m.belongsTo(x)
	m.judgeTriggeredHeader(r, x)
	if m.judgeCauses(r, x); r.Type == wire.CreateIndirectDataForwardingTunnelResponse {
		m.judgeForwardingEnds(r.IEs)
	}
	if x.session == nil {
		return
	}
	if x.answer != nil && x.answer.Type == r.Type {
		m.judgeRelayed(x.answer, r.Message)
	} else if r.Type != wire.CreateBearerResponse {
		m.judgeNamesOnly(r.IEs, procedure.Named(x.request.IEs))
	}
	if !r.Cause().Accepts() {
		return
	}
	switch r.Type {
	case wire.CreateSessionResponse:
		m.judgeNewSession(r, x)
	case wire.ModifyBearerResponse, wire.ModifyAccessBearersResponse:
		m.judgeModifiedBearers(r, x)
	case wire.CreateBearerResponse:
		m.judgeNewBearers(r, x)
	default:
	}
}

// answeredBy finds a reply's exchange by the sequence number, or if that is wrong, by the TEID or the type alone.
func (m *Monitor) answeredBy(r message) *exchange {
	isOpen := func(x *exchange) bool { return !x.done && x.reply == r.Type }
	return cmp.Or(
		last(m.exchanges, func(x *exchange) bool { return isOpen(x) && x.request.Sequence == r.Sequence }),
		last(m.exchanges, func(x *exchange) bool { return isOpen(x) && x.via != nil && x.via.peer.TEID == r.TEID }),
		last(m.exchanges, isOpen))
}

// judgeTriggeredHeader is for a reply, and for the request that answers a Command.
func (m *Monitor) judgeTriggeredHeader(r message, x *exchange) {
	same(m, ReplyAddress, "destination", r.dst, x.request.src)
	same(m, ReplyAddress, "source", r.src, x.request.dst)
	if r.Type != wire.VersionNotSupportedIndication { // That may have any number (clause 5.3).
		same(m, SequenceNumber, "sequence number", hex(r.Sequence), hex(x.request.Sequence))
	}
	if x.session != nil && !procedure.MayUseTEID(r.TEID, x.formerTEID, r.Cause()) {
		same(m, HeaderTEID, "TEID", hex(r.TEID), hex(x.via.peer.TEID))
	}
}

// eachAsked calls a function for each bearer of a request that the reply accepts. It wants all reported on.
func (m *Monitor) eachAsked(r message, x *exchange, accepted func(*bearer, wire.IEs)) {
	for _, asked := range procedure.Contexts(x.request.IEs) {
		switch b, c := x.session.bearers[procedure.EBI(asked)], procedure.ContextOf(procedure.EBI(asked), r.IEs); {
		case b == nil:
		case c == nil:
			m.lacksContext(b.id)
		case !procedure.CauseIn(c).Rejects():
			accepted(b, c)
		case r.Type == wire.CreateSessionResponse:
			delete(x.session.bearers, b.id)
		case x.answer == nil && procedure.CauseIn(c) == wire.ContextNotFound:
			m.breach(CauseValue, "Cause"+procedure.InContext, fmt.Sprint("cause ", procedure.CauseIn(c), " for bearer ", b.id, ", which the node has"))
		}
	}
}

func (m *Monitor) lacksContext(id wire.EBI) {
	m.breach(Complete, "Bearer Context", fmt.Sprint("no Bearer Context for bearer ", id))
}

func (m *Monitor) judgeNewSession(r message, x *exchange) {
	s := x.session
	if s.live = true; m.IsSGW {
		m.judgeControlEnd(r.IEs, 0, wire.S11SGW, s, s.access)
		m.eachAsked(r, x, func(b *bearer, c wire.IEs) { m.judgeUserEnd(c, 0, wire.S1USGW, b) })
		return
	}
	ends := s.pgwEnds()
	if _, given := r.IEs.Find(wire.TypeFTEID, 0); given { // It is not needed, and is the same as the other.
		m.judgeControlEnd(r.IEs, 0, ends.control, s, s.access)
	}
	m.judgeControlEnd(r.IEs, 1, ends.control, s, s.access)
	m.judgeAddress(r.IEs, s)
	m.eachAsked(r, x, func(b *bearer, c wire.IEs) {
		m.judgeUserEnd(c, ends.atFirst, ends.user, b)
		m.judgeChargingID(c, b)
	})
}

func (m *Monitor) judgeModifiedBearers(r message, x *exchange) {
	m.eachAsked(r, x, func(b *bearer, c wire.IEs) {
		if m.IsSGW {
			m.judgeUserEnd(c, 0, wire.S1USGW, b)
		} else {
			m.judgeChargingID(c, b)
		}
	})
}

// judgeNewBearers is for an SGW's answer to the PGW, which knows each bearer by its own F-TEID.
func (m *Monitor) judgeNewBearers(r message, x *exchange) {
	for _, c := range procedure.Contexts(r.IEs) {
		if b := x.session.bearers[procedure.EBI(c)]; b != nil && slices.Contains(x.offered, b) {
			m.judgeUserEnd(c, 2, wire.S5USGW, b)
			if end, given := m.endOf(c, procedure.InContext, 3, wire.S5UPGW); given {
				same(m, Relayed, end.field, end.FTEID, b.ends[wire.S5UPGW])
			}
		}
	}
}

func (m *Monitor) judgeNamesOnly(ies wire.IEs, asked []wire.EBI) {
	for _, id := range procedure.Strays(ies, asked) {
		m.breach(Bearers, "EBI", fmt.Sprintf("EBI %d in place of one of %d", id, asked))
	}
}
