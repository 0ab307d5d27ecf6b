package wimax

import (
	"bytes"
	"fmt"
	"time"

	"github.com/onsi/gomega"
	"layeh.com/radius"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func eapTable() spec.Table {
	silent := aaa("does not answer", radius.CodeAccessChallenge, func(*peer.Mobile, *radius.Packet, []byte) []byte { return nil })
	outwaits := check{Text: "for as long as the gateway may try", Verify: func(w *world) {
		w.RunFor(time.Duration(peer.Retries.Of(w.T)+1) * aResend(w))
	}}
	sameOrNew := check{Text: "in a resend, the same identifier, authenticator and port, or else a new identifier and authenticator", Verify: func(w *world) {
		requests := w.Mobile().Server.Requests
		for _, r := range requests[1:] {
			first := requests[0]
			same := bytes.Equal(r.From.Payload, first.From.Payload) && r.From.Src == first.From.Src
			fresh := r.Identifier != first.Identifier && r.Authenticator != first.Authenticator
			spec.Expect(w.T, same || fresh, gomega.BeTrue(), r.From.Message.String)
		}
	}}
	underAnotherID := action{Text: "the mobile answers under another EAP identifier", Apply: func(w *world) {
		m := w.Mobile()
		response := m.Respond(m.Supplicant.Requests[0])
		response.ID += 0x40
		w.SendEAP(m, response)
	}}
	askedAgain := check{Text: "the request again, under the same EAP identifier", Verify: func(w *world) {
		needsResends(w)
		s := &w.Mobile().Supplicant
		if !w.Until(aResend(w), func() bool { return len(s.Requests) > 1 }) {
			w.Missed(fmt.Sprint("no resend within ", aResend(w)))
		}
		spec.Expect(w.T, s.Requests[1].ID, gomega.Equal(s.Requests[0].ID), s.Requests[1].String)
	}}

	return table("authentication that does not succeed", "RFC 3579 2, RFC 3748 4.1",
		Entry("WIMAX-EAP-FAILURE", "tells a mobile that the AAA server has rejected it, and denies it access",
			Precondition(withAAA, spec.After(wrongPassword), preAttached),
			Stimulus(authenticates), Expected(isRejected, noKey),
			Stimulus(sends(peer.AttachmentReq)), Expected(refuses),
		).Reading(beyondThePaper),
		Entry("WIMAX-AAA-SILENT", "makes up neither a key nor an outcome when the AAA server is silent (RFC 3579, 2.1; RFC 2865, 2.5)",
			Precondition(silent, preAttached), Stimulus(authenticates), Expected(presumed(misbehaves), outwaits, noKey, sameOrNew)),
		Entry("WIMAX-EAP-WRONG-ID", "drops a response to another request (RFC 3748, 4.1)",
			Precondition(withAAA, asked), Stimulus(underAnotherID), Expected(notRelayed)),
		Entry("WIMAX-EAP-LOST", "resends an EAP request that is not answered (RFC 3748, 4.1)",
			Precondition(withAAA, knowing(peer.ResendAfter, peer.Retries), asked), Stimulus(loses("the mobile's response")), Expected(askedAgain),
		).Reading("The RFC lets a retry counter end the resending. That R6's timer and counter apply is assumed."),
	)
}
