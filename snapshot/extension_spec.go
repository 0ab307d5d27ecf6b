package snapshot

import "github.com/roamcheck/roamcheck/snapshot/msc"

func extensionTable() table {
	oneReply := expected(exactlyOnce, always(singleReply), eventually(answered))
	route := func(id, title string, routing option, want check) row {
		return entry(id, title,
			precondition(on(figure1, routing, still), after(switchedOnIn("4"))),
			stimulus(originates("1"), runsOut), expected(deliveredOnce, inTheEnd(answered), want),
			stimulus(sendsData("1")), expected(delivers("4")),
		).Located(1)
	}
	return newTable("the extensions", "5",
		schedules("SNAP-MANY", "delivers many messages at once", on(figure1, twoUnits, messages(6)), roaming, deliveredOnce, inTheEnd(everyChannelUsed)),

		entry("SNAP-MANY-PROOF", "keeps two messages apart in every run",
			precondition(on(twoCells, messages(2), stepwise)), stimulus(explores), expected(exactlyOnce),
			stimulus(instead(oneWayRing, messages(2), stepwise), explores), expected(exactlyOnce),
		),

		schedules("SNAP-RESTLESS", "delivers to a unit that never stops moving", on(figure1), restless, deliveredOnce),

		schedules("SNAP-MULTICAST", "delivers once to each member of a group, and to nobody else", on(figure1, crowd, addressed(group)), roaming, deliveredOnce),
		schedules("SNAP-BROADCAST", "delivers a broadcast once to each unit", on(figure1, crowd, addressed(msc.Everyone)), roaming, deliveredOnce),

		entry("SNAP-MULTICAST-PROOF", "does both in every run",
			precondition(on(twoCells, oneOfTwo, addressed(group), stepwise)), stimulus(explores), expected(always(noStrayDelivery), exactlyOnce),
			stimulus(instead(triangle, twoUnits, addressed(msc.Everyone), stepwise), explores), expected(exactlyOnce),
		),

		route("SNAP-ROUTE-FIXED", "finds the unit's cell on the fixed network", fixedRouting, finds("a route that names cells 1 and 4", "1", "4", false)),
		route("SNAP-ROUTE-AD-HOC", "finds a way to the unit without routing tables", adHocRouting, finds("a route from 1 to 4, link by link", "1", "4", true)),

		entry("SNAP-ROUTE-FIXED-PROOF", "gets exactly one reply on the fixed network in every run",
			precondition(on(triangle, fixedRouting)), stimulus(explores), oneReply,
			stimulus(instead(oneWayRing, fixedRouting), explores), oneReply,
		),
		entry("SNAP-ROUTE-AD-HOC-PROOF", "gets exactly one reply ad hoc in every run",
			precondition(on(triangle, adHocRouting)), stimulus(explores), oneReply,
		),
	)
}

func costTable() table {
	return newTable("cost", "4 and 5",
		entry("SNAP-COST-COPIES", "sends one copy on each link in each direction",
			precondition(on(figure1, noUnit)), stimulus(originates("2"), runsOut), expected(inTheEnd(everyChannelUsed), costs("copies", 24)),
		),
		entry("SNAP-COST-TREE", "sends four times the copies of a spanning tree among seven cells",
			precondition(on(figure1, noUnit, tree)), stimulus(originates("2"), runsOut), expected(costs("tree_copies", 6)),
			stimulus(instead(figure1, noUnit), originates("2"), runsOut), expected(costs("copies", 24)),
		),
		entry("SNAP-COST-HOLD", "holds a copy for one round trip, on two-way links that are equally fast",
			precondition(on(figure1, noUnit)), stimulus(inLockstep("2")), expected(holdsAtMost(2), inTheEnd(noResidue)),
		),
		entry("SNAP-COST-HOLD-ONE-WAY", "holds it for a whole turn of a one-way ring",
			precondition(on(oneWayRing, noUnit)), stimulus(inLockstep("a")), expected(holdsAtMost(3), inTheEnd(noResidue)),
		),
	)
}
