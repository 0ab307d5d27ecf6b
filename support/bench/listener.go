package bench

import (
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/mgmt"
)

// This file is for a world that is built on a bench, and keeps account of the
// output itself: that of an implementation which has no STATUS.

// Listener takes the output in the bench's place.
type Listener interface {
	// Owns tells whether a packet is for this row. Others leave no trace.
	Owns(*Packet) bool
	Hear(*Packet)
}

// Listen sets the listener.
func (b *Bench) Listen(l Listener) { b.listener = l }

func (b *Bench) hand(p *Packet) {
	if b.listener.Owns(p) {
		b.record(p, false)
		b.listener.Hear(p)
	}
}

// Sockets is the row's network if the implementation has no management port, and else nil.
func (b *Bench) Sockets() binding.Sockets {
	s, _ := b.net.(binding.Sockets)
	return s
}

// Post sends a packet at once. It is no signal.
func (b *Bench) Post(out Outgoing) { b.inject(out) }

// Until lets time pass until something has happened, for some time at most.
func (b *Bench) Until(most time.Duration, happened func() bool) bool {
	limit := b.Now() + most
	for b.pump(0); !happened() && b.Now() < limit; {
		b.advance(limit)
	}
	b.Reach(b.Now())
	return happened()
}

// IsCopy tells whether another row has the packet too, and answers it if it is nobody's.
func (p *Packet) IsCopy() bool { return p.frame.Copy }

// Pass carries output on along its link, which a listener's bench does not do by itself.
func (b *Bench) Pass(p *Packet) { b.carry(p) }

// Poll takes in what has been sent, and waits up to a time on the wall clock if that is nothing.
// A stepped clock does not move.
func (b *Bench) Poll(wait time.Duration) {
	for _, n := range b.nodes {
		b.barrier(n)
	}
	b.pump(wait)
}

// Tell sends a management request to a node. It is no signal.
func (b *Bench) Tell(node string, r mgmt.Request) { b.request(b.node(node), r.String()) }

// Blame ends the row for an implementation that does not do its part.
func (b *Bench) Blame(why string) {
	if n, ok := b.net.(binding.Witness); ok {
		b.Must(n.Stuck(why))
	}
	b.Must(&binding.StuckError{Why: why})
}
