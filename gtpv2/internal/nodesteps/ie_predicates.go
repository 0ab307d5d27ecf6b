package nodesteps

import (
	"bytes"
	"fmt"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Has wants an IE, whatever its value.
func Has(ie IE) Predicate {
	return Predicate{"has the " + ie.String(), func(tc *testContext, h *peer.Heard) {
		_, found := ie.In(h.IEs)
		spec.Expect(tc.T, found, gomega.BeTrue(), func() string { return "none" })
	}}
}

// HasEndpoint wants a valid F-TEID of an interface type.
func HasEndpoint(at IE, kind wire.Interface) Predicate {
	return Predicate{fmt.Sprintf("has %v, of the interface %v", at, kind), func(tc *testContext, h *peer.Heard) {
		ie, found := at.In(h.IEs)
		if !found {
			tc.Fail("no " + at.String())
		}
		f, valid := wire.Get[wire.FTEID](wire.IEs{ie}, at.Instance)
		spec.Expect(tc.T, valid && f.Interface == kind, gomega.BeTrue(), ie.Text)
	}}
}

// HasOwn is [HasEndpoint] for an F-TEID whose place depends on the node's role.
func HasOwn(e Endpoint) Predicate { return HasEndpoint(e.IE, e.Interface) }

// HasSame wants an IE with the value that the tester's request had.
func HasSame(ie IE) Predicate {
	return Predicate{"has the same " + ie.String(), func(tc *testContext, h *peer.Heard) { intact(tc, ie, tc.Call().IEs, h.IEs) }}
}

// HasRemotePeers wants an IE with the value that the remote peer's answer to a request had.
func HasRemotePeers(r Request, ie IE) Predicate {
	return Predicate{"has " + r.remotePeer() + "'s " + ie.String(), func(tc *testContext, h *peer.Heard) {
		Presuming(Relays(r)).Verify(tc)
		answer, _ := wire.Decode(tc.Expecting(r.Type).Answer)
		intact(tc, ie, answer.IEs, h.IEs)
	}}
}

// intact compares values and not octets, so that spare bits and the case of an APN are free.
func intact(tc *testContext, at IE, sent, got wire.IEs) {
	want, _ := at.In(sent)
	ie, found := at.In(got)
	if !found {
		tc.Fail("no " + at.String())
	}
	spec.Expect(tc.T, procedure.SameValue(asSent(ie), want), gomega.BeTrue(), func() string { return ie.Text() + " in place of " + want.Text() })
}

// asSent returns an IE as a sender should write it, unless it is invalid.
func asSent(ie wire.IE) wire.IE {
	if value, err := ie.Typed(); err == nil {
		return wire.New(value)
	}
	return ie
}

// HasNoIEOfLength wants an IE absent, or of another length.
func HasNoIEOfLength(at IE, octets int) Predicate {
	return Predicate{fmt.Sprintf("has no %v of %d octets", at, octets), func(tc *testContext, h *peer.Heard) {
		ie, _ := at.In(h.IEs)
		spec.Expect(tc.T, len(ie.Value), gomega.Not(gomega.Equal(octets)), func() string { return fmt.Sprintf("%v of %d octets", at, octets) })
	}}
}

// The predicates on IEs that take no argument.
var (
	HasTwoBearerContexts = is("has two Bearer Contexts", func(_ *testContext, h *peer.Heard) bool {
		return len(h.IEs.All(wire.TypeBearerContext, 0)) == 2
	})
	RepeatsPGWsEndOfBearer = is("repeats the PGW's F-TEID there", func(tc *testContext, h *peer.Heard) bool {
		given, _ := InBearer(FTEID).At(1).In(tc.Call().IEs)
		repeated, _ := InBearer(FTEID).At(3).In(h.IEs)
		return procedure.SameValue(asSent(repeated), given)
	})
	HasSameRecoveryAsBefore = is("has the same Recovery as before", func(tc *testContext, h *peer.Heard) bool {
		first, _ := Recovery.In(tc.Heard(wire.EchoResponse)[0].IEs)
		latest, _ := Recovery.In(h.IEs)
		return bytes.Equal(latest.Value, first.Value)
	})
)
