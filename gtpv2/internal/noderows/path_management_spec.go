package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func pathManagement(node Node) Table {
	return node.Table("path management and versions", Clauses{"7.1", "7.7.2"},
		// IDs: SGW-ECHO-OK PGW-ECHO-OK MME-ECHO-OK
		Entry("{role}-ECHO-OK", "answers an Echo Request",
			Precondition(RunningNode),
			Stimulus(Arrives(EchoRequest)),
			Expected(AnswersEcho),
		).Clause("7.1.2"),
		// IDs: SGW-ECHO-NO-TEID PGW-ECHO-NO-TEID MME-ECHO-NO-TEID
		Entry("{role}-ECHO-NO-TEID", "has no TEID in its Echo Response",
			Precondition(RunningNode),
			Stimulus(Arrives(EchoRequest)),
			Expected(TheReply(HasNoTEID)),
		).Clause("5.3"),
		// IDs: SGW-ECHO-COUNTER PGW-ECHO-COUNTER MME-ECHO-COUNTER
		Entry("{role}-ECHO-COUNTER", "has a restart counter of its own, and keeps it while it runs",
			Precondition(After(IsServed(EchoRequest))),
			Stimulus(Arrives(EchoRequest)),
			Expected(TheReply(HasSameRecoveryAsBefore), node.DoesNotCopyPeersRecovery(EchoRequest)),
		).Testing(hasOwnRecovery).Clause("7.1.2").At(Assumed).Reading(restartCounterUnread),
		// IDs: SGW-ECHO-NO-RECOVERY PGW-ECHO-NO-RECOVERY MME-ECHO-NO-RECOVERY
		Entry("{role}-ECHO-NO-RECOVERY", "answers an Echo Request that lacks its Recovery",
			Precondition(node.HasServed(EchoRequest)),
			Stimulus(Arrives(EchoRequest, Without(Recovery))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(answersFaultyEcho).Clause("7.1.2", "7.7.6"),
		// IDs: SGW-ECHO-EMPTY-RECOVERY PGW-ECHO-EMPTY-RECOVERY MME-ECHO-EMPTY-RECOVERY
		Entry("{role}-ECHO-EMPTY-RECOVERY", "answers an Echo Request whose Recovery is empty",
			Precondition(node.HasServed(EchoRequest)),
			Stimulus(Arrives(EchoRequest, OneOctetShort(Recovery))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(answersFaultyEcho).Clause("7.1.2", "7.7.8"),
		// IDs: SGW-ECHO-IE-LENGTH PGW-ECHO-IE-LENGTH MME-ECHO-IE-LENGTH
		Entry("{role}-ECHO-IE-LENGTH", "answers an Echo Request whose IE runs past its end",
			Precondition(node.HasServed(EchoRequest)),
			Stimulus(Arrives(EchoRequest, WithLastIEOverrunning)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(answersFaultyEcho).Clause("7.1.2", "7.7.7"),
		// IDs: SGW-ECHO-UNKNOWN-IE PGW-ECHO-UNKNOWN-IE MME-ECHO-UNKNOWN-IE
		Entry("{role}-ECHO-UNKNOWN-IE", "answers an Echo Request with an unknown IE",
			Precondition(node.HasServed(EchoRequest)),
			Stimulus(Arrives(EchoRequest, WithUnknownIE)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.7.1"),
		// IDs: SGW-ECHO-FEATURES PGW-ECHO-FEATURES MME-ECHO-FEATURES
		Entry("{role}-ECHO-FEATURES", "answers an Echo Request that lists features",
			Precondition(node.HasServed(EchoRequest)),
			Stimulus(Arrives(EchoRequest, WithNodeFeatures)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.1.1"),
		// IDs: SGW-ECHO-LENGTH PGW-ECHO-LENGTH MME-ECHO-LENGTH
		Entry("{role}-ECHO-LENGTH", "survives an Echo Request with a wrong Length",
			Precondition(RunningNode),
			Stimulus(Arrives(EchoRequest, WithLengthOffBy(+4))),
			Expected(SurvivesWithAnyReaction),
		).Clause("7.7.3"),

		// The sequence number of a Version Not Supported Indication may be anything (clause 5.3).
		// IDs: SGW-CS-VERSION-3 PGW-CS-VERSION-3 MME-UB-VERSION-3
		Entry("{role}-{typical}-VERSION-3", "answers version 3 with a Version Not Supported Indication, and drops it",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(node.TypicalRequest, AsVersion(3), FromRowsOwnPort)),
			Expected(
				Sends(wire.VersionNotSupportedIndication, IsOfVersion2),
				SendsNothingBut(wire.VersionNotSupportedIndication),
			),
		).Clause("7.7.2"),
		// IDs: SGW-ECHO-VERSION-7 PGW-ECHO-VERSION-7 MME-ECHO-VERSION-7
		Entry("{role}-ECHO-VERSION-7", "has a bare header for a Version Not Supported Indication",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(EchoRequest, AsVersion(7), FromRowsOwnPort)),
			Expected(
				TheSent(wire.VersionNotSupportedIndication, IsBareHeader.And(KeepsToGrammar)),
				EachFieldOfTheSpecialCase,
			),
		).Clause("4.2", "5.3", "7.1.3"),
		// IDs: SGW-ECHO-VERSION-1 PGW-ECHO-VERSION-1 MME-ECHO-VERSION-1
		Entry("{role}-ECHO-VERSION-1", "does not answer GTPv1 with GTPv2",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(EchoRequest, AsGTPv1, FromRowsOwnPort)),
			Expected(SendsNoGTPv2),
		).Clause("7.7.2"),
		// IDs: SGW-ECHO-VERSION-0 PGW-ECHO-VERSION-0 MME-ECHO-VERSION-0
		Entry("{role}-ECHO-VERSION-0", "survives version 0",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(EchoRequest, AsVersion(0), FromRowsOwnPort)),
			Expected(SurvivesWithAnyReaction),
		).Clause("7.7.2"),
	)
}
