package wimax

import (
	"fmt"
	"slices"
	"time"

	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	"github.com/roamcheck/roamcheck/support/wire/eap"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// No source gives a standard timer or number of retries, so the rows that want a
// resend run only where the target file gives them.
func lossTable() spec.Table {
	req, rsp, ack := peer.PreAttachmentReq, peer.PreAttachmentRsp, peer.PreAttachmentAck
	timers := knowing(peer.ResendAfter, peer.Retries)
	challenged := after("the mobile has given its identity, and has been sent a challenge", []peer.Step{
		{Text: "its identity", Take: func(w *world) { w.SendEAP(w.Mobile(), w.Mobile().Respond(w.Mobile().Supplicant.Requests[0])) }},
		await(eapCheck("a challenge", func(m *peer.Mobile) bool {
			return m.Supplicant.Requests[len(m.Supplicant.Requests)-1].Method == eap.MD5
		})),
	})
	noNewIdentity := sendsNo("new request for the identity", func(h *peer.Heard) bool {
		return slices.ContainsFunc(h.TLVs.Search(wire.EAPPayload), func(payload wire.TLV) bool { p, _ := eap.Decode(payload.Value); return p.Method == eap.Identity })
	})
	givesUp := check{Text: "no more sends than retries allows", Verify: func(w *world) {
		most := peer.Retries.Of(w.T) + 1
		for sent, wait := 0, aResend(w); sent < len(w.HeardOf(rsp.Kind)) && sent <= most; {
			sends := w.HeardOf(rsp.Kind)
			if sent = len(sends); sent > 1 {
				wait = 2*(sends[sent-1].Packet.At-sends[sent-2].Packet.At) + w.Slack()
			}
			w.Until(wait, func() bool { return len(w.HeardOf(rsp.Kind)) > sent })
		}
		sent := len(w.HeardOf(rsp.Kind))
		spec.Expect(w.T, sent, gomega.BeNumerically("<=", most), func() string { return fmt.Sprint(sent, " sends") })
	}}
	entryTimesOut := action{Text: "the time for an entry passes", Apply: func(w *world) { w.RunFor(peer.EntryTimeout.Of(w.T) + w.Slack()) }}

	return table("duplicates and losses", paper+" 2",
		Entry("WIMAX-DUPLICATE", "answers a repeated request as before",
			Precondition(answered), Stimulus(repeats(req)), Expected(answersAgain(req))),
		Entry("WIMAX-DUPLICATE-ATTACHMENT", "answers a repeated attachment as before",
			Precondition(withAAA, attached), Stimulus(repeats(peer.AttachmentReq)), Expected(answersAgain(peer.AttachmentReq))),
		Entry("WIMAX-DUPLICATE-ACK", "does not begin again on a repeated Ack",
			Precondition(withAAA, asked, challenged), Stimulus(repeats(ack)), Expected(noNewIdentity)),
		Entry("WIMAX-LOST-ACK", "does not go on without the Ack, and changes nothing in a response that it resends",
			Precondition(beginsEAPOnAck, newMobile), Stimulus(sends(req), loses("the Ack")),
			Expected(presumed(receives(loosely(rsp))), waits, noEAP, check{Text: "no response other than the first", Verify: func(w *world) {
				for _, resend := range w.HeardOf(rsp.Kind)[1:] {
					holds(w, resend, resend.Again, gomega.BeTrue())
				}
			}})),
		Entry("WIMAX-LOST-ACK-RESEND", "resends a response that is not acknowledged, and takes the Ack to that",
			Precondition(timers, answered), Stimulus(loses("the Ack")), Expected(isResent(rsp)),
			Stimulus(sends(ack)), Expected(waits, never(rsp.Kind))),
		Entry("WIMAX-LOST-KEY-ACK", "resends a Key_Change_Directive that is not acknowledged",
			Precondition(withAAA, timers, directed), Stimulus(loses("the Key_Change_Ack")), Expected(isResent(peer.KeyChangeDirective))),
		Entry("WIMAX-LOST-PATH-RSP", "resends a Path_Reg_Req that is not answered",
			Precondition(withAAA, timers, offered), Stimulus(loses("the Path_Reg_Rsp")), Expected(isResent(peer.PathRegReq))),
		Entry("WIMAX-LOST-PATH-ACK", "acknowledges a Path_Reg_Rsp again that is repeated",
			Precondition(withAAA, entered), Stimulus(loses("the Path_Reg_Ack"), repeats(peer.PathRegRsp)), Expected(answersAgain(peer.PathRegRsp))),
		Entry("WIMAX-GIVES-UP", "drops a pre-attachment when its resends are used up",
			Precondition(timers, answered), Stimulus(loses("every Ack")), Expected(givesUp),
			Stimulus(sends(ack)), Expected(noEAP)),
		Entry("WIMAX-HALF-FINISHED", "drops an entry that is never finished",
			Precondition(withAAA, knowing(peer.EntryTimeout), keyed), Stimulus(entryTimesOut, sends(peer.AttachmentReq)), Expected(refuses)),
	)
}

// answersAgain tells an answer from a resend by its time, where the timer is known and the gateway is quicker than that.
func answersAgain(request template) check {
	response := request.Kind.Reply()
	return check{Text: "the same " + response.String() + " again, and not only when a timer expires", Verify: func(w *world) {
		if !w.Awaits(func() bool { return len(w.HeardOf(response)) > 1 }, nil) {
			w.Fail("none")
		}
		first, second := w.HeardOf(response)[0], w.HeardOf(response)[1]
		holds(w, second, second.Again, gomega.BeTrue())
		timer, took := peer.ResendAfter.Of(w.T), first.Packet.At-w.Mobile().LastSent(request.Kind).At
		if w.Knows(peer.ResendAfter) && took+w.Slack() < timer*3/4 {
			gap := second.Packet.At - first.Packet.At
			spec.Expect(w.T, gap, gomega.BeNumerically("<", timer*9/10), func() string { return fmt.Sprint("it after ", gap.Round(time.Millisecond)) })
		}
	}}
}
