package nodesteps

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/packetfilter"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// This file judges the requests that a PGW sends for the PCRF's rules.

// flowOf is a packet of the latest rule's flow, or one of a remote port further on.
func flowOf(tc *testContext, uplink bool, portOffset uint16) ip.Packet {
	p := tc.NewPacket(tc.Session(), tc.Session().Bearers[0], uplink)
	OfTheRulesFlow.change(tc, p)
	_, host := p.Ends()
	*host = netip.AddrPortFrom(host.Addr(), host.Port()+portOffset)
	return p.Packet
}

func inFirstContext[V wire.Value](h *peer.Heard) V {
	context, _ := BearerContext.In(h.IEs)
	value, _ := wire.Get[V](context.IEs, 0)
	return value
}

// The predicates on a PGW's request for a rule.
var (
	// HasQoSOfRule leaves the bit rates of a rule that has none to the PGW.
	HasQoSOfRule = Predicate{"has the rule's QCI, ARP and bit rates", func(tc *testContext, h *peer.Heard) {
		r, got := tc.Session().Rule, inFirstContext[wire.BearerQoS](h)
		want := wire.BearerQoS{ARP: wire.ARP{Priority: r.Priority, PCI: !r.MayPreempt, PVI: !r.Preemptable}, FlowQoS: wire.FlowQoS{
			QCI: r.QCI, MaxUplink: uint64(r.MaxUplink / 1000), MaxDownlink: uint64(r.MaxDownlink / 1000),
			GuaranteedUplink: uint64(r.GuaranteedUplink / 1000), GuaranteedDownlink: uint64(r.GuaranteedDownlink / 1000),
		}}
		if r.MaxUplink == 0 {
			want.MaxUplink, want.MaxDownlink = got.MaxUplink, got.MaxDownlink
		}
		spec.Expect(tc.T, got, gomega.Equal(want), func() string { return fmt.Sprint(got, " in place of ", want) })
	}}
	HasTFTOfRule = is("has a TFT that takes the rule's flow both ways, and not that of the next port", func(tc *testContext, h *peer.Heard) bool {
		tft := inFirstContext[wire.TFT](h)
		takes := func(uplink bool, portOffset uint16) bool {
			return slices.ContainsFunc(tft.Filters, func(f wire.Filter) bool { return packetfilter.Takes(f, flowOf(tc, uplink, portOffset), uplink) })
		}
		fits := tft.Operation == wire.CreateTFT ||
			(h.Type == wire.UpdateBearerRequest && (tft.Operation == wire.AddFilters || tft.Operation == wire.ReplaceFilters))
		return fits && takes(true, 0) && takes(false, 0) && !takes(true, 1) && !takes(false, 1)
	})
	HasPrecedencesOfItsOwn = is("has packet filters whose precedences no other filter of the session has", func(tc *testContext, h *peer.Heard) bool {
		var taken []uint8
		for _, request := range tc.Heard(h.Type) {
			for _, f := range inFirstContext[wire.TFT](request).Filters {
				if !request.Again && request.Session == h.Session {
					taken = append(taken, f.Precedence)
				}
			}
		}
		return len(slices.Compact(slices.Sorted(slices.Values(taken)))) == len(taken)
	})
	HasAMBRThatItHasGranted = Predicate{"has the APN-AMBR of the session", func(tc *testContext, h *peer.Heard) {
		Presuming(TheSent(h.Type, Has(AMBR))).Verify(tc)
		c := latestCall(tc, CreateSessionRequest)
		intact(tc, AMBR, slices.Concat(c.Reply.IEs, c.IEs), h.IEs)
	}}
	IsLinkedToDefaultBearer = is("names the session's default bearer as linked, and the new one as 0", func(tc *testContext, h *peer.Heard) bool {
		linked, _ := wire.Get[wire.EBI](h.IEs, 0)
		return linked == tc.Session().Bearers[0] && inFirstContext[wire.EBI](h) == 0
	})
	NamesFirstRulesBearer = is("names the first rule's bearer, and no other", func(tc *testContext, h *peer.Heard) bool {
		every := func(wire.IEs) bool { return true }
		created := tc.Heard(wire.CreateBearerRequest)
		first, _ := wire.Decode(created[slices.IndexFunc(created, func(c *peer.Heard) bool { return c.Session == tc.Session() })].Answer)
		_, isLinked := EBI.In(h.IEs)
		return !isLinked && slices.Equal(append(deletedBy(h), bearersIn(h.IEs, every)...), bearersIn(first.IEs, every))
	})
	// GoesToSessionsPeer is for a request that a PGW sends of its own accord.
	GoesToSessionsPeer = Predicate{"goes to port 2123 of the peer's latest F-TEID, on its TEID", func(tc *testContext, h *peer.Heard) {
		near := tc.Session().Near
		wentTo(tc, h, netip.AddrPortFrom(near.Addr(tc.At.Addr()), wire.Port))
		IsOnMMEsTEID.verify(tc, h)
	}}
)

// AddsTheFlow lets a PGW bind a rule to the bearer that has its QCI and ARP, or give it one of its own.
var AddsTheFlow = Check{Text: "an Update or a Create Bearer Request that " + HasTFTOfRule.text, Verify: func(tc *testContext) {
	isRequest := func(h *peer.Heard) bool {
		return h.Type == wire.UpdateBearerRequest || h.Type == wire.CreateBearerRequest
	}
	if !tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return slices.ContainsFunc(tc.Lately(), isRequest) }) {
		tc.NeedsLife()
		tc.FailWithout("neither")
	}
	HasTFTOfRule.verify(tc, tc.Lately()[slices.IndexFunc(tc.Lately(), isRequest)])
}}

// AsksNothingOfGoneBearer lets a PGW request the bearer anew, or change another.
var AsksNothingOfGoneBearer = sendsOnly("no request to update or delete that bearer", func(tc *testContext, h *peer.Heard) bool {
	named := append(deletedBy(h), bearersIn(h.IEs, func(wire.IEs) bool { return true })...)
	return h.Type == wire.CreateBearerRequest || !slices.ContainsFunc(named, func(id wire.EBI) bool {
		return id == 0 || slices.Contains(goneBearers(tc), id)
	})
})
