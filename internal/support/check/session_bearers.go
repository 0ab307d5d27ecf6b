package check

import (
	"cmp"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file keeps the bearers of each session.

// judgeKnown is for a bearer that a reply accepts. Another open request may be bringing it about.
func (c *Checker) judgeKnown(t *tunnel, id wire.EBI, x *transaction, p *packet) {
	if id != 0 && t.isWhole && !t.hasTwoPeers && len(t.pending) <= 1 && t.holderOf(id) == nil {
		c.suspect("CAP-BEARER-UNKNOWN", x.with(p).after(t.ends[gateway].number), p.Type, " accepts bearer ", id, ", which the session does not have")
	}
}

func (c *Checker) deleteBearer(t *tunnel, id wire.EBI, isLinked bool, p *packet) {
	s := t.holderOf(id)
	switch {
	case isLinked || (s != nil && s.linked == id):
		c.delete(t, id, false, p)
	case s != nil && !procedure.CauseIn(procedure.ContextOf(id, p.IEs)).Rejects():
		s.bearers &^= 1 << id
		c.retire(s, p.number, deleted, func(f *flow) bool { return f.ebi == id })
	}
}

// noteBearers takes the bearers that a reply accepts, and their tunnels for data. New ones belong to the session, if one is given.
func (c *Checker) noteBearers(t *tunnel, of *session, x *transaction, request *wire.Message, p *packet) {
	for _, ie := range p.IEs {
		id := procedure.EBI(ie.IEs)
		if ie.Key == (wire.Key{Type: wire.TypeBearerContext, Instance: 1}) && t.holderOf(id) != nil {
			t.holderOf(id).leaving |= 1 << id
		}
		if !procedure.IsContext(ie) || id == 0 || procedure.CauseIn(ie.IEs).Rejects() {
			continue
		}
		s := t.holderOf(id)
		if x.kind == wire.CreateBearerRequest && s != nil {
			if s.isLive() && s.linked == id {
				c.suspect("CAP-BEARER-EBI-IN-USE", x.with(p).after(s.number), p.Type, " gives a new bearer the EBI ", id, " of a default bearer")
			}
			c.retire(s, -1, deleted, func(f *flow) bool { return f.ebi == id })
		}
		if of == nil && x.kind != wire.CreateBearerRequest {
			c.judgeKnown(t, id, x, p)
		}
		if s = cmp.Or(of, s, t.sessionOf(request.IEs)); s == nil && len(t.sessions) < maxOnTunnel {
			s = &session{tunnel: t, number: p.number}
			t.sessions = append(t.sessions, s)
		} else if s == nil {
			return
		}
		s.bearers, s.leaving = s.bearers|1<<id, s.leaving&^(1<<id)
		c.noteFlows(s, id, procedure.ContextOf(id, request.IEs), x.number, x, p)
		c.noteFlows(s, id, ie.IEs, p.number, x, p)
	}
	// A node that leaves the Bearer Contexts out of its acceptance has moved the data all the same.
	if of == nil && !has(p.IEs, wire.TypeBearerContext, 0) {
		for _, context := range procedure.Contexts(request.IEs) {
			if s := t.holderOf(procedure.EBI(context)); s != nil {
				c.noteFlows(s, procedure.EBI(context), context, x.number, x, p)
			}
		}
	}
}
