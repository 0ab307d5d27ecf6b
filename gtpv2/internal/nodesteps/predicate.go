package nodesteps

import (
	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Predicate is something that has to be true of a message from the node. Its text goes on from "a reply that".
type Predicate struct {
	text   string
	verify verifier
}

type verifier func(*testContext, *peer.Heard)

func anything(*testContext, *peer.Heard) {}

// And makes one predicate of two.
func (p Predicate) And(other Predicate) Predicate {
	return Predicate{p.text + ", and " + other.text, func(tc *testContext, h *peer.Heard) {
		p.verify(tc, h)
		other.verify(tc, h)
	}}
}

// holds fails the row, and shows the whole message, unless a matcher matches some part of it.
func holds[V any](tc *testContext, h *peer.Heard, part V, m gomega.OmegaMatcher) {
	tc.Cite(h.Packet.Payload)
	spec.Expect(tc.T, part, m, h.String)
}

// is makes a predicate of a test. A failure shows the whole message.
func is(text string, test func(*testContext, *peer.Heard) bool) Predicate {
	return Predicate{text, func(tc *testContext, h *peer.Heard) { holds(tc, h, test(tc, h), gomega.BeTrue()) }}
}
