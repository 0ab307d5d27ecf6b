package monitor

import (
	"cmp"
	"fmt"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges the node's own requests.

func (m *Monitor) judgeRequestOfSGW(r message) {
	if r.Type == wire.DownlinkDataNotification {
		m.judgeNotification(r)
		return
	}
	// An SGW may begin a procedure by itself, such as the deletion of a session that has collided.
	x := m.causeOf(r)
	if x == nil || x.session == nil || x.faulty {
		return
	}
	x.onward = r.Message
	m.belongsTo(x)
	switch s := x.session; {
	case x.command != nil:
		x.command.done = true
		m.judgeTriggeredHeader(r, x.command)
	case r.paired: // It goes where the response does (clause 4.2.2.3).
		same(m, HeaderTEID, "TEID", hex(r.TEID), hex(s.access.peer.TEID))
	case procedure.IsFromPGW(r.Type):
		m.judgeInitialHeader(r, s.access.peer)
	default:
		m.judgeInitialHeader(r, s.core.peer)
	}
	if r.Type == wire.ModifyBearerRequest {
		m.judgeModification(r, x.session)
		return
	}
	m.judgeRelayed(x.request.Message, r.Message)
	m.judgeCauseForm(r.IEs, "Cause", x)
	switch r.Type {
	case wire.CreateSessionRequest:
		m.judgeEndsTowardsPGW(r, x.session, 2)
	case wire.CreateBearerRequest:
		for i, c := range procedure.Contexts(r.IEs) {
			if b := x.offeredAs(c, i); b != nil {
				m.judgeUserEnd(c, 0, wire.S1USGW, b)
			}
		}
	default:
	}
}

// causeOf finds the request that an SGW passes on. It may have answered that already. A change of SGW makes a
// Modify Bearer Request of a Create Session Request.
func (m *Monitor) causeOf(r message) *exchange {
	fits := func(x *exchange) bool {
		isTakeover := r.Type == wire.ModifyBearerRequest && x.request.Type == wire.CreateSessionRequest && x.session != nil && x.session.moved
		return x.onward == nil && (x.request.Type == r.Type || isTakeover)
	}
	imsi, _ := wire.Get[wire.IMSI](r.IEs, 0)
	isOpen := func(x *exchange) bool { return fits(x) && !x.done }
	isOfSession := func(x *exchange) bool {
		s := x.session
		return fits(x) && s != nil && (s.imsi == imsi || (r.TEID != 0 && (s.core.peer.TEID == r.TEID || s.access.peer.TEID == r.TEID)))
	}
	if x := last(m.exchanges, func(x *exchange) bool { return isOpen(x) && (x.faulty || isOfSession(x)) }); x != nil {
		return x
	}
	return cmp.Or(last(m.exchanges, isOpen), last(m.exchanges[max(len(m.exchanges)-1, 0):], isOfSession))
}

func (m *Monitor) judgeInitialHeader(r message, to wire.FTEID) {
	same(m, RequestAddress, "destination", r.dst, netip.AddrPortFrom(to.Addr(r.dst.Addr()), wire.Port))
	if !m.mayHave(r.src.Addr()) {
		m.breach(RequestAddress, "source", fmt.Sprint("source ", r.src))
	}
	same(m, HeaderTEID, "TEID", hex(r.TEID), hex(to.TEID))
}

// judgeModification is for the Modify Bearer Request in which an SGW tells the PGW of a change. After a takeover, it has F-TEIDs.
func (m *Monitor) judgeModification(r message, s *session) {
	if rat, given := wire.Get[wire.RATType](r.IEs, 0); given {
		same(m, Relayed, "RAT Type", rat, s.rat)
	} else if s.moved {
		m.lacks("RAT Type")
	}
	m.judgeNamesOnly(r.IEs, s.bearerIDs())
	if s.moved {
		m.judgeEndsTowardsPGW(r, s, 1)
	}
	s.moved = false
}

func (m *Monitor) judgeEndsTowardsPGW(r message, s *session, userInstance uint8) {
	m.judgeControlEnd(r.IEs, 0, wire.S5CSGW, s, s.core)
	for _, id := range s.bearerIDs() {
		if c := procedure.ContextOf(id, r.IEs); c != nil {
			m.judgeUserEnd(c, userInstance, wire.S5USGW, s.bearers[id])
		} else if r.Type == wire.ModifyBearerRequest { // A Create Session Request has been compared with the MME's.
			m.lacksContext(id)
		}
	}
}

func (m *Monitor) judgeNotification(r message) {
	ids := procedure.Named(r.IEs)
	isOfUE := func(b *bearer) bool { return b.live && b.access.peer.TEID == r.TEID }
	b := cmp.Or(
		last(m.data, func(b *bearer) bool { return isOfUE(b) && slices.Contains(ids, b.id) }),
		last(m.data, isOfUE), last(m.data, func(b *bearer) bool { return b.live }))
	if m.current.Procedure = r.Type; b == nil {
		return
	}
	m.judgeInitialHeader(r, b.access.peer)
	if len(ids) == 0 {
		m.lacks("EBI")
	} else if !slices.Contains(ids, b.id) {
		same(m, Notification, "EBI", ids[0], b.id)
	}
	if arp, given := wire.Get[wire.ARP](r.IEs, 0); !given {
		m.lacks("ARP")
	} else if len(ids) <= 1 {
		same(m, Notification, "ARP", arp, b.arp)
	}
}

// judgeRequestOfPGW leaves the QoS, the filters and the bit rates to the PGW's policy.
func (m *Monitor) judgeRequestOfPGW(r message) {
	if !procedure.IsFromPGW(r.Type) {
		return
	}
	// Only a triggered request has the top bit set (clause 7.6).
	mayTrigger := func(x *exchange) bool {
		return !x.done && x.session != nil && r.Sequence&x.request.Sequence&wire.CommandBit != 0
	}
	x := cmp.Or(
		last(m.exchanges, func(x *exchange) bool { return mayTrigger(x) && x.request.Sequence == r.Sequence }),
		last(m.exchanges, func(x *exchange) bool { return mayTrigger(x) && x.via.peer.TEID == r.TEID }))
	if x != nil {
		x.done = true
		m.belongsTo(x)
		m.judgeTriggeredHeader(r, x)
		m.judgeTriggered(r, x)
	} else {
		s := last(m.sessions, func(s *session) bool { return s.live && s.access.peer.TEID == r.TEID })
		if s == nil {
			return
		}
		x = &exchange{request: r, session: s, done: true}
		m.exchanges = append(m.exchanges, x)
	}
	x.onward = r.Message
	switch r.Type {
	case wire.CreateBearerRequest:
		same(m, Bearers, "EBI", procedure.EBI(r.IEs), x.session.linked)
		for _, c := range procedure.Contexts(r.IEs) {
			b := x.session.newBearer(c)
			x.offered = append(x.offered, b)
			same(m, Bearers, "EBI"+procedure.InContext, b.id, 0)
			m.judgeUserEnd(c, x.session.pgwEnds().later, x.session.pgwEnds().user, b)
			m.judgeChargingID(c, b)
		}
	case wire.DeleteBearerRequest:
		x.session.release(r.IEs)
	default:
	}
}

// judgeTriggered holds a PGW's request to the Command that it answers.
func (m *Monitor) judgeTriggered(r message, x *exchange) {
	switch x.request.Type {
	case wire.BearerResourceCommand:
		asked, _ := wire.Get[wire.PTI](x.request.IEs, 0)
		given, _ := wire.Get[wire.PTI](r.IEs, 0)
		same(m, Bearers, "PTI", given, asked)
	case wire.DeleteBearerCommand:
		m.judgeNamesOnly(r.IEs, procedure.Named(x.request.IEs))
		if id := procedure.EBI(r.IEs); id != 0 {
			same(m, Bearers, "EBI", id, x.session.linked)
		}
	default:
		m.judgeNamesOnly(r.IEs, x.session.bearerIDs())
	}
}
