package nodesteps

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the steps in which the tester is an ePDG.

// UEOnS2b is a subscriber whose next Create Session Request comes from the ePDG.
func UEOnS2b(t AddressType) Condition {
	return subscriber("a UE at the ePDG that asks for "+wire.PDNType(t).String(), func(tc *testContext, s *peer.Session) {
		s.PDNType = wire.PDNType(t)
		tc.OnS2b(s)
	})
}

// AcceptsOnS2b leaves the row inconclusive for silence, and for a refusal that finds no fault with the request. The PGW
// may have asked a 3GPP AAA server, which the tester does not play.
var AcceptsOnS2b = Check{Text: Accepts.Text, Verify: func(tc *testContext) {
	const hint = "; a PGW that needs S6b has to be given a 3GPP AAA server, or else set the feature s2b to false"
	switch c := tc.Call(); {
	case !tc.Await(c):
		tc.Presuming(func() { tc.Fail(tc.InVain("no reply") + hint) })
	case c.Reply.Cause() == wire.PDNTypeNotSupported && c.Session.PDNType != wire.IPv4:
		tc.Lacks(fmt.Sprint("a node that has the PDN type ", c.Session.PDNType))
	case c.Reply.Cause().Rejects() && !procedure.IsProtocolError(c.Reply.Cause()):
		tc.Presuming(func() { tc.Fail(fmt.Sprint("cause ", c.Reply.Cause(), hint)) })
	}
	Accepts.Verify(tc)
}}

// The steps about a session on S2b that other rows have judged.
var (
	IsServedOnS2b = Action{Text: "a Create Session Request arrives from the ePDG, and is served", Apply: func(tc *testContext) {
		tc.Send(peer.CreateSession)
		Presuming(AcceptsOnS2b).Verify(tc)
	}}
	SessionOnS2b = spec.Reached("a session on S2b", append(slices.Clip(UEOnS2b(AddressType(wire.IPv4)).Reach), IsServedOnS2b)...)
	ServesS2b    = spec.Reached("the node has served another UE on S2b", SessionOnS2b.Reach...)
	CarriesOnS2b = spec.Reached("a session on S2b that has carried data", append(slices.Clip(SessionOnS2b.Reach), IsCarried(BothWays, DefaultBearer))...)

	SameUEComesToEPDG = Action{Text: "the same UE comes to the ePDG", Apply: func(tc *testContext) {
		SameUEComesBack.Apply(tc)
		tc.OnS2b(tc.Session())
	}}
	ForSecondAPNWithSameEBI = Action{Text: "it asks for the second APN, with the same EBI", Apply: func(tc *testContext) {
		tc.Session().APN = tc.FullAPN(peer.SecondAPN.Of(tc.T))
	}}
)

// AccessChange is a handover between S5/S8 and S2b, as a case of a family.
type AccessChange struct {
	code, text string
	toS2b      bool
	// Cause is the one with which the PGW releases the old access.
	Cause wire.CauseValue
}

// The handovers.
var (
	ToS2b         = AccessChange{"TO-S2B", "from S5/S8 to S2b", true, wire.ChangedToNon3GPP}
	ToS5          = AccessChange{"TO-S5", "from S2b to S5/S8", false, wire.ChangedTo3GPP}
	AccessChanges = []AccessChange{ToS2b, ToS5}
)

// Traits implements [spec.Member].
func (c AccessChange) Traits() spec.Traits {
	return spec.Traits{Words: map[string]string{"to": c.code, "from one to the other": c.text}}
}

// IsDue is the session before the handover.
func (c AccessChange) IsDue(t AddressType) Condition {
	if c.toS2b {
		return spec.Reached(ServesS2b.Text+"; "+AsksForAddresses(t).Text, slices.Concat(ServesS2b.Reach, AsksForAddresses(t).Reach)...)
	}
	return spec.Reached("a session on S2b, of the type "+wire.PDNType(t).String(), append(slices.Clip(UEOnS2b(t).Reach), IsServedOnS2b)...)
}

// Begins sends the Create Session Request on the new access. An ePDG gives the UE's address, and an MME does not (table 7.2.1-1).
func (c AccessChange) Begins() Action {
	return Action{Text: "a Create Session Request arrives for a handover " + c.text, Apply: func(tc *testContext) {
		old := tc.Session()
		SameUEComesBack.Apply(tc)
		s, edits := tc.Session(), []Edit{WithHandoverIndication}
		if s.APN, s.PDNType, old.InDoubt = old.APN, old.PDNType, true; c.toS2b {
			tc.OnS2b(s)
			edits = append(edits, onIEs("", func(ies wire.IEs) wire.IEs { return ies.With(wire.New(old.Allocated)) }))
		}
		tc.Prompt()
		tc.Send(peer.CreateSession, edits...)
	}}
}

// IsCompleted presumes that the PGW has accepted the handover. On S5/S8, a Modify Bearer Request says that the radio bearers are there.
func (c AccessChange) IsCompleted() Action {
	completion := Request{Procedure: peer.Procedure{Type: wire.ModifyBearerRequest, Build: func(*testContext, *peer.Session) wire.IEs {
		return withFlag(wire.IEs{wire.New(wire.EUTRAN)}, wire.Handover)
	}}}
	return Action{Text: "the handover is completed", Apply: func(tc *testContext) {
		if Presuming(Accepts).Verify(tc); !c.toS2b {
			IsServed(completion).Apply(tc)
		}
	}}
}

// Happens is the whole handover, which the PGW has to accept on the way to the row's own check.
func (c AccessChange) Happens() Action {
	return Action{Text: "the UE is handed over " + c.text, Apply: func(tc *testContext) {
		c.Begins().Apply(tc)
		c.IsCompleted().Apply(tc)
	}}
}

// KeepsAnAddress is the control of a row about more than that. Its UE stays the latest.
func (c AccessChange) KeepsAnAddress() Condition {
	return spec.Reached("the node has kept a UE's address in a handover "+c.text, append(slices.Clip(c.IsDue(AddressType(wire.IPv4)).Reach),
		c.Begins(), asStep(TheAcceptance(KeepsTheAddress)), c.IsCompleted(), NodeWaits)...)
}

// The predicates on a handover between the accesses.
var (
	// KeepsTheAddress lets the PGW choose another interface identifier, which is only for the link-local address.
	KeepsTheAddress = Predicate{"has the UE's old address", func(tc *testContext, _ *peer.Heard) {
		got, want := tc.Session().Allocated, previous(tc).Allocated
		isSame := got.IPv4 == want.IPv4 && netip.PrefixFrom(got.IPv6, 64).Masked() == netip.PrefixFrom(want.IPv6, 64).Masked()
		spec.Expect(tc.T, isSame, gomega.BeTrue(), func() string { return fmt.Sprint(got, " in place of ", want) })
	}}
	EndsOldSession = is("names the old session's default bearer, on its TEID", func(tc *testContext, h *peer.Heard) bool {
		linked, _ := wire.Get[wire.EBI](h.IEs, 0)
		return h.Session == previous(tc) && linked == h.Session.Bearers[0]
	})
)

// HasLostOldAccess asks after the session from which the UE has been handed over.
var HasLostOldAccess = Check{Text: "no service for the old session", Verify: func(tc *testContext) { keepsNone(tc, previous(tc)) }}
