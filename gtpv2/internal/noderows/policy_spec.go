package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func policyRules(node Node) Table {
	return node.Needing(PCC).WithPCRF().Table("the PCRF's rules", Clauses{"7.2.3", "7.2.9.2", "7.2.15"},
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL PGW-PCC-CHANGE PGW-PCC-REMOVE
			return Entry("PGW-PCC-{change}", "sends {a request} when the PCRF {changes} a rule",
				Precondition(c.Ready),
				Stimulus(c.Happens),
				Expected(c.IsRequested()),
			).Clause(c.Request.Clause()).At(Assumed).Reading(policyUnread)
		}),
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL-FORM PGW-PCC-CHANGE-FORM PGW-PCC-REMOVE-FORM
			return Entry("PGW-PCC-{change}-FORM", "keeps to the grammar in the {Request} for a rule",
				Precondition(c.Ready),
				Stimulus(c.Happens),
				Expected(TheSent(c.Request.Type, KeepsToGrammar)),
			).Clause("6.1.1", c.Request.Clause())
		}),
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL-HEADER PGW-PCC-CHANGE-HEADER PGW-PCC-REMOVE-HEADER
			return Entry("PGW-PCC-{change}-HEADER", "sends the {Request} for a rule as an initial message",
				Precondition(c.Ready),
				Stimulus(c.Happens),
				Expected(TheSent(c.Request.Type, GoesToSessionsPeer.And(HasTopBitOnlyIfCommand(c.Request)))),
			).Clause("4.2.2.1", "5.5.1", "7.6")
		}),
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL-RESEND PGW-PCC-CHANGE-RESEND PGW-PCC-REMOVE-RESEND
			return Entry("PGW-PCC-{change}-RESEND", "resends the {Request} for a rule if it is not answered",
				Precondition(c.Ready, SGWIgnores(c.Request)),
				Stimulus(c.Happens),
				Expected(Resends(c.Request)),
			).Clause("7.6")
		}),
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL-AGAIN PGW-PCC-CHANGE-AGAIN PGW-PCC-REMOVE-AGAIN
			return Entry("PGW-PCC-{change}-AGAIN", "sends {a request} when the PCRF {changes} a rule a second time",
				Precondition(c.HasHappened(), c.IsPossibleAgain()),
				Stimulus(c.Happens),
				Expected(c.IsRequested()),
			).Clause(c.Request.Clause()).At(Assumed).Reading(policyUnread)
		}),
		ForEach(RuleChanges, func(c RuleChange) Row {
			// IDs: PGW-PCC-INSTALL-NEW-SGW PGW-PCC-CHANGE-NEW-SGW PGW-PCC-REMOVE-NEW-SGW
			return Entry("PGW-PCC-{change}-NEW-SGW",
				"sends the {Request} for a rule to the SGW that the session has moved to",
				Precondition(c.Ready, After(IsServedAtSecondAddress(ModifyBearerRequest, FromNewPeerElsewhere))),
				Stimulus(c.Happens),
				Expected(
					Controlled(Sends(c.Request.Type, GoesToSessionsPeer), c.ReachesItsPeer(), node.StaysWithNewSGW()),
				),
			).Clause("4.2.2.1", "7.2.7")
		}),
		Entry("PGW-PCC-INSTALL-QOS", "gives the new bearer the rule's QoS",
			Precondition(SessionWithPCRF),
			Stimulus(RuleIsInstalled),
			Expected(TheSent(wire.CreateBearerRequest, HasQoSOfRule)),
			Stimulus(NodeWaits, PlainRuleIsInstalled),
			Expected(Sends(wire.CreateBearerRequest, HasQoSOfRule)),
		).Clause("7.2.3", "8.15").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-INSTALL-TFT", "gives the new bearer a TFT for the rule's flow",
			Precondition(SessionWithPCRF),
			Stimulus(RuleIsInstalled),
			Expected(TheSent(wire.CreateBearerRequest, HasTFTOfRule)),
		).Clause("7.2.3", "8.19").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-INSTALL-FTEID", "gives its F-TEID for the new bearer's data",
			Precondition(SessionWithPCRF),
			Stimulus(RuleIsInstalled),
			Expected(TheSent(wire.CreateBearerRequest, HasEndpoint(InBearer(FTEID).At(1), wire.S5UPGW))),
		).Clause("7.2.3"),
		Entry("PGW-PCC-INSTALL-CHARGING-ID", "gives the new bearer a Charging ID",
			Precondition(SessionWithPCRF),
			Stimulus(RuleIsInstalled),
			Expected(TheSent(wire.CreateBearerRequest, Has(InBearer(ChargingID)))),
		).Clause("7.2.3"),
		Entry("PGW-PCC-INSTALL-LINKED", "links the new bearer to the PDN connection that the rule is for",
			Precondition(HasPCRF, Installation.ReachesItsPeer(), After(ForAnotherUE), TwoPDNConnections),
			Stimulus(RuleIsInstalled),
			Expected(Sends(wire.CreateBearerRequest, IsLinkedToDefaultBearer.And(GoesToSessionsPeer))),
		).Clause("7.2.3").Needing(SecondPDN),
		Entry("PGW-PCC-INSTALL-PRECEDENCE", "gives the packet filters of two rules different precedences",
			Precondition(SessionWithRule),
			Stimulus(RuleIsInstalled),
			Expected(TheSent(wire.CreateBearerRequest, HasPrecedencesOfItsOwn)),
		).Clause("8.19").At(Assumed).Reading("TS 24.301 has the rule, and was not read."),
		Entry("PGW-PCC-INSTALL-LIKE", "gives a second flow with the same QCI and ARP a packet filter",
			Precondition(
				SessionWithPCRF, After(RuleIsInstalled).Shown(Sends(wire.CreateBearerRequest, HasTFTOfRule)),
				NodeHasSettled,
			),
			Stimulus(LikeRuleIsInstalled),
			Expected(AddsTheFlow),
		).Clause("7.2.3", "7.2.15").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-INSTALL-T3", "resends after T3",
			Precondition(T3IsKnown, SessionWithPCRF, SGWIgnores(CreateBearerRequest)),
			Stimulus(RuleIsInstalled),
			Expected(ResendsAfterT3(CreateBearerRequest)),
		).Clause("7.6"),
		Entry("PGW-PCC-INSTALL-N3", "gives up after N3",
			Precondition(N3IsKnown, SessionWithPCRF, SGWIgnores(CreateBearerRequest)),
			Stimulus(RuleIsInstalled),
			Expected(ResendsN3Times(CreateBearerRequest)),
		).Clause("7.6"),
		Entry("PGW-PCC-INSTALL-ANSWERED", "does not resend what has been answered",
			Precondition(SessionWithPCRF),
			Stimulus(RuleIsInstalled),
			Expected(DoesNotResend(CreateBearerRequest)),
		).Clause("7.6"),
		Entry("PGW-PCC-CHANGE-QOS", "gives the bearer the rule's new bit rates",
			Precondition(
				SessionWithPCRF, After(RuleIsInstalled).Shown(Sends(wire.CreateBearerRequest, HasQoSOfRule)),
				NodeHasSettled,
			),
			Stimulus(RuleGetsOtherRates),
			Expected(TheSent(wire.UpdateBearerRequest, HasQoSOfRule)),
		).Clause("7.2.15", "8.15").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-CHANGE-AMBR", "keeps the session's APN-AMBR when it updates a rule's bearer",
			Precondition(SessionWithRule),
			Stimulus(RuleGetsOtherRates),
			Expected(TheSent(wire.UpdateBearerRequest, HasAMBRThatItHasGranted)),
		).Clause("7.2.15").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-CHANGE-TFT", "gives the bearer a packet filter for the rule's new flow",
			Precondition(
				SessionWithPCRF, After(RuleIsInstalled).Shown(Sends(wire.CreateBearerRequest, HasTFTOfRule)),
				NodeHasSettled,
			),
			Stimulus(RuleGetsOtherFlow),
			Expected(Controlled(AddsTheFlow, Modification.HasHappened())),
		).Clause("7.2.15", "8.19").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-CHANGE-DATA", "sends the rule's new flow on its bearer",
			Precondition(
				CarriesOnEachBearer(Downlink, SessionWithRule),
				After(RuleGetsOtherFlow).Shown(Sends(wire.UpdateBearerRequest, HasTFTOfRule)),
			),
			Stimulus(DataArrives(Downlink, NewestBearer, OfTheRulesFlow)),
			Expected(DataIsDelivered),
		).Clause("7.2.15").Needing(UserPlane).At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-CHANGE-WHICH", "updates the bearer of the rule that is changed, of two",
			Precondition(Modification.HasHappened(), After(ForAnotherUE), SessionWithRule, After(GetsRule)),
			Stimulus(FirstRuleGetsOtherRates),
			Expected(Sends(wire.UpdateBearerRequest, NamesFirstRulesBearer)),
		).Clause("7.2.15").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-REMOVE-WHICH", "deletes the bearer of the rule that is removed, of two, and keeps the session",
			Precondition(
				node.AnswersOnSendersTEID(DeleteSessionRequest), Removal.HasHappened(), After(ForAnotherUE),
				SessionWithRule,
				After(GetsRule),
			),
			Stimulus(FirstRuleIsRemoved),
			Expected(Sends(wire.DeleteBearerRequest, NamesFirstRulesBearer), KeepsTheSession),
		).Clause("7.2.9.2").At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-REMOVE-FORGETS", "has no bearer left for a rule that is removed",
			Precondition(
				node.HasServed(ModifyBearerRequest), Removal.HasHappened(), After(ForAnotherUE), SessionWithRule,
			),
			Stimulus(LosesNewestBearer),
			Expected(node.NoLongerKnowsWhatIsGone()),
		).Clause("7.2.9.2", "8.4"),
		Entry("PGW-PCC-OVERLAP", "sends a flow that three rules describe on the bearer of the lowest precedence value",
			Precondition(
				CarriesOnEachBearer(Downlink, SessionWithRule), After(ForAnotherUE), SessionWithPCRF,
				After(GetsRuleForOneFlow(20), GetsRuleForOneFlow(15), GetsRuleForOneFlow(25)),
			),
			Stimulus(DataArrives(Downlink, NewestBearerButOne, OfTheRulesFlow)),
			Expected(DataIsDelivered),
		).Clause("8.19").Needing(UserPlane).At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-UPLINK-ONLY", "does not send the downlink on a bearer whose rule is for the uplink",
			Precondition(CarriesOnEachBearer(Downlink, SessionWithRule), After(GetsUplinkRule)),
			Stimulus(DataArrives(Downlink, DefaultBearer, OfTheRulesFlow)),
			Expected(DataIsDeliveredOrDropped),
		).Clause("8.19").Needing(UserPlane).At(Assumed).Reading(policyUnread),
		Entry("PGW-PCC-TERMINATED", "tells the PCRF when a session is deleted",
			Precondition(SessionWithRule),
			Stimulus(IsServed(DeleteSessionRequest)),
			Expected(EndsItsGxSession),
		).Clause("7.2.9.1").At(Assumed).Reading(policyUnread),
		ForEach(RuleChanges[1:], func(c RuleChange) Row {
			// IDs: PGW-PCC-CHANGE-CROSS-DS PGW-PCC-REMOVE-CROSS-DS
			return Entry("PGW-PCC-{change}-CROSS-DS",
				"deletes a session in the midst of {a request} for a rule, and survives the late answer",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), c.Ready, After(c.IsHeldUp())),
				Stimulus(Arrives(DeleteSessionRequest)),
				Expected(Accepts),
				Stimulus(HeldAnswerComes),
				Expected(StaysDeleted),
			).Clause("7.2.9.1").Needing(Collisions)
		}),
	)
}
