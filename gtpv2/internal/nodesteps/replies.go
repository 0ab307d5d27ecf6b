package nodesteps

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// reply is the reply to the latest request. The row fails if none comes.
func reply(tc *testContext) *peer.Heard {
	c := tc.Call()
	if !tc.Await(c) {
		if tc.Instead() == "" {
			tc.Saw(spec.Silence)
		}
		tc.FailWithout("no reply")
	}
	tc.Cite(c.Reply.Packet.Payload)
	return c.Reply
}

func ofReply(text string, verify verifier) Check {
	return Check{Text: text, Verify: func(tc *testContext) { verify(tc, reply(tc)) }}
}

// The causes that a conformant node may give a faultless request.
var (
	underLoad = []wire.CauseValue{73, 84, 91, 113, 120}
	byPolicy  = []wire.CauseValue{78, 82, 83, 89, 92, 93, 96, 104, 116, 125}
)

// The kinds of reply.
var (
	Replies = ofReply("a reply", anything)
	// AnswersEcho is the same for an Echo Request.
	AnswersEcho = ofReply("an Echo Response", anything)
	// AnswersCommand takes the request that a Command triggers, or its Failure Indication.
	AnswersCommand = ofReply("a request, or a Failure Indication", anything)

	// Accepts leaves the row inconclusive for a cause that a node may give under load or by policy.
	Accepts = ofReply("a reply that accepts", accepts)
	Rejects = ofReply("a reply that rejects", IsRejection.verify)

	// AnswersLikeOrdinaryRequest is an acceptance, but for three cases: an Echo Response has no Cause, a PGW
	// may refuse a Command, and an MME gives the cause that it has given the ordinary request.
	AnswersLikeOrdinaryRequest = Check{Text: "the same service as an ordinary request gets", Verify: func(tc *testContext) {
		h := reply(tc)
		control := slices.IndexFunc(tc.Heard(h.Type), func(earlier *peer.Heard) bool { return earlier.Call != nil && earlier.Call.IsOrdinary() })
		switch {
		case h.Type == wire.EchoResponse:
		case standard.Definition(tc.Call().Type).Kind == wire.Command:
			holds(tc, h, h.IsReply() && (tc.Role == peer.SGW || saysNoContext(h)), gomega.BeFalse())
		case tc.Role != peer.MME:
			Accepts.Verify(tc)
		case control >= 0:
			hasCause(tc, h, gomega.Equal(tc.Heard(h.Type)[control].Cause()))
		}
	}}
)

func accepts(tc *testContext, h *peer.Heard) {
	tc.Presuming(func() {
		if slices.Contains(underLoad, h.Cause()) {
			tc.Overloaded(fmt.Sprint("gave cause ", h.Cause()))
			tc.Fail(fmt.Sprint("cause ", h.Cause(), ", which a busy node may give"))
		}
		if tc.Call().IsOrdinary() && slices.Contains(byPolicy, h.Cause()) {
			tc.Fail(fmt.Sprint("cause ", h.Cause(), ", which a node may give by policy; see the parameters apn, imsi and plmn"))
		}
	})
	IsAcceptance.verify(tc, h)
}

// RejectsWith names the cause that is called for, and then others that are allowed.
func RejectsWith(causes ...wire.CauseValue) Check {
	return ofReply(fmt.Sprint("a reply with cause ", causes[0]), func(tc *testContext, h *peer.Heard) {
		if causes[0] != wire.ContextNotFound {
			needsValidation(tc, h)
		}
		hasCause(tc, h, gomega.BeElementOf(causes))
	})
}

// RejectsOr takes any rejection, and holds any other reply to a check.
func RejectsOr(c Check) Check {
	return ofReply("a rejection, or "+c.Text, func(tc *testContext, h *peer.Heard) {
		if !h.Cause().Rejects() {
			c.Verify(tc)
		}
	})
}

// RepliesAnd wants a reply, of which something has to be true.
func RepliesAnd(p Predicate) Check { return ofReply("a reply that "+p.text, p.verify) }

// TheReply judges a part of the reply.
func TheReply(p Predicate) Check { return within(Replies, "a reply that "+p.text, p.verify) }

// TheAcceptance judges a part of a reply that accepts.
func TheAcceptance(p Predicate) Check { return within(Accepts, "an acceptance that "+p.text, p.verify) }

// TheRejection judges a part of a reply that rejects.
func TheRejection(p Predicate) Check { return within(Rejects, "a rejection that "+p.text, p.verify) }

// TheRejectionWith judges a part of a reply that has a cause.
func TheRejectionWith(cause wire.CauseValue, p Predicate) Check {
	return within(RejectsWith(cause), fmt.Sprintf("a rejection with cause %d that %s", cause, p.text), p.verify)
}

// within presumes a kind of reply, and judges a part of it.
func within(kind Check, text string, verify verifier) Check {
	return Check{Text: text, Verify: func(tc *testContext) {
		restore := tc.Wanting(kind.Text)
		Presuming(kind).Verify(tc)
		restore()
		verify(tc, reply(tc))
	}}
}

// isUnknownUE tells whether an MME has answered as it may answer any request on S11 alone. An unknown
// TEID has no place in the order of clause 7.7, so the MME may report it before any error.
func isUnknownUE(tc *testContext, h *peer.Heard) bool {
	return tc.Role == peer.MME && h.Cause() == wire.ContextNotFound
}

func needsValidation(tc *testContext, h *peer.Heard) {
	if isUnknownUE(tc, h) {
		tc.Lacks("an MME that checks a request before it looks for the TEID")
	}
}

// UnsupportedIfRefused is for a request that a node may refuse by policy. It names the kind of node that the row needs.
func UnsupportedIfRefused(needed string) Check {
	return Check{Text: needed + ", or else the row is unsupported", Verify: func(tc *testContext) {
		if tc.Await(tc.Call()) && tc.Call().Reply.Cause().Rejects() {
			tc.Lacks(needed)
		}
	}}
}

// UnsupportedIfAddressIgnored is for a node that keeps a list of its peers' addresses.
var UnsupportedIfAddressIgnored = Check{Text: "a node that answers that address, or else the row is unsupported", Verify: func(tc *testContext) {
	if !tc.Await(tc.Call()) {
		tc.Lacks("a node that answers a second address of its peer")
	}
}}

// The checks on how often a node replies.
var (
	RepliesOnce = within(Replies, "no second reply", func(tc *testContext, h *peer.Heard) {
		KeepsAnswering.Verify(tc)
		replies := slices.DeleteFunc(tc.Heard(h.Type), func(other *peer.Heard) bool { return other.Call != h.Call })
		spec.Expect(tc.T, len(replies), gomega.BeNumerically("<=", h.Call.Sends), tc.Got)
	})
	RepliesAsBefore = Check{Text: "a reply with the same information, to the same address and port", Verify: func(tc *testContext) {
		first := tc.Call().Reply
		second := tc.Expecting(first.Type)
		tc.Call().Unjudged = true
		holds(tc, second, information(second), gomega.Equal(information(first)))
		wentTo(tc, second, first.Packet.Dst)
	}}
)

// RepliesToTheLast wants a reply to each of the latest requests.
func RepliesToTheLast(count int) Check { return ofTheLast(count, "a reply to each", anything) }

// AcceptsTheLast wants each of the latest requests accepted.
func AcceptsTheLast(count int) Check { return ofTheLast(count, "an acceptance of each", accepts) }

func ofTheLast(count int, text string, verify verifier) Check {
	return Check{Text: text, Verify: func(tc *testContext) {
		end := slices.Index(tc.Calls, tc.Call()) + 1
		for _, c := range tc.Calls[end-count : end] {
			if !tc.Await(c) {
				tc.FailWithout(fmt.Sprintf("no reply to number %#x", c.Sequence))
			}
			verify(tc, c.Reply)
		}
	}}
}

// UnsupportedIfPeersShareAnAddress is for a row in which an SGW has to tell the MME from the PGW by its address.
var UnsupportedIfPeersShareAnAddress = Check{Text: "peers at two addresses, or else the row is unsupported", Verify: func(tc *testContext) {
	if tc.Peer(peer.MME).Addr() == tc.Peer(peer.PGW).Addr() {
		tc.Lacks("an MME and a PGW at different addresses")
	}
}}

// information leaves out what a node says of itself and not of the request.
func information(h *peer.Heard) []string {
	var texts []string
	for _, ie := range h.IEs {
		if ie.Type != wire.TypeRecovery && ie.Type != wire.TypeLoadControl && ie.Type != wire.TypeOverloadControl {
			texts = append(texts, ie.String())
		}
	}
	slices.Sort(texts)
	return texts
}
