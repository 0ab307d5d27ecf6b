package snapshot

func realityTable() table {
	return newTable("the reality check", "4",
		entry("SNAP-STATIONS", "delivers once with several base stations under each centre",
			precondition(on(twoCells, stations(triangle))), stimulus(explores), expected(exactlyOnce),
		).Reading("The paper has handovers to other centres wait for the stations' snapshot. Units that come in have to wait too."),

		schedules("SNAP-STATIONS-CROWD", "does so for several units and messages",
			on(triangle, stations(figure1), twoUnits, messages(2)), roaming, deliveredOnce),

		entry("SNAP-ACKS", "delivers once on lossy links with acknowledgements",
			precondition(on(twoCells, acknowledged, losingAnything(2), hasty(1))), stimulus(explores), expected(exactlyOnce),
		).Reading("The virtual unit goes through the same acknowledged link as the copies, or it could overtake one that is lost."),

		schedules("SNAP-ACKS-CELLS", "does so among seven cells",
			on(figure1, acknowledged, losingAnything(20), hasty(10)), roaming, deliveredOnce),

		entry("SNAP-BEST-EFFORT", "leaves nothing behind on lossy links, but only with a time-out",
			precondition(on(triangle, losingCopies(2), bestEffort, mayRepeat)), stimulus(explores), expected(eventually(noResidue)),
			stimulus(instead(triangle, losingCopies(2), mayRepeat), explores), expected(mayLeaveResidue),
		),

		entry("SNAP-BEST-EFFORT-ONCE", "keeps its promises under best effort while nothing is lost",
			precondition(on(triangle, bestEffort)), stimulus(explores), expected(exactlyOnce),
		),

		entry("SNAP-BEST-EFFORT-TWICE", "can miss a unit, or deliver twice, once copies are lost",
			precondition(on(triangle, losingCopies(2), bestEffort, mayRepeat)), stimulus(explores), expected(mayMiss, mayDeliverTwice),
		).Reading("The paper does not say what best effort gives up. It is both (B) and (C)."),

		schedules("SNAP-ABSENT", "ends cleanly when the unit is nowhere", on(figure1, noUnit), roaming, inTheEnd(noResidue, everyChannelUsed)),

		entry("SNAP-ABSENT-PROOF", "does so in every run",
			precondition(on(triangle, noUnit, stepwise)), stimulus(explores), expected(eventually(noResidue)),
		),
	)
}
