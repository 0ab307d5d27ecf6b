package snapshot

import . "github.com/roamcheck/roamcheck/support/spec/dsl"

func realityTable() table {
	return newTable("the reality check", "4",
		Entry("SNAP-STATIONS", "delivers once with several base stations under each centre",
			Precondition(on(twoCells, stations(triangle))), Stimulus(explores), Expected(exactlyOnce),
		),

		Entry("SNAP-STATIONS-BROADCAST", "does so for a broadcast, during which a second unit comes in",
			Precondition(on(twoCells, stations(twoCells), twoUnits, addressed("*"))), Stimulus(explores), Expected(exactlyOnce),
		).Reading("The paper has handovers to other centres wait for the stations' snapshot. With several addressees, units that come in have to wait too."),

		schedules("SNAP-STATIONS-CROWD", "does so for several units and messages",
			on(triangle, stations(figure1), twoUnits, messages(2)), roaming, deliveredOnce),

		Entry("SNAP-ACKS", "delivers once on lossy links with acknowledgements",
			Precondition(on(twoCells, acknowledged, losingAnything(2), hasty(1))), Stimulus(explores), Expected(exactlyOnce),
		).Reading("The virtual unit goes through the same acknowledged link as the copies, or it could overtake one that is lost."),

		schedules("SNAP-ACKS-CELLS", "does so among seven cells",
			on(figure1, acknowledged, losingAnything(20), hasty(10)), roaming, deliveredOnce),

		Entry("SNAP-BEST-EFFORT", "leaves nothing behind on lossy links, but only with a time-out",
			Precondition(on(triangle, losingTwoCopies, bestEffort, mayRepeat)), Stimulus(explores), Expected(eventually(noResidue)),
			Stimulus(instead(triangle, losingTwoCopies, mayRepeat), explores), Expected(mayLeaveResidue),
		),

		Entry("SNAP-BEST-EFFORT-ONE", "drops only the message whose time is up",
			Precondition(on(triangle, messages(2), bestEffort), after(switchedOnIn("b"), originatesAll("a"), copyArrives("a", "b"), copyArrives("a", "b"))),
			Stimulus(firstTimesOutIn("b")), Expected(noOutput, holdsOnlyTheSecond("b"), unitInB(true)),
		),

		Entry("SNAP-BEST-EFFORT-MISSES", "can miss a unit, but only once copies are lost",
			Precondition(on(triangle, bestEffort)), Stimulus(explores), Expected(exactlyOnce),
			Stimulus(instead(triangle, losingTwoCopies, bestEffort, mayRepeat), explores), Expected(mayMiss),
		),

		Entry("SNAP-BEST-EFFORT-TWICE", "can also deliver twice",
			Precondition(on(triangle, losingTwoCopies, bestEffort, mayRepeat)), Stimulus(explores), Expected(mayDeliverTwice),
		).Reading("The paper does not say what best effort gives up. It is both (B) and (C)."),

		schedules("SNAP-ABSENT", "ends cleanly when the unit is nowhere", on(figure1, noUnit), roaming, inTheEnd(noResidue, everyChannelUsed)),

		Entry("SNAP-ABSENT-PROOF", "does so in every run",
			Precondition(on(triangle, noUnit, stepwise)), Stimulus(explores), Expected(eventually(noResidue)),
		),
	)
}
