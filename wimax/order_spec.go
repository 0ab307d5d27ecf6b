package wimax

import (
	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	"github.com/roamcheck/roamcheck/support/wire/eap"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

func orderTable() spec.Table {
	claimsSuccess := action{Text: "the mobile sends EAP-Success", Apply: func(w *world) {
		m := w.Mobile()
		w.SendEAP(m, eap.Packet{Code: eap.Success, ID: m.Supplicant.Requests[0].ID})
	}}
	introduces := action{Text: "the mobile sends its identity", Apply: func(w *world) {
		w.SendEAP(w.Mobile(), w.Mobile().Respond(eap.Packet{Method: eap.Identity}))
	}}

	return table("unknown mobiles, and messages out of order", paper+" 2, Figure 4",
		Entry("WIMAX-UNKNOWN-MSID", "does not attach a mobile that it does not know",
			Precondition(newMobile), Stimulus(sends(peer.AttachmentReq)), Expected(refuses)),
		Entry("WIMAX-UNKNOWN-MSID-ACK", "does not authenticate a mobile on an Ack alone",
			Precondition(beginsEAPOnAck, newMobile), Stimulus(sends(peer.PreAttachmentAck)), Expected(noEAP)),
		Entry("WIMAX-UNKNOWN-MSID-EAP", "does not relay EAP for a mobile that it does not know",
			Precondition(withAAA, newMobile), Stimulus(introduces), Expected(noEAP, notRelayed)),
		Entry("WIMAX-WRONG-TRANSACTION", "does not take an Ack of another transaction",
			Precondition(beginsEAPOnAck, answered), Stimulus(sends(peer.PreAttachmentAck, inAnotherTransaction)), Expected(noEAP)),
		Entry("WIMAX-WRONG-KEY-ACK", "does not take a Key_Change_Ack of another transaction",
			Precondition(withAAA, knowing(peer.ResendAfter, peer.Retries), directed),
			Stimulus(sends(peer.KeyChangeAck, inAnotherTransaction)), Expected(isResent(peer.KeyChangeDirective))),
		Entry("WIMAX-EARLY-ATTACHMENT", "does not attach a mobile before it is authenticated",
			Precondition(withAAA, asked), Stimulus(sends(peer.AttachmentReq)), Expected(refuses)),
		Entry("WIMAX-EARLY-KEY-ACK", "does not take a Key_Change_Ack that it has not asked for",
			Precondition(withAAA, asked), Stimulus(sends(peer.KeyChangeAck), sends(peer.AttachmentReq)), Expected(refuses)),
		Entry("WIMAX-EARLY-ATTACHMENT-ACK", "does not establish a data path on an Ack alone",
			Precondition(withAAA, keyed), Stimulus(sends(peer.AttachmentAck)), Expected(never(wire.PathRegReq))),
		Entry("WIMAX-SUCCESS-FROM-MOBILE", "does not take the mobile's word that it is authenticated (RFC 3579, 2.2)",
			Precondition(withAAA, asked), Stimulus(claimsSuccess), Expected(noKey, notRelayed)),
	)
}
