package wimax

import (
	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

func exitTable() spec.Table {
	left := after("the mobile has left", networkExit)
	entersAgain := starts("the mobile enters again", func(w *world) { w.Start(w.Mobile(), networkEntry...) })
	twoKeys := check{Text: "another key than the first time", Verify: func(w *world) {
		directives := w.HeardOf(wire.KeyChangeDirective)
		first, last := directives[0], directives[len(directives)-1]
		w.Presuming(func() { holds(w, first, first.TLVs.Search(wire.AK), gomega.Not(gomega.BeEmpty())) })
		holds(w, last, last.TLVs.Search(wire.AK), gomega.Not(gomega.Equal(first.TLVs.Search(wire.AK))))
	}}
	atThatBS := check{Text: "its own transactions at that BS", Verify: func(w *world) {
		comesTo(w, w.Mobile().Matched(wire.KeyChangeDirective), w.Server(w.Stations[1]))
	}}

	return table("network exit and re-entry", paper+" 2",
		Entry("WIMAX-EXIT", "lets a mobile leave",
			Precondition(withAAA, entered), Stimulus(sends(peer.NetExitReq)), Expected(receives(peer.NetExitRsp))),
		Entry("WIMAX-EXIT-FORGETS", "does not attach a mobile that has left",
			Precondition(withAAA, keyed, left), Stimulus(sends(peer.AttachmentReq)), Expected(refuses)),
		Entry("WIMAX-EXIT-EARLY", "lets a mobile leave in the middle of its entry",
			Precondition(preAttached), Stimulus(sends(peer.NetExitReq)), Expected(receives(peer.NetExitRsp))),
		Entry("WIMAX-PATH-DEREG", "takes a data path down",
			Precondition(withAAA, entered),
			Stimulus(sends(peer.PathDeregReq)), Expected(receives(peer.PathDeregRsp)),
			Stimulus(sends(peer.PathDeregAck)), Expected(waits, never(wire.PathDeregRsp))),
		Entry("WIMAX-RE-ENTRY", "authenticates a mobile afresh that has left and comes back",
			Precondition(withAAA, entered, left), Stimulus(entersAgain), Expected(allPass(networkEntry), succeeds, twoKeys)),
		Entry("WIMAX-RE-ENTRY-ELSEWHERE", "takes a mobile at another BS, though it has not left the first",
			Precondition(withAAA, entered), Stimulus(atSecondBS, entersAgain), Expected(allPass(networkEntry), succeeds, atThatBS)),
	)
}
