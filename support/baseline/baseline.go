// Package baseline reads and writes baselines: the rows that an implementation
// is known not to pass. docs/targets.md gives the format.
package baseline

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/suggest"
	"github.com/roamcheck/roamcheck/internal/termtext"
	"github.com/roamcheck/roamcheck/internal/yamlfile"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Format is the version of the file format. A file need not state it.
const Format = "1"

// Baseline is the known verdicts, by a row's ID or its name with a variant, in upper case.
type Baseline struct {
	known map[string]spec.Verdict
	// Unknown describes each line that names no row.
	Unknown []string
}

// Load reads a baseline for some suites.
func Load(path string, suites []spec.Suite) (*Baseline, error) {
	root, err := yamlfile.Load(path)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, s := range suites {
		for _, c := range s.Cases() {
			names = append(names, c.ID, c.Name())
		}
	}
	keys := root.Fields("format", "known")
	keys["format"].CheckFormat(Format)
	b := &Baseline{known: map[string]spec.Verdict{}}
	for _, p := range keys["known"].Pairs() {
		verdict := spec.Verdict(strings.ToLower(strings.TrimSpace(p.Text())))
		if verdict != spec.Fail && verdict != spec.Inconclusive {
			p.Fail(fmt.Sprintf("want fail or inconclusive, not %.40q", p.Text()))
		}
		if b.known[strings.ToUpper(p.Key)] = verdict; !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, p.Key) }) {
			b.Unknown = append(b.Unknown, fmt.Sprintf("%s: there is no row %.60q; the nearest is %s", p.Place(), p.Key, suggest.Nearest(p.Key, names)))
		}
	}
	return b, root.Err()
}

// Known returns the verdict that a case is known to have, or a pass.
func (b *Baseline) Known(c spec.Case) spec.Verdict {
	return cmp.Or(b.known[strings.ToUpper(c.Name())], b.known[strings.ToUpper(c.ID)], spec.Pass)
}

// Write writes the baseline of a run, with each reason as a comment.
func Write(w io.Writer, results []spec.Result) error {
	var b strings.Builder
	b.WriteString("# The rows that this implementation is known not to pass.\nformat: " + Format + "\nknown:\n")
	for _, r := range results {
		if r.NotRun || r.Stuck || r.Verdict == spec.Error {
			return fmt.Errorf("no baseline is written from a run that did not finish: %s: %s", r.ID, r.Reason)
		}
		if r.Verdict == spec.Fail || r.Verdict == spec.Inconclusive {
			fmt.Fprintf(&b, "  %s: %s  # %.160s\n", r.Name(), r.Verdict, termtext.Line(r.Reason))
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}
