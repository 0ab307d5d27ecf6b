package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func header(node Node) Table {
	return node.Table("the header", Clauses{"5"},
		ForEach(node.TunnelledRequests[:1], func(r Request) Row {
			// IDs: SGW-MB-T-FLAG PGW-MB-T-FLAG MME-UB-T-FLAG
			return Entry("{role}-{request}-T-FLAG", "has a TEID in its reply, even if that is 0",
				Precondition(node.HasServedOnKnownTEIDUnlessMME(r)),
				Stimulus(Arrives(r, OnUnknownTEID)),
				Expected(TheReply(HasTEID)),
			).Clause("5.5.2")
		}),
		// IDs: SGW-CS-SPARE-FLAGS PGW-CS-SPARE-FLAGS MME-UB-SPARE-FLAGS
		Entry("{role}-{typical}-SPARE-FLAGS", "overlooks the spare bits of the first octet",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithSpareFlagsSet)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("5.5.1"),
		// IDs: SGW-CS-SPARE-OCTET PGW-CS-SPARE-OCTET MME-UB-SPARE-OCTET
		Entry("{role}-{typical}-SPARE-OCTET", "overlooks the last octet of a header without a priority",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithSpareOctetSet)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("5.5.1"),
		// IDs: SGW-CS-PRIORITY PGW-CS-PRIORITY MME-UB-PRIORITY
		Entry("{role}-{typical}-PRIORITY", "handles a message that has a priority",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithPriority(3))),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("5.5.1"),
		// IDs: SGW-CS-NO-T-FLAG PGW-CS-NO-T-FLAG MME-UB-NO-T-FLAG
		Entry("{role}-{typical}-NO-T-FLAG", "survives a request without a TEID",
			Precondition(RunningNode),
			Stimulus(Arrives(node.TypicalRequest, WithoutTEID)),
			Expected(SurvivesWithAnyReaction),
		).Clause("5.5.1"),
		// IDs: SGW-CS-LONE-P-FLAG PGW-CS-LONE-P-FLAG MME-UB-LONE-P-FLAG
		Entry("{role}-{typical}-LONE-P-FLAG", "survives a P flag with nothing behind it",
			Precondition(RunningNode),
			Stimulus(Arrives(node.TypicalRequest, WithPFlag)),
			Expected(SurvivesWithAnyReaction),
		).Clause("5.5.1"),
		ForEach(node.TunnelledRequests, func(r Request) Row {
			// IDs: SGW-MB-UNKNOWN-TEID SGW-DS-UNKNOWN-TEID SGW-RAB-UNKNOWN-TEID SGW-CB-UNKNOWN-TEID SGW-UB-UNKNOWN-TEID
			// IDs: SGW-DB-UNKNOWN-TEID PGW-MB-UNKNOWN-TEID PGW-DS-UNKNOWN-TEID MME-UB-UNKNOWN-TEID MME-CB-UNKNOWN-TEID
			// IDs: MME-DB-UNKNOWN-TEID MME-DDN-UNKNOWN-TEID
			return Entry("{role}-{request}-UNKNOWN-TEID",
				"answers {a request} on an unknown TEID with cause 64 and TEID 0",
				Precondition(node.HasServedOnKnownTEIDUnlessMME(r)),
				Stimulus(Arrives(r, OnUnknownTEID)),
				Expected(RejectsWith(wire.ContextNotFound), TheReply(IsOnTEIDZero), node.EachFieldOfTheRejection()),
			).Testing(reportsUnknownTEID).Clause("5.5.2")
		}),
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-TEID SGW-MB-TEID SGW-DS-TEID SGW-RAB-TEID SGW-CB-TEID SGW-UB-TEID SGW-DB-TEID PGW-CS-TEID
			// IDs: PGW-MB-TEID PGW-DS-TEID
			return Entry("{role}-{request}-TEID", "answers {a request} on the peer's TEID",
				Precondition(node.IsReadyFor(r)),
				Stimulus(Arrives(r)),
				Expected(TheAcceptance(IsOnSendersTEID)),
			).Testing(answersOnPeersTEID).Clause("5.5.1").For(SGW, PGW)
		}),
	)
}
