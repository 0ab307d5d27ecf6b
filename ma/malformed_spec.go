package ma

import (
	"github.com/roamcheck/roamcheck/support/bench"
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// Each row ends with the intact message, to show that the damage was all that
// stood in its way.
func malformedTable() Table {
	advert := func(*bench.Bench) bench.Outgoing { return ap1.Advert(256) }
	reply := func(b *bench.Bench) bench.Outgoing { return ap1.Reply(b.Last(ap1.Registrations()), nil) }
	paging := func(*bench.Bench) bench.Outgoing { return ap1.Paging(mobile) }

	return DescribeTable(heading("malformed messages", "1.2", Assumed),
		Entry("MA-X1", "drops a malformed advertisement",
			Precondition(justStarted()),
			Stimulus(peer.Damaged("an advertisement", advert)),
			Expected(Ignored()),
			Stimulus(ap1.Advertises()),
			Expected(Sends(registration(ap1))),
		),
		Entry("MA-X2", "drops a malformed reply",
			Precondition(pendingAt(ap1)),
			Stimulus(peer.Damaged("an acceptance", reply)),
			Expected(Ignored()),
			Stimulus(ap1.Accepts()),
			Expected(isIn(active)),
		),
		Entry("MA-X3", "drops a malformed paging request",
			Precondition(inactiveAt(ap1)),
			Stimulus(peer.Damaged("a paging request", paging)),
			Expected(Ignored()),
			Stimulus(ap1.Pages(mobile)),
			Expected(Sends(wakeup(ap1))),
		),
	)
}
