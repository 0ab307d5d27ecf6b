package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

const mayKeepABearer = "A PGW may be unable to delete a bearer, and need not list it. That it is able is assumed."

// bearerNamers are the requests, other than a Modify Bearer Request, that name a bearer which an SGW has to have.
var bearerNamers = []Request{DeleteSessionRequest, UpdateBearerRequest, DeleteBearerRequest}

func dedicatedBearers(node Node) Table {
	return node.Table("several bearers", Clauses{"6.1.3", "7.2"},
		Entry("SGW-CB-ANY-ORDER", "tells two new bearers apart by their F-TEIDs, in whatever order the MME answers",
			Precondition(
				node.OnAnotherUE(CreateBearerRequest, ForTwoBearers).Then(TheAcceptance(HasTwoBearerContexts)),
				ActiveSession, RemotePeerAnswers(CreateBearerRequest, InReverseOrder),
			),
			Stimulus(Arrives(CreateBearerRequest, ForTwoBearers)),
			Expected(Accepts, EachFieldIn(CreateBearerRequest), node.KeepsItsBearers()),
		).Clause("7.2.4").For(SGW),
		Entry("SGW-CB-PARTIAL", "creates one of two bearers when the MME refuses the other",
			Precondition(
				node.OnAnotherUE(CreateBearerRequest, ForTwoBearers).Then(TheAcceptance(HasTwoBearerContexts)),
				ActiveSession, RemotePeerAnswers(CreateBearerRequest, RefusingFirstBearer),
			),
			Stimulus(Arrives(CreateBearerRequest, ForTwoBearers)),
			Expected(Accepts, EachFieldOfTheSpecialCase, node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.4").For(SGW),
		// IDs: SGW-CB-REFUSED-FORGETS PGW-CB-REFUSED-FORGETS
		Entry("{role}-CB-REFUSED-FORGETS", "does not keep a bearer that is refused",
			Precondition(node.HasDedicatedBearer()),
			Stimulus(NewBearerIsRefused),
			Expected(node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.4", "8.4"),
		Entry("SGW-UB-TWO-BEARERS", "updates two bearers at once",
			Precondition(node.HasServed(UpdateBearerRequest), node.HasTwoDedicatedBearers()),
			Stimulus(Arrives(UpdateBearerRequest, ForEachDedicatedBearer)),
			Expected(Accepts, EachFieldIn(UpdateBearerRequest)),
		).Clause("7.2.15", "7.2.16").For(SGW),
		Entry("SGW-DB-FORGETS", "deletes the bearer that is named, and keeps the others",
			Precondition(node.HasServed(DeleteBearerRequest), node.HasTwoDedicatedBearers()),
			Stimulus(Arrives(DeleteBearerRequest, ForOlderDedicatedBearer)),
			Expected(Accepts, node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.9.2", "8.4").For(SGW),
		Entry("SGW-DB-TWO-BEARERS", "deletes two bearers at once",
			Precondition(node.HasServed(DeleteBearerRequest), node.HasTwoDedicatedBearers()),
			Stimulus(Arrives(DeleteBearerRequest, ForEachDedicatedBearer)),
			Expected(Accepts, EachFieldIn(DeleteBearerRequest), node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.9.2", "7.2.10.2").For(SGW),
		// IDs: SGW-DBC-FORGETS PGW-DBC-FORGETS
		Entry("{role}-DBC-FORGETS", "deletes the bearer that a Delete Bearer Command names, and keeps the others",
			Precondition(node.HasTwoDedicatedBearers()),
			Stimulus(Arrives(DeleteBearerCommand, ForOlderDedicatedBearer)),
			Expected(TriggersDeletion, node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.9.2", "7.2.17.1").Needing(DeleteBearerCommands),
		Entry("SGW-DBC-TWO-BEARERS", "relays a Delete Bearer Command for two bearers, and deletes both",
			Precondition(
				node.HasHadOneRoundOf(DeleteBearerCommand), After(ForAnotherUE), node.HasTwoDedicatedBearers(),
			),
			Stimulus(Arrives(DeleteBearerCommand, ForEachDedicatedBearer)),
			Expected(AnswersForEachBearer, node.NoLongerKnowsWhatIsGone()),
		).Clause("7.2.9.2", "7.2.17").For(SGW).Needing(DeleteBearerCommands),
		Entry("PGW-DBC-TWO-BEARERS", "answers a Delete Bearer Command for each of two bearers",
			Precondition(
				node.HasHadOneRoundOf(DeleteBearerCommand), After(ForAnotherUE), node.HasTwoDedicatedBearers(),
			),
			Stimulus(Arrives(DeleteBearerCommand, ForEachDedicatedBearer)),
			Expected(AnswersForEachBearer, TriggersDeletion, node.NoLongerKnowsWhatIsGone()),
		).Clause("7.2.9.2", "7.2.17").For(PGW).Needing(DeleteBearerCommands).At(Assumed).Reading(mayKeepABearer),
		Entry("PGW-DBC-PARTIAL", "deletes the bearer that it has, of two that a Delete Bearer Command names",
			Precondition(
				node.HasDedicatedBearer(), After(Arrives(DeleteBearerCommand), IsGranted, ForAnotherUE),
				node.HasDedicatedBearer(),
			),
			Stimulus(Arrives(DeleteBearerCommand, ForDedicatedAndUnknownBearer)),
			Expected(RepliesAnd(IsRequest)),
		).Clause("7.2.17.2").For(PGW).Needing(DeleteBearerCommands).At(Assumed).Reading(mayKeepABearer),
		Entry("SGW-CS-PARTIAL", "creates one of a session's two bearers when the PGW refuses the other",
			Precondition(
				UEWithTwoBearers, After(Arrives(CreateSessionRequest), IsReportedOnForEachBearer),
				UEWithTwoBearers, PGWAnswers(RefusingDedicatedBearer),
			),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts, EachFieldOfTheSpecialCase, node.NoLongerKnowsWhatIsGone(), node.KeepsItsBearers()),
		).Clause("7.2.2", "8.4").For(SGW),
		ForEach(bearerNamers, func(r Request) Row {
			// IDs: SGW-DS-UNKNOWN-BEARER SGW-UB-UNKNOWN-BEARER SGW-DB-UNKNOWN-BEARER
			return Entry("SGW-{request}-UNKNOWN-BEARER", "refuses {a request} for a bearer that it does not have",
				Precondition(node.HasServed(r), node.IsReadyFor(r), RemotePeerRefuses(r, wire.ContextNotFound)),
				Stimulus(Arrives(r, ForUnknownBearer)),
				Expected(ReportsUnknownBearer),
			).Testing(reportsUnknownBearer).Clause("8.4").For(SGW)
		}),
	)
}
