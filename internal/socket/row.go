package socket

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync/atomic"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// maxWaiting is how many datagrams may wait for one row.
const maxWaiting = 2048

// row implements [binding.Sockets].
type row struct {
	*hub
	ctx          context.Context
	tag, ordinal uint32
	own          []netip.AddrPort
	// lease is one more than the number that the row has leased.
	lease   int
	inbox   chan binding.Frame
	overrun atomic.Bool
	// sent is when the row has last sent something.
	sent time.Time
}

func (r *row) offer(f binding.Frame) {
	select {
	case r.inbox <- f:
	default:
		r.overrun.Store(true)
	}
}

func (r *row) Deliver(f binding.Frame) error {
	p, err := ip.Decode(f.Datagram)
	if err != nil {
		return err
	}
	r.sent = time.Now()
	return r.send(p)
}

// suspicion is how long before an implementation's last word a datagram may have been on its way to kill it.
const suspicion = 100 * time.Millisecond

func (r *row) death() error {
	err := r.died()
	if died, ok := errors.AsType[*binding.DiedError](err); ok {
		r.mu.Lock()
		defer r.mu.Unlock()
		died.Bystander = r.sent.Before(r.heard.Add(-suspicion))
	}
	return err
}

func (r *row) Collect(wait time.Duration) (frames []binding.Frame, err error) {
	if wait > 0 && len(r.inbox) == 0 {
		select {
		case f := <-r.inbox:
			frames = append(frames, f)
		case <-time.After(wait):
		case <-r.ctx.Done():
		}
	}
	for range len(r.inbox) {
		frames = append(frames, <-r.inbox)
	}
	if r.overrun.Load() {
		return nil, r.Stuck("floods: more datagrams than can be taken in")
	}
	return frames, r.death()
}

func (r *row) Stuck(why string) error {
	if r.process == nil {
		return &binding.StuckError{Why: why}
	}
	return r.process.Stuck(why)
}

func (r *row) Lost() error {
	lost := &binding.DiedError{How: "it has stopped answering"}
	if r.confirmed.Store(false); r.process != nil {
		lost.Output = r.process.Output()
		r.process.Stop()
	}
	return lost
}

// Lease goes round, so that a number rests as long as it can.
func (r *row) Lease(n int) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for i := range n {
		number := (int(r.tag%(1<<24)) + i) % n
		if !slices.ContainsFunc(r.rows, func(other *row) bool { return other.lease == number+1 }) {
			r.lease = number + 1
			return number, nil
		}
	}
	return 0, &binding.SetupError{Why: fmt.Sprintf("there are identities for only %d rows at a time; use fewer --jobs", n)}
}

func (r *row) OtherTags() (tags []uint32) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, other := range r.rows {
		if other != r {
			tags = append(tags, other.tag)
		}
	}
	return tags
}

func (r *row) Bind(at netip.AddrPort) (netip.AddrPort, error) {
	at, err := r.listen(at, r)
	if err != nil {
		return at, &binding.SetupError{Why: "a fake peer cannot listen on " + at.String() + ": " + err.Error()}
	}
	r.own = append(r.own, at)
	return at, nil
}

func (*row) Ask(int, string) ([]string, error) { return nil, errUnmanaged }
func (*row) Stepped() bool                     { return false }
func (r *row) Tag() uint32                     { return r.tag }
func (r *row) Ordinal() uint32                 { return r.ordinal }
func (r *row) Lasting() bool                   { return !r.isolated }
func (r *row) Confirmed() bool                 { return r.confirmed.Load() }
func (r *row) Congested()                      { r.stagger.widen() }
func (r *row) Confirm()                        { r.confirmed.Store(true) }
func (r *row) Close()                          { r.leave(r) }
