package nodesteps

import (
	"fmt"
	"slices"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the steps in which a fake peer holds an answer back, so that another procedure overtakes it.

// holdUp has a fake peer leave the node's next request of a type unanswered, and tells whether one has come.
func holdUp(tc *testContext, t wire.MessageType, cause Action) bool {
	tc.Script(t, func(*testContext, *peer.Heard, *wire.Message) []byte { return nil })
	defer tc.Script(t, nil)
	before := len(tc.Heard(t))
	cause.Apply(tc)
	return comesAfter(tc, t, before)
}

func heldUp(text string, t wire.MessageType, cause Action) Action {
	return Action{Text: text, Apply: func(tc *testContext) {
		if !holdUp(tc, t, cause) {
			presumesMissing(tc, t)
		}
	}}
}

// IsHeldUp sends a request that an SGW relays, and has the remote peer wait with its answer.
func IsHeldUp(r Request, edits ...Edit) Action {
	return heldUp(arrival(r, edits...)+", and "+r.remotePeer()+" does not answer yet", r.Type, Arrives(r, edits...))
}

// The other requests whose answer a fake peer holds back.
var (
	NotificationIsHeldUp = heldUp("downlink data arrives, and the MME does not answer the notification yet",
		wire.DownlinkDataNotification, DownlinkDataArrives)
	NewBearerIsHeldUp = heldUp("the PGW requests a dedicated bearer, and the SGW does not answer yet", wire.CreateBearerRequest, Action{Apply: askForBearer})
)

func triggeredIsHeldUp(command Request) Action {
	t := triggeredBy[command.Type].Type
	return heldUp(arrival(command)+", and the SGW does not answer the "+t.String()+" yet", t, Action{Apply: func(tc *testContext) {
		tc.Send(command.Procedure)
		if Presuming(AnswersCommand).Verify(tc); tc.Call().Reply.Type != t {
			tc.Lacks("a PGW that grants " + article(command.Type))
		}
	}})
}

// Pending is a procedure that waits for a fake peer, as a case of a family.
type Pending struct {
	request Request
	// Ready is the state from which it Begins.
	Ready  Condition
	Begins Action
}

// Traits implements [spec.Member].
func (p Pending) Traits() spec.Traits { return p.request.Traits() }

// PendingProcedures lists those of a session that a gateway can be kept waiting in.
func (n Node) PendingProcedures() (all []Pending) {
	if n.Is(PGW) {
		return []Pending{
			{CreateBearerRequest, ActiveSession, NewBearerIsHeldUp},
			{ModifyBearerCommand, ActiveSession, triggeredIsHeldUp(ModifyBearerCommand)},
			{DeleteBearerCommand, n.HasDedicatedBearer(), triggeredIsHeldUp(DeleteBearerCommand)},
		}
	}
	for _, r := range slices.Concat(BearerRequests, Commands) {
		all = append(all, Pending{r, n.IsReadyFor(r), IsHeldUp(r)})
	}
	notification := Request{peer.Notify, []spec.Feature{UserPlane}}
	return append(all, Pending{ModifyBearerRequest, ActiveSession, IsHeldUp(ModifyBearerRequest, WithNewRATType)},
		Pending{notification, IdleSession, NotificationIsHeldUp})
}

// The stimuli that end a wait.
var (
	// HeldAnswerComes lets a node have put the later request off, or have dropped it for its sender to repeat.
	HeldAnswerComes = Action{Text: "the answer that was held back comes", Apply: func(tc *testContext) {
		tc.Listens()
		tc.StopScripts()
		if c := tc.Call(); !tc.Until(remote.AnswerTimeout.Of(tc.T), func() bool { return c.Reply != nil }) {
			tc.Resend(c)
		}
		tc.Listens()
	}}
	LaterBearerIsAnsweredFirst = Action{Text: "the later request is answered first", Apply: answerInReverse}
)

func answerInReverse(tc *testContext) {
	for _, h := range slices.Backward(tc.Heard(wire.CreateBearerRequest)) {
		if h.Answer == nil && !h.Again {
			tc.AnswerNow(h)
		}
	}
	tc.Listens()
}

// heldUpToo is a second procedure like one that waits. The row is unsupported by a node that has only one outstanding at a time.
func heldUpToo(text string, t wire.MessageType, cause Action) Action {
	return Action{Text: text + ", and that is not answered yet either", Apply: func(tc *testContext) {
		if !holdUp(tc, t, cause) {
			tc.Lacks("a node that has two such " + t.String() + "s outstanding at once")
		}
	}}
}

// The second requests.
var (
	SecondSessionIsHeldUp = heldUpToo("a Create Session Request arrives", wire.CreateSessionRequest, Arrives(CreateSessionRequest))

	PGWAsksForSecondBearer = heldUpToo("a Create Bearer Request arrives for another bearer", wire.CreateBearerRequest, Arrives(CreateBearerRequest, onIEs("", func(ies wire.IEs) wire.IEs {
		return InBearer(TFT).Replace(ies, func(wire.IE) wire.IEs { return wire.IEs{wire.New(otherFilters)} })
	})))
	OtherUEGetsBearerRequested = heldUpToo("the PGW requests a dedicated bearer for the other UE", wire.CreateBearerRequest, Action{Apply: func(tc *testContext) {
		ForFirstSession.Apply(tc)
		askForBearerAnd(tc, RepliesMeanwhile("a PGW that serves a Command while its own request waits").Verify)
	}})
)

// RepliesMeanwhile is for a request that comes while another procedure waits. The row is unsupported by a node that puts it off.
func RepliesMeanwhile(needed string) Check {
	return Check{Text: "a reply, unless the node puts the request off", Verify: func(tc *testContext) {
		if !tc.Await(tc.Call()) {
			tc.Listens()
			tc.Lacks(needed)
		}
	}}
}

func latestCall(tc *testContext, r Request) *peer.Call {
	for _, c := range slices.Backward(tc.Calls) {
		if c.Type == r.Type && !c.Session.IsProbe() {
			return c
		}
	}
	return nil
}

// OfTheEarlier makes a check on the reply to the latest request of a kind, which becomes the row's latest request.
func OfTheEarlier(r Request, c Check) Check {
	return Check{Text: "to the " + r.Type.String() + ", " + c.Text, Verify: func(tc *testContext) {
		turnTo(tc, latestCall(tc, r))
		c.Verify(tc)
	}}
}

// AcceptsEach judges the replies to the latest session's requests of a kind.
func AcceptsEach(r Request) Check {
	return Check{Text: "to each " + r.Type.String() + ", " + Accepts.Text, Verify: func(tc *testContext) {
		for _, c := range slices.Clone(tc.Calls) {
			if c.Type == r.Type && c.Session == tc.Session() {
				turnTo(tc, c)
				Accepts.Verify(tc)
			}
		}
	}}
}

// turnTo makes an earlier request the row's latest.
func turnTo(tc *testContext, c *peer.Call) {
	tc.Calls = append(slices.DeleteFunc(tc.Calls, func(other *peer.Call) bool { return other == c }), c)
}

// StaysDeleted asks after the session. A node that keeps the TEID of any deleted session fails another row, and here only has to have lost the session.
var StaysDeleted = Check{Text: "no service on the session's TEID, from a node that goes on answering", Verify: func(tc *testContext) {
	gone := tc.Session()
	c := tc.Send(peer.Inquiry)
	if !showsSession(tc, c) {
		return
	}
	tc.NewSession()
	tc.Presuming(func() { reach(tc, After(attaches, IsServed(DeleteSessionRequest))) })
	if !showsSession(tc, tc.Send(peer.Inquiry)) {
		tc.Fail(fmt.Sprintf("cause %v on TEID %#x, so the node knows the TEID again", c.Reply.Cause(), c.Reply.TEID))
	}
	keepsNone(tc, gone)
}}

// KeepsItIfAccepted is for a Create Session Request that a node may refuse.
var KeepsItIfAccepted = RejectsOr(KeepsTheSession)

// OldMMERefuses has the old MME refuse the request that it has held back, since the UE is being handed over.
var OldMMERefuses = Action{Text: "the old MME refuses with cause 110", Apply: func(tc *testContext) {
	requests := tc.Heard(wire.UpdateBearerRequest)
	h, why := requests[len(requests)-1], wire.New(wire.Cause{Value: wire.HandoverInProgress})
	refusal := wire.NewMessage(wire.UpdateBearerResponse, h.Session.Node.TEID, h.Sequence, why,
		wire.Group(wire.TypeBearerContext, wire.New(h.Session.Bearers[0]), why))
	tc.AnswerWith(h, refusal)
}}

// PGWGrantsTheCommand has the fake PGW send the request that a Command which it has held back triggers.
var PGWGrantsTheCommand = Action{Text: "the PGW grants the Command", Apply: func(tc *testContext) {
	commands := tc.Heard(wire.ModifyBearerCommand)
	tc.AnswerNow(commands[len(commands)-1])
}}

// IsTriggered is for the answer to a Command.
var IsTriggered = IsRequest.And(HasSequenceNumberOfRequest)

// KnowsNoDedicatedBearer is for the MME's answer to an Update Bearer Request for each bearer. The fake peers forget the bearer.
var KnowsNoDedicatedBearer = Edit{Text: "with cause 17, and cause 64 for the dedicated bearer", Message: func(_ *testContext, c *peer.Call) {
	refusing(c, wire.ContextNotFound)
}}

// KnowsItsDedicatedBearer is the control of a row that asks after one.
func (n Node) KnowsItsDedicatedBearer() Condition {
	return spec.Reached("the node has kept another UE's dedicated bearer", append(slices.Clip(n.HasDedicatedBearer().Reach), asStep(n.KeepsItsBearers()))...)
}

// PGWAnswersAtLast sends the answer that the fake PGW has held back.
var PGWAnswersAtLast = Action{Text: "the PGW accepts at last", Apply: func(tc *testContext) {
	tc.Session().InDoubt = true
	tc.StopScripts()
}}
