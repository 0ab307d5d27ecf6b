package snapshot

import (
	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func proofTable() table {
	proof := func(id string, l layout) row {
		return Entry(id, "keeps to the proof on "+l.text,
			Precondition(on(l, stepwise)),
			Stimulus(explores),
			Expected(
				always(invariantC1), always(invariantC2), always(singleDelivery), always(invariantB31), always(noSecondCopy),
				eventually(delivered), eventually(noResidue),
			),
		).Located(1).Reading("A unit is free to move for ever, and also to stay, which is more than the paper's fairness allows.")
	}
	return newTable("the proof", "3",
		proof("SNAP-PROOF-TWO", twoCells),
		proof("SNAP-PROOF-ONE-WAY", oneWayRing),
		proof("SNAP-PROOF-TRIANGLE", triangle),
		proof("SNAP-PROOF-RING", ringOfFour),
		proof("SNAP-PROOF-FOUR", allOfFour),

		schedules("SNAP-CELLS", "delivers once among the seven cells of Figure 1", on(figure1), roaming, deliveredOnce, inTheEnd(everyChannelUsed)),

		spec.PropertyOf("SNAP-GRAPHS", "delivers once on larger graphs", trials, func(t trial) []part {
			if t.graph == nil {
				t.text = "any strongly connected graph of up to 23 cells"
			}
			return []part{Precondition(on(t.layout, stepwise)), Stimulus(randomly(t.seed, roaming)), Expected(deliveredOnce, inTheEnd(everyChannelUsed))}
		}),
	)
}

type trial struct {
	layout
	seed uint64
}

func trials(*spec.T) spec.Cases[trial] {
	return spec.Cases[trial]{Cheap: true, Gen: rapid.Custom(func(t *rapid.T) trial {
		return trial{anyGraph.Draw(t, "graph"), rapid.Uint64().Draw(t, "schedule")}
	})}
}
