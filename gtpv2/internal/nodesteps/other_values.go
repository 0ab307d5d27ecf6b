package nodesteps

import (
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

var (
	otherPlainQoS = wire.BearerQoS{ARP: wire.ARP{Priority: 13, PVI: true}, FlowQoS: wire.FlowQoS{QCI: 6}}
	otherVideoQoS = wire.BearerQoS{ARP: wire.ARP{Priority: 5, PCI: true}, FlowQoS: wire.FlowQoS{
		QCI: 2, MaxUplink: 1_000_001, MaxDownlink: 3_000_002, GuaranteedUplink: 70_003, GuaranteedDownlink: 80_004,
	}}
	otherFilters = wire.TFT{Operation: wire.CreateTFT, Filters: []wire.Filter{
		{ID: 14, Direction: 2, Precedence: 201, Components: []wire.Component{
			{Kind: wire.IPv4Remote, Address: netip.MustParseAddr("192.0.2.128"), Mask: netip.MustParseAddr("255.255.255.192")},
			{Kind: wire.Protocol, Numbers: []uint64{6}}, {Kind: wire.RemotePortRange, Numbers: []uint64{40_000, 40_100}},
		}},
		{ID: 15, Direction: 1, Precedence: 202, Components: []wire.Component{{Kind: wire.LocalPort, Numbers: []uint64{50_000}}}},
	}}
)

// otherValue differs from an ordinary value in each field that may differ. It is nil for a type that stays as it is.
func otherValue(ie wire.IE, isResponse bool) wire.Value {
	switch value, _ := ie.Typed(); v := value.(type) {
	case wire.AMBR:
		return wire.AMBR{Uplink: v.Downlink + 1_000_003, Downlink: v.Uplink + 3_000_005}
	case wire.ULI:
		return wire.ULI{TAI: &wire.Place{PLMN: v.TAI.PLMN, Area: 0xfe12}, ECGI: &wire.Place{PLMN: v.ECGI.PLMN, ID: 0xfedcba1}}
	case wire.UETimeZone:
		return wire.UETimeZone{Quarters: -14, DaylightSaving: 2}
	case wire.MSISDN:
		return "4" + v
	case wire.SelectionMode:
		return v + 1
	case wire.ChargingCharacteristics:
		return wire.ChargingCharacteristics(0x0401)
	case wire.APNRestriction:
		if isResponse { // A UE that attaches is under none.
			return v + 1
		}
	case wire.BearerQoS:
		if v.GuaranteedUplink == 0 {
			return otherPlainQoS
		}
		return otherVideoQoS
	case wire.FlowQoS:
		return otherVideoQoS.FlowQoS
	case wire.TFT:
		return otherFilters
	case wire.TAD:
		return wire.TAD{TFT: otherFilters}
	}
	return nil
}

func withOtherValues(ies wire.IEs, isResponse bool) wire.IEs {
	ies = slices.Clone(ies)
	for i, ie := range ies {
		if ie.IEs != nil {
			ies[i].IEs = withOtherValues(ie.IEs, isResponse)
		} else if v := otherValue(ie, isResponse); v != nil {
			ies[i] = wire.New(v).At(ie.Instance)
		}
	}
	return ies
}

// WithOtherValues changes each value that an SGW only passes on, and adds a PCO if the message can have one. A Create
// Session Response gets a Bearer QoS too, as from a PGW that has changed it, and a Delete Session Request a Cause and a time zone.
var WithOtherValues = Edit{Text: "with other values", Message: func(_ *testContext, c *peer.Call) {
	const linkMTU = 0x10
	d, option := standard.Definition(c.Type), wire.Option{ID: linkMTU}
	if c.IEs = withOtherValues(c.IEs, d.Kind.IsReply()); wire.SlotFor(d.Slots, PCO.Key) == nil {
		return
	}
	if towardsUE := slices.Contains([]wire.MessageType{
		wire.CreateSessionResponse, wire.DeleteSessionResponse, wire.CreateBearerRequest, wire.UpdateBearerRequest, wire.DeleteBearerRequest,
	}, c.Type); towardsUE {
		option.Contents = wire.Octets{5, 120}
	}
	switch c.IEs = c.IEs.With(wire.New(wire.PCO{Options: []wire.Option{option}})); c.Type {
	case wire.CreateSessionResponse:
		c.IEs = InBearer(EBI).Replace(c.IEs, func(id wire.IE) wire.IEs { return wire.IEs{id, wire.New(otherPlainQoS)} })
	case wire.DeleteSessionRequest:
		c.IEs = append(c.IEs, wire.New(wire.Cause{Value: procedure.NetworkFailure}), wire.New(wire.UETimeZone{Quarters: 22}))
	default:
	}
}}

// ArrivesWithOtherValuesIfRelayed sends a request. If an SGW relays it, then it has other values, and so has the response.
func (n Node) ArrivesWithOtherValuesIfRelayed(r Request) Action {
	if !n.Is(SGW) || !slices.ContainsFunc(RelayedRequests, func(relayed Request) bool { return relayed.Type == r.Type }) {
		return Arrives(r)
	}
	if r.isCommand() {
		return Arrives(r, WithOtherValues)
	}
	answers := RemotePeerAnswers(r, WithOtherValues)
	return Action{Text: arrival(r, WithOtherValues) + ", and " + answers.Text, Apply: func(tc *testContext) {
		reach(tc, answers)
		tc.Send(r.Procedure, WithOtherValues)
	}}
}
