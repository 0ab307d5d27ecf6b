package spec

import (
	"cmp"
	"slices"
	"strings"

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
	// Cast are further roles, which no target can play. Most have a reference that takes part in scenarios.
	Cast       []binding.Role
	Parameters []Parameter
	Features   []Feature
	Tables     []Table
	Faults     []fault.Fault
	// Revisions are how the rows have changed since the first release, so that the baselines of earlier
	// releases can be used.
	Revisions []Revision
	// Dissector is a Wireshark plug-in for the messages that Wireshark does not know. It is written
	// beside the captures.
	Dissector File
}

// Edition numbers the set of rows, as a baseline records it. The first release has 1.
// It rises with each release that has a [Revision].
const Edition = 2

// Revision is what an edition has changed in a suite, as IDs and globs of IDs.
type Revision struct {
	Edition int
	// Added are the new rows, and Corrected the rows that gave some implementation a wrong verdict.
	Added, Corrected []string
}

// File is a file that goes with a suite.
type File struct{ Name, Text string }

// FindRole looks a role up among the Roles and the Cast of some suites, and also returns the first suite that has it.
func FindRole(suites []Suite, name string) (binding.Role, Suite, bool) {
	for _, cast := range []bool{false, true} {
		for _, s := range suites {
			roles := s.Roles
			if cast {
				roles = s.Cast
			}
			if i := slices.IndexFunc(roles, func(r binding.Role) bool { return r.Name == name }); i >= 0 {
				return roles[i], s, true
			}
		}
	}
	return binding.Role{}, Suite{}, false
}

// RoleNames lists the roles that the suites judge.
func RoleNames(suites []Suite) []string {
	var names []string
	for _, s := range suites {
		for _, r := range s.Roles {
			names = append(names, r.Name)
		}
	}
	return names
}

// Case is one row under one of its variants: the unit that gets a verdict.
type Case struct {
	*Row
	Suite, Table, Variant string
	// TableSource is the source of the table as a whole.
	TableSource string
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
			cases = append(cases, Case{Row: row, Suite: s.Name, Table: table.Title, TableSource: cmp.Or(table.Source, row.Source), Variant: variant})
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

// Heading is the title of the case's table, with the table's source.
func (c Case) Heading() string { return c.Table + " (" + cmp.Or(c.TableSource, c.Source) + ")" }

// Caption is the title, followed by the row's clauses unless they are those of its table.
func (c Case) Caption() string {
	if c.Source == c.TableSource || c.Clauses == nil {
		return c.Title
	}
	return c.Title + " (" + strings.Join(c.Clauses, ", ") + ")"
}

// ParameterNames lists the names of the suite's parameters.
func (s Suite) ParameterNames() []string {
	names := make([]string, len(s.Parameters))
	for i, p := range s.Parameters {
		names[i], _ = p.Describe()
	}
	return names
}

// FeatureNames lists the names of the suite's features.
func (s Suite) FeatureNames() []string {
	names := make([]string, len(s.Features))
	for i, f := range s.Features {
		names[i] = f.Name
	}
	return names
}
