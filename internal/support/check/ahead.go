package check

import (
	"sync"
	"sync/atomic"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file lets a second core find the messages that have no fault of their own, which is a third of the work.

type ahead struct {
	// isFlawless has a place for each datagram that is to come, and next is that of the one at hand.
	isFlawless []atomic.Bool
	next       int
	message    wire.Message
}

// LookAhead is given the datagrams that [Checker.Take] gets next. They must stay as they are until done is called. It changes no
// finding: where it is not ahead, the message is judged as usual.
func (c *Checker) LookAhead(datagrams []capture.Datagram) (done func()) {
	flags, m := make([]atomic.Bool, len(datagrams)), &c.ahead.message
	c.ahead.isFlawless, c.ahead.next = flags, 0
	var core sync.WaitGroup
	core.Go(func() {
		for i, d := range datagrams {
			flags[i].Store(d.Protocol == capture.GTPv2 && m.Decode(d.Payload) == nil && m.Piggybacked == nil &&
				len(c.grammar.Problems(m)) == 0 && len(slotrules.Remarks(c.grammar, m)) == 0)
		}
	})
	return core.Wait
}

func (a *ahead) pass() (isFlawless bool) {
	a.next++
	return a.next <= len(a.isFlawless) && a.isFlawless[a.next-1].Load()
}
