package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

var addressTypes = []AddressType{AddressType(wire.IPv4), AddressType(wire.IPv6), AddressType(wire.IPv4v6)}

func sessionCreation(node Node) Table {
	return node.Table("creating a session", Clauses{"7.2.1", "7.2.2"},
		ForEach(addressTypes, func(pdnType AddressType) Row {
			// IDs: SGW-CS-IPV4 SGW-CS-IPV6 SGW-CS-IPV4V6 PGW-CS-IPV4 PGW-CS-IPV6 PGW-CS-IPV4V6
			return Entry("{role}-CS-{type}", "creates a session for {Type}",
				Precondition(node.HasServed(CreateSessionRequest), UEAskingFor(pdnType)),
				Stimulus(Arrives(CreateSessionRequest)),
				Expected(GivesAddressOrExplainsOtherType),
			).Clause("7.2.2", "8.14")
		}),
		// IDs: SGW-CS-CONTROL-FTEID PGW-CS-CONTROL-FTEID
		Entry("{role}-CS-CONTROL-FTEID", "gives its control plane's F-TEID",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheAcceptance(HasOwn(node.ControlFTEID))),
		).Clause("7.2.2"),
		// IDs: SGW-CS-USER-FTEID PGW-CS-USER-FTEID
		Entry("{role}-CS-USER-FTEID", "gives its user plane's F-TEID",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheAcceptance(HasOwn(node.UserFTEID))),
		).Clause("7.2.2"),
		Entry("PGW-CS-APN-RESTRICTION", "gives the APN's restriction",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheAcceptance(Has(APNRestriction))),
		).Clause("7.2.2").For(PGW),
		Entry("PGW-CS-CHARGING-ID", "gives the bearer's Charging ID",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheAcceptance(Has(InBearer(ChargingID)))),
		).Clause("7.2.2").For(PGW),
		// IDs: SGW-CS-BEARER-CAUSE PGW-CS-BEARER-CAUSE
		Entry("{role}-CS-BEARER-CAUSE", "reports on the bearer that it has created",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(ReportsEachBearer),
		).Clause("7.2.2"),
		// IDs: SGW-CS-TWO-BEARERS PGW-CS-TWO-BEARERS
		Entry("{role}-CS-TWO-BEARERS", "reports on each of two bearers",
			Precondition(node.HasServed(CreateSessionRequest), UEWithTwoBearers),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(RejectsOr(
				Controlled(ReportsEachBearer, node.OnAnotherUE(CreateSessionRequest).Then(ReportsEachBearer)))),
		).Clause("6.1.3", "7.2.2").At(Assumed).
			Reading("An attach has one bearer, so a node may refuse two. That it may not pass one over is assumed."),
		// IDs: SGW-CS-SECOND-PDN PGW-CS-SECOND-PDN
		Entry("{role}-CS-SECOND-PDN", "gives a UE a second PDN connection, and keeps the first when that is deleted",
			Precondition(ActiveSession, SameUEAsksForSecondAPN),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(AcceptsSecondAPN),
			Stimulus(IsServed(DeleteSessionRequest), ForFirstSession, Arrives(node.FollowUpRequest)),
			Expected(Accepts),
		).Clause("7.2.1", "7.2.9.1").Needing(SecondPDN),
		// IDs: SGW-CS-OWN-RECOVERY PGW-CS-OWN-RECOVERY
		Entry("{role}-CS-OWN-RECOVERY", "sends its own restart counter, and not a peer's",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(node.DoesNotCopyPeersRecovery(CreateSessionRequest)),
		).Testing(hasOwnRecovery).At(Assumed).Reading(restartCounterUnread),
		// IDs: SGW-CS-COLLISION PGW-CS-COLLISION
		Entry("{role}-CS-COLLISION", "takes a request for an IMSI and a bearer that it has already for a new session",
			Precondition(ActiveSession, SameUEAttachesAgain),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts, RepliesAnd(KeepsNothingOfOldTunnel), RelaysNoCreationOnOldTEID),
		).Clause("7.2.1"),
		// IDs: SGW-CS-COLLISION-FORGETS PGW-CS-COLLISION-FORGETS
		Entry("{role}-CS-COLLISION-FORGETS", "forgets the session that a new one has collided with",
			Precondition(ActiveSession, SameUEAttachesAgain),
			Stimulus(IsServed(CreateSessionRequest), GetsAnotherTEID, ForFirstSession),
			Expected(NoLongerKnowsTheTEID),
		).Clause("7.2.1").At(Should),
		// IDs: SGW-CS-COLLISION-AGAIN PGW-CS-COLLISION-AGAIN
		Entry("{role}-CS-COLLISION-AGAIN",
			"takes a second and a third colliding request for a new session, and keeps other UEs",
			Precondition(
				ActiveSession, After(ForAnotherUE), ActiveSession,
				After(SameUEComesBack, IsServed(CreateSessionRequest)).Shown(RepliesAnd(KeepsNothingOfOldTunnel)),
			),
			Stimulus(SameUEComesBack, Arrives(CreateSessionRequest)),
			Expected(Accepts, RepliesAnd(KeepsNothingOfOldTunnel)),
			Stimulus(SameUEComesBack, Arrives(CreateSessionRequest)),
			Expected(Accepts, RepliesAnd(KeepsNothingOfOldTunnel)),
			Stimulus(Arrives(node.FollowUpRequest)),
			Expected(Controlled(Accepts, node.HasServed(node.FollowUpRequest))),
			Stimulus(ForFirstUE, Arrives(node.FollowUpRequest)),
			Expected(Accepts),
		).Clause("7.2.1"),
		Entry("SGW-CS-AFTER-REFUSAL", "serves a UE that the PGW has refused before",
			Precondition(node.HasServed(ModifyBearerRequest), PGWRefusesWith(NoAddressLeft)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Presuming(Rejects)),
			Stimulus(PeersAcceptAgain, SameUEComesBack, Arrives(CreateSessionRequest)),
			Expected(Accepts, node.KeepsItsBearers()),
		).Clause("7.2.1").For(SGW),
		Entry("PGW-CS-NON-IP", "answers a request for the PDN type Non-IP, which it need not serve",
			Precondition(node.HasServed(CreateSessionRequest), UEAskingFor(AddressType(wire.NonIP))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Replies),
		).Clause("7.6", "8.34").For(PGW),
		// IDs: SGW-CS-COLLISION-LATER PGW-CS-COLLISION-LATER
		Entry("{role}-CS-COLLISION-LATER", "forgets a UE's second session too, which has gained and lost a bearer",
			Precondition(
				ForgetsCollidedSession, ActiveSession, SameUEAttachesAgain, ActiveSession, HasLostABearerIfSGW,
			),
			Stimulus(SameUEComesBack, IsServed(CreateSessionRequest), GetsAnotherTEID, ForFirstSession),
			Expected(NoLongerKnowsTheTEID),
		).Clause("7.2.1").At(Should),
		// IDs: SGW-CS-TWO-EMERGENCIES PGW-CS-TWO-EMERGENCIES
		Entry("{role}-CS-TWO-EMERGENCIES", "tells two UEs that have no IMSI apart by their MEIs",
			Precondition(node.HasServed(node.FollowUpRequest)),
			Stimulus(
				AttachesWithoutIMSI, ForAnotherUE, AttachesWithoutIMSI, ForFirstSession, Arrives(node.FollowUpRequest),
			),
			Expected(Accepts),
		).Clause("7.2.1"),
	)
}
