package check

import (
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file follows the tunnels of the user plane.

// maxRetired bounds the tunnels that are watched after their end.
const maxRetired = 1 << 15

type flows struct {
	byEnd   map[endKey]*flow
	retired queue[*flow]
}

// flow is the receiving end of a bearer's tunnel, at one address.
type flow struct {
	key endKey
	// session is nil once it is retired.
	session *session
	imsi    imsi
	// number is the packet that has given it, or else the one that has retired it at that time.
	number int
	at     time.Duration
	ebi    wire.EBI
	kind   wire.Interface
	fate   fate
}

type fate uint8

const (
	inUse fate = iota
	moved
	idle
	deleted
)

// The interface types of the user plane, by who has them: the radio access, a gateway, or else its peer towards the UE.
const (
	ofRadio  uint64 = 1<<wire.S1UENodeB | 1<<2 | 1<<s11UMME
	ofSGW    uint64 = 1<<wire.S1USGW | 1<<3 | 1<<16 | 1<<39
	ofPGW    uint64 = 1<<wire.S5UPGW | 1<<wire.S2bUPGW | 1<<s2aUPGW
	ofOthers uint64 = 1<<15 | 1<<wire.S5USGW | 1<<wire.S2bUEPDG | 1<<34
)

func (f *flow) isOfRadio() bool   { return ofRadio>>f.kind&1 != 0 }
func (f *flow) isOfGateway() bool { return (ofSGW|ofPGW)>>f.kind&1 != 0 }

// noteFlows takes the F-TEIDs of a Bearer Context. Those of the PGW belong to the tunnel on S5/S8, though S11 has them too.
func (c *Checker) noteFlows(s *session, id wire.EBI, context wire.IEs, number int, x *transaction, p *packet) {
	for i := range context {
		if context[i].Type != wire.TypeFTEID {
			continue
		}
		given, isFTEID := wire.Get[wire.FTEID](context[i:i+1], context[i].Instance)
		kind := uint64(1) << given.Interface
		if !isFTEID || kind&(ofRadio|ofSGW|ofPGW|ofOthers) == 0 || (kind&ofPGW != 0 && (isAccess(s.tunnel.kind) || s.tunnel.kind == noInterface)) {
			continue
		}
		if given.TEID == 0 {
			if x.kind == wire.CreateSessionRequest && number == p.number {
				c.breach("CAP-DATA-TEID-ZERO", x.with(p), p.Type, " gives bearer ", id, " the F-TEID ", given)
			}
			continue
		}
		var keys [2]endKey
		for j, address := range [...]netip.Addr{given.IPv4, given.IPv6} {
			if address.IsValid() {
				keys[j] = keyOf(c.nodeAt(address), given.TEID)
			}
		}
		isOld := func(f *flow) bool {
			return f.ebi == id && f.kind == given.Interface && !slices.Contains(keys[:], f.key)
		}
		isKept := func(f *flow) bool { return f.ebi == id && slices.Contains(keys[:], f.key) }
		if j := slices.IndexFunc(s.flows, isOld); j >= 0 && s.flows[j].isOfGateway() && x.sure&withFreeFTEID == 0 && !slices.ContainsFunc(s.flows, isKept) {
			c.suspect("CAP-ID-FTEID-CHANGED", x.with(p).after(s.flows[j].number), p.Type, " gives bearer ", id, " the F-TEID ", given, " in place of TEID ", hex(s.flows[j].key))
		}
		c.retire(s, p.number, moved, isOld)
		for _, key := range keys {
			if key>>32 != 0 {
				c.addFlow(flow{key: key, session: s, imsi: s.tunnel.imsi, number: number, ebi: id, kind: given.Interface}, x, p)
			}
		}
	}
}

func (c *Checker) addFlow(f flow, x *transaction, p *packet) {
	s, other := f.session, c.byEnd[f.key]
	e := func() evidence {
		e := x.with(p)
		// The reply to a Create Bearer Request only gives the gateway's F-TEID back.
		if f.number == x.number || (x.kind == wire.CreateBearerRequest && f.isOfGateway() && other.number != f.number) {
			e.node, e.message = x.from, x.kind
		}
		return e
	}
	switch {
	case other == nil || other.fate != inUse:
	case other.session == s && other.ebi == f.ebi:
		return
	case f.isOfRadio() || other.isOfRadio():
	case other.number == f.number && other.ebi != f.ebi:
		c.breach("CAP-ID-SHARED-USER-TEID", e(), e().message, " gives the bearers ", other.ebi, " and ", f.ebi, " the same TEID ", hex(f.key))
	case other.session.isLive() && other.imsi.isKnown() && f.imsi.isKnown() && other.imsi != f.imsi:
		c.suspect("CAP-ID-SHARED-USER-TEID", e().after(other.number), "the TEID ", hex(f.key), " is given to bearer ", f.ebi, ", and bearer ", other.ebi, " of ", other.imsi, " still has it")
	}
	if other != nil && other.fate == inUse {
		c.retire(other.session, -1, moved, func(candidate *flow) bool { return candidate == other })
	}
	kept := f
	c.byEnd[f.key], s.flows = &kept, append(s.flows, &kept)
}

// retire ends some of a session's tunnels, by a packet. With -1 for that, they are not watched afterwards.
func (c *Checker) retire(s *session, by int, why fate, which func(*flow) bool) {
	s.flows = slices.DeleteFunc(s.flows, func(f *flow) bool {
		if !which(f) {
			return false
		}
		if f.session, f.number, f.at, f.fate = nil, by, c.now, why; by < 0 {
			c.unwatch(f)
		} else if c.retired.push(f); c.retired.size() > maxRetired {
			c.unwatch(c.retired.pop())
		}
		return true
	})
}

func (c *Checker) unwatch(f *flow) {
	if c.byEnd[f.key] == f {
		delete(c.byEnd, f.key)
	}
}

// awaken stops watching the tunnels that a request gives again, since data may come before the reply.
func (c *Checker) awaken(request wire.IEs) {
	for j := range request {
		for i, context := 0, request[j].IEs; i < len(context); i++ {
			if context[i].Type != wire.TypeFTEID || !procedure.IsContext(request[j]) {
				continue
			}
			given, _ := wire.Get[wire.FTEID](context[i:i+1], context[i].Instance)
			for _, address := range [...]netip.Addr{given.IPv4, given.IPv6} {
				if f := c.flowAt(address, given.TEID); f != nil && f.fate != inUse {
					c.unwatch(f)
				}
			}
		}
	}
}

func (c *Checker) flowAt(address netip.Addr, teid uint32) *flow {
	if !address.IsValid() {
		return nil
	}
	if n := c.knownAt(address); n != nil {
		return c.byEnd[keyOf(n, teid)]
	}
	return nil
}
