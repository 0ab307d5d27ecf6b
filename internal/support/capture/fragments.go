package capture

import (
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// gopacket's own reassembly has no bound on its memory. These bound the datagrams that wait, the fragments of each, and
// how long they wait, after which the identification may be another datagram's.
const maxPending, maxFragments, maxWait = 256, 128, time.Minute

type fragmentKey struct {
	src, dst netip.Addr
	id       uint32
	protocol layers.IPProtocol
}

type fragment struct {
	offset int
	more   bool
	data   []byte
}

// partial is a datagram of which some fragments have come.
type partial struct {
	key   fragmentKey
	since time.Time
	parts []fragment
	// wasWhole says that any parts are copies, as from a mirror port.
	wasWhole bool
}

// reassembler holds the latest datagrams that have come in fragments.
type reassembler struct {
	pending []partial
	lost    int
}

// add returns a datagram's payload once it is whole.
func (r *reassembler) add(key fragmentKey, f fragment, now time.Time) (whole []byte) {
	p := partial{key: key, since: now}
	if i := slices.IndexFunc(r.pending, func(p partial) bool { return p.key == key && now.Sub(p.since) < maxWait }); i >= 0 {
		p = r.pending[i]
		r.pending = slices.Delete(r.pending, i, i+1)
	}
	isCopy := func(other fragment) bool { return other.offset == f.offset && len(other.data) == len(f.data) }
	if len(p.parts) < maxFragments && f.offset+len(f.data) < 1<<16 && !slices.ContainsFunc(p.parts, isCopy) && p.size()+len(f.data) < 1<<17 {
		f.data = slices.Clone(f.data)
		p.parts = append(p.parts, f)
		slices.SortStableFunc(p.parts, func(a, b fragment) int { return a.offset - b.offset })
	}
	if whole = p.whole(); whole != nil {
		p.parts, p.wasWhole = nil, true
	}
	if r.pending = append(r.pending, p); len(r.pending) > maxPending {
		i := max(slices.IndexFunc(r.pending, func(p partial) bool { return p.wasWhole && p.parts == nil }), 0)
		r.forget(r.pending[i])
		r.pending = slices.Delete(r.pending, i, i+1)
	}
	return whole
}

func (p partial) size() (n int) {
	for _, f := range p.parts {
		n += len(f.data)
	}
	return n
}

func (p partial) whole() (payload []byte) {
	for _, f := range p.parts {
		if f.offset > len(payload) {
			break
		}
		if payload = append(payload, f.data[min(len(payload)-f.offset, len(f.data)):]...); !f.more {
			return payload
		}
	}
	return nil
}

func (r *reassembler) forget(p partial) {
	if !p.wasWhole {
		r.lost++
	}
}

// giveUp returns the number of datagrams that were never completed.
func (r *reassembler) giveUp() int {
	for _, p := range r.pending {
		r.forget(p)
	}
	lost := r.lost
	*r = reassembler{}
	return lost
}
