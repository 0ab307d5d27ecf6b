// Package spec holds rows and their verdicts.
//
// A row is a precondition, a stimulus and the expected behaviour, made of
// steps that describe themselves. Tables of rows are plain values, and
// [Case.Run] is the one executor: Ginkgo, the command, the fault matrix and
// the benchmarks all go through it. The package knows nothing of packets. A
// suite's steps act on a [World] of its choice.
package spec

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/onsi/ginkgo/v2/types"
)

// Level is how firmly the source asks for a row's behaviour.
type Level string

// The levels.
const (
	Shall  Level = "shall"
	Should Level = "should"
	// Assumed marks what rests on a text that could not be read, or on no text.
	Assumed Level = "assumed"
)

// Row is one row of a specification, ready to run.
type Row struct {
	// ID never changes.
	ID    string
	Title string
	// Source is the publication and clause.
	Source string
	Level  Level
	// Role is the part that the row judges.
	Role string
	// Variants are the configurations that the row runs under, if it names any.
	Variants []string
	// Needs are the features without which the row does not apply.
	Needs []Feature
	// Reading says where and why the row departs from its publication.
	Reading  string
	Script   Script
	Location types.CodeLocation

	run func(*T)
	// callers are those that were under way as the row was written.
	callers [16]uintptr
}

// IsKinOf tells whether two rows are of one family: written by one loop, and of one shape.
func (r *Row) IsKinOf(other *Row) bool {
	return r.callers == other.callers && len(r.Script.Stages) == len(other.Script.Stages)
}

// newRow is located at the caller's caller.
func newRow(id, title string, s Script) Row {
	r := Row{ID: id, Title: title, Script: s, Location: types.NewCodeLocation(2)}
	runtime.Callers(2, r.callers[:])
	return r
}

// Script is a row's steps in words.
type Script struct {
	Given  []string `json:"given"`
	Stages []Stage  `json:"stages"`
}

// Stage is one stimulus and what is expected of it.
type Stage struct {
	When []string `json:"when"`
	Then []string `json:"then"`
}

// Draft is a row that is being written into a table.
type Draft[W World] struct {
	row  Row
	play func(*T, Open[W])
}

// Open makes the world of a row, with the implementation in its initial state.
type Open[W World] func(*T) W

// Entry writes a row.
func Entry[W World](id, title string, parts ...Part[W]) Draft[W] {
	return Draft[W]{
		row:  newRow(id, title, script(parts)),
		play: func(t *T, open Open[W]) { play(t, open, parts) },
	}
}

// At sets the row's level. Without it, the row has its table's.
func (d Draft[W]) At(level Level) Draft[W] { d.row.Level = level; return d }

// Under names the row's configurations. Without it, the row has its table's.
func (d Draft[W]) Under(variants ...string) Draft[W] { d.row.Variants = variants; return d }

// Needing makes the row unsupported for a target that lacks a feature.
func (d Draft[W]) Needing(features ...Feature) Draft[W] {
	d.row.Needs = slices.Concat(d.row.Needs, features)
	return d
}

// Located places the row some calls further out, for a helper that writes rows.
func (d Draft[W]) Located(skip int) Draft[W] {
	d.row.Location = types.NewCodeLocation(skip + 1)
	return d
}

// Reading notes where the row departs from its publication, and why.
func (d Draft[W]) Reading(note string) Draft[W] { d.row.Reading = note; return d }

// Table is the rows of one state or clause.
type Table struct {
	Title string
	Rows  []*Row
}

// Heading is what the rows of a table share.
type Heading[W World] struct {
	Title, Source, Role string
	// Level is Shall if left empty.
	Level    Level
	Variants []string
	Open     Open[W]
}

// DescribeTable makes a table of rows.
func DescribeTable[W World](h Heading[W], drafts ...Draft[W]) Table {
	table := Table{Title: h.Title}
	for _, d := range drafts {
		row := d.row
		row.Source, row.Role = h.Source, h.Role
		row.Level = cmp.Or(row.Level, h.Level, Shall)
		if row.Variants == nil {
			row.Variants = h.Variants
		}
		row.run = func(t *T) { d.play(t, h.Open) }
		table.Rows = append(table.Rows, &row)
	}
	return table
}

func script[W World](parts []Part[W]) Script {
	var s Script
	for _, p := range parts {
		switch last := len(s.Stages) - 1; {
		case p.kind == precondition:
			s.Given = append(s.Given, texts(p.conditions)...)
		case p.kind == stimulus:
			s.Stages = append(s.Stages, Stage{When: texts(p.actions)})
		case last >= 0:
			s.Stages[last].Then = append(s.Stages[last].Then, texts(p.checks)...)
		}
	}
	return s
}
