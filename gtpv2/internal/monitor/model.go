package monitor

import (
	"maps"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// tunnel is the two ends of a GTP-C tunnel, as far as they are known.
type tunnel struct{ own, peer wire.FTEID }

// session is a PDN connection.
type session struct {
	imsi   wire.IMSI
	apn    wire.APN
	linked wire.EBI
	// access is the tunnel towards the UE, which a UE's connections share on S11. core is an SGW's tunnel to the PGW.
	access, core *tunnel
	address      wire.PAA
	rat          wire.RATType
	bearers      map[wire.EBI]*bearer
	// moved says that the SGW has taken the session over, and has yet to tell the PGW.
	moved bool
	// live is set from the node's acceptance for as long as the node certainly has the session.
	live bool
}

type bearer struct {
	*session
	id  wire.EBI
	arp wire.ARP
	// ends are the bearer's F-TEIDs by interface type: the node's own, and at an SGW the PGW's too.
	ends map[wire.Interface]wire.FTEID
	// charging is nil until a PGW has given one.
	charging *wire.ChargingID
}

func (s *session) newBearer(context wire.IEs) *bearer {
	qos, _ := wire.Get[wire.BearerQoS](context, 0)
	return &bearer{session: s, id: procedure.EBI(context), arp: qos.ARP, ends: map[wire.Interface]wire.FTEID{}}
}

// pgwEnds are a PGW's interface types on S5/S8 or on S2b, and the instances of its F-TEIDs for data: in a Create Session
// Response and in a Create Bearer Request.
type pgwEnds struct {
	control, user  wire.Interface
	atFirst, later uint8
}

func (s *session) pgwEnds() pgwEnds {
	if s.access.peer.Interface == wire.S2bCEPDG {
		return pgwEnds{wire.S2bCPGW, wire.S2bUPGW, 4, 4}
	}
	return pgwEnds{wire.S5CPGW, wire.S5UPGW, 2, 1}
}

func (s *session) bearerIDs() []wire.EBI { return slices.Sorted(maps.Keys(s.bearers)) }

// release ends the bearers that a Delete Bearer Request names, and with the default bearer the session.
func (s *session) release(ies wire.IEs) {
	for _, id := range procedure.Named(ies.Without(wire.Key{Type: wire.TypeBearerContext})) {
		delete(s.bearers, id)
		s.live = s.live && id != s.linked
	}
}

// liveBearers lists those of every live session.
func (m *Monitor) liveBearers() (all []*bearer) {
	for _, s := range m.sessions {
		if s.live {
			all = slices.AppendSeq(all, maps.Values(s.bearers))
		}
	}
	return all
}

// doubtAll follows an event on which the node may have dropped any session: a fault, a restart or a failed path.
func (m *Monitor) doubtAll() {
	for _, s := range m.sessions {
		s.live = false
	}
	m.data = nil
}

// exchange is a peer's request, and what has come of it.
type exchange struct {
	request message
	// reply is the type of the response.
	reply wire.MessageType
	// session is nil for an unknown TEID. via is the tunnel that the request came on, and formerTEID the sender's before it.
	session    *session
	via        *tunnel
	formerTEID uint32
	// command is the exchange that has triggered this one.
	command *exchange
	// onward is the node's own request on account of this one, and answer the reply to that.
	onward, answer *wire.Message
	// offered are the bearers of a Create Bearer Request, which have no EBI yet.
	offered []*bearer
	// faulty says that a peer's message has had an error, and special is as in [Breach].
	faulty, special, done bool
}

func (x *exchange) beginning() wire.MessageType {
	if x.command != nil {
		return x.command.request.Type
	}
	return x.request.Type
}

// offeredAs finds a new bearer by an F-TEID that a Bearer Context repeats, and failing that by its place.
func (x *exchange) offeredAs(context wire.IEs, place int) *bearer {
	for _, ie := range context {
		end, isEnd := wire.Get[wire.FTEID](wire.IEs{ie}, ie.Instance)
		if b := last(x.offered, func(b *bearer) bool { return isEnd && b.ends[end.Interface] == end }); b != nil {
			return b
		}
	}
	if place < len(x.offered) {
		return x.offered[place]
	}
	return nil
}
