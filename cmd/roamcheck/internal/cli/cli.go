// Package cli is the roamcheck command.
package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Suites builds the rows when they are first needed, since that takes longer than some commands.
type Suites struct {
	All func() []spec.Suite
	// Capture has just the rules for a capture.
	Capture func() spec.Suite
}

type app struct {
	suites func() []spec.Suite
	rules  func() spec.Suite
	// status is the exit status of a command that ends without an error.
	status int
	out    *output
}

// endingSignals end a run in good order, with its reports. Under nohup, a hangup stays ignored.
var endingSignals = slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}, func(s os.Signal) bool {
	return s == syscall.SIGHUP && signal.Ignored(s)
})

// Main runs the command and returns its exit status.
func Main(suites Suites, args []string, in io.Reader, out, errs io.Writer) int {
	a := &app{suites: sync.OnceValue(suites.All), rules: suites.Capture, out: &output{Writer: out}}
	root := &cobra.Command{
		Use:   "roamcheck",
		Short: "Check a mobile-network protocol implementation, row by row of its specification",
		Long: `roamcheck checks a mobile-network protocol implementation, row by row of its
specification, and shows why a row does not pass.

Exit status: 0 when all is well; 1 for a fail or an inconclusive; 2 for bad
usage, a bad file, a selection that matches nothing, or an error of the tester.`,
		Example: `  roamcheck run                                  every suite against its reference
  roamcheck run MA-17 --fault ma-advert-never-expires   see a row fail
  roamcheck target sgw > sgw.yaml                describe your own implementation,
  roamcheck run --target sgw.yaml --out report   and test it
  roamcheck check capture.pcap                   hold a running network to the standard
  roamcheck decode capture.pcap                  show each message, and what it breaks
  source <(roamcheck completion bash)            complete suites, IDs and faults`,
		Version:      setup.Version(),
		SilenceUsage: true, SilenceErrors: true,
	}
	root.AddCommand(a.runCommand(), a.checkCommand(), a.listCommand(), a.faultsCommand(), a.targetCommand(), a.serveCommand(), a.decodeCommand())
	root.SetArgs(args)
	root.SetIn(in)
	root.SetOut(a.out)
	root.SetErr(errs)
	root.SetFlagErrorFunc(flagError)
	addCompletion(root)

	ctx, stop := signal.NotifyContext(context.Background(), endingSignals...)
	defer stop()
	// A reader that stops early, such as head, is a failed write like any other, and needs no word.
	broken := make(chan os.Signal, 1)
	signal.Notify(broken, syscall.SIGPIPE)
	defer signal.Stop(broken)
	if err := cmp.Or(root.ExecuteContext(ctx), a.out.err); errors.Is(err, syscall.EPIPE) && strings.Count(err.Error(), "\n") == 0 {
		return report.ExitError
	} else if err != nil {
		_, _ = io.WriteString(errs, "roamcheck: ")
		for line := range strings.Lines(strings.TrimSpace(err.Error())) {
			_, _ = fmt.Fprintln(errs, termtext.Line(strings.TrimSpace(line)))
		}
		return report.ExitError
	}
	return a.status
}

// The garbage collector's pace, as GOGC has it. Work that makes much garbage and keeps little collects seldom, since at the
// default pace a fifth of it goes into that. Work that keeps much collects often, so that it does not take twice as much.
const seldom, often = 300, 40

func collectAt(pace int) (restore func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(pace)
	return func() { debug.SetGCPercent(before) }
}

func writeJSON[V any](w io.Writer, v V) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(v)
}
