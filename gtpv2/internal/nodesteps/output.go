package nodesteps

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Sends wants a message from the node, of which something has to be true.
func Sends(t wire.MessageType, p Predicate) Check {
	return Check{Text: article(t) + " that " + p.text, Verify: func(tc *testContext) { p.verify(tc, tc.Expecting(t)) }}
}

// TheSent judges a part of a message from the node.
func TheSent(t wire.MessageType, p Predicate) Check {
	c := Sends(t, p)
	return Check{Text: c.Text, Verify: func(tc *testContext) {
		tc.Presuming(func() { tc.Expecting(t) })
		c.Verify(tc)
	}}
}

// Relays wants an SGW to send a request to the remote peer.
func Relays(r Request) Check {
	return Check{Text: article(r.Type) + " to " + r.remotePeer(), Verify: func(tc *testContext) { tc.Expecting(r.Type) }}
}

// TheRelayed judges a part of a request that an SGW passes on.
func TheRelayed(r Request, p Predicate) Check { return TheSent(r.Type, p) }

// TheRelayedIfAny is [TheRelayed] for a request that an SGW need not pass on. If the SGW
// answers it by itself, the row is unsupported, and names the kind of SGW that it needs.
func TheRelayedIfAny(r Request, p Predicate, needed string) Check {
	return within(Replies, article(r.Type)+" that "+p.text, func(tc *testContext, _ *peer.Heard) {
		relayed := slices.DeleteFunc(tc.Lately(), func(h *peer.Heard) bool { return h.Type != r.Type })
		if len(relayed) == 0 {
			tc.Lacks(needed)
		}
		p.verify(tc, relayed[0])
	})
}

// KeepsAnswering wants a sign of life.
var KeepsAnswering = Check{Text: "the node goes on answering", Verify: (*testContext).Listens}

// sendsOnly judges the node's output once it has answered something that was sent later.
func sendsOnly(text string, allowed func(*testContext, *peer.Heard) bool) Check {
	return Check{Text: text + ", from a node that goes on answering", Verify: func(tc *testContext) {
		KeepsAnswering.Verify(tc)
		others := slices.DeleteFunc(tc.Lately(), func(h *peer.Heard) bool { return allowed(tc, h) })
		spec.Expect(tc.T, others, gomega.BeEmpty(), func() string {
			tc.Cite(others[0].Packet.Payload)
			return tc.Got()
		})
		tc.NeedsAllOutput()
	}}
}

// SendsNo wants no message of a type, resends aside.
func SendsNo(t wire.MessageType) Check {
	return sendsOnly("no new "+t.String(), func(_ *testContext, h *peer.Heard) bool { return h.Type != t })
}

// SendsNothingBut wants no message of another type.
func SendsNothingBut(t wire.MessageType) Check {
	return sendsOnly("nothing else", func(_ *testContext, h *peer.Heard) bool { return h.Type == t })
}

// The checks on what a node does not send.
var (
	SendsNothing         = sendsOnly("no output", func(*testContext, *peer.Heard) bool { return false })
	SendsNoGTPv2         = sendsOnly("silence, or GTPv1", func(_ *testContext, h *peer.Heard) bool { return h.Type == 0 })
	RepliesToNothingElse = sendsOnly("no reply to an earlier request", func(tc *testContext, h *peer.Heard) bool {
		return !h.IsReply() || h.Call == tc.Call()
	})
	// DropsIt lets an MME say that it has no such UE.
	DropsIt = sendsOnly("no output", func(tc *testContext, h *peer.Heard) bool { return tc.Call().TEID != 0 && isUnknownUE(tc, h) })

	SendsNoReplyYet = sendsOnly("no reply yet", func(tc *testContext, h *peer.Heard) bool {
		if h.Cause() == wire.RemotePeerSilent {
			tc.Presuming(func() { tc.Fail("cause 100 already; set the parameter tolerance below the node's T3") })
		}
		return !h.IsReply()
	})
	HasNotAccepted = Check{Text: "no acceptance, from a node that has dropped the reply", Verify: func(tc *testContext) {
		if h := tc.Call().Reply; h != nil {
			hasCause(tc, h, gomega.Not(gomega.Satisfy(wire.CauseValue.Accepts)))
		}
	}}
	// SurvivesWithAnyReaction is for a message to which the standard names no reaction.
	SurvivesWithAnyReaction = Check{Text: "any reaction, from a node that goes on answering", Verify: func(tc *testContext) {
		tc.Call().Unjudged = true
		KeepsAnswering.Verify(tc)
	}}
)

// SendsNoSpareBitsIn judges an IE of one octet in all that the node sends.
func SendsNoSpareBitsIn(at IE) Check {
	return Check{Text: "no spare bit set in the " + at.String() + " that it sends", Verify: func(tc *testContext) {
		for _, h := range tc.Lately() {
			ie, _ := at.In(h.IEs)
			spec.Expect(tc.T, len(ie.Value) > 0 && ie.Value[0]&0xf0 != 0, gomega.BeFalse(), func() string {
				return fmt.Sprintf("%#x in the %v", ie.Value, h.Type)
			})
		}
	}}
}
