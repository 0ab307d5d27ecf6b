package snapshot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/support/spec"
)

// The vocabulary of rows that take single steps.

func does(text string, apply func(*world)) action   { return action{Text: text, Apply: apply} }
func checks(text string, verify func(*world)) check { return check{Text: text, Verify: verify} }

var after = spec.After[*world]

func channel(from, to msc.Cell) msc.Channel { return msc.Channel{From: from, To: to} }

func switchedOnIn(c msc.Cell) action {
	return does("the unit is in "+string(c), func(w *world) { w.make(w.running().SwitchingOn(0, c)) })
}

func allSwitchedOnIn(c msc.Cell) action {
	return does("the units are in "+string(c), func(w *world) {
		for u := range w.plan.Units {
			w.make(w.running().SwitchingOn(u, c))
		}
	})
}

func originatesAll(c msc.Cell) action {
	return does(string(c)+" originates the messages", func(w *world) {
		for m := range w.plan.Messages {
			w.make(w.running().Originating(m, c))
		}
	})
}

func firstTimesOutIn(c msc.Cell) action {
	return does("the first message times out in "+string(c), func(w *world) {
		w.make(w.running().Giving(c, msc.Signal{Kind: msc.Expire, Message: w.plan.Messages[0]}))
	})
}

func holdsOnlyTheSecond(at msc.Cell) check {
	return checks(string(at)+" holding the second message alone", func(w *world) {
		s, got := stateOf(w, at)
		spec.Expect(w.T, len(s.Messages) == 1 && s.Holds(w.plan.Messages[1].ID), gomega.BeTrue(), got)
		spec.Expect(w.T, s.Flushed, gomega.Not(gomega.ContainElement(gomega.HaveField("ID", w.plan.Messages[0].ID))), got)
	})
}

// deliversAll is about every unit and message of the row.
var deliversAll = checks("by now, each message delivered once to each unit that it is for, and to no other", func(w *world) {
	inTheEnd(singleDelivery, noStrayDelivery, delivered).Verify(w)
	w.outputs = slices.DeleteFunc(w.outputs, func(o output) bool { return o.Kind == msc.Deliver })
})

func originates(c msc.Cell) action {
	return does(string(c)+" originates the message", func(w *world) { w.make(w.running().Originating(0, c)) })
}

func leaves(from, to msc.Cell) action {
	return does(fmt.Sprintf("the unit leaves %s for %s", from, to), func(w *world) {
		w.make(w.running().Giving(from, msc.Signal{Kind: msc.Move, Peer: to, Unit: w.plan.Units[0]}))
	})
}

var words = map[msc.Kind]string{msc.Copy: "a copy", msc.Mobile: "the unit"}

func arrives(kind msc.Kind, from, to msc.Cell) action {
	return does(fmt.Sprintf("%s arrives at %s from %s", words[kind], to, from), func(w *world) {
		c := w.running().Channel(channel(from, to))
		if w.run.Head(c) != kind {
			defer w.Wanting(fmt.Sprint(words[kind], " at the head of ", channel(from, to)))()
			w.Fail(contents(w, c))
		}
		w.make(w.run.Passing(c))
	})
}

func copyArrives(from, to msc.Cell) action { return arrives(msc.Copy, from, to) }
func unitArrives(from, to msc.Cell) action { return arrives(msc.Mobile, from, to) }

func inWords(kinds []msc.Kind) string {
	texts := []string{}
	for _, k := range kinds {
		texts = append(texts, words[k])
	}
	if len(texts) == 0 {
		return "nothing"
	}
	return strings.Join(texts, " and behind it ")
}

func contents(w *world, c int) string {
	var kinds []msc.Kind
	for _, s := range w.run.Queue(c) {
		kinds = append(kinds, s.Kind)
	}
	return inWords(kinds)
}

func bToCCarries(kinds ...msc.Kind) check {
	const from, to = "b", "c"
	return checks(fmt.Sprintf("on %v, %s", channel(from, to), inWords(kinds)), func(w *world) {
		got := contents(w, w.run.Channel(channel(from, to)))
		spec.Expect(w.T, got, gomega.Equal(inWords(kinds)), says(got))
	})
}

// take accounts for one output.
func (w *world) take(at msc.Cell, kind msc.Kind, to msc.Cell) {
	i := slices.IndexFunc(w.outputs, func(o output) bool { return o.at == at && o.Kind == kind && o.Peer == to })
	spec.Expect(w.T, i, gomega.BeNumerically(">=", 0), w.given)
	w.outputs = slices.Delete(w.outputs, i, i+1)
}

func forwards(at msc.Cell) check {
	return checks("one copy on each channel out of "+string(at), func(w *world) {
		for _, to := range w.plan.Graph.Local(at).Out {
			w.Want(fmt.Sprint("a copy on ", channel(at, to)))
			w.take(at, msc.Copy, to)
		}
	})
}

func delivers(at msc.Cell) check {
	return checks("one delivery in "+string(at), func(w *world) { w.take(at, msc.Deliver, msc.Nowhere) })
}

func withoutOutput(text string, kinds ...msc.Kind) check {
	return checks(text, func(w *world) {
		spec.Expect(w.T, slices.ContainsFunc(w.outputs, func(o output) bool { return slices.Contains(kinds, o.Kind) }), gomega.BeFalse(), w.given)
	})
}

var (
	noDelivery = withoutOutput("no delivery", msc.Deliver)
	noOutput   = withoutOutput("no delivery and no copy", msc.Deliver, msc.Copy)
)

func stateOf(w *world, at msc.Cell) (msc.State, func() string) {
	s := *w.run.Node(w.run.Cell(at))
	return s, says("a cell that " + cmp.Or(s.String(), "has nothing"))
}

// holds checks MessageAtMSC and InChanFlush.
func holds(at msc.Cell, flushedFrom ...msc.Cell) check {
	text := fmt.Sprintf("%s holding the message, with no channel flushed", at)
	want := []msc.Flush{}
	for _, from := range flushedFrom {
		want = append(want, msc.Flush{ID: message.ID, From: from})
		text = fmt.Sprintf("%s holding the message, with the channels from %v flushed", at, flushedFrom)
	}
	return checks(text, func(w *world) {
		s, got := stateOf(w, at)
		spec.Expect(w.T, s.Holds(message.ID), gomega.BeTrue(), got)
		spec.Expect(w.T, s.Flushed, gomega.ConsistOf(want), got)
	})
}

func isClean(at msc.Cell) check {
	return checks(fmt.Sprintf("%s without the message, and with no channel flushed", at), func(w *world) {
		s, got := stateOf(w, at)
		spec.Expect(w.T, s.Clean(), gomega.BeTrue(), got)
	})
}

// unitInB checks MobileAtMSC.
func unitInB(is bool) check {
	const at msc.Cell = "b"
	return checks(map[bool]string{true: "the unit in ", false: "the unit no longer in "}[is]+string(at), func(w *world) {
		s, got := stateOf(w, at)
		spec.Expect(w.T, len(s.Units) == 1, gomega.Equal(is), got)
		spec.Expect(w.T, w.run.In(0, w.run.Cell(at)), gomega.Equal(is), says("no word of that on the radio"))
	})
}

// finds checks the route of a discovery.
func finds(text string, from, to msc.Cell, hopByHop bool) check {
	return checks(text, func(w *world) {
		cells, got := w.route.Cells(), says("the route "+string(w.route))
		spec.Expect(w.T, len(cells) > 1 && cells[0] == from && cells[len(cells)-1] == to && (hopByHop || len(cells) == 2), gomega.BeTrue(), got)
		for i := 1; hopByHop && i < len(cells); i++ {
			spec.Expect(w.T, w.plan.Graph.Local(cells[i-1]).Out, gomega.ContainElement(cells[i]), got)
		}
	})
}

func sendsData(from msc.Cell) action {
	return does("the source sends data along that route", func(w *world) {
		w.make(w.run.Giving(from, msc.Signal{Kind: msc.Data, Message: msc.Message{ID: "data", To: unit.Name, Route: w.route}}))
		for range w.plan.Graph.Cells() {
			for _, m := range due(w.run.Moves()) {
				w.make(m)
			}
		}
	})
}

func costs(figure string, want int) check {
	return checks(fmt.Sprint(want, " copies in all"), func(w *world) {
		sum := 0
		for c := range w.plan.Graph.Channels() {
			sum += w.run.CopiesSent(c)
		}
		w.Count(figure, sum)
		spec.Expect(w.T, sum, gomega.Equal(want), says(fmt.Sprint(sum)))
	})
}

func holdsAtMost(delays int) check {
	return checks(fmt.Sprintf("no centre holding its copy for more than %d units of time", delays), func(w *world) {
		spec.Expect(w.T, w.longestHold, gomega.BeNumerically("<=", delays), says(fmt.Sprint(w.longestHold, " units")))
	})
}
