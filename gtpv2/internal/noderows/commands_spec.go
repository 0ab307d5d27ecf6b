package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

const failureIsAResponse = "Clause 8.4 gives cause 64 to a response. That a Failure Indication is one is assumed."

// A gateway is free to refuse a Command, but not for a reason that is untrue.
func commands(node Node) Table {
	return node.Table("the bearers that Commands name", Clauses{"8.4"},
		ForEach(Commands, func(command Request) Row {
			// IDs: SGW-MBC-KNOWN-BEARER SGW-DBC-KNOWN-BEARER SGW-BRC-KNOWN-BEARER PGW-MBC-KNOWN-BEARER
			// IDs: PGW-DBC-KNOWN-BEARER PGW-BRC-KNOWN-BEARER
			return Entry("{role}-{request}-KNOWN-BEARER", "knows a bearer of the session in {a request}",
				Precondition(node.HasBearerFor(command)),
				Stimulus(Arrives(command)),
				Expected(Controlled(Replies, node.OnAnotherUE(command).Then(Replies)), DoesNotCallBearerUnknown),
			)
		}),
		ForEach(Commands, func(command Request) Row {
			// IDs: PGW-MBC-UNKNOWN-BEARER PGW-DBC-UNKNOWN-BEARER PGW-BRC-UNKNOWN-BEARER
			return Entry("PGW-{request}-UNKNOWN-BEARER", "refuses {a request} for a bearer that it does not have",
				Precondition(node.HasBearerFor(command), After(IsServed(command))),
				Stimulus(Arrives(command, ForUnknownBearer)),
				Expected(ReportsUnknownBearer),
			).Testing(reportsUnknownBearer).For(PGW).At(Assumed).Reading(failureIsAResponse)
		}),
		ForEach(Commands, func(command Request) Row {
			// IDs: SGW-MBC-UNKNOWN-BEARER SGW-DBC-UNKNOWN-BEARER SGW-BRC-UNKNOWN-BEARER
			return Entry("SGW-{request}-UNKNOWN-BEARER", "refuses {a request} for a bearer that it does not have",
				Precondition(
					node.HasRelayedRefusal(command, Rejects), node.IsReadyFor(command),
					RemotePeerRefuses(command, wire.ContextNotFound),
				),
				Stimulus(Arrives(command, ForUnknownBearer)),
				Expected(ReportsUnknownBearer),
			).Testing(reportsUnknownBearer).For(SGW).At(Assumed).Reading(failureIsAResponse)
		}),
		ForEach(Commands, func(command Request) Row {
			// IDs: PGW-MBC-REFUSED-FORM PGW-DBC-REFUSED-FORM PGW-BRC-REFUSED-FORM
			return Entry("PGW-{request}-REFUSED-FORM", "keeps to the grammar when it refuses {a request}",
				Precondition(ActiveSession),
				Stimulus(Arrives(command, ForUnknownBearer)),
				Expected(TheRejection(KeepsToGrammar)),
			).Clause("6.1.1").For(PGW)
		}),
	)
}
