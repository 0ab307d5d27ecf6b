package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// A Command's refusal takes no part of the procedure that the Command would trigger, so it has no such control.
// Where an SGW gives no reply, a control shows whether it passes any failure back. If not, other rows fail it.
func remoteAnswers(node Node) Table {
	return node.Table("the answers of the PGW and the MME", Clauses{"4.2", "7.6", "7.7", "8.4"},
		ForEach(RefusableRequestsAndCommands, func(r Request) Row {
			// IDs: SGW-CS-REFUSED SGW-CB-REFUSED SGW-UB-REFUSED SGW-MBC-REFUSED SGW-DBC-REFUSED SGW-BRC-REFUSED
			return Entry("SGW-{request}-REFUSED", "relays the cause with which {a request} is refused",
				Precondition(
					UnlessCommand(r, node.HasServed(r)), node.IsReadyFor(r),
					RemotePeerRefuses(r, r.CauseOfRemotePeer()),
				),
				Stimulus(Arrives(r)),
				Expected(Presuming(Relays(r)), RejectsWith(r.CauseOfRemotePeer())),
			).Testing(relaysRefusal).Clause("8.4").
				Reading("Clause 8.4 has an SGW relay a cause, and any node use the one that matches best.")
		}),
		ForEach(RefusableRequests, func(r Request) Row {
			// IDs: SGW-CS-INVALID-REPLY SGW-CB-INVALID-REPLY SGW-UB-INVALID-REPLY
			return Entry("SGW-{request}-INVALID-REPLY", "turns {a response} without a Bearer Context into cause 107",
				Precondition(node.HasServed(r), node.IsReadyFor(r), RemotePeerAnswers(r, Without(BearerContext))),
				Stimulus(Arrives(r)),
				Expected(Controlled(Replies, node.HasRelayedRefusal(r, Rejects)), RejectsWith(wire.InvalidRemoteReply)),
			).Testing(reportsIncompleteReply).Clause("7.7.6")
		}),
		ForEach(RefusableRequestsAndCommands, func(r Request) Row {
			// IDs: SGW-CS-REFUSED-CS SGW-CB-REFUSED-CS SGW-UB-REFUSED-CS SGW-MBC-REFUSED-CS SGW-DBC-REFUSED-CS
			// IDs: SGW-BRC-REFUSED-CS
			return Entry("SGW-{request}-REFUSED-CS",
				"marks the cause with which {a request} is refused as {the peer}'s",
				Precondition(
					UnlessCommand(r, node.HasServed(r)), node.IsReadyFor(r),
					RemotePeerRefuses(r, r.CauseOfRemotePeer()),
				),
				Stimulus(Arrives(r)),
				Expected(TheRejectionWith(r.CauseOfRemotePeer(), HasCauseSourceSet)),
			).Testing(marksRelayedCause).Clause("8.4").At(Should)
		}),
		Entry("SGW-CS-REPLY-NO-FTEID", "rejects when the PGW accepts without an F-TEID for the control plane",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(Without(FTEID.At(1)))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Controlled(Replies, node.HasRelayedRefusal(CreateSessionRequest, Rejects)), Rejects),
		).Clause("7.2.2", "7.7.6").At(Assumed).
			Reading("Clause 7.7.6 has only the upper layer told. That no session can follow is assumed."),
		Entry("SGW-CS-REFUSED-TEID", "relays a rejection on the MME's TEID",
			Precondition(node.HasServed(CreateSessionRequest), PGWRefusesWith(wire.NoResources)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheRejection(IsOnSendersTEID)),
		).Clause("5.5.1"),
		Entry("SGW-CS-REFUSED-ON-0", "takes a rejection that comes on TEID 0",
			Precondition(
				node.HasServed(CreateSessionRequest), node.HasRelayedRefusal(CreateSessionRequest, Rejects),
				PGWRefusesWith(wire.MandatoryIEIncorrect, OnTEIDZero),
			),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Rejects),
		).Clause("5.5.2"),
		Entry("SGW-CS-UNKNOWN-CAUSE", "takes a cause that it does not know for a rejection",
			Precondition(
				node.HasServed(CreateSessionRequest),
				node.HasRelayedRefusal(CreateSessionRequest, RejectsWith(NoAddressLeft)),
				PGWRefusesWith(200),
			),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(RejectsWith(wire.Rejected, 200)),
		).Clause("8.4"),
		Entry("SGW-CS-RETIRED-CAUSE", "passes a cause that is no longer to be used on as 94",
			Precondition(
				node.HasServed(CreateSessionRequest),
				node.HasRelayedRefusal(CreateSessionRequest, RejectsWith(NoAddressLeft)),
				PGWRefusesWith(71),
			),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(RejectsWith(wire.Rejected)),
		).Clause("8.4"),
		Entry("SGW-CS-ACCEPT-FLAGS", "overlooks BCE and PCE beside an acceptance",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(WithBCEAndPCESet)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts),
		).Clause("8.4"),
		Entry("SGW-CS-NO-CAUSE", "turns a reply that has no Cause into cause 107",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(Without(Cause))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(
				Controlled(Replies, node.HasRelayedRefusal(CreateSessionRequest, Rejects)),
				RejectsWith(wire.InvalidRemoteReply),
			),
		).Testing(reportsIncompleteReply).Clause("7.7.6"),
		Entry("SGW-CS-CAUSE-0", "rejects when a reply has cause 0",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(WithCauseZero)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(
				AfterItsLastResendOf(CreateSessionRequest),
				Controlled(Replies, node.RejectsWhenPGWIsSilent()), Rejects,
			),
		).Testing(dropsInvalidReply).Clause("7.7.8", "8.4"),
		Entry("SGW-CS-REPLY-LENGTH", "drops a reply whose Length is wrong, and so rejects",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(WithLengthOffBy(+4))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(
				AfterItsLastResendOf(CreateSessionRequest),
				Controlled(Replies, node.RejectsWhenPGWIsSilent()), Rejects,
			),
		).Testing(dropsInvalidReply).Clause("7.7.3"),
		Entry("SGW-CS-FAULTY-REPLY-ENDS", "stops resending on a faulty reply",
			Precondition(node.HasResent(CreateSessionRequest), PGWAnswers(Without(BearerContext))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(DoesNotResend(CreateSessionRequest)),
		).Clause("7.7.1"),
		Entry("SGW-CS-DROPPED-REPLY-ENDS", "stops resending on a reply that it drops",
			Precondition(node.HasResent(CreateSessionRequest), PGWAnswers(WithLengthOffBy(+4))),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(DoesNotResend(CreateSessionRequest), Presuming(HasNotAccepted)),
		).Clause("7.7.1"),
		Entry("SGW-CS-REPLY-UNKNOWN-IE", "passes over an unknown IE in a reply",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(WithUnknownIE)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts),
		).Testing(skipsUnknownIE).Clause("7.7.1"),
		Entry("SGW-CS-REPLY-ORDER", "takes the IEs of a reply in any order",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswers(WithIEsReversed)),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts),
		).Clause("8.1"),
		Entry("SGW-CS-HEARS-AT-SOURCE", "hears a reply where it has sent the request from",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswersToSourcePortOnly),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Accepts),
		).Clause("4.2.1.2", "4.2.2.2"),
		Entry("SGW-CS-DUPLICATE-REPLY", "drops a repeated reply",
			Precondition(node.HasServed(CreateSessionRequest), PGWAnswersTwice),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(RepliesOnce),
		).Clause("7.6"),
		Entry("SGW-CS-MATCHES-BY-NUMBER", "drops a reply under another sequence number",
			Precondition(node.HasServed(CreateSessionRequest), PGWRejectsUnderWrongNumber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(Presuming(Relays(CreateSessionRequest)), SendsNoReplyYet),
			Stimulus(PGWAcceptsUnderRightNumber),
			Expected(Accepts),
		).Clause("7.6", "7.7.5"),
	)
}
