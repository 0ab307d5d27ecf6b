package mgmt

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Status is the answer to STATUS. No name, key or value holds white space.
type Status struct {
	State    string
	Counters map[string]uint64
	Timers   []Timer
	Entries  []Entry
}

// Timer is a running timer.
type Timer struct {
	Name, Key string
	Left      time.Duration
}

// Entry is one record of a database.
type Entry struct {
	Table, Key string
	Fields     Fields
}

// Fields are the named values of an entry.
type Fields map[string]string

// Flag is the value of a yes-or-no field.
func Flag(set bool) string {
	if set {
		return "yes"
	}
	return "no"
}

// Table returns the entries of one database.
func (s Status) Table(name string) []Entry {
	return slices.DeleteFunc(slices.Clone(s.Entries), func(e Entry) bool { return e.Table != name })
}

// Entry looks one record up.
func (s Status) Entry(table, key string) (Entry, bool) {
	i := slices.IndexFunc(s.Entries, func(e Entry) bool { return e.Table == table && e.Key == key })
	if i < 0 {
		return Entry{}, false
	}
	return s.Entries[i], true
}

// Timer looks one timer up.
func (s Status) Timer(name, key string) (Timer, bool) {
	i := slices.IndexFunc(s.Timers, func(t Timer) bool { return t.Name == name && t.Key == key })
	if i < 0 {
		return Timer{}, false
	}
	return s.Timers[i], true
}

// noKey stands on the wire for the empty key of a timer.
const noKey = "-"

func (e Entry) String() string {
	words := []string{e.Table, e.Key}
	for _, name := range slices.Sorted(maps.Keys(e.Fields)) {
		words = append(words, name+"="+e.Fields[name])
	}
	return strings.Join(words, " ")
}

// Lines encodes the status.
func (s Status) Lines() []string {
	lines := []string{"state " + s.State}
	for _, name := range slices.Sorted(maps.Keys(s.Counters)) {
		lines = append(lines, "counter "+name+" "+strconv.FormatUint(s.Counters[name], 10))
	}
	for _, t := range s.Timers {
		key := t.Key
		if key == "" {
			key = noKey
		}
		lines = append(lines, "timer "+t.Name+" "+key+" "+formatMillis(t.Left))
	}
	for _, e := range s.Entries {
		lines = append(lines, "entry "+e.String())
	}
	return lines
}

// ParseStatus decodes the lines of an answer. It skips lines of unknown kinds.
func ParseStatus(lines []string) (Status, error) {
	s := Status{Counters: map[string]uint64{}}
	for _, line := range lines {
		if err := s.parseLine(strings.Fields(line)); err != nil {
			return Status{}, fmt.Errorf("the line %q: %w", line, err)
		}
	}
	if s.State == "" {
		return Status{}, errors.New(`no line "state NAME"`)
	}
	return s, nil
}

func (s *Status) parseLine(words []string) error {
	if len(words) == 0 {
		return nil
	}
	switch args := words[1:]; words[0] {
	case "state":
		if len(args) != 1 {
			return errors.New("want state NAME")
		}
		s.State = args[0]
	case "counter":
		return s.parseCounter(args)
	case "timer":
		return s.parseTimer(args)
	case "entry":
		return s.parseEntry(args)
	}
	return nil
}

func (s *Status) parseCounter(args []string) error {
	if len(args) == 2 {
		if n, err := strconv.ParseUint(args[1], 10, 64); err == nil {
			s.Counters[args[0]] = n
			return nil
		}
	}
	return errors.New("want counter NAME NUMBER")
}

func (s *Status) parseTimer(args []string) error {
	if len(args) != 3 {
		return errors.New("want timer NAME KEY MILLISECONDS")
	}
	left, err := parseMillis(args[2])
	t := Timer{Name: args[0], Key: args[1], Left: left}
	if t.Key == noKey {
		t.Key = ""
	}
	s.Timers = append(s.Timers, t)
	return err
}

func (s *Status) parseEntry(args []string) error {
	if len(args) < 2 {
		return errors.New("want entry TABLE KEY NAME=VALUE")
	}
	e := Entry{Table: args[0], Key: args[1], Fields: Fields{}}
	for _, field := range args[2:] {
		name, value, ok := strings.Cut(field, "=")
		if !ok {
			return fmt.Errorf("want NAME=VALUE in place of %q", field)
		}
		e.Fields[name] = value
	}
	s.Entries = append(s.Entries, e)
	return nil
}

// formatMillis rounds up, so that stepping by the result reaches the timer.
func formatMillis(d time.Duration) string {
	return strconv.FormatInt((d + time.Millisecond - 1).Milliseconds(), 10)
}

func parseMillis(word string) (time.Duration, error) {
	n, err := strconv.ParseUint(word, 10, 40)
	if err != nil {
		return 0, fmt.Errorf("%q is not a whole number of milliseconds", word)
	}
	return time.Duration(n) * time.Millisecond, nil
}
