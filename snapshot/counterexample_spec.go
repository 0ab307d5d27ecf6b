package snapshot

import . "github.com/roamcheck/roamcheck/support/spec/dsl"

// A row that reproduces a counterexample passes when the run exists, and keeps it as its trace.
func counterexampleTable() table {
	cured := func(id, title string, options ...option) row {
		return Entry(id, title,
			Precondition(on(twoCells, options...)), Stimulus(explores), Expected(exactlyOnce),
			Stimulus(instead(triangle, options...), explores), Expected(exactlyOnce),
		).Located(1)
	}
	section2 := startingAt("2", "1")
	return newTable("counterexamples and their cures", "2 and 4",
		Entry("SNAP-TREE-MISSES", "catches the unit that a spanning tree misses",
			Precondition(on(figure1, section2)),
			Stimulus(switchedOnIn("1"), originates("2"), leaves("1", "2"), unitArrives("1", "2"), runsOut), Expected(deliveredOnce),
			Stimulus(instead(figure1, section2, tree, mayRepeat), explores), Expected(mayMiss),
		),

		Entry("SNAP-AMPS-TWICE", "delivers twice under the AMPS handover (Figure 5b)",
			Precondition(on(twoCells, amps, startingAt("a", "a"), mayRepeat)), Stimulus(explores), Expected(mayDeliverTwice),
		),

		Entry("SNAP-AMPS-MISSES", "can also miss the unit under the AMPS handover, unless clean-up waits for it",
			Precondition(on(triangle, patientAMPS, mayRepeat)), Stimulus(explores), Expected(eventually(delivered), eventually(noResidue)),
			Stimulus(instead(twoCells, amps, mayRepeat), explores), Expected(mayMiss),
		).Reading("Section 4 says that this handover cannot lose a message. With statement 6 as Figure 2 has it, it can: the new centre may clean up before the hello."),

		cured("SNAP-VIRTUAL-UNIT", "delivers once with a virtual unit (Figure 5c)", virtualUnit),
		cured("SNAP-ATOMIC", "delivers once with an atomic handover", atomic),
		cured("SNAP-SEQUENCE", "delivers once with sequence numbers on the unit", patientAMPS, remembering).
			Reading("Sequence numbers cure only the second delivery. Against a miss, clean-up has to wait for a unit that is expected."),

		Entry("SNAP-ATOMIC-TWO-UNITS", "delays, and does not lose, a broadcast to others during an atomic handover",
			Precondition(on(twoCells, atomic, twoUnits, addressed("*"))), Stimulus(explores), Expected(exactlyOnce),
		),
	)
}
