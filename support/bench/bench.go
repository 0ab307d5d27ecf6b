// Package bench is the test network for rows that exchange datagrams with implementations
// which have a management port. The test network carries packets between the nodes, keeps the
// time, and records every packet. The package also has the steps that such suites share.
//
// The test network works alike on every binding. With a stepped clock, it proves that a node
// is silent by a barrier: a step of no time, which the node answers once it has handled all
// its input. On the wall clock, it listens for as long as [Tolerance].
package bench

import (
	"cmp"
	"errors"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/clock"
	"github.com/roamcheck/roamcheck/support/mgmt"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// The steps that act on a test network.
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

// Tolerance is how far off a time may be on the wall clock. A stepped clock has no tolerance.
var Tolerance = spec.Duration("tolerance", 100*time.Millisecond, 250*time.Millisecond,
	"on the wall clock: how early or late a timer may be, and how long an answer may take")

// Layout describes the test network of one protocol.
type Layout struct {
	// Topology's first node is the one under test.
	binding.Topology
	// Names stand for addresses in traces and failures.
	Names map[netip.Addr]string
	// Port, if set, is the usual UDP port. Traces show any other.
	Port uint16
	// Decode reads the protocol's messages. The test network reads IGMP itself.
	Decode func(ip.Packet) (Message, error)
	// Listener, if set, takes the output from the start, as after [Bench.Listen].
	Listener Listener
	// Periodic is the output that may come whenever time passes.
	Periodic []Pattern
	// Tolerance, if set, takes the place of the package's [Tolerance].
	Tolerance *spec.Param[time.Duration]
	// Lateness is how late the tester may run on the wall clock and still be trusted. It applies
	// only if it is more than half the tolerance.
	Lateness time.Duration
	// Timed maps the name of a periodic timer to its output. That output is allowed once the
	// deadline that STATUS showed for the timer has come.
	Timed map[string]Pattern
	// Running names the fields of STATUS that change as timers fire, such as
	// the fill of a buffer that is being flushed.
	Running []string
}

// Bench is the test network of one row. It is also the row's test context, on which the steps act.
type Bench struct {
	*spec.T
	layout Layout
	net    binding.Network
	nodes  []*node

	// On a stepped network, slack is zero and the field now holds the time. Otherwise, the field
	// wall tells the time.
	slack time.Duration
	now   time.Duration
	wall  clock.Wall
	// quietAt is when the last signal has had all its effect.
	quietAt time.Duration

	history []*Packet
	// pending is the output that no check has accounted for, and taken is the output that a check
	// has accounted for.
	pending, taken []*Packet
	allowed        []Pattern
	listener       Listener
	answerers      []*answerer
	// before is STATUS at the start of the stimulus, and after is the latest STATUS.
	before, after snapshot
}

type node struct {
	binding.Node
	client mgmt.Client
	// groups are the memberships that the node has announced, and cut has the links from which the
	// node is cut off.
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
	// Packets that a node sent before this row are read only to learn which groups the node is in.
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
	b.checkAnswer(err)
}

// checkAnswer ends the row on an error. An invalid answer counts against the implementation.
func (b *Bench) checkAnswer(err error) {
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
		return strings.Join(items[:most], ", ") + ", and " + english.Count(len(items)-most, "other")
	default:
		return strings.Join(items, ", ")
	}
}
