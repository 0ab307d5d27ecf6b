package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Each row's peer has an address that no other row has, and that the node has not heard from.
func peerRestarts(node Node) Table {
	opener := node.Neighbours()[0]
	return node.Needing(Restarts).Under(restoration).Table("a peer's restart", Clauses{"18"},
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME SGW-RESTART-PGW PGW-RESTART-SGW
			return Entry("{role}-RESTART-{peer}",
				"ends each session of {the peer} when its counter rises in an Echo Request",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(p), After(UEComesTo(p))),
				Stimulus(CounterChanges(p, 1), SendsEcho(p)),
				Expected(HasLostOldSessions),
			).Testing(endsSessionsOnRestart).At(Assumed).Reading(restorationUnread)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-IN-SESSION SGW-RESTART-PGW-IN-SESSION PGW-RESTART-SGW-IN-SESSION
			return Entry("{role}-RESTART-{peer}-IN-SESSION",
				"sees the restart of {the peer} in the message for a new session",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(p)),
				Stimulus(CounterChanges(p, 1), UEComesTo(p)),
				Expected(Controlled(HasLostOldSessions, node.ActsOnRestartInEchoIfAtAll(p))),
			).Testing(endsSessionsOnRestart).Clause("18").Citing(gtpv2C, "7.2.0").At(Assumed).Reading(restorationUnread)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-KEEPS-NEW SGW-RESTART-PGW-KEEPS-NEW PGW-RESTART-SGW-KEEPS-NEW
			return Entry("{role}-RESTART-{peer}-KEEPS-NEW",
				"keeps the session whose message has shown the restart of {the peer}",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(p)),
				Stimulus(CounterChanges(p, 1), UEAsksThrough(p)),
				Expected(Accepts),
				Stimulus(GoesOnAsUsual(p)),
				Expected(KeepsOtherSessions),
			).Citing(gtpv2C, "7.2.0")
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-NO-OTHER SGW-RESTART-PGW-NO-OTHER PGW-RESTART-SGW-NO-OTHER
			return Entry("{role}-RESTART-{peer}-NO-OTHER", "keeps the sessions of other peers when {the peer} restarts",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), ActiveSession, HasSessionWith(p)),
				Stimulus(CounterChanges(p, 1), GoesOnAsUsual(p)),
				Expected(KeepsOtherSessions),
			)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-SAME SGW-RESTART-PGW-SAME PGW-RESTART-SGW-SAME
			return Entry("{role}-RESTART-{peer}-SAME", "keeps the sessions of {the peer} while its counter stays",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(p)),
				Stimulus(CounterChanges(p, 0), GoesOnAsUsual(p)),
				Expected(KeepsOldSessions),
			)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-LOWER SGW-RESTART-PGW-LOWER PGW-RESTART-SGW-LOWER
			return Entry("{role}-RESTART-{peer}-LOWER",
				"discards a lower counter of {the peer}, and keeps its sessions",
				Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(p)),
				Stimulus(CounterChanges(p, -1), GoesOnAsUsual(p), CounterReturns(p), GoesOnAsUsual(p)),
				Expected(KeepsOldSessions),
			)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-AGAIN SGW-RESTART-PGW-AGAIN PGW-RESTART-SGW-AGAIN
			return Entry("{role}-RESTART-{peer}-AGAIN", "sees a second restart of {the peer}",
				Precondition(node.HasActedOnRestartOf(p), After(UEComesTo(p))),
				Stimulus(CounterChanges(p, 1), SendsEcho(p)),
				Expected(HasLostOldSessions),
			).At(Assumed).Reading(restorationUnread)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-WRAPS SGW-RESTART-PGW-WRAPS PGW-RESTART-SGW-WRAPS
			return Entry("{role}-RESTART-{peer}-WRAPS",
				"takes a counter of {the peer} that goes from 255 to 0 for a restart",
				Precondition(node.HasActedOnRestartOf(p), CounterClimbsTo255(p), After(UEComesTo(p))),
				Stimulus(CounterChanges(p, 1), SendsEcho(p)),
				Expected(HasLostOldSessions),
			)
		}),
		ForEach(node.Neighbours(), func(p Neighbour) Row {
			// IDs: SGW-RESTART-MME-DATA SGW-RESTART-PGW-DATA PGW-RESTART-SGW-DATA
			return Entry("{role}-RESTART-{peer}-DATA", "forwards nothing for the sessions that {the peer} has lost",
				Precondition(node.HasActedOnRestartOf(p), After(UEComesTo(p), IsCarried(BothWays, DefaultBearer))),
				Stimulus(CounterChanges(p, 1), SendsEcho(p), NodeCleansUp, DataArrives(BothWays, DefaultBearer)),
				Expected(DataIsDropped),
			).Needing(UserPlane).At(Assumed).Reading(restorationUnread)
		}),
		Entry("SGW-RESTART-PGW-ONE-PDN", "keeps a UE's PDN connection to another PGW",
			Precondition(
				node.AnswersOnSendersTEID(DeleteSessionRequest), TwoPDNConnections, After(ForAnotherUE), ActiveSession,
				SecondPDNGoesToOwnPGW,
			),
			Stimulus(CounterChanges(ThePGW, 1), SendsEcho(ThePGW)),
			Expected(KeepsOtherSessions),
		).For(SGW).Needing(SecondPDN),
		// IDs: SGW-RESTART-WHOSE-COUNTER PGW-RESTART-WHOSE-COUNTER
		Entry("{role}-RESTART-WHOSE-COUNTER",
			"takes a counter for that of the node in the Sender F-TEID, and not of the source",
			Precondition(
				node.AnswersOnSendersTEID(DeleteSessionRequest), After(CounterChanges(opener, -10)),
				After(ArrivesByWayOf(opener, Without(Recovery))), HasSessionWith(opener),
			),
			Stimulus(CounterChanges(opener, 0), ArrivesByWayOf(opener)),
			Expected(KeepsOldSessions),
		),
		// IDs: SGW-RESTART-FIRST-COUNTER PGW-RESTART-FIRST-COUNTER
		Entry("{role}-RESTART-FIRST-COUNTER", "does not take the first counter that a peer gives for a restart",
			Precondition(node.AnswersOnSendersTEID(DeleteSessionRequest), HasSessionWith(opener, Without(Recovery))),
			Stimulus(CounterChanges(opener, 0), GoesOnAsUsual(opener)),
			Expected(KeepsOldSessions),
		),
		Entry("SGW-RESTART-PGW-NOTIFIED", "tells the MME of the PGW's restart, if both have the feature PRN",
			Precondition(BothListPRN, HasSessionWith(ThePGW)),
			Stimulus(CounterChanges(ThePGW, 1), SendsEcho(ThePGW)),
			Expected(Sends(wire.PGWRestartNotification, GoesToAddressOfMME)),
		).Citing(gtpv2C, "7.9.5").For(SGW),
		Entry("SGW-RESTART-PGW-NOTIFIED-FORM", "names the PGW and itself in a PGW Restart Notification",
			Precondition(BothListPRN, HasSessionWith(ThePGW)),
			Stimulus(CounterChanges(ThePGW, 1), SendsEcho(ThePGW)),
			Expected(TheSent(wire.PGWRestartNotification, KeepsToGrammar.And(NamesPGWAndItself))),
		).Citing(gtpv2C, "7.9.5").For(SGW),
	)
}
