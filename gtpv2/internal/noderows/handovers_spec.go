package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func handovers(node Node) Table {
	return node.Needing(Handovers).Table("handovers", Clauses{"7.2.7", "7.2.8"},
		ForEach(HandoversInPlace, func(h Handover) Row {
			// IDs: SGW-HO-X2 SGW-HO-X2-BEARERS SGW-HO-X2-TWO-PDNS SGW-HO-S1-NEW-MME SGW-HO-S1-NEW-MME-BEARERS
			// IDs: SGW-HO-S1-NEW-MME-TWO-PDNS SGW-HO-MAB SGW-HO-MAB-BEARERS SGW-HO-MAB-TWO-PDNS
			return Entry("SGW-HO-{handover}", "carries the data of {bearers} through {a handover}",
				Precondition(h.IsNoSpecialCase(), h.IsDue()),
				Stimulus(h.Happens(), DataArrives(BothWays, EachBearer)),
				Expected(DataIsDelivered),
			).Needing(UserPlane)
		}),
		ForEach(Takeovers, func(h Handover) Row {
			// IDs: SGW-HO-S1-NEW-SGW SGW-HO-S1-NEW-SGW-BEARERS SGW-HO-S1-NEW-SGW-TWO-PDNS SGW-HO-X2-NEW-SGW
			// IDs: SGW-HO-X2-NEW-SGW-BEARERS SGW-HO-X2-NEW-SGW-TWO-PDNS
			return Entry("SGW-HO-{handover}", "takes {bearers} over in {a handover}, and carries the data",
				Precondition(h.IsNoSpecialCase(), h.IsDue()),
				Stimulus(h.Happens()),
				Expected(TellsPGWOfEachBearer),
				Stimulus(DataArrives(BothWays, EachBearer)),
				Expected(DataIsDelivered),
			).Clause("7.2.1", "7.2.7").Needing(UserPlane)
		}),
		Entry("SGW-HO-ONE-PDN-AT-A-TIME", "leaves a PDN connection's data where it is until its own request comes",
			Precondition(FollowsNewTunnel, CarriesOnEachBearer(Downlink, TwoPDNConnections)),
			Stimulus(IsServed(ModifyBearerRequest, AtAnotherAddress), DataArrives(Downlink, EachBearer)),
			Expected(DataIsDelivered),
		).Clause("7.2.7").Needing(UserPlane, SecondPDN),
		Entry("SGW-HO-NEW-MME-EACH-PDN", "sends the requests of both PDN connections to the new MME",
			Precondition(FollowsNewMME, TwoPDNConnections, After(
				IsServed(ModifyBearerRequest, FromNewMME), ForOtherPDNConnection,
				IsServed(ModifyBearerRequest, NamingItsSender),
			)),
			Stimulus(Arrives(UpdateBearerRequest)),
			Expected(Sends(wire.UpdateBearerRequest, IsOnMMEsTEID), Presuming(Accepts)),
			Stimulus(ForOtherPDNConnection, Arrives(UpdateBearerRequest)),
			Expected(Sends(wire.UpdateBearerRequest, IsOnMMEsTEID)),
		).Clause("4.1", "7.2.7").Needing(SecondPDN),
		Entry("SGW-HO-SAME-FTEIDS", "keeps its F-TEIDs for three bearers through a handover and a service request",
			Precondition(node.GivesItsFTEIDAgain(), node.HasTwoDedicatedBearers()),
			Stimulus(Arrives(ModifyBearerRequest, AtAnotherAddress)),
			Expected(TheAcceptance(RepeatsItsOwnFTEIDs)),
			Stimulus(UEGoesIdle, Arrives(ModifyBearerRequest)),
			Expected(TheAcceptance(RepeatsItsOwnFTEIDs)),
		).Clause("7.2.8"),
		Entry("SGW-HO-NEW-SGW-SAME-FTEIDS", "keeps the F-TEIDs that it has given when it took a session over",
			Precondition(
				node.GivesItsFTEIDAgain(), UEWithTwoBearers, After(IsTakenOver(CreateSessionRequest, ForS1Handover)),
			),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(TheAcceptance(RepeatsItsOwnFTEIDs)),
		).Clause("7.2.8"),
		Entry("SGW-HO-NEW-SGW-EARLY-UPLINK", "carries the uplink from the new eNodeB before the handover is complete",
			Precondition(Carries(Uplink), After(ForAnotherUE, IsTakenOver(CreateSessionRequest, ForS1Handover))),
			Stimulus(DataArrives(Uplink, DefaultBearer)),
			Expected(DataIsDelivered),
		).Clause("7.2.1").Needing(UserPlane).At(Assumed).Reading(stage2Unread),
		Entry("SGW-HO-NEW-SGW-REFUSED", "does not accept an X2 handover that the PGW refuses",
			Precondition(TakesOverAtOnce, RemotePeerRefuses(ModifyBearerRequest, wire.ContextNotFound)),
			Stimulus(Arrives(CreateSessionRequest, ForX2Handover)),
			Expected(Presuming(Relays(ModifyBearerRequest)), Rejects),
		).Clause("7.2.2", "8.4"),
		Entry("SGW-HO-TO-REMOVE", "marks a bearer for removal that the target has not admitted",
			Precondition(node.OnAnotherUE(ModifyBearerRequest).Then(ReportsEachBearer), node.HasDedicatedBearer()),
			Stimulus(Arrives(ModifyBearerRequest, WithNewestBearerToRemove)),
			Expected(Accepts, TheAcceptance(MarksBearerForRemoval), EachFieldIn(ModifyBearerRequest)),
		).Clause("7.2.8"),
		Entry("SGW-HO-TO-REMOVE-KEPT", "keeps a bearer that is marked for removal until it is deleted",
			Precondition(node.HasServed(DeleteBearerRequest), node.HasDedicatedBearer(), After(
				IsServed(ModifyBearerRequest, WithNewestBearerToRemove),
			)),
			Stimulus(Arrives(DeleteBearerRequest)),
			Expected(Relays(DeleteBearerRequest), Accepts),
		).Clause("7.2.7"),
		Entry("SGW-HO-NEW-SGW-TO-REMOVE", "marks a bearer for removal in a takeover, and tells the PGW of it too",
			Precondition(TakesOverAtOnce, UEWithTwoBearers),
			Stimulus(Arrives(CreateSessionRequest, ForX2Handover, WithNewestBearerToRemove)),
			Expected(Accepts, TheAcceptance(MarksBearerForRemoval), TellsPGWOfEachBearer, EachFieldOfTheSpecialCase),
		).Clause("7.2.2", "7.2.7"),
		Entry("SGW-HO-FROM-WLAN", "passes the handover indication on to the PGW, in both requests",
			Precondition(node.HasServed(ModifyBearerRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithHandoverIndication)),
			Expected(Sends(wire.CreateSessionRequest, HasHandoverIndication), Accepts),
			Stimulus(Arrives(ModifyBearerRequest, WithHandoverIndication)),
			Expected(Sends(wire.ModifyBearerRequest, HasHandoverIndication), Accepts),
		).Clause("7.2.1", "7.2.7", "7.2.8"),
	)
}
