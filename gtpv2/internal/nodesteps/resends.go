package nodesteps

import (
	"fmt"
	"slices"
	"time"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The preconditions of a row that needs a parameter from the target file.
var (
	T3IsKnown = spec.Reached("t3 is known", Action{Apply: func(tc *testContext) { tc.Needs(peer.T3) }})
	N3IsKnown = spec.Reached("n3 is known", Action{Apply: func(tc *testContext) { tc.Needs(peer.N3) }})
)

// AfterItsLastResendOf waits for a reply for as long as an SGW may wait for the remote peer. The next check judges the reply.
func AfterItsLastResendOf(r Request) Check {
	return Check{Text: "when it has done waiting for " + r.remotePeer(), Verify: func(tc *testContext) {
		replied, end := func() bool { return tc.Call().Reply != nil }, tc.Now()+longestSilence
		known := tc.Knows(peer.T3) && tc.Knows(peer.N3)
		if known {
			end = tc.Now() + time.Duration(peer.N3.Of(tc.T)+2)*peer.T3.Of(tc.T)
		}
		whileResending(tc, r.Type, replied)
		// Resends that have stopped show that the wait is over.
		if !tc.Until(end-tc.Now(), replied) && !known && len(sendsOf(tc, r.Type)) < 2 {
			tc.Presuming(func() {
				tc.Missed(fmt.Sprint("no reply within ", longestSilence, "; the parameters t3 and n3 say whether that is wrong"))
			})
		}
	}}
}

// IfSGW leaves a check out for any other role.
func (n Node) IfSGW(c Check) Check {
	if n.Is(SGW) {
		return c
	}
	return Check{}
}

// Resends wants a request of the node's sent again.
func Resends(r Request) Check {
	return Check{Text: "a resend with the same octets, addresses and ports", Verify: func(tc *testContext) {
		areAlike(tc, resent(tc, r.Type)[:2])
	}}
}

// ResendsAlikeUntilItGivesUp judges the resends after the first.
func ResendsAlikeUntilItGivesUp(r Request) Check {
	return Check{Text: "the same octets, addresses and ports in each further resend", Verify: func(tc *testContext) {
		Presuming(Resends(r)).Verify(tc)
		whileResending(tc, r.Type, func() bool { return tc.Call().Reply != nil })
		areAlike(tc, sendsOf(tc, r.Type))
	}}
}

func areAlike(tc *testContext, sends []*peer.Heard) {
	first := sends[0].Packet
	for _, h := range sends[1:] {
		spec.Expect(tc.T, h.Packet.Payload, gomega.Equal(first.Payload), h.Packet.Message.String)
		spec.Expect(tc.T, h.Packet.Src == first.Src && h.Packet.Dst == first.Dst, gomega.BeTrue(), func() string {
			return fmt.Sprint("one from ", h.Packet.Src, " to ", h.Packet.Dst)
		})
	}
}

// DoesNotResend waits twice as long as the node has taken to resend in the row's control.
func DoesNotResend(r Request) Check {
	return Check{Text: "no resend", Verify: func(tc *testContext) {
		tc.Presuming(func() { tc.Expecting(r.Type) })
		sent := len(sendsOf(tc, r.Type))
		tc.RunFor(min(firstWait(tc), resendWait(tc, r.Type)))
		tc.NeedsLife()
		spec.Expect(tc.T, sendsOf(tc, r.Type), gomega.HaveLen(sent), func() string { return "one" })
	}}
}

// ResendsAfterT3 times the first resend of a request.
func ResendsAfterT3(r Request) Check {
	return Check{Text: "t3 between the first two sends", Verify: func(tc *testContext) {
		var sends []*peer.Heard
		tc.Presuming(func() { sends = resent(tc, r.Type) })
		gap := sends[1].Packet.At - sends[0].Packet.At
		spec.Expect(tc.T, gap, gomega.BeNumerically("~", peer.T3.Of(tc.T), tc.Slack()), gap.Round(time.Millisecond).String)
	}}
}

// ResendsN3Times counts the sends of a request. The standard leaves open whether N3 includes the first.
func ResendsN3Times(r Request) Check {
	return TheRelayed(r, Predicate{"is resent n3 times, or sent n3 times in all", func(tc *testContext, _ *peer.Heard) {
		n3 := peer.N3.Of(tc.T)
		if n3 > 1 {
			tc.Presuming(func() { resent(tc, r.Type) })
		}
		whileResending(tc, r.Type, func() bool { return len(sendsOf(tc, r.Type)) > n3+1 })
		tc.NeedsLife()
		sends := len(sendsOf(tc, r.Type))
		spec.Expect(tc.T, sends, gomega.BeElementOf(n3, n3+1), func() string { return fmt.Sprint(sends, " sent") })
	}})
}

// RelaysBothUnderDifferentNumbers lets two outstanding requests share a number if they come from different ports.
var RelaysBothUnderDifferentNumbers = Check{Text: "two requests to the PGW, with different numbers or sources", Verify: func(tc *testContext) {
	h := outstanding(tc, 2)
	spec.Expect(tc.T, h[0].Sequence != h[1].Sequence || h[0].Packet.Src != h[1].Packet.Src, gomega.BeTrue(), tc.Got)
}}

// outstanding returns the Create Session Requests that an SGW has relayed since the stimulus began, once there are some.
func outstanding(tc *testContext, count int) []*peer.Heard {
	relayed := func() []*peer.Heard {
		return slices.DeleteFunc(tc.Lately(), func(h *peer.Heard) bool { return h.Type != wire.CreateSessionRequest })
	}
	if !tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return len(relayed()) >= count }) {
		tc.Lacks(fmt.Sprint("a node that has ", count, " requests outstanding at once"))
	}
	return relayed()
}

// ResendsTheOtherTwo wants the first and the third of three outstanding requests resent.
var ResendsTheOtherTwo = Check{Text: "a resend of the first and of the third", Verify: func(tc *testContext) {
	sent := outstanding(tc, 3)
	for _, h := range []*peer.Heard{sent[0], sent[2]} {
		if !tc.Until(resendWait(tc, h.Type), func() bool {
			return slices.ContainsFunc(tc.Heard(h.Type), func(again *peer.Heard) bool { return again.Again && again.Session == h.Session })
		}) {
			tc.Missed(fmt.Sprintf("none of number %#x", h.Sequence))
		}
	}
}}

// ResendsAsBefore waits twice as long as the node has taken to resend in the row's control. The PGW then answers.
var ResendsAsBefore = Check{Text: "a resend, as the first time", Verify: func(tc *testContext) {
	const t = wire.CreateSessionRequest
	tc.Presuming(func() { tc.Expecting(t) })
	if !tc.Until(resendWait(tc, t), func() bool { return len(sendsOf(tc, t)) > 1 }) {
		tc.Missed(tc.InVain("no resend"))
	}
	tc.StopScripts()
	tc.Await(tc.Call())
}}

// AnswersPGWUnderNumberOf wants the response to the request that a Command has triggered.
func AnswersPGWUnderNumberOf(command Request) Check {
	return Check{Text: "a response to the PGW, under the number of the Command that went there", Verify: func(tc *testContext) {
		Presuming(Relays(command)).Verify(tc)
		relayed, triggered := tc.Expecting(command.Type), tc.Call().Reply
		tc.Presuming(func() { holds(tc, triggered, triggered.IsReply(), gomega.BeFalse()) })
		h := tc.Expecting(standard.Definition(triggered.Type).Reply)
		holds(tc, h, h.Sequence, gomega.Equal(relayed.Sequence))
	}}
}
