package report

import (
	"encoding/json"
	"io"
	"maps"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Format is the version of report.json. Fields may be added within a version.
const Format = 1

// Document is report.json.
type Document struct {
	Format  int     `json:"format"`
	Seed    uint64  `json:"seed"`
	Version string  `json:"version"`
	Binding string  `json:"binding"`
	Fault   string  `json:"fault,omitempty"`
	Target  *Target `json:"target,omitempty"`
	// Captures are the files that roamcheck check has read.
	Captures []string `json:"captures,omitempty"`
	// Baseline is the file that the verdicts were compared with.
	Baseline string `json:"baseline,omitempty"`
	// Troubles are what is wrong with the run apart from its results, such as that it has not finished.
	Troubles []string `json:"troubles,omitempty"`
	// Findings are the flaws that the failed rows show, the worst first.
	Findings []Finding `json:"findings"`
	Results  []Entry   `json:"results"`
}

// Finding is one flaw in report.json.
type Finding struct {
	// Title says what the implementation does.
	Title   string     `json:"title"`
	Clauses []string   `json:"clauses"`
	Level   spec.Level `json:"level"`
	Crash   bool       `json:"crash"`
	// Rows have failed for it, and Blocks are those that it leaves inconclusive.
	Rows   []string `json:"rows"`
	Blocks []string `json:"blocks"`
	// Example is the simplest of the rows, Proof what went wrong there, and Rerun the command that shows it again.
	Example string `json:"example"`
	Proof   string `json:"proof"`
	Rerun   string `json:"rerun"`
	// Node is at fault in a capture, which shows the flaw that many Times.
	Node  string `json:"node,omitempty"`
	Times int    `json:"times,omitempty"`
	// Known says that the baseline has each of the rows.
	Known bool `json:"known,omitempty"`
}

// Entry is one result in report.json.
type Entry struct {
	ID      string       `json:"id"`
	Variant string       `json:"variant,omitempty"`
	Suite   string       `json:"suite"`
	Role    string       `json:"role"`
	Title   string       `json:"title"`
	Source  string       `json:"source"`
	Clauses []string     `json:"clauses,omitempty"`
	Verdict spec.Verdict `json:"verdict"`
	Level   spec.Level   `json:"level"`
	Reason  string       `json:"reason"`
	// BlockedBy is the failed row whose flaw has left this one inconclusive.
	BlockedBy string `json:"blocked_by,omitempty"`
	// Excuse is why a failure did not count.
	Excuse  string         `json:"excuse,omitempty"`
	Failure *spec.Failure  `json:"failure,omitempty"`
	Output  string         `json:"output,omitempty"`
	Signals []string       `json:"signals"`
	Figures map[string]int `json:"figures"`
	// ProtocolSeconds is the time that passed for the implementation.
	ProtocolSeconds float64 `json:"protocol_seconds"`
	// Pcap is the capture, relative to the report.
	Pcap  string `json:"pcap,omitempty"`
	Rerun string `json:"rerun"`
	// Again is set for a row that came out differently when it was run again.
	Again *SecondRun `json:"again,omitempty"`
}

// SecondRun is the outcome of a row's second run.
type SecondRun struct {
	Verdict spec.Verdict `json:"verdict"`
	Reason  string       `json:"reason"`
	Pcap    string       `json:"pcap,omitempty"`
}

// WriteJSON writes report.json. It holds no wall time, so two in-process runs
// with one seed write the same file.
func (run Run) WriteJSON(w io.Writer, results []spec.Result) error {
	doc := Document{Format: Format, Seed: run.Seed, Version: run.Version, Binding: run.Binding, Fault: run.Fault, Target: run.Target, Captures: run.Captures, Findings: []Finding{}, Results: []Entry{}}
	if run.Baseline != nil {
		doc.Baseline = run.Baseline.Path
	}
	for _, t := range run.Troubles {
		doc.Troubles = append(doc.Troubles, t.Text)
	}
	o := run.outcomeOf(results)
	for _, f := range o.findings {
		doc.Findings = append(doc.Findings, Finding{
			Title: f.Title, Clauses: append([]string{}, f.Clauses()...), Level: f.Level, Crash: f.Crash != nil, Rows: finding.IDs(f.Rows), Blocks: finding.IDs(f.Blocks),
			Example: f.Example().ID, Proof: f.Proof(), Rerun: run.Rerun(f.Example().Case), Known: f.Known, Times: f.Times(),
		})
		if run.isOfCapture() {
			doc.Findings[len(doc.Findings)-1].Node = f.Example().Variant
		}
	}
	for _, r := range o.results {
		e := Entry{
			ID: r.ID, Variant: r.Variant, Suite: r.Suite, Role: r.Role, Title: r.Title, Source: r.Source, Clauses: r.Clauses,
			Verdict: r.Verdict, Level: r.Level, Reason: run.reason(r), BlockedBy: r.BlockedBy, Excuse: run.Excuse(r), Failure: r.Failure,
			Output:  termtext.Uncoloured(r.Output),
			Signals: append([]string{}, r.Signals...), Figures: map[string]int{},
			ProtocolSeconds: r.Covered.Seconds(), Pcap: capturePath(r), Rerun: run.Rerun(r.Case),
		}
		if r.Again != nil {
			e.Again = &SecondRun{r.Again.Verdict, r.Again.Reason, secondCapturePath(r)}
		}
		maps.Copy(e.Figures, r.Figures)
		doc.Results = append(doc.Results, e)
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(doc)
}
