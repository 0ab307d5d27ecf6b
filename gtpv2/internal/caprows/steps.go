package caprows

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	checker "github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// testContext is a capture, and what the checker has found in its last part.
type testContext struct {
	*spec.T
	soFar    []packet
	findings []checker.Finding
}

func (*testContext) Begin()    {}
func (*testContext) Observe()  {}
func (*testContext) Conclude() {}
func (*testContext) Close()    {}

type (
	action    = spec.Action[*testContext]
	check     = spec.Check[*testContext]
	condition = spec.Condition[*testContext]
	row       = spec.Draft[*testContext]
)

// dialogue is some packets under one name.
type dialogue struct {
	text    string
	packets []packet
}

// part is a packet or a dialogue.
type part interface{ asDialogue() dialogue }

func (d dialogue) asDialogue() dialogue { return d }
func (p packet) asDialogue() dialogue   { return dialogue{p.text, []packet{p}} }

func joined(parts []part) (all dialogue) {
	var texts []string
	for _, p := range parts {
		texts, all.packets = append(texts, p.asDialogue().text), append(all.packets, p.asDialogue().packets...)
	}
	all.text = strings.Join(texts, "; ")
	return all
}

func named(text string, parts ...part) dialogue { return dialogue{text, joined(parts).packets} }

var noPacketYet = spec.Reached("no packet yet", action{Apply: func(*testContext) {}})

func seen(parts ...part) condition {
	d := joined(parts)
	return spec.Reached(d.text, action{Apply: func(tc *testContext) { tc.soFar = d.packets }})
}

func next(parts ...part) action {
	d := joined(parts)
	return action{Text: d.text, Apply: func(tc *testContext) { tc.check(d.packets, true) }}
}

// instead is for the same packets so far.
func instead(parts ...part) action {
	d := joined(parts)
	return action{Text: "in place of that, " + d.text, Apply: func(tc *testContext) { tc.check(d.packets, false) }}
}

// check keeps the findings that come after the packets so far. Only the first capture of a row goes into its file.
func (tc *testContext) check(last []packet, isFirst bool) {
	c := checker.New(checker.Options{Found: func(f checker.Finding) { tc.findings = append(tc.findings, f) }})
	var at time.Duration
	for i, p := range slices.Concat(tc.soFar, last) {
		at += max(p.delay, time.Millisecond)
		isLast, payload := i >= len(tc.soFar), p.encode()
		if i == len(tc.soFar) {
			tc.findings = nil
		}
		event := spec.Event{At: at, From: p.from.name, To: p.to.name, Text: p.String(), Link: "capture"}
		if isFirst {
			framed, err := ip.Packet{Proto: ip.UDP, Src: p.from.AddrPort, Dst: p.to.AddrPort, Payload: payload}.Encode()
			tc.Must(err)
			event.Frame = &binding.Frame{From: p.from.Addr(), Via: p.to.Addr(), Datagram: framed}
		}
		if isFirst || isLast {
			tc.Log(event)
		}
		if tc.Fault() != map[bool]string{true: blind.Name, false: forgets.Name}[isLast] {
			protocol := capture.Ports{}.Identify(p.from.Port(), p.to.Port(), payload)
			c.Take(capture.Datagram{Number: i + 1, Time: time.Unix(0, 0).Add(at), Src: p.from.AddrPort, Dst: p.to.AddrPort, Protocol: protocol, Payload: payload})
		}
	}
	c.Finish()
}

func (tc *testContext) id() checker.Rule { return checker.Rule(tc.ID()) }

// found lists the breaches, the suspects, and the events of the row's own rule.
func (tc *testContext) found() (words []string) {
	for _, f := range tc.findings {
		if f.Kind != checker.Event || f.Rule == tc.id() {
			words = append(words, inWords(f.Kind, f.Rule, f.Node))
		}
	}
	return words
}

func inWords(k checker.Kind, r checker.Rule, node netip.Addr) string {
	return fmt.Sprint(k, " ", r, " of ", node)
}

func (tc *testContext) got() string {
	var texts []string
	for _, f := range tc.findings {
		texts = append(texts, fmt.Sprint(inWords(f.Kind, f.Rule, f.Node), " in ", f.Packets, ": ", f.Text))
	}
	if texts == nil {
		return "no finding"
	}
	return strings.Join(texts, "; ")
}

func finding(text string, k checker.Kind, of endpoint) check {
	return check{Text: text + " " + of.name + ", and no other finding", Verify: func(tc *testContext) {
		spec.Expect(tc.T, tc.found(), gomega.ConsistOf(inWords(k, tc.id(), of.Addr())), tc.got)
	}}
}

func aBreachBy(node endpoint) check  { return finding("a breach by the", checker.Breach, node) }
func aSuspectAt(node endpoint) check { return finding("a suspect at the", checker.Suspect, node) }
func anEventAt(node endpoint) check  { return finding("an event at the", checker.Event, node) }

var noFinding = check{Text: "no finding", Verify: func(tc *testContext) { spec.Expect(tc.T, tc.found(), gomega.BeEmpty(), tc.got) }}
