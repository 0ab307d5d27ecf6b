package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/support/spec"
)

// addCompletion adds Cobra's command, which by itself takes a mistyped shell for a call for help.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	if cmd, _, err := root.Find([]string{"completion"}); err == nil {
		cmd.Args = cobra.ArbitraryArgs
		cmd.RunE = func(*cobra.Command, []string) error {
			return errors.New("completion takes one shell, of bash, zsh, fish, powershell")
		}
	}
}

func (a *app) suiteNames() []string {
	names := make([]string, len(a.suites()))
	for i, s := range a.suites() {
		names[i] = s.Name + "\t" + s.Title
	}
	return names
}

// completeRows offers IDs only once something has been typed, since there are over a thousand.
func (a *app) completeRows(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	words := a.suiteNames()
	for _, s := range a.suites() {
		for _, c := range s.Cases() {
			if typed != "" {
				words = append(words, c.ID+"\t"+c.Title)
			}
		}
		for _, r := range s.Roles {
			if r.Name != s.Name {
				words = append(words, r.Name+"\ta role of "+s.Name)
			}
		}
	}
	return beginning(typed, slices.Compact(words))
}

func (a *app) completeFaults(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return a.completeFaultsOfRole(cmd, nil, typed)
}

// completeFaultsOfRole keeps to the role that is the first argument, if there is one.
func (a *app) completeFaultsOfRole(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	var words []string
	for _, s := range a.suites() {
		for _, f := range s.Faults {
			if len(args) == 0 || strings.EqualFold(args[0], f.Role) {
				words = append(words, f.Name+"\t"+f.Mistake)
			}
		}
	}
	return beginning(typed, words)
}

func beginning(typed string, words []string) ([]string, cobra.ShellCompDirective) {
	return slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(w, typed) }), cobra.ShellCompDirectiveNoFileComp
}

func (a *app) completeRoles(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return beginning(typed, nil)
	}
	return beginning(typed, spec.RoleNames(a.suites()))
}

func (a *app) completeSuites(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return beginning(typed, a.suiteNames())
}
