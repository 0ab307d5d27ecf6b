package spec

import (
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/fault"
)

// Suite is the tables for one component or protocol, and all that goes with them.
type Suite struct {
	// Name selects the suite on the command line.
	Name  string
	Title string
	// Roles are the parts that the suite judges.
	Roles []binding.Role
	// Cast are further roles, whose references play along in scenarios.
	Cast       []binding.Role
	Parameters []Parameter
	Features   []Feature
	Tables     []Table
	Faults     []fault.Fault
}

// Case is one row under one of its variants: the unit that gets a verdict.
type Case struct {
	*Row
	Suite, Table, Variant string
}

// Cases lists the suite's cases in the order of its tables.
func (s Suite) Cases() []Case {
	var cases []Case
	for _, table := range s.Tables {
		cases = append(cases, s.CasesOf(table)...)
	}
	return cases
}

// CasesOf lists the cases of one of the suite's tables.
func (s Suite) CasesOf(table Table) []Case {
	var cases []Case
	for _, row := range table.Rows {
		variants := row.Variants
		if len(variants) == 0 {
			variants = []string{""}
		}
		for _, variant := range variants {
			cases = append(cases, Case{Row: row, Suite: s.Name, Table: table.Title, Variant: variant})
		}
	}
	return cases
}

// Name is the ID, followed by the variant if there is one.
func (c Case) Name() string {
	if c.Variant == "" {
		return c.ID
	}
	return c.ID + " [" + c.Variant + "]"
}
