package mep

import (
	"time"

	. "github.com/roamcheck/roamcheck/support/bench/dsl"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

// The structural test that section 1.2 leaves out for its length. The MEP has
// the one state IDLE, so the states here are those of a mobile's entry. Every
// pair not listed is expected to be discarded, as in SDL.
func structuralTable() Table {
	var (
		unknown = State("NONE", noEntry())
		local   = State("DIRECT", direct(60))
		listed  = State("INDIRECT", indirect(40))
		both    = State("BOTH", direct(60), indirect(40))

		register   = Input("REG_REQ", mobile.Registers(30))
		wake       = Input("REG_REQ_WAKEUP", mobile.WakesUp())
		deregister = Input("REG_REQ_0", mobile.Deregisters())
		sleep      = Input("REG_REQ_INACTIVE", mobile.GoesInactive())
		solicit    = Input("SOLICIT", mobile.Solicits(), Waits(responseDelay))
		with       = Input("IMEP_WITH", mep1.Lists(30, mobile))
		without    = Input("IMEP_WITHOUT", mep1.Lists(30))
		paging     = Input("PAG_REQ", peer.GatewayPages(mobile, peer.PrimaryArea))
		data       = Input("UDP", channel.Arrives(1))
		stray      = Input("STRAY",
			peer.Stray(peer.Radio, wire.Reply{Lifetime: 60, Mobile: mobile.Addr()}, peer.AP2.Addr, peer.AP1.Addr),
			peer.AP2.Advertises(),
			peer.Stray(peer.Backbone, wire.PagingUpdate{Mobile: mobile.Addr(), Area: peer.PrimaryArea}, mep1.Addr, peer.MEPAddr))
		lifetimeEnds = Input("REG_TO", Expires(registration))
		listEnds     = Input("IMEP_TO", Expires(listOf(mep1)))
		advertDue    = Input("MEP_ADV_TO", Expires(next(mobileAdverts)))
		listDue      = Input("IMEP_ADV_TO", Expires(next(neighbourAdverts)))

		leftEarly = After(mobile.Registers(3), mobile.Deregisters())
		emptyList = After(mep1.Lists(3))
		nowDirect = serves(entry.With("direct", "yes").With("buffering", "no"))
		asleep    = Sends(pagingUpdate(peer.InactiveLifetime))
	)
	return DescribeTable(heading("every input in every state", "1.2", Assumed), Grid{
		Prefix: "MEP-X",
		States: States(unknown, local, listed, both),
		Inputs: Inputs(register, wake, deregister, sleep, solicit, with, without, paging, data, stray,
			lifetimeEnds, listEnds, advertDue, listDue),
		Otherwise: Ignored(),
		Cells: Cells{
			In(unknown).On(register).Then("subscribes and accepts", Sends(joining), Sends(acceptance), serves(directEntry), Due(registration)),
			In(local, listed, both).On(register).Then("accepts", Sends(acceptance), nowDirect, Due(registration)),
			In(unknown).On(wake).Then("tells the gateway, subscribes and accepts", SendsFirst(pagingUpdate(0), joining, acceptance), serves(directEntry)),
			In(local, listed, both).On(wake).Then("tells the gateway and accepts", SendsFirst(pagingUpdate(0), acceptance), nowDirect),

			In(local).On(deregister).Then("drops the mobile", dropsTheMobile),
			In(both).On(deregister).Then("falls back on the indirect registration, or drops the mobile", Either(serves(indirectEntry), dropsTheMobile)),
			In(unknown).On(sleep).Then("tells the gateway", asleep, Unchanged()),
			In(local, listed, both).On(sleep).Then("tells the gateway and drops the mobile", asleep, dropsTheMobile),

			In(unknown, local, listed, both).On(solicit).Then("advertises", Sends(solicitedAdvert(false))),
			In(unknown, local, listed, both).On(paging).Then("forwards it", Sends(forwardedPaging), Unchanged()),
			In(local, both).On(data).Then("passes it on", radio.PassesAll(), Unchanged()),
			In(listed).On(data).Then("holds it", serves(holding(1))),

			In(unknown).On(with).Then("subscribes and buffers", Sends(joining), serves(indirectEntry), Due(listOf(mep1))),
			In(listed).On(with).Then("renews the entry", serves(indirectEntry), Due(listOf(mep1))),
			In(local, both).On(with).Then("notes it", serves(doubleEntry), Due(registration), Due(listOf(mep1))),
			In(unknown).On(without).Then("notes the neighbour", serves(), knowsNeighbours(mep1)),
			In(listed).On(without).Then("drops the mobile", dropsTheMobile),
			In(local, both).On(without).Then("goes on serving the mobile", serves(directEntry), knowsNeighbours(mep1), Due(registration)),

			// A registration that has been given up must not time out later.
			In(unknown).On(lifetimeEnds).Given(leftEarly.Shown(serves())).When(Waits(4 * time.Second)),
			In(listed).On(lifetimeEnds).Given(leftEarly, indirect(40)).When(Waits(4 * time.Second)),
			In(local).On(lifetimeEnds).Given(direct(3)).Then("drops the mobile", dropsTheMobile),
			In(both).On(lifetimeEnds).Given(direct(3), indirect(40)).Then("falls back on the indirect registration", serves(indirectEntry)),

			In(unknown).On(listEnds).Given(emptyList).Then("forgets the neighbour", serves(), knowsNeighbours()),
			In(local).On(listEnds).Given(direct(60), emptyList).Then("forgets the neighbour", serves(directEntry), knowsNeighbours()),
			In(listed).On(listEnds).Given(indirect(3)).Then("drops the mobile", dropsTheMobile, knowsNeighbours()),
			In(both).On(listEnds).Given(direct(60), indirect(3)).Then("goes on serving the mobile", serves(directEntry), knowsNeighbours()),

			In(unknown, local, listed, both).On(advertDue).Then("advertises", Sends(advert(false)), Unchanged()),
			// None of these mobiles has asked for predictive handoff here.
			In(unknown, local, listed, both).On(listDue).Then("lists no mobile", listsNoMobile, Unchanged()),
		},
	}.Entries()...)
}
