package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func procedures(node Node) Table {
	return node.Table("procedures", Clauses{"7.2"},
		ForEach(node.Requests, func(r Request) Row {
			// IDs: SGW-CS-OK SGW-MB-OK SGW-DS-OK SGW-RAB-OK SGW-CB-OK SGW-UB-OK SGW-DB-OK PGW-CS-OK PGW-MB-OK PGW-DS-OK
			return Entry("{role}-{request}-OK", "accepts {a request}",
				Precondition(node.IsReadyFor(r)),
				Stimulus(Arrives(r)),
				Expected(Accepts),
			).Clause(r.Clause())
		}),
		ForEach(node.Commands, func(command Request) Row {
			// IDs: SGW-MBC-OK SGW-DBC-OK SGW-BRC-OK PGW-MBC-OK PGW-DBC-OK PGW-BRC-OK
			return Entry("{role}-{request}-OK", "answers {a request}",
				Precondition(node.IsReadyFor(command)),
				Stimulus(Arrives(command)),
				Expected(Controlled(AnswersCommand, node.ServesRequestTriggeredBy(command))),
			).Testing(answersCommands).Clause("4.2.5")
		}),
		Entry("SGW-CB-TWO-BEARERS", "reports on each of two new bearers",
			Precondition(ActiveSession),
			Stimulus(Arrives(CreateBearerRequest, ForTwoBearers)),
			Expected(TheAcceptance(HasTwoBearerContexts)),
		).Clause("6.1.3", "7.2.4").For(SGW),
	)
}
