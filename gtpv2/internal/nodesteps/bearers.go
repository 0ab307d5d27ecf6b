package nodesteps

import (
	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// bearersIn lists the EBIs of the Bearer Contexts for which a test holds.
func bearersIn(ies wire.IEs, test func(context wire.IEs) bool) (ids []wire.EBI) {
	for _, c := range ies {
		if id, named := wire.Get[wire.EBI](c.IEs, 0); c.Type == wire.TypeBearerContext && named && test(c.IEs) {
			ids = append(ids, id)
		}
	}
	return ids
}

func saysNoContext(h *peer.Heard) bool {
	unknown := bearersIn(h.IEs, func(c wire.IEs) bool { return procedure.CauseIn(c) == wire.ContextNotFound })
	return h.Cause() == wire.ContextNotFound || len(unknown) > 0
}

// The checks on what a node says of bearers.
var (
	// ReportsEachBearer presumes an acceptance.
	ReportsEachBearer = within(Accepts, "a Bearer Context with an EBI and a Cause for each bearer", func(tc *testContext, h *peer.Heard) {
		asked := bearersIn(tc.Call().IEs, func(wire.IEs) bool { return true })
		reported := bearersIn(h.IEs, func(c wire.IEs) bool { _, stated := wire.Get[wire.Cause](c, 0); return stated })
		holds(tc, h, reported, gomega.ContainElements(asked))
	})
	ReportsUnknownBearer = ofReply("cause 64, for the message or for the bearer", func(tc *testContext, h *peer.Heard) {
		holds(tc, h, saysNoContext(h), gomega.BeTrue())
	})
	RejectsNoBearer = ofReply("no bearer unknown", func(tc *testContext, h *peer.Heard) {
		holds(tc, h, bearersIn(h.IEs, func(c wire.IEs) bool { return procedure.CauseIn(c).Rejects() }), gomega.BeEmpty())
	})
	// DoesNotCallBearerUnknown leaves a PGW free to refuse a Command for any other reason.
	DoesNotCallBearerUnknown = within(Replies, "a request, or another cause than 64", func(tc *testContext, h *peer.Heard) {
		holds(tc, h, saysNoContext(h), gomega.BeFalse())
	})
	AcceptsOrCallsBearersConditional = ofReply("a reply that accepts, or has cause 103", func(tc *testContext, h *peer.Heard) {
		if c := causeOf(h); c.Value != wire.ConditionalIEMissing || (c.Offending.Type != 0 && c.Offending.Type != wire.TypeBearerContext) {
			Accepts.Verify(tc)
		}
	})
)
