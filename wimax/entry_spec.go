package wimax

import (
	"slices"
	"strings"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// Beyond step 3 the paper names the messages, and not what they hold.
const beyondThePaper = "The paper does not give the OpIDs and TLVs of the messages after step 3, so those that the BS sends are assumed."

func entryTable() spec.Table {
	toServerPort := check{Text: "to the BS's server port", Verify: func(w *world) {
		comesTo(w, w.Mobile().Matched(wire.KeyChangeDirective), w.Server(w.Mobile().Station))
	}}
	figure4 := slices.Concat([]peer.Step{
		do(sends(peer.PreAttachmentReq)), await(receives(peer.PreAttachmentRsp)), do(sends(peer.PreAttachmentAck)),
		do(authenticates), await(succeeds), await(receives(peer.KeyChangeDirective)), await(onceAccepted),
	}, keyChange, attachment, []peer.Step{do(sends(peer.AttachmentAck)), await(receives(peer.PathRegReq))}, pathReply)

	return table("initial network entry", paper+" 2, Figure 4",
		Entry("WIMAX-1", "pre-attaches a mobile (steps 1 to 3)",
			Precondition(newMobile),
			Stimulus(sends(peer.PreAttachmentReq)), Expected(receives(peer.PreAttachmentRsp)),
			Stimulus(sends(peer.PreAttachmentAck)), Expected(staysAlive),
		).At(spec.Shall).Reading("MS_PreAttachment_Req has message type 1, as in Table I. The 6 of section 4.1 is an older release's number."),

		Entry("WIMAX-2", "relays EAP between the mobile and the AAA server (step 4)",
			Precondition(withAAA, preAttached), Stimulus(authenticates), Expected(succeeds),
		).Reading(beyondThePaper),

		Entry("WIMAX-3", "sends the key once the mobile is authenticated, as the client (step 5)",
			Precondition(withAAA, preAttached), Stimulus(authenticates), Expected(presumed(succeeds), receives(peer.KeyChangeDirective), onceAccepted, toServerPort),
		).Reading(beyondThePaper),

		Entry("WIMAX-4", "takes the Key_Change_Ack for the end of that transaction (step 6)",
			Precondition(withAAA, directed), Stimulus(sends(peer.KeyChangeAck)),
			Expected(waits, never(wire.KeyChangeDirective)),
		).Reading(beyondThePaper),

		Entry("WIMAX-5", "attaches the mobile (step 7)",
			Precondition(withAAA, keyed), Stimulus(sends(peer.AttachmentReq)), Expected(receives(peer.AttachmentRsp)),
		).Reading(beyondThePaper),

		Entry("WIMAX-6", "establishes the data path (step 7)",
			Precondition(withAAA, attached),
			Stimulus(sends(peer.AttachmentAck)), Expected(receives(peer.PathRegReq)),
			Stimulus(sends(peer.PathRegRsp)), Expected(receives(peer.PathRegAck)),
		).Reading(beyondThePaper),

		Entry("WIMAX-7", "takes a mobile through the whole of Figure 4",
			Precondition(withAAA, newMobile),
			Stimulus(starts("the BS, the supplicant and the AAA server run side by side", func(w *world) { w.Start(w.Mobile(), figure4...) })),
			Expected(allPass(figure4)),
		).Reading(beyondThePaper),
	)
}

func starts(text string, start func(*world)) action { return action{Text: text, Apply: start} }

func allPass(behaviour []peer.Step) check {
	var texts []string
	for _, step := range behaviour {
		texts = append(texts, step.Text)
	}
	return check{Text: "before the guard timer expires, each component passes: " + strings.Join(texts, "; "), Verify: (*world).Join}
}
