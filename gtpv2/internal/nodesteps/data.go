package nodesteps

import (
	"fmt"
	"net/netip"
	"slices"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the stimuli that send a UE's packets into the node.

// Way is a direction of user data, as a case of a family.
type Way struct {
	code, name string
	uplinks    []bool
}

// The ways.
var (
	Uplink   = Way{"UL", "uplink", []bool{true}}
	Downlink = Way{"DL", "downlink", []bool{false}}
	BothWays = Way{"", "uplink and downlink", []bool{true, false}}
	Ways     = []Way{Uplink, Downlink}
)

// Traits implements [spec.Member].
func (w Way) Traits() spec.Traits {
	return spec.Traits{Words: map[string]string{"way": w.code, "link": w.name}}
}

// TunnelledWays are those in which data comes to the node in G-PDUs.
func (n Node) TunnelledWays() []Way {
	if n.Is(PGW) {
		return []Way{Uplink}
	}
	return Ways
}

// EachTunnelledWay is those as one.
func (n Node) EachTunnelledWay() Way {
	if n.Is(PGW) {
		return Uplink
	}
	return BothWays
}

// WaysAfter are those in which data can still be addressed to a session that has ended. A PGW may give a UE that
// attaches afresh its old address.
func (n Node) WaysAfter(e Ending) Way {
	if e.Level == Should {
		return n.EachTunnelledWay()
	}
	return BothWays
}

type bearer struct {
	*peer.Session
	id wire.EBI
}

func (b bearer) tunnels() *peer.Tunnels { return b.Tunnels(b.id) }

// sharesAddressWith leaves out a session that this one has taken the place of, in a collision or a handover.
func (b bearer) sharesAddressWith(s *peer.Session) bool {
	own, other := b.Allocated, s.Allocated
	prefix := netip.PrefixFrom(own.IPv6, 64)
	return s.Open && (s.IMSI != b.IMSI || s.APN != b.APN) && ((own.IPv4.IsValid() && own.IPv4 == other.IPv4) || prefix.Contains(other.IPv6))
}

// Bearers picks some of the row's bearers. Its text goes on from "on".
type Bearers struct {
	text string
	of   func(*testContext) []bearer
}

func bearersOf(s *peer.Session, ids ...wire.EBI) (all []bearer) {
	for _, id := range ids {
		all = append(all, bearer{s, id})
	}
	return all
}

func allBearersOf(sessions ...*peer.Session) (all []bearer) {
	for _, s := range sessions {
		all = append(all, bearersOf(s, s.Bearers...)...)
	}
	return all
}

func ofLatestSession(text string, ids func(*testContext, *peer.Session) []wire.EBI) Bearers {
	return Bearers{text, func(tc *testContext) []bearer { return bearersOf(tc.Session(), ids(tc, tc.Session())...) }}
}

// The choices of bearers.
var (
	DefaultBearer      = ofLatestSession("the default bearer", func(_ *testContext, s *peer.Session) []wire.EBI { return s.Bearers[:1] })
	NewestBearer       = ofLatestSession("the newest bearer", func(_ *testContext, s *peer.Session) []wire.EBI { return []wire.EBI{s.Newest()} })
	NewestBearerButOne = ofLatestSession("the newest bearer but one", func(_ *testContext, s *peer.Session) []wire.EBI { return s.Bearers[len(s.Bearers)-2:][:1] })
	GoneBearers        = ofLatestSession("each bearer that is gone", func(tc *testContext, _ *peer.Session) []wire.EBI { return goneBearers(tc) })

	EachBearer = Bearers{"each bearer of the UE", func(tc *testContext) []bearer { return allBearersOf(sessionsOfUE(tc)...) }}
	BothUEs    = Bearers{"each bearer of both UEs", func(tc *testContext) []bearer { return allBearersOf(previous(tc), tc.Session()) }}
	OtherUE    = Bearers{"the other UE's bearer", func(tc *testContext) []bearer { return allBearersOf(previous(tc)) }}
)

// PacketEdit changes a UE's packet, or the G-PDU that has it.
type PacketEdit struct {
	text   string
	change func(*testContext, *peer.Packet)
}

// The edits of a packet.
var (
	OverIPv6     = PacketEdit{"of IPv6", (*testContext).OverIPv6}
	Of1400Octets = PacketEdit{"of 1,400 octets", func(tc *testContext, p *peer.Packet) {
		p.Payload = slices.Clip(p.Payload)
		for n := 1400 - len(tc.Octets(p)); n > 0; n-- {
			p.Payload = append(p.Payload, byte(n%251))
		}
	}}
	FromEphemeralUserPort = PacketEdit{"from an ephemeral port", func(tc *testContext, p *peer.Packet) {
		p.From = tc.EphemeralUserPort(p.From.Addr())
	}}
	// FromHostOutsideTFT and FromPortOutsideTFT make a dedicated bearer's downlink packet one for the default bearer.
	FromHostOutsideTFT = outsideTFT("from another host than the TFT names", func(at netip.AddrPort) netip.AddrPort {
		return netip.AddrPortFrom(at.Addr().Next(), at.Port())
	})
	FromPortOutsideTFT = outsideTFT("from another port than the TFT names", func(at netip.AddrPort) netip.AddrPort {
		return netip.AddrPortFrom(at.Addr(), at.Port()+100)
	})
	// ForDefaultBearerNow keeps the flow of a dedicated bearer that is gone.
	ForDefaultBearerNow = outsideTFT("of that bearer's flow", func(at netip.AddrPort) netip.AddrPort { return at })
)

func outsideTFT(text string, change func(remote netip.AddrPort) netip.AddrPort) PacketEdit {
	return PacketEdit{text, func(_ *testContext, p *peer.Packet) { p.Src, p.Bearer = change(p.Src), p.Session.Bearers[0] }}
}

// Header is a G-PDU's header with optional fields, as a case of a family.
type Header struct {
	code string
	Edit PacketEdit
	Way  Way
	// Control is the plainer header that another row judges, if there is one.
	Control Condition
}

// Traits implements [spec.Member].
func (h Header) Traits() spec.Traits {
	traits := h.Way.Traits()
	traits.Words["header"], traits.Words["with fields"] = h.code, h.Edit.text
	return traits
}

// Headers lists those that the node has to read past. No receiver has to know the extension headers. That of the downlink is
// a Service Class Indicator, and the others are of types that are not assigned.
func (n Node) Headers() (all []Header) {
	extended := func(text string, extensions ...gtpu.Extension) PacketEdit {
		return PacketEdit{text, func(_ *testContext, p *peer.Packet) { p.Header.Extensions = extensions }}
	}
	numbered := PacketEdit{"with sequence numbers", func(tc *testContext, p *peer.Packet) {
		p.Header.HasSequence, p.Header.Sequence = true, 0x4500+uint16(len(tc.Packets))
	}}
	long := gtpu.Extension{Type: 0x1e, Content: []byte{1, 2, 3, 4, 5, 6}}
	for _, way := range n.TunnelledWays() {
		short := gtpu.Extension{Type: map[bool]uint8{true: 0x1d, false: 0x20}[way.uplinks[0]], Content: []byte{1, 0}}
		one := extended("with an extension header", short)
		all = append(all, Header{code: "NUMBERED", Edit: numbered, Way: way}, Header{code: "EXTENSION", Edit: one, Way: way},
			Header{"EXTENSIONS", extended("with a long, unknown extension header before another", long, short), way, After(IsCarried(way, DefaultBearer, one))})
	}
	return all
}

// DataArrives sends three packets each way on some bearers, in turn. It waits for nothing.
func DataArrives(way Way, on Bearers, edits ...PacketEdit) Action {
	const packets = 3
	text := way.name + " packets arrive on " + on.text
	for _, e := range edits {
		text += ", " + e.text
	}
	return Action{Text: text, Apply: func(tc *testContext) {
		tc.OpenUserPlane()
		for _, b := range slices.Repeat(on.of(tc), packets) {
			for _, uplink := range way.uplinks {
				tc.SendPacket(packetOn(tc, b, uplink, edits))
			}
		}
	}}
}

// packetOn leaves the row inconclusive if the node has not said how a packet gets onto the bearer.
func packetOn(tc *testContext, b bearer, uplink bool, edits []PacketEdit) *peer.Packet {
	p := tc.NewPacket(b.Session, b.id, uplink)
	for _, e := range edits {
		e.change(tc, p)
	}
	switch isTunnelled := uplink || tc.Role != peer.PGW; {
	case !p.Src.IsValid() || !p.Dst.IsValid():
		tc.Presuming(func() { tc.Fail(fmt.Sprint("no address for the packet in the PAA ", b.Allocated)) })
	case isTunnelled && p.Entry == (wire.FTEID{}):
		tc.Presuming(func() { tc.Fail(fmt.Sprint("no F-TEID of the node's for the data of bearer ", b.id)) })
	case !isTunnelled && slices.ContainsFunc(tc.Sessions, b.sharesAddressWith):
		tc.Presuming(func() { tc.Fail(fmt.Sprint(b.Allocated, " for two PDN connections")) })
	case !isTunnelled && b.id != b.Bearers[0] && b.tunnels().Port == 0:
		tc.Presuming(func() {
			tc.Fail(fmt.Sprint("no remote port in the TFT of bearer ", b.id, ", which PGW-PCC-INSTALL-TFT judges"))
		})
	}
	return p
}
