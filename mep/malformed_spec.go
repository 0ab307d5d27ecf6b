package mep

import (
	"github.com/roamcheck/roamcheck/support/bench"
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

// Each row ends with the intact message, to show that the damage was all that
// stood in its way.
func malformedTable() Table {
	request := func(b *bench.Bench) bench.Outgoing {
		return mobile.Request(b, wire.Request{Lifetime: 60, Active: true})
	}
	solicitation := func(*bench.Bench) bench.Outgoing { return mobile.Solicitation() }
	list := func(*bench.Bench) bench.Outgoing { return mep1.Advert(40, 2) }
	paging := func(*bench.Bench) bench.Outgoing { return peer.GatewayPaging(mobile, peer.PrimaryArea) }

	return DescribeTable(heading("malformed messages", "1.2", Assumed),
		Entry("MEP-X12", "drops or denies a malformed request",
			Precondition(noEntry(), Meanwhile("it may deny a request as poorly formed", poorlyFormed)),
			Stimulus(peer.Damaged("a request", request)),
			Expected(Ignored()),
			Stimulus(mobile.Registers(60)),
			Expected(Sends(acceptance), Sends(joining)),
		),
		Entry("MEP-X13", "drops a malformed solicitation",
			Precondition(noEntry()),
			Stimulus(peer.Damaged("a solicitation", solicitation), Waits(responseDelay)),
			Expected(Ignored()),
			Stimulus(mobile.Solicits(), Waits(responseDelay)),
			Expected(Sends(solicitedAdvert(false))),
		),
		Entry("MEP-X14", "drops a malformed inter-MEP advertisement",
			Precondition(indirect(40)),
			Stimulus(peer.Damaged("a list without the mobile", list)),
			Expected(Ignored()),
			Stimulus(mep1.Lists(40)),
			Expected(dropsTheMobile),
		),
		Entry("MEP-X15", "drops a malformed paging request",
			Precondition(noEntry()),
			Stimulus(peer.Damaged("a paging request", paging)),
			Expected(Ignored()),
			Stimulus(peer.GatewayPages(mobile, peer.PrimaryArea)),
			Expected(Sends(forwardedPaging)),
		),
	)
}
