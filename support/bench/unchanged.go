package bench

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/mgmt"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Unchanged expects the same state, databases and deadlines as before the stimulus.
func Unchanged() Check {
	return Check{Text: "the same state, databases and deadlines", Verify: func(b *Bench) {
		b.unchanged(slices.Concat(b.changes(b.before, b.after), b.retimed(b.before, b.after)))
	}}
}

// Ignored expects no output, and nothing changed.
func Ignored() Check {
	check := spec.All(SendsNothing(), Unchanged())
	check.Text = "it is ignored: no output, and " + Unchanged().Text
	return check
}

func (b *Bench) unchanged(changes []string) {
	spec.Expect(b.T, changes, gomega.BeEmpty(), func() string { return list(changes) })
}

// changes lists how the state and the databases differ.
func (b *Bench) changes(from, to snapshot) []string {
	var changes []string
	if from.State != to.State {
		changes = append(changes, "state "+to.State+" in place of "+from.State)
	}
	var running []string
	if slices.ContainsFunc(from.Timers, func(t mgmt.Timer) bool { return b.firedBetween(t, from, to) }) {
		running = b.layout.Running
	}
	for _, old := range from.Entries {
		switch now, kept := to.Entry(old.Table, old.Key); {
		case !kept:
			changes = append(changes, old.Table+" "+old.Key+" removed")
		case !maps.Equal(without(old.Fields, running), without(now.Fields, running)):
			changes = append(changes, now.String()+" in place of"+strings.TrimPrefix(old.String(), old.Table+" "+old.Key))
		}
	}
	for _, now := range to.Entries {
		if _, known := from.Entry(now.Table, now.Key); !known {
			changes = append(changes, now.String()+" added")
		}
	}
	return changes
}

// retimed lists how the deadlines differ. A timer that fell due in between is
// free to have stopped or started again.
func (b *Bench) retimed(from, to snapshot) []string {
	var changes []string
	for _, old := range from.Timers {
		now, runs := to.Timer(old.Name, old.Key)
		switch moved := to.at + now.Left - from.at - old.Left; {
		case b.firedBetween(old, from, to):
		case !runs:
			changes = append(changes, timerName(old)+" stopped")
		case moved.Abs() > b.slack:
			changes = append(changes, fmt.Sprintf("%s moved by %v", timerName(old), moved.Round(tick)))
		}
	}
	for _, now := range to.Timers {
		if _, ran := from.Timer(now.Name, now.Key); !ran {
			changes = append(changes, timerName(now)+" started")
		}
	}
	return changes
}

func (b *Bench) firedBetween(t mgmt.Timer, from, to snapshot) bool {
	return from.at+t.Left <= to.at+b.slack
}

func timerName(t mgmt.Timer) string { return strings.TrimSpace("timer " + t.Name + " " + t.Key) }

func without(fields mgmt.Fields, names []string) mgmt.Fields {
	fields = maps.Clone(fields)
	for _, name := range names {
		delete(fields, name)
	}
	return fields
}
