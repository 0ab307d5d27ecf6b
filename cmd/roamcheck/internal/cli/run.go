package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/internal/running/setup"
	"github.com/roamcheck/roamcheck/support/baseline"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

type runFlags struct {
	setup.Options
	skip             []string
	out, newBaseline string
	verbose          bool
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [SUITE|ID|GLOB ...]",
		Short: "Run rows and give each a verdict",
		Example: `  roamcheck run                                  every suite against its reference
  roamcheck run mep --out report                 one suite, with report files
  roamcheck run 'MA-1?' --skip MA-12             some rows
  roamcheck run MA-2 --fault ma-ignores-busy     see a row fail
  roamcheck run --live ma mep gwp                on real sockets
  roamcheck run --target my-mep.yaml             against your own implementation`,
		ValidArgsFunction: a.completeRows,
		RunE: func(cmd *cobra.Command, words []string) error {
			return a.runAndReport(cmd, f, words)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.Live, "live", setup.LiveByDefault, "run each implementation as a process on real sockets, in network namespaces")
	flags.BoolVar(&f.Realtime, "realtime", false, "like --live, but wait timers out on the wall clock")
	flags.StringVar(&f.Target, "target", os.Getenv("ROAMCHECK_TARGET"), "test the implementation that this YAML `FILE` describes")
	flags.StringVar(&f.Fault, "fault", "", "seed the fault of this `NAME` into the reference; roamcheck faults lists them")
	flags.StringSliceVar(&f.skip, "skip", nil, "leave out the rows of this `ID|GLOB`; may be repeated")
	flags.BoolVar(&f.Strict, "strict", false, "against a target, let failed should and assumed rows set the exit status too")
	flags.StringVar(&f.Baseline, "baseline", "", "let only departures from the verdicts in this `FILE` set the exit status")
	flags.StringVar(&f.newBaseline, "write-baseline", "", "write the rows that do not pass to this `FILE`")
	flags.Uint64Var(&f.Seed, "seed", setup.DefaultSeed, "the seed `N` of the properties")
	flags.IntVar(&f.Cases, "cases", 0, "try `N` cases in each property (default 100, fewer on real sockets)")
	flags.IntVar(&f.Jobs, "jobs", 0, "run `N` rows at a time (default: what suits the binding)")
	flags.StringVar(&f.out, "out", "", "write report.html, report.json, junit.xml, summary.md and captures to this `DIR`")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "against a target, show each row and each trace in place of the findings")
	// Registering fails only for a flag that does not exist.
	_, _ = cmd.RegisterFlagCompletionFunc("fault", a.completeFaults), cmd.RegisterFlagCompletionFunc("skip", a.completeRows)
	return cmd
}

func (a *app) runAndReport(cmd *cobra.Command, f runFlags, words []string) error {
	defer collectAt(seldom)()
	if f.out == "" && f.newBaseline == "" { // Without its output, the run would be for nobody.
		ctx, cancel := context.WithCancel(cmd.Context())
		defer cancel()
		cmd.SetContext(ctx)
		a.out.onError = cancel
	}
	r := record{Run: report.Run{Version: setup.Version(), Seed: f.Seed}}
	return r.reportTo(report.Folder(f.out), func() error {
		err := a.run(cmd, f, words, &r)
		r.files = a.dissectors(r.cases)
		return errors.Join(err, a.out.err)
	})
}

// fewRows is the most that a selection may have for each row's trace to be shown.
const fewRows = 5

func (a *app) run(cmd *cobra.Command, f runFlags, words []string, r *record) (err error) {
	if cmd.Flags().Changed("cases") && f.Cases == 0 {
		return errors.New("--cases must be at least 1")
	}
	s, err := f.Open(a.suites())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	r.Run = s.Report
	if r.cases, err = (run.Selection{Words: words, Skip: f.skip, Role: s.Role}).Of(a.suites()); err != nil {
		return err
	}
	all, _ := run.Selection{Role: s.Role}.Of(a.suites()) // A narrower one has selected something.
	r.Selective = slices.ContainsFunc(all, func(c spec.Case) bool {
		return c.Role == r.cases[0].Role && !slices.ContainsFunc(r.cases, func(chosen spec.Case) bool { return chosen.ID == c.ID })
	})
	if err := s.Enter(); err != nil {
		return err
	}
	for _, word := range run.Idle(words, r.cases) {
		cmd.PrintErrln("roamcheck: no row of", termtext.Line(word), "is run: each is skipped, or for another role than the one under test")
	}
	draft, err := a.draftOf(f.newBaseline)
	if err != nil {
		return err
	}
	a.runCases(cmd, f, s, r)
	a.judgeBaseline(cmd, r)
	if draft != nil {
		return draft.Write(r.results)
	}
	return nil
}

// draftOf is for --write-baseline, and is nil without a path.
func (a *app) draftOf(path string) (draft *baseline.Draft, err error) {
	if path != "" {
		if draft, err = baseline.Prepare(path, a.suites()); err != nil {
			err = fmt.Errorf("--write-baseline: %w", err)
		}
	}
	return draft, err
}

// judgeBaseline counts the lines that name no row against the run.
func (a *app) judgeBaseline(cmd *cobra.Command, r *record) {
	if b := r.Baseline; b != nil {
		for _, line := range b.Unknown {
			cmd.PrintErrln(termtext.Line(line))
			a.status, r.Troubles = max(a.status, report.ExitFailed), append(r.Troubles, report.Trouble{Status: report.ExitFailed, Text: line})
		}
	}
}

func (a *app) runCases(cmd *cobra.Command, f runFlags, s *setup.Run, r *record) {
	rows := len(slices.CompactFunc(slices.Clone(r.cases), func(a, b spec.Case) bool { return a.ID == b.ID }))
	console := report.Console{
		Out: cmd.OutOrStdout(), Run: r.Run, Colour: a.hasColour(),
		Brief: r.Target != nil && !f.verbose && rows > fewRows, Folder: report.Folder(f.out),
	}
	began := time.Now()
	p := &progress{out: cmd.ErrOrStderr(), terminal: isTerminal(cmd.ErrOrStderr()), done: s.Done, again: s.Again, total: len(r.cases)}
	stop := p.start()
	s.All(cmd.Context(), r.cases, func(result spec.Result) {
		p.aside(func() { console.Row(result) })
		r.results = append(r.results, result)
		a.status = max(a.status, r.Status(result))
	})
	stop()
	console.Finish(r.results, time.Since(began))
}

func (a *app) dissectors(cases []spec.Case) []spec.File {
	var files []spec.File
	for _, s := range a.suites() {
		if s.Dissector.Name != "" && slices.ContainsFunc(cases, func(c spec.Case) bool { return c.Suite == s.Name }) {
			files = append(files, s.Dissector)
		}
	}
	return files
}
