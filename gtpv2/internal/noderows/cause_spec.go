package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func causeIE(node Node) Table {
	return node.Table("the Cause IE", Clauses{"5.5.2", "8.4"},
		// IDs: SGW-CS-OFFENDING-MISSING PGW-CS-OFFENDING-MISSING
		Entry("{role}-CS-OFFENDING-MISSING", "names the IE that is missing",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIEMissing)),
			Expected(TheReply(NamesOffendingIE)),
		).Testing(namesOffendingIE).Clause("7.7.6", "8.4").For(SGW, PGW),
		// IDs: SGW-CS-OFFENDING-SHORT PGW-CS-OFFENDING-SHORT
		Entry("{role}-CS-OFFENDING-SHORT", "names the IE that is too short",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIETooShort)),
			Expected(TheReply(NamesOffendingIE)),
		).Testing(namesOffendingIE).Clause("7.7.7", "8.4").For(SGW, PGW),
		// IDs: SGW-CS-OFFENDING-LENGTH PGW-CS-OFFENDING-LENGTH
		Entry("{role}-CS-OFFENDING-LENGTH", "names the IE that runs past the end",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIEOverrunning)),
			Expected(TheReply(NamesOffendingIE)),
		).Testing(namesOffendingIE).Clause("7.7.7").For(SGW, PGW),
		// IDs: SGW-CS-OFFENDING-INCORRECT PGW-CS-OFFENDING-INCORRECT
		Entry("{role}-CS-OFFENDING-INCORRECT", "names the IE that is incorrect",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIEIncorrect)),
			Expected(TheReply(NamesOffendingIE)),
		).Testing(namesOffendingIE).Clause("7.7.8", "8.4").For(SGW, PGW),
		// IDs: SGW-CS-OWN-CAUSE PGW-CS-OWN-CAUSE
		Entry("{role}-CS-OWN-CAUSE", "does not mark its own rejection as another node's",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIEMissing)),
			Expected(TheReply(HasCauseSourceClear)),
		).Clause("8.4").For(SGW, PGW),
		// IDs: SGW-CS-PLAIN-CAUSE PGW-CS-PLAIN-CAUSE
		Entry("{role}-CS-PLAIN-CAUSE", "names no IE when it accepts",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheAcceptance(HasCauseOfTwoOctets)),
		).Clause("8.4").For(SGW, PGW),
		// IDs: SGW-CS-ERROR-TEID PGW-CS-ERROR-TEID
		Entry("{role}-CS-ERROR-TEID", "rejects a faulty request on the sender's TEID, or on 0 without cause 64",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(CreateSessionsArriveUntilRejectedFor(AnIEMissing)),
			Expected(TheReply(IsOnSendersTEIDOrZero)),
		).Clause("5.5.2").For(SGW, PGW),
		Entry("PGW-CS-REFUSED-TEID", "refuses a faultless request on the sender's TEID",
			Precondition(node.HasServed(CreateSessionRequest), UEThatPolicyRefuses),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheReply(RefusesByPolicy.And(IsOnSendersTEID))),
		).Clause("5.5.1").For(PGW),
		ForEach(node.Requests[1:], func(r Request) Row {
			// IDs: SGW-MB-OFFENDING SGW-DS-OFFENDING SGW-RAB-OFFENDING SGW-CB-OFFENDING SGW-UB-OFFENDING
			// IDs: SGW-DB-OFFENDING PGW-MB-OFFENDING PGW-DS-OFFENDING MME-CB-OFFENDING MME-DB-OFFENDING
			return Entry("{role}-{request}-OFFENDING", "names the IE that runs past the end of {a request}",
				Precondition(node.NamesOverrunningIE(node.TypicalRequest), node.IsReadyFor(r)),
				Stimulus(Arrives(r, WithLastIEOverrunning)),
				Expected(TheRejectionWith(wire.InvalidLength, NamesOffendingIE)),
			).Testing(namesOffendingIE).Clause("7.7.7", "8.4")
		}),
		Entry("MME-UB-OFFENDING", "names the IE that runs past the end of an Update Bearer Request",
			Precondition(node.HasServed(UpdateBearerRequest)),
			Stimulus(Arrives(UpdateBearerRequest, WithLastIEOverrunning)),
			Expected(TheRejectionWith(wire.InvalidLength, NamesOffendingIE)),
		).Clause("7.7.7", "8.4").For(MME),
	)
}
