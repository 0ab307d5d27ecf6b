package nodesteps

import (
	"fmt"
	"slices"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the preconditions and the controls of the rows about user data.

// IsCarried is data that has to get through on the way to the row's own stimulus. If it does not, the row is inconclusive.
func IsCarried(way Way, on Bearers, edits ...PacketEdit) Action {
	return presumed(DataArrives(way, on, edits...), "are delivered", DataIsDelivered)
}

// IsDropped is [IsCarried] for data that must not get through.
func IsDropped(way Way, on Bearers) Action {
	return presumed(DataArrives(way, on), "are dropped", DataIsDropped)
}

// presumed is a stimulus, and a check on it that another row makes too.
func presumed(stimulus Action, outcome string, c Check) Action {
	return Action{Text: stimulus.Text + ", and " + outcome, Apply: func(tc *testContext) {
		defer tc.Wanting(c.Text)()
		tc.Begin()
		stimulus.Apply(tc)
		Presuming(c).Verify(tc)
	}}
}

// Carries is a session whose default bearer has carried data. It is the control of a row about other data.
func Carries(way Way) Condition {
	return spec.Reached("a session whose default bearer has carried "+way.name+" data", append(slices.Clip(ActiveSession.Reach), IsCarried(way, DefaultBearer))...)
}

// CarriesOnEachBearer is [Carries] for a session that has dedicated bearers, or for a UE with two sessions.
func CarriesOnEachBearer(way Way, state Condition) Condition {
	return spec.Reached(state.Text+"; each bearer has carried "+way.name+" data", append(slices.Clip(state.Reach), IsCarried(way, EachBearer))...)
}

// HasDeliveredWhatWaited is the control of a row about data that waits for an idle UE.
var HasDeliveredWhatWaited = spec.Reached("the node has kept data for another idle UE, and delivered it", slices.Concat(IdleSession.Reach,
	[]Action{WaitsForIdleUE(DefaultBearer), IsServed(ModifyBearerRequest), asStep(DataIsDelivered), ForAnotherUE})...)

// WaitsForIdleUE sends downlink data, and lets the MME acknowledge the notification.
func WaitsForIdleUE(on Bearers) Action {
	arrives := DataArrives(Downlink, on)
	return Action{Text: arrives.Text + ", and the MME is notified", Apply: func(tc *testContext) {
		before := len(tc.Heard(wire.DownlinkDataNotification))
		arrives.Apply(tc)
		awaitsNew(tc, wire.DownlinkDataNotification, before)
		tc.Listens()
	}}
}

// awaitsNew leaves the row inconclusive unless the node sends a further message of a type.
func awaitsNew(tc *testContext, t wire.MessageType, before int) {
	if !comesAfter(tc, t, before) {
		presumesMissing(tc, t)
	}
}

func presumesMissing(tc *testContext, t wire.MessageType) {
	defer tc.Wanting(article(t))()
	tc.Presuming(func() {
		tc.NeedsLife()
		tc.FailWithout("no " + t.String())
	})
}

func comesAfter(tc *testContext, t wire.MessageType, before int) bool {
	return tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool {
		return slices.ContainsFunc(tc.Heard(t)[before:], func(h *peer.Heard) bool { return !h.Again })
	})
}

// PagingFails has the MME say that the UE has not answered.
var PagingFails = Action{Text: "a Downlink Data Notification Failure Indication arrives", Apply: func(tc *testContext) {
	tc.Send(peer.PagingFailure)
	tc.Listens()
}}

// AsksForAddresses is a new session of a PDN type. The row is unsupported if the node gives another.
func AsksForAddresses(t AddressType) Condition {
	return spec.Reached("a session of the type "+wire.PDNType(t).String(), slices.Concat(UEAskingFor(t).Reach, []Action{
		Arrives(CreateSessionRequest), asStep(GivesAddressOrExplainsOtherType), asStep(givesTheTypeAskedFor), connects,
	})...)
}

var givesTheTypeAskedFor = Check{Verify: func(tc *testContext) {
	if s := tc.Session(); s.Allocated.PDNType != s.PDNType {
		tc.Lacks(fmt.Sprint("a node that has the PDN type ", s.PDNType))
	}
}}

// The controls and the steps about tunnels that move, end or are lost.
var (
	HasFollowedNewTunnel = spec.Reached("a session whose downlink data has followed it to another address", append(slices.Clip(Carries(Downlink).Reach),
		IsServed(ModifyBearerRequest, AtAnotherAddress), IsCarried(Downlink, DefaultBearer))...)
	FollowsNewTunnel = spec.Reached("another UE's downlink data has followed it to another address", append(slices.Clip(HasFollowedNewTunnel.Reach), ForAnotherUE)...)
	SendsEndMarkers  = spec.Reached("the node has sent an End Marker on another UE's old tunnel", append(slices.Clip(Carries(Downlink).Reach),
		presumed(IsServed(ModifyBearerRequest, AtAnotherAddress), "", ClosesOldTunnel(DefaultBearer)), ForAnotherUE)...)

	HasArrived = Action{Text: "that data is delivered", Apply: Presuming(DataIsDelivered).Verify}

	TunnelIsLost         = presumed(ErrorIndicationArrives(AccessTunnel, DefaultBearer), "the MME is notified", Relays(DownlinkDataNotification))
	NotifiesOfLostTunnel = spec.Reached("the node has notified the MME of another UE's lost tunnel", append(slices.Clip(Carries(Downlink).Reach), TunnelIsLost, ForAnotherUE)...)

	EndsSessionOfLostTunnel = spec.Reached("the node has ended another UE's session, whose tunnel was lost", append(slices.Clip(ActiveSession.Reach),
		presumed(ErrorIndicationArrives(AccessTunnel, DefaultBearer), "", DeletesThatSession), ForAnotherUE)...)

	// LosesNewestBearer has the PGW or the PCRF delete it, or at a PGW without a PCRF the SGW.
	LosesNewestBearer = Action{Text: "the newest bearer is deleted", Apply: func(tc *testContext) {
		switch {
		case tc.Role == peer.SGW:
			IsServed(DeleteBearerRequest).Apply(tc)
		case tc.PCRF() != nil:
			presumed(RuleIsRemoved, "", Removal.IsRequested()).Apply(tc)
		case !tc.Has(DeleteBearerCommands):
			tc.Lacks("peers.pcrf, or the feature " + DeleteBearerCommands.Name)
		default:
			presumed(Arrives(DeleteBearerCommand), "", TriggersDeletion).Apply(tc)
		}
		tc.Listens()
	}}
	// HasItsOwnTunnels makes the row unsupported by a node that has given an ended session's F-TEIDs for data to an open one.
	HasItsOwnTunnels = Action{Text: "no other session has its tunnels", Apply: func(tc *testContext) {
		old := defaultTunnels(tc)
		for _, b := range allBearersOf(tc.Sessions...) {
			t := b.tunnels()
			if b.Open && t != old && slices.ContainsFunc([]wire.FTEID{t.Up, t.Down}, func(end wire.FTEID) bool {
				return end.TEID != 0 && (end.TEID == old.Up.TEID || end.TEID == old.Down.TEID)
			}) {
				tc.Lacks("a node that gives a new session other F-TEIDs for data than the one it replaces")
			}
		}
	}}
)
