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
	return newTable("counterexamples and their cures", "2 and 4",
		Entry("SNAP-TREE-MISSES", "never misses the unit that a spanning tree can miss",
			Precondition(on(twoCells, stepwise)), Stimulus(explores), Expected(eventually(delivered)),
			Stimulus(instead(figure1, startingAt("2", "1"), tree, mayRepeat), explores), Expected(mayMiss),
		),

		Entry("SNAP-TREE-HANDOVER", "delivers in the very run of section 2",
			Precondition(on(figure1), after(switchedOnIn("1"), originates("2"))),
			Stimulus(leaves("1", "2"), unitArrives("1", "2"), runsOut), Expected(deliveredOnce),
		),

		Entry("SNAP-AMPS-TWICE", "delivers twice under the AMPS handover (Figure 5b)",
			Precondition(on(twoCells, amps, startingAt("a", "a"), mayRepeat)), Stimulus(explores), Expected(mayDeliverTwice),
		),

		Entry("SNAP-AMPS-MISSES", "can also miss the unit under the AMPS handover, unless a copy is kept for it",
			Precondition(on(triangle, patientAMPS, mayRepeat)), Stimulus(explores), Expected(eventually(delivered), eventually(noResidue)),
			Stimulus(instead(twoCells, amps, mayRepeat), explores), Expected(mayMiss),
		).Reading("Section 4 says that this handover cannot lose a message. That holds only if the new centre keeps its copy until the hello, which statement 6 does not do."),

		cured("SNAP-VIRTUAL-UNIT", "delivers once with a virtual unit (Figure 5c)", virtualUnit),
		cured("SNAP-ATOMIC", "delivers once with an atomic handover", atomic),
		cured("SNAP-SEQUENCE", "delivers once with sequence numbers on the unit", patientAMPS, remembering).
			Reading("Sequence numbers cure only the second delivery. Against a miss, a copy has to be kept for a unit that is expected."),

		Entry("SNAP-ATOMIC-DELAY", "broadcasts nothing during an atomic handover",
			Precondition(on(twoCells, atomic, twoUnits, addressed("*")), after(allSwitchedOnIn("a"), leaves("a", "b"))),
			Stimulus(originates("a")), Expected(noDelivery, forwards("a")),
			Stimulus(runsOut), Expected(deliveredOnce),
		),

		Entry("SNAP-CURES-TWO-UNITS", "keeps each cure's promise with two units that take turns",
			Precondition(on(twoCells, virtualUnit, twoUnits, addressed("*"))), Stimulus(explores), Expected(exactlyOnce),
			Stimulus(instead(twoCells, atomic, twoUnits, addressed("*")), explores), Expected(exactlyOnce),
			Stimulus(instead(twoCells, patientAMPS, remembering, twoUnits, addressed("*")), explores), Expected(exactlyOnce),
		),
	)
}
