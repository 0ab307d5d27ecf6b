package gwp

import (
	"time"

	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// Where the report speaks of waiting, buffering or delaying, a row goes on to
// see that the data then reaches the mobile's channel.
func idleTable() Table {
	return DescribeTable(heading("state IDLE", "2.3.1", Shall),
		// Paging update
		Entry("GW_P-1", "caches a mobile that goes inactive",
			Precondition(noEntry(), noChannel()),
			Stimulus(goesInactive(120)),
			Expected(SendsNothing(), caches(idleIn(area1)), Due(cacheLifetime)),
		),
		Entry("GW_P-2", "caches a mobile that goes inactive while its channel still exists",
			Precondition(noEntry(), channelExists()),
			Stimulus(goesInactive(120)),
			Expected(SendsNothing(), caches(idleIn(area1)), Due(cacheLifetime)),
		),
		Entry("GW_P-3", "renews a cached mobile's lifetime and paging area",
			Precondition(cached(4), noChannel(), After(Waits(2*time.Second))),
			Stimulus(mep2.ReportsInactive(6, area2, mobile)),
			Expected(SendsNothing(), caches(idleIn(area2)), Due(cacheLifetime)),
			Stimulus(Expires(cacheLifetime)),
			Expected(caches()),
		),
		Entry("GW_P-4", "renews the entry of a mobile that it is paging, and goes on waiting for it",
			Precondition(cached(120), noChannel(), isPaged(uplink.Arrives(1))),
			Stimulus(goesInactive(60)),
			Expected(SendsNothing(), caches(paging(1)), Due(cacheLifetime)),
			Stimulus(subscribes, wakesUp, flushRunsOut),
			Expected(channel.PassesAll()),
		),
		Entry("GW_P-5", "ignores a mobile that goes inactive during its flush",
			Precondition(cached(120), channelExists(), isFlushing(burstArrives, wakesUp)),
			Stimulus(mep2.ReportsInactive(60, area2, mobile)),
			Expected(Ignored()),
			Stimulus(flushRunsOut),
			Expected(channel.PassesAll()),
		).Reading(`The sequence "starts a paging thread" with lifetime 0. Read as a flush.`),
		Entry("GW_P-6", "goes on buffering for a mobile that is awake until its channel exists",
			Precondition(cached(120), noChannel(), isPaged(uplink.Arrives(1))),
			Stimulus(wakesUp),
			Expected(SendsNothing(), caches(waiting(1))),
			Stimulus(uplink.Arrives(1)),
			Expected(SendsNothing(), caches(waiting(2))),
			Stimulus(subscribes, flushRunsOut),
			Expected(channel.PassesAll()),
		),
		Entry("GW_P-7", "starts to flush for a mobile that is awake and has its channel",
			Precondition(cached(120), channelExists(), isPaged(burstArrives), flushGoesOn),
			Stimulus(wakesUp),
			Expected(caches(flushingEntry)),
			Stimulus(flushRunsOut),
			Expected(channel.PassesAll()),
			Stimulus(uplink.Arrives(1)),
			Expected(channel.PassesAll()),
		),

		// Paging timeout
		Entry("GW_P-8", "stops buffering for a mobile that does not answer, and does not page it again",
			Precondition(cached(120), channelExists(), isPaged(uplink.Arrives(1))),
			Stimulus(Expires(pagingTime)),
			Expected(stopsBuffering, SendsNothing()),
			Stimulus(twoPagingTimesPass, flushRunsOut),
			Expected(MaySend(channel.Data()), Either(caches(idleIn(area1)), caches())),
		).Needing(standardPaging),

		// Mobile timeout
		Entry("GW_P-9", "removes an entry whose lifetime runs out",
			Precondition(cached(10)),
			Stimulus(Expires(cacheLifetime)),
			Expected(SendsNothing(), caches()),
		),
		Entry("GW_P-10", "keeps an expired entry until its flush is over",
			Precondition(cached(5), channelExists(), isFlushing(justBefore(cacheLifetime), burstArrives, wakesUp)),
			Stimulus(Expires(cacheLifetime)),
			Expected(caches(flushingEntry)),
			Stimulus(flushRunsOut),
			Expected(channel.PassesAll(), caches()),
		).Reading("The sequence never starts the flush that the precondition needs. PAG_UPD with lifetime 0 is added."),
		Entry("GW_P-11", "keeps an expired entry while it buffers for the mobile",
			Precondition(cached(5), After(justBefore(cacheLifetime)), isPaged(uplink.Arrives(1))),
			Stimulus(Expires(cacheLifetime)),
			Expected(SendsNothing(), caches(paging(1))),
			Stimulus(Expires(pagingTime)),
			Expected(SendsNothing(), caches()),
		).Needing(standardPaging),

		// Data
		Entry("GW_P-12", "pages a mobile for a packet, and sends the packet once the mobile is awake",
			Precondition(cached(120)),
			Stimulus(uplink.Arrives(1), subscribes, wakesUp, flushRunsOut),
			Expected(Sends(pagingIn(area1)), channel.PassesAll(), notBeforeItIsAwake),
		).Reading("Printed as GW_P12, with a precondition (no entry, a channel) that its sequence does not build. The row follows the sequence, and GW_P-X5 the precondition."),
	)
}
