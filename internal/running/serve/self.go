package serve

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/support/mgmtadapter"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Variable is set for a copy of this program that the lab starts. The
// program may be the command or a test binary, and calls [IfAsked] first.
const Variable = "ROAMCHECK_AS_COMMAND"

const word = "serve"

// ReferenceArgs are the arguments with which such a copy serves a reference.
func ReferenceArgs(role, config, fault string) []string { return []string{word, role, config, fault} }

// IfAsked returns at once unless the lab has started the program. It then serves, and exits.
func IfAsked(suites func() []spec.Suite) {
	if os.Getenv(Variable) == "" {
		return
	}
	_ = os.Unsetenv(Variable) // A target that the adapter starts may be roamcheck too.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status, err := asAsked(ctx, suites(), os.Args[1:])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "roamcheck:", err)
		status = report.ExitError
	}
	os.Exit(status)
}

func asAsked(ctx context.Context, suites []spec.Suite, args []string) (status int, err error) {
	switch {
	case len(args) > 0 && args[0] == mgmtadapter.Word:
		return adapt(ctx, args[1:])
	case len(args) != 4 || args[0] != word:
		return 0, fmt.Errorf("%s is for the lab's own use", Variable)
	}
	role, _, found := spec.FindRole(suites, args[1])
	if !found {
		return 0, fmt.Errorf("none of the suites that were given to harness.Main has the role %s", args[1])
	}
	r := Reference{Role: role, Config: args[2]}
	if args[3] != "" {
		if r.Fault, err = run.FaultNamed(suites, args[3]); err != nil {
			return 0, err
		}
	}
	return 0, r.Run(ctx, os.Stderr)
}
