package check

import (
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file holds the bearers of an acceptance to those of its request.

// judgeBearers wants an acceptance to report on the bearers of its request, and on no other.
func (c *Checker) judgeBearers(x *transaction, request *wire.Message, p *packet) {
	switch {
	case x.kind == wire.CreateBearerRequest:
		c.judgeNewBearers(x, procedure.Contexts(request.IEs), p)
	case x.kind == wire.ForwardRelocationRequest:
		var asked []wire.EBI
		for _, connection := range request.IEs.All(wire.TypePDNConnection, 0) {
			asked = append(asked, procedure.Named(connection.IEs)...)
		}
		c.judgeStrays(x, asked, p)
	case x.kind == wire.CreateIndirectDataForwardingTunnelRequest:
		c.judgeStrays(x, procedure.Named(request.IEs), p)
	case x.kind == wire.DeleteBearerRequest && x.sure&ofWholeSession != 0:
		if asked, given := procedure.EBI(request.IEs), procedure.EBI(p.IEs); given != 0 && given != asked {
			c.judgeStrays(x, []wire.EBI{asked}, p)
		}
	case isOfBearers(p.Type) && !isAlike(request.IEs, p.IEs):
		c.judgeLeftOut(x, request, p)
		// Where a request names only a PDN connection, the reply may name any of its bearers, and a Modify Bearer Response names the LBI.
		if has(request.IEs, wire.TypeBearerContext, 0) || has(request.IEs, wire.TypeEBI, 1) {
			c.judgeStrays(x, append(procedure.Named(request.IEs), procedure.EBI(p.IEs)), p)
		}
	}
	if x.sure&onS11 != 0 && x.kind != wire.CreateBearerRequest {
		c.judgeMirrored(x, request, p)
	}
}

// isAlike tells whether two messages name the same bearers, as nearly all requests and their replies do.
func isAlike(a, b wire.IEs) bool { return namedIn(a) == namedIn(b) }

// namedIn has a bit for each bearer that a message names.
func namedIn(ies wire.IEs) (set uint16) {
	for i := range ies {
		if ie := &ies[i]; ie.Type == wire.TypeEBI && len(ie.Value) > 0 {
			set |= 1 << (ie.Value[0] & 0xf)
		} else if ie.Type == wire.TypeBearerContext {
			set |= 1 << procedure.EBI(ie.IEs)
		}
	}
	return set
}

func (c *Checker) judgeStrays(x *transaction, asked []wire.EBI, p *packet) {
	if strays := procedure.Strays(p.IEs, asked); strays != nil {
		c.breach("CAP-BEARER-INVENTED", x.with(p), p.Type, " reports on bearer ", strays[0], ", which its request does not name")
		if x.outer != nil && x.outer.relay != nil { // An SGW does well not to pass that on.
			x.outer.relay.broken = append(x.outer.relay.broken, "CAP-RELAY-BEARER")
		}
	}
}

func (c *Checker) judgeLeftOut(x *transaction, request *wire.Message, p *packet) {
	reported := namedIn(p.IEs)
	for i, ie := range request.IEs {
		isAsked := ie.Type == wire.TypeBearerContext && ie.Instance <= 1
		if x.kind == wire.DeleteBearerRequest {
			isAsked = ie.Key == wire.Key{Type: wire.TypeEBI, Instance: 1}
		}
		if id := procedure.Named(request.IEs[i : i+1]); isAsked && len(id) > 0 && reported>>id[0]&1 == 0 {
			c.breach("CAP-BEARER-LEFT-OUT", x.with(p), p.Type, " has no Bearer Context for bearer ", id[0],
				map[bool]string{true: ", which is to be removed"}[ie.Type == wire.TypeBearerContext && ie.Instance == 1])
			return
		}
	}
}

// judgeNewBearers knows them by the gateway's F-TEIDs, which the reply gives back, since the request has no EBI for them.
func (c *Checker) judgeNewBearers(x *transaction, asked []wire.IEs, p *packet) {
	given := procedure.Contexts(p.IEs)
	if len(given) < len(asked) {
		c.breach("CAP-BEARER-LEFT-OUT", x.with(p), p.Type, " reports on ", len(given), " of ", len(asked), " new bearers")
		return
	} else if len(given) > len(asked) {
		c.breach("CAP-BEARER-INVENTED", x.with(p), p.Type, " reports on ", len(given), " new bearers in place of ", len(asked))
		return
	}
	offered := fteidsIn(slices.Concat(asked...))
	for _, context := range given {
		for _, instance := range [...]uint8{1, 3, 5, 7, 9, 11} {
			back, isGiven := wire.Get[wire.FTEID](context, instance)
			if isGiven && !procedure.CauseIn(context).Rejects() && !slices.ContainsFunc(offered, func(f wire.FTEID) bool { return f.TEID == back.TEID }) {
				c.breach("CAP-BEARER-CORRELATION", x.with(p), p.Type, " gives back the F-TEID ", back, ", which its request does not have")
				return
			}
		}
	}
}

func fteidsIn(ies wire.IEs) (all []wire.FTEID) {
	for i, ie := range ies {
		if f, is := wire.Get[wire.FTEID](ies[i:i+1], ie.Instance); is {
			all = append(all, f)
		}
	}
	return all
}

func (c *Checker) judgeMirrored(x *transaction, request *wire.Message, p *packet) {
	for i := range p.IEs {
		context := p.IEs[i].IEs
		if !procedure.IsContext(p.IEs[i]) || procedure.CauseIn(context).Rejects() {
			continue
		}
		given, isGiven := wire.Get[wire.FTEID](procedure.ContextOf(procedure.EBI(context), request.IEs), 0)
		if !isGiven || given.Interface != wire.S1UENodeB {
			continue
		}
		own, hasOwn := wire.Get[wire.FTEID](context, 0)
		if hasOwn && own.TEID == given.TEID && own.IPv4 == given.IPv4 && own.IPv6 == given.IPv6 && (own == given || own.Addr(p.from.addr) != p.from.addr) {
			c.breach("CAP-ID-MIRRORED", x.with(p), p.Type, " gives the eNodeB's F-TEID ", given, " as its own")
			p.isMirrored = true
			return
		}
	}
}

func isOfBearers(reply wire.MessageType) bool {
	return reply == wire.CreateSessionResponse || reply == wire.ModifyBearerResponse || reply == wire.ModifyAccessBearersResponse ||
		reply == wire.CreateBearerResponse || reply == wire.UpdateBearerResponse || reply == wire.DeleteBearerResponse
}
