package noderows

import (
	"slices"

	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func reliableDelivery(node Node) Table {
	return node.Table("reliable delivery", Clauses{"7.6"},
		// The answer to a Command is the request that it triggers, or a Failure Indication.
		ForEach(slices.Concat([]Request{EchoRequest}, node.Requests, node.Commands), func(r Request) Row {
			// IDs: SGW-ECHO-SEQUENCE SGW-CS-SEQUENCE SGW-MB-SEQUENCE SGW-DS-SEQUENCE SGW-RAB-SEQUENCE SGW-CB-SEQUENCE
			// IDs: SGW-UB-SEQUENCE SGW-DB-SEQUENCE SGW-MBC-SEQUENCE SGW-DBC-SEQUENCE SGW-BRC-SEQUENCE PGW-ECHO-SEQUENCE
			// IDs: PGW-CS-SEQUENCE PGW-MB-SEQUENCE PGW-DS-SEQUENCE PGW-MBC-SEQUENCE PGW-DBC-SEQUENCE PGW-BRC-SEQUENCE
			// IDs: MME-ECHO-SEQUENCE MME-UB-SEQUENCE MME-CB-SEQUENCE MME-DB-SEQUENCE
			return Entry("{role}-{request}-SEQUENCE", "answers {a request} under its sequence number",
				Precondition(node.IsReadyFor(r)),
				Stimulus(Arrives(r)),
				Expected(TheReply(HasSequenceNumberOfRequest)),
			).Testing(copiesSequenceNumber)
		}),
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-DUPLICATE SGW-MB-DUPLICATE SGW-DS-DUPLICATE SGW-RAB-DUPLICATE SGW-CB-DUPLICATE
			// IDs: SGW-UB-DUPLICATE SGW-DB-DUPLICATE PGW-CS-DUPLICATE PGW-MB-DUPLICATE PGW-DS-DUPLICATE
			// IDs: MME-UB-DUPLICATE MME-CB-DUPLICATE MME-DB-DUPLICATE
			return Entry("{role}-{request}-DUPLICATE", "answers a repeated {Request} as before",
				Precondition(node.IsReadyFor(r), After(IsServed(r))),
				Stimulus(RequestIsRepeated),
				Expected(RepliesAsBefore),
			).Testing(answersDuplicates)
		}),
		// IDs: SGW-CS-ONE-REPLY PGW-CS-ONE-REPLY MME-UB-ONE-REPLY
		Entry("{role}-{typical}-ONE-REPLY", "replies once",
			Precondition(node.IsReadyFor(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest)),
			Expected(RepliesOnce),
		),
		// IDs: SGW-CS-OUTSTANDING PGW-CS-OUTSTANDING MME-UB-OUTSTANDING
		Entry("{role}-{typical}-OUTSTANDING", "answers each of several requests that are outstanding at once",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(
				Arrives(node.TypicalRequest),
				ForAnotherUE, Arrives(node.TypicalRequest),
				ForAnotherUE, Arrives(node.TypicalRequest),
			),
			Expected(RepliesToTheLast(3)),
		),
		// IDs: SGW-CS-NUMBER-REUSED PGW-CS-NUMBER-REUSED MME-UB-NUMBER-REUSED
		Entry("{role}-{typical}-NUMBER-REUSED", "takes another request under an answered number for a new one",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.SecondRequest, UnderSameSequenceNumber)),
			Expected(AnswersLikeOrdinaryRequest, RepliesAnd(IsNoCopyOfEarlierReply)),
		).At(Assumed).
			Reading("Clause 7.6 says only that a resend has the same octets, and that outstanding numbers differ."),
		ForEach([]Request{node.OwnRequest, EchoRequest}, func(r Request) Row {
			// IDs: SGW-CS-STRAY-RESPONSE SGW-ECHO-STRAY-RESPONSE PGW-UB-STRAY-RESPONSE PGW-ECHO-STRAY-RESPONSE
			// IDs: MME-CS-STRAY-RESPONSE MME-ECHO-STRAY-RESPONSE
			return Entry("{role}-{request}-STRAY-RESPONSE", "drops {a response} that it has not asked for",
				Precondition(node.HearsRowsOwnPort()),
				Stimulus(Arrives(r, AsItsResponse, FromRowsOwnPort)),
				Expected(SendsNothing),
			).Testing(dropsWhatIsNotForIt).Clause("7.7.5")
		}),
		// IDs: SGW-CS-DUPLICATE-LATER PGW-CS-DUPLICATE-LATER MME-UB-DUPLICATE-LATER
		Entry("{role}-{typical}-DUPLICATE-LATER", "answers a request as before when it comes twice more, after another",
			Precondition(
				node.HasAnsweredRepeat(node.TypicalRequest),
				After(IsServed(node.TypicalRequest), ForAnotherUE, IsServed(node.TypicalRequest)),
			),
			Stimulus(PeersT3Passes, FirstRequestIsRepeated),
			Expected(RepliesAsBefore),
			Stimulus(RequestIsRepeated),
			Expected(RepliesAsBefore),
		),
		// IDs: SGW-CS-NUMBER-OF-OTHER-PEER PGW-CS-NUMBER-OF-OTHER-PEER
		Entry("{role}-CS-NUMBER-OF-OTHER-PEER", "keeps apart the requests of two peers that use the same number",
			Precondition(
				node.HasAnsweredRepeat(CreateSessionRequest),
				After(IsServedAtSecondAddress(CreateSessionRequest, FromNewPeerElsewhere), ForAnotherUE),
			),
			Stimulus(Arrives(CreateSessionRequest, UnderSameSequenceNumber)),
			Expected(Accepts, RepliesAnd(IsNoCopyOfEarlierReply)),
			Stimulus(FirstRequestIsRepeated),
			Expected(RepliesAsBefore),
		).For(SGW, PGW),
		// IDs: SGW-CS-DUPLICATE-PORT PGW-CS-DUPLICATE-PORT MME-UB-DUPLICATE-PORT
		Entry("{role}-{typical}-DUPLICATE-PORT", "answers a repeated request at the port that it came from",
			Precondition(
				node.HasAnsweredRepeat(node.TypicalRequest),
				After(IsServed(node.TypicalRequest, FromEphemeralPort)).Shown(RepliesAnd(GoesToSourcePort)),
			),
			Stimulus(RequestIsRepeated),
			Expected(RepliesAsBefore),
		).Clause("4.2.1.2", "7.6"),
		// IDs: SGW-CS-NUMBER-OF-OTHER-PORT PGW-CS-NUMBER-OF-OTHER-PORT
		Entry("{role}-CS-NUMBER-OF-OTHER-PORT", "keeps apart the requests from two ports that use the same number",
			Precondition(node.HasAnsweredRepeat(CreateSessionRequest), After(
				IsServed(CreateSessionRequest, FromEphemeralPort), IsAnsweredAtItsPort, ForAnotherUE,
			)),
			Stimulus(Arrives(CreateSessionRequest, UnderSameSequenceNumber)),
			Expected(Accepts, RepliesAnd(IsNoCopyOfEarlierReply)),
			Stimulus(FirstRequestIsRepeated),
			Expected(RepliesAsBefore),
		).For(SGW, PGW),
		// IDs: SGW-CS-DUPLICATE-REUSED PGW-CS-DUPLICATE-REUSED
		Entry("{role}-CS-DUPLICATE-REUSED",
			"answers a repeated request as before, when its number has had an earlier use",
			Precondition(node.HasAnsweredRepeat(CreateSessionRequest), After(
				IsServed(CreateSessionRequest), ForAnotherUE, IsServed(CreateSessionRequest, UnderSameSequenceNumber),
			).Shown(RepliesAnd(IsNoCopyOfEarlierReply))),
			Stimulus(RequestIsRepeated),
			Expected(RepliesAsBefore),
		).For(SGW, PGW),
	)
}
