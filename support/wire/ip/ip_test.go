package ip_test

import (
	"net/netip"
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/wire/ip"
)

var packet = ip.Packet{
	Proto: ip.UDP, Src: netip.MustParseAddrPort("192.168.10.2:5"), Dst: netip.MustParseAddrPort("192.168.60.1:6"),
	TTL: 9, Payload: []byte("odd"),
}

func TestADatagramSurvivesAndDamageShows(t *testing.T) {
	g := NewWithT(t)
	datagram, err := packet.Encode()
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(ip.Decode(datagram)).To(Equal(packet))
	for i := range datagram {
		damaged := slices.Clone(datagram)
		damaged[i] ^= 0x10
		_, damagedErr := ip.Decode(damaged)
		_, cutErr := ip.Decode(datagram[:i])
		g.Expect([]error{damagedErr, cutErr}).To(HaveEach(HaveOccurred()), "octet %d", i)
	}
}

func TestRedirectIsARouterThatTranslates(t *testing.T) {
	g := NewWithT(t)
	datagram, _ := packet.Encode()
	for last := range byte(255) {
		want := packet
		want.Dst, want.TTL = netip.AddrPortFrom(netip.AddrFrom4([4]byte{224, 224, last, last}), 6), 8
		afresh, _ := want.Encode()
		g.Expect(ip.Redirect(datagram, want.Dst.Addr())).To(Equal(afresh))
	}
	dying := packet
	dying.TTL = 1
	datagram, _ = dying.Encode()
	g.Expect(ip.Redirect(datagram, ip.AllSystems)).Error().To(MatchError("time to live exceeded"))
}

func TestMembership(t *testing.T) {
	g := NewWithT(t)
	leave := ip.Membership{Kind: ip.Leave, Group: netip.MustParseAddr("224.224.224.1")}
	p := leave.From(packet.Src.Addr())
	g.Expect(p.Payload).To(Equal([]byte{0x17, 0, 0x28, 0x1d, 224, 224, 224, 1}))
	g.Expect(p.Dst.Addr()).To(Equal(ip.AllRouters))
	g.Expect(ip.DecodeMembership(p.Payload)).To(Equal(leave))
	g.Expect(ip.DecodeMembership(p.Payload[:7])).Error().To(HaveOccurred())
}

func FuzzDecode(f *testing.F) {
	datagram, _ := packet.Encode()
	f.Add(datagram)
	f.Fuzz(func(t *testing.T, datagram []byte) {
		p, err := ip.Decode(datagram)
		if out, refused := ip.Redirect(datagram, ip.AllSystems); err == nil && refused == nil {
			NewWithT(t).Expect(ip.Decode(out)).To(HaveField("TTL", p.TTL-1))
		}
	})
}
