package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file follows a UE from one MME or SGSN to the next: on S10, S3, S16 and N26.

// noteMobility makes the tunnel of an accepted request. That of a handover lasts until this is complete or cancelled. That
// of a Context Request has only the acknowledgement to come, which its number ties to the response.
func (c *Checker) noteMobility(x *transaction, request *wire.Message, p *packet) {
	t := c.newTunnel(cmp.Or(x.imsi, p.imsi))
	t.plane = ofMobility
	asker, _ := wire.Get[wire.FTEID](request.IEs, 0)
	answerer, _ := wire.Get[wire.FTEID](p.IEs, 0)
	p.from.roles |= roleOf[answerer.Interface&63]
	c.judgeSharedEnd(t, gateway, c.setEnd(t, gateway, x.to, answerer, p.number), x, p)
	c.judgeSharedEnd(t, access, c.setEnd(t, access, x.from, asker, x.number), x, p)
	if c.totals.Transfers++; x.kind == wire.ContextRequest {
		c.endTunnel(t, -1)
		return
	}
	for _, connection := range request.IEs.All(wire.TypePDNConnection, 0) {
		if len(t.sessions) < maxOnTunnel {
			t.sessions = append(t.sessions, &session{tunnel: t, number: x.number, linked: procedure.EBI(connection.IEs), bearers: namedIn(connection.IEs)})
		}
	}
}

// noteContext is for a sound message that hands a UE's sessions over. It holds them to what the capture has had on S11.
func (c *Checker) noteContext(p *packet) {
	end, _ := wire.Get[wire.FTEID](p.IEs, 1)
	at := end.Addr(p.from.addr)
	if !p.imsi.isKnown() || !at.IsValid() || at.IsUnspecified() {
		return
	}
	c.noteHint(end, p.from, hint{imsi: p.imsi})
	t := c.ofUE[ueKey{c.nodeAt(at).id, p.imsi}]
	for t != nil && !isAccess(t.kind) {
		t = t.sibling
	}
	if t == nil || !t.isWhole || len(t.pending) > 0 || t.restarted() != nil {
		return
	}
	if given := t.ends[gateway]; given.teid != end.TEID {
		c.suspect("CAP-MOBILITY-CONTEXT", p.alone().after(given.number), p.Type, " has the SGW's TEID ", hex(end.TEID), " in place of ", hex(given.teid))
		return
	}
	connections := p.IEs.All(wire.TypePDNConnection, 0)
	for _, s := range t.sessions { // A target may not be able to take one without an address.
		isIn := func(connection wire.IE) bool { return s.has(procedure.EBI(connection.IEs)) }
		if s.isLive() && s.addresses != [2]uint64{} && s.linked >= leastEBI && s.leaving>>s.linked&1 == 0 && !slices.ContainsFunc(connections, isIn) {
			c.suspect("CAP-MOBILITY-CONTEXT", p.alone().after(s.number), p.Type, " lacks the PDN connection of bearer ", s.linked)
			return
		}
	}
	for _, connection := range connections {
		linked := procedure.EBI(connection.IEs)
		if s := t.holderOf(linked); s == nil {
			c.suspect("CAP-MOBILITY-CONTEXT", p.alone().after(t.ends[gateway].number), p.Type, " has a PDN connection of bearer ", linked, ", which the UE lacks")
		} else if text := s.differenceFrom(connection.IEs); text != "" && s.isLive() {
			c.suspect("CAP-MOBILITY-CONTEXT", p.alone().after(s.number), p.Type, " has ", text)
		}
	}
}

// leastEBI is the lowest that any target can take.
const leastEBI = 5

// differenceFrom is empty if a PDN Connection IE has the session as it is.
func (s *session) differenceFrom(connection wire.IEs) string {
	if far, _ := wire.Get[wire.FTEID](connection, 0); s.pgwTEID != 0 && far.TEID != s.pgwTEID {
		return fmt.Sprint("the PGW's TEID ", hex(far.TEID), " in place of ", hex(s.pgwTEID))
	}
	var given wire.PAA
	if v4, has := wire.Get[wire.IPAddress](connection, 0); has && v4.Is4() {
		given.IPv4 = v4.Addr
	}
	if v6, has := wire.Get[wire.IPAddress](connection, 1); has && v6.Is6() {
		given.IPv6 = v6.Addr
	}
	for i, address := range addressesIn(given) {
		if s.addresses[i] != 0 && address != s.addresses[i] {
			return fmt.Sprint("not the ", [...]string{"IPv4 address", "IPv6 prefix"}[i], " that the PDN connection of bearer ", s.linked, " was given")
		}
	}
	for id := range wire.EBI(16) {
		context := procedure.ContextOf(id, connection)
		uplink, hasUplink := wire.Get[wire.FTEID](context, 0)
		isUplink := func(f *flow) bool { return f.ebi == id && ofSGW>>f.kind&1 != 0 }
		switch {
		case context == nil && s.has(id) && id >= leastEBI && s.leaving>>id&1 == 0:
			return fmt.Sprint("no Bearer Context for bearer ", id)
		case context != nil && !s.has(id):
			return fmt.Sprint("a Bearer Context for bearer ", id, ", which the PDN connection lacks")
		case hasUplink && slices.ContainsFunc(s.flows, isUplink) &&
			!slices.ContainsFunc(s.flows, func(f *flow) bool { return isUplink(f) && uint32(f.key) == uplink.TEID }):
			return fmt.Sprint("the F-TEID ", uplink, " for bearer ", id, ", which the SGW has not given it")
		}
	}
	return ""
}
