package check

import (
	"cmp"
	"maps"
	"math/bits"
	"net/netip"
	"slices"
	"strings"
	"time"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file sums a capture up.

// Totals count what a capture has had.
type Totals struct {
	// Messages are those of GTPv2-C, without the Copies from a mirror port. UserPackets are those of GTP-U.
	Messages, Copies, UserPackets int
	// Answered are the requests whose reply is there too, and Relayed those of them that an SGW is seen to pass on.
	Answered, Relayed int
	// Sessions are those whose creation is there, on each interface. Counters are the messages with a Recovery.
	Sessions, Counters int
	// Transfers are the handovers and context transfers between two MMEs that are accepted.
	Transfers int
	// MostTunnels is the most that were live at once, and Forgotten are those that were dropped for the limit.
	MostTunnels, Forgotten int
	// Covered is the time from the first packet of GTP to the last.
	Covered time.Duration
	// HasTooManyNodes says that some addresses were not followed.
	HasTooManyNodes bool
}

// Node is an address that has sent or received GTPv2-C.
type Node struct {
	Addr netip.Addr
	// Role is empty if the capture does not tell it.
	Role           string
	Sent, Received int
}

// Procedure sums up the requests of one type on one interface.
type Procedure struct {
	Type wire.MessageType
	// Interface is empty if the capture does not tell it.
	Interface                            string
	HasReply                             bool
	Requests, Resent, Answered, Rejected int
	// Causes counts those of the rejections.
	Causes map[wire.CauseValue]int
	// Longest is the longest time to a reply, and times counts them in steps of at most a sixteenth.
	Longest time.Duration
	times   histogram
}

func (p *path) tallyOf(t wire.MessageType, hasReply bool) *Procedure {
	i := slices.IndexFunc(p.procedures, func(other *Procedure) bool { return other.Type == t })
	if i < 0 {
		i, p.procedures = len(p.procedures), append(p.procedures, &Procedure{Type: t, HasReply: hasReply, Causes: map[wire.CauseValue]int{}})
	}
	return p.procedures[i]
}

func (p *Procedure) count(cause wire.CauseValue, took time.Duration) {
	if p.Answered++; cause.Rejects() {
		p.Rejected++
		p.Causes[cause]++
	}
	p.times.add(bucketOf(took), 1)
	p.Longest = max(p.Longest, took)
}

// Percentile is the time within which a share of the replies have come, to within 10%.
func (p Procedure) Percentile(percent int) time.Duration {
	below := 0
	for _, b := range p.times {
		if below += b.count; 100*below >= percent*p.Answered && below < p.Answered {
			return b.from
		}
	}
	return p.Longest
}

func (p *Procedure) add(other *Procedure) {
	p.Requests, p.Resent, p.Answered = p.Requests+other.Requests, p.Resent+other.Resent, p.Answered+other.Answered
	p.Rejected, p.Longest = p.Rejected+other.Rejected, max(p.Longest, other.Longest)
	for cause, n := range other.Causes {
		p.Causes[cause] += n
	}
	for _, b := range other.times {
		p.times.add(b.from, b.count)
	}
}

// histogram has its buckets in order.
type histogram []bucket

type bucket struct {
	from  time.Duration
	count int
}

// bucketOf keeps the five highest bits of a time.
func bucketOf(took time.Duration) time.Duration {
	took = max(took, time.Microsecond)
	low := bits.Len64(uint64(took)) - 5
	return took >> low << low
}

func (h *histogram) add(from time.Duration, count int) {
	i, exists := slices.BinarySearchFunc(*h, from, func(b bucket, from time.Duration) int { return cmp.Compare(b.from, from) })
	if !exists {
		*h = slices.Insert(*h, i, bucket{from: from})
	}
	(*h)[i].count += count
}

// Totals returns them so far.
func (c *Checker) Totals() Totals {
	t := c.totals
	t.Covered, t.HasTooManyNodes = c.now, len(c.nodes) == maxNodes || len(c.paths) == maxPaths
	return t
}

// Began is the time of the first packet of GTP.
func (c *Checker) Began() time.Time { return c.began }

// RoleOf is empty if the capture has not told it so far.
func (c *Checker) RoleOf(addr netip.Addr) string {
	var names []string
	for i, name := range roleNames {
		if n := c.nodes[addr]; n != nil && addr.IsValid() && n.roles>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "+")
}

// Nodes lists them, the busiest first.
func (c *Checker) Nodes() (nodes []Node) {
	for addr, n := range c.nodes {
		if n.sent+n.received > 0 && addr.IsValid() {
			nodes = append(nodes, Node{addr, c.RoleOf(addr), n.sent, n.received})
		}
	}
	slices.SortFunc(nodes, func(a, b Node) int { return cmp.Or(b.Sent+b.Received-a.Sent-a.Received, a.Addr.Compare(b.Addr)) })
	return nodes
}

// Procedures lists them by interface and type.
func (c *Checker) Procedures() []Procedure {
	type key struct {
		name string
		kind wire.MessageType
	}
	sums := map[key]Procedure{}
	for ends, on := range c.paths {
		for _, t := range on.procedures {
			k := key{interfaceBetween(ends[0].roles, ends[1].roles), t.Type}
			sum, known := sums[k]
			if !known {
				sum = Procedure{Type: t.Type, Interface: k.name, HasReply: t.HasReply, Causes: map[wire.CauseValue]int{}}
			}
			sum.add(t)
			sums[k] = sum
		}
	}
	return slices.SortedFunc(maps.Values(sums), func(a, b Procedure) int {
		return cmp.Or(cmp.Compare(a.Interface, b.Interface), cmp.Compare(a.Type, b.Type))
	})
}
