package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func policyRefusals(node Node) Table {
	return node.Needing(PCC).WithPCRF().Table("refusals by the SGW and by the PCRF", Clauses{"7.2.2", "7.2.4"},
		Entry("PGW-PCC-REFUSED", "has no bearer to update or delete for a rule whose bearer the SGW has refused",
			Precondition(
				Modification.HasHappened(), After(ForAnotherUE), RuleIsRefused, SGWRefuses(CreateBearerRequest),
			),
			Stimulus(RuleGetsOtherRates),
			Expected(AsksNothingOfGoneBearer),
			Stimulus(RuleIsRemoved),
			Expected(AsksNothingOfGoneBearer),
		).Clause("7.2.4").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-REFUSED-DATA", "sends the flow of a refused bearer on the default bearer, if anywhere",
			Precondition(Carries(Downlink), After(ForAnotherUE), RuleIsRefused),
			Stimulus(DataArrives(Downlink, DefaultBearer, OfTheRulesFlow)),
			Expected(DataIsDeliveredOrDropped),
			Stimulus(DataArrives(Downlink, DefaultBearer)),
			Expected(DataIsDelivered),
		).Clause("7.2.4").Needing(UserPlane).At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-REFUSED-NEXT", "requests a bearer for a later rule",
			Precondition(Installation.HasHappened(), After(GetsRule, ForAnotherUE), RuleIsRefused),
			Stimulus(PlainRuleIsInstalled),
			Expected(Installation.IsRequested()),
		).Clause("7.2.3").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-DENIED", "rejects a UE that the PCRF refuses",
			Precondition(SessionWithPCRF, After(ForAnotherUE), PCRFRefuses),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Rejects),
		).Clause("7.2.2").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-DENIED-FORM", "keeps to the grammar when the PCRF refuses a UE, and sends it on the SGW's TEID",
			Precondition(SessionWithPCRF, After(ForAnotherUE), PCRFRefuses),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheRejection(KeepsToGrammar.And(IsOnSendersTEID))),
		).Clause("5.5.1", "6.1.1"),
		Entry("PGW-PCC-DENIED-THEN-GRANTED", "serves that UE once the PCRF grants it",
			Precondition(
				SessionWithPCRF, After(ForAnotherUE), PCRFRefuses, After(Arrives(CreateSessionRequest), IsRejected),
			),
			Stimulus(PeersAcceptAgain, SameUEComesBack, Arrives(CreateSessionRequest)),
			Expected(Accepts),
		).Clause("7.2.1"),
		Entry("PGW-PCC-SILENT", "answers the SGW on its TEID when the PCRF is silent, and only once",
			Precondition(SessionWithPCRF, After(ForAnotherUE), PCRFIsSilent),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(AfterWaitingForPCRF, RepliesAnd(IsOnSendersTEID)),
			Stimulus(PCRFAnswersAtLast),
			Expected(SendsNo(wire.CreateSessionResponse)),
		).Testing(answersWithoutPCRF).Clause("5.5.1", "7.2.2").At(Assumed).
			Reading(policyUnread+" A PGW may fall back on rules of its own, and accept."),
		Entry("PGW-PCC-SILENT-AT-END", "answers a Delete Session Request when the PCRF is silent",
			Precondition(node.HasServed(DeleteSessionRequest), SessionWithPCRF, PCRFIsSilent),
			Stimulus(Arrives(DeleteSessionRequest)),
			Expected(AfterWaitingForPCRF, Replies),
		).Testing(answersWithoutPCRF).Clause("7.2.10.1").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-SLOW-REPEATED", "makes one session of a request that is repeated while the PCRF is asked",
			Precondition(SessionWithPCRF, After(ForAnotherUE), PCRFIsSilent),
			Stimulus(Arrives(CreateSessionRequest), NodeWaits, RequestIsRepeated, NodeWaits, PCRFAnswersAtLast),
			Expected(Replies, KeepsAnswering),
		).Clause("7.6"),
		Entry("PGW-PCC-SLOW-COLLISION", "keeps a UE's second session when the PCRF's answer for its first comes late",
			Precondition(
				node.AnswersOnSendersTEID(DeleteSessionRequest), HasPCRF, PCRFIsSilent,
				After(Arrives(CreateSessionRequest), NodeWaits),
			),
			Stimulus(SameUEComesBack, Arrives(CreateSessionRequest), HeldAnswerComes),
			Expected(KeepsItIfAccepted),
		).Clause("7.2.1").Needing(Collisions).At(Assumed).Reading(anyOrder),
	)
}
