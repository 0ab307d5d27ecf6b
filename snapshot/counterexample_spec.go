package snapshot

// A row that reproduces a counterexample passes when the run exists, and keeps it as its trace.
func counterexampleTable() table {
	cured := func(id, title string, options ...option) row {
		return entry(id, title,
			precondition(on(twoCells, options...)), stimulus(explores), expected(exactlyOnce),
			stimulus(instead(triangle, options...), explores), expected(exactlyOnce),
		).Located(1)
	}
	section2 := startingAt("2", "1")
	return newTable("counterexamples and their cures", "2 and 4",
		entry("SNAP-TREE-MISSES", "catches the unit that a spanning tree misses",
			precondition(on(figure1, section2)),
			stimulus(switchedOnIn("1"), originates("2"), leaves("1", "2"), unitArrives("1", "2"), runsOut), expected(deliveredOnce),
			stimulus(instead(figure1, section2, tree, mayRepeat), explores), expected(mayMiss),
		),

		entry("SNAP-AMPS-TWICE", "delivers twice under the AMPS handover (Figure 5b)",
			precondition(on(twoCells, amps, startingAt("a", "a"), mayRepeat)), stimulus(explores), expected(mayDeliverTwice),
		),

		entry("SNAP-AMPS-MISSES", "can also miss the unit under the AMPS handover, unless clean-up waits for it",
			precondition(on(triangle, patientAMPS, mayRepeat)), stimulus(explores), expected(eventually(delivered), eventually(noResidue)),
			stimulus(instead(twoCells, amps, mayRepeat), explores), expected(mayMiss),
		).Reading("Section 4 says that this handover cannot lose a message. With statement 6 as Figure 2 has it, it can: the new centre may clean up before the hello."),

		cured("SNAP-VIRTUAL-UNIT", "delivers once with a virtual unit (Figure 5c)", virtualUnit),
		cured("SNAP-ATOMIC", "delivers once with an atomic handover", atomic),
		cured("SNAP-SEQUENCE", "delivers once with sequence numbers on the unit", patientAMPS, remembering).
			Reading("Sequence numbers cure only the second delivery. Against a miss, clean-up has to wait for a unit that is expected."),

		entry("SNAP-ATOMIC-TWO-UNITS", "delays, and does not lose, a broadcast to others during an atomic handover",
			precondition(on(twoCells, atomic, twoUnits, addressed("*"))), stimulus(explores), expected(exactlyOnce),
		),
	)
}
