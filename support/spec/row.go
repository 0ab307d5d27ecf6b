// Package spec holds rows and their verdicts.
//
// A row is a precondition, a stimulus and the expected behaviour, made of
// steps that describe themselves. Tables of rows are plain values, and
// [Case.Run] is the one executor: Ginkgo, the command, the fault matrix and
// the benchmarks all go through it. The package knows nothing of packets. A
// suite's steps act on a test context of its choice, which implements [World].
package spec

import (
	"fmt"
	"runtime"
	"strings"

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
	// Source is the publication and the clauses, as reports show them.
	Source string
	// Clauses are the row's own, or else those of its table. One of another
	// publication than the table's begins with that publication's name.
	Clauses []string
	Level   Level
	// Rule is nil unless the row shares one with others.
	Rule *Rule
	// Role is the part that the row judges.
	Role string
	// Variants are the configurations that the row runs under, if it names any.
	Variants []string
	// Needs are the features without which the row does not apply.
	Needs []Feature
	// Reading says where and why the row departs from its publication.
	Reading string
	// Sequence is the test sequence that the publication gives for the row, if it gives one.
	Sequence []string
	Script   Script
	Location types.CodeLocation
	// Focused marks a row written with [FEntry], and Pending one written with [PEntry].
	Focused, Pending bool

	run func(*T)
}

// IsKinOf tells whether two rows are of one family, which means that one Entry has written both.
func (r *Row) IsKinOf(other *Row) bool { return r.Location == other.Location }

// File is the source file of the row. For the suites of this module, it is relative to the module's root.
func (r *Row) File() string {
	_, this, _, _ := runtime.Caller(0)
	return strings.TrimPrefix(r.Location.FileName, strings.TrimSuffix(this, "support/spec/row.go"))
}

// Place is the row's file and line, in the form that editors open.
func (r *Row) Place() string { return fmt.Sprint(r.File(), ":", r.Location.LineNumber) }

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
