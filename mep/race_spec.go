package mep

import (
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func raceTable() Table {
	return DescribeTable(heading("the race between direct and indirect registration", "1.2", Shall),
		Entry("MEP-X1", "keeps serving a mobile that has moved in while the old MEP goes on listing it, and after it stops",
			Precondition(indirect(40), direct(60)),
			Stimulus(mep1.Lists(40, mobile), channel.Arrives(1)),
			Expected(radio.PassesAll(), serves(doubleEntry), Due(registration)),
			Stimulus(mep1.Lists(40), channel.Arrives(1)),
			Expected(radio.PassesAll(), serves(directEntry), subscribed, Due(registration)),
		),
	)
}
