package monitor

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges the F-TEIDs, addresses and Charging IDs that the node hands out.

// end is an F-TEID, and the name of its place in the message.
type end struct {
	wire.FTEID
	field string
}

// endOf returns an F-TEID that a message has to have, and whether it is there and of the right interface type.
func (m *Monitor) endOf(ies wire.IEs, within string, instance uint8, kind wire.Interface) (end, bool) {
	f, given := wire.Get[wire.FTEID](ies, instance)
	e := end{f, wire.Key{Type: wire.TypeFTEID, Instance: instance}.String() + within}
	if given {
		same(m, InterfaceType, e.field, f.Interface, kind)
	} else {
		m.lacks(e.field)
	}
	return e, given && f.Interface == kind
}

// mayHave tells whether an address can be the node's.
func (m *Monitor) mayHave(a netip.Addr) bool {
	return !a.IsUnspecified() && !a.IsMulticast() && (!m.OnlyAddress.IsValid() || a == m.OnlyAddress)
}

// judgeEnd holds an F-TEID to the one that the node has given for the tunnel before, or else to those of other tunnels.
func (m *Monitor) judgeEnd(e end, before wire.FTEID, others []wire.FTEID) {
	if before != (wire.FTEID{}) {
		same(m, Stable, e.field, e.FTEID, before)
		return
	}
	if slices.ContainsFunc([]netip.Addr{e.IPv4, e.IPv6}, func(a netip.Addr) bool { return a.IsValid() && !m.mayHave(a) }) {
		m.breach(Reachable, e.field, fmt.Sprint(e.field, " ", e.FTEID))
	}
	if slices.Contains(others, e.FTEID) {
		m.breach(UniqueTEID, e.field, fmt.Sprint(e.field, " ", e.FTEID, " for two tunnels"))
	}
}

func (m *Monitor) judgeControlEnd(ies wire.IEs, instance uint8, kind wire.Interface, s *session, t *tunnel) {
	e, usable := m.endOf(ies, "", instance, kind)
	if !usable {
		t.own = cmp.Or(t.own, e.FTEID)
		return
	}
	var others []wire.FTEID
	for _, other := range m.sessions {
		if other.live && other != s {
			others = append(others, other.access.own, other.core.own)
		}
	}
	m.judgeEnd(e, t.own, others)
	// TEID 0 stands for no tunnel (clause 5.5.2).
	if e.TEID == 0 || slices.Contains(m.Peers, e.IPv4) || slices.Contains(m.Peers, e.IPv6) {
		m.breach(Reachable, e.field, fmt.Sprint(e.field, " ", e.FTEID))
	}
	t.own = e.FTEID
}

func (m *Monitor) judgeUserEnd(context wire.IEs, instance uint8, kind wire.Interface, b *bearer) {
	e, usable := m.endOf(context, procedure.InContext, instance, kind)
	if !usable {
		return
	}
	beside := slices.AppendSeq(m.liveBearers(), maps.Values(b.bearers))
	if x := last(m.exchanges, func(x *exchange) bool { return slices.Contains(x.offered, b) }); x != nil {
		beside = append(beside, x.offered...)
	}
	var others []wire.FTEID
	for _, other := range beside {
		others = append(others, other.ends[kind])
	}
	m.judgeEnd(e, b.ends[kind], others)
	b.ends[kind] = e.FTEID
}

// judgeForwardingEnds is for those that an SGW has given, whichever they are (table 7.2.19-2).
func (m *Monitor) judgeForwardingEnds(ies wire.IEs) {
	judge := func(ies wire.IEs, within string, instance uint8, kind wire.Interface) {
		if _, given := ies.Find(wire.TypeFTEID, instance); given {
			e, _ := m.endOf(ies, within, instance, kind)
			m.judgeEnd(e, wire.FTEID{}, nil)
		}
	}
	const firstForUplink, instances = 4, 6
	judge(ies, "", 0, wire.S11SGW)
	for _, c := range procedure.Contexts(ies) {
		for instance := range uint8(instances) {
			if instance < firstForUplink {
				judge(c, procedure.InContext, instance, wire.SGWDownlinkForwarding)
			} else {
				judge(c, procedure.InContext, instance, wire.SGWUplinkForwarding)
			}
		}
	}
}

// judgeAddress lets a PGW give 0.0.0.0, which leaves the address to DHCP. Different APNs may have the same addresses.
func (m *Monitor) judgeAddress(ies wire.IEs, s *session) {
	s.address, _ = wire.Get[wire.PAA](ies, 0)
	if a := s.address.IPv6; a.IsValid() && !a.IsGlobalUnicast() {
		m.breach(AddressType, "PAA", fmt.Sprint("the IPv6 prefix ", prefixOf(s.address)))
	}
	for _, other := range m.sessions {
		if other == s || !other.live || other.apn != s.apn {
			continue
		}
		if a := s.address.IPv4; a.IsValid() && a == other.address.IPv4 && !a.IsUnspecified() {
			m.breach(UniqueAddress, "IPv4 address", fmt.Sprint(a, " for two UEs"))
		}
		if s.address.IPv6.IsValid() && prefixOf(s.address) == prefixOf(other.address) {
			m.breach(UniqueAddress, "IPv6 prefix", fmt.Sprint(prefixOf(s.address), " for two UEs"))
		}
	}
}

func prefixOf(p wire.PAA) netip.Prefix { return netip.PrefixFrom(p.IPv6, 64).Masked() }

// judgeChargingID lets the bearers of one PDN connection share one.
func (m *Monitor) judgeChargingID(context wire.IEs, b *bearer) {
	const field = "Charging ID" + procedure.InContext
	switch id, given := wire.Get[wire.ChargingID](context, 0); {
	case !given:
		m.lacks(field)
	case b.charging != nil:
		same(m, Stable, field, id, *b.charging)
	default:
		if slices.ContainsFunc(m.liveBearers(), func(other *bearer) bool {
			return other.session != b.session && other.charging != nil && *other.charging == id
		}) {
			m.breach(UniqueCharging, field, fmt.Sprint("Charging ID ", id, " for two PDN connections"))
		}
		b.charging = &id
	}
}
