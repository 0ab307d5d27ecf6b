package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func overlookedIEs(node Node) Table {
	return node.Table("IEs that are to be overlooked", Clauses{"6.1", "7.7", "8.1"},
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-UNKNOWN-IE SGW-MB-UNKNOWN-IE SGW-DS-UNKNOWN-IE SGW-RAB-UNKNOWN-IE SGW-CB-UNKNOWN-IE
			// IDs: SGW-UB-UNKNOWN-IE SGW-DB-UNKNOWN-IE PGW-CS-UNKNOWN-IE PGW-MB-UNKNOWN-IE PGW-DS-UNKNOWN-IE
			// IDs: MME-UB-UNKNOWN-IE MME-CB-UNKNOWN-IE MME-DB-UNKNOWN-IE
			return Entry("{role}-{request}-UNKNOWN-IE", "passes over an unknown IE in {a request}",
				Precondition(node.HasServed(r), node.IsReadyFor(r)),
				Stimulus(Arrives(r, WithUnknownIE)),
				Expected(AnswersLikeOrdinaryRequest),
			).Testing(skipsUnknownIE).Clause("7.7.1")
		}),
		// IDs: SGW-CS-UNKNOWN-IN-GROUP PGW-CS-UNKNOWN-IN-GROUP MME-UB-UNKNOWN-IN-GROUP
		Entry("{role}-{typical}-UNKNOWN-IN-GROUP", "passes over an unknown IE in a Bearer Context",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithUnknownIEInBearer)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(skipsUnknownIE).Clause("7.7.1"),
		// IDs: SGW-CS-EXTENDED-TYPE PGW-CS-EXTENDED-TYPE MME-UB-EXTENDED-TYPE
		Entry("{role}-{typical}-EXTENDED-TYPE", "passes over an IE with an extended type",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithExtendedTypeIE)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(skipsUnknownIE).Clause("8.2.1A"),
		// IDs: SGW-CS-PRIVATE PGW-CS-PRIVATE MME-UB-PRIVATE
		Entry("{role}-{typical}-PRIVATE", "passes over a Private Extension of any instance",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithPrivateExtension)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(skipsUnexpectedIE).Clause("6.1.3"),
		// IDs: SGW-CS-UNEXPECTED-IE PGW-CS-UNEXPECTED-IE MME-UB-UNEXPECTED-IE
		Entry("{role}-{typical}-UNEXPECTED-IE", "passes over an IE that is not defined for the message",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithHopCounter)),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(skipsUnexpectedIE).Clause("7.7.9"),
		// IDs: SGW-CS-OTHER-INSTANCE PGW-CS-OTHER-INSTANCE MME-UB-OTHER-INSTANCE
		Entry("{role}-{typical}-OTHER-INSTANCE", "passes over an instance that is not defined",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithExtraEmpty(node.MandatoryIE.At(7)))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(skipsUnexpectedIE).Clause("7.7.9"),
		// IDs: SGW-CS-REPEATED PGW-CS-REPEATED MME-UB-REPEATED
		Entry("{role}-{typical}-REPEATED", "uses the first of a repeated IE",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithEmptyRepeatOf(node.MandatoryIE))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(usesFirstOfRepeatedIE).Clause("7.7.10"),
		// IDs: SGW-CS-ORDER PGW-CS-ORDER MME-UB-ORDER
		Entry("{role}-{typical}-ORDER", "takes IEs in any order",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithIEsReversed)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("8.1"),
		// IDs: SGW-CS-SPARE-BITS PGW-CS-SPARE-BITS MME-UB-SPARE-BITS
		Entry("{role}-{typical}-SPARE-BITS", "overlooks the spare bits beside an instance",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithSpareBitsInEveryIEHeader)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("8.1"),
		// An acceptance does not show what the gateway has taken for the EBI, so a second request names the bearer.
		// IDs: SGW-CS-SPARE-IN-VALUE PGW-CS-SPARE-IN-VALUE
		Entry("{role}-CS-SPARE-IN-VALUE", "overlooks spare bits in a value",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, WithSpareBitsSetIn(InBearer(EBI)))),
			Expected(AnswersLikeOrdinaryRequest, SendsNoSpareBitsIn(InBearer(EBI))),
			Stimulus(Arrives(node.FollowUpRequest)),
			Expected(Controlled(All(Accepts, RejectsNoBearer), node.HasServed(node.FollowUpRequest))),
		).Clause("7.7.8", "8.1").For(SGW, PGW),
		Entry("MME-UB-SPARE-IN-VALUE", "overlooks spare bits in a value",
			Precondition(node.HasServed(UpdateBearerRequest)),
			Stimulus(Arrives(UpdateBearerRequest, WithSpareBitsSetIn(InBearer(EBI)))),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("7.7.8", "8.1").For(MME),
		// IDs: SGW-CS-SURPLUS-FIXED PGW-CS-SURPLUS-FIXED MME-UB-SURPLUS-FIXED
		Entry("{role}-{typical}-SURPLUS-FIXED", "overlooks surplus octets in an IE of fixed length",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithSurplusOctetsIn(AMBR))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(toleratesLengths).Clause("7.7.7"),
		// IDs: SGW-CS-SURPLUS-EXTENDABLE PGW-CS-SURPLUS-EXTENDABLE MME-UB-SURPLUS-EXTENDABLE
		Entry("{role}-{typical}-SURPLUS-EXTENDABLE", "overlooks surplus octets in an extendable IE",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest,
				WithSurplusOctetsIn(InBearer(EBI)), WithSurplusOctetsIn(InBearer(BearerQoS)))),
			Expected(AnswersLikeOrdinaryRequest),
		).Testing(toleratesLengths).Clause("7.7.7"),
		// IDs: SGW-CS-OPTIONAL-GROUP PGW-CS-OPTIONAL-GROUP MME-UB-OPTIONAL-GROUP
		Entry("{role}-{typical}-OPTIONAL-GROUP", "needs no IE of an optional group",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithPartialOverloadControl)),
			Expected(AnswersLikeOrdinaryRequest),
		).Clause("6.1.1"),
	)
}
