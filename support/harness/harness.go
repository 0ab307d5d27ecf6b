// Package harness binds a suite to Ginkgo: each table becomes a DescribeTable,
// each row an Entry labelled with its ID, and each step a By.
//
// Under go test and ginkgo, the environment stands in for the command's flags:
// ROAMCHECK_TARGET, ROAMCHECK_BASELINE, ROAMCHECK_REALTIME, ROAMCHECK_STRICT, ROAMCHECK_FAULT,
// ROAMCHECK_SEED and ROAMCHECK_CASES. The build tag live stands in for --live.
package harness

import (
	"errors"
	"strings"
	"sync"

	"github.com/onsi/ginkgo/v2"

	"github.com/roamcheck/roamcheck/internal/session"
	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/target"
)

// Option adjusts what a suite runs against.
type Option struct{ apply func(*session.Options) }

// Implementation puts an implementation of your own in the place of a role's
// reference, in process. The rows of the suite's other roles are skipped.
func Implementation(role string, load host.Load) Option {
	return Option{func(o *session.Options) { o.Implementations[role] = load }}
}

// Parameter sets a value that the specification leaves open, written as in a target file.
func Parameter(name, value string) Option {
	return Option{func(o *session.Options) { o.Parameters[name] = value }}
}

// Feature declares whether the implementation has an optional behaviour.
func Feature(name string, has bool) Option {
	return Option{func(o *session.Options) { o.Features[name] = has }}
}

// Describe declares the specs of a suite. Like Ginkgo's own Describe it
// returns true, so that it can stand in a var declaration.
func Describe(suite spec.Suite, options ...Option) bool {
	opened := sync.OnceValues(func() (*session.Session, error) { return open(suite, options) })
	return ginkgo.Describe(suite.Title, ginkgo.Label(suite.Name), ginkgo.Offset(1), func() {
		for _, table := range suite.Tables {
			var entries []ginkgo.TableEntry
			for _, c := range suite.CasesOf(table) {
				entries = append(entries, ginkgo.Entry(c.Name()+" "+c.Title, ginkgo.Label(c.ID, string(c.Level)), c.Location, c))
			}
			ginkgo.DescribeTable(table.Title+" ("+table.Rows[0].Source+")", func(ctx ginkgo.SpecContext, c spec.Case) {
				s, err := opened()
				if errors.Is(err, target.ErrOtherRole) {
					ginkgo.Skip(err.Error())
				}
				if err != nil {
					ginkgo.AbortSuite("roamcheck: " + err.Error())
				}
				if b := s.Report.Baseline; b != nil && b.Unknown != nil && s.Role != "" {
					ginkgo.AbortSuite("roamcheck: " + strings.Join(b.Unknown, "\n"))
				}
				judge(ctx, s, c)
			}, table.Rows[0].Location, entries)
		}
	})
}

func judge(ctx ginkgo.SpecContext, s *session.Session, c spec.Case) {
	if s.Role != "" && s.Role != c.Role {
		ginkgo.Skip("the row is for the role " + c.Role + ", which is not under test")
	}
	result := s.One(ctx, c, func(step string) { ginkgo.By(step) })
	if len(result.Figures) > 0 {
		ginkgo.AddReportEntry("figures", result.Figures, ginkgo.ReportEntryVisibilityFailureOrVerbose)
	}
	switch {
	case s.Report.Status(result) != report.ExitOK:
		ginkgo.Fail(s.Report.Explain(result))
	case result.Verdict == spec.Unsupported:
		ginkgo.Skip(result.Reason)
	case result.Verdict != spec.Pass:
		ginkgo.Skip(s.Report.Explain(result))
	}
}
