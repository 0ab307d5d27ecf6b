package snapshot

import (
	"errors"
	"fmt"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/snapshot/internal/network"
	"github.com/roamcheck/roamcheck/support/spec"
)

// The vocabulary of rows that explore. Each failure leaves a shortest run to it in the trace.

var explores = does("every interleaving is explored, from every placement", func(w *world) {
	w.Signal("EXPLORE")
	space, culprit, err := network.Explore(w.Context(), w.inGo(), func(v view) bool { _, broken := w.plan.breach(v); return broken })
	if errors.Is(err, network.ErrTooLarge) {
		w.Doubt("the exploration was not finished; does State.Other hold something that grows, such as a counter?")
		w.Fail(err.Error())
	}
	if err != nil {
		w.show(culprit)
		w.judge(err)
	}
	if w.space = space; w.plan.layer == nil {
		w.Count("states", space.Distinct())
	} else {
		w.Count("states", space.Size())
	}
})

// refute fails the row with the run to a state.
func (w *world) refute(c claim, state int32, how string) {
	t := w.space.TraceTo(state)
	w.show(t)
	w.Want(c.text)
	if c.holds(w.run.View) {
		w.Want("a centre that does the same whenever it looks the same")
		w.Fail("a run that breaks " + c.text + " on clones, and not when it is made again; Inspect or Clone leaves state out")
	}
	w.Fail(fmt.Sprintf("%s, after the %d steps below%s", c.flaw(w.space.View(state))(), t.Len(), how))
}

// whole fails the row if the exploration has been cut short.
func (w *world) whole() {
	if w.space != nil && w.space.Stopped {
		last := int32(w.space.Size() - 1)
		c, _ := w.plan.breach(w.space.View(last))
		w.refute(c, last, "")
	}
}

func always(c claim) check {
	return checks("in every state: "+c.text, func(w *world) {
		if state, broken := w.space.Nearest(c.broken); broken {
			w.refute(c, state, "")
		}
	})
}

func eventually(c claim) check {
	return checks("in every weakly fair run, at some point and from then on: "+c.text, func(w *world) {
		w.whole()
		if t, unstable := w.space.Unstable(c.holds); unstable {
			w.show(t)
			w.Fail(fmt.Sprintf("a step that undoes it: the last of the %d below", t.Len()))
		}
		if state, evaded := w.space.Evades(c.holds); evaded {
			w.refute(c, state, ", and a fair run need never mend that")
		}
	})
}

var exactlyOnce = spec.All(always(singleDelivery), eventually(delivered), eventually(noResidue))

// counterexample keeps the shortest run that refutes a claim, and lets it run out, as the row's trace.
func counterexample(text string, find func(*network.Space) (int32, bool)) check {
	return checks(text, func(w *world) {
		w.whole()
		state, exists := find(w.space)
		spec.Expect(w.T, exists, gomega.BeTrue(), says("no such run"))
		t := w.space.TraceTo(state)
		w.show(t)
		w.Count("steps", t.Len())
		runsOut.Apply(w)
	})
}

func never(text string, c claim) check {
	return counterexample(text, func(s *network.Space) (int32, bool) { return s.Evades(c.holds) })
}

var (
	mayMiss         = never("a fair run in which the unit never has the message", delivered)
	mayLeaveResidue = never("a fair run in which a centre keeps its copy for ever", noResidue)
	mayDeliverTwice = counterexample("a run that delivers twice", func(s *network.Space) (int32, bool) { return s.Nearest(singleDelivery.broken) })
)
