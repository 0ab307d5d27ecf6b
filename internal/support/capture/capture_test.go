package capture_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return b
}

// request is a Modify Bearer Request whose characters look like hex, and hold quotes, a backslash and a sign of a comment.
var (
	request = unhex("48 22 0029 00000007 000009 00 5d000500 4900010005 ff001400 7ed9 2723225c2f2f 00000000000000000000 6162")
	echo    = unhex("40 01 0009 000002 00 0300010009")
)

// read is what an input comes to.
type read struct {
	Found            []capture.Datagram
	Remarks, Skipped []string
	Err              error
}

func readWith(ports capture.Ports, input []byte) (got read) {
	r := capture.Reader{Ports: ports, Remark: func(text string) { got.Remarks = append(got.Remarks, text) }}
	got.Err = r.Read(bytes.NewReader(input), func(d capture.Datagram) error {
		if d.Payload = slices.Clone(d.Payload); d.Protocol == capture.GTPv2 || d.Protocol == capture.WiMAX || d.Protocol == capture.GAN {
			got.Found = append(got.Found, d)
		} else {
			r.Skipped.Add(d.AsSkipped())
		}
		return nil
	})
	got.Skipped = r.Skipped.Lines()
	return got
}

func (r read) Payloads() (payloads []string) {
	for _, d := range r.Found {
		payloads = append(payloads, hex.EncodeToString(d.Payload))
	}
	return payloads
}

func finds(payloads ...[]byte) OmegaMatcher {
	var want []string
	for _, p := range payloads {
		want = append(want, hex.EncodeToString(p))
	}
	return And(HaveField("Err", Succeed()), HaveField("Payloads()", Equal(want)))
}

func udp4(src, dst uint16, payload []byte) []byte {
	from, to := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
	b, _ := ip.Packet{Proto: ip.UDP, Src: netip.AddrPortFrom(from, src), Dst: netip.AddrPortFrom(to, dst), Payload: payload}.Encode()
	return b
}

func ipv4(protocol byte, flags uint16, payload ...[]byte) []byte {
	b := slices.Concat(unhex("4500 0000 0007 0000 4000 0000 c6336401 c6336402"), slices.Concat(payload...))
	binary.BigEndian.PutUint16(b[2:], uint16(len(b)))
	binary.BigEndian.PutUint16(b[6:], flags)
	b[9] = protocol
	return b
}

func ipv6(protocol byte, payload []byte) []byte {
	address := netip.MustParseAddr("2001:db8::1").AsSlice()
	return slices.Concat(unhex(fmt.Sprintf("60000000 %04x %02x 40", len(payload), protocol)), address, address, payload)
}

// frame has a destination that begins as GTPv2-C does.
func frame(types string, payload ...[]byte) []byte {
	return slices.Concat(unhex("482000000001 020000000002"+types), slices.Concat(payload...))
}

var (
	packet   = udp4(2123, 2123, request)
	ethernet = frame("0800", packet)
)

func block(order binary.AppendByteOrder, kind uint32, body []byte) []byte {
	body = append(body, make([]byte, -len(body)&3)...)
	size := order.AppendUint32(nil, uint32(len(body)+12))
	return slices.Concat(order.AppendUint32(nil, kind), size, body, size)
}

var little = binary.LittleEndian

func section(links ...uint16) []byte {
	b := block(little, 0x0a0d0d0a, unhex("4d3c2b1a 0100 0200 ffffffffffffffff"))
	for _, link := range links {
		b = append(b, block(little, 1, append(little.AppendUint16(nil, link), 0, 0, 0, 0, 0, 0))...)
	}
	return b
}

func record(id uint32, data []byte, size int) []byte {
	head := slices.Concat(little.AppendUint32(nil, id), make([]byte, 8), little.AppendUint32(nil, uint32(len(data))), little.AppendUint32(nil, uint32(size)))
	return block(little, 6, append(head, data...))
}

func pcapng(link uint16, frames ...[]byte) []byte {
	b := section(link)
	for _, f := range frames {
		b = append(b, record(0, f, len(f))...)
	}
	return b
}

func vxlan(inner []byte) []byte {
	return udp4(2123, 4789, append(unhex("08000000 00000100"), inner...))
}

var tunnels = map[string][]byte{
	"five VLAN tags":            frame("9100 0001 88a8 0002 9200 0003 8100 0004 8100 0005 0800", packet),
	"VXLAN":                     frame("0800", vxlan(ethernet)),
	"VXLAN in VXLAN":            frame("0800", vxlan(frame("0800", vxlan(ethernet)))),
	"VXLAN on Linux's port":     frame("0800", udp4(50000, 8472, append(unhex("88000000 00000100"), ethernet...))),
	"VXLAN-GPE":                 frame("0800", udp4(50000, 4790, append(unhex("0c000001 00000100"), packet...))),
	"Geneve with an option":     frame("0800", udp4(50000, 6081, append(unhex("02006558 00000100 01080101 00000000"), ethernet...))),
	"Geneve with IP":            frame("0800", udp4(2231, 6081, append(unhex("01000800 00000100 01080100"), packet...))),
	"GRE with all its fields":   frame("0800", ipv4(47, 0, unhex("b0000800 00000000 00000001 00000002"), packet)),
	"GRE with Ethernet":         frame("86dd", ipv6(47, append(unhex("20006558 00000001"), ethernet...))),
	"GRE in UDP":                frame("0800", udp4(50000, 4754, append(unhex("00000800"), packet...))),
	"ERSPAN I":                  frame("0800", ipv4(47, 0, unhex("000088be"), ethernet)),
	"ERSPAN II":                 frame("0800", ipv4(47, 0, unhex("100088be 00000001 10010001 00000000"), ethernet)),
	"ERSPAN III":                frame("0800", ipv4(47, 0, unhex("100022eb 00000001 20010001 00000000 00000000"), ethernet)),
	"ERSPAN III with subheader": frame("0800", ipv4(47, 0, unhex("100022eb 00000001 20010001 00000000 00000001 0c00000000000000"), ethernet)),
	"ERSPAN III with IP":        frame("0800", ipv4(47, 0, unhex("100022eb 00000001 20010001 00000000 00000800"), packet)),
	"IPv4 in IPv6 in IPv4":      frame("0800", ipv4(41, 0, ipv6(4, packet))),
	"MPLS":                      frame("8847 00010040 00020140", packet),
	"MPLS with Ethernet":        frame("8847 00020140", ethernet),
	"MPLS with a control word":  frame("8847 00020140 00000001", ethernet),
	"MPLS in GRE":               frame("0800", ipv4(47, 0, unhex("00008847 00020140"), packet)),
	"MPLS in UDP":               frame("0800", udp4(50000, 6635, append(unhex("00020140"), packet...))),
	"PPPoE":                     frame("8864 11000001 0000 0021", packet),
	"TZSP":                      frame("0800", udp4(50000, 37008, append(unhex("01000001 00 0a0155 01"), ethernet...))),
	"an authentication header":  frame("0800", ipv4(51, 0, unhex("04020000 00000001 00000001 00000000"), packet)),
}

func TestTunnelsAreOpened(t *testing.T) {
	for name, f := range tunnels {
		NewWithT(t).Expect(readWith(nil, pcapng(1, f))).To(And(finds(request), HaveField("Skipped", BeEmpty()),
			HaveField("Found", ConsistOf(HaveField("Src.String()", "192.0.2.1:2123")))), name)
	}
}

func TestFragmentsAreJoinedAtEachLevel(t *testing.T) {
	inner := [][]byte{ipv4(17, 0x2000, packet[20:44]), ipv4(17, 3, packet[44:])}
	outer := slices.Concat(unhex("00000800"), inner[1])
	first, last := ipv4(47, 0x2000, outer[:16]), ipv4(47, 2, outer[16:])
	NewWithT(t).Expect(readWith(nil, pcapng(101, inner[0], first, first, last, last))).To(And(finds(request),
		HaveField("Found", ConsistOf(HaveField("Number", 4))), HaveField("Skipped", BeEmpty())), "a mirror has doubled them")
}

func TestWhatIsSkippedIsCounted(t *testing.T) {
	deep := packet
	for range 32 {
		deep = ipv4(4, 0, deep)
	}
	input := slices.Concat(section(101, 147), record(1, packet, len(packet)), record(0, packet[:24], len(packet)))
	for _, p := range [][]byte{
		udp4(53, 2123, unhex("12348180")), udp4(2152, 2152, unhex("30ff0000 00000001")), udp4(2123, 2152, unhex("30ff0000 00000001")), ipv4(132, 0, echo),
		udp4(2123, 2123, unhex("32010004 00000000 00010000")), udp4(40000, 2124, echo), ipv4(17, 0x2000, packet[20:44]), deep, packet,
	} {
		input = append(input, record(0, p, len(p))...)
	}
	g := NewWithT(t)
	g.Expect(readWith(nil, input)).To(And(finds(request), HaveField("Skipped", HaveExactElements(
		"skipped 4 packets of other traffic (GTP-U: 2, DNS: 1, SCTP: 1)",
		HaveSuffix("name its port (--port 2124)"),
		HavePrefix("skipped 1 packet of GTPv1"),
		"skipped 1 packet of an unknown link type (link type 147: 1)",
		"skipped 1 datagram whose fragments were never completed",
		HavePrefix("did not judge 1 packet cut by the snap length"),
		"skipped 1 packet with more than 32 headers",
	))))
	g.Expect(readWith(capture.Ports{2124: capture.GTPv2}, input)).To(finds(echo, request))
}

func TestTheContentDecidesBetweenTwoPorts(t *testing.T) {
	r6 := unhex("0100 0921 0014 020000000001 00000000 0001 0000")
	for _, c := range []struct {
		src, dst uint16
		payload  []byte
		want     capture.Protocol
	}{
		{2231, 2123, request, capture.GTPv2}, {2123, 2231, request, capture.GTPv2}, {2231, 2123, r6, capture.WiMAX}, {2123, 2231, r6, capture.WiMAX},
		{2123, 4789, request, capture.GTPv2}, {2123, 6081, request, capture.GTPv2}, {2123, 6635, request, capture.GTPv2}, {2123, 2152, request, capture.GTPv2},
		{434, 2123, request, capture.GTPv2}, {2123, 8805, request, capture.GTPv2}, {2123, 2231, request[:20], capture.GTPv2},
	} {
		NewWithT(t).Expect(readWith(nil, pcapng(101, udp4(c.src, c.dst, c.payload))).Found).To(ConsistOf(HaveField("Protocol", c.want)), "%d to %d", c.src, c.dst)
	}
}

func TestExportedPDUs(t *testing.T) {
	named := func(name, tags string, payload []byte) []byte {
		return slices.Concat(unhex(fmt.Sprintf("000c %04x %x %s 00000000", len(name), name, tags)), payload)
	}
	const addresses = "0014 0004 c0000201 0015 0004 c0000202 0019 0004 0000084b 001a 0004 0000084c"
	got := readWith(nil, pcapng(252, named("gtpv2", "", request), named("gtp\x00", addresses, echo), named("ip", "", packet), named("diameter", "", echo)))
	NewWithT(t).Expect(got).To(And(finds(request, echo, request), HaveField("Skipped", HaveLen(1)),
		HaveField("Found", ContainElement(And(HaveField("Number", 2), HaveField("Dst.String()", "192.0.2.2:2124"))))))
}

func TestPacketsAreNumberedAndTimedAsInWireshark(t *testing.T) {
	big := binary.BigEndian
	input := slices.Concat(section(101),
		block(little, 0xbad, unhex("d97e0000")), block(little, 4, make([]byte, 4)), block(little, 9, []byte("MESSAGE=a\n")), block(little, 5, make([]byte, 12)),
		block(little, 3, append(little.AppendUint32(nil, uint32(len(packet))), packet...)),
		// A second section has the other order, times in 1/1024 s from the second 100, and the old kind of packet.
		block(big, 0x0a0d0d0a, unhex("1a2b3c4d 0001 0000 ffffffffffffffff")), block(big, 1, unhex("0065 0000 00000000 0009 0001 8a000000 000e 0008 0000000000000064")),
		block(big, 2, append(unhex(fmt.Sprintf("0000 0000 00000000 00000600 %08x %08[1]x", len(packet))), packet...)))
	NewWithT(t).Expect(readWith(nil, input)).To(And(finds(request, request), HaveField("Found", HaveExactElements(
		HaveField("Number", 3), And(HaveField("Number", 4), HaveField("Time", BeTemporally("==", time.Unix(101, 5e8))))))))
}

func TestAnotherFormatIsNamed(t *testing.T) {
	for input, want := range map[string]string{"snoop\x00\x00\x00": "editcap", "PK\x03\x04": "zip", "\x7fELF\x02\x01\x01\x00": "neither a capture"} {
		NewWithT(t).Expect(readWith(nil, []byte(input)).Err).To(MatchError(ContainSubstring(want)))
	}
}

func FuzzCapture(f *testing.F) {
	for _, frame := range tunnels {
		f.Add(pcapng(1, frame))
	}
	f.Add(pcapng(252, append(unhex("000c 0002 6970 0014 0004 c0000201 00000000"), packet...)))
	f.Add(pcapng(101, ipv4(17, 0x2000, packet[20:44]), ipv4(17, 3, packet[44:]), ipv6(44, append(unhex("11000001 00000001"), packet[20:44]...))))
	f.Add(append(unhex("d4c3b2a1 02000400 00000000 00000000 ffff0000 65000000 00000000 00000000 49000000 49000000"), packet...))
	f.Fuzz(func(t *testing.T, input []byte) {
		for _, d := range readWith(nil, input).Found {
			NewWithT(t).Expect(d.Number).To(BeNumerically(">", 0))
		}
	})
}
