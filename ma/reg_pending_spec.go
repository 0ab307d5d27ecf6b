package ma

import (
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

func regPendingTable() Table {
	return DescribeTable(heading("state REG_PENDING", "2.1.2", Shall),
		// Registration reply
		Entry("MA-3", "becomes active when its registration is accepted",
			Precondition(pendingAt(ap1)),
			Stimulus(ap1.Accepts()),
			Expected(isIn(active), knows(serving(ap1))),
		),
		Entry("MA-4", "marks an access point stale that denies it",
			Precondition(pendingAt(ap1)),
			Stimulus(ap1.Denies(wire.PoorlyFormedRequest)),
			Expected(knows(stale(ap1)), isIn(wait4MEP, regPending), MaySend(solicitation)),
		).Reading(`The reply is "ignored", yet it makes the entry stale. Read as: no registration results, in either state.`),

		// Registration request timeout
		Entry("MA-5", "resends twice, then gives the access point up",
			Precondition(pendingAt(ap1)),
			Stimulus(Expires(waitFor(ap1))),
			Expected(Sends(registration(ap1)), isIn(regPending)),
			Stimulus(Expires(waitFor(ap1))),
			Expected(Sends(registration(ap1)), isIn(regPending)),
			Stimulus(Expires(waitFor(ap1))),
			Expected(SendsNothing(), isIn(wait4MEP), knows(stale(ap1))),
		).Reading("The report applies three timeouts and gives up on the fourth. Read as the third."),

		// Advertisement timeout. REG_PENDING lasts 3 s, so the advertisement has 2.
		Entry("MA-6", "waits for an access point when its only one falls silent",
			Precondition(pendingAt(ap1.For(2)), resendsTo(ap1)),
			Stimulus(Expires(advertOf(ap1))),
			Expected(knows(), isIn(wait4MEP)),
		),
		Entry("MA-7", "turns to the other access point when the preferred one falls silent",
			Precondition(pendingAt(ap1.For(2)), hasHeard(ap2), resendsTo(ap1)),
			Stimulus(Expires(advertOf(ap1))),
			Expected(Sends(registration(ap2)), knows(heard(ap2)), isIn(regPending)),
		),
		Entry("MA-8", "only forgets the less attractive access point when that falls silent",
			Precondition(pendingAt(ap1), hasHeard(ap2.For(2)), resendsTo(ap1)),
			Stimulus(Expires(advertOf(ap2))),
			Expected(knows(heard(ap1)), isIn(regPending)),
		),

		// Handoff trigger
		Entry("MA-9", "ignores a handoff trigger",
			Precondition(pendingAt(ap1)),
			Stimulus(handoffTrigger),
			Expected(Ignored()),
		),
	)
}
