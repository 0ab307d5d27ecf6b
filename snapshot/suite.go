// Package snapshot is the conformance suite of a mobile support centre that
// delivers messages by the algorithm of Murphy, Roman and Varghese (WUCS-97-22).
// Beside rows for each statement, it checks the paper's proof and its
// counterexamples by exploring every run of the real code.
package snapshot

import (
	"github.com/roamcheck/roamcheck/snapshot/internal/tcp"
	"github.com/roamcheck/roamcheck/snapshot/msc"
	"github.com/roamcheck/roamcheck/snapshot/reference"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/target"
)

const paper, roleName = "WUCS-97-22", "msc"

// Suite returns the suite, with the reference under it.
func Suite() spec.Suite { return For(reference.New) }

// For returns the suite with a centre of your own under its rows and its explorer.
func For(newCentre msc.New) spec.Suite {
	daemon := func(fault string) host.Load { return tcp.Load(seeded(newCentre, fault).plain) }
	role := binding.Role{
		Name: roleName, Reference: daemon(""), Seeded: daemon, OnLoopback: true,
		Configs: []binding.Config{tcp.LabConfig(figure1.graph, "1")},
	}
	s := spec.Suite{
		Name: "snapshot", Title: "Snapshot message delivery", Roles: []binding.Role{role},
		Parameters: []spec.Parameter{target.Patience}, Faults: faults(),
	}
	for _, t := range []table{statementTable(), initialTable(), proofTable(), counterexampleTable(), realityTable(), extensionTable(), costTable()} {
		s.Tables = append(s.Tables, spec.DescribeTable(spec.Heading[*world]{
			Title: t.title, Source: paper + " " + t.source, Role: roleName,
			Open: func(t *spec.T) *world { return open(t, role, seeded(newCentre, t.Fault())) },
		}, t.rows...))
	}
	return s
}

type (
	action    = spec.Action[*world]
	check     = spec.Check[*world]
	condition = spec.Condition[*world]
	part      = spec.Part[*world]
	row       = spec.Draft[*world]
)

// table is not yet bound to an implementation.
type table struct {
	title, source string
	rows          []row
}

func newTable(title, source string, rows ...row) table { return table{title, source, rows} }
