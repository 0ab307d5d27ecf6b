package report

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// How much a brief console shows. The reports have the rest.
const (
	mostInFull, mostGroups = 60, 5
	titleWidth, proofWidth = 64, 220
)

// findings prints three lines for each, and one for each past the first sixty.
func (c *Console) findings(o outcome) {
	if mended := o.mended(); len(mended) > 0 {
		c.print("\n" + c.paint(spec.Pass, "MENDED") + " " + someIDs(mended) + "\n")
	}
	for i, f := range o.fresh() {
		verdict, label := spec.Fail, map[string]string{crash: "CRASH", string(spec.Shall): "FAIL"}[f.Kind()]
		if label == "" {
			verdict, label = spec.Inconclusive, f.Kind()
		}
		title := termtext.Line(f.Title)
		if o.Baseline != nil {
			title = "new: " + title
		}
		if i <= mostInFull {
			c.print("\n")
		}
		head := fmt.Sprintf("%s %-*s  %s   %s", c.paint(verdict, fmt.Sprintf("%-7s", label)), titleWidth, title, f.Source(), f.Reach())
		if i < mostInFull {
			c.indented(head, f.BriefProof(), c.Run.Rerun(f.Example().Case))
		} else {
			c.print(head + "   " + f.Example().ID + "\n")
		}
	}
	groups := o.unexplained()
	for _, rows := range groups[:min(len(groups), mostGroups)] {
		c.print("\n")
		c.indented(c.paint(spec.Inconclusive, "INCONCLUSIVE")+"  "+someIDs(rows), o.reason(rows[0]))
	}
	if len(groups) > mostGroups {
		var others []spec.Result
		for _, rows := range groups[mostGroups:] {
			others = append(others, rows...)
		}
		c.print("\n" + c.paint(spec.Inconclusive, "INCONCLUSIVE") + "  for other reasons: " + someIDs(others) + "\n")
	}
	for _, rows := range finding.Alike(o.where(func(r spec.Result) bool { return r.Verdict == spec.Error })) {
		c.explain(rows[0])
	}
	if known := o.known(); len(known) > 0 {
		c.print("\nknown from " + termtext.Line(o.Baseline.Path) + ": " + tally(known) + "\n")
	} else if o.Baseline == nil && len(o.findings) > 0 {
		c.print("\n" + tally(o.findings) + "\n")
	}
}

func (c *Console) indented(head string, lines ...string) {
	c.print(head + "\n")
	for _, line := range lines {
		c.print("        " + termtext.Line(line) + "\n")
	}
}

// next is the thing to do after a run, if there is one.
func (o outcome) next(folder Folder) string {
	var advice []string
	switch fresh, unexplained := o.fresh(), o.unexplained(); {
	case Sum(o.results).Verdicts[spec.Error] > 0:
		advice = []string{"see to the error, which says nothing of the implementation."}
	case len(fresh) > 0:
		advice = []string{"mend the first finding. Its command shows the dialogue."}
	case len(o.mended()) > 0:
		advice = []string{"take what is mended out of the baseline, with --write-baseline."}
	case len(unexplained) > 0:
		advice = []string{o.Rerun(unexplained[0][0].Case) + " shows what stands in the way."}
	case Sum(o.results).Verdicts[spec.Unsupported] > 0:
		advice = []string{"--verbose says what each unsupported row needs."}
	}
	if folder != "" {
		advice = append(advice, "The report is "+filepath.Join(string(folder), "report.html"))
	} else if len(o.fresh()) > 0 {
		advice = append(advice, "With --out DIR, report.html has each finding ready for a bug tracker.")
	}
	return strings.Join(advice, " ")
}

func clip(text string, most int) string {
	if short := fmt.Sprintf("%.*s", most, text); short != text {
		return short + "…"
	}
	return text
}
