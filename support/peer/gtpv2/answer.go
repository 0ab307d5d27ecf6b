package gtpv2

import (
	"bytes"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Script answers the node's request in a fake peer's place. It is given the peer's default answer,
// and returns the octets to send, or nil for silence.
type Script func(tc *World, request *Heard, answer *wire.Message) []byte

// Script sets how the node's requests of a type are answered from now on.
func (tc *World) Script(t wire.MessageType, s Script) { tc.scripts[t] = s }

func (tc *World) answer(h *Heard) {
	if !h.awaitsAnswer() || (h.Session == nil && h.Type != wire.EchoRequest && h.Type != wire.PGWRestartNotification) {
		return
	}
	if !h.Again {
		m := tc.compose(h)
		if script := tc.scripts[h.Type]; script != nil && !h.ofProbe() {
			h.Answer = script(tc, h, m)
		} else {
			h.Answer = tc.Encode(m)
		}
		tc.noteAnswer(h)
	}
	if h.Answer != nil {
		tc.Reply(h, h.Answer)
	}
}

// Reply sends a reply to the address and port that the request came from. Some nodes receive
// replies only on the port where they listen for requests, so if that port differs, a copy goes
// there too.
func (tc *World) Reply(to *Heard, datagram []byte) {
	if to.ofProbe() {
		defer tc.SetAside(spec.Probe)()
	}
	tc.ReplyToSource(to, datagram)
	if to.Packet.Src.Port() != tc.At.Port() {
		tc.Transmit(to.Packet.Dst, tc.At, datagram, tc.scripts[to.Type] != nil && isFaulty(datagram))
	}
}

// AnswerNow sends the fake peer's default answer to a request that a script has left unanswered.
func (tc *World) AnswerNow(h *Heard) { tc.AnswerWith(h, tc.compose(h)) }

// failure returns the Failure Indication for a Command, with the Command's IEs that it has to repeat (clause 6.1.1).
func (tc *World) failure(h *Heard) *wire.Message {
	m, why := tc.compose(h), wire.New(wire.Cause{Value: wire.NoResources})
	m.Type, m.IEs = definition(h.Type).Reply, slices.Concat(wire.IEs{why}, bearerIDs(h.IEs, 0), h.IEs.All(wire.TypePTI, 0))
	for _, c := range h.IEs.All(wire.TypeBearerContext, 0) {
		if h.Type == wire.DeleteBearerCommand {
			m.IEs = append(m.IEs, context(append(bearerIDs(c.IEs, 0), why)...))
		}
	}
	return m
}

// AnswerWith sends an answer to a request that a script has left unanswered.
func (tc *World) AnswerWith(h *Heard, m *wire.Message) {
	answer := tc.Encode(m)
	for _, sent := range tc.heard {
		if sent.Type == h.Type && bytes.Equal(sent.Packet.Payload, h.Packet.Payload) {
			sent.Answer = answer
		}
	}
	tc.noteAnswer(h)
	tc.Reply(h, answer)
}

// ReplyToSource sends a reply only to the request's source address and port, as clause 4.2.2.2 says.
func (tc *World) ReplyToSource(to *Heard, datagram []byte) {
	tc.transmit(to.Packet.Dst, tc.source(to), datagram, tc.scripts[to.Type] != nil && isFaulty(datagram), to.ofProbe())
}

func (tc *World) source(h *Heard) netip.AddrPort {
	return tc.Follow(h.Packet.Src.Addr(), h.Packet.Src.Port())
}

var accepted = wire.Cause{Value: wire.Accepted}

// bearerIDs decodes the EBIs of one instance as a receiver would, and encodes them again at
// instance 0. Echoing the node's own octets would hide that the node has taken spare bits for a
// part of the value.
func bearerIDs(ies wire.IEs, instance uint8) (ids wire.IEs) {
	for _, ie := range ies.All(wire.TypeEBI, instance) {
		if id, valid := wire.Get[wire.EBI](wire.IEs{ie}, instance); valid {
			ids = append(ids, wire.New(id))
		}
	}
	return ids
}

// compose returns the default answer: that of a peer which accepts every request.
func (tc *World) compose(h *Heard) *wire.Message {
	m, s := wire.NewMessage(definition(h.Type).Reply, 0, h.Sequence, wire.New(accepted)), h.Session
	switch h.Type {
	case wire.EchoRequest:
		m.IEs = tc.echoFrom(h.Packet.Dst.Addr())
		return m
	case wire.PGWRestartNotification:
		return m
	case wire.CreateSessionRequest:
		m.IEs = tc.created(h)
	case wire.ModifyBearerRequest, wire.UpdateBearerRequest:
		m.IEs = append(m.IEs, bearersModified(h)...)
	case wire.CreateBearerRequest:
		m.IEs = append(m.IEs, tc.bearersCreated(h)...)
	case wire.DeleteBearerRequest:
		m.IEs = append(m.IEs, bearerIDs(h.IEs, 0)...)
		for _, id := range bearerIDs(h.IEs, 1) {
			m.IEs = append(m.IEs, context(id, wire.New(accepted)))
		}
	case wire.ModifyBearerCommand:
		m.Type, m.IEs = wire.UpdateBearerRequest, UpdateBearer.Build(tc, s)
	case wire.DeleteBearerCommand:
		m.Type, m.IEs = wire.DeleteBearerRequest, bearersToDelete(h)
	case wire.BearerResourceCommand:
		m.Type, m.IEs = wire.CreateBearerRequest, append(CreateBearer.Build(tc, s), h.IEs.All(wire.TypePTI, 0)...)
	default:
	}
	if h.Type == wire.CreateBearerRequest || h.Type == wire.UpdateBearerRequest || h.Type == wire.DeleteBearerRequest {
		m.IEs = append(m.IEs, tc.whereabouts(s)...)
	}
	if m.TEID = s.FarNode.TEID; h.TEID == s.Near.TEID || slices.Contains(s.former, h.TEID) {
		m.TEID = s.Node.TEID
	}
	return m
}

// whereabouts is what the answer to a request about bearers says of the UE: its cell, or on S2b its local address.
func (tc *World) whereabouts(s *Session) wire.IEs {
	if s.Near.Interface == wire.S2bCEPDG {
		return values(wire.IPAddress{Addr: netip.AddrFrom4([4]byte{192, 0, 2, 77})})
	}
	return values(tc.location(laterCell), laterTimeZone)
}

func (tc *World) created(h *Heard) wire.IEs {
	s := h.Session
	s.FarNode, _ = wire.Get[wire.FTEID](h.IEs, 0)
	dns := wire.PCO{Options: []wire.Option{{ID: dnsServerRequest, Contents: wire.Octets{198, 51, 100, 53}}}}
	ies := append(values(accepted, s.Address(), wire.APNRestriction(1), granted, dns, tc.restartsAt(s.Far.IPv4)), wire.New(s.Far).At(1))
	s.noteDownlinks(h.IEs, 2)
	for _, c := range h.IEs.All(wire.TypeBearerContext, 0) {
		user := tc.Endpoint(PGW, wire.S5UPGW)
		ies = append(ies, context(append(bearerIDs(c.IEs, 0), wire.New(accepted), wire.New(user).At(2), wire.New(chargingIDOf(user)))...))
	}
	return ies
}

// bearersModified returns the Bearer Contexts of the response. After a relocation it also switches
// the session to the new SGW, and includes the Charging IDs (clause 7.2.8).
func bearersModified(h *Heard) (contexts wire.IEs) {
	outcome := values(accepted)
	if sgw, relocated := wire.Get[wire.FTEID](h.IEs, 0); relocated && h.Type == wire.ModifyBearerRequest {
		h.Session.FarNode, outcome = sgw, values(accepted, chargingIDOf(h.Session.Far))
		h.Session.noteDownlinks(h.IEs, 1)
	}
	for _, c := range h.IEs.All(wire.TypeBearerContext, 0) {
		contexts = append(contexts, context(append(bearerIDs(c.IEs, 0), outcome...)...))
	}
	return contexts
}

// bearersToDelete names those of a Delete Bearer Command, or the newest if the Command names none.
func bearersToDelete(command *Heard) (ids wire.IEs) {
	for _, c := range command.IEs.All(wire.TypeBearerContext, 0) {
		for _, id := range bearerIDs(c.IEs, 0) {
			ids = append(ids, id.At(1))
		}
	}
	if ids == nil {
		return wire.IEs{wire.New(command.Session.Newest()).At(1)}
	}
	return ids
}

// bearersCreated gives each new bearer an EBI, and repeats the F-TEID by which the node knows the
// bearer. It finds that F-TEID by its interface type, and leaves it to the rows to check the
// instance.
func (tc *World) bearersCreated(h *Heard) (contexts wire.IEs) {
	s := h.Session
	free, access := tc.freeEBIs(s), tc.access(s)
	for n, c := range h.IEs.All(wire.TypeBearerContext, 0) {
		bearer, ends := append(values(free[min(n, len(free)-1)], accepted), tc.accessEnd(s).At(access.later)), endsIn(c.IEs)
		if i := slices.IndexFunc(ends, func(end wire.FTEID) bool { return end.Interface == access.nodes }); i >= 0 {
			bearer = append(bearer, wire.New(ends[i]).At(access.repeated))
		}
		contexts = append(contexts, context(bearer...))
	}
	return contexts
}
