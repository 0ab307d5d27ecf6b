package remote

import (
	"fmt"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/target"
)

// NeedsLife ends the row unless the node still answers. A row asks before it
// passes on silence, and before it blames the node for any.
func (n *Node) NeedsLife() {
	switch s := n.Sockets(); {
	case n.protocol.IsAlive(AnswerTimeout.Of(n.T)):
	case n.isShared() && n.comesBack():
		s.Congested()
		n.Must(&binding.DiedError{How: "it stopped answering for a while", Passing: true})
	case s != nil:
		n.Must(s.Lost())
	default:
		n.Fail("no answer to a later request either")
	}
}

// Listens waits until the node has answered something new, and all that it sent before is in.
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

// Awaits waits for what a request should bring about. A node that other rows
// keep busy may have lost the request, so it is resent between two signs of
// life, unless resend is nil or finds no need.
func (n *Node) Awaits(happened func() bool, resend func() bool) bool {
	wait := AnswerTimeout.Of(n.T)
	if n.Until(wait, happened) || n.Sockets() == nil {
		return happened()
	}
	if n.NeedsLife(); happened() || !n.isShared() || resend == nil || !resend() {
		return happened()
	}
	n.NeedsLife()
	if n.Until(wait, happened) {
		n.Sockets().Congested()
	}
	return happened()
}

// Missed fails the row for a message that has not come from a living node.
func (n *Node) Missed(got string) {
	if n.Sockets() != nil {
		n.NeedsLife()
	}
	n.Fail(got)
}

// confirm ends the run if nobody answers. A command gets time to start.
func (n *Node) confirm(s binding.Sockets) {
	wait, most := AnswerTimeout.Of(n.T), time.Duration(0)
	if len(n.Target().Command) > 0 {
		most = target.Patience.Of(n.T)
	}
	for try := wait / 16; !s.Confirmed(); try = min(2*try, wait) {
		if n.protocol.IsAlive(try) {
			s.Confirm()
			n.ForgetTrace()
		} else if n.Now() > most && try == wait {
			n.Must(s.Stuck(fmt.Sprintf("does not answer at %v: is anything listening there, and does it take %v as a peer?", n.At, n.peers[0].At.Addr())))
		}
	}
}
