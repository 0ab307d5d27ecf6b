package remote

import (
	"fmt"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/target"
)

// NeedsLife ends the row unless the node still answers. A row calls it before it passes because the
// node was silent, and before it fails the node for silence.
func (n *Node) NeedsLife() {
	switch wait := AnswerTimeout.Of(n.T); {
	case n.protocol.IsAlive(wait):
	case n.row == nil:
		n.Fail("no answer to a later request either")
	case n.isShared() && n.row.CanRestart():
		n.Must(n.row.Worn("has stopped answering"))
	case n.isShared() && n.comesBack():
		n.Must(n.row.Worn("stopped answering for a while"))
	case n.isShared() || !n.protocol.IsAlive(wait):
		n.Must(n.row.Lost())
	}
}

// NeedsSolitude makes the row run again alone, unless it is already alone on the node. It is for a
// row that would harm other rows on a shared node, or that cannot tell their messages from its own.
func (n *Node) NeedsSolitude() {
	if !n.IsAlone() {
		n.Must(&binding.DisturbedError{Why: "the row needs the node to itself", Alone: true})
	}
}

// IsAlone tells whether no other row uses the node while this one does.
func (n *Node) IsAlone() bool { return n.row == nil || n.row.IsAlone() }

// Overloaded has the row run again if other rows may have kept the node too busy for it.
func (n *Node) Overloaded(how string) {
	if !n.IsAlone() && !n.row.Refuses() {
		n.Must(&binding.DisturbedError{Why: "the node " + how + ", while other rows used it"})
	}
}

// Listens waits until the node has answered a new request, and everything that the node sent before
// that answer has arrived.
func (n *Node) Listens() {
	n.NeedsLife()
	n.RunFor(n.Slack())
}

func (n *Node) comesBack() bool {
	for end := n.Now() + target.Patience.Of(n.T); n.Now() < end; {
		if n.protocol.IsAlive(AnswerTimeout.Of(n.T)) {
			return true
		}
	}
	return false
}

// Awaits waits for the effect of a request. A node that other rows keep busy may have lost the
// request, so Awaits calls resend, and checks before and afterwards that the node is alive. Nothing
// is resent if resend is nil or returns false.
func (n *Node) Awaits(happened func() bool, resend func() bool) bool {
	wait := AnswerTimeout.Of(n.T)
	if n.Until(wait, happened) || n.Sockets() == nil {
		return happened()
	}
	if n.NeedsLife(); happened() || !n.isShared() || resend == nil || !resend() {
		return happened()
	}
	n.NeedsLife()
	if n.Until(wait, happened) && n.row.CanRestart() {
		n.Must(n.row.Worn("has lost a request"))
	} else if happened() {
		n.row.Congested()
	}
	return happened()
}

// InVain adds to the words for a missing message how long the row has waited for it, as in "no reply in 2s".
func (n *Node) InVain(missing string) string {
	waited := max(n.Now()-n.LastSent(), AnswerTimeout.Of(n.T))
	if waited >= 2*time.Second { // The rest is that of a probe, and differs from run to run.
		return fmt.Sprint(missing, " in ", waited.Truncate(time.Second))
	}
	return fmt.Sprint(missing, " in ", waited.Truncate(100*time.Millisecond))
}

// Missed fails the row because a message has not come, after checking that the node is still alive.
func (n *Node) Missed(got string) {
	if n.Sockets() != nil {
		n.NeedsLife()
	}
	n.Fail(got)
}
