package gtpv2_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// attach is a Create Session Request of about 240 octets, with two bearers.
var attach = func() []byte {
	network, here := gtpv2.PLMN{MCC: "001", MNC: "01"}, netip.MustParseAddr("127.0.0.3")
	bearer := func(id gtpv2.EBI) gtpv2.IE {
		return gtpv2.Group(gtpv2.TypeBearerContext, gtpv2.New(id), gtpv2.New(gtpv2.BearerQoS{ARP: gtpv2.ARP{Priority: 9}, FlowQoS: gtpv2.FlowQoS{QCI: 9}}))
	}
	m := gtpv2.NewMessage(gtpv2.CreateSessionRequest, 0, 1)
	for _, v := range []gtpv2.Value{
		gtpv2.IMSI("001010123456789"), gtpv2.MSISDN("15551234567"), gtpv2.MEI("1234567890123456"),
		gtpv2.ULI{TAI: &gtpv2.Place{PLMN: network, Area: 1}, ECGI: &gtpv2.Place{PLMN: network, ID: 1}}, gtpv2.ServingNetwork{PLMN: network},
		gtpv2.EUTRAN, gtpv2.NewFTEID(gtpv2.S11MME, 1, here), gtpv2.APN("internet"), gtpv2.SelectionMode(0), gtpv2.IPv4,
		gtpv2.PAA{PDNType: gtpv2.IPv4, IPv4: netip.IPv4Unspecified()}, gtpv2.APNRestriction(0), gtpv2.AMBR{Uplink: 1000, Downlink: 2000},
		gtpv2.UETimeZone{Quarters: 4}, gtpv2.Recovery(1),
	} {
		m.IEs = append(m.IEs, gtpv2.New(v))
	}
	m.IEs = append(m.IEs, gtpv2.New(gtpv2.NewFTEID(gtpv2.S5CPGW, 0, here)).At(1), bearer(5), bearer(6))
	b, _ := m.MarshalBinary()
	return b
}()

func unhex(text string) []byte {
	b, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return b
}

func Example() {
	var m gtpv2.Message
	_ = m.Decode(attach) // Validate covers its errors too
	imsi, _ := gtpv2.Get[gtpv2.IMSI](m.IEs, 0)
	fmt.Println(m.Type, imsi, gtpv2.Standard().Validate(&m).Reaction)

	m.IEs = m.IEs.Without(gtpv2.Key{Type: gtpv2.TypeRATType})
	problem := gtpv2.Standard().Validate(&m)
	reply, _ := gtpv2.NewMessage(gtpv2.CreateSessionResponse, 1, m.Sequence, gtpv2.New(problem.CauseIE())).MarshalBinary()
	fmt.Printf("%v (%s)\n%x\n", problem, problem.Clause(), reply)
	// Output:
	// Create Session Request 001010123456789 accept
	// RAT Type is missing (7.7.6)
	// 48210012000000010000010002000600460052000000
}

func TestTheGrammarIsWhole(t *testing.T) {
	g := NewWithT(t)
	g.Expect(gtpv2.Standard().Definitions()).To(HaveLen(84))
	g.Expect(gtpv2.IETypes()).To(HaveLen(154))
	g.Expect(slices.DeleteFunc(gtpv2.IETypes(), func(t gtpv2.IEType) bool { return !t.Typed() })).To(HaveLen(118))
	for _, d := range gtpv2.Standard().Definitions() {
		reply, replied := gtpv2.Standard().Definition(d.Reply)
		g.Expect(replied && reply.Kind.IsReply()).To(Equal(d.Kind <= gtpv2.Notification), d.Name)
	}
}

func TestTheHotPathsAllocateNothing(t *testing.T) {
	var m gtpv2.Message
	var buffer []byte
	grammar := gtpv2.Standard()
	NewWithT(t).Expect(testing.AllocsPerRun(10, func() {
		_ = m.Decode(attach)
		grammar.Validate(&m)
		buffer, _ = m.AppendBinary(buffer[:0])
	})).To(BeZero())
	NewWithT(t).Expect(buffer).To(Equal(attach))
}

func TestProblems(t *testing.T) {
	for text, want := range map[string][]string{
		"40 01 0009 000001 00 03000100 01":                                 nil,
		"4c 24 000d 00000001 000001 70 49000100 05":                        nil,
		"60 01 0004 000001 00":                                             {"7.7.2 send Version Not Supported Indication 0"},
		"40 01 0004 000001 00":                                             {"7.7.6 accept 0"},
		"41 01 0009 000001 00 03000100 01":                                 {"5.1 accept 0"},
		"48 01 000d 00000000 000001 00 03000100 01":                        {"5.5.1 accept 0"},
		"50 01 0009 000001 00 03000100 01":                                 {"5.5.1 accept 0"},
		"48 24 0008 00000001 800001 00":                                    {"7.6 accept 0"},
		"48 24 000d 00000001 000001 00 49000110 f5":                        {"8.1 accept 0"},
		"48 23 0017 00000001 000001 00 02000200 1000 5d000500 49000100 05": {"6.1.1 accept 0"},
		"48 40 0026 00000001 800001 00 48000800 00000001 00000001 5d000500 49000100 05 5d000500 49000100 06": {"7.7.10 accept 0"},
		"48 64 001e 00000001 000001 00 02000200 1000 4a000400 c0000201 4a000400 c0000202":                    {"7.7.10 accept 0"},
		"48 44 0018 00000001 800001 00 49000100 05 64000100 01 55000200 0000":                                nil,
		"48 19 0008 00000001 000001 00":                                             nil,
		"48 24 000d 00000001 000001 00 49000105 05":                                 {"7.7.9 accept 0"},
		"48 24 000d 00000001 000001 00 49000900 05":                                 {"7.7.7 reject 67"},
		"48 24 000e 00000001 000001 00 49000100 05 00":                              {"7.7.7 reject 67"},
		"48 24 0012 00000001 000001 00 49000100 05 49000100 06":                     {"7.7.10 accept 0"},
		"48 25 000e 00000001 000001 00 02000200 0000":                               {"7.7.8 notify the upper layer 69"},
		"48 25 000e 00000001 000001 00 02000200 4700":                               {"8.4 accept 0"},
		"48 25 0011 00000001 000001 00 02000500 4600 520000":                        {"7.7.7 accept 0"},
		"48 21 0013 00000001 000001 00 02000200 4900 7f000100 00":                   {"6.1.1 accept 0"},
		"48 21 001c 00000001 000001 00 02000200 1000 5d000600 02000200 4000 ":       {"7.7.3 discard 0"},
		"58 21 000e 00000001 000001 00 02000200 4900 48 22 0009 00000001 000002 00": {"5.5.1 accept 0", "7.7.3 reject 105"},
	} {
		var got []string
		for m, _ := gtpv2.Decode(unhex(text)); m != nil; m = m.Piggybacked {
			for _, p := range gtpv2.Standard().Problems(m) {
				got = append(got, fmt.Sprint(p.Clause(), " ", p.Reaction, " ", uint8(p.Cause)))
			}
		}
		NewWithT(t).Expect(got).To(Equal(want), text)
	}
}

func TestNestingHasALimit(t *testing.T) {
	g := NewWithT(t)
	group := gtpv2.Group(gtpv2.TypeBearerContext, gtpv2.New(gtpv2.EBI(5)))
	for range gtpv2.MaxDepth - 1 {
		group = gtpv2.Group(gtpv2.TypeBearerContext, group)
	}
	deepest, err := gtpv2.NewMessage(gtpv2.ModifyBearerRequest, 1, 1, group).MarshalBinary()
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(gtpv2.Decode(deepest)).NotTo(BeNil())
	g.Expect(gtpv2.NewMessage(gtpv2.ModifyBearerRequest, 1, 1, gtpv2.Group(gtpv2.TypeBearerContext, group)).MarshalBinary()).Error().To(MatchError(gtpv2.ErrDepth))
	deeper, _ := gtpv2.NewMessage(gtpv2.ModifyBearerRequest, 1, 1, gtpv2.Opaque(gtpv2.TypeBearerContext, deepest[12:]...)).MarshalBinary()
	g.Expect(new(gtpv2.Message).Decode(deeper)).To(MatchError(gtpv2.ErrDepth))
}

func TestWhatDoesNotFitIsNotEncoded(t *testing.T) {
	for _, v := range []gtpv2.Value{
		gtpv2.IMSI("00101A"), gtpv2.MEI("12345678901234"), gtpv2.EBI(16), gtpv2.APN("a..b"), gtpv2.FTEID{}, gtpv2.ARP{Priority: 16},
		gtpv2.ServingNetwork{PLMN: gtpv2.PLMN{MCC: "001", MNC: "1"}}, gtpv2.FlowQoS{MaxUplink: 1 << 40}, gtpv2.PAA{PDNType: gtpv2.IPv6},
		gtpv2.ULI{ECGI: &gtpv2.Place{PLMN: gtpv2.PLMN{MCC: "001", MNC: "01"}, ID: 1 << 28}}, gtpv2.UETimeZone{Quarters: 80},
	} {
		NewWithT(t).Expect(gtpv2.IEs{gtpv2.New(v)}.AppendBinary(nil)).Error().To(MatchError(ContainSubstring("does not fit")), "%#v", v)
	}
	huge := gtpv2.Opaque(gtpv2.TypePrivateExtension, make([]byte, 1<<16)...)
	NewWithT(t).Expect(gtpv2.IEs{huge}.AppendBinary(nil)).Error().To(MatchError(ContainSubstring("more than a Length can count")))
}

func FuzzDecode(f *testing.F) {
	f.Add(attach)
	f.Add(unhex("58 21 000e 00000001 000001 00 02000200 1000 48 5f 001d 00000001 000002 00 5d001100 54000600 21310a023011 fe000300 0100 00"))
	for _, t := range gtpv2.IETypes() {
		b, _ := gtpv2.NewMessage(gtpv2.ContextResponse, 1, 1, gtpv2.Opaque(t, attach[16:46]...)).MarshalBinary()
		f.Add(b)
	}
	grammar := gtpv2.Standard()
	f.Fuzz(func(t *testing.T, datagram []byte) {
		g := NewWithT(t)
		m, err := gtpv2.Decode(datagram)
		g.Expect(m.String() + grammar.Tree(m)).NotTo(ContainSubstring("PANIC="))
		first, all := grammar.Validate(m), grammar.Problems(m)
		g.Expect(first == gtpv2.Problem{} || slices.Contains(all, first) || m.Type.OtherInterface() != "").To(BeTrue())
		isRefused := first != gtpv2.Problem{}
		g.Expect(isRefused).To(Equal(m.Type.OtherInterface() != "" || slices.ContainsFunc(all, func(p gtpv2.Problem) bool { return p.Reaction != gtpv2.Accept })))
		if err != nil {
			return
		}
		// Only the flags and spare bits of a header may change.
		again, err := m.MarshalBinary()
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(again).To(HaveLen(len(datagram)))
		g.Expect(m.Piggybacked != nil || bytes.Equal(again[min(12, len(again)):], datagram[min(12, len(again)):])).To(BeTrue())

		clean, err := grammar.Sanitize(m).MarshalBinary()
		g.Expect(err).NotTo(HaveOccurred())
		twice, _ := gtpv2.Decode(clean)
		g.Expect(len(grammar.Sanitize(twice).IEs)).To(BeNumerically("<=", len(m.IEs)))
	})
}

// BenchmarkDecode compares this package with gopacket, which only frames. The
// targets are 5 times its speed for frame, and twice for validate.
func BenchmarkDecode(b *testing.B) {
	var m gtpv2.Message
	grammar := gtpv2.Standard()
	for _, c := range []struct {
		name   string
		decode func() bool
	}{
		{"gopacket", func() bool { return new(layers.GTPv2).DecodeFromBytes(attach, gopacket.NilDecodeFeedback) == nil }},
		{"frame", func() bool { return m.Decode(attach) == nil }},
		{"validate", func() bool { return m.Decode(attach) == nil && grammar.Validate(&m).Rule == gtpv2.NoRule }},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if !c.decode() {
					b.Fatal("refused")
				}
			}
			b.ReportMetric(float64(len(attach)), "octets")
		})
	}
}

func BenchmarkEncode(b *testing.B) {
	m, _ := gtpv2.Decode(attach)
	buffer := make([]byte, 0, len(attach))
	b.ReportAllocs()
	for b.Loop() {
		buffer, _ = m.AppendBinary(buffer[:0])
	}
}
