package gwp

import (
	"github.com/roamcheck/roamcheck/support/bench"
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Each row ends with the intact message, to show that the damage was all that
// stood in its way.
func malformedTable() Table {
	update := func(*bench.Bench) bench.Outgoing { return mep1.PagingUpdate(mobile, 120, area1) }
	report := func(*bench.Bench) bench.Outgoing { return mep1.Membership(ip.Report, mobile) }

	return DescribeTable(heading("malformed messages", "1.2", Assumed),
		Entry("GW_P-X16", "drops a malformed paging update",
			Precondition(noEntry()),
			Stimulus(peer.Damaged("a paging update", update)),
			Expected(Ignored()),
			Stimulus(goesInactive(120)),
			Expected(caches(idleIn(area1))),
		),
		Entry("GW_P-X17", "drops a malformed membership report",
			Precondition(noChannel()),
			Stimulus(peer.Damaged("a membership report", report)),
			Expected(Ignored()),
			Stimulus(subscribes),
			Expected(knowsTheChannel),
		),
	)
}
