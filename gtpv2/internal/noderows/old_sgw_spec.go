package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func oldSGW(node Node) Table {
	return node.Needing(Handovers).Table("a deletion after a handover", Clauses{"7.2.9.1"},
		Entry("SGW-HO-OLD-SGW", "accepts the deletion of a UE that has left, which names no bearer",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession),
			Stimulus(Arrives(DeleteSessionRequest, AtOldSGW)),
			Expected(Accepts, SendsNo(wire.DeleteSessionRequest)),
		).For(SGW),
		Entry("SGW-HO-OLD-SGW-LBI", "does not tell the PGW of a deletion with the scope indication and an LBI",
			Precondition(
				node.OnAnotherUE(DeleteSessionRequest).Then(Accepts, Relays(DeleteSessionRequest)), ActiveSession,
			),
			Stimulus(Arrives(DeleteSessionRequest, AtOldSGWWithLBI)),
			Expected(Accepts, SendsNo(wire.DeleteSessionRequest)),
		).For(SGW),
		Entry("SGW-HO-OLD-SGW-TWO-PDNS", "releases both PDN connections of a UE that has left",
			Precondition(
				node.AnswersOnSendersTEID(DeleteSessionRequest),
				node.OnAnotherUE(DeleteSessionRequest, AtOldSGW).Then(Accepts), TwoPDNConnections,
			),
			Stimulus(Arrives(DeleteSessionRequest, AtOldSGW)),
			Expected(Accepts, SendsNo(wire.DeleteSessionRequest), HasLostTheUE),
		).Clause("7.2.9.1", "8.12").For(SGW).Needing(SecondPDN),
		Entry("SGW-HO-OLD-SGW-DATA", "forwards nothing for a UE that has left",
			Precondition(Carries(BothWays), After(IsServed(DeleteSessionRequest, AtOldSGWWithLBI))),
			Stimulus(DataArrives(BothWays, DefaultBearer)),
			Expected(DataIsDropped),
		).Clause("8.12").Citing(gtpU, "7.3.1").For(SGW).Needing(UserPlane),
		Entry("SGW-HO-CANCELLED", "leaves the PGW out of a takeover that is cancelled",
			Precondition(
				node.OnAnotherUE(DeleteSessionRequest, AtOldSGW).Then(Accepts),
				After(IsTakenOver(CreateSessionRequest, ForS1Handover)),
			),
			Stimulus(Arrives(DeleteSessionRequest, AtOldSGW)),
			Expected(Accepts, SendsNothingBut(wire.DeleteSessionResponse)),
		).For(SGW),
		Entry("SGW-HO-BOTH-FLAGS", "takes a deletion with the operation and the scope indication for an error",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession),
			Stimulus(Arrives(DeleteSessionRequest, WithScopeIndicationToo)),
			Expected(Rejects),
		).For(SGW).At(Assumed).Reading("The table's note 1 calls it an error, and names no reaction."),
		Entry("SGW-HO-OLD-MME", "does not let the old MME delete the session of a UE that has moved",
			Precondition(
				node.OnAnotherUE(DeleteSessionRequest, NamingItsSender).Then(TheAcceptance(IsOnSendersTEID)),
				FollowsNewMME, ActiveSession, After(IsServed(ModifyBearerRequest, FromNewMME)),
			),
			Stimulus(Arrives(DeleteSessionRequest, FromOldPeer)),
			Expected(RejectsWith(wire.InvalidPeer), KeepsTheSession),
		).For(SGW),
		Entry("PGW-DS-OLD-SGW", "does not let the old SGW delete a session that has moved",
			Precondition(
				node.OnAnotherUE(DeleteSessionRequest, NamingItsSender).Then(TheAcceptance(IsOnSendersTEID)),
				ActiveSession, After(IsServed(ModifyBearerRequest)),
			),
			Stimulus(Arrives(DeleteSessionRequest, FromOldPeer)),
			Expected(RejectsWith(wire.InvalidPeer), KeepsTheSession),
		).For(PGW),
	)
}
