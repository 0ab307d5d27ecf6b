package nodesteps

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The checks on a new session.
var (
	// GivesAddressOrExplainsOtherType lets a PGW choose another PDN type, or have no address of that kind.
	GivesAddressOrExplainsOtherType = ofReply("a valid PAA of the type asked for, or a cause that explains another", func(tc *testContext, h *peer.Heard) {
		asked := tc.Session().PDNType
		if asked != wire.IPv4 && h.Cause() == wire.PDNTypeNotSupported {
			tc.Lacks(fmt.Sprint("a node that has the PDN type ", asked))
		}
		Accepts.Verify(tc)
		paa, valid := wire.Get[wire.PAA](h.IEs, 0)
		holds(tc, h, valid && !procedure.HidesOtherType(wire.IEs{wire.New(asked)}, h.IEs) && (!paa.IPv6.IsValid() || paa.PrefixLength == 64), gomega.BeTrue())
	})
	// AcceptsSecondAPN makes the row unsupported if the node refuses the default of second_apn by policy.
	AcceptsSecondAPN = ofReply(Accepts.Text, func(tc *testContext, h *peer.Heard) {
		if slices.Contains(byPolicy, h.Cause()) && !tc.Gives(peer.SecondAPN) {
			tc.Lacks(fmt.Sprint("the parameter second_apn, since the default gets cause ", h.Cause()))
		}
		Accepts.Verify(tc)
	})
	// AsksPGWForNoNewSession holds an SGW to the procedures for which clause 7.2.1 has the request on S5/S8.
	// A change of SGW is not among them.
	AsksPGWForNoNewSession = Check{Text: "no Create Session Request to the PGW, which has the session already", Verify: func(tc *testContext) {
		tc.Listens()
		for _, h := range tc.Heard(wire.CreateSessionRequest) {
			holds(tc, h, h.Session == tc.Session(), gomega.BeFalse())
		}
	}}
	// HasToldPGWOfRATType leaves an SGW free to have done so on the request for the UE's other PDN connection.
	HasToldPGWOfRATType = Check{Text: "a Modify Bearer Request with that RAT Type on this connection's tunnel", Verify: func(tc *testContext) {
		tc.Listens()
		told := tc.Heard(wire.ModifyBearerRequest)
		i := slices.IndexFunc(told, func(h *peer.Heard) bool { return h.TEID == tc.Session().Far.TEID })
		if i < 0 {
			tc.Fail("none")
		}
		HasSame(RATType).verify(tc, told[i])
	}}
	RelaysNoCreationOnOldTEID = Check{Text: "from an SGW, no Create Session Request on the PGW's old TEID", Verify: func(tc *testContext) {
		for _, h := range tc.Lately() {
			holds(tc, h, h.Type == wire.CreateSessionRequest && h.TEID == previous(tc).Far.TEID, gomega.BeFalse())
		}
	}}
)

// KeepsNothingOfOldTunnel is for the reply to a Create Session Request that collides with a session.
var KeepsNothingOfOldTunnel = is("is not on the old TEID, and from a PGW has a new F-TEID", func(tc *testContext, h *peer.Heard) bool {
	return h.Session != previous(tc) && (tc.Role != peer.PGW || tc.Session().Node != previous(tc).Node)
})

// NoLongerKnowsTheTEID asks after a session that should be gone. Other rows judge silence, and the form of the rejection.
//
// It asks with an empty Modify Bearer Request, which harms no session that has been given the TEID since. The control
// is the same request for a live session. If the node does not show that it knows the live session either, the row
// runs alone and asks with a Delete Session Request.
var NoLongerKnowsTheTEID = Check{Text: "no service on its TEID afterwards, where a live session has some", Verify: func(tc *testContext) {
	gone := tc.Session()
	isNotKnown := func(c *peer.Call) {
		if showsSession(tc, c) {
			tc.Fail(fmt.Sprintf("cause %v on TEID %#x, so the node still knows the TEID", c.Reply.Cause(), c.Reply.TEID))
		}
	}
	isNotKnown(tc.Send(peer.Inquiry))

	if showsLiveSession(tc) {
		return
	}
	tc.NeedsSolitude()
	IsServed(DeleteSessionRequest).Apply(tc)
	tc.TurnTo(gone)
	isNotKnown(tc.Send(peer.DeleteSession))
}}

// showsLiveSession is the control of an inquiry. If the node does not show the new session, that stays the latest.
func showsLiveSession(tc *testContext) bool {
	live := tc.NewSession()
	IsServed(CreateSessionRequest).Apply(tc)
	shown := showsSession(tc, tc.Send(peer.Inquiry))
	if shown {
		tc.Delete(live)
	}
	return shown
}

// stillHas tells whether the node has a session, by deleting it. Another row may have been given the TEID of a session that
// is gone, so on a shared node an inquiry comes first. The control is [Node.AnswersOnSendersTEID].
func stillHas(tc *testContext, s *peer.Session) bool {
	defer func() { s.Open = false }()
	if tc.TurnTo(s); !tc.IsAlone() && !showsSession(tc, tc.Send(peer.Inquiry)) {
		if showsLiveSession(tc) {
			return false
		}
		tc.NeedsSolitude()
	}
	c := tc.Send(peer.DeleteSession)
	return tc.Await(c) && c.Reply.Cause().Accepts() && c.Reply.Session == s
}

// sessionsWhere lists the row's own sessions that pass a test. It leaves out those of the probes.
func sessionsWhere(tc *testContext, test func(*peer.Session) bool) []*peer.Session {
	return slices.DeleteFunc(slices.Clone(tc.Sessions), func(s *peer.Session) bool { return s.IsProbe() || !test(s) })
}

// sessionsOfUE lists those that the latest session's UE has on its control tunnel, open or not.
func sessionsOfUE(tc *testContext) []*peer.Session {
	latest := tc.Session()
	return sessionsWhere(tc, func(s *peer.Session) bool {
		return s.IMSI == latest.IMSI && (s.Near == latest.Near || (s.Open && latest.Open))
	})
}

// The checks on which sessions a node has. Each deletes the sessions that it finds.
var (
	KeepsTheSession = Check{Text: "service for the session afterwards", Verify: func(tc *testContext) { keepsAll(tc, tc.Session()) }}
	HasLostTheUE    = Check{Text: "no service for any of the UE's sessions afterwards", Verify: func(tc *testContext) { keepsNone(tc, sessionsOfUE(tc)...) }}
)

func keepsAll(tc *testContext, sessions ...*peer.Session) {
	tc.Listens()
	for _, s := range sessions {
		if !stillHas(tc, s) {
			tc.Fail(fmt.Sprintf("none for the session on TEID %#x", s.Node.TEID))
		}
	}
}

func keepsNone(tc *testContext, sessions ...*peer.Session) {
	tc.Listens()
	for _, s := range sessions {
		if stillHas(tc, s) {
			tc.Fail(fmt.Sprintf("a Delete Session Request accepted on TEID %#x, so the node has kept the session", s.Node.TEID))
		}
	}
}

// Ending is a way in which a session ends, as a case of a family.
type Ending struct {
	code, text string
	// Happens ends the latest session, which stays the latest.
	Happens Action
	// Clause and Level are those of the rule by which the session ends.
	Clause string
	Level  spec.Level
}

// Endings are the ways in which an SGW's session can end.
var Endings = []Ending{
	{"DELETED", "the MME has deleted", IsServed(DeleteSessionRequest), "7.2.9.1", spec.Shall},
	{"DELETED-BY-PGW", "the PGW has deleted", IsServed(DeleteBearerRequest, ForDefaultBearer), "7.2.9.2", spec.Shall},
	{"DELETED-BY-COLLISION", "a new one has collided with", Action{Text: "the same UE attaches afresh, and connects", Apply: func(tc *testContext) {
		SameUEComesBack.Apply(tc)
		attaches.Apply(tc)
		ForFirstSession.Apply(tc)
	}}, "7.2.1", Should},
}

// Endings lists those that a gateway has. Only a PGW's peer can end its sessions at will.
func (n Node) Endings() []Ending {
	if n.Is(SGW) {
		return Endings
	}
	deleted := Endings[0]
	deleted.text = "the SGW has deleted"
	return []Ending{deleted, Endings[2]}
}

// Traits implements [spec.Member].
func (e Ending) Traits() spec.Traits {
	return spec.Traits{Words: map[string]string{"ending": e.code, "has ended": e.text}}
}

// EndsTheSession is the control of a row about what is left of the session.
func (e Ending) EndsTheSession() Condition {
	return spec.Reached("the node has given up another session that "+e.text, append(slices.Clip(ActiveSession.Reach),
		e.Happens, Action{Apply: func(tc *testContext) { keepsNone(tc, tc.Session()) }})...)
}

// NoLongerKnowsTheTEIDOfS5 asks an SGW after a session that should be gone, with a request about an old bearer and one for a new.
var NoLongerKnowsTheTEIDOfS5 = Check{Text: "no service on its TEID of S5/S8 afterwards", Verify: func(tc *testContext) {
	tc.Listens()
	tc.Begin()
	for _, p := range []peer.Procedure{peer.UpdateBearer, peer.CreateBearer} {
		if showsSession(tc, tc.Send(p)) || slices.ContainsFunc(tc.Lately(), func(h *peer.Heard) bool { return h.Type == p.Type }) {
			tc.Fail(tc.Got() + ", so the node still knows the TEID")
		}
	}
}}

// showsSession tells whether a request gets an answer that only a node with the session can give.
func showsSession(tc *testContext, c *peer.Call) bool {
	if !tc.Await(c) || c.Reply.Cause() == wire.ContextNotFound {
		return false
	}
	return c.Reply.Session == c.Session || (c.Reply.Cause().Accepts() && !c.Reply.IsOnAnothersTEID())
}
