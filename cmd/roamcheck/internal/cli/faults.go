package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/support/report"
)

// listedFault is one element of faults --json.
type listedFault struct {
	Name    string   `json:"name"`
	Suite   string   `json:"suite"`
	Mistake string   `json:"mistake"`
	Failed  []string `json:"failed"`
}

func (a *app) faultsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "faults [SUITE ...]",
		Short: "Run every seeded fault, and show which rows it fails",
		Long: `Run every seeded fault in process, and show which rows it fails. The exit
status is 1 if a row fails under no fault, or a fault fails no row.`,
		Example:           "  roamcheck faults gwp",
		ValidArgsFunction: a.completeSuites,
		RunE: func(cmd *cobra.Command, names []string) error {
			faults, err := a.matrix(cmd, names)
			switch {
			case err != nil:
				return err
			case asJSON:
				return writeJSON(cmd.OutOrStdout(), faults)
			default:
				return writeFaults(cmd.OutOrStdout(), faults)
			}
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (a *app) matrix(cmd *cobra.Command, names []string) ([]listedFault, error) {
	suites, err := run.Named(a.suites(), names)
	if err != nil {
		return nil, err
	}
	var faults []listedFault
	for _, s := range suites {
		catches, err := run.Matrix(cmd.Context(), s, setup.DefaultSeed)
		if err != nil {
			return nil, err
		}
		for _, c := range catches {
			faults = append(faults, listedFault{Name: c.Fault.Name, Suite: s.Name, Mistake: c.Fault.Mistake, Failed: c.IDs()})
		}
		if rows, idle := run.Unpaired(s, catches); len(rows)+len(idle) > 0 {
			a.status = report.ExitFailed
			cmd.PrintErrf("%s: rows that no fault fails: %v; faults that fail no row: %v\n", s.Name, rows, idle)
		}
	}
	return faults, nil
}

func writeFaults(w io.Writer, faults []listedFault) error {
	var b strings.Builder
	for _, f := range faults {
		fmt.Fprintf(&b, "%s: %s\n  fails %d: %s\n", f.Name, f.Mistake, len(f.Failed), strings.Join(f.Failed, " "))
	}
	_, err := io.WriteString(w, b.String())
	return err
}
