package wimax

import (
	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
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
		entry("WIMAX-UNKNOWN-MSID", "does not attach a mobile that it does not know",
			precondition(newMobile), stimulus(sends(peer.AttachmentReq)), expected(refuses)),
		entry("WIMAX-UNKNOWN-MSID-ACK", "does not authenticate a mobile on an Ack alone",
			precondition(beginsEAPOnAck, newMobile), stimulus(sends(peer.PreAttachmentAck)), expected(noEAP)),
		entry("WIMAX-UNKNOWN-MSID-EAP", "does not relay EAP for a mobile that it does not know",
			precondition(withAAA, newMobile), stimulus(introduces), expected(noEAP, notRelayed)),
		entry("WIMAX-WRONG-TRANSACTION", "does not take an Ack of another transaction",
			precondition(beginsEAPOnAck, answered), stimulus(sends(peer.PreAttachmentAck, inAnotherTransaction)), expected(noEAP)),
		entry("WIMAX-WRONG-KEY-ACK", "does not take a Key_Change_Ack of another transaction",
			precondition(withAAA, knowing(peer.ResendAfter, peer.Retries), directed),
			stimulus(sends(peer.KeyChangeAck, inAnotherTransaction)), expected(isResent(peer.KeyChangeDirective))),
		entry("WIMAX-EARLY-ATTACHMENT", "does not attach a mobile before it is authenticated",
			precondition(withAAA, asked), stimulus(sends(peer.AttachmentReq)), expected(refuses)),
		entry("WIMAX-EARLY-KEY-ACK", "does not take a Key_Change_Ack that it has not asked for",
			precondition(withAAA, asked), stimulus(sends(peer.KeyChangeAck), sends(peer.AttachmentReq)), expected(refuses)),
		entry("WIMAX-EARLY-ATTACHMENT-ACK", "does not establish a data path on an Ack alone",
			precondition(withAAA, keyed), stimulus(sends(peer.AttachmentAck)), expected(never(wire.PathRegReq))),
		entry("WIMAX-SUCCESS-FROM-MOBILE", "does not take the mobile's word that it is authenticated (RFC 3579, 2.2)",
			precondition(withAAA, asked), stimulus(claimsSuccess), expected(noKey, notRelayed)),
	)
}
