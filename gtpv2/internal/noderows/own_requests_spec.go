package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

const onlyRepliesAreRuled = "Clause 7.6 asks for the same reply, and does not say that a request is carried out once."

// The PGW holds a Command up where a row is not about the procedure that the Command would trigger.
func ownRequests(node Node) Table {
	return node.Table("its own requests", Clauses{"7.6"},
		ForEach(RelayedRequests, func(r Request) Row {
			// IDs: SGW-CS-TOP-BIT SGW-DS-TOP-BIT SGW-CB-TOP-BIT SGW-UB-TOP-BIT SGW-DB-TOP-BIT SGW-MBC-TOP-BIT
			// IDs: SGW-DBC-TOP-BIT SGW-BRC-TOP-BIT
			return Entry("SGW-{request}-TOP-BIT", "numbers {a request} in the range for its kind",
				Precondition(node.IsReadyFor(r), IfCommand(r, RemotePeerIgnores(r))),
				Stimulus(Arrives(r)),
				Expected(TheRelayed(r, HasTopBitOnlyIfCommand(r))),
			)
		}),
		ForEach(RelayedRequests, func(r Request) Row {
			// IDs: SGW-CS-RESEND SGW-DS-RESEND SGW-CB-RESEND SGW-UB-RESEND SGW-DB-RESEND SGW-MBC-RESEND SGW-DBC-RESEND
			// IDs: SGW-BRC-RESEND
			return Entry("SGW-{request}-RESEND", "resends {a request} that is not answered",
				Precondition(node.IsReadyFor(r), RemotePeerIgnores(r)),
				Stimulus(Arrives(r)),
				Expected(Resends(r)),
			).Testing(resends)
		}),
		ForEach(Commands, func(command Request) Row {
			// IDs: SGW-MBC-COMPLETES SGW-DBC-COMPLETES SGW-BRC-COMPLETES
			return Entry("SGW-{request}-COMPLETES", "answers the request that {a request} triggers, under its number",
				Precondition(node.IsReadyFor(command)),
				Stimulus(Arrives(command)),
				Expected(Presuming(AnswersCommand), AnswersPGWUnderNumberOf(command)),
			)
		}),
		ForEach(Commands, func(command Request) Row {
			// IDs: SGW-MBC-ANSWERED-ENDS SGW-DBC-ANSWERED-ENDS SGW-BRC-ANSWERED-ENDS
			return Entry("SGW-{request}-ANSWERED-ENDS", "does not resend {a request} that has triggered a request",
				Precondition(node.HasResent(command), node.IsReadyFor(command)),
				Stimulus(Arrives(command)),
				Expected(Presuming(AnswersCommand), DoesNotResend(command)),
			)
		}),
		ForEach(RefusableRequests, func(r Request) Row {
			// IDs: SGW-CS-FAR-SILENT SGW-CB-FAR-SILENT SGW-UB-FAR-SILENT
			return Entry("SGW-{request}-FAR-SILENT", "answers {a request} with cause 100 when {the peer} stays silent",
				Precondition(node.HasServed(r), node.IsReadyFor(r), RemotePeerIgnores(r)),
				Stimulus(Arrives(r)),
				Expected(AfterItsLastResendOf(r), RejectsWith(wire.RemotePeerSilent)),
			).Testing(reportsSilentPeer).Clause("7.6", "8.4")
		}),
		Entry("SGW-DS-FAR-SILENT", "answers a Delete Session Request when the PGW stays silent",
			Precondition(node.HasServed(DeleteSessionRequest), ActiveSession, RemotePeerIgnores(DeleteSessionRequest)),
			Stimulus(Arrives(DeleteSessionRequest)),
			Expected(AfterItsLastResendOf(DeleteSessionRequest), Replies),
		).Testing(reportsSilentPeer),
		Entry("SGW-DDN-RESEND", "resends a Downlink Data Notification that is not answered",
			Precondition(IdleSession, RemotePeerIgnores(DownlinkDataNotification)),
			Stimulus(DownlinkDataArrives),
			Expected(Resends(DownlinkDataNotification)),
		).Testing(resends).Needing(UserPlane),
		Entry("SGW-CS-T3", "resends after T3",
			Precondition(T3IsKnown, NewSubscriber, PGWIsSilent),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(ResendsAfterT3(CreateSessionRequest)),
		),
		Entry("SGW-CS-N3", "gives up after N3",
			Precondition(N3IsKnown, NewSubscriber, PGWIsSilent),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(ResendsN3Times(CreateSessionRequest)),
		),
		Entry("SGW-CS-ANSWERED-ENDS", "does not resend what has been answered",
			Precondition(node.HasResent(CreateSessionRequest)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Presuming(Accepts), DoesNotResend(CreateSessionRequest)),
		),
		Entry("SGW-CS-LATE-ANSWER", "takes the answer to a resend",
			Precondition(node.HasServed(CreateSessionRequest), PGWIsSilent),
			Stimulus(Arrives(CreateSessionRequest), PGWAnswersTheResend),
			Expected(Accepts),
		),
		Entry("SGW-CS-DISTINCT-NUMBERS", "gives outstanding requests different numbers",
			Precondition(NewSubscriber, PGWIsSilent),
			Stimulus(Arrives(CreateSessionRequest), ForAnotherUE, Arrives(CreateSessionRequest)),
			Expected(Presuming(Relays(CreateSessionRequest)), RelaysBothUnderDifferentNumbers),
		),
		Entry("SGW-CS-DUPLICATE-NOT-RELAYED", "does not relay a repeated request that it has answered",
			Precondition(CreatedSession.Shown(Relays(CreateSessionRequest))),
			Stimulus(RequestIsRepeated),
			Expected(SendsNo(wire.CreateSessionRequest)),
		).At(Assumed).Reading(onlyRepliesAreRuled),
		Entry("SGW-CS-DUPLICATE-PENDING", "does not relay anew a repeated request that it is still working on",
			Precondition(
				NewSubscriber, PGWIsSilent,
				After(Arrives(CreateSessionRequest)).Shown(Relays(CreateSessionRequest)),
			),
			Stimulus(RequestIsRepeated),
			Expected(SendsNo(wire.CreateSessionRequest)),
		).At(Assumed).Reading(onlyRepliesAreRuled),
		Entry("SGW-CS-RESEND-ALIKE", "sends each further resend like the first",
			Precondition(NewSubscriber, PGWIsSilent),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(ResendsAlikeUntilItGivesUp(CreateSessionRequest)),
		),
		Entry("SGW-CS-RESEND-AGAIN", "resends a second and a third request, as it has the first",
			Precondition(node.HasResent(CreateSessionRequest)),
			Stimulus(PGWFallsSilent, Arrives(CreateSessionRequest)),
			Expected(ResendsAsBefore),
			Stimulus(ForAnotherUE, PGWFallsSilent, Arrives(CreateSessionRequest)),
			Expected(ResendsAsBefore),
		),
		Entry("SGW-CS-RESEND-EACH", "goes on resending two outstanding requests when a third is answered",
			Precondition(node.HasResent(CreateSessionRequest), PGWIsSilent),
			Stimulus(
				Arrives(CreateSessionRequest), ForAnotherUE, Arrives(CreateSessionRequest),
				ForAnotherUE, Arrives(CreateSessionRequest), PGWAnswersOnlyTheSecond,
			),
			Expected(ResendsTheOtherTwo),
		),
		Entry("SGW-CS-ANSWERS-CROSS", "gives each of two UEs its own answer, when the PGW's come in reverse order",
			Precondition(node.HasServed(CreateSessionRequest), PGWIsSilent),
			Stimulus(
				Arrives(CreateSessionRequest), ForAnotherUE, Arrives(CreateSessionRequest), PGWAnswersInReverseOrder,
			),
			Expected(AcceptsTheLast(2), node.EachFieldIsRight()),
		),
		Entry("SGW-UB-NUMBER-OF-MME", "serves the PGW under a number that the MME has outstanding",
			Precondition(ActiveSession, After(IsServed(UpdateBearerRequest), ForAnotherUE), PGWIsSilent),
			Stimulus(
				Arrives(CreateSessionRequest), ForFirstSession, Arrives(UpdateBearerRequest, UnderSameSequenceNumber),
			),
			Expected(UnsupportedIfPeersShareAnAddress, Accepts),
		),
		Entry("SGW-UB-AFTER-COMMAND", "has the top bit clear again in the request that follows a Command",
			Precondition(
				node.OnAnotherUE(UpdateBearerRequest).
					Then(Accepts, TheRelayed(UpdateBearerRequest, HasTopBitOnlyIfCommand(UpdateBearerRequest))),
				node.HasHadOneRoundOf(ModifyBearerCommand),
			),
			Stimulus(Arrives(UpdateBearerRequest)),
			Expected(Sends(wire.UpdateBearerRequest, HasTopBitOnlyIfCommand(UpdateBearerRequest)), Accepts),
		).Needing(ModifyBearerCommands),
	)
}
