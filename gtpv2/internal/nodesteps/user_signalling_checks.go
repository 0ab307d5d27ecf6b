package nodesteps

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges the messages of GTP-U that are no G-PDUs, and what a node does about those that it gets.

// UserPredicate is something that has to be true of a message of GTP-U. Its text goes on from "that".
type UserPredicate struct {
	text  string
	holds func(*testContext, *peer.UserDatagram) bool
}

func heardOfType(tc *testContext, t gtpu.MessageType) []*peer.UserDatagram {
	return slices.DeleteFunc(tc.HeardOnUserPlane(), func(d *peer.UserDatagram) bool { return d.GTP.Type != t })
}

// blame cites a datagram, and describes it.
func blame(tc *testContext, d *peer.UserDatagram) string {
	tc.Cite(d.Payload)
	return fmt.Sprint(d, " from ", d.Src, " to ", d.Dst)
}

// awaitUser waits for a datagram that passes a test, and fails the row without one.
func awaitUser(tc *testContext, t gtpu.MessageType, test func(*peer.UserDatagram) bool) {
	if !tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return slices.ContainsFunc(heardOfType(tc, t), test) }) {
		got := tc.InVain("no " + t.String())
		if others := slices.DeleteFunc(tc.HeardOnUserPlane(), func(d *peer.UserDatagram) bool { return d.Octets != nil }); len(others) > 0 {
			got += ", only " + blame(tc, others[0])
		}
		tc.Missed(got)
	}
}

func articleOfUser(t gtpu.MessageType) string {
	if t == gtpu.EchoResponse {
		return "an Echo Response of GTP-U"
	}
	return "an " + t.String()
}

// SendsOnUserPlane wants a message of GTP-U. An answer has to come to the address from which the row has last sent.
func SendsOnUserPlane(t gtpu.MessageType) Check {
	return Check{Text: articleOfUser(t), Verify: func(tc *testContext) {
		awaitUser(tc, t, func(d *peer.UserDatagram) bool { return t == gtpu.EndMarker || d.Dst.Addr() == tc.UserSource().Addr() })
	}}
}

// TheUserMessage judges a part of a message of GTP-U.
func TheUserMessage(t gtpu.MessageType, p UserPredicate) Check {
	return Check{Text: articleOfUser(t) + " that " + p.text, Verify: func(tc *testContext) {
		Presuming(SendsOnUserPlane(t)).Verify(tc)
		d := heardOfType(tc, t)[0]
		spec.Expect(tc.T, p.holds(tc, d), gomega.BeTrue(), func() string { return blame(tc, d) })
	}}
}

// SendsNoOtherErrorIndication passes over a late one for the G-PDU of the row's control.
var SendsNoOtherErrorIndication = Check{Text: "no Error Indication for that, from a node that goes on answering", Verify: func(tc *testContext) {
	tc.Listens()
	for _, d := range heardOfType(tc, gtpu.ErrorIndication) {
		lost, _ := d.GTP.Lost()
		spec.Expect(tc.T, lost.TEID, gomega.BeEquivalentTo(peer.UnknownTEID), func() string { return blame(tc, d) })
	}
}}

// HasSentOnUserPlane is the control of a row about such a message.
func HasSentOnUserPlane(t gtpu.MessageType, stimulus Action) Condition {
	return spec.Reached("the node has sent "+articleOfUser(t)+" when "+stimulus.Text, stimulus, asStep(SendsOnUserPlane(t)))
}

// The predicates on messages of GTP-U.
var (
	HasNumberOfEcho = UserPredicate{"has the request's sequence number", func(_ *testContext, d *peer.UserDatagram) bool {
		return d.GTP.HasSequence && d.GTP.Sequence == echoNumber
	}}
	HasRecoveryOfZero = UserPredicate{"is on TEID 0, and has a Recovery of 0", func(_ *testContext, d *peer.UserDatagram) bool {
		return !procedure.HasWrongTEID(d.GTP) && !procedure.HasWrongRecovery(d.GTP)
	}}
	HasFlagSAndTEIDZero = UserPredicate{"is on TEID 0, and has the flag S set", func(_ *testContext, d *peer.UserDatagram) bool {
		return !procedure.HasWrongTEID(d.GTP) && !procedure.HasWrongFlagS(d.GTP)
	}}
	HasFlagSClear = UserPredicate{"has the flag S clear", func(_ *testContext, d *peer.UserDatagram) bool { return !procedure.HasWrongFlagS(d.GTP) }}

	NamesUnknownTunnel = UserPredicate{"names the G-PDU's TEID and destination address", func(tc *testContext, d *peer.UserDatagram) bool {
		_, to := accessPath(tc)
		lost, _ := d.GTP.Lost()
		return lost == gtpu.Tunnel{Addr: to.Addr(), TEID: peer.UnknownTEID}
	}}
	GoesToPort2152     = UserPredicate{"goes to port 2152", func(_ *testContext, d *peer.UserDatagram) bool { return d.Dst.Port() == gtpu.Port }}
	GoesBackAsEchoCame = UserPredicate{"goes to that port, from where the request went", func(tc *testContext, d *peer.UserDatagram) bool {
		_, to := accessPath(tc)
		return d.Dst == tc.UserSource() && d.Src == to
	}}
)

func marksEnd(text string, of Bearers, tunnel func(*testContext, bearer) wire.FTEID) Check {
	return Check{Text: "an End Marker on " + text + " of " + of.text, Verify: func(tc *testContext) {
		for _, b := range of.of(tc) {
			awaitUser(tc, gtpu.EndMarker, func(d *peer.UserDatagram) bool { return isOn(tc, d, tunnel(tc, b)) })
		}
	}}
}

// ClosesOldTunnel wants an End Marker on the tunnel that each of some bearers has left, and none on a tunnel that is in use.
func ClosesOldTunnel(of Bearers) Check {
	return All(marksEnd("the old tunnel", of, func(_ *testContext, b bearer) wire.FTEID { return b.tunnels().Former }), ClosesNoTunnelInUse)
}

// The other checks on End Markers.
var (
	PassesEndMarkerOn   = marksEnd("the eNodeB's tunnel", DefaultBearer, func(_ *testContext, b bearer) wire.FTEID { return b.tunnels().Access })
	ClosesNoTunnelInUse = Check{Text: "no End Marker on a tunnel that is in use", Verify: func(tc *testContext) {
		tc.Listens()
		for _, d := range heardOfType(tc, gtpu.EndMarker) {
			inUse := func(b bearer) bool { return isOn(tc, d, b.tunnels().Access) }
			spec.Expect(tc.T, slices.ContainsFunc(allBearersOf(tc.Sessions...), inUse), gomega.BeFalse(), func() string { return "one " + placeOf(tc, d) })
		}
	}}
)

// NamesNewestBearer is for a Downlink Data Notification. It leaves the flags of the ARP to the rows about downlink data.
var NamesNewestBearer = is("has that bearer's EBI and priority", func(tc *testContext, h *peer.Heard) bool {
	id, _ := wire.Get[wire.EBI](h.IEs, 0)
	arp, _ := wire.Get[wire.ARP](h.IEs, 0)
	context, _ := BearerContext.In(latestCall(tc, CreateBearerRequest).IEs)
	qos, _ := wire.Get[wire.BearerQoS](context.IEs, 0)
	return id == tc.Session().Newest() && arp.Priority == qos.Priority
})

// deletedBy lists what a Delete Bearer Request names, the default bearer first.
func deletedBy(h *peer.Heard) (ids []wire.EBI) {
	for instance := range uint8(2) {
		for _, ie := range h.IEs.All(wire.TypeEBI, instance) {
			id, _ := wire.Get[wire.EBI](wire.IEs{ie}, instance)
			ids = append(ids, id)
		}
	}
	return ids
}

// lostBearer is the one that the row's Error Indication was for. A Delete Bearer Request may have taken it from the session since.
func lostBearer(tc *testContext, isDefault bool) wire.EBI {
	if isDefault {
		return tc.Session().Bearers[0]
	}
	created := tc.Heard(wire.CreateBearerRequest)
	answer, _ := wire.Decode(created[len(created)-1].Answer) // The precondition has seen to that.
	return bearersIn(answer.IEs, func(wire.IEs) bool { return true })[0]
}

// requestsDeletion tells whether the node sends a Delete Bearer Request. It fails the row for one that is about another bearer.
func requestsDeletion(tc *testContext, id wire.EBI) bool {
	isDeletion := func(h *peer.Heard) bool { return h.Type == wire.DeleteBearerRequest }
	if !tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return slices.ContainsFunc(tc.Lately(), isDeletion) }) {
		return false
	}
	tc.Listens()
	for _, h := range tc.Lately() {
		if isDeletion(h) {
			holds(tc, h, h.Session != nil && h.Session.IMSI == tc.Session().IMSI && slices.Equal(deletedBy(h), []wire.EBI{id}), gomega.BeTrue())
		}
	}
	return true
}

// The reactions to an Error Indication that end a bearer. A node may do that without a word.
var (
	MayDeleteThatBearerAlone = Check{Text: "no Delete Bearer Request for any other bearer", Verify: func(tc *testContext) {
		requestsDeletion(tc, lostBearer(tc, false))
	}}
	MayDeleteThatSessionAlone = Check{Text: "no Delete Bearer Request for any other PDN connection", Verify: func(tc *testContext) {
		requestsDeletion(tc, lostBearer(tc, true))
	}}
	DeletesThatBearerAlone = Check{Text: "a Delete Bearer Request for that bearer alone, or cause 64 for it afterwards", Verify: func(tc *testContext) {
		if !requestsDeletion(tc, lostBearer(tc, false)) {
			tc.Send(peer.ModifyBearer)
			TheReply(is("", func(_ *testContext, h *peer.Heard) bool { return saysNoContext(h) })).Verify(tc)
		}
	}}
	DeletesThatSession = Check{Text: "no service for the session afterwards, and no Delete Bearer Request for another", Verify: func(tc *testContext) {
		requestsDeletion(tc, lostBearer(tc, true))
		keepsNone(tc, tc.Session())
	}}
)
