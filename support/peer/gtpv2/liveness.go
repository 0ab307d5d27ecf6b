package gtpv2

import (
	"slices"
	"time"
)

// IsAlive implements [remote.Protocol]: the node answers an Echo Request, or
// failing that reacts to a request of its role.
func (w *World) IsAlive(wait time.Duration) bool {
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

// awaiting waits for what a call should bring about. It resends that once at most, as clause 7.6 provides.
func (w *World) awaiting(c *Call, happened func() bool) bool {
	return w.Awaits(happened, func() bool {
		if c == nil || c.Reply != nil || c.resent {
			return false
		}
		c.resent = true
		w.Resend(c)
		return true
	})
}
