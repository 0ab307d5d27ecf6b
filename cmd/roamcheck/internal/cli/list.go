package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/support/spec"
)

// listedRow is one element of list --json.
type listedRow struct {
	ID       string     `json:"id"`
	Suite    string     `json:"suite"`
	Role     string     `json:"role"`
	Table    string     `json:"table"`
	Title    string     `json:"title"`
	Source   string     `json:"source"`
	Clauses  []string   `json:"clauses,omitempty"`
	Level    spec.Level `json:"level"`
	Variants []string   `json:"variants,omitempty"`
	Needs    []string   `json:"needs,omitempty"`
	Reading  string     `json:"reading,omitempty"`
	Sequence []string   `json:"sequence,omitempty"`
	// File and Line are where the row is written.
	File string `json:"file"`
	Line int    `json:"line"`
	spec.Script
}

func (a *app) listCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "list [SUITE|ID|GLOB ...]",
		Short: "List rows, each with its file and line, without running them",
		Example: `  roamcheck list mep
  roamcheck list MA-17 --json     with its precondition, stimuli and expected behaviour`,
		ValidArgsFunction: a.completeRows,
		RunE: func(cmd *cobra.Command, words []string) error {
			suites, err := run.Selection{Words: words}.Narrow(a.suites())
			switch {
			case err != nil:
				return err
			case asJSON:
				return writeJSON(cmd.OutOrStdout(), listedRows(suites))
			default:
				return writeList(cmd.OutOrStdout(), suites)
			}
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func listedRows(suites []spec.Suite) []listedRow {
	var rows []listedRow
	for _, s := range suites {
		for _, table := range s.Tables {
			for _, r := range table.Rows {
				row := listedRow{
					ID: r.ID, Suite: s.Name, Role: r.Role, Table: table.Title, Title: r.Title, Source: r.Source, Clauses: r.Clauses,
					Level: r.Level, Variants: r.Variants, Reading: r.Reading, Sequence: r.Sequence, Script: r.Script,
					File: r.File(), Line: r.Location.LineNumber,
				}
				for _, f := range r.Needs {
					row.Needs = append(row.Needs, f.Name)
				}
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func writeList(w io.Writer, suites []spec.Suite) error {
	var b strings.Builder
	for _, s := range suites {
		for _, table := range s.Tables {
			cases := slices.CompactFunc(s.CasesOf(table), func(a, b spec.Case) bool { return a.Row == b.Row })
			width := 0
			for _, c := range cases {
				width = max(width, len(c.ID))
			}
			fmt.Fprintf(&b, "\n%s: %s\n", s.Name, cases[0].Heading())
			for _, c := range cases {
				fmt.Fprintf(&b, "  %-*s  %-9s  %s  %s\n", width, c.ID, "["+c.Level+"]", c.Caption(), c.Place())
			}
		}
	}
	_, err := io.WriteString(w, strings.TrimPrefix(b.String(), "\n"))
	return err
}
