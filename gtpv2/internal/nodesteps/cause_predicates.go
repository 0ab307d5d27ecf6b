package nodesteps

import (
	"fmt"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func causeOf(h *peer.Heard) wire.Cause {
	c, _ := wire.Get[wire.Cause](h.IEs, 0)
	return c
}

// hasCause fails the row, and shows the Cause, unless a matcher matches its value.
func hasCause(tc *testContext, h *peer.Heard, m gomega.OmegaMatcher) {
	spec.Expect(tc.T, h.Cause(), m, func() string {
		if tc.Cite(h.Packet.Payload); h.Cause().Accepts() {
			tc.Saw(spec.Acceptance)
		} else if h.Cause().Rejects() {
			tc.Saw(spec.Reaction(fmt.Sprintf("cause %d", h.Cause())))
		}
		switch ie, found := Cause.In(h.IEs); {
		case !found:
			return article(h.Type) + " without a Cause"
		case h.Cause() == 0:
			return "a Cause that is " + ie.Text()
		default:
			return "cause " + ie.Text()
		}
	})
}

// HasCause wants a cause value.
func HasCause(cause wire.CauseValue) Predicate {
	return Predicate{fmt.Sprint("has cause ", cause), func(tc *testContext, h *peer.Heard) { hasCause(tc, h, gomega.Equal(cause)) }}
}

// The predicates on a Cause.
var (
	IsAcceptance = Predicate{"accepts", func(tc *testContext, h *peer.Heard) { hasCause(tc, h, gomega.Satisfy(wire.CauseValue.Accepts)) }}
	IsRejection  = Predicate{"rejects", func(tc *testContext, h *peer.Heard) { hasCause(tc, h, gomega.Satisfy(wire.CauseValue.Rejects)) }}

	HasCauseSourceSet   = is("has the flag CS set in its Cause", func(_ *testContext, h *peer.Heard) bool { return causeOf(h).Remote })
	HasCauseSourceClear = is("has the flag CS clear in its Cause", func(_ *testContext, h *peer.Heard) bool { return !causeOf(h).Remote })

	HasCauseOfTwoOctets = is("has a Cause of two octets", func(_ *testContext, h *peer.Heard) bool {
		ie, _ := Cause.In(h.IEs)
		return len(ie.Value) == 2
	})
	NamesOffendingIE = Predicate{"names that IE in its Cause, or the group that holds it", func(tc *testContext, h *peer.Heard) {
		sent, _ := wire.Decode(tc.Call().Datagram) // Validate reports a decoding error too.
		flaw, named := wire.Standard().Validate(sent), causeOf(h).Offending
		if tc.Cite(h.Packet.Payload); h.Cause().Rejects() && named.Type == 0 {
			tc.FailFor("does not name the offending IE in a rejection", fmt.Sprint("cause ", h.Cause(), ", which names no IE"))
		}
		hasCause(tc, h, gomega.Satisfy(func(wire.CauseValue) bool { return named.Type != 0 && (named == flaw.IE || named == flaw.Within) }))
	}}
	// RefusesByPolicy makes the row unsupported by a PGW that accepts the request, or gives one of the
	// protocol errors for which clause 5.5.2 allows TEID 0.
	RefusesByPolicy = Predicate{"refuses the UE", func(tc *testContext, h *peer.Heard) {
		if !h.Cause().Rejects() || procedure.IsProtocolError(h.Cause()) {
			tc.Lacks("a PGW that refuses what its PCRF does, or without one an unknown APN or the PDN type Ethernet")
		}
	}}
)

// CallsItConditionalIfMissing takes any cause but 0 and 70. With cause 103, the IE that it names, if any, has to be this one.
func CallsItConditionalIfMissing(ie IE) Predicate {
	return Predicate{"has cause 103 for the " + ie.String() + " if it reports a missing IE", func(tc *testContext, h *peer.Heard) {
		hasCause(tc, h, gomega.Not(gomega.BeElementOf(wire.MandatoryIEMissing, wire.CauseValue(0))))
		if h.Cause() == wire.ConditionalIEMissing {
			holds(tc, h, causeOf(h).Offending, gomega.BeElementOf(ie.Key, wire.Key{}))
		}
	}}
}
