package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/running/checking"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/baseline"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

type checkFlags struct {
	limits                           check.Options
	asJSON, strict                   bool
	out, baseline, newBaseline, imsi string
	skip                             []string
	ports                            capture.Ports
}

func (a *app) checkCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Hold a capture of GTPv2-C and GTP-U to the standard, across its messages",
		Long: `Follow the nodes, transactions, sessions and tunnels of a capture, and say which
node breaks which rule. It sends nothing. Several files are one capture, merged
by time, and - is the standard input. roamcheck list capture shows the rules.

A breach is proved by the packets that are there, and makes the exit status 1.
A suspect would be one, unless the capture has missed a packet. An event is no
fault.`,
		Example: `  roamcheck check s11.pcapng s5.pcapng --out report
  roamcheck check s11.pcapng --imsi 001010000000002
  tcpdump -i eth0 -U -w - 'udp port 2123 or udp port 2152' | roamcheck check -`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.checkAndReport(cmd, f, paths) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print each finding as a JSON object on a line, and nothing else")
	flags.StringVar(&f.out, "out", "", "write report.html, report.json, junit.xml, summary.md and captures to this `DIR`; they hold subscribers' identities")
	flags.StringVar(&f.baseline, "baseline", "", "let only breaches that are not in this `FILE` set the exit status")
	flags.StringVar(&f.newBaseline, "write-baseline", "", "add the breaches to this `FILE`")
	flags.StringSliceVar(&f.skip, "skip", nil, "leave out the rules of this `ID|GLOB`; may be repeated")
	flags.BoolVar(&f.strict, "strict", false, "let breaches of level should and assumed set the exit status too")
	flags.StringVar(&f.imsi, "imsi", "", "show only the messages and the findings of the subscriber with these `DIGITS`")
	flags.DurationVar(&f.limits.Grace, "grace", check.DefaultGrace, "the `TIME` for which data may still go to a tunnel that has moved or was deleted")
	flags.IntVar(&f.limits.MaxSessions, "max-sessions", check.DefaultMaxSessions, "follow at most `N` sessions, and forget those that have been quiet longest")
	f.ports = addPortsFlag(cmd)
	_ = cmd.RegisterFlagCompletionFunc("skip", a.completeRows) // The flag exists.
	return cmd
}

var imsiDigits = regexp.MustCompile(`^\d{0,15}$`)

func (f checkFlags) validate(paths []string) error {
	switch {
	case len(paths) == 0:
		return errors.New("check takes the files of a capture, or - for the standard input")
	case !imsiDigits.MatchString(f.imsi):
		return fmt.Errorf("--imsi takes up to 15 digits, not %.40q", f.imsi)
	case f.limits.Grace <= 0:
		return errors.New("--grace must be more than 0")
	case f.limits.MaxSessions < 1:
		return errors.New("--max-sessions must be at least 1")
	case slices.Contains(paths[slices.Index(paths, "-")+1:], "-"):
		return errors.New("the standard input can be read only once")
	}
	return nil
}

func (a *app) checkAndReport(cmd *cobra.Command, f checkFlags, paths []string) error {
	r := record{Run: report.Run{Version: setup.Version(), Captures: paths, Lenient: !f.strict, Binding: "from a capture"}}
	again := append([]string{"roamcheck", "check"}, paths...)
	for _, port := range slices.Sorted(maps.Keys(f.ports)) {
		if again = append(again, "--port", fmt.Sprint(f.ports[port], "=", port)); f.ports[port] == capture.GTPv2 {
			f.limits.Ports = append(f.limits.Ports, port)
		}
	}
	r.RerunAs = func(spec.Case) string { return shellquote.Join(again...) }
	err := r.reportTo(report.Folder(f.out), func() error { return a.check(cmd, f, paths, &r) })
	if r.isWritten && !f.asJSON && r.results != nil {
		_, _ = fmt.Fprintln(a.out, "the report is", termtext.Line(filepath.Join(f.out, "report.html"))) // Main has the error.
	}
	return err
}

func (a *app) check(cmd *cobra.Command, f checkFlags, paths []string, r *record) (err error) {
	if err := f.validate(paths); err != nil {
		return err
	}
	if r.cases, err = (run.Selection{Skip: f.skip}).Of([]spec.Suite{a.rules()}); err != nil {
		return err
	}
	if f.baseline != "" {
		if r.Baseline, err = baseline.Load(f.baseline, a.suites()); err != nil {
			return err
		}
	}
	draft, err := a.draftOf(f.newBaseline)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(a.out, 1<<16)
	c := checking.New(checking.Options{
		Limits: f.limits, Rules: r.cases, Run: r.Run, IMSI: f.imsi, Out: out,
		JSON: f.asJSON, Live: slices.Contains(paths, "-"), Evidence: f.out != "", Colour: a.hasColour(),
	})
	if err = follow(cmd, paths, f.ports, out, c); c.Totals().Messages == 0 {
		return err
	}
	if f.imsi != "" && c.Told() == 0 {
		return errors.Join(err, fmt.Errorf("no message of the capture is known to be of the IMSI %s; only a session's start or its move has it", f.imsi))
	}
	if r.results, a.status = c.Results(), c.Status(); !f.asJSON {
		c.Print()
	}
	if failed := out.Flush(); err == nil {
		err = failed
	}
	a.judgeBaseline(cmd, r)
	if draft != nil && err == nil {
		return draft.Write(breachesOf(r.results))
	}
	return err
}

// breachesOf gives them reasons that name no subscriber, since a baseline is shared.
func breachesOf(results []spec.Result) (breaches []spec.Result) {
	for _, r := range results {
		if r.Verdict == spec.Fail {
			r.Reason = r.Failure.Flaw
			breaches = append(breaches, r)
		}
	}
	return breaches
}

// follow reads to the end of the capture. A signal is the proper end of a pipe, and cuts files off.
func follow(cmd *cobra.Command, paths []string, ports capture.Ports, out *bufio.Writer, c *checking.Check) error {
	ctx, in := cmd.Context(), capture.Reader{Ports: ports}
	isPipe := slices.Contains(paths, "-")
	if isPipe {
		cmd.SetIn(untilDone(ctx, cmd.InOrStdin()))
	}
	const manyTunnels = 100_000
	restore := func() {}
	defer func() { restore() }()
	hasMany := sync.OnceFunc(func() { restore = collectAt(often) })
	err := readInputs(cmd, paths, &in, out, func(datagrams []capture.Datagram) error {
		if c.Take(datagrams, &in.Skipped); c.Totals().MostTunnels > manyTunnels {
			hasMany()
		}
		return context.Cause(ctx)
	})
	if c.Finish(); isPipe && ctx.Err() != nil {
		err = nil
	}
	skipped, totals := in.Skipped.Lines(), c.Totals()
	if totals.Messages == 0 && err == nil {
		if totals.UserPackets > 0 {
			skipped = append(skipped, fmt.Sprint("found GTP-U, which cannot be judged without its signalling (", totals.UserPackets, ")"))
		}
		if len(skipped) == 0 {
			return errors.New("the capture has no GTPv2-C, and no other packet")
		}
		return errors.New("the capture has no GTPv2-C: " + strings.Join(skipped, "; "))
	}
	for _, line := range append(skipped, c.Remarks()...) {
		cmd.PrintErrln("roamcheck: " + line)
	}
	return err
}

// untilDone ends an input with its context, though a read of it may wait for ever.
func untilDone(ctx context.Context, in io.Reader) io.Reader {
	r, w := io.Pipe()
	go func() {
		_, err := io.Copy(w, in)
		w.CloseWithError(err)
	}()
	context.AfterFunc(ctx, func() { w.CloseWithError(context.Cause(ctx)) })
	return r
}

func (a *app) hasColour() bool { return isTerminal(a.out.Writer) && os.Getenv("NO_COLOR") == "" }
