package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/run"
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
	Level    spec.Level `json:"level"`
	Variants []string   `json:"variants,omitempty"`
	Needs    []string   `json:"needs,omitempty"`
	Reading  string     `json:"reading,omitempty"`
	spec.Script
}

func (a *app) listCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "list [SUITE|ID|GLOB ...]",
		Short: "List rows without running them",
		Example: `  roamcheck list mep
  roamcheck list MA-17 --json     with its precondition, stimuli and expected behaviour`,
		ValidArgsFunction: a.completeRows,
		RunE: func(cmd *cobra.Command, words []string) error {
			suites, err := run.Selection{Words: words}.Narrow(a.suites)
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
					ID: r.ID, Suite: s.Name, Role: r.Role, Table: table.Title, Title: r.Title, Source: r.Source,
					Level: r.Level, Variants: r.Variants, Reading: r.Reading, Script: r.Script,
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
			width := 0
			for _, r := range table.Rows {
				width = max(width, len(r.ID))
			}
			fmt.Fprintf(&b, "\n%s: %s (%s)\n", s.Name, table.Title, table.Rows[0].Source)
			for _, r := range table.Rows {
				fmt.Fprintf(&b, "  %-*s  %-9s  %s\n", width, r.ID, "["+r.Level+"]", r.Title)
			}
		}
	}
	_, err := io.WriteString(w, strings.TrimPrefix(b.String(), "\n"))
	return err
}
