package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// The message is optional. These rows are unsupported by an SGW that does not list it among its Node Features.
func modifyAccessBearers(node Node) Table {
	return node.Needing(Handovers, ModifyAccessBearers).Table("modifying access bearers", Clauses{"7.2.24", "7.2.25"},
		Entry("SGW-HO-MAB-ACCEPTED", "accepts a Modify Access Bearers Request",
			Precondition(ReadyToModifyAccess),
			Stimulus(Arrives(ModifyAccessBearersRequest)),
			Expected(Accepts),
		),
		Entry("SGW-HO-MAB-FORM", "reports on the bearers of both PDN connections, with the F-TEIDs that they have",
			Precondition(BothListMABR, TwoPDNConnections),
			Stimulus(Arrives(ModifyAccessBearersRequest)),
			Expected(TheAcceptance(KeepsToGrammar.And(IsOnSendersTEID).And(RepeatsItsOwnFTEIDs))),
		).Clause("7.2.25").Needing(SecondPDN),
		Entry("SGW-HO-MAB-VALUES", "has each field of a Modify Access Bearers Response right",
			Precondition(BothListMABR, node.HasDedicatedBearer()),
			Stimulus(
				IsServed(ModifyAccessBearersRequest), IsServed(ModifyAccessBearersRequest, WithNewestBearerToRemove),
			),
			Expected(EachFieldIn(ModifyAccessBearersRequest)),
		).Clause("4.2", "7.2.25", "8.4"),
		Entry("SGW-HO-MAB-NEW-MME", "turns to the TEID of a new MME",
			Precondition(FollowsNewMME, ReadyToModifyAccess),
			Stimulus(Arrives(ModifyAccessBearersRequest, FromNewMME)),
			Expected(AcceptsOrWantsModifyBearer),
			Stimulus(Arrives(UpdateBearerRequest)),
			Expected(TheRelayed(UpdateBearerRequest, IsOnMMEsTEID)),
		).Clause("7.2.24"),
		Entry("SGW-HO-MAB-TO-REMOVE", "marks a bearer for removal",
			Precondition(BothListMABR, node.HasDedicatedBearer()),
			Stimulus(Arrives(ModifyAccessBearersRequest, WithNewestBearerToRemove)),
			Expected(TheAcceptance(MarksBearerForRemoval)),
		).Clause("7.2.25"),
		Entry("SGW-HO-MAB-IDLE", "connects an idle UE, and delivers what has waited",
			Precondition(BothListMABR, HasDeliveredWhatWaited, IdleSession, After(WaitsForIdleUE(DefaultBearer))),
			Stimulus(IsServed(ModifyAccessBearersRequest)),
			Expected(DataIsDelivered),
		).Clause("7.2.24").Needing(UserPlane).At(Assumed).Reading(stage2Unread),
		Entry("SGW-HO-MAB-PARTIAL", "modifies the bearer that it has, and reports another that it does not have",
			Precondition(ReadyToModifyAccess, After(IsServed(ModifyAccessBearersRequest))),
			Stimulus(Arrives(ModifyAccessBearersRequest, AlsoForUnknownBearer)),
			Expected(Accepts, ReportsUnknownBearer),
		).Clause("14.3.1").At(Should),
	)
}
