package wimax

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// served writes a row about a pre-attachment that is unusual, and is to be served all the same.
func served(id, title string, edits ...edit) row {
	return Entry("WIMAX-"+id, title, Precondition(answered, spec.After(anotherMobile)),
		Stimulus(sends(peer.PreAttachmentReq, edits...)), Expected(receives(loosely(peer.PreAttachmentRsp)))).Located(1)
}

func formTable() spec.Table {
	req, rsp := peer.PreAttachmentReq, peer.PreAttachmentRsp
	return table("the header and the TLVs", paper+" 2, Figures 2 and 3",
		served("NO-BS-INFO", "does without BS Info, which is optional", without(wire.BSInfo)).At(spec.Shall),
		served("HIGHEST-ID", "gives all 16 bits of a transaction ID back", inTransaction(0xfffe)).
			Reading("Some gateways are said to keep the top bit for their own transactions."),
		served("T-FLAG", "takes a request that has the T flag and both identifiers", identified).
			Reading("The paper has the flag. That a gateway's identifier is its IP address is assumed."),
		served("TLV-ORDER", "takes BS Info before MS Info", editing("with its TLVs in reverse order", func(m *wire.Message) { slices.Reverse(m.TLVs) })),
		served("UNKNOWN-TLV", "passes over an unknown TLV", editing("with one first", func(m *wire.Message) { m.TLVs = append(wire.TLVs{unknownTLV}, m.TLVs...) })),
		served("UNKNOWN-NESTED-TLV", "passes over an unknown TLV in MS Info", editing("with one first there", func(m *wire.Message) {
			m.TLVs[0].TLVs = append(wire.TLVs{unknownTLV}, m.TLVs[0].TLVs...)
		})),

		Entry("WIMAX-R-FLAG", "takes a lower transaction ID under the R flag",
			Precondition(after("a pre-attachment under a high transaction ID",
				[]peer.Step{do(sends(req, inTransaction(0x7000))), await(receives(loosely(rsp))), do(sends(peer.PreAttachmentAck))})),
			Stimulus(sends(req, inTransaction(1), flagged("R", wire.Reset))), Expected(receives(loosely(rsp)))).
			Reading("The paper says that the flag resets the next expected ID, and not what a gateway does without it."),

		Entry("WIMAX-T-FLAG-REPLY", "addresses its response to the request's source identifier",
			Precondition(newMobile), Stimulus(sends(req, identified)),
			Expected(within(rsp, "with the T flag, and that identifier as its destination", func(w *world, h *peer.Heard) {
				destination, _ := h.TLVs.Find(wire.DestinationID)
				holds(w, h, h.Flags&wire.Identified != 0 && bytes.Equal(destination.Value, w.Mobile().Station.ID[:]), gomega.BeTrue())
			}))),

		Entry("WIMAX-RESERVED", "leaves the reserved fields 0",
			Precondition(newMobile), Stimulus(sends(req)),
			Expected(within(rsp, "with both at 0", func(w *world, h *peer.Heard) {
				spec.Expect(w.T, h.Reserved, gomega.BeZero(), func() string { return fmt.Sprintf("%x", h.Reserved) })
			}))).At(spec.Shall),

		Entry("WIMAX-CLIENT-PORT", "answers at the port that a request came from",
			Precondition(newMobile), Stimulus(sends(req)),
			Expected(within(rsp, "to the BS's client port", func(w *world, h *peer.Heard) { comesTo(w, h, w.Client(w.Mobile().Station)) }))).
			Reading("The paper's BS has a client port of its own. Some products use port 2231 at both ends."),
	)
}
