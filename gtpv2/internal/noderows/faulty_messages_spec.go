package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func faultyMessages(node Node) Table {
	return node.Table("faulty messages", Clauses{"7.7.3", "7.7.4", "7.7.5"},
		// IDs: SGW-CS-TOO-SHORT PGW-CS-TOO-SHORT MME-UB-TOO-SHORT
		Entry("{role}-{typical}-TOO-SHORT", "drops three octets",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(node.TypicalRequest, CutToOctets(3), FromRowsOwnPort)),
			Expected(SendsNothing),
		).Testing(dropsWhatIsNotForIt).Clause("7.7.3"),
		// IDs: SGW-CS-CUT-HEADER PGW-CS-CUT-HEADER MME-UB-CUT-HEADER
		Entry("{role}-{typical}-CUT-HEADER", "drops a message that ends within its header",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(node.TypicalRequest, CutToOctets(11), FromRowsOwnPort)),
			Expected(SendsNothing),
		).Testing(dropsWhatIsNotForIt).Clause("7.7.3"),
		// IDs: SGW-CS-UNKNOWN-TYPE PGW-CS-UNKNOWN-TYPE MME-UB-UNKNOWN-TYPE
		Entry("{role}-{typical}-UNKNOWN-TYPE", "drops a message of an unknown type",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(node.TypicalRequest, AsMessageType(250), FromRowsOwnPort)),
			Expected(SendsNothing),
		).Testing(dropsWhatIsNotForIt).Clause("7.7.4"),
		// IDs: SGW-CS-TYPE-0 PGW-CS-TYPE-0 MME-UB-TYPE-0
		Entry("{role}-{typical}-TYPE-0", "drops a message of the reserved type 0",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(node.TypicalRequest, AsMessageType(0), FromRowsOwnPort)),
			Expected(SendsNothing),
		).Testing(dropsWhatIsNotForIt).Clause("7.7.4"),
		// IDs: SGW-CS-LENGTH-SMALL PGW-CS-LENGTH-SMALL MME-UB-LENGTH-SMALL
		Entry("{role}-{typical}-LENGTH-SMALL", "rejects a request that is longer than its Length",
			Precondition(node.HasServed(node.TypicalRequest)),
			Stimulus(Arrives(node.TypicalRequest, WithLengthOffBy(-5))),
			Expected(RejectsWith(wire.InvalidLength)),
		).Testing(rejectsWrongLength).Clause("7.7.3"),
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-LENGTH SGW-MB-LENGTH SGW-DS-LENGTH SGW-RAB-LENGTH SGW-CB-LENGTH SGW-UB-LENGTH SGW-DB-LENGTH
			// IDs: PGW-CS-LENGTH PGW-MB-LENGTH PGW-DS-LENGTH MME-UB-LENGTH MME-CB-LENGTH MME-DB-LENGTH
			return Entry("{role}-{request}-LENGTH", "rejects {a request} that is shorter than its Length",
				Precondition(node.HasServed(r), node.IsReadyFor(r)),
				Stimulus(Arrives(r, WithLengthOffBy(+4))),
				Expected(RejectsWith(wire.InvalidLength)),
			).Testing(rejectsWrongLength).Clause("7.7.3")
		}),
		ForEach(node.UnexpectedRequests, func(r Request) Row {
			// IDs: SGW-DDN-UNEXPECTED PGW-RAB-UNEXPECTED PGW-UB-UNEXPECTED MME-CS-UNEXPECTED MME-RAB-UNEXPECTED
			return Entry("{role}-{request}-UNEXPECTED", "drops {a request}, which is not for it",
				Precondition(node.HasServed(node.TypicalRequest), node.IsReadyFor(r)),
				Stimulus(Arrives(r)),
				Expected(DropsIt),
			).Testing(dropsWhatIsNotForIt).Clause("7.7.5")
		}),
		ForEach(node.Commands, func(command Request) Row {
			// IDs: SGW-MBC-EMPTY SGW-DBC-EMPTY SGW-BRC-EMPTY PGW-MBC-EMPTY PGW-DBC-EMPTY PGW-BRC-EMPTY
			return Entry("{role}-{request}-EMPTY", "survives {a request} without any IE",
				Precondition(node.IsReadyFor(command)),
				Stimulus(Arrives(command, WithoutAnyIE)),
				Expected(SurvivesWithAnyReaction),
			).Clause("7.7.6")
		}),
		// An MME has the Sm interface, to which this request belongs.
		// IDs: SGW-CS-OTHER-INTERFACE PGW-CS-OTHER-INTERFACE
		Entry("{role}-CS-OTHER-INTERFACE", "drops a request of an interface that it does not have",
			Precondition(node.HearsRowsOwnPort()),
			Stimulus(Arrives(CreateSessionRequest, AsMessageType(wire.MBMSSessionStartRequest), FromRowsOwnPort)),
			Expected(SendsNothing),
		).Testing(dropsWhatIsNotForIt).Clause("7.7.5").For(SGW, PGW),
		// IDs: SGW-UB-UNTRIGGERED MME-UB-UNTRIGGERED
		Entry("{role}-UB-UNTRIGGERED", "survives a request under the number of a Command that it has not sent",
			Precondition(node.IsReadyFor(UpdateBearerRequest)),
			Stimulus(Arrives(UpdateBearerRequest, UnderCommandNumber)),
			Expected(SurvivesWithAnyReaction),
		).Clause("7.7.5").For(SGW, MME),
	)
}
