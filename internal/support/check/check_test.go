package check_test

import (
	"net/netip"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/internal/project/traffic"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func findingsIn(datagrams []capture.Datagram, looksAhead bool) (findings []check.Finding) {
	c := check.New(check.Options{MaxSessions: 3, Found: func(f check.Finding) { findings = append(findings, f) }})
	if looksAhead {
		c.LookAhead(datagrams)()
	}
	for _, d := range datagrams {
		c.Take(d)
	}
	c.Finish()
	return findings
}

func TestAnotherProtocolFromThePortIsNoBreach(t *testing.T) {
	d := slices.Collect(traffic.Datagrams(traffic.Of(1, 1)))[0]
	d.Payload, d.Dst = []byte{0x47, 1, 0xfe, 0xfe, 1, 2, 3, 4, 5}, netip.AddrPortFrom(d.Dst.Addr(), 50140)
	NewWithT(t).Expect(findingsIn([]capture.Datagram{d}, false)).To(HaveEach(HaveField("Kind", check.Suspect)))
}

func TestAReplyToAnotherAddressIsASuspectWhereAllAre(t *testing.T) {
	messages := slices.Collect(traffic.Of(3, 3))
	for i := range messages {
		if messages[i].To == traffic.MME {
			messages[i].To = netip.MustParseAddrPort("203.0.113.1:2123")
		}
	}
	NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values(messages))), false)).
		To(And(ContainElement(HaveField("Rule", check.Rule("CAP-REPLY-TO-ADDRESS"))), HaveEach(HaveField("Kind", check.Suspect))))
}

func capturesOfRules(f *testing.F) (captures [][]capture.Datagram) {
	f.Helper()
	for _, c := range gtpv2.CaptureSuite().Cases() {
		var packets []capture.Datagram
		for _, e := range c.Run(f.Context(), spec.Env{Binding: sim.Binding{}}).Trace {
			if e.Frame != nil {
				d, isDatagram := traffic.InTrace(e)
				NewWithT(f).Expect(isDatagram).To(BeTrue())
				packets = append(packets, d)
			}
		}
		captures = append(captures, packets)
	}
	return captures
}

// FuzzCheck reads its input as edits of four octets each to the traffic of a few UEs, or to the packets of a rule's row.
func FuzzCheck(f *testing.F) {
	ofRules := capturesOfRules(f)
	for i := range ofRules {
		f.Add([]byte{byte(i)})
	}
	f.Add([]byte{0, 3, 7, 9, 1, 5, 2, 0, 2, 9, 4, 0})
	f.Add([]byte{3, 10, 0, 0, 4, 12, 40, 0, 5, 4, 0, 0, 0, 4, 1, byte(wire.CreateBearerRequest)})
	f.Fuzz(func(t *testing.T, edits []byte) {
		all := slices.Collect(traffic.Datagrams(traffic.Of(4, 2)))
		if len(edits)%4 > 0 {
			all = slices.Clone(ofRules[int(edits[len(edits)-1])%len(ofRules)])
		}
		for edit := range slices.Chunk(edits[:min(len(edits), 400)&^3], 4) {
			i, j := int(edit[1])%len(all), int(edit[2])%len(all)
			switch d := &all[i]; edit[0] % 7 {
			case 0:
				d.Payload = slices.Clone(d.Payload)
				d.Payload[int(edit[2])%len(d.Payload)] = edit[3]
			case 1:
				all[i], all[j] = all[j], all[i]
			case 2:
				all = slices.Insert(all, j, *d)
			case 3:
				d.Src, d.Dst = all[j].Src, all[j].Dst
			case 4:
				d.Time = d.Time.Add(time.Duration(edit[2]) * time.Second)
			case 5:
				d.Protocol = capture.GTPU
			default:
				d.Payload, d.Snapped = d.Payload[:1+int(edit[2])%len(d.Payload)], edit[3]&1 != 0
			}
		}
		for i := range all {
			all[i].Number = i + 1
		}
		g, findings := NewWithT(t), findingsIn(all, false)
		g.Expect(findingsIn(all, true)).To(Equal(findings))
		for _, found := range findings {
			g.Expect(string(found.Rule)).To(HavePrefix("CAP-"))
			g.Expect(found.Packets).To(HaveEach(And(BeNumerically(">", 0), BeNumerically("<=", len(all)))), "%v", found)
		}
	})
}

func TestAPGWIsNoSGWForBeingToldOfAnENodeB(t *testing.T) {
	messages := traffic.UE(1).Attach()
	toPGW, answer := *messages[4].Message, *messages[5].Message
	pgwEnd, _ := wire.Get[wire.FTEID](messages[2].IEs, 1)
	toPGW.TEID, answer.TEID, answer.IEs = pgwEnd.TEID, messages[2].TEID, answer.IEs.With(wire.Group(wire.TypeBearerContext, wire.New(wire.EBI(5)), answer.IEs[0]))
	messages = slices.Insert(messages, 5, traffic.Message{From: traffic.SGW, To: traffic.PGW, Message: &toPGW}, traffic.Message{From: traffic.PGW, To: traffic.SGW, Message: &answer})
	NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values(messages))), false)).NotTo(ContainElement(HaveField("Node", traffic.PGW.Addr())))
}

func TestANewBearerOnS5IsJudgedWithoutItsSession(t *testing.T) {
	uplink := wire.New(wire.NewFTEID(wire.S5UPGW, 7, traffic.PGW.Addr())).At(1)
	bearer := wire.Group(wire.TypeBearerContext, wire.New(wire.EBI(0)), wire.Opaque(wire.TypeTFT, 0x21, 0x31, 1, 2, 0x30, 0x11), uplink,
		wire.New(wire.BearerQoS{ARP: wire.ARP{Priority: 9}, FlowQoS: wire.FlowQoS{QCI: 1}}))
	request := traffic.Message{From: traffic.PGW, To: traffic.SGW, Message: wire.NewMessage(wire.CreateBearerRequest, 1, 1, wire.New(wire.EBI(5)), bearer)}
	NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values([]traffic.Message{request}))), false)).
		To(ConsistOf(And(HaveField("Rule", check.Rule("CAP-COND-CHARGING-ID")), HaveField("Kind", check.Breach))))
}

func TestAUEIsFollowedFromItsContextOnS10(t *testing.T) {
	const s10 = 12
	oldMME, ue := netip.MustParseAddrPort("192.0.2.11:2123"), traffic.UE(1)
	attach := ue.Attach()
	sgwEnd, _ := attach[3].IEs.Find(wire.TypeFTEID, 0)
	messages := []traffic.Message{
		{From: traffic.MME, To: oldMME, Message: wire.NewMessage(wire.ContextRequest, 0, 7,
			wire.Opaque(wire.TypeGUTI, 0, 0xf1, 0x10, 0, 1, 1, 0, 0, 0, 1), wire.New(wire.NewFTEID(s10, 1, traffic.MME.Addr())))},
		{From: oldMME, To: traffic.MME, Message: wire.NewMessage(wire.ContextResponse, 1, 7,
			wire.New(wire.Cause{Value: wire.Accepted}), wire.New(wire.IMSI(ue.IMSI())), wire.New(wire.NewFTEID(s10, 2, oldMME.Addr())), sgwEnd.At(1))},
		{From: traffic.MME, To: oldMME, Message: wire.NewMessage(wire.ContextAcknowledge, 2, 7, wire.New(wire.Cause{Value: wire.Accepted}))},
		attach[4], attach[5], ue.Detach()[0],
	}
	var story []int
	c := check.New(check.Options{Found: func(check.Finding) {}, Told: func(d capture.Datagram, _ *wire.Message, imsi string) {
		if imsi == ue.IMSI() {
			story = append(story, d.Number)
		}
	}})
	for d := range traffic.Datagrams(slices.Values(messages)) {
		c.Take(d)
	}
	NewWithT(t).Expect(story).To(Equal([]int{1, 2, 3, 4, 5, 6}))
}

func TestAReplyFromAnotherAddressIsJudgedThoughAPeerSendsToBoth(t *testing.T) {
	messages, other := traffic.UE(1).Attach()[:4], netip.MustParseAddrPort("192.0.2.99:2123")
	copied, reply := messages[2], *messages[3].Message
	reply.IEs = reply.IEs.Without(wire.Key{Type: wire.TypeFTEID})
	messages[1].From, messages[2].To, messages[3].From, messages[3].Message = other, other, other, &reply
	NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values(slices.Insert(messages, 3, copied)))), false)).To(ConsistOf(
		And(HaveField("Rule", check.Rule("CAP-COND-CONTROL-FTEID")), HaveField("Kind", check.Breach)),
		And(HaveField("Rule", check.Rule("CAP-REPLY-FROM-ADDRESS")), HaveField("Kind", check.Suspect))))
}

func TestASessionIsFollowedThoughItsAcceptanceIsFaulty(t *testing.T) {
	messages := slices.Concat(traffic.UE(1).Attach()[1:3], traffic.UE(1).Detach()[1:3])
	context, _ := messages[1].IEs.Find(wire.TypeBearerContext, 0)
	messages[1].IEs = messages[1].IEs.With(wire.Group(wire.TypeBearerContext, context.IEs.Without(wire.Key{Type: wire.TypeCause}, wire.Key{Type: wire.TypeChargingID})...))
	messages[3].TEID++
	var rules []check.Rule
	for _, f := range findingsIn(slices.Collect(traffic.Datagrams(slices.Values(messages))), false) {
		rules = append(rules, f.Rule)
	}
	NewWithT(t).Expect(rules).To(ConsistOf(check.Rule("CAP-MSG-MISSING-IE"), check.Rule("CAP-COND-CHARGING-ID"), check.Rule("CAP-REPLY-TEID")))
}

func TestARetryIsNotTakenForTheRelayOfTheFirstTryWhenAClockIsOff(t *testing.T) {
	first, second := traffic.UE(1).Attach()[:4], traffic.UE(1).Attach()[:4]
	for i := range first {
		first[i].IEs, first[i].Sequence = first[i].IEs.With(wire.New(wire.APN("bad"))), first[i].Sequence+0x100
		if i >= 2 {
			first[i].IEs = wire.IEs{wire.New(wire.Cause{Value: wire.NoResources, Remote: i == 3})}
		}
	}
	for _, order := range [][]traffic.Message{
		{first[1], first[2], first[0], second[1], second[2], first[3], second[0], second[3]},
		{first[0], first[3], second[0], first[1], first[2], second[3], second[1], second[2]},
	} {
		NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values(order))), false)).NotTo(ContainElement(HaveField("Kind", check.Breach)))
	}
}

func TestOnlyTheSenderOfACommandIsAtFaultForItsNumber(t *testing.T) {
	linked, pti := wire.New(wire.EBI(5)), wire.New(wire.PTI(1))
	messages := []traffic.Message{
		{From: traffic.MME, To: traffic.SGW, Message: wire.NewMessage(wire.BearerResourceCommand, 1, 7, linked, pti, wire.Opaque(wire.TypeTAD, 0x21, 0x31, 1, 2, 0x30, 0x11))},
		{From: traffic.SGW, To: traffic.MME, Message: wire.NewMessage(wire.DeleteBearerRequest, 2, 7, wire.New(wire.EBI(6)).At(1), pti)},
	}
	NewWithT(t).Expect(findingsIn(slices.Collect(traffic.Datagrams(slices.Values(messages))), false)).To(ConsistOf(HaveField("Node", traffic.MME.Addr())))
}
