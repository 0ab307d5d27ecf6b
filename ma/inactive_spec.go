package ma

import (
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func inactiveTable() Table {
	return DescribeTable(heading("state INACTIVE", "2.1.4", Shall),
		// Paging request
		Entry("MA-26", "wakes up and registers when it is paged",
			Precondition(inactiveAt(ap1)),
			Stimulus(ap1.Pages(mobile)),
			Expected(Sends(wakeup(ap1)), knows(entry(ap1)), isIn(regPending)),
		).Reading("The sequence has PAG_REG for PAG_REQ. The request needs the wakeup flag, or MEP-1 would not end the paging."),

		// Wakeup signal
		Entry("MA-27", "wakes up and registers when it has data to send",
			Precondition(inactiveAt(ap1)),
			Stimulus(echoRequest),
			Expected(Sends(wakeup(ap1)), MaySend(echoVia(ap1)), knows(entry(ap1)), isIn(regPending)),
		),

		// Advertisement timeout, 10 s after the mobile has gone idle
		Entry("MA-28", "only forgets an access point that falls silent",
			Precondition(inactiveAt(ap1.For(40))),
			Stimulus(Expires(advertOf(ap1))),
			Expected(SendsNothing(), knows(), isIn(inactive)),
		),

		// Paging update timeout
		Entry("MA-29", "renews its paging entry through its access point",
			Precondition(inactiveAt(ap1), hasHeard(ap1)),
			Stimulus(Expires(inactiveLifetime)),
			Expected(Sends(pagingUpdate(ap1)), Due(inactiveLifetime), knows(entry(ap1)), isIn(inactive)),
		).Reading(`The sequence has PAG_TO for REREG_TO. "To the gateway" is read as to the access point, which tells the gateway (MEP-8).`),
		Entry("MA-30", "renews its paging entry through the more attractive of two access points",
			Precondition(inactiveAt(ap1), hasHeard(ap1), hasHeard(ap2)),
			Stimulus(Expires(inactiveLifetime)),
			Expected(Sends(pagingUpdate(ap1)), Due(inactiveLifetime), knows(entry(ap1), heard(ap2)), isIn(inactive)),
		).Reading(`The sequence has PAG_TO for REREG_TO. The "selected gateway" is read as the selected access point.`),
	)
}
