// Package caprows has the rules to which roamcheck check holds a capture. Each row has the packets so far, a next packet
// that breaks its rule, and a near one that does not. What is under test in these rows is the checker itself.
package caprows

import (
	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	checker "github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Role is that of the rows.
var Role = binding.Role{Name: checker.Role}

// Tables returns the rows.
func Tables() []spec.Table {
	return []spec.Table{messages(), reactions(), transactions(), identifiers(), conditions(), relaying(), mobility(), restarts(), data()}
}

// The faults that can be seeded into the checker.
var (
	blind   = fault.New(Role.Name, "overlooks-packets", "overlooks the packets that show a fault")
	forgets = fault.New(Role.Name, "forgets-packets", "judges each packet without those before it")
)

// Faults returns them.
func Faults() []fault.Fault { return []fault.Fault{blind, forgets} }

func table(title, publication string, clauses []string, rows ...row) spec.Table {
	return spec.DescribeTable(spec.Heading[*testContext]{
		Title: title, Source: publication, Clauses: clauses, Role: Role.Name,
		Open: func(t *spec.T) *testContext { return &testContext{T: t} },
	}, rows...)
}

const ts29274, ts29281, ts23007 = standard.Name, "TS 29.281", "TS 23.007"
