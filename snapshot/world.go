package snapshot

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/snapshot/internal/network"
	"github.com/roamcheck/roamcheck/snapshot/internal/tcp"
	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/snapshot/reference"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// world is one run of a network, or the space of all its runs. The tester is
// every channel, so it decides what happens next, also among daemons.
type world struct {
	*spec.T
	role  binding.Role
	under implementation
	plan  plan

	run   *network.Run
	space *network.Space
	// closing ends what the row has started in the lab.
	closing []func()
	*recorder
	// longestHold is what a run in lockstep has measured.
	longestHold int
}

func open(t *spec.T, role binding.Role, under implementation) *world {
	if t.Stranger() && t.Target() == nil {
		t.Must(errors.New("a centre in Go goes under the rows with snapshot.For, and not with harness.Implementation"))
	}
	return &world{T: t, role: role, under: under, recorder: &recorder{t: t}}
}

// inGo is the plan's setup with its nodes in this process.
func (w *world) inGo() network.Setup {
	if w.Target() != nil {
		w.Must(&binding.UnsupportedError{Lacks: "a centre in Go, under snapshot.For"})
	}
	p, centre := w.plan, w.under.centre
	if p.other != nil {
		centre = p.other
	}
	p.NewNode = func(local msc.Local) msc.Node {
		return mortal{w.T, enter(w.T, func() msc.Node {
			node := reference.Wire(local, centre(local), p.service)
			if p.layer != nil {
				node = p.layer(node, local, centre)
			}
			return w.under.bend(node)
		})}
	}
	return p.Setup
}

// daemons is the same with a process for each cell, where the binding has those.
func (w *world) daemons() network.Setup {
	setup := w.plan.Setup
	var topology binding.Topology
	for _, c := range setup.Graph.Cells() {
		topology.Nodes = append(topology.Nodes, binding.Node{Name: string(c), Role: w.role, Config: tcp.LabConfig(setup.Graph, c)})
	}
	opened, err := w.Binding().Open(w.Context(), topology)
	w.Must(err)
	w.closing = append(w.closing, opened.Close)
	streams, ok := opened.(binding.Streams)
	if !ok {
		return w.inGo()
	}
	setup.NewNode = func(local msc.Local) msc.Node {
		r := tcp.NewRemote(w.T, streams, slices.Index(setup.Graph.Cells(), local.Cell), local, setup.Units)
		w.closing = append(w.closing, r.Close)
		r.Start()
		return r
	}
	return setup
}

// running starts the plan's network when a step first needs it.
func (w *world) running() *network.Run {
	if w.run == nil {
		setup := w.inGo
		if !w.plan.inGo {
			setup = w.daemons
		}
		w.start(setup())
	}
	return w.run
}

func (w *world) start(setup network.Setup) {
	w.recorder = &recorder{t: w.T, cells: setup.Graph.Cells(), steps: w.steps}
	w.run = network.NewRun(setup, w.recorder)
}

func (w *world) make(m network.Move) { w.judge(w.running().Make(m)) }

func (w *world) judge(err error) {
	if v, ok := errors.AsType[*network.Violation](err); ok {
		w.Fail(v.What)
	}
	w.Must(err)
}

// show runs a trace of the exploration again, into the row's own.
func (w *world) show(t network.Trace) {
	w.ForgetTrace()
	w.steps = 0
	w.start(w.inGo())
	_ = w.run.Replay(t) // its last step may be the violation that is being shown
	w.outputs = nil
}

// Begin implements [spec.World].
func (w *world) Begin() { w.outputs = nil }

// Observe implements [spec.World]. Each step has already looked.
func (*world) Observe() {}

// Conclude implements [spec.World].
func (w *world) Conclude() {
	if w.whole(); len(w.outputs) > 0 {
		w.Fail(w.given())
	}
}

func (w *world) given() string {
	var texts []string
	for _, o := range w.outputs[:min(len(w.outputs), 6)] {
		texts = append(texts, strings.TrimSuffix(fmt.Sprintf("%q from %s to %s", o.Signal, o.at, o.Peer), " to "))
	}
	if len(texts) == 0 {
		return "nothing"
	}
	return strings.Join(texts, ", ")
}

// Close implements [spec.World].
func (w *world) Close() {
	for _, end := range slices.Backward(w.closing) {
		end()
	}
}
