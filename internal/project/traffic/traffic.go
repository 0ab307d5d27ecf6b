// Package traffic makes the sound signalling of many UEs, on both sides of an SGW, for the tests and benchmarks of captures.
package traffic

import (
	"fmt"
	"io"
	"iter"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// The nodes.
var (
	MME    = host(1)
	SGW    = host(2)
	PGW    = host(3)
	eNodeB = host(4)
)

func host(n byte) netip.AddrPort {
	return netip.AddrPortFrom(netip.AddrFrom4([4]byte{192, 0, 2, n}), wire.Port)
}

// Message is one with its way.
type Message struct {
	From, To netip.AddrPort
	*wire.Message
}

// UE is a subscriber's number, from 1.
type UE uint32

// IMSI is the subscriber's.
func (u UE) IMSI() string { return fmt.Sprintf("00101%010d", u) }

// The TEIDs and sequence numbers of a UE differ in their lowest three bits.
func (u UE) teid(n uint32) uint32     { return uint32(u)<<3 | n }
func (u UE) sequence(n uint32) uint32 { return u.teid(n) % wire.CommandBit }

const atMME, atSGW, atSGWForPGW, atPGW = 1, 2, 3, 4

func (u UE) fteid(instance uint8, kind wire.Interface, n uint32, node netip.AddrPort) wire.IE {
	return wire.New(wire.NewFTEID(kind, u.teid(n), node.Addr())).At(instance)
}

func bearer(ies ...wire.IE) wire.IE {
	return wire.Group(wire.TypeBearerContext, append(wire.IEs{wire.New(wire.EBI(5))}, ies...)...)
}

var accepted, unrestricted = wire.New(wire.Cause{Value: wire.Accepted}), wire.New(wire.APNRestriction(0))

// Attach has six messages: a session on S11 and S5, and the eNodeB's tunnel.
func (u UE) Attach() []Message {
	qos := wire.New(wire.BearerQoS{ARP: wire.ARP{Priority: 9}, FlowQoS: wire.FlowQoS{QCI: 9}})
	paa := func(octets [4]byte) wire.IE {
		return wire.New(wire.PAA{PDNType: wire.IPv4, IPv4: netip.AddrFrom4(octets)})
	}
	asked := wire.IEs{
		wire.New(wire.IMSI(u.IMSI())), wire.New(wire.MSISDN(fmt.Sprintf("1555%07d", u))), wire.New(wire.MEI(fmt.Sprintf("35%014d", u))),
		wire.Opaque(wire.TypeULI, 0x18, 0, 0xf1, 0x10, 0, 1, 0, 0xf1, 0x10, 0, 0, 1, 1), wire.Opaque(wire.TypeServingNetwork, 0, 0xf1, 0x10),
		wire.New(wire.EUTRAN), wire.New(wire.APN("internet.mnc001.mcc001.gprs")), wire.New(wire.SelectionMode(0)), wire.New(wire.IPv4), paa([4]byte{}),
		unrestricted, wire.New(wire.AMBR{Uplink: 1000, Downlink: 2000}),
	}
	granted := wire.IEs{accepted, u.fteid(1, wire.S5CPGW, atPGW, PGW), paa([4]byte{10, byte(u >> 16), byte(u >> 8), byte(u)}), unrestricted}
	uplink, uplinkAtPGW := u.fteid(0, wire.S1USGW, atSGW, SGW), u.fteid(2, wire.S5UPGW, atPGW, PGW)
	return []Message{
		{MME, SGW, wire.NewMessage(wire.CreateSessionRequest, 0, u.sequence(0),
			asked.With(u.fteid(0, wire.S11MME, atMME, MME), wire.New(wire.NewFTEID(wire.S5CPGW, 0, PGW.Addr())).At(1), bearer(qos))...)},
		{SGW, PGW, wire.NewMessage(wire.CreateSessionRequest, 0, u.sequence(1),
			asked.With(u.fteid(0, wire.S5CSGW, atSGWForPGW, SGW), bearer(qos, u.fteid(2, wire.S5USGW, atSGWForPGW, SGW)))...)},
		{PGW, SGW, wire.NewMessage(wire.CreateSessionResponse, u.teid(atSGWForPGW), u.sequence(1),
			granted.With(bearer(accepted, uplinkAtPGW, wire.New(wire.ChargingID(u))))...)},
		{SGW, MME, wire.NewMessage(wire.CreateSessionResponse, u.teid(atMME), u.sequence(0),
			granted.With(u.fteid(0, wire.S11SGW, atSGW, SGW), bearer(accepted, uplink, uplinkAtPGW))...)},
		{MME, SGW, wire.NewMessage(wire.ModifyBearerRequest, u.teid(atSGW), u.sequence(2), bearer(u.fteid(0, wire.S1UENodeB, atMME, eNodeB)))},
		{SGW, MME, wire.NewMessage(wire.ModifyBearerResponse, u.teid(atMME), u.sequence(2), accepted, bearer(accepted, uplink))},
	}
}

// Detach has four messages.
func (u UE) Detach() []Message {
	linked := wire.New(wire.EBI(5))
	return []Message{
		{MME, SGW, wire.NewMessage(wire.DeleteSessionRequest, u.teid(atSGW), u.sequence(3), linked, wire.New(wire.Indicating(wire.Operation)))},
		{SGW, PGW, wire.NewMessage(wire.DeleteSessionRequest, u.teid(atPGW), u.sequence(4), linked)},
		{PGW, SGW, wire.NewMessage(wire.DeleteSessionResponse, u.teid(atSGWForPGW), u.sequence(4), accepted)},
		{SGW, MME, wire.NewMessage(wire.DeleteSessionResponse, u.teid(atMME), u.sequence(3), accepted)},
	}
}

// Of has some UEs attach one after the other. Each detaches when live more have come, so the last ones stay.
func Of(ues, live UE) iter.Seq[Message] {
	return func(yield func(Message) bool) {
		for u := UE(1); u <= ues; u++ {
			messages := u.Attach()
			if u > live {
				messages = append(messages, (u - live).Detach()...)
			}
			for _, m := range messages {
				if !yield(m) {
					return
				}
			}
		}
	}
}

// Datagrams numbers messages, and puts them a millisecond apart. One without a Message only takes its time.
func Datagrams(messages iter.Seq[Message]) iter.Seq[capture.Datagram] {
	return func(yield func(capture.Datagram) bool) {
		d := capture.Datagram{Time: time.Unix(1_700_000_000, 0), Protocol: capture.GTPv2}
		for m := range messages {
			if d.Time = d.Time.Add(time.Millisecond); m.Message == nil {
				continue
			}
			d.Number, d.Src, d.Dst = d.Number+1, m.From, m.To
			if d.Payload, _ = m.MarshalBinary(); !yield(d) { // They are short.
				return
			}
		}
	}
}

// Write writes messages as a pcap file.
func Write(w io.Writer, messages iter.Seq[Message]) error {
	out := pcapgo.NewWriter(w)
	if err := out.WriteFileHeader(1<<16, layers.LinkTypeEthernet); err != nil {
		return err
	}
	for d := range Datagrams(messages) {
		packet, err := ip.Packet{Proto: ip.UDP, Src: d.Src, Dst: d.Dst, Payload: d.Payload}.Encode()
		if err != nil {
			return err
		}
		frame := ip.Ethernet(d.Src.Addr(), d.Dst.Addr(), packet)
		if err := out.WritePacket(gopacket.CaptureInfo{Timestamp: d.Time, CaptureLength: len(frame), Length: len(frame)}, frame); err != nil {
			return err
		}
	}
	return nil
}

// InTrace is the UDP datagram of an event in a row's trace, as a capture would have it.
func InTrace(e spec.Event) (d capture.Datagram, isDatagram bool) {
	if e.Frame == nil {
		return d, false
	}
	p, err := ip.Decode(e.Frame.Datagram)
	if err != nil || p.Proto != ip.UDP {
		return d, false
	}
	protocol := capture.Ports{}.Identify(p.Src.Port(), p.Dst.Port(), p.Payload)
	return capture.Datagram{Time: time.Unix(0, 0).Add(e.At), Src: p.Src, Dst: p.Dst, Protocol: protocol, Payload: p.Payload}, true
}
