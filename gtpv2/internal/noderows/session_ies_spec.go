package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// dispensableIEs are those of a Create Session Request that a subscription, a UE or an MME need not supply.
var dispensableIEs = IEsOf(CreateSessionRequest, MSISDN, MEI, PCO, Recovery)

func sessionIEs(node Node) Table {
	return node.Table("unusual IEs in the requests about a session", Clauses{"6.1", "7.7", "8"},
		// IDs: SGW-CS-REPEATED-SENDER PGW-CS-REPEATED-SENDER
		Entry("{role}-CS-REPEATED-SENDER", "replies to the first of two Sender F-TEIDs",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest, WithSecondSenderFTEID)),
			Expected(TheAcceptance(IsOnSendersTEID)),
		).Testing(usesFirstOfRepeatedIE).Clause("7.7.10"),
		// IDs: SGW-CS-SURPLUS-FTEID PGW-CS-SURPLUS-FTEID
		Entry("{role}-CS-SURPLUS-FTEID", "overlooks surplus octets in an F-TEID",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithSurplusOctetsIn(FTEID))),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.7.7"),
		// IDs: SGW-CS-NO-OPTIONAL PGW-CS-NO-OPTIONAL
		Entry("{role}-CS-NO-OPTIONAL", "needs no optional IE",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, Without(UETimeZone))),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("6.1.1", "7.7.6"),
		// IDs: SGW-CS-SHORT-OPTIONAL PGW-CS-SHORT-OPTIONAL
		Entry("{role}-CS-SHORT-OPTIONAL", "serves a request despite an optional IE that is too short",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithEmptySignallingPriority)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(toleratesLengths).Clause("7.7.7"),
		// IDs: SGW-CS-INCORRECT-OPTIONAL PGW-CS-INCORRECT-OPTIONAL
		Entry("{role}-CS-INCORRECT-OPTIONAL", "serves a request despite an optional IE that is incorrect",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithFiveOctetMMEIdentifier)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.7.8"),
		// IDs: SGW-CS-EMPTY-INDICATION PGW-CS-EMPTY-INDICATION
		Entry("{role}-CS-EMPTY-INDICATION", "takes an Indication with no flag",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithEmptyIndication)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.7.6"),
		// IDs: SGW-CS-FOREIGN-FLAG PGW-CS-FOREIGN-FLAG
		Entry("{role}-CS-FOREIGN-FLAG", "overlooks a flag that is not for the message",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithFlag("SGWCI"))),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("8.12"),
		// IDs: SGW-CS-IMEI-14 PGW-CS-IMEI-14
		Entry("{role}-CS-IMEI-14", "does not lose a request over an IMEI of 14 digits",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithIMEIOf14Digits)),
			Expected(Replies),
		).Clause("7.7.8", "8.10"),
		// IDs: SGW-DS-UNKNOWN-CAUSE PGW-DS-UNKNOWN-CAUSE
		Entry("{role}-DS-UNKNOWN-CAUSE", "answers a request that has a cause which it does not know",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession),
			Stimulus(Arrives(DeleteSessionRequest, WithExtraCause(250))),
			Expected(Replies),
		).Clause("8.4"),
		// A reply cannot show whether the SGW has discarded something, but the request that it relays can.
		Entry("SGW-CS-DISCARDS", "does not relay what it has to discard",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithSurplusOctetsIn(AMBR))),
			Expected(TheRelayed(CreateSessionRequest, HasNoIEOfLength(AMBR, 8+2)), Presuming(Replies)),
			Stimulus(ForAnotherUE, Arrives(CreateSessionRequest, WithFiveOctetMMEIdentifier)),
			Expected(TheRelayed(CreateSessionRequest, HasNoIEOfLength(MMEIdentifier, 5))),
		).Clause("7.7.7", "7.7.8").For(SGW),
		ForEach(dispensableIEs, func(c RequestIE) Row {
			// IDs: SGW-CS-WITHOUT-MSISDN SGW-CS-WITHOUT-MEI SGW-CS-WITHOUT-PCO SGW-CS-WITHOUT-RECOVERY
			// IDs: PGW-CS-WITHOUT-MSISDN PGW-CS-WITHOUT-MEI PGW-CS-WITHOUT-PCO PGW-CS-WITHOUT-RECOVERY
			return Entry("{role}-CS-WITHOUT-{ie}", "serves a request that has no {IE}",
				Precondition(node.HasServed(CreateSessionRequest)),
				Stimulus(Arrives(CreateSessionRequest, Without(c.IE))),
				Expected(Accepts),
			).Clause("7.2.1")
		}),
		// IDs: SGW-DS-WITHOUT-ULI PGW-DS-WITHOUT-ULI
		Entry("{role}-DS-WITHOUT-ULI", "deletes a session without being told where the UE is",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession),
			Stimulus(Arrives(DeleteSessionRequest, Without(ULI))),
			Expected(Accepts),
		).Clause("6.1.1", "7.2.9.1"),
	)
}
