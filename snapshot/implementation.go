package snapshot

import (
	"fmt"
	"runtime/debug"

	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/snapshot/reference"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// implementation is the centre under test, with any seeded fault.
type implementation struct {
	centre msc.New
	bend   func(msc.Node) msc.Node
}

// plain is what a daemon runs.
func (i implementation) plain(local msc.Local) msc.Node {
	return i.bend(reference.Wire(local, i.centre(local), reference.Prompt))
}

// mortal is a node for which a panic is death, and no error of the tester's.
type mortal struct {
	t    *spec.T
	node msc.Node
}

func enter[V any](t *spec.T, call func() V) V {
	defer func() {
		if r := recover(); r != nil {
			t.Must(&binding.DiedError{How: fmt.Sprint("panic: ", r), Output: string(debug.Stack())})
		}
	}()
	return call()
}

func (m mortal) Take(s msc.Signal) []msc.Signal {
	return enter(m.t, func() []msc.Signal { return m.node.Take(s) })
}

func (m mortal) Steps() []msc.Signal { return enter(m.t, m.node.Steps) }
func (m mortal) Inspect() msc.State  { return enter(m.t, m.node.Inspect) }
func (m mortal) Clone() msc.Node     { return mortal{m.t, enter(m.t, m.node.Clone)} }
