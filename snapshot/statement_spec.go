package snapshot

import (
	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// In each row b is the centre that takes the step. It has channels to and from a, c and d.
func statementTable() table {
	four := on(allOfFour)
	notified := after(originates("a"), copyArrives("a", "b"))
	return newTable("the statements", "Figure 2",
		Entry("SNAP-1", "only marks the channel when a second copy arrives",
			Precondition(four, after(switchedOnIn("b")), notified, after(copyArrives("a", "c"))),
			Stimulus(copyArrives("c", "b")), Expected(noOutput, holds("b", "a", "c")),
		),
		Entry("SNAP-2", "keeps a new message, and sends it on every channel",
			Precondition(four, after(originates("a"))),
			Stimulus(copyArrives("a", "b")), Expected(forwards("b"), noDelivery, holds("b", "a")),
		),
		Entry("SNAP-2-HERE", "delivers a new message to the unit in its cell",
			Precondition(four, after(switchedOnIn("b"), originates("a"))),
			Stimulus(copyArrives("a", "b")), Expected(delivers("b"), forwards("b"), holds("b", "a")),
		),
		Entry("SNAP-2-OTHER", "delivers nothing to a unit that the message is not for",
			Precondition(on(allOfFour, addressed("v")), after(switchedOnIn("b"), originates("a"))),
			Stimulus(copyArrives("a", "b")), Expected(noDelivery, forwards("b")),
			Stimulus(leaves("b", "a"), copyArrives("b", "a"), unitArrives("b", "a")), Expected(noOutput),
		),
		Entry("SNAP-2-ONE-WAY", "tells the channels out from the channels in",
			Precondition(on(oneWayRing), after(originates("a"))),
			Stimulus(copyArrives("a", "b")), Expected(forwards("b"), isClean("b")),
		).Reading("Outside the explorer, statement 6 follows as soon as it is enabled."),
		Entry("SNAP-3a", "takes a unit in without delivery when it has no message",
			Precondition(four, after(switchedOnIn("c"), leaves("c", "b"), originates("a"))),
			Stimulus(unitArrives("c", "b")), Expected(noOutput, unitInB(true), isClean("b")),
		),
		Entry("SNAP-3b", "takes a unit in without delivery from a flushed channel",
			Precondition(four, after(switchedOnIn("a")), notified, after(leaves("a", "b"))),
			Stimulus(unitArrives("a", "b")), Expected(noOutput, unitInB(true), holds("b", "a")),
		),
		Entry("SNAP-4", "delivers to a unit from a channel that is not flushed",
			Precondition(four, after(switchedOnIn("c"), leaves("c", "b")), notified),
			Stimulus(unitArrives("c", "b")), Expected(deliversAll, unitInB(true), holds("b", "a")),
		).Reading("Section 2 lets a centre delete a message that it has delivered. Figure 2 keeps it, and has to, or the next copy would be new."),
		Entry("SNAP-4-ON", "delivers to a unit that is switched on while it has the message",
			Precondition(four, notified), Stimulus(switchedOnIn("b")), Expected(deliversAll, unitInB(true)),
		).At(spec.Assumed).Reading("The paper's units are there from the start. One from nowhere cannot have had the message."),
		Entry("SNAP-5", "puts a unit that leaves on the channel, and no longer delivers to it",
			Precondition(four, after(switchedOnIn("b"), originates("a"))),
			Stimulus(leaves("b", "c")), Expected(noOutput, unitInB(false), bToCCarries(msc.Mobile)),
			Stimulus(copyArrives("a", "b")), Expected(noDelivery, forwards("b"), bToCCarries(msc.Mobile, msc.Copy)),
		),
		Entry("SNAP-6", "cleans up when its last channel is flushed, and not before",
			Precondition(four, notified, after(copyArrives("a", "c"), copyArrives("a", "d"))),
			Stimulus(copyArrives("c", "b")), Expected(holds("b", "a", "c")),
			Stimulus(copyArrives("d", "b")), Expected(noOutput, isClean("b")),
		),
		Entry("SNAP-6-FORGETS", "keeps nothing by which it could know the message again",
			Precondition(four, after(switchedOnIn("b"), originates("a"), runsOut)),
			Stimulus(originates("a")), Expected(forwards("a")),
			Stimulus(copyArrives("a", "b")), Expected(delivers("b"), forwards("b")),
		).Reading("This is property (A). A list of the messages that it has seen would be residual storage."),
	)
}

// Each row sets the channel b>c up as one of the figure's four, and runs on from there.
func initialTable() table {
	three, runs := on(triangle), []part{Stimulus(runsOut), Expected(deliveredOnce)}
	initial := func(id, title string, placed condition, origin msc.Cell, want ...check) row {
		return Entry(id, title, append([]part{
			Precondition(three, placed), Stimulus(originates(origin)), Expected(append(want, forwards(origin), holds(origin))...),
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
