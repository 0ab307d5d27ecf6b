package snapshot

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/snapshot/internal/network"
	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/spec/dsl"
)

// The vocabulary of rows that follow one whole run.

// watched makes a move, and ends the row if that breaks a claim for good.
func (w *world) watched(m network.Move) {
	w.Must(w.Context().Err())
	w.make(m)
	w.outputs = nil
	if c, broken := w.plan.breach(w.run.View); broken {
		w.Want(c.text)
		w.Fail(c.flaw(w.run.View)())
	}
}

// drive makes the moves that pick chooses until it has none, or for far longer than a delivery takes.
func (w *world) drive(pick func([]network.Move) []network.Move) {
	for range 500 + 100*len(w.plan.Graph.Channels())*len(w.plan.Messages) {
		picked := pick(w.running().Moves())
		if len(picked) == 0 {
			return
		}
		w.watched(picked[0])
	}
}

func due(moves []network.Move) []network.Move {
	return slices.DeleteFunc(moves, func(m network.Move) bool { return !m.Due() })
}

var runsOut = does("all that is under way arrives", func(w *world) { w.drive(due) })

// pace is how eager units are to move.
type pace int

const (
	roaming pace = iota
	// restless units leave a cell in the step after they have come, and never rest.
	restless
)

func randomly(seed uint64, p pace) action {
	text := map[pace]string{roaming: "units roam", restless: "units leave each cell at once"}[p]
	return does(text+", and all else happens in a random order", func(w *world) {
		random, cells := rand.New(rand.NewPCG(seed, 0)), w.plan.Graph.Cells()
		for u := range w.plan.Units {
			w.watched(w.running().SwitchingOn(u, cells[random.IntN(len(cells))]))
		}
		// Some steps beyond the end show that it is stable.
		beyond := 6
		w.drive(func(moves []network.Move) []network.Move {
			if noResidue.holds(w.run.View) {
				beyond--
			}
			if p == restless && slices.ContainsFunc(moves, network.Move.Roams) {
				moves = slices.DeleteFunc(moves, func(m network.Move) bool { return !m.Roams() })
			}
			if beyond < 0 || len(moves) == 0 {
				return nil
			}
			return moves[random.IntN(len(moves)):]
		})
		if p != restless {
			w.drive(due)
		}
	})
}

func inTheEnd(claims ...claim) check {
	var all []check
	for _, c := range claims {
		all = append(all, checks(c.text, func(w *world) {
			if flaw := c.flaw(w.run.View); flaw != nil {
				w.Want(c.text)
				w.Fail(flaw())
			}
		}))
	}
	return spec.All(all...)
}

var deliveredOnce = inTheEnd(singleDelivery, noStrayDelivery, delivered, noResidue)

// schedules is a row over random runs of one network.
func schedules(id, title string, given condition, p pace, want ...check) row {
	return spec.PropertyOf(id, title, func(*spec.T) spec.Cases[uint64] { return spec.Cases[uint64]{Gen: rapid.Uint64(), AtLeast: 10} }, func(seed uint64) []part {
		return []part{dsl.Precondition(given), dsl.Stimulus(randomly(seed, p)), dsl.Expected(want...)}
	}).Located(1)
}

// inLockstep has every channel take one unit of time, and reports how long centres hold their copy.
func inLockstep(origin msc.Cell) action {
	return does(fmt.Sprintf("cell %s originates the message, and each channel takes one unit of time", origin), func(w *world) {
		run, cells := w.running(), len(w.plan.Graph.Cells())
		w.watched(run.Originating(0, origin))
		held := make([]int, cells)
		for range 4 * cells {
			for c := range held {
				if run.Node(c).Holds(message.ID) {
					held[c]++
				}
			}
			for _, m := range due(run.Moves()) {
				w.watched(m)
			}
		}
		w.longestHold = slices.Max(held)
		w.Count("longest_hold", w.longestHold)
	})
}
