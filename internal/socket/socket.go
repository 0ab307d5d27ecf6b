// Package socket is the binding of an implementation that listens on UDP and
// has no management port. The fake peers are ordinary sockets, which rows
// share: each row sees every datagram, and picks its own out by its tag.
package socket

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/roamcheck/roamcheck/internal/child"
	"github.com/roamcheck/roamcheck/support/binding"
)

// Place is where an implementation and its peers run.
type Place interface {
	// Do calls f so that the sockets which it opens are in the place.
	Do(f func() error) error
	// Start starts the implementation. It returns nil for one that already runs.
	Start() (*child.Process, error)
	Close()
}

// Options say how a binding reaches an implementation.
type Options struct {
	// NewPlace is called once, or with Isolated for each row.
	NewPlace func(binding.Topology) (Place, error)
	Isolated bool
	// Rate is the most datagrams that are sent in a second.
	Rate int
	// Slowed, if set, is called once, when the implementation first loses a request.
	Slowed func()
}

// Binding implements [binding.Binding].
type Binding struct {
	Options

	stagger stagger

	mu        sync.Mutex
	shared    *hub
	tag, rows uint32
}

// New returns a binding. It opens and starts nothing.
func New(o Options) *Binding {
	// A node remembers sequence numbers for a while, also those of the last run.
	return &Binding{Options: o, tag: rand.Uint32(), stagger: stagger{slowed: o.Slowed}}
}

// Pace implements [binding.Binding].
func (b *Binding) Pace() binding.Pace {
	if b.Isolated {
		return binding.Pace{Jobs: 24, Cases: 10}
	}
	// Each row may have to wait for a datagram of each other row's, and should not for long.
	return binding.Pace{Jobs: min(32, b.Rate/10), Cases: 10, Shared: true}
}

// Open implements [binding.Binding].
func (b *Binding) Open(ctx context.Context, t binding.Topology) (binding.Network, error) {
	if err := b.stagger.wait(ctx); err != nil {
		return nil, err
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	h := b.shared
	if h == nil || h.died() != nil {
		if h != nil {
			h.close()
		}
		b.shared, h = nil, &hub{gap: time.Second / time.Duration(b.Rate), isolated: b.Isolated, stagger: &b.stagger}
		place, err := b.NewPlace(t)
		if err != nil {
			return nil, err
		}
		if err := h.open(place, t.Endpoints); err != nil {
			h.close()
			return nil, err
		}
	}
	if b.tag++; !b.Isolated {
		b.shared = h
	}
	b.rows++
	return h.join(ctx, b.tag, b.rows-1), nil
}

// Restart implements [binding.Restarter].
func (b *Binding) Restart() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if h := b.shared; h != nil && h.process != nil {
		h.process.Stop()
		b.stagger.skip()
	}
}

// Close implements [binding.Binding].
func (b *Binding) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.shared != nil {
		b.shared.close()
		b.shared = nil
	}
	return nil
}

var errUnmanaged = errors.New("the implementation has no management port")
