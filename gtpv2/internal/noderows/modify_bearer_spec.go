package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func bearerModification(node Node) Table {
	return node.Table("modifying bearers", Clauses{"7.2.7", "7.2.8"},
		// IDs: SGW-MB-BEARER-CAUSE PGW-MB-BEARER-CAUSE
		Entry("{role}-MB-BEARER-CAUSE", "reports on the bearer that it has modified",
			Precondition(CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(ReportsEachBearer),
		).Clause("7.2.8"),
		// IDs: SGW-MB-TWO-BEARERS PGW-MB-TWO-BEARERS
		Entry("{role}-MB-TWO-BEARERS", "modifies each of two bearers",
			Precondition(node.OnAnotherUE(ModifyBearerRequest).Then(ReportsEachBearer), node.HasDedicatedBearer()),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(ReportsEachBearer, EachFieldIn(ModifyBearerRequest)),
		).Clause("6.1.3", "7.2.7"),
		Entry("SGW-MB-USER-FTEID", "gives its user plane's F-TEID again",
			Precondition(CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(Presuming(ReportsEachBearer), TheAcceptance(HasEndpoint(InBearer(FTEID), wire.S1USGW))),
		).Clause("7.2.8").For(SGW),
		Entry("PGW-MB-CHARGING-ID", "gives a new SGW the bearer's Charging ID",
			Precondition(CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(Presuming(ReportsEachBearer), TheAcceptance(Has(InBearer(ChargingID)))),
		).Clause("7.2.8").For(PGW),
		Entry("SGW-MB-NO-BEARERS", "accepts a request that names no bearer, or says that a conditional IE is missing",
			Precondition(node.HasServed(ModifyBearerRequest), ActiveSession),
			Stimulus(ModifyBearerRequestArrivesWithOnlyTimeZone),
			Expected(AcceptsOrCallsBearersConditional),
		).Clause("7.2.7", "7.7.6").For(SGW).Reading("Clause 7.2.7 lets the request have no IE at all, "+
			"while its table has an MME always name the bearers. Either way they are not mandatory."),
		Entry("PGW-MB-NO-BEARERS", "accepts a request that names no bearer",
			Precondition(node.HasServed(ModifyBearerRequest), CreatedSession),
			Stimulus(ModifyBearerRequestArrivesWithOnlyTimeZone),
			Expected(Accepts),
		).Clause("7.2.7").For(PGW),
		Entry("SGW-MB-NEW-MME", "turns to the TEID of a new MME",
			Precondition(ActiveSession),
			Stimulus(Arrives(ModifyBearerRequest, FromNewMME)),
			Expected(Accepts),
			Stimulus(Arrives(UpdateBearerRequest)),
			Expected(TheRelayed(UpdateBearerRequest, IsOnMMEsTEID)),
		).Clause("7.2.7").For(SGW),
		Entry("SGW-MB-NEW-RAT", "tells the PGW of a new RAT type",
			Precondition(node.HasServed(ModifyBearerRequest), CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest, WithNewRATType)),
			Expected(
				UnsupportedIfRefused("an SGW that serves NB-IoT"),
				Sends(wire.ModifyBearerRequest, HasSame(RATType)),
			),
		).Clause("7.2.7").For(SGW).At(Assumed).Reading(stage2Unread),
		// IDs: SGW-MB-UNKNOWN-BEARER PGW-MB-UNKNOWN-BEARER
		Entry("{role}-MB-UNKNOWN-BEARER", "does not modify a bearer that it does not have",
			Precondition(node.HasServed(ModifyBearerRequest), CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest, ForUnknownBearer)),
			Expected(ReportsUnknownBearer),
		).Testing(reportsUnknownBearer).Clause("8.4"),
		// IDs: SGW-MB-PARTIAL PGW-MB-PARTIAL
		Entry("{role}-MB-PARTIAL", "modifies the default bearer, and reports another that it does not have",
			Precondition(node.HasServed(ModifyBearerRequest), CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest, AlsoForUnknownBearer)),
			Expected(Controlled(All(Accepts, ReportsUnknownBearer),
				node.OnAnotherUE(ModifyBearerRequest).Then(ReportsEachBearer))),
		).Clause("14.3.1").At(Should),
		Entry("SGW-MB-NEW-RAT-AGAIN", "tells the PGW of a second and a third change of the RAT type",
			Precondition(CreatedSession, After(Arrives(ModifyBearerRequest, WithNewRATType)).Shown(
				UnsupportedIfRefused("an SGW that serves NB-IoT"), Accepts, Relays(ModifyBearerRequest),
			)),
			Stimulus(Arrives(ModifyBearerRequest, WithFirstRATType)),
			Expected(Sends(wire.ModifyBearerRequest, HasSame(RATType)), Accepts),
			Stimulus(Arrives(ModifyBearerRequest, WithNewRATType)),
			Expected(Sends(wire.ModifyBearerRequest, HasSame(RATType)), Accepts),
		).Clause("7.2.7").For(SGW),
		Entry("SGW-MB-SERVICE-REQUEST", "connects an idle UE again",
			Precondition(ActiveSession, After(IsServed(ReleaseAccessBearersRequest))),
			Stimulus(Arrives(ModifyBearerRequest)),
			Expected(Accepts, RejectsNoBearer),
		).Clause("7.2.7").For(SGW),
		Entry("SGW-MB-IDLE", "accepts a request from the new MME of a UE that stays idle",
			Precondition(ActiveSession, After(
				IsServed(ModifyBearerRequest, FromNewMME), IsServed(ReleaseAccessBearersRequest),
			)),
			Stimulus(Arrives(ModifyBearerRequest, FromNewMME, ForUEThatStaysIdle)),
			Expected(Accepts, RejectsNoBearer),
		).Clause("7.2.7").For(SGW),
	)
}
