package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func addressing(node Node) Table {
	return node.Table("addresses and ports", Clauses{"4.2"},
		// IDs: SGW-CS-TO-PORT PGW-CS-TO-PORT MME-UB-TO-PORT
		Entry("{role}-{typical}-TO-PORT", "replies to the port that a request came from",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, FromEphemeralPort)),
			Expected(RepliesAnd(GoesToSourcePort)),
		).Testing(repliesToSourcePort).Clause("4.2.1.2"),
		// IDs: SGW-CS-FROM-PORT PGW-CS-FROM-PORT MME-UB-FROM-PORT
		Entry("{role}-{typical}-FROM-PORT", "replies from the address and port that a request went to",
			Precondition(node.IsReadyFor(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest)),
			Expected(TheReply(ComesFromWhereRequestWent)),
		).Clause("4.2.1.2", "4.2.2.2"),
		// IDs: SGW-MBC-TO-PORT PGW-MBC-TO-PORT
		Entry("{role}-MBC-TO-PORT", "answers a Command at the port that it came from",
			Precondition(ActiveSession),
			Stimulus(Arrives(ModifyBearerCommand, FromEphemeralPort)),
			Expected(TheReply(GoesToSourcePort)),
		).Testing(repliesToSourcePort).Clause("4.2.1.2").For(SGW, PGW).Needing(ModifyBearerCommands),
		// IDs: SGW-CS-TO-ADDRESS PGW-CS-TO-ADDRESS
		Entry("{role}-CS-TO-ADDRESS", "replies to the address that a request came from, not to that in its F-TEID",
			Precondition(node.HasServed(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest, FromAnotherAddress)),
			Expected(UnsupportedIfAddressIgnored, RepliesAnd(GoesToSourceAddress)),
		).Clause("4.2.2.2", "5.5.1").For(SGW, PGW),
		Entry("SGW-UB-TO-2123", "sends its own requests to port 2123, whatever port a session came from",
			Precondition(node.HasServed(UpdateBearerRequest), After(
				IsServed(CreateSessionRequest, FromEphemeralPort), IsServed(ModifyBearerRequest, FromEphemeralPort),
			)),
			Stimulus(Arrives(UpdateBearerRequest)),
			Expected(Sends(wire.UpdateBearerRequest, GoesToPort2123OfMME)),
		).Clause("4.2.1.1").For(SGW),
	)
}
