package ma

import (
	"time"

	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	"github.com/roamcheck/roamcheck/support/wire/ip"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

// The structural test that section 1.2 leaves out for its length. The protocol
// was specified in SDL, where a state discards the signals that it has no
// transition for, so that is what is expected of every pair not listed.
func structuralTable() Table {
	var (
		// Each state is entered by a way that has had timers running.
		waiting  = State("WAIT4MEP", After(ap1.For(2).Advertises(), ap1.Accepts(), Expires(advertOf(ap1))).Shown(isIn(wait4MEP)))
		pending  = State("REG_PENDING", pendingAt(ap1))
		working  = State("ACTIVE", registeredAt(ap1))
		sleeping = State("INACTIVE", inactiveAt(ap1))

		sameAdvert   = Input("ADVERT_SAME", ap1.For(900).Advertises())
		worseAdvert  = Input("ADVERT_WORSE", ap2.Advertises())
		betterAdvert = Input("ADVERT_BETTER", ap3.Advertises())
		busyAdvert   = Input("ADVERT_BUSY", ap3.Busy().Advertises())
		accept       = Input("REPLY_ACCEPT", ap1.Accepts())
		deny         = Input("REPLY_DENY", ap1.Denies(wire.LifetimeTooLong))
		paging       = Input("PAG_REQ", ap1.Pages(mobile))
		trigger      = Input("HO_TRIG", handoffTrigger)
		echo         = Input("ICMP_REQUEST", echoRequest)
		data         = Input("UDP", dataArrives)
		advertEnds   = Input("MEP_TO", Expires(advertOf(ap3)))
		retryEnds    = Input("REGREQ_TO", Waits(2*time.Second))
		lifetimeEnds = Input("REREG_TO", Passes(activeLifetime))
		idleEnds     = Input("ACT_TO", Passes(idleTime))
		stray        = Input("STRAY",
			peer.Stray(peer.Radio, wire.Solicit{}, otherMobile.Addr(), ip.Broadcast),
			peer.Stray(peer.Radio, wire.Request{Lifetime: 60, Mobile: otherMobile.Addr(), Active: true}, otherMobile.Addr(), mobile.Addr()),
			peer.Stray(peer.Radio, wire.PagingUpdate{Lifetime: 60, Mobile: mobile.Addr(), Area: peer.PrimaryArea}, ap1.Addr, mobile.Addr()),
			peer.Stray(peer.Radio, wire.NeighbourAdvert{Lifetime: 40, MEP: ap1.Addr}, ap1.Addr, mobile.Addr()))
	)
	return DescribeTable(heading("every input in every state", "1.2", Assumed), Grid{
		Prefix: "MA-X",
		States: States(waiting, pending, working, sleeping),
		Inputs: Inputs(sameAdvert, worseAdvert, betterAdvert, busyAdvert, accept, deny, paging, trigger, echo, data, stray,
			advertEnds, retryEnds, lifetimeEnds, idleEnds),
		Otherwise: Ignored(),
		Cells: Cells{
			In(waiting).On(sameAdvert).Then("registers", Sends(registration(ap1)), knows(heard(ap1)), isIn(regPending)),
			In(waiting).On(worseAdvert).Then("registers", Sends(registration(ap2)), knows(heard(ap2)), isIn(regPending)),
			In(waiting).On(betterAdvert).Then("registers", Sends(registration(ap3)), knows(heard(ap3)), isIn(regPending)),
			In(waiting).On(busyAdvert).Then("only notes it", knows(heard(ap3.Busy())), isIn(wait4MEP)),
			In(waiting).On(echo).Then("sends no data", MaySend(solicitation), Unchanged()),
			In(waiting).On(advertEnds).Given(hasHeard(ap3.Busy().For(2))).Then("forgets the access point", knows(), isIn(wait4MEP)),
			// The access point is lost between two resends.
			In(waiting).On(retryEnds).
				Given(After(ap1.Advertises(), Waits(300*time.Millisecond), ap1.For(1).Advertises(), Waits(1300*time.Millisecond)).Shown(isIn(wait4MEP))),
			In(waiting).On(lifetimeEnds).Given(After(ap1.For(2).Advertises(), acceptsBriefly(ap1), Expires(advertOf(ap1))).Shown(isIn(wait4MEP))),

			In(pending).On(sameAdvert).Then("only renews the entry", knows(heard(ap1)), Due(advertOf(ap1)), isIn(regPending)),
			In(pending).On(worseAdvert).Then("only notes it", knows(heard(ap1), heard(ap2)), isIn(regPending)),
			In(pending).On(betterAdvert).Then("notes it, and may turn to it", MaySend(registration(ap3)), knows(entry(ap1), heard(ap3)), isIn(regPending)),
			In(pending).On(busyAdvert).Then("only notes it", knows(heard(ap1), heard(ap3.Busy())), isIn(regPending)),
			In(pending).On(accept).Then("becomes active", isIn(active), knows(serving(ap1)), Due(activeLifetime), Due(idleTime)),
			In(pending).On(deny).Then("marks the entry stale", knows(stale(ap1)), isIn(wait4MEP, regPending), MaySend(solicitation)),
			In(pending).On(echo).Then("goes on waiting for the reply", MaySend(echoVia(ap1)), Unchanged()),
			In(pending).On(advertEnds).Given(pendingAt(ap1), hasHeard(ap3.Busy().For(2)), resendsTo(ap1)).
				Then("forgets the access point", knows(heard(ap1)), isIn(regPending)),
			In(pending).On(retryEnds).When(Expires(waitFor(ap1))).Then("resends", Sends(registration(ap1)), Due(waitFor(ap1)), isIn(regPending)),
			// ACTIVE is lost a second before one of its timers would have fired.
			In(pending).On(lifetimeEnds).Given(lostFor(ap2, ap1.For(6), acceptsBriefly(ap1)), resendsTo(ap2)),
			In(pending).On(idleEnds).Given(lostFor(ap2, ap1.For(29), ap1.Accepts()), resendsTo(ap2)),

			In(working).On(sameAdvert).Then("only renews the entry", knows(serving(ap1)), Due(advertOf(ap1)), Due(idleTime), isIn(active)),
			In(working).On(worseAdvert).Then("only notes it", knows(serving(ap1), heard(ap2)), isIn(active)),
			In(working).On(betterAdvert).Then("hands off", Sends(registration(ap3)), MaySend(deregistration(ap1)), isIn(active, regPending)),
			In(working).On(busyAdvert).Then("only notes it", knows(serving(ap1), heard(ap3.Busy())), isIn(active)),
			In(working).On(trigger).Then("stays, with nowhere to go", MaySend(solicitation), Unchanged()),
			In(working).On(echo).Given(registeredAt(ap1), After(Waits(time.Second))).Then("sends it", Sends(echoVia(ap1)), Due(idleTime), isIn(active)),
			In(working).On(data).Given(registeredAt(ap1), After(Waits(time.Second))).Then("stays active for longer", Due(idleTime), isIn(active)),
			In(working).On(advertEnds).Given(registeredAt(ap1), hasHeard(ap3.Busy().For(2))).Then("forgets the access point", knows(serving(ap1)), isIn(active)),
			In(working).On(lifetimeEnds).Given(brieflyRegisteredAt(ap1)).When(Expires(activeLifetime)).
				Then("registers again", Sends(registration(ap1)), Due(waitFor(ap1)), isIn(active, regPending)),
			In(working).On(idleEnds).When(idlesAt(ap1)).
				Then("goes inactive", Sends(pagingUpdate(ap1)), MaySend(deregistration(ap1)), Due(inactiveLifetime), isIn(inactive)),

			In(sleeping).On(sameAdvert).Then("only renews the entry", knows(entry(ap1)), Due(advertOf(ap1)), isIn(inactive)),
			In(sleeping).On(worseAdvert).Then("only notes it", knows(entry(ap1), heard(ap2)), isIn(inactive)),
			In(sleeping).On(betterAdvert).Then("notes it, and sleeps on", MaySend(pagingUpdate(ap3)), knows(entry(ap1), heard(ap3)), isIn(inactive)),
			In(sleeping).On(busyAdvert).Then("only notes it", knows(entry(ap1), heard(ap3.Busy())), isIn(inactive)),
			In(sleeping).On(paging).Then("wakes up", Sends(wakeup(ap1)), Due(waitFor(ap1)), isIn(regPending)),
			In(sleeping).On(echo).Then("wakes up", Sends(wakeup(ap1)), MaySend(echoVia(ap1)), Due(waitFor(ap1)), isIn(regPending)),
			In(sleeping).On(data).Then("sleeps on, or wakes up", Either(Ignored(), All(Sends(wakeup(ap1)), isIn(regPending)))),
			In(sleeping).On(advertEnds).Given(inactiveAt(ap1), hasHeard(ap3.Busy().For(2))).Then("forgets the access point", knows(entry(ap1)), isIn(inactive)),
			In(sleeping).On(lifetimeEnds).When(Expires(inactiveLifetime)).Then("renews its paging entry", Sends(pagingUpdate(ap1)), isIn(inactive)),
			In(sleeping).On(idleEnds).When(Waits(idleTimeout + time.Second)),
		},
	}.Entries()...)
}
