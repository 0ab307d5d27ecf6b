package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/english"
	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

var (
	//go:embed page/report.html
	pageText string
	//go:embed page/report.css
	pageStyle string
	//go:embed page/report.js
	pageScript string
)

var pageTemplate = template.Must(template.New("report").Funcs(template.FuncMap{
	"style":    func() template.CSS { return template.CSS(pageStyle) },
	"script":   func() template.JS { return template.JS(pageScript) },
	"verdicts": spec.Verdicts,
	"line":     termtext.Line,
	"join":     strings.Join,
	"count":    english.Count,
	"ids":      finding.IDs,
	"anchor":   anchorOf,
}).Parse(pageText))

type page struct {
	Run
	Verdict        spec.Verdict
	Overall, About string
	Totals         Totals
	// First are the findings to mend first, Others the rest of those that are new, and Known those of the baseline.
	First, Others, Known []pageFinding
	KnownTally           string
	Mended               []spec.Result
	// Unexplained are the inconclusive rows that no finding accounts for, and Unsupported the rows of that verdict, by reason.
	Unexplained, Unsupported []reasoned
	Clauses                  []clause
}

type pageFinding struct {
	flaw
	Number          int
	Rerun, Markdown string
}

type reasoned struct {
	Reason string
	Rows   []spec.Result
}

// clause is the rows whose first clause is the same.
type clause struct {
	Name     string
	Verdicts map[spec.Verdict]int
	Rows     []pageRow
}

type pageRow struct {
	spec.Result
	// Finding is the number of the one that the row shows, or is blocked by.
	Finding                                        int
	Why, Excuse, Surprise, Pcap, SecondPcap, Rerun string
	Stages                                         []pageStage
	Chart, SecondChart                             chart
	OutputLines                                    []string
	Measurements                                   map[string]int
	Distributions                                  []distribution
}

// pageStage is a stimulus and what is expected of it. That of a failure has what was wanted and got in place of the latter.
type pageStage struct{ When, Then, Want, Got string }

func anchorOf(r spec.Result) string { return strings.TrimSuffix(r.ID+"."+r.Variant, ".") }

// mostOctets is the size within which a page is kept, as far as it can be by leaving detail out of its charts.
const mostOctets = 1_400_000

// depths are those of the charts of a finding's example, of any other row that has not passed, and of a pass.
type depths struct{ example, notPassed, passed depth }

var fromRichToLean = []depths{
	{allFields, allFields, allFields},
	{allFields, allMessages, ownMessages},
	{allMessages, ownMessages, ownMessages},
	{allMessages, ownMessages, noChart},
	{ownMessages, noChart, noChart},
}

// WriteHTML writes report.html, which needs no other file, and no script to be read.
func (run Run) WriteHTML(w io.Writer, results []spec.Result) error {
	o, text := run.outcomeOf(results), &bounded{}
	for i, d := range fromRichToLean {
		text = &bounded{isLast: i == len(fromRichToLean)-1}
		if err := pageTemplate.Execute(text, o.page(d)); err == nil {
			break
		} else if !errors.Is(err, errTooLarge) {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}

var errTooLarge = errors.New("the page is too large")

// bounded is a buffer that takes no more than mostOctets, unless it is that of the last try.
type bounded struct {
	bytes.Buffer
	isLast bool
}

func (b *bounded) Write(p []byte) (int, error) {
	if !b.isLast && b.Len()+len(p) > mostOctets {
		return 0, errTooLarge
	}
	return b.Buffer.Write(p)
}

func (o outcome) page(d depths) page {
	const first = 3
	p := page{Run: o.Run, About: o.about(), Totals: Sum(o.results), Mended: o.mended(), KnownTally: tally(o.known())}
	p.Verdict, p.Overall = o.overall()
	numbers, examples := map[string]int{}, map[string]bool{}
	for i, f := range slices.Concat(o.fresh(), o.known()) {
		for _, r := range f.Rows {
			numbers[r.ID], numbers[anchorOf(r)] = i+1, i+1
		}
		examples[anchorOf(f.Example())] = true
		list := &p.Others
		if f.Known {
			list = &p.Known
		} else if i < first {
			list = &p.First
		}
		*list = append(*list, pageFinding{f, i + 1, o.Rerun(f.Example().Case), o.markdown(f)})
	}
	for _, rows := range o.unexplained() {
		p.Unexplained = append(p.Unexplained, reasoned{o.reason(rows[0]), rows})
	}
	for _, rows := range finding.Alike(o.where(func(r spec.Result) bool { return r.Verdict == spec.Unsupported })) {
		p.Unsupported = append(p.Unsupported, reasoned{rows[0].Reason, rows})
	}
	for _, r := range o.results {
		chartDepth := d.notPassed
		if examples[anchorOf(r)] {
			chartDepth = d.example
		} else if r.Verdict == spec.Pass || r.Verdict == spec.Unsupported {
			chartDepth = d.passed
		}
		row := o.pageRow(r, chartDepth)
		if r.Verdict == spec.Fail || r.BlockedBy != "" {
			row.Finding = numbers[cmp.Or(r.BlockedBy, anchorOf(r))]
		}
		p.file(row)
	}
	slices.SortStableFunc(p.Clauses, func(a, b clause) int { return cmp.Compare(padded(a.Name), padded(b.Name)) })
	return p
}

func (o outcome) pageRow(r spec.Result, d depth) pageRow {
	row := pageRow{
		Result: r, Excuse: o.Excuse(r), Surprise: o.Surprise(r), Pcap: capturePath(r), Rerun: o.Rerun(r.Case),
		Stages: stagesOf(r), Chart: chartOf(r.Trace, d), OutputLines: outputLines(r),
	}
	// What was wanted and got is in the stages.
	if row.Why = o.reason(r); r.Failure != nil {
		row.Why = strings.Trim(strings.Replace(row.Why, "want "+r.Failure.Want+"; got "+r.Failure.Got, "", 1), ":; ")
		row.Why = strings.TrimSuffix(strings.Replace(row.Why, ": ; ", "; ", 1), r.Failure.Got)
	}
	if r.Again != nil {
		row.SecondPcap, row.SecondChart = secondCapturePath(r), chartOf(r.Again.Trace, d)
	}
	row.Measurements, row.Distributions = splitFigures(r.Figures)
	return row
}

// stagesOf ends at the stage that went wrong.
func stagesOf(r spec.Result) (stages []pageStage) {
	f := r.Failure
	for i, s := range r.Script.Stages {
		stage := pageStage{When: strings.Join(s.When, "; "), Then: strings.Join(s.Then, "; ")}
		// A failure's Given has each stage before its own.
		if f != nil && (f.When == "" || strings.Count(f.Given, "; then ") <= i || i == len(r.Script.Stages)-1) {
			break
		}
		stages = append(stages, stage)
	}
	if f != nil {
		stages = append(stages, pageStage{When: f.When, Want: f.Want, Got: f.Got})
	}
	return stages
}

// file puts a row under its publication and its first clause.
func (p *page) file(row pageRow) {
	name := row.Source
	if len(row.Clauses) > 0 {
		name, _, _ = strings.Cut(name, row.Clauses[0])
		name += row.Clauses[0]
	}
	i := slices.IndexFunc(p.Clauses, func(c clause) bool { return c.Name == name })
	if i < 0 {
		i, p.Clauses = len(p.Clauses), append(p.Clauses, clause{Name: name, Verdicts: map[spec.Verdict]int{}})
	}
	p.Clauses[i].Verdicts[row.Verdict]++
	p.Clauses[i].Rows = append(p.Clauses[i].Rows, row)
}

var digits = regexp.MustCompile(`\d+`)

// padded sorts clause 7.10 after 7.9.
func padded(name string) string {
	return digits.ReplaceAllStringFunc(name, func(n string) string { return fmt.Sprintf("%08s", n) })
}
