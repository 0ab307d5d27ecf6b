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

// UE is what a UE has when it is handed over, as a case of a family.
type UE struct {
	code, text string
	needs      []spec.Feature
	// here has the SGW serve such a UE, and elsewhere only makes its sessions known to the fake peers.
	here, elsewhere Condition
}

var (
	withOneBearer = UE{"", "one bearer", nil, ActiveSession, NewSubscriber}
	uesToHandOver = []UE{
		withOneBearer,
		{"-BEARERS", "three bearers", nil, After(append(slices.Clip(bearerAtSGW.Reach), getsDedicatedBearer)...),
			subscriber("", func(_ *testContext, s *peer.Session) { s.Bearers = []wire.EBI{5, 8, 7} })},
		{"-TWO-PDNS", "two PDN connections", []spec.Feature{SecondPDN}, TwoPDNConnections, subscriber("", func(tc *testContext, first *peer.Session) {
			first.Bearers = []wire.EBI{5, 8}
			second := tc.NewSession()
			toSecondAPN(tc, second)
			beside(tc, second, first)
		})},
	}
)

// Handover is a kind of handover of a kind of UE, as a case of a family.
type Handover struct {
	code, text string
	ue         UE
	needs      []spec.Feature
	// control is what other rows judge of this kind. toThisSGW says that the UE comes from another SGW.
	control   Condition
	toThisSGW bool
	// requests sends what the MME sends for a UE's sessions, and wants each accepted.
	requests func(*testContext, []*peer.Session)
}

func eachAccepted(tc *testContext, sessions []*peer.Session, r Request, edits ...Edit) {
	defer tc.Wanting(article(r.Type) + " accepted for each PDN connection")()
	for _, s := range sessions {
		s.Node = sessions[0].Node
		tc.TurnTo(s)
		tc.Send(r.Procedure, edits...)
		Accepts.Verify(tc)
	}
}

// HandoversInPlace are those in which the SGW stays the same, and Takeovers those in which the UE comes to it.
var (
	HandoversInPlace = ofEachUE(Handover{code: "X2", text: "an X2 handover", requests: func(tc *testContext, all []*peer.Session) {
		eachAccepted(tc, all, ModifyBearerRequest, AtAnotherAddress)
	}}, Handover{code: "S1-NEW-MME", text: "an S1 handover to a new MME", control: FollowsNewMME, requests: func(tc *testContext, all []*peer.Session) {
		tc.Move(all[0])
		eachAccepted(tc, all, ModifyBearerRequest, NamingItsSender, AtAnotherAddress)
	}}, Handover{
		code: "MAB", text: "a handover by Modify Access Bearers", needs: ModifyAccessBearersRequest.needs,
		control: spec.Reached("the node has served a Modify Access Bearers Request", append(slices.Clip(ReadyToModifyAccess.Reach), IsServed(ModifyAccessBearersRequest), ForAnotherUE)...),
		requests: func(tc *testContext, all []*peer.Session) {
			eachAccepted(tc, all[:1], ModifyAccessBearersRequest, AtAnotherAddress)
		},
	})

	Takeovers = ofEachUE(Handover{
		code: "S1-NEW-SGW", text: "an S1 handover from another SGW", control: hasTakenOver(ForS1Handover), toThisSGW: true,
		requests: func(tc *testContext, all []*peer.Session) {
			eachAccepted(tc, all, CreateSessionRequest, ForS1Handover)
			eachAccepted(tc, all, ModifyBearerRequest, AtAnotherAddress)
		},
	}, Handover{
		code: "X2-NEW-SGW", text: "an X2 handover from another SGW", control: hasTakenOver(ForTrackingAreaUpdate), toThisSGW: true,
		requests: func(tc *testContext, all []*peer.Session) {
			eachAccepted(tc, all, CreateSessionRequest, ForX2Handover, AtAnotherAddress)
		},
	})
)

func hasTakenOver(e Edit) Condition {
	return spec.Reached("the node has taken another UE's session over", reachesPeers, IsTakenOver(CreateSessionRequest, e), ForAnotherUE)
}

// TakesOverAtOnce is the control of a row about an X2 handover from another SGW.
var TakesOverAtOnce = spec.Reached("the node has taken another UE over in an X2 handover, and told the PGW",
	reachesPeers, IsTakenOver(CreateSessionRequest, ForX2Handover), asStep(TellsPGWOfEachBearer), ForAnotherUE)

func ofEachUE(kinds ...Handover) (all []Handover) {
	for _, h := range kinds {
		for _, h.ue = range uesToHandOver {
			all = append(all, h)
		}
	}
	return all
}

// Traits implements [spec.Member].
func (h Handover) Traits() spec.Traits {
	return spec.Traits{Needs: slices.Concat(h.needs, h.ue.needs), Words: map[string]string{
		"handover": h.code + h.ue.code, "a handover": h.text, "bearers": h.ue.text,
	}}
}

// IsNoSpecialCase is the control: what other rows judge of the handover, and for a UE that has more, the same handover of one bearer.
func (h Handover) IsNoSpecialCase() Condition {
	if h.ue.code == "" {
		return h.control
	}
	h.ue = withOneBearer
	return spec.Reached("the node has carried the data of one bearer through "+h.text,
		slices.Concat(h.control.Reach, h.IsDue().Reach, []Action{h.Happens(), IsCarried(BothWays, EachBearer), ForAnotherUE})...)
}

// IsDue is the UE before the handover.
func (h Handover) IsDue() Condition {
	if h.toThisSGW {
		return spec.Reached("the node carries data; another SGW has a UE with "+h.ue.text,
			slices.Concat(Carries(BothWays).Reach, []Action{ForAnotherUE}, h.ue.elsewhere.Reach)...)
	}
	return spec.Reached("a UE with "+h.ue.text+", which carry data both ways", append(slices.Clip(h.ue.here.Reach), IsCarried(BothWays, EachBearer))...)
}

// Happens fails the row unless the SGW accepts each request.
func (h Handover) Happens() Action {
	return Action{Text: "the requests of " + h.text + " arrive, and are accepted", Apply: func(tc *testContext) { h.requests(tc, sessionsOfUE(tc)) }}
}

// TellsPGWOfEachBearer is for a takeover. It wants each PDN connection's own bearers on its own tunnel, and no others.
var TellsPGWOfEachBearer = Check{Text: "a Modify Bearer Request on each tunnel to the PGW, with an F-TEID for each of its bearers", Verify: func(tc *testContext) {
	tc.Listens()
	for _, s := range sessionsOfUE(tc) {
		told := tc.Heard(wire.ModifyBearerRequest)
		i := slices.IndexFunc(told, func(h *peer.Heard) bool { return h.TEID == s.Far.TEID })
		if i < 0 {
			tc.Fail(fmt.Sprint("none for the PDN connection of bearer ", s.Bearers[0]))
		}
		moved := bearersIn(told[i].IEs, func(c wire.IEs) bool { _, given := wire.Get[wire.FTEID](c, 1); return given })
		holds(tc, told[i], moved, gomega.ConsistOf(s.Bearers))
	}
}}

// The preconditions of a Modify Access Bearers Request. The row is unsupported by an SGW that does not list the feature.
var (
	BothListMABR = spec.Reached("the SGW and the MME list the feature MABR", Action{Apply: func(tc *testContext) {
		listsFeature(tc, wire.ModifyAccessBearers, "MABR", onIEs("", func(ies wire.IEs) wire.IEs { return append(ies, wire.New(wire.ModifyAccessBearers)) }))
	}})
	ReadyToModifyAccess = spec.Reached(BothListMABR.Text+"; "+ActiveSession.Text, slices.Concat(BothListMABR.Reach, ActiveSession.Reach)...)
)

// AcceptsOrWantsModifyBearer makes the row unsupported by an SGW that gives cause 111, as it may for a new MME (clause 7.2.25).
var AcceptsOrWantsModifyBearer = ofReply(Accepts.Text, func(tc *testContext, h *peer.Heard) {
	if h.Cause() == wire.NotLimitedToS1U {
		tc.Lacks("an SGW that takes a new MME's Modify Access Bearers Request")
	}
	Accepts.Verify(tc)
})

// listsFeature sends an Echo Request that lists a feature, and makes the row unsupported unless the response does too.
func listsFeature(tc *testContext, feature wire.NodeFeatures, name string, listing Edit) {
	var listed wire.NodeFeatures
	if c := tc.Send(peer.Echo, listing); tc.Await(c) {
		listed, _ = wire.Get[wire.NodeFeatures](c.Reply.IEs, 0)
	}
	if listed&feature == 0 {
		tc.Lacks("an SGW that lists the feature " + name + " in its Echo Response")
	}
}

// The predicates on the reply to a request of a handover.
var (
	RepeatsItsOwnFTEIDs = is("has the F-TEID that the SGW has given for each bearer", func(tc *testContext, h *peer.Heard) bool {
		bearers := EachBearer.of(tc)
		return len(bearersIn(h.IEs, func(c wire.IEs) bool {
			id, _ := wire.Get[wire.EBI](c, 0)
			end, _ := wire.Get[wire.FTEID](c, 0)
			return slices.ContainsFunc(bearers, func(b bearer) bool { return b.id == id && b.tunnels().Up == end })
		})) == len(bearers)
	})
	MarksBearerForRemoval = is("has that bearer marked for removal, with a Cause", func(tc *testContext, h *peer.Heard) bool {
		marked := bearersIn(h.IEs.All(wire.TypeBearerContext, 1), func(c wire.IEs) bool { return procedure.CauseIn(c) != 0 })
		return slices.Equal(marked, []wire.EBI{tc.Session().Newest()})
	})
	HasHandoverIndication = is("has the handover indication", func(_ *testContext, h *peer.Heard) bool {
		flags, _ := wire.Get[wire.Indication](h.IEs, 0)
		return flags.Has(wire.Handover)
	})
)

// GivesItsFTEIDAgain is the control of a row about the F-TEIDs in a later response.
func (n Node) GivesItsFTEIDAgain() Condition {
	return n.OnAnotherUE(ModifyBearerRequest).Then(TheAcceptance(RepeatsItsOwnFTEIDs))
}
