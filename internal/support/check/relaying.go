package check

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file ties the two sides of an SGW together, and judges what it passes on.

// relay is the request in which an SGW has passed another on.
type relay struct {
	from            *node
	request, answer []byte
	// numbers are those of the two, and the second is 0 until the answer has come.
	numbers [2]int
	// session is the one that a Create Session Request has made on S5/S8.
	session *session
	// isDoubtful says that the SGW has had other requests that it could be passing on.
	isDoubtful bool
	// reported has the types of the IEs that another rule has found missing, and broken the rules that have had their finding.
	reported []wire.IEType
	broken   []Rule
}

// single is a request that could have been on the SGW's other side too, and that is tied to none there.
type single struct {
	imsi imsi
	kind wire.MessageType
	at   time.Duration
}

// mostSkew is how far the clocks of two interfaces are taken to differ, and spread mixes the bits of a key.
const mostSkew, spread = time.Second, 0x9e3779b97f4a7c15

func (c *Checker) latestSingle(x *transaction) *single {
	return &c.singles[(binary.BigEndian.Uint64(x.imsi[:])+uint64(x.kind))*spread>>54]
}

func (c *Checker) noteSingle(x *transaction) { *c.latestSingle(x) = single{x.imsi, x.kind, x.at} }

// isNearSingle tells whether the UE has had such a request just then. If one side's clock is off, each is tied to the next.
func (c *Checker) isNearSingle(x *transaction) bool {
	s := c.latestSingle(x)
	return s.kind == x.kind && s.imsi == x.imsi && (x.at-s.at).Abs() < mostSkew
}

// noteRelaying finds the open request that an SGW passes on in this one.
func (c *Checker) noteRelaying(x *transaction, p *packet, sender wire.FTEID) {
	var outer *transaction
	isDoubtful := false
	switch {
	case p.Type == wire.CreateSessionRequest && isAccess(sender.Interface) && p.imsi.isKnown():
		if c.creating == nil {
			c.creating = map[imsi]*transaction{}
		}
		// Where two overlap, neither is followed.
		if other := c.creating[p.imsi]; other != nil && other.to == x.to {
			x.relay = &relay{isDoubtful: true}
		}
		if c.creating[p.imsi] = x; x.sure&ofNewSession == 0 {
			far, _ := wire.Get[wire.FTEID](p.IEs, 1)
			c.noteHint(far, p.from, hint{imsi: p.imsi})
		}
		return
	case p.Type == wire.CreateSessionRequest && sender.Interface == wire.S5CSGW:
		outer = c.creating[p.imsi]
	case x.tunnel != nil && x.tunnel.plane == ofSessions && p.Type != wire.ModifyBearerRequest && isAccess(x.tunnel.kind) == isDownstream(p.Type):
		s := x.tunnel.sessionOf(p.IEs)
		if s == nil || s.tied == nil {
			return
		}
		for _, other := range s.tied.tunnel.pending {
			if other.kind == x.kind && other.end == x.end {
				isDoubtful = isDoubtful || outer != nil
				outer = other
			}
		}
	default:
		return
	}
	if outer == nil || outer.octets == nil || outer.problem.Rule != wire.NoRule {
		c.noteSingle(x)
		return
	}
	if outer.relay != nil {
		outer.relay.isDoubtful = true
		return
	}
	if c.isOfSameSession(outer, x, p) {
		x.outer, outer.relay = outer, &relay{from: x.from, request: x.octets, numbers: [2]int{x.number}, isDoubtful: isDoubtful || x.hasTwin()}
	}
}

// isOfSameSession is for two requests of one UE. It lets the SGW have changed the bearers, if there is another sign.
func (c *Checker) isOfSameSession(outer, inner *transaction, p *packet) bool {
	isCreation := inner.kind == wire.CreateSessionRequest
	if isCreation && inner.from == outer.to {
		return true
	}
	_ = c.given.Decode(outer.octets) // It is sound.
	return isAlike(c.given.IEs, p.IEs) || (!isCreation && outer.tunnel.sessionOf(c.given.IEs) == inner.tunnel.sessionOf(p.IEs).tied)
}

// hasTwin tells whether another request of the type is open on the tunnel, so that a relay may be of either.
func (x *transaction) hasTwin() bool {
	return x.tunnel != nil && slices.ContainsFunc(x.tunnel.pending, func(other *transaction) bool { return other != x && other.kind == x.kind })
}

// givenFor returns the IEs that an SGW has been given for a request or its reply, and nil if the capture does not show them.
func (c *Checker) givenFor(x *transaction, p *packet) (*relay, wire.IEs) {
	r, given := x.relay, []byte(nil)
	if p.Type == x.kind && x.outer != nil {
		r, given = x.outer.relay, x.outer.octets
	} else if p.Type != x.kind && r != nil {
		given = r.answer
	}
	if given == nil {
		return nil, nil
	}
	_ = c.given.Decode(given) // What can be read of it will do.
	return r, c.given.IEs
}

// passBack keeps the reply to a request that an SGW has passed on.
func (c *Checker) passBack(x *transaction, p *packet) {
	if x.outer != nil && x.outer.relay != nil {
		r := x.outer.relay
		r.answer, r.numbers[1], r.isDoubtful = slices.Clone(p.octets), p.number, r.isDoubtful || x.answer.isDoubtful
	}
}

// tie joins a new session to its other half. That on S5/S8 comes about first, unless an SGW takes it over: then it moves to that SGW before or after.
func (c *Checker) tie(x *transaction, request *wire.Message, s *session) {
	switch {
	case x.outer != nil && x.outer.relay != nil:
		x.outer.relay.session = s
	case x.relay != nil && x.relay.session != nil && !x.relay.isDoubtful && x.relay.session.isLive():
		s.tied, x.relay.session.tied = x.relay.session, s
	case x.sure&onAccess != 0 && x.sure&ofNewSession == 0:
		far, _ := wire.Get[wire.FTEID](request.IEs, 1)
		if t, end := c.tunnelAt(c.nodeAt(far.Addr(x.from.addr)), far.TEID, ofSessions); end == gateway && t.ends[access].number > x.number {
			tieMoved(s, t)
		} else {
			c.noteHint(far, x.from, hint{imsi: x.imsi, session: s})
		}
	}
}

// tieMoved joins a session of S11, if there is one, to the tunnel of S5/S8 that its SGW has taken over.
func tieMoved(s *session, t *tunnel) {
	if s == nil || s.tied != nil || !s.isLive() || t.kind != wire.S5CSGW || len(t.sessions) != 1 {
		return
	}
	other := t.sessions[0]
	if other.tied != nil {
		other.tied.tied = nil
	}
	s.tied, other.tied = other, s
}

// judgeRelay is for the SGW's own reply. Only the four messages in their order prove that the inner two are of the outer two.
func (c *Checker) judgeRelay(x *transaction, request *wire.Message, p *packet) {
	r := x.relay
	if r == nil || r.request == nil {
		if x.outer == nil {
			c.noteSingle(x)
		}
		return
	}
	isNearSingle := c.isNearSingle(x)
	c.totals.Relayed++
	e := x.with(p).doubtedIf(r.isDoubtful || r.answer == nil || x.hasTwin())
	e.packets = []int{x.number, r.numbers[0], r.numbers[1], p.number}
	_ = c.sent.Decode(r.request) // It is sound.
	answer := &c.given
	_ = answer.Decode(r.answer) // Validate has the error.
	switch x.kind {
	case wire.CreateSessionRequest:
		// A proxy's leg has the same subscriber, and so has a request that the capture lacks.
		if isSame(answer.IEs, p.IEs, wire.TypeFTEID, 1) {
			isNearSingle = false
		} else {
			e = e.doubtedIf(r.from != x.to || (p.Cause().Accepts() && answer.Cause().Accepts() && !isSame(answer.IEs, p.IEs, wire.TypePAA, 0)))
		}
	case wire.CreateBearerRequest: // Only the PGW's F-TEID tells two new bearers apart.
		given, _ := request.IEs.Find(wire.TypeBearerContext, 0)
		sent, _ := c.sent.IEs.Find(wire.TypeBearerContext, 0)
		e = e.doubtedIf(has(sent.IEs, wire.TypeFTEID, 1) && !isSame(given.IEs, sent.IEs, wire.TypeFTEID, 1))
	default:
	}
	if e = e.doubtedIf(isNearSingle); isNearSingle {
		c.noteSingle(x)
	}
	c.judgePassed(request, &c.sent, r, p.Message, e)
	if r.answer == nil || answer.Type != p.Type || procedure.IsFromPGW(p.Type) {
		return
	}
	switch problem := c.grammar.Validate(answer); {
	case problem.Rule == wire.MissingIE && p.Cause() != wire.InvalidRemoteReply && p.Cause() != wire.RemotePeerSilent:
		c.breach("CAP-RELAY-INVALID-REPLY", e, p.Type, " does not have cause ", wire.InvalidRemoteReply, ", though in the one that the SGW was given ", problem)
	case problem.Rule == wire.NoRule:
		c.judgePassedCause(x, answer, p, e)
		c.judgePassed(answer, p.Message, r, p.Message, e)
	}
}

// judgeOpenRelay is for a request to which the capture has no reply of the SGW.
func (c *Checker) judgeOpenRelay(x *transaction) {
	if r := x.relay; r != nil && r.request != nil {
		_, _ = c.request.Decode(x.octets), c.sent.Decode(r.request) // They are sound.
		c.judgePassed(&c.request, &c.sent, r, nil, x.against(r.numbers[0]).doubtedIf(true))
	}
}

func isSame(a, b wire.IEs, t wire.IEType, instance uint8) bool {
	one, has := a.Find(t, instance)
	other, hasToo := b.Find(t, instance)
	return has && hasToo && procedure.SameValue(one, other)
}

// judgePassed compares the messages as they are first, which is quicker, and nearly always enough.
func (c *Checker) judgePassed(given, sent *wire.Message, r *relay, reply *wire.Message, e evidence) {
	if procedure.Relayed(given, sent) == nil {
		return
	}
	for _, d := range procedure.Relayed(c.grammar.Sanitize(given), c.grammar.Sanitize(sent)) {
		switch rule := ruleOfDifference(d); {
		case d.Change == procedure.Added: // An SGW may know it from the UE's other connections.
		case d.Type == wire.TypePTI && d.Change == procedure.Altered && !isCommand(sent.Type): // It is held to its own Command.
		case d.Change == procedure.Lost && slices.Contains(r.reported, d.Type), slices.Contains(r.broken, rule):
		case d.Change == procedure.Refused, rule == "CAP-RELAY-BEARER" && (reply == nil || refusesBearer(reply, d.Bearer)):
		default:
			r.broken, e.message = append(r.broken, rule), sent.Type
			c.breach(rule, e, sent.Type, " passed on with ", d.Text)
		}
	}
}

// refusesBearer tells whether an SGW's reply refuses one, or all. It need not pass on a bearer that it does not have (clause 14.3.1).
func refusesBearer(reply *wire.Message, id wire.EBI) bool {
	return reply.Cause().Rejects() || slices.ContainsFunc(reply.IEs, func(ie wire.IE) bool {
		return ie.Type == wire.TypeBearerContext && procedure.CauseIn(ie.IEs).Rejects() && (id == 0 || procedure.EBI(ie.IEs) == id)
	})
}

func ruleOfDifference(d procedure.Difference) Rule {
	switch d.Type {
	case wire.TypePAA:
		return "CAP-RELAY-ADDRESS"
	case wire.TypeBearerQoS, wire.TypeFlowQoS, wire.TypeAMBR, wire.TypeTFT, wire.TypeTAD:
		return "CAP-RELAY-QOS"
	case wire.TypeFTEID:
		return "CAP-RELAY-FTEID"
	case wire.TypeBearerContext, wire.TypeEBI:
		return "CAP-RELAY-BEARER"
	case wire.TypeCause:
		return "CAP-RELAY-CAUSE"
	default:
		return map[bool]Rule{false: "CAP-RELAY-VALUE", true: "CAP-RELAY-LOST"}[d.Change == procedure.Lost]
	}
}

// judgePassedCause leaves an SGW its own reasons to reject, and its own word on a fault that is laid at its door. A
// deletion may succeed at the SGW whatever the other side says.
func (c *Checker) judgePassedCause(x *transaction, answer *wire.Message, p *packet, e evidence) {
	was := answer.Cause()
	is, _ := wire.Get[wire.Cause](p.IEs, 0)
	switch {
	case x.kind == wire.DeleteSessionRequest || x.kind == wire.DeleteBearerRequest || is.Value == wire.RemotePeerSilent:
	case was > wire.AcceptedPartially && was.Accepts() && is.Value == wire.Accepted:
		c.breach("CAP-RELAY-CAUSE", e, p.Type, " has cause ", is.Value, " in place of ", was)
	case !was.Rejects():
	case is.Value == was && !is.Remote:
		c.breach("CAP-RELAY-CAUSE-SOURCE", e, p.Type, " passes cause ", was, " on without the flag CS")
	case is.Value != was && (is.Value.Accepts() || (!procedure.IsProtocolError(was) && was != wire.ContextNotFound && !was.IsRetired())):
		c.breach("CAP-RELAY-CAUSE", e, p.Type, " has cause ", is.Value, " in place of ", was)
	}
}
