package wimax

import (
	"cmp"
	"net/netip"

	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/host"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// stateFaults are in what is kept for a mobile from message to message.
func stateFaults() []fault.Fault {
	ack := wire.PreAttachmentAck
	return []fault.Fault{
		mistake("deaf-to-acks", "does not hear the Ack of a key change or a de-registration", receiving(drop, wire.KeyChangeAck, wire.PathDeregAck)),
		mistake("any-key-ack", "takes a Key_Change_Ack of any transaction", func(w *fault.Wrapper) {
			var last uint16
			sending(func(s *passing) { last = s.Transaction }, wire.KeyChangeDirective)(w)
			receiving(func(r *passing) { r.Transaction = last }, wire.KeyChangeAck)(w)
		}),
		mistake("ignores-duplicates", "does not answer a repeated message", func(w *fault.Wrapper) {
			seen := map[string]bool{}
			receiving(func(r *passing) { r.dropped, seen[string(r.Payload)] = seen[string(r.Payload)], true }, wire.PreAttachmentReq, wire.AttachmentReq, wire.PathRegRsp)(w)
		}),
		mistake("ack-restarts-eap", "asks for the identity again on a repeated Ack", func(w *fault.Wrapper) {
			seen := map[string]bool{}
			receiving(func(r *passing) {
				if seen[string(r.Payload)] {
					r.answer(wire.EAPTransfer, identityRequest(1))
				}
				seen[string(r.Payload)] = true
			}, ack)(w)
		}),
		mistake("no-attachment", "does not answer an attachment", receiving(drop, wire.AttachmentReq)),
		mistake("no-data-path", "never establishes a data path", sending(drop, wire.PathRegReq)),
		mistake("no-path-ack", "does not acknowledge a Path_Reg_Rsp", sending(drop, wire.PathRegAck)),
		mistake("no-exit", "does not implement network exit", receiving(drop, wire.NetExitReq, wire.PathDeregReq)),
		mistake("exit-keeps-context", "answers a network exit, and keeps the context", receiving(func(r *passing) { r.answer(wire.NetExitRsp) }, wire.NetExitReq)),
		mistake("attaches-anyone", "attaches a mobile whatever its state", receiving(func(r *passing) { r.answer(wire.AttachmentRsp) }, wire.AttachmentReq)),
		mistake("path-on-any-ack", "asks for a data path on any MS_Attachment_Ack", receiving(func(r *passing) { r.answer(wire.PathRegReq) }, wire.AttachmentAck)),
		mistake("eap-on-any-ack", "begins EAP on any MS_PreAttachment_Ack", func(w *fault.Wrapper) {
			var id uint8
			receiving(func(r *passing) { id++; r.answer(wire.EAPTransfer, identityRequest(id)) }, ack)(w)
		}),
		mistake("no-wait-for-ack", "begins EAP without waiting for the Ack", noWaitForAck),
		mistake("ignores-reset", "takes a lower transaction ID for a stale one, even under the R flag", func(w *fault.Wrapper) {
			last := map[wire.MSID]uint16{}
			receiving(func(r *passing) { r.dropped, last[r.MSID] = r.Transaction < last[r.MSID], r.Transaction }, wire.PreAttachmentReq)(w)
		}),
		mistake("duplicate-is-an-error", "refuses a repeated request", func(w *fault.Wrapper) {
			seen := map[string]bool{}
			receiving(func(r *passing) {
				if seen[string(r.Payload)] {
					r.answer(r.Kind.Reply(), wire.Number(wire.FailureIndication, uint32(wire.UnspecifiedError)))
				}
				seen[string(r.Payload)] = true
			}, wire.PreAttachmentReq, wire.AttachmentReq)(w)
		}),
		mistake("keyed-by-transaction", "tells transactions apart by their ID alone", func(w *fault.Wrapper) {
			open := map[uint16]bool{}
			receiving(func(r *passing) { r.dropped, open[r.Transaction] = open[r.Transaction] && r.Kind != ack, r.Kind != ack }, wire.PreAttachmentReq, ack)(w)
		}),
		mistake("keeps-first-bs", "goes on sending to the BS at which it has first seen a mobile", func(w *fault.Wrapper) {
			first := map[wire.MSID]netip.AddrPort{}
			sending(func(s *passing) { first[s.MSID] = cmp.Or(first[s.MSID], s.Dst); s.Dst = first[s.MSID] }, wire.KeyChangeDirective)(w)
		}),
		mistake("never-resends", "sends each message once, and waits for ever", fault.Misses("RESEND")),
		mistake("resends-for-ever", "does not count its resends").Reading("Retries", "20"),
		mistake("keeps-half-entries", "keeps an entry that is never finished", fault.Misses("ENTRY")),
	}
}

func noWaitForAck(w *fault.Wrapper) {
	receive := w.Receive
	w.Receive = func(p host.Packet) {
		receive(p)
		if m, err := wire.Decode(p.Payload); err == nil && m.Kind == wire.PreAttachmentReq {
			p.Payload = mustEncode(wire.NewMessage(wire.PreAttachmentAck, m.MSID, m.Transaction))
			receive(p)
		}
	}
}
