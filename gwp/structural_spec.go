package gwp

import (
	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

// The structural test that section 1.2 leaves out for its length. The gateway
// has the one state IDLE, so the states here are those of a mobile's entry and
// its channel. Every pair not listed is expected to be discarded, as in SDL.
func structuralTable() Table {
	var (
		packet  = uplink.Arrives(1)
		isAwake = After(packet, wakesUp).Shown(caches(waiting(1)))

		unknown      = State("NONE", noEntry(), noChannel())
		active       = State("CHANNEL", noEntry(), channelExists())
		asleep       = State("CACHED", cached(120), noChannel())
		justAsleep   = State("CACHED_CHANNEL", cached(120), channelExists())
		paged        = State("PAGING", cached(120), noChannel(), isPaged(packet))
		pagedChannel = State("PAGING_CHANNEL", cached(120), channelExists(), isPaged(packet))
		awake        = State("WAITING", cached(120), noChannel(), isAwake)
		flushing     = State("FLUSHING", cached(120), channelExists(), isFlushing(burstArrives, wakesUp))

		sleep = Input("PAG_UPD", goesInactive(60))
		wake  = Input("PAG_UPD_0", wakesUp)
		join  = Input("SUBSCRIBE", subscribes)
		leave = Input("UNSUBSCRIBE", unsubscribes)
		data  = Input("UDP", packet)
		stray = Input("STRAY",
			peer.Stray(peer.Backbone, wire.Request{Lifetime: 60, Mobile: mobile.Addr(), Active: true}, mep1.Addr, peer.GatewayAddr),
			peer.Stray(peer.Backbone, wire.PagingRequest{Mobile: mobile.Addr()}, mep1.Addr, peer.GatewayAddr),
			peer.Stray(peer.Backbone, wire.NeighbourAdvert{Lifetime: 40, MEP: mep1.Addr}, mep1.Addr, peer.GatewayAddr))
		pagingEnds   = Input("PAG_TO", Passes(pagingTime))
		lifetimeEnds = Input("MOBILE_TO", Expires(cacheLifetime))

		// A paging that was answered, and an entry that was removed, must not time out later.
		wasPaged   = After(goesInactive(120), packet, subscribes, wakesUp, flushRunsOut)
		wasCached  = After(goesInactive(6), subscribes, wakesUp)
		hasLeft    = After(unsubscribes, Waits(leaveLatency)).Shown(knowsNoChannel)
		nearlyOver = After(justBefore(cacheLifetime))
	)
	return DescribeTable(heading("every input in every state", "1.2", Assumed), Grid{
		Prefix:    "GW_P-X",
		States:    States(unknown, active, asleep, justAsleep, paged, pagedChannel, awake, flushing),
		Inputs:    Inputs(sleep, wake, join, leave, data, stray, pagingEnds, lifetimeEnds),
		Otherwise: Ignored(),
		Cells: Cells{
			In(unknown, active, asleep, justAsleep).On(sleep).Then("caches the mobile", caches(idleIn(area1)), Due(cacheLifetime)),
			In(paged, pagedChannel).On(sleep).Then("renews the entry", caches(paging(1)), Due(cacheLifetime)),
			In(awake).On(sleep).Then("renews the entry, and may page again", MaySend(pagingIn(area1)), caches(entry), Due(cacheLifetime)),

			In(asleep).On(wake).Then("waits for the channel, or removes the entry", Either(caches(waiting(0)), caches())),
			In(justAsleep).On(wake).When(wakesUp, flushRunsOut).Then("removes the entry", caches()),
			In(paged, awake).On(wake).Then("waits for the channel", caches(waiting(1))),
			In(pagedChannel).On(wake).When(wakesUp, flushRunsOut).Then("flushes", channel.PassesAll(), caches()),

			In(unknown).On(join).Then("notes the channel", knowsTheChannel, caches()),
			In(asleep).On(join).Then("notes the channel", knowsTheChannel, caches(idleIn(area1)), Due(cacheLifetime)),
			In(paged).On(join).Then("notes the channel", knowsTheChannel, caches(paging(1)), Due(pagingTime)),
			In(awake).On(join).When(subscribes, flushRunsOut).Then("flushes", channel.PassesAll(), caches()),
			In(active).On(join).Then("keeps the channel", knowsTheChannel, caches()),
			In(justAsleep).On(join).Then("keeps the channel", knowsTheChannel, caches(idleIn(area1)), Due(cacheLifetime)),
			In(pagedChannel).On(join).Then("keeps the channel", knowsTheChannel, caches(paging(1)), Due(pagingTime)),
			In(flushing).On(join).When(subscribes, flushRunsOut).Then("goes on flushing", channel.PassesAll()),

			In(active).On(leave).When(unsubscribes, Waits(leaveLatency)).Then("forgets the channel", knowsNoChannel, caches()),
			In(justAsleep).On(leave).When(unsubscribes, Waits(leaveLatency)).Then("forgets the channel", knowsNoChannel, caches(idleIn(area1))),
			In(pagedChannel).On(leave).Then("goes on paging", caches(paging(1)), Due(pagingTime)),
			In(flushing).On(leave).When(unsubscribes, subscribes, flushRunsOut).Then("finishes the flush once the channel is back", channel.PassesAll()),

			In(active).On(data).Then("passes it on", channel.PassesAll(), Unchanged()),
			In(asleep, justAsleep).On(data).Then("pages", Sends(pagingIn(area1)), caches(paging(1)), Due(pagingTime)),
			In(paged, pagedChannel).On(data).Then("holds it", caches(paging(2)), Due(pagingTime)),
			In(awake).On(data).Then("holds it", caches(waiting(2))),
			In(flushing).On(data).When(packet, flushRunsOut).Then("sends it last", channel.PassesAll()),

			In(unknown).On(pagingEnds).Given(wasPaged.Shown(caches()), hasLeft),
			In(active).On(pagingEnds).Given(wasPaged.Shown(caches())),
			In(asleep).On(pagingEnds).Given(wasPaged, cached(120).Shown(caches(idleIn(area1))), hasLeft),
			In(justAsleep).On(pagingEnds).Given(wasPaged, cached(120).Shown(caches(idleIn(area1)))),
			In(paged, pagedChannel).On(pagingEnds).When(Expires(pagingTime)).Then("stops buffering", stopsBuffering).Needing(standardPaging),
			In(awake).On(pagingEnds).When(twoPagingTimesPass).Then("sends nothing without a channel", SendsNothing()).Needing(standardPaging),
			In(flushing).On(pagingEnds).Given(cached(120), channelExists(), isFlushing(burstArrives, justBefore(pagingTime), wakesUp)).
				When(Passes(pagingTime), flushRunsOut).Then("goes on flushing", channel.PassesAll()),

			In(unknown).On(lifetimeEnds).Given(wasCached.Shown(caches()), hasLeft).When(Passes(cacheLifetime)),
			In(active).On(lifetimeEnds).Given(wasCached, After(flushRunsOut).Shown(caches())).When(Passes(cacheLifetime)),
			In(asleep).On(lifetimeEnds).Given(cached(3)).Then("removes the entry", caches()),
			In(justAsleep).On(lifetimeEnds).Given(cached(3), channelExists()).Then("removes the entry", caches(), knowsTheChannel),
			In(paged).On(lifetimeEnds).Given(cached(5), nearlyOver, isPaged(packet)).Then("keeps the entry for now", caches(paging(1))),
			In(pagedChannel).On(lifetimeEnds).Given(cached(5), channelExists(), nearlyOver, isPaged(packet)).
				Then("keeps the entry for now", caches(paging(1))),
			In(awake).On(lifetimeEnds).Given(cached(5), nearlyOver, isAwake).Then("keeps the entry for now", caches(waiting(1))),
			In(flushing).On(lifetimeEnds).Given(cached(5), channelExists(), nearlyOver, isFlushing(burstArrives, wakesUp)).
				Then("keeps the entry for now", caches(flushingEntry)),
		},
	}.Entries()...)
}
