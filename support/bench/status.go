package bench

import (
	"maps"
	"strings"
	"time"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/support/mgmt"
	"github.com/roamcheck/roamcheck/support/spec"
)

// snapshot is an answer to STATUS, and when it came.
type snapshot struct {
	mgmt.Status
	at time.Duration
}

func (s snapshot) due(signal, key string) (time.Duration, bool) {
	timer, running := s.Timer(signal, key)
	return s.at + timer.Left, running
}

// Status is the latest STATUS of the node under test.
func (b *Bench) Status() mgmt.Status { return b.after.Status }

// StatusOf asks any node for its STATUS now. It is not recorded as a signal.
func (b *Bench) StatusOf(node string) mgmt.Status {
	b.Settle()
	s, err := b.node(node).client.Status()
	b.checkAnswer(err)
	return s
}

// peek asks the node under test for its STATUS, without leaving a line in the trace.
func (b *Bench) peek() snapshot {
	s := b.StatusOf(b.nodes[0].Name)
	at := b.Now()
	b.pump(0)
	return snapshot{s, at}
}

func (b *Bench) look() {
	b.after = b.peek()
	text := "STATUS " + b.after.State
	if len(b.after.Entries) > 0 {
		text += ": " + describeEntries(b.after.Entries)
	}
	b.Log(spec.Event{At: b.Now(), From: b.nodes[0].Name, To: "tester", Text: text})
}

// InState expects a state, or any of several that the specification allows.
func InState[S ~string](states ...S) Check {
	names := make([]string, len(states))
	for i, s := range states {
		names[i] = string(s)
	}
	return Check{Text: "state " + strings.Join(names, " or "), Verify: func(b *Bench) {
		spec.Expect(b.T, b.after.State, gomega.BeElementOf(names), func() string { return "state " + b.after.State })
	}}
}

// Record is a partial database entry. Fields that it leaves out may be anything.
type Record struct {
	// Name stands for the key in the row's text.
	Name, Key string
	Fields    mgmt.Fields
}

// With returns the record with one more field.
func (r Record) With(field, value string) Record {
	fields := mgmt.Fields{}
	maps.Copy(fields, r.Fields)
	fields[field] = value
	r.Fields = fields
	return r
}

func (r Record) String() string {
	return strings.TrimSpace(mgmt.Entry{Key: r.Name, Fields: r.Fields}.String())
}

// Lists expects a database to hold these records and no others.
func Lists(table string, records ...Record) Check {
	texts := make([]string, len(records))
	for i, r := range records {
		texts[i] = r.String()
	}
	return Check{Text: "table " + table + " holds " + list(texts), Verify: func(b *Bench) {
		entries := b.after.Table(table)
		spec.Expect(b.T, entries, gomega.HaveLen(len(records)), func() string { return describeEntries(entries) })
		for _, r := range records {
			entry, found := b.after.Entry(table, r.Key)
			if !found {
				b.Fail(describeEntries(entries))
			}
			for field, value := range r.Fields {
				spec.Expect(b.T, entry.Fields, gomega.HaveKeyWithValue(field, value), entry.String)
			}
		}
	}}
}

// Counts expects a database to hold a number of entries.
func Counts(table string, n int) Check {
	return Check{Text: "table " + table + " holds " + english.Count(n, "record"), Verify: func(b *Bench) {
		entries := b.after.Table(table)
		spec.Expect(b.T, entries, gomega.HaveLen(n), func() string { return english.Count(len(entries), "record") })
	}}
}

func describeEntries(entries []mgmt.Entry) string {
	texts := make([]string, len(entries))
	for i, e := range entries {
		texts[i] = e.String()
	}
	return list(texts)
}
