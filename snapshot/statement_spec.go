package snapshot

import "github.com/roamcheck/roamcheck/snapshot/msc"

// In each row b is the centre that takes the step. It has channels to and from a, c and d.
func statementTable() table {
	four := on(allOfFour)
	notified := after(originates("a"), copyArrives("a", "b"))
	return newTable("the statements", "Figure 2",
		entry("SNAP-1", "only marks the channel when a second copy arrives",
			precondition(four, after(switchedOnIn("b")), notified, after(copyArrives("a", "c"))),
			stimulus(copyArrives("c", "b")), expected(noOutput, holds("b", "a", "c")),
		),
		entry("SNAP-2", "keeps a new message, and sends it on every channel",
			precondition(four, after(originates("a"))),
			stimulus(copyArrives("a", "b")), expected(forwards("b"), noDelivery, holds("b", "a")),
		),
		entry("SNAP-2-HERE", "delivers a new message to the unit in its cell",
			precondition(four, after(switchedOnIn("b"), originates("a"))),
			stimulus(copyArrives("a", "b")), expected(delivers("b"), forwards("b"), holds("b", "a")),
		),
		entry("SNAP-2-OTHER", "delivers nothing to a unit that the message is not for",
			precondition(on(allOfFour, addressed("v")), after(switchedOnIn("b"), originates("a"))),
			stimulus(copyArrives("a", "b")), expected(noDelivery, forwards("b")),
			stimulus(leaves("b", "a"), copyArrives("b", "a"), unitArrives("b", "a")), expected(noOutput),
		),
		entry("SNAP-2-ONE-WAY", "tells the channels out from the channels in",
			precondition(on(oneWayRing), after(originates("a"))),
			stimulus(copyArrives("a", "b")), expected(forwards("b"), isClean("b")),
		).Reading("Outside the explorer, statement 6 follows as soon as it is enabled."),
		entry("SNAP-3a", "takes a unit in without delivery when it has no message",
			precondition(four, after(switchedOnIn("c"), leaves("c", "b"), originates("a"))),
			stimulus(unitArrives("c", "b")), expected(noOutput, unitInB(true), isClean("b")),
		),
		entry("SNAP-3b", "takes a unit in without delivery from a flushed channel",
			precondition(four, after(switchedOnIn("a")), notified, after(leaves("a", "b"))),
			stimulus(unitArrives("a", "b")), expected(noOutput, unitInB(true), holds("b", "a")),
		),
		entry("SNAP-4", "delivers to a unit from a channel that is not flushed",
			precondition(four, after(switchedOnIn("c"), leaves("c", "b")), notified),
			stimulus(unitArrives("c", "b")), expected(delivers("b"), unitInB(true), holds("b", "a")),
		).Reading("Section 2 lets a centre delete a message that it has delivered. Figure 2 keeps it, and has to, or the next copy would be new."),
		entry("SNAP-5", "puts a unit that leaves on the channel, and no longer delivers to it",
			precondition(four, after(switchedOnIn("b"), originates("a"))),
			stimulus(leaves("b", "c")), expected(noOutput, unitInB(false), bToCCarries(msc.Mobile)),
			stimulus(copyArrives("a", "b")), expected(noDelivery, forwards("b"), bToCCarries(msc.Mobile, msc.Copy)),
		),
		entry("SNAP-6", "cleans up when its last channel is flushed, and not before",
			precondition(four, notified, after(copyArrives("a", "c"), copyArrives("a", "d"))),
			stimulus(copyArrives("c", "b")), expected(holds("b", "a", "c")),
			stimulus(copyArrives("d", "b")), expected(noOutput, isClean("b")),
		),
	)
}

// Each row sets the channel b>c up as one of the figure's four, and runs on from there.
func initialTable() table {
	three, runs := on(triangle), []part{stimulus(runsOut), expected(deliveredOnce)}
	initial := func(id, title string, placed condition, origin msc.Cell, want ...check) row {
		return entry(id, title, append([]part{
			precondition(three, placed), stimulus(originates(origin)), expected(append(want, forwards(origin), holds(origin))...),
		}, runs...)...).Located(1)
	}
	onChannel, elsewhere := after(switchedOnIn("b"), leaves("b", "c")), after(switchedOnIn("c"))
	return newTable("the initial states", "Figure 3",
		initial("SNAP-INIT-UNIT", "starts with the unit alone on a channel", onChannel, "a", noDelivery, bToCCarries(msc.Mobile)),
		initial("SNAP-INIT-BOTH", "starts with the unit ahead of the copy", onChannel, "b", noDelivery, bToCCarries(msc.Mobile, msc.Copy)),
		initial("SNAP-INIT-COPY", "starts with the copy alone on a channel", elsewhere, "b", noDelivery, bToCCarries(msc.Copy)),
		initial("SNAP-INIT-EMPTY", "starts with nothing on a channel", elsewhere, "a", noDelivery, bToCCarries()),
		initial("SNAP-INIT-FOUND", "delivers at once to a unit in the cell of origin", elsewhere, "c", delivers("c")).
			Reading("Figure 2 has found = (location=x). As its comment and the text show, that is x0."),
	)
}
