package snapshot

import (
	"github.com/roamcheck/roamcheck/snapshot/msc"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func extensionTable() table {
	oneReply := Expected(exactlyOnce, always(singleReply), eventually(answered))
	route := func(id, title string, routing option, want check) row {
		return Entry(id, title,
			Precondition(on(figure1, routing, still), after(switchedOnIn("4"))),
			Stimulus(originates("1"), runsOut), Expected(deliveredOnce, inTheEnd(answered), want),
			Stimulus(sendsData("1")), Expected(delivers("4")),
		).Located(1)
	}
	return newTable("the extensions", "5",
		schedules("SNAP-MANY", "delivers many messages at once", on(figure1, twoUnits, messages(6)), roaming, deliveredOnce, inTheEnd(everyChannelUsed)),

		Entry("SNAP-MANY-HELD", "delivers each message that it holds to a unit that comes",
			Precondition(on(triangle, messages(2)), after(switchedOnIn("c"), leaves("c", "b"), originatesAll("b"))),
			Stimulus(unitArrives("c", "b")), Expected(deliversAll),
		),

		Entry("SNAP-MANY-PROOF", "keeps two messages apart in every run",
			Precondition(on(twoCells, messages(2), stepwise)), Stimulus(explores), Expected(exactlyOnce),
			Stimulus(instead(oneWayRing, messages(2), stepwise), explores), Expected(exactlyOnce),
		),

		schedules("SNAP-RESTLESS", "delivers to a unit that never stops moving", on(figure1), restless, deliveredOnce),

		schedules("SNAP-MULTICAST", "delivers once to each member of a group, and to nobody else", on(figure1, crowd, addressed(group)), roaming, deliveredOnce),
		schedules("SNAP-BROADCAST", "delivers a broadcast once to each unit", on(figure1, crowd, addressed(msc.Everyone)), roaming, deliveredOnce),

		Entry("SNAP-MULTICAST-CELL", "delivers to every member in its cell",
			Precondition(on(triangle, crowd, addressed(group)), after(allSwitchedOnIn("b"), originates("a"))),
			Stimulus(copyArrives("a", "b")), Expected(deliversAll, forwards("b")),
		),
		Entry("SNAP-MULTICAST-ARRIVAL", "knows the groups of a unit that comes",
			Precondition(on(triangle, oneOfTwo, addressed(group)), after(allSwitchedOnIn("c"), leaves("c", "b"), originates("b"))),
			Stimulus(unitArrives("c", "b")), Expected(deliversAll),
		),

		Entry("SNAP-MULTICAST-PROOF", "delivers a multicast and a broadcast once in every run",
			Precondition(on(twoCells, oneOfTwo, addressed(group), stepwise)), Stimulus(explores), Expected(always(noStrayDelivery), exactlyOnce),
			Stimulus(instead(triangle, twoUnits, addressed(msc.Everyone), stepwise), explores), Expected(exactlyOnce),
		),

		route("SNAP-ROUTE-FIXED", "finds the unit's cell on the fixed network", fixedRouting, finds("a route that names cells 1 and 4", "1", "4", false)),
		route("SNAP-ROUTE-AD-HOC", "finds a way to the unit without routing tables", adHocRouting, finds("a route from 1 to 4, link by link", "1", "4", true)),

		Entry("SNAP-ROUTE-FIXED-PROOF", "gets exactly one reply on the fixed network in every run",
			Precondition(on(triangle, fixedRouting)), Stimulus(explores), oneReply,
			Stimulus(instead(oneWayRing, fixedRouting), explores), oneReply,
		),
		Entry("SNAP-ROUTE-AD-HOC-PROOF", "gets exactly one reply ad hoc in every run",
			Precondition(on(triangle, adHocRouting)), Stimulus(explores), oneReply,
		),
	)
}

func costTable() table {
	return newTable("cost", "4 and 5",
		Entry("SNAP-COST-COPIES", "sends one copy on each link in each direction",
			Precondition(on(figure1, noUnit)), Stimulus(originates("2"), runsOut), Expected(inTheEnd(everyChannelUsed), costs("copies", 24)),
		),
		Entry("SNAP-COST-TREE", "sends four times the copies of a spanning tree among seven cells",
			Precondition(on(figure1, noUnit, tree)), Stimulus(originates("2"), runsOut), Expected(costs("tree_copies", 6)),
			Stimulus(instead(figure1, noUnit), originates("2"), runsOut), Expected(costs("copies", 24)),
		),
		Entry("SNAP-COST-HOLD", "holds a copy for one round trip, on two-way links that are equally fast",
			Precondition(on(figure1, noUnit)), Stimulus(inLockstep("2")), Expected(holdsAtMost(2), inTheEnd(noResidue)),
		),
		Entry("SNAP-COST-HOLD-ONE-WAY", "holds it for a whole turn of a one-way ring",
			Precondition(on(oneWayRing, noUnit)), Stimulus(inLockstep("a")), Expected(holdsAtMost(3), inTheEnd(noResidue)),
		),
	)
}
