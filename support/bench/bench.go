// Package bench is the world of rows that exchange datagrams with
// implementations which have a management port. It is the links between the
// nodes and the keeper of time, it records all that passes, and it has the
// steps that such suites share.
//
// A bench works alike on every binding. On a stepped network it proves silence
// with a barrier; on the wall clock it listens for a window of [Tolerance].
package bench

import (
	"cmp"
	"errors"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/clock"
	"github.com/roamcheck/roamcheck/support/mgmt"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// The steps that act on a bench.
type (
	// Action is something that the tester does.
	Action = spec.Action[*Bench]
	// Check is something that the tester expects.
	Check = spec.Check[*Bench]
	// Condition is a part of a precondition.
	Condition = spec.Condition[*Bench]
	// Part is a precondition, a stimulus or an expected behaviour.
	Part = spec.Part[*Bench]
	// Draft is a row that is being written.
	Draft = spec.Draft[*Bench]
	// Heading is what the rows of a table share.
	Heading = spec.Heading[*Bench]
)

// Tolerance is how far off a time may be on the wall clock. A stepped clock has none.
var Tolerance = spec.Duration("tolerance", 100*time.Millisecond, 250*time.Millisecond,
	"on the wall clock: how early or late a timer may be, and how long an answer may take")

// Layout is what a protocol tells the bench.
type Layout struct {
	// Topology's first node is the one under test.
	binding.Topology
	// Names stand for addresses in traces and failures.
	Names map[netip.Addr]string
	// Port, if set, is the usual UDP port. Traces show any other.
	Port uint16
	// Decode reads the protocol's messages. The bench reads IGMP itself.
	Decode func(ip.Packet) (Message, error)
	// Listener, if set, takes the output from the start, as after [Bench.Listen].
	Listener Listener
	// Periodic is the output that may come whenever time passes.
	Periodic []Pattern
	// Tolerance, if set, takes the place of the package's own.
	Tolerance *spec.Param[time.Duration]
	// Lateness is how late the tester may run on the wall clock and still be
	// trusted, if that is more than half the tolerance.
	Lateness time.Duration
	// Timed is the output of periodic timers, by their names. It may come once
	// STATUS has shown the timer to be due.
	Timed map[string]Pattern
	// Running names the fields of STATUS that change as timers fire, such as
	// the fill of a buffer that is being flushed.
	Running []string
}

// Bench is the world of one row.
type Bench struct {
	*spec.T
	layout Layout
	net    binding.Network
	nodes  []*node

	// slack is zero on a stepped network, where now is the time. Otherwise
	// wall tells the time.
	slack time.Duration
	now   time.Duration
	wall  clock.Wall
	// quietAt is when the last signal has had all its effect.
	quietAt time.Duration

	history []*Packet
	// pending is the output that no check has accounted for, and taken the rest.
	pending, taken []*Packet
	allowed        []Pattern
	listener       Listener
	answerers      []*answerer
	// before is STATUS at the start of the stimulus, and after the latest.
	before, after snapshot
}

type node struct {
	binding.Node
	client mgmt.Client
	// groups are the memberships that the node has announced, and cut the
	// links from which it is cut off.
	groups map[membership]bool
	cut    map[string]bool
	// next is when a stepped node next has something to do, or never.
	next time.Duration
}

// Open builds the layout on the row's binding and restarts every node.
func Open(t *spec.T, layout Layout) *Bench {
	net, err := t.Binding().Open(t.Context(), layout.Topology)
	t.Must(err)
	b := &Bench{T: t, layout: layout, net: net, listener: layout.Listener}
	opened := false
	defer func() {
		if !opened {
			b.Close()
		}
	}()
	if !net.Stepped() {
		b.slack = cmp.Or(layout.Tolerance, &Tolerance).Of(t)
	}
	for i, n := range layout.Nodes {
		b.nodes = append(b.nodes, &node{
			Node: n, groups: map[membership]bool{}, cut: map[string]bool{}, next: never,
			client: func(request string) ([]string, error) { return net.Ask(i, request) },
		})
	}
	if b.Sockets() == nil {
		b.restart()
	} else {
		b.wall.RunFrom(0)
	}
	opened = true
	return b
}

func (b *Bench) restart() {
	// What a node sent before this row matters only for the groups it is in.
	for _, f := range b.collect(0) {
		b.nodes[f.Node].note(b.read(f))
	}
	b.Signal(mgmt.Restart)
	if !b.net.Stepped() {
		b.wall.RunFrom(0)
	}
	for _, n := range b.nodes {
		b.request(n, mgmt.Restart)
	}
	for _, n := range b.nodes {
		b.barrier(n)
	}
	b.applied()
}

// Command sends a management request to a node, as a signal of that name.
func (b *Bench) Command(node string, r mgmt.Request) {
	b.Settle()
	b.Signal(r.Name)
	n := b.node(node)
	b.request(n, r.String())
	b.barrier(n)
	b.applied()
}

func (b *Bench) request(n *node, request string) {
	b.Log(spec.Event{At: b.Now(), From: "tester", To: n.Name, Text: request})
	_, err := n.client.Do(request)
	b.answered(err)
}

// answered blames a bad answer on the implementation.
func (b *Bench) answered(err error) {
	if bad, ok := errors.AsType[*mgmt.AnswerError](err); ok {
		b.Want("a valid answer to " + bad.Request)
		b.Fail(bad.Problem)
	}
	b.Must(err)
}

func (b *Bench) node(name string) *node {
	return b.nodes[slices.IndexFunc(b.nodes, func(n *node) bool { return n.Name == name })]
}

// Begin implements [spec.World].
func (b *Bench) Begin() { b.pending, b.taken, b.before = nil, nil, b.after }

// Observe implements [spec.World]: it is the signal STATUS.
func (b *Bench) Observe() {
	b.Signal(mgmt.Show)
	b.look()
}

// Conclude implements [spec.World].
func (b *Bench) Conclude() { b.nothingMore(b.pending) }

// Close implements [spec.World].
func (b *Bench) Close() { b.net.Close() }

// Name returns the name of an address, or the address itself.
func (b *Bench) Name(a netip.Addr) string {
	if name, ok := b.layout.Names[a]; ok {
		return name
	}
	return a.String()
}

// list joins descriptions, and says how many it leaves out.
func list(items []string) string {
	const most = 5
	switch {
	case len(items) == 0:
		return "nothing"
	case len(items) > most:
		return strings.Join(items[:most], ", ") + ", and " + plural(len(items)-most, "other")
	default:
		return strings.Join(items, ", ")
	}
}
