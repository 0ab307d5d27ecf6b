package check

import (
	"fmt"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges the IEs whose condition a request shows, or a request and its reply together.

func has(ies wire.IEs, t wire.IEType, instance uint8) bool {
	return slices.ContainsFunc(ies, func(ie wire.IE) bool { return ie.Type == t && ie.Instance == instance })
}

func hasFTEID(ies wire.IEs) bool {
	return slices.ContainsFunc(ies, func(ie wire.IE) bool { return ie.Type == wire.TypeFTEID })
}

// interfacesIn has a bit for the interface type of each F-TEID.
func interfacesIn(ies wire.IEs) (set uint64) {
	for _, ie := range ies {
		if ie.Type == wire.TypeFTEID && len(ie.Value) > 0 {
			set |= 1 << (ie.Value[0] & 63)
		}
	}
	return set
}

// isAccess tells whether a sender's F-TEID is one of S11 or S4.
func isAccess(i wire.Interface) bool { return i == wire.S11MME || i == s4SGSN }

// userInstances are those of the F-TEIDs for data in a Create Session Request and its response, by the sender's interface type.
var userInstances = map[wire.Interface][2]uint8{wire.S5CSGW: {2, 2}, wire.S2bCEPDG: {5, 4}, s2aTWAN: {6, 5}}

// isTakeover tells whether a Create Session Request is for a session that its PGW has already.
func isTakeover(request wire.IEs) bool {
	far, _ := wire.Get[wire.FTEID](request, 1)
	return far.TEID != 0 || has(request, wire.TypeEBI, 0) || procedure.Has(request, wire.Operation)
}

func (c *Checker) judgeRequest(x *transaction, p *packet, sender wire.FTEID) {
	lacks := func(r Rule, what string) { c.breach(r, p.alone(), p.Type, " has no ", what) }
	switch p.Type {
	case wire.CreateSessionRequest:
		c.judgeCreation(p, sender, lacks)
	case wire.DeleteSessionRequest:
		if !has(p.IEs, wire.TypeEBI, 0) && procedure.Has(p.IEs, wire.Operation) {
			lacks("CAP-COND-LINKED-BEARER", "Linked EPS Bearer ID, though it is to be passed on to the PGW")
		}
	case wire.DeleteBearerRequest:
		if whole, some := has(p.IEs, wire.TypeEBI, 0), has(p.IEs, wire.TypeEBI, 1); whole == some {
			c.breach("CAP-COND-DELETED-BEARERS", p.alone(), p.Type, map[bool]string{true: " has both an LBI and EBIs", false: " has neither an LBI nor an EBI"}[whole])
		}
	case wire.CreateBearerRequest:
		c.judgeNewBearers(x, p, lacks)
	default:
	}
	if procedure.IsFromPGW(p.Type) && p.Sequence&wire.CommandBit == 0 && has(p.IEs, wire.TypePTI, 0) && !p.isSecond {
		c.breach("CAP-COMMAND-NUMBER", p.alone(), p.Type, " has a PTI, so a Command has triggered it, but its number ", hex(p.Sequence), " is none of a Command")
	}
	if p.HasTEID && p.TEID == 0 && isOnTunnel(p.Type) && p.Type != wire.DownlinkDataNotification && p.from.addr.IsValid() {
		c.suspect("CAP-REQUEST-TEID-ZERO", p.alone(), p.Type, " is on TEID 0")
	}
	if !c.isServerPort(p.toPort) && p.fromPort == wire.Port && p.Sequence&wire.CommandBit == 0 && !p.isSecond {
		c.suspect("CAP-REQUEST-PORT", p.alone(), p.Type, " goes to port ", p.toPort)
	}
}

func (c *Checker) judgeCreation(p *packet, sender wire.FTEID, lacks func(Rule, string)) {
	if !has(p.IEs, wire.TypeIMSI, 0) && !has(p.IEs, wire.TypeMEI, 0) {
		lacks("CAP-COND-IDENTITY", "IMSI, and no MEI in its place")
	}
	if isAccess(sender.Interface) && !has(p.IEs, wire.TypeFTEID, 1) {
		lacks("CAP-COND-PGW-ADDRESS", "PGW address")
	}
	if !isTakeover(p.IEs) && !has(p.IEs, wire.TypePAA, 0) {
		lacks("CAP-COND-PDN-ADDRESS", "PAA, though it is for a new PDN connection")
	}
	instances, isToPGW := userInstances[sender.Interface]
	if isToPGW && slices.ContainsFunc(p.IEs, func(ie wire.IE) bool { return procedure.IsContext(ie) && !has(ie.IEs, wire.TypeFTEID, instances[0]) }) {
		lacks("CAP-COND-USER-FTEID", "F-TEID for a bearer's downlink data")
	}
}

func (c *Checker) judgeNewBearers(x *transaction, p *packet, lacks func(Rule, string)) {
	for _, context := range procedure.Contexts(p.IEs) {
		if id := procedure.EBI(context); id != 0 {
			c.breach("CAP-BEARER-NEW-EBI", p.alone(), p.Type, " gives a new bearer the EBI ", id, " in place of 0")
		}
		isOnS5 := interfacesIn(context) == 1<<wire.S5UPGW && p.from.roles&sgw == 0
		if !hasFTEID(context) || (isOnS5 && !has(context, wire.TypeFTEID, 1)) {
			lacks("CAP-COND-USER-FTEID", "F-TEID in its place for the new bearer's uplink data")
		}
		switch t := x.tunnel; {
		case has(context, wire.TypeChargingID, 0):
		case isOnS5:
			lacks("CAP-COND-CHARGING-ID", "Charging ID for the new bearer")
		case t != nil && t.kind == wire.S5CSGW:
			c.suspect("CAP-COND-CHARGING-ID", p.alone().after(t.ends[access].number), p.Type, " has no Charging ID for the new bearer")
		}
	}
}

// judgeBearers wants an acceptance to report on the bearers of its request, and on no other.
func (c *Checker) judgeBearers(x *transaction, request *wire.Message, p *packet) {
	if !isOfBearers(p.Type) {
		return
	}
	if x.kind == wire.CreateBearerRequest {
		if asked, given := len(procedure.Contexts(request.IEs)), len(procedure.Contexts(p.IEs)); given < asked {
			c.breach("CAP-BEARER-LEFT-OUT", x.with(p), p.Type, " reports on ", given, " of ", asked, " new bearers")
		} else if given > asked {
			c.breach("CAP-BEARER-INVENTED", x.with(p), p.Type, " reports on ", given, " new bearers in place of ", asked)
		}
		return
	}
	reported := procedure.Named(p.IEs)
	for i, ie := range request.IEs {
		isAsked := procedure.IsContext(ie)
		if x.kind == wire.DeleteBearerRequest {
			isAsked = ie.Key == wire.Key{Type: wire.TypeEBI, Instance: 1}
		}
		if !isAsked {
			continue
		}
		if id := procedure.Named(request.IEs[i : i+1]); len(id) > 0 && !slices.Contains(reported, id[0]) {
			c.breach("CAP-BEARER-LEFT-OUT", x.with(p), p.Type, " has no Bearer Context for bearer ", id[0])
			break
		}
	}
	// Where a request names only a PDN connection, the reply may name any of its bearers, and a Modify Bearer Response names the LBI.
	if has(request.IEs, wire.TypeBearerContext, 0) || has(request.IEs, wire.TypeEBI, 1) {
		asked := append(procedure.Named(request.IEs), procedure.EBI(p.IEs))
		if strays := procedure.Strays(p.IEs, asked); strays != nil {
			c.breach("CAP-BEARER-INVENTED", x.with(p), p.Type, " reports on bearer ", strays[0], ", which its request does not name")
		}
	}
}

// judgeGranted wants an acceptance to have what its procedure is for.
func (c *Checker) judgeGranted(x *transaction, request *wire.Message, p *packet) {
	lacks := func(r Rule, what string) { c.breach(r, x.with(p), p.Type, " accepts, and has no ", what) }
	sender, _ := wire.Get[wire.FTEID](request.IEs, 0)
	instances, isFromPGW := userInstances[sender.Interface]
	if x.kind == wire.CreateSessionRequest {
		isNew := !isTakeover(request.IEs)
		if isAccess(sender.Interface) && !has(p.IEs, wire.TypeFTEID, 0) {
			lacks("CAP-COND-CONTROL-FTEID", "Sender F-TEID")
		} else if isNew && (isFromPGW || isAccess(sender.Interface)) && !has(p.IEs, wire.TypeFTEID, 1) {
			lacks("CAP-COND-CONTROL-FTEID", "F-TEID of the PGW's control plane")
		}
		if isNew && !has(p.IEs, wire.TypePAA, 0) && !isWithoutAddress(request.IEs) {
			lacks("CAP-COND-PDN-ADDRESS", "PAA")
		}
	}
	// An SGW may pass the eNodeB's F-TEID on by mistake.
	mayBeOnS11 := p.from.roles != pgw && (x.tunnel == nil || x.tunnel.kind == noInterface || isAccess(x.tunnel.kind))
	for _, ie := range p.IEs {
		if !procedure.IsContext(ie) || procedure.CauseIn(ie.IEs).Rejects() {
			continue
		}
		asked, isCreated := procedure.ContextOf(procedure.EBI(ie.IEs), request.IEs), x.kind == wire.CreateSessionRequest
		given, _ := wire.Get[wire.FTEID](asked, 0)
		own, hasOwn := wire.Get[wire.FTEID](ie.IEs, 0)
		switch isConnected := mayBeOnS11 && p.Type != wire.CreateBearerResponse && has(asked, wire.TypeFTEID, 0) && given.Interface == wire.S1UENodeB; {
		case isConnected && hasOwn && own.TEID == given.TEID && own.IPv4 == given.IPv4 && own.IPv6 == given.IPv6 && (own == given || own.Addr(p.from.addr) != p.from.addr):
			c.breach("CAP-ID-MIRRORED", x.with(p), p.Type, " gives the eNodeB's F-TEID ", given, " as its own")
		case isCreated && isFromPGW && !has(ie.IEs, wire.TypeFTEID, instances[1]),
			isCreated && isAccess(sender.Interface) && !slices.ContainsFunc(ie.IEs, isOfSGWTowardsUE),
			isConnected && p.Type != wire.UpdateBearerResponse && !has(ie.IEs, wire.TypeFTEID, 0),
			p.Type == wire.CreateBearerResponse && !hasFTEID(ie.IEs):
			lacks("CAP-COND-USER-FTEID", "F-TEID for the data of bearer "+fmt.Sprint(procedure.EBI(ie.IEs)))
		case isCreated && sender.Interface == wire.S5CSGW && !has(ie.IEs, wire.TypeChargingID, 0):
			lacks("CAP-COND-CHARGING-ID", "Charging ID for bearer "+fmt.Sprint(procedure.EBI(ie.IEs)))
		}
	}
}

// isOfSGWTowardsUE is for the Bearer Context of a Create Session Response.
func isOfSGWTowardsUE(ie wire.IE) bool {
	return ie.Type == wire.TypeFTEID && (ie.Instance <= 1 || ie.Instance == 3 || ie.Instance == 6)
}

func isWithoutAddress(request wire.IEs) bool {
	asked, _ := wire.Get[wire.PDNType](request, 0)
	return asked > wire.IPv4v6
}
