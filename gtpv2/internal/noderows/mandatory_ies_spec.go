package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The cases of the first three families come from the grammar of each request that the node answers.
func mandatoryIEs(node Node) Table {
	return node.Table("faulty mandatory IEs", Clauses{"7.7.6", "7.7.7", "7.7.8"},
		ForEach(node.MandatoryIEs(), func(c RequestIE) Row {
			// IDs: SGW-CS-MISSING-RAT_TYPE SGW-CS-MISSING-FTEID SGW-CS-MISSING-APN SGW-CS-MISSING-BEARER_CONTEXT
			// IDs: SGW-CS-MISSING-BC_EBI SGW-CS-MISSING-BC_BEARER_QOS SGW-CB-MISSING-EBI SGW-CB-MISSING-BEARER_CONTEXT
			// IDs: SGW-CB-MISSING-BC_EBI SGW-CB-MISSING-BC_BEARER_TFT SGW-CB-MISSING-BC_BEARER_QOS
			// IDs: SGW-UB-MISSING-BEARER_CONTEXT SGW-UB-MISSING-BC_EBI SGW-UB-MISSING-AMBR PGW-CS-MISSING-RAT_TYPE
			// IDs: PGW-CS-MISSING-FTEID PGW-CS-MISSING-APN PGW-CS-MISSING-BEARER_CONTEXT PGW-CS-MISSING-BC_EBI
			// IDs: PGW-CS-MISSING-BC_BEARER_QOS MME-UB-MISSING-BEARER_CONTEXT MME-UB-MISSING-BC_EBI MME-UB-MISSING-AMBR
			// IDs: MME-CB-MISSING-EBI MME-CB-MISSING-BEARER_CONTEXT MME-CB-MISSING-BC_EBI MME-CB-MISSING-BC_BEARER_TFT
			// IDs: MME-CB-MISSING-BC_BEARER_QOS
			return Entry("{role}-{request}-MISSING-{ie}", "rejects {a request} whose {IE} is missing",
				Precondition(node.HasServed(c.Request), node.IsReadyFor(c.Request)),
				Stimulus(Arrives(c.Request, Without(c.IE))),
				Expected(RejectsBlamingNoOtherIE(wire.MandatoryIEMissing, c.IE)),
			).Testing(rejectsMissingIE).Clause("7.7.6")
		}),
		ForEach(node.MandatoryIEsWithFixedPart(), func(c RequestIE) Row {
			// IDs: SGW-CS-SHORT-RAT_TYPE SGW-CS-SHORT-FTEID SGW-CS-SHORT-BC_EBI SGW-CS-SHORT-BC_BEARER_QOS
			// IDs: SGW-CB-SHORT-EBI SGW-CB-SHORT-BC_EBI SGW-CB-SHORT-BC_BEARER_QOS SGW-UB-SHORT-BC_EBI
			// IDs: SGW-UB-SHORT-AMBR PGW-CS-SHORT-RAT_TYPE PGW-CS-SHORT-FTEID PGW-CS-SHORT-BC_EBI
			// IDs: PGW-CS-SHORT-BC_BEARER_QOS MME-UB-SHORT-BC_EBI MME-UB-SHORT-AMBR MME-CB-SHORT-EBI
			// IDs: MME-CB-SHORT-BC_EBI MME-CB-SHORT-BC_BEARER_QOS
			return Entry("{role}-{request}-SHORT-{ie}", "rejects {a request} whose {IE} is too short",
				Precondition(node.HasServed(c.Request), node.IsReadyFor(c.Request)),
				Stimulus(Arrives(c.Request, OneOctetShort(c.IE))),
				Expected(RejectsBlamingNoOtherIE(wire.InvalidLength, c.IE)),
			).Testing(rejectsShortIE).Clause("7.7.7")
		}),
		ForEach(node.MandatoryIEsWithInvalidValues(), func(c RequestIE) Row {
			// IDs: SGW-CS-INCORRECT-RAT_TYPE SGW-CS-INCORRECT-FTEID SGW-CS-INCORRECT-APN PGW-CS-INCORRECT-RAT_TYPE
			// IDs: PGW-CS-INCORRECT-FTEID PGW-CS-INCORRECT-APN
			return Entry("{role}-{request}-INCORRECT-{ie}", "rejects {a request} whose {IE} is incorrect",
				Precondition(node.HasServed(c.Request), node.IsReadyFor(c.Request)),
				Stimulus(Arrives(c.Request, WithIncorrect(c.IE))),
				Expected(RejectsBlamingNoOtherIE(wire.MandatoryIEIncorrect, c.IE)),
			).Testing(rejectsIncorrectIE).Clause("7.7.8")
		}),
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-IE-LENGTH SGW-MB-IE-LENGTH SGW-DS-IE-LENGTH SGW-RAB-IE-LENGTH SGW-CB-IE-LENGTH
			// IDs: SGW-UB-IE-LENGTH SGW-DB-IE-LENGTH PGW-CS-IE-LENGTH PGW-MB-IE-LENGTH PGW-DS-IE-LENGTH
			// IDs: MME-UB-IE-LENGTH MME-CB-IE-LENGTH MME-DB-IE-LENGTH
			return Entry("{role}-{request}-IE-LENGTH", "rejects {a request} whose last IE runs past its end",
				Precondition(node.HasServed(r), node.IsReadyFor(r)),
				Stimulus(Arrives(r, WithLastIEOverrunning)),
				Expected(RejectsWith(wire.InvalidLength)),
			).Testing(rejectsShortIE).Clause("7.7.7")
		}),
		// IDs: SGW-CS-WRONG-INSTANCE PGW-CS-WRONG-INSTANCE
		Entry("{role}-CS-WRONG-INSTANCE", "does not take another instance for a mandatory IE",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, MovedToInstance(RATType, 7))),
			Expected(Controlled(
				RejectsWith(wire.MandatoryIEMissing),
				node.OnAnotherUE(CreateSessionRequest, Without(RATType)).Then(RejectsWith(wire.MandatoryIEMissing)),
			)),
		).Clause("7.7.9").For(SGW, PGW),

		// The order of two flaws shows only in a node that sees each flaw when it comes alone.
		// IDs: SGW-CS-LENGTH-FIRST PGW-CS-LENGTH-FIRST
		Entry("{role}-CS-LENGTH-FIRST", "reports a wrong Length before a missing IE",
			Precondition(
				node.HasServed(CreateSessionRequest),
				node.OnAnotherUE(CreateSessionRequest, WithLengthOffBy(+4)).Then(RejectsWith(wire.InvalidLength)),
				node.OnAnotherUE(CreateSessionRequest, Without(RATType)).Then(Rejects),
			),
			Stimulus(Arrives(CreateSessionRequest, Without(RATType), WithLengthOffBy(+4))),
			Expected(RejectsWith(wire.InvalidLength)),
		).Clause("7.7.1").For(SGW, PGW),
		// IDs: SGW-CS-MISSING-FIRST PGW-CS-MISSING-FIRST
		Entry("{role}-CS-MISSING-FIRST", "reports a missing IE before an incorrect one",
			Precondition(
				node.HasServed(CreateSessionRequest),
				node.OnAnotherUE(CreateSessionRequest, Without(APN)).
					Then(RejectsWith(wire.MandatoryIEMissing, wire.UnknownAPN)),
				node.OnAnotherUE(CreateSessionRequest, WithIncorrect(RATType)).Then(Rejects),
			),
			Stimulus(Arrives(CreateSessionRequest, WithIncorrect(RATType), Without(APN))),
			Expected(RejectsWith(wire.MandatoryIEMissing, wire.UnknownAPN)),
		).Clause("7.7.1").For(SGW, PGW),

		// An SGW misses the PGW's F-TEID, and may try a PGW of its own choice. A PGW misses the PDN Type.
		// IDs: SGW-CS-CONDITIONAL PGW-CS-CONDITIONAL
		Entry("{role}-CS-CONDITIONAL", "does without a conditional IE, or says that it is missing",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, Without(node.ConditionalIE))),
			Expected(
				node.IfSGW(AfterItsLastResendOf(CreateSessionRequest)),
				RepliesAnd(CallsItConditionalIfMissing(node.ConditionalIE)),
			),
		).Testing(reportsConditionalIE).Clause("7.7.6").For(SGW, PGW),
		// IDs: SGW-MB-CONDITIONAL PGW-MB-CONDITIONAL
		Entry("{role}-MB-CONDITIONAL", "answers a request whose Bearer Context has no EBI",
			Precondition(node.HasServed(ModifyBearerRequest), CreatedSession),
			Stimulus(Arrives(ModifyBearerRequest, Without(InBearer(EBI)))),
			Expected(Replies),
		).Testing(reportsConditionalIE).Clause("6.1.1", "7.7.6").For(SGW, PGW),
		Entry("SGW-DS-CONDITIONAL", "does without the linked EBI, or says that it is missing",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession),
			Stimulus(Arrives(DeleteSessionRequest, Without(EBI))),
			Expected(RepliesAnd(CallsItConditionalIfMissing(EBI))),
		).Testing(reportsConditionalIE).Clause("7.2.9.1", "7.7.6").For(SGW),
	)
}
