package check

import (
	"fmt"
	"net/netip"
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file makes the findings.

// Kind is how sure a finding is.
type Kind string

// The kinds.
const (
	// Breach: the packets that are there prove it.
	Breach Kind = "breach"
	// Suspect: it would be a breach, unless the capture has missed a packet.
	Suspect Kind = "suspect"
	// Event: no fault, but what a person looks for.
	Event Kind = "event"
)

// Role is that of the rows which state the rules.
const Role = "capture"

// Rule is the ID of the row that states it.
type Rule string

// Finding is one place in a capture at which a rule has something to say.
type Finding struct {
	Kind Kind
	Rule Rule
	// Node is at fault. It is not valid for a message that has come without addresses.
	Node    netip.Addr
	Packets []int
	IMSI    string
	Text    string
	// Message is the type of the one that is at fault, or else 0.
	Message wire.MessageType
}

// evidence is what a finding rests on.
type evidence struct {
	node    *node
	imsi    imsi
	packets []int
	// isDoubtful makes a suspect of a breach.
	isDoubtful bool
	message    wire.MessageType
}

func (p *packet) alone() evidence {
	return evidence{node: p.from, imsi: p.imsi, packets: []int{p.number}, isDoubtful: p.mayBeForeign, message: p.Type}
}

// after adds earlier packets.
func (e evidence) after(packets ...int) evidence {
	e.packets = append(packets, e.packets...)
	return e
}

func (e evidence) doubtedIf(is bool) evidence {
	e.isDoubtful = e.isDoubtful || is
	return e
}

func (c *Checker) report(k Kind, r Rule, e evidence, words []any) {
	if k == Breach && e.isDoubtful {
		k = Suspect
	}
	slices.Sort(e.packets)
	packets := slices.DeleteFunc(slices.Compact(e.packets), func(n int) bool { return n == 0 })
	var text []byte
	for _, word := range words {
		text = fmt.Append(text, word)
	}
	c.Found(Finding{k, r, e.node.addr, packets, e.imsi.String(), string(text), e.message})
}

// These take the words of the text, with their spaces.
func (c *Checker) breach(r Rule, e evidence, words ...any)  { c.report(Breach, r, e, words) }
func (c *Checker) suspect(r Rule, e evidence, words ...any) { c.report(Suspect, r, e, words) }
func (c *Checker) event(r Rule, e evidence, words ...any)   { c.report(Event, r, e, words) }

// hex is a TEID or a sequence number.
type hex uint32

func (n hex) String() string { return fmt.Sprintf("%#x", uint32(n)) }
