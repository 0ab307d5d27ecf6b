package report

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Console prints rows under their clauses as they finish, and then explains the rows that did not pass.
type Console struct {
	Out    io.Writer
	Run    Run
	Colour bool
	// Brief prints the findings at the end, in place of each row and each explanation.
	Brief bool
	// Folder is where the reports go, if anywhere.
	Folder Folder

	heading string
}

var colours = map[spec.Verdict]string{spec.Pass: "32", spec.Fail: "31", spec.Inconclusive: "33", spec.Unsupported: "36", spec.Error: "35"}

func (c *Console) paint(v spec.Verdict, text string) string {
	if !c.Colour {
		return text
	}
	return "\x1b[" + colours[v] + "m" + text + "\x1b[0m"
}

// print ignores a closed console, so that the run still writes its files.
func (c *Console) print(text string) { _, _ = io.WriteString(c.Out, text) }

// Row prints one result's line.
func (c *Console) Row(r spec.Result) {
	if r.NotRun || c.Brief {
		return
	}
	if heading := r.Suite + ": " + r.Heading(); heading != c.heading {
		c.heading = heading
		c.print("\n" + heading + "\n")
	}
	verdict, note := strings.ToUpper(string(r.Verdict)), ""
	switch {
	case r.Verdict == spec.Unsupported:
		verdict, note = string(r.Verdict), " ("+termtext.Line(r.Reason)+")"
	case r.Verdict == spec.Pass && len(r.Figures) > 0:
		verdict, note = string(r.Verdict), " ("+figures(r.Figures)+")"
	case r.Verdict == spec.Pass:
		verdict = string(r.Verdict)
	}
	c.print(fmt.Sprintf("  %s  %s  %s%s\n", c.paint(r.Verdict, verdict), r.Name(), r.Caption(), note))
}

func figures(all map[string]int) string {
	var words []string
	single, _ := splitFigures(all) // distributions are for the reports
	for _, name := range slices.Sorted(maps.Keys(single)) {
		words = append(words, fmt.Sprint(name, "=", single[name]))
	}
	return termtext.Line(strings.Join(words, " "))
}

// Finish explains what did not pass, and sums up.
func (c *Console) Finish(results []spec.Result, took time.Duration) {
	o := c.Run.outcomeOf(results)
	if results = o.results; c.Brief {
		c.findings(o)
	} else {
		c.explanations(results)
	}
	c.print("\n")
	for _, suite := range bySuite(results) {
		c.print(fmt.Sprintf("%-9s %s\n", suite[0].Suite, c.counts(Sum(suite))))
	}
	if !c.Brief {
		c.name("see above", results, func(r spec.Result) bool {
			return (r.Verdict == spec.Fail && c.Run.Baseline == nil) || r.Verdict == spec.Error || c.Run.departs(r)
		})
	}
	c.name("new since the baseline", results, func(r spec.Result) bool { return r.Verdict == spec.Fail && c.Run.isNew(r) })
	c.notes(results)
	total := Sum(results)
	if total.Verdicts[spec.Unsupported] == total.Results {
		c.print("nothing was tested, since every row is unsupported\n")
	}
	c.print(fmt.Sprintf("%s, %s: %s\n%s, seed %d: %v of protocol time in %v\n",
		english.Count(total.Rows, "row"), english.Count(total.Results, "result"), c.counts(total),
		termtext.Line(c.Run.Binding), c.Run.Seed, total.Covered.Round(time.Second), took.Round(time.Millisecond)))
	if next := o.next(c.Folder); c.Brief && next != "" {
		c.print("next: " + termtext.Line(next) + "\n")
	}
}

func (c *Console) explanations(results []spec.Result) {
	shown := map[string]bool{}
	for _, r := range results {
		// If one obstacle has stopped several rows, only the first is explained. A result that the baseline lists is
		// not explained again.
		again := r.Verdict == spec.Inconclusive && shown[r.Reason]
		if !r.NotRun && !again && (c.Run.Status(r) != ExitOK || (r.Verdict == spec.Fail && (c.Run.Baseline == nil || c.Run.isNew(r)))) {
			shown[r.Reason] = true
			c.explain(r)
		}
	}
}

func (c *Console) explain(r spec.Result) {
	word, rest, _ := strings.Cut(c.Run.Explain(r), " ")
	c.print("\n" + c.paint(r.Verdict, word) + " " + rest)
}

// name lists the first few of the rows that match.
func (c *Console) name(label string, results []spec.Result, is func(spec.Result) bool) {
	if named := slices.DeleteFunc(slices.Clone(results), func(r spec.Result) bool { return !is(r) }); len(named) > 0 {
		c.print(label + ": " + someIDs(named) + "\n")
	}
}

func someIDs(results []spec.Result) string {
	const most = 8
	ids := finding.IDs(results)
	if len(ids) > most {
		ids = append(ids[:most], fmt.Sprint("and ", len(ids)-most, " more"))
	}
	return strings.Join(ids, " ")
}

// notes shows only the largest groups, so that the summary fits a screen.
func (c *Console) notes(results []spec.Result) {
	const manyRows, most = 10, 6
	notes, obstacles := map[string]int{}, map[string]int{}
	broken := slices.IndexFunc(results, func(r spec.Result) bool { return r.Stuck && r.Verdict == spec.Error })
	for _, r := range results {
		if r.NotRun && broken >= 0 && strings.HasSuffix(r.Reason, results[broken].Reason) {
			notes["not run, after the error in "+results[broken].ID]++
		} else if r.NotRun {
			notes[r.Reason]++
		} else if c.Run.departs(r) {
			notes["not as "+c.Run.Baseline.Path+" has it"]++
		} else if excuse := c.Run.Excuse(r); excuse != "" {
			notes["not counted: "+excuse]++
		}
	}
	for _, r := range results {
		if r.Verdict == spec.Inconclusive && r.Failure != nil && c.Run.Excuse(r) == "" && !c.Brief {
			obstacles[r.Failure.Got]++
		}
	}
	for got, n := range obstacles {
		if n >= manyRows {
			notes["inconclusive with the same outcome: "+got] = n
		}
	}
	largest := slices.SortedFunc(maps.Keys(notes), func(a, b string) int { return cmp.Or(notes[b]-notes[a], cmp.Compare(a, b)) })
	for _, note := range largest[:min(len(largest), most)] {
		c.print(english.Count(notes[note], "result") + " " + termtext.Line(note) + "\n")
	}
}

func (c *Console) counts(t Totals) string {
	var words []string
	for _, v := range spec.Verdicts() {
		if n := t.Verdicts[v]; n > 0 {
			words = append(words, c.paint(v, fmt.Sprint(n, " ", v)))
		}
	}
	return strings.Join(words, ", ")
}
