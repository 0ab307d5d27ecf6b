package nodesteps

import (
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// HasTwoDedicatedBearers is a session with three bearers.
func (n Node) HasTwoDedicatedBearers() Condition {
	one := n.HasDedicatedBearer()
	return spec.Reached(one.Text+", and then a second", append(slices.Clip(one.Reach), getsDedicatedBearer)...)
}

// IdleWithDedicatedBearerIfAny is for a row that still has something to judge if the SGW creates no dedicated bearer.
var IdleWithDedicatedBearerIfAny = spec.Reached("an idle UE's session, with a dedicated bearer if the node creates one",
	reachesPeers, attaches, Action{Apply: func(tc *testContext) { tc.Await(tc.Send(peer.CreateBearer)) }}, IsServed(ReleaseAccessBearersRequest))

// HasLostABearerIfSGW gives a session a history, as far as the node goes along with it.
var HasLostABearerIfSGW = spec.Reached("at an SGW, a dedicated bearer is created and deleted", Action{Apply: func(tc *testContext) {
	if tc.Role == peer.SGW && tc.Await(tc.Send(peer.CreateBearer)) && len(tc.Session().Bearers) > 1 {
		tc.Await(tc.Send(peer.DeleteBearer))
	}
}})

// goneBearers lists those that a fake peer has answered for, and that the UE does not have.
func goneBearers(tc *testContext) (gone []wire.EBI) {
	ue := tc.Session().IMSI
	isGone := func(id wire.EBI) bool {
		return !slices.ContainsFunc(tc.Sessions, func(s *peer.Session) bool { return s.Open && s.IMSI == ue && slices.Contains(s.Bearers, id) })
	}
	for _, h := range slices.Concat(tc.Heard(wire.CreateSessionRequest), tc.Heard(wire.CreateBearerRequest)) {
		answer, _ := wire.Decode(h.Answer) // Without an answer, there is no EBI.
		for _, id := range bearersIn(answer.IEs, func(wire.IEs) bool { return h.Session != nil && h.Session.IMSI == ue }) {
			if isGone(id) && !slices.Contains(gone, id) {
				gone = append(gone, id)
			}
		}
	}
	if gone == nil {
		tc.Presuming(func() { tc.Fail("no bearer that has been deleted or refused") })
	}
	return gone
}

// The G-PDUs that the PGW sends on other bearers than the default one.
var (
	DataArrivesOnDedicatedBearer = Action{Text: "a G-PDU arrives on the dedicated bearer", Apply: func(tc *testContext) {
		tc.SendDataOn(tc.Session().Newest())
	}}
	DataArrivesOnOlderDedicatedBearer = Action{Text: "a G-PDU arrives on the older dedicated bearer", Apply: func(tc *testContext) {
		tc.SendDataOn(dedicatedOf(tc, tc.Session())[0])
	}}
	DataArrivesOnEachBearer = Action{Text: "a G-PDU arrives on the tunnel of each of its bearers", Apply: func(tc *testContext) {
		for _, id := range tc.Session().Bearers {
			tc.SendDataOn(id)
		}
	}}
	DataArrivesOnDeletedBearers = Action{Text: "a G-PDU arrives on the tunnel of each dedicated bearer that is gone", Apply: func(tc *testContext) {
		for _, id := range goneBearers(tc) {
			tc.SendDataOn(id)
		}
	}}
)

// NewBearerIsRefused has the fake peer refuse a dedicated bearer, and accept again afterwards.
var NewBearerIsRefused = Action{Text: "a dedicated bearer is requested, and the UE refuses it", Apply: func(tc *testContext) {
	tc.Presuming(func() {
		reach(tc, RemotePeerRefuses(CreateBearerRequest, wire.UERefuses))
		if tc.Role == peer.SGW {
			tc.Send(peer.CreateBearer)
			Rejects.Verify(tc)
		} else {
			askForBearer(tc)
		}
		tc.StopScripts()
	})
}}

// KeepsItsBearers asks after them with a Modify Bearer Request.
func (n Node) KeepsItsBearers() Check {
	return Check{Text: "service for each bearer that remains", Verify: func(tc *testContext) {
		tc.Listens()
		tc.Send(peer.ModifyBearer)
		served := All(Accepts, RejectsNoBearer)
		Controlled(served, n.asInTheRow(tc, ModifyBearerRequest), After(Arrives(ModifyBearerRequest), asStep(served))).Verify(tc)
	}}
}

// NoLongerKnowsWhatIsGone asks after the bearers that are deleted or refused, in one Modify Bearer Request with the
// remaining ones. A node deletes what such a request leaves out (clause 14.3.1), so no other may come before this check.
func (n Node) NoLongerKnowsWhatIsGone() Check {
	unknown := Controlled(ReportsUnknownBearer, n.OnAnotherUE(ModifyBearerRequest, AlsoForUnknownBearer).Then(ReportsUnknownBearer))
	return Check{Text: "cause 64 for each bearer that is gone", Verify: func(tc *testContext) {
		tc.Listens()
		gone := goneBearers(tc)
		c := tc.Send(peer.ModifyBearer, alsoFor(gone...))
		unknown.Verify(tc)
		modified := bearersIn(c.Reply.IEs, func(c wire.IEs) bool { return procedure.CauseIn(c).Accepts() })
		holds(tc, c.Reply, modified, gomega.Not(gomega.ContainElement(gomega.BeElementOf(gone))))
	}}
}

// AnswersForEachBearer is for a Delete Bearer Command. A PGW may refuse it, or list a bearer as failed.
var AnswersForEachBearer = within(Replies, "an answer that names each bearer", func(tc *testContext, h *peer.Heard) {
	every := func(wire.IEs) bool { return true }
	named := bearersIn(h.IEs, every)
	for _, ie := range h.IEs.All(wire.TypeEBI, 1) {
		id, _ := wire.Get[wire.EBI](wire.IEs{ie}, 1)
		named = append(named, id)
	}
	holds(tc, h, named, gomega.ContainElements(bearersIn(tc.Call().IEs, every)))
})

// TriggersDeletion makes the row unsupported by a PGW that refuses the Command.
var TriggersDeletion = within(Replies, "a Delete Bearer Request, or else the row is unsupported", func(tc *testContext, h *peer.Heard) {
	if h.Type != wire.DeleteBearerRequest || len(h.IEs.All(wire.TypeEBI, 1)) == 0 {
		tc.Lacks("a PGW that deletes a dedicated bearer on a Delete Bearer Command")
	}
})

// The outcomes that a precondition needs of its latest request.
var (
	IsGranted                 = asStep(TriggersDeletion)
	IsReportedOnForEachBearer = asStep(ReportsEachBearer)
)
