package cli

import (
	"fmt"
	"net/netip"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/running/serve"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/fault"
)

type serveFlags struct {
	config, fault, management string
	check, print              bool
}

func (a *app) serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve ROLE",
		Short: "Run a reference implementation as a daemon",
		Example: `  roamcheck serve mep --print-config > mep.conf
  roamcheck serve mep --config mep.conf --check
  roamcheck serve mep --config mep.conf`,
		ValidArgsFunction: a.completeRoles,
		RunE: func(cmd *cobra.Command, args []string) error {
			role, err := a.roleIn(cmd, args)
			if err != nil {
				return err
			}
			return a.serve(cmd, role, f)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.config, "config", "", "the configuration `FILE` (default: the one that the rows use)")
	flags.StringVar(&f.fault, "fault", "", "seed the fault of this `NAME`")
	flags.StringVar(&f.management, "management", "127.0.0.1", "the `ADDRESS` of the management port, which has no authentication")
	flags.BoolVar(&f.check, "check", false, "only read the configuration")
	flags.BoolVar(&f.print, "print-config", false, "only print the default configuration")
	_ = cmd.RegisterFlagCompletionFunc("fault", a.completeFaultsOfRole) // the flag exists
	return cmd
}

func (a *app) serve(cmd *cobra.Command, role binding.Role, f serveFlags) error {
	var seeded fault.Fault
	if f.fault != "" {
		var err error
		if seeded, err = run.FaultNamed(a.suites(), f.fault); err != nil {
			return err
		}
		if seeded.Role != role.Name {
			return fmt.Errorf("%s is a fault of the role %s, not of %s", seeded.Name, seeded.Role, role.Name)
		}
	}
	switch {
	case role.Filter == nil && role.Reference == nil:
		return fmt.Errorf("the role %s has no reference to run", role.Name)
	case role.Filter != nil && (f.print || f.check || f.config != ""):
		return fmt.Errorf("the role %s has no configuration", role.Name)
	case role.Filter != nil:
		signal.Reset() // it has nothing to finish
		return role.Filter(seeded.Name, cmd.InOrStdin(), cmd.OutOrStdout())
	case f.print:
		_, err := cmd.OutOrStdout().Write(role.Configs[0].Text)
		return err
	}
	management, err := netip.ParseAddr(f.management)
	if err != nil {
		return fmt.Errorf("--management takes an IP address, not %.40q", f.management)
	}
	reference := serve.Reference{Role: role, Fault: seeded, Config: f.config, Management: management}
	if f.check {
		_, err := reference.Load()
		return err
	}
	return reference.Run(cmd.Context(), cmd.ErrOrStderr())
}
