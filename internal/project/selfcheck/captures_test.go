package selfcheck

import (
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/project/traffic"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file holds roamcheck check to the dialogues of the gateways' references.

// dialogueOf is a row's packets as a capture would have them, and the addresses that the node has sent from.
func dialogueOf(r spec.Result) (packets []capture.Datagram, node []netip.Addr) {
	for _, e := range r.Trace {
		if d, isDatagram := traffic.InTrace(e); isDatagram {
			if packets = append(packets, d); e.Output {
				node = append(node, d.Src.Addr())
			}
		}
	}
	return packets, node
}

func findingsIn(packets []capture.Datagram, kinds ...check.Kind) (findings []check.Finding) {
	c := check.New(check.Options{Found: func(f check.Finding) {
		if slices.Contains(kinds, f.Kind) {
			findings = append(findings, f)
		}
	}})
	for i, d := range packets {
		d.Number = i + 1
		c.Take(d)
	}
	c.Finish()
	return findings
}

func against(node []netip.Addr, findings []check.Finding) []check.Finding {
	return slices.DeleteFunc(findings, func(f check.Finding) bool { return !slices.Contains(node, f.Node) })
}

// reusesNumber finds what the checker takes not to happen: two requests under one number, one soon after the other.
func reusesNumber(packets []capture.Datagram) bool {
	type key struct {
		from, to netip.AddrPort
		sequence uint32
	}
	requests := map[key]string{}
	for _, d := range packets {
		m, _ := wire.Decode(d.Payload)
		if definition, _ := wire.Standard().Definition(m.Type); d.Protocol == capture.GTPv2 && definition.Reply != 0 {
			k := key{d.Src, d.Dst, m.Sequence}
			if before, used := requests[k]; used && before[1:] != string(d.Payload[1:]) {
				return true
			}
			requests[k] = string(d.Payload)
		}
	}
	return false
}

// falseAlarms tries each dialogue that has no breach under up to three mishaps, some times over.
func falseAlarms(t testing.TB, tries int) (sound int, alarms []string) {
	t.Helper()
	for i, r := range results(t, spec.Env{Binding: sim.Binding{}, Cases: 5}, "sgw", "pgw") {
		whole, node := dialogueOf(r)
		breaches := findingsIn(whole, check.Breach)
		if isSound := len(breaches) == 0; !isSound || len(whole) == 0 {
			// An SGW may pass on an IE that it has been given with a fault.
			isPassedOn := func(f check.Finding) bool {
				return f.Rule == breaches[0].Rule && !slices.Contains(node, breaches[0].Node)
			}
			if breaches := against(node, slices.DeleteFunc(slices.Clone(breaches), isPassedOn)); len(breaches) > 0 {
				alarms = append(alarms, fmt.Sprint(r.ID, " as it is: ", breaches[0]))
			}
			continue
		}
		if reusesNumber(whole) {
			continue
		}
		sound++
		random := rand.New(rand.NewPCG(1, uint64(i)))
		for range tries {
			packets, story := slices.Clone(whole), r.ID
			chosen := random.Perm(len(mishaps))[:1+random.IntN(3)]
			if i := slices.Index(chosen, 0); i > 0 { // A proxy is part of the network, so it comes first.
				chosen[0], chosen[i] = 0, chosen[0]
			}
			for _, j := range chosen {
				if len(packets) > 0 {
					packets, story = mishaps[j].happen(random, packets), story+", "+mishaps[j].name
				}
			}
			if breaches := findingsIn(packets, check.Breach); len(breaches) > 0 {
				alarms = append(alarms, fmt.Sprint(story, ": ", breaches[0]))
				break
			}
		}
	}
	return sound, alarms
}

func TestNoMishapOfACaptureMakesABreach(t *testing.T) {
	t.Parallel()
	sound, alarms := falseAlarms(t, 10)
	for _, alarm := range alarms {
		t.Error(alarm)
	}
	NewWithT(t).Expect(sound).To(BeNumerically(">", 600))
}

func BenchmarkFalseAlarms(b *testing.B) {
	const tries = 300
	sound, alarms := falseAlarms(b, tries)
	for _, alarm := range alarms {
		b.Error(alarm)
	}
	b.ReportMetric(float64(sound), "dialogues")
	b.ReportMetric(float64(sound*tries), "captures")
}

// goingOn adds an Echo between two other nodes, since a network's capture does not end with a row.
func goingOn(packets []capture.Datagram) []capture.Datagram {
	echo, _ := wire.NewMessage(wire.EchoRequest, 0, 1, wire.New(wire.Recovery(1))).MarshalBinary() // It is short.
	return append(packets, capture.Datagram{
		Time: time.Unix(0, 0).Add(time.Hour), Src: netip.MustParseAddrPort("203.0.113.1:2123"), Dst: netip.MustParseAddrPort("203.0.113.2:2123"),
		Protocol: capture.GTPv2, Payload: echo,
	})
}

// failsOnSignalling tells whether a row has failed on a message of GTPv2-C or GTP-U that the node has sent, and that is no G-PDU.
func failsOnSignalling(r spec.Result) bool {
	return r.Failure != nil && r.Failure.Reaction != spec.Silence && slices.ContainsFunc(r.Trace, func(e spec.Event) bool {
		d, isDatagram := traffic.InTrace(e)
		return e.Decisive && e.Output && isDatagram &&
			(d.Protocol == capture.GTPv2 || (d.Protocol == capture.GTPU && gtpu.MessageType(d.Payload[1]) != gtpu.GPDU))
	})
}

// BenchmarkFaultsInCaptures counts the gateways' faults for which a failing row's capture has a finding against the node
// under a rule that the row's capture without the fault does not have. A fault is "sent" if a row fails on a message
// of the node, and else it shows only in what the node leaves undone or does with the data.
func BenchmarkFaultsInCaptures(b *testing.B) {
	named, err := run.Named(suites, []string{"sgw", "pgw"})
	NewWithT(b).Expect(err).NotTo(HaveOccurred())
	catches, err := run.Matrix(b.Context(), named[0], 1)
	NewWithT(b).Expect(err).NotTo(HaveOccurred())
	counts := map[string]float64{}
	for _, caught := range catches {
		var found []check.Finding
		class := "undone"
		for _, c := range caught.Failed[:min(len(caught.Failed), 20)] {
			sound, _ := dialogueOf(c.Run(b.Context(), spec.Env{Binding: sim.Binding{}, Seed: 1, Cases: 5}))
			usual := findingsIn(goingOn(sound), check.Breach, check.Suspect)
			failed := c.Run(b.Context(), spec.Env{Binding: sim.Binding{Fault: caught.Fault}, Fault: caught.Fault.Name, Seed: 1, KeepFirst: true})
			if failsOnSignalling(failed) {
				class = "sent"
			}
			faulty, node := dialogueOf(failed)
			found = append(found, slices.DeleteFunc(against(node, findingsIn(goingOn(faulty), check.Breach, check.Suspect)), func(f check.Finding) bool {
				return slices.ContainsFunc(usual, func(other check.Finding) bool {
					return other.Rule == f.Rule && other.Node == f.Node && other.Kind == f.Kind
				})
			})...)
		}
		switch counts[class]++; {
		case slices.ContainsFunc(found, func(f check.Finding) bool { return f.Kind == check.Breach }):
			counts[class+"-breach"]++
		case len(found) > 0:
			counts[class+"-suspect"]++
		case testing.Verbose():
			b.Log("not found:", class, caught.Fault.Name)
		}
	}
	for name, n := range counts {
		b.ReportMetric(n, name)
	}
}
