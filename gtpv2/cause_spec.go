package gtpv2

import (
	"slices"

	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func (n node) causeTable() spec.Table {
	cs, rat := peer.CreateSession, top(wire.TypeRATType)
	names := func(at path) check {
		return within(rejects, "a Cause that names the "+at.String(), func(w *world, h *peer.Heard) { holds(w, h, causeOf(h).Offending, gomega.Equal(at.Key)) })
	}
	// Clause 5.5.2 allows TEID 0 for these alone.
	protocolErrors := []wire.CauseValue{wire.InvalidMessageFormat, wire.InvalidLength, wire.MandatoryIEIncorrect, wire.MandatoryIEMissing, wire.ConditionalIEMissing}
	unwanted := subscriber("who asks for Ethernet to an APN that nobody has", func(w *world, s *peer.Session) {
		s.APN, s.PDNType = w.FullAPN("no-such-apn"), wire.Ethernet
	})

	rows := []row{
		n.faulty(cs, "OFFENDING-MISSING", "names the IE that is missing (7.7.6, 8.4)", with(without(rat)), names(rat)),
		n.faulty(cs, "OFFENDING-SHORT", "names the IE that is too short (7.7.7, 8.4)", with(short(rat)), names(rat)),
		n.faulty(cs, "OFFENDING-LENGTH", "names the IE that runs past the end (7.7.7)", with(overrunning(wire.EUTRAN)), names(rat)),
		n.faulty(cs, "OFFENDING-INCORRECT", "names the IE that is incorrect (7.7.8, 8.4)", with(incorrect(rat)), names(rat)),
		n.faulty(cs, "OWN-CAUSE", "does not mark its own rejection as another node's (8.4)", with(without(top(wire.TypeBearerContext))),
			within(rejects, "CS clear", func(w *world, h *peer.Heard) { holds(w, h, causeOf(h).Remote, gomega.BeFalse()) })),
		n.on(cs, "PLAIN-CAUSE", "names no IE when it accepts (8.4)", nil, within(accepts, "a Cause of two octets", func(w *world, h *peer.Heard) {
			ie, _ := top(wire.TypeCause).in(h.IEs)
			holds(w, h, ie.Value, gomega.HaveLen(2))
		})),
		n.faulty(cs, "ERROR-TEID", "rejects a faulty request on the sender's TEID, or on 0 with another cause than 64 (5.5.2)", with(without(rat)),
			within(rejects, "one of those", func(w *world, h *peer.Heard) {
				if h.TEID != 0 || h.Cause() == wire.ContextNotFound {
					onPeersTEID(w, h)
				}
			})),
	}
	if n.side == peer.PGW {
		rows = append(rows, n.entry("CS-REFUSED-TEID", "refuses a faultless request on the sender's TEID (5.5.1)", Precondition(unwanted), Stimulus(sends(cs)),
			Expected(within(answered, "that TEID", func(w *world, h *peer.Heard) {
				if !h.Cause().Rejects() || slices.Contains(protocolErrors, h.Cause()) {
					w.Lacks("a PGW that refuses an unknown APN or the PDN type Ethernet")
				}
				onPeersTEID(w, h)
			}))))
	}
	return n.table("the Cause IE", "5.5.2, 8.4", rows...)
}
