package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/fixtures"
	"github.com/roamcheck/roamcheck/internal/helper/suggest"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
)

func (a *app) targetCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "target ROLE",
		Short: "Print a commented target file, to describe your own implementation in",
		Example: `  roamcheck target sgw > sgw.yaml
  roamcheck run --target sgw.yaml`,
		ValidArgsFunction: a.completeRoles,
		RunE: func(cmd *cobra.Command, args []string) error {
			role, err := a.roleIn(cmd, args)
			if err != nil {
				return err
			}
			text, err := fixtures.Target(role.Name)
			if err != nil {
				return fmt.Errorf("%s only plays along, and cannot be a target", role.Name)
			}
			_, err = cmd.OutOrStdout().Write(text)
			return err
		},
	}
}

// roleIn reads the one argument of a command.
func (a *app) roleIn(cmd *cobra.Command, args []string) (binding.Role, error) {
	known := spec.RoleNames(a.suites())
	if len(args) != 1 {
		return binding.Role{}, fmt.Errorf("%s takes one role, of %s", cmd.Name(), strings.Join(known, ", "))
	}
	name := strings.ToLower(args[0])
	if role, _, ok := spec.FindRole(a.suites(), name); ok {
		return role, nil
	}
	for _, s := range a.suites() {
		if s.Name == name {
			return binding.Role{}, fmt.Errorf("%s is a suite; its roles are %s", name, strings.Join(spec.RoleNames([]spec.Suite{s}), ", "))
		}
	}
	return binding.Role{}, fmt.Errorf("there is no role %.40q; did you mean %s?", args[0], suggest.Nearest(args[0], known))
}
