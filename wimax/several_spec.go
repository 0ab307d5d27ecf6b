package wimax

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/onsi/gomega"
	"layeh.com/radius"
	"pgregory.net/rapid"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// visit is what one mobile does, beside others.
type visit struct {
	station int
	// late is how many turns it lets the others take first.
	late             int
	rejected, leaves bool
}

func (v visit) String() string {
	does := "enters"
	if v.rejected {
		does = "is rejected"
	} else if v.leaves {
		does += " and leaves"
	}
	return fmt.Sprint("one at BS ", v.station+1, " ", does)
}

func (v visit) behaviour(entry []peer.Step) []peer.Step {
	steps := slices.Repeat([]peer.Step{{Text: "its turn", Take: (*world).Pause}}, v.late)
	switch {
	case v.rejected:
		return slices.Concat(steps, []peer.Step{do(wrongPassword)}, preAttachment, []peer.Step{do(authenticates), await(isRejected)})
	case v.leaves:
		return slices.Concat(steps, entry, networkExit)
	default:
		return slices.Concat(steps, entry)
	}
}

// interleaved has all the mobiles begin at once, under the same transaction IDs.
func interleaved(entry []peer.Step, visits ...visit) action {
	texts := []string{"mobiles come at once"}
	for _, v := range visits {
		texts = append(texts, v.String())
	}
	return starts(strings.Join(texts, ", "), func(w *world) {
		for _, v := range visits {
			m := w.NewMobile()
			m.Station = w.Stations[v.station]
			w.Start(m, v.behaviour(entry)...)
		}
	})
}

var (
	eachPasses = check{Text: "each mobile's components pass before the guard timer expires", Verify: (*world).Join}

	// ownThings looks at what each mobile was given.
	ownThings = check{Text: "for each mobile that is let in a key and tunnels of its own, at its own BS, and for no other", Verify: func(w *world) {
		w.Listens()
		owners := map[string]*peer.Mobile{}
		for _, m := range w.Mobiles {
			w.TurnTo(m)
			for _, h := range slices.Concat(w.HeardOf(wire.KeyChangeDirective), w.HeardOf(wire.PathRegReq)) {
				holds(w, h, m.Server.Decision == radius.CodeAccessAccept || (h.Kind == wire.KeyChangeDirective && !h.GivesKey()), gomega.BeTrue())
				comesTo(w, h, netip.AddrPortFrom(w.Server(m.Station).Addr(), h.Packet.Dst.Port()))
				for _, tlv := range slices.Concat(h.TLVs.Search(wire.AK), h.TLVs.Search(wire.DataPathID)) {
					// A tunnel's key need differ only from those towards the same BS.
					thing := fmt.Sprint(tlv.Type, " ", tlv.Text(), " at ", h.Packet.Dst.Addr())
					spec.Expect(w.T, owners[thing] == nil || owners[thing] == m, gomega.BeTrue(), func() string { return thing + " for two" })
					owners[thing] = m
				}
			}
		}
	}}
)

func severalTable() spec.Table {
	four := []visit{{station: 0}, {station: 1}, {station: 0}, {station: 1}}
	visits := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) visit {
		return visit{rapid.IntRange(0, 1).Draw(t, "station"), rapid.IntRange(0, 6).Draw(t, "late"), rapid.Bool().Draw(t, "rejected"), rapid.Bool().Draw(t, "leaves")}
	}), 1, peer.MostMobiles)
	fewer := func(all []visit) (smaller [][]visit) {
		for i := 0; i < len(all) && len(all) > 1; i++ {
			smaller = append(smaller, slices.Concat(all[:i], all[i+1:]))
		}
		return smaller
	}

	return table("several mobiles and two base stations", paper+" 2, 3.1",
		Entry("WIMAX-SEVERAL-PRE-ATTACH", "keeps the pre-attachments of four mobiles apart",
			Precondition(answered), Stimulus(interleaved(preAttachment, four...)), Expected(eachPasses)).
			Reading("That one transaction ID may be in use for several mobiles at once is assumed."),
		Entry("WIMAX-SEVERAL-ENTER", "takes four mobiles through their entries at once",
			Precondition(withAAA, entered), Stimulus(interleaved(networkEntry, four...)), Expected(eachPasses, ownThings)),
		Entry("WIMAX-SEVERAL-ONE-REJECTED", "lets in the mobiles beside one that is rejected",
			Precondition(withAAA, entered), Stimulus(interleaved(networkEntry, visit{}, visit{rejected: true}, visit{station: 1})), Expected(eachPasses, ownThings)),
		spec.PropertyOf("WIMAX-SEVERAL-RANDOM", "gives each of up to seven mobiles its own outcome, however their messages interleave",
			func(*spec.T) spec.Cases[[]visit] { return spec.Cases[[]visit]{Gen: visits, Smaller: fewer} },
			func(all []visit) []spec.Part[*world] {
				return []spec.Part[*world]{Precondition(withAAA), Stimulus(interleaved(networkEntry, all...)), Expected(eachPasses, ownThings)}
			}),
	)
}
