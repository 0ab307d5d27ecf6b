package gtpv2

import (
	"fmt"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/target"
)

// isAlive tells whether the node answers an Echo Request, or failing that
// reacts to a request of its role.
func (w *World) isAlive(wait time.Duration) bool {
	s := w.newSession(w.imsi(0))
	w.Sessions, s.probe = append([]*Session{s}, w.Sessions...), true
	heard := len(w.heard)
	alive := func() bool {
		return slices.ContainsFunc(w.heard[heard:], func(h *Heard) bool { return h.ofProbe() && (h.Call != nil || h.Session == s) })
	}
	request := CreateSession
	if w.Role == MME {
		request = UpdateBearer
	}
	mark := Edit{Message: func(_ *World, c *Call) { c.probe, c.edited = true, false }}
	w.send(Echo, s, mark)
	if w.Until(wait/8, alive) {
		return true
	}
	w.send(request, s, mark)
	return w.Until(wait, alive)
}

// NeedsLife ends the row unless the node still answers. A row asks before it
// passes on silence, and before it blames the node for any.
func (w *World) NeedsLife() {
	switch s := w.Sockets(); {
	case w.isAlive(AnswerTimeout.Of(w.T)):
	case w.isShared() && w.comesBack():
		s.Congested()
		w.Must(&binding.DiedError{How: "it stopped answering for a while", Passing: true})
	case s != nil:
		w.Must(s.Lost())
	default:
		w.Fail("no answer to an Echo Request, nor to another request")
	}
}

func (w *World) comesBack() bool {
	for end := w.Now() + target.Patience.Of(w.T); w.Now() < end; {
		if w.isAlive(AnswerTimeout.Of(w.T)) {
			return true
		}
	}
	return false
}

// awaiting waits for what a call should bring about. A node that other rows keep
// busy may have lost the call, so it is resent once, as clause 7.6 provides,
// between two signs of life.
func (w *World) awaiting(c *Call, happened func() bool) bool {
	wait := AnswerTimeout.Of(w.T)
	if w.Until(wait, happened) || !w.isShared() || c == nil || c.Reply != nil || c.resent {
		return happened()
	}
	if w.NeedsLife(); happened() {
		return true
	}
	c.resent = true
	w.Resend(c)
	w.NeedsLife()
	if w.Until(wait, happened) {
		w.Sockets().Congested()
	}
	return happened()
}

// Missed fails the row for a message that has not come from a living node.
func (w *World) Missed(got string) {
	if c := w.Call(); w.Sockets() != nil && (c == nil || !c.resent) {
		w.NeedsLife()
	}
	w.Fail(got)
}

// confirm ends the run if nobody answers. A command gets time to start.
func (w *World) confirm(s binding.Sockets) {
	wait, most := AnswerTimeout.Of(w.T), time.Duration(0)
	if len(w.Target().Command) > 0 {
		most = target.Patience.Of(w.T)
	}
	for try := wait / 16; !s.Confirmed(); try = min(2*try, wait) {
		if w.isAlive(try) {
			s.Confirm()
			w.ForgetTrace()
		} else if w.Now() > most && try == wait {
			w.Must(s.Stuck(fmt.Sprintf("does not answer at %v: is anything listening there, and does it take %v as a peer?", w.node, w.peers[w.Role.Peers()[0]].Addr())))
		}
	}
}
