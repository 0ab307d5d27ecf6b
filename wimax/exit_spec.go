package wimax

import (
	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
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
		entry("WIMAX-EXIT", "lets a mobile leave",
			precondition(withAAA, entered), stimulus(sends(peer.NetExitReq)), expected(receives(peer.NetExitRsp))),
		entry("WIMAX-EXIT-FORGETS", "does not attach a mobile that has left",
			precondition(withAAA, keyed, left), stimulus(sends(peer.AttachmentReq)), expected(refuses)),
		entry("WIMAX-EXIT-EARLY", "lets a mobile leave in the middle of its entry",
			precondition(preAttached), stimulus(sends(peer.NetExitReq)), expected(receives(peer.NetExitRsp))),
		entry("WIMAX-PATH-DEREG", "takes a data path down",
			precondition(withAAA, entered),
			stimulus(sends(peer.PathDeregReq)), expected(receives(peer.PathDeregRsp)),
			stimulus(sends(peer.PathDeregAck)), expected(waits, never(wire.PathDeregRsp))),
		entry("WIMAX-RE-ENTRY", "authenticates a mobile afresh that has left and comes back",
			precondition(withAAA, entered, left), stimulus(entersAgain), expected(allPass(networkEntry), succeeds, twoKeys)),
		entry("WIMAX-RE-ENTRY-ELSEWHERE", "takes a mobile at another BS, though it has not left the first",
			precondition(withAAA, entered), stimulus(atSecondBS, entersAgain), expected(allPass(networkEntry), succeeds, atThatBS)),
	)
}
