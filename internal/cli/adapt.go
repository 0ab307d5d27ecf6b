package cli

import (
	"errors"
	"os/exec"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/adapter"
	"github.com/roamcheck/roamcheck/support/lab"
)

// adaptCommand is what the lab starts in front of a target that is driven by commands.
func (a *app) adaptCommand() *cobra.Command {
	return &cobra.Command{Use: adapter.Word, Hidden: true, DisableFlagParsing: true, RunE: func(cmd *cobra.Command, args []string) error {
		if !lab.Inside() {
			return errors.New(adapter.Word + " is for the lab's own use")
		}
		err := adapter.Run(cmd.Context(), args)
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			a.status = lab.ExitCode(exit.ProcessState)
			return nil
		}
		return err
	}}
}
