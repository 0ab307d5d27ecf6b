package finding

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/spec"
)

// This file finds the flaw that has left a row inconclusive. A row gives up where it meets the same as a row that is about
// that flaw: the same outcome, after much the same message. Or else its reason names that row.

// encounter is what a row has met at the step that went wrong.
type encounter struct {
	// response names what the implementation has sent since the fake peers' last message.
	role, outcome, signal, response string
	// The words of the fake peers' last message, of the stimulus, and of what was wanted and got.
	sent, doing, want, got words
}

func encounterOf(r spec.Result) encounter {
	f := failureOf(r)
	outcome, _, _ := strings.Cut(gist(f.Got), ", ")
	e := encounter{
		role: r.Role, outcome: outcome, signal: lastSignal(r),
		doing: wordsOf(f.Given + " " + f.Doing), want: wordsOf(f.Want), got: wordsOf(f.Got),
	}
	for _, event := range r.Trace {
		switch isControl := event.Aside == spec.Control && r.Verdict == spec.Fail; {
		case event.Frame == nil || event.Aside == spec.Probe || event.Aside == spec.CleanUp || isControl:
		case !event.Output:
			e.sent, e.response = wordsOf(event.Text), ""
		case !strings.HasSuffix(e.response, gist(event.Text)):
			e.response += gist(event.Text)
		}
	}
	return e
}

// likeness is 0 unless the two may be of one flaw. They have to agree in two of the outcome, the stimulus, what was
// wanted, and the last exchange.
func (e encounter) likeness(other encounter) float64 {
	score := func(is bool) float64 { return map[bool]float64{true: 1}[is] }
	sent, want := e.sent.shared(other.sent), e.want.within(other.want)
	outcome, signal, exchange := score(e.outcome == other.outcome), score(e.signal == other.signal), score(sent > 0.9 && e.response == other.response)
	if e.role != other.role || outcome+signal+exchange+score(want > 0.6) < 2 {
		return 0
	}
	return 3*outcome + 2*signal + exchange + 3*sent + want + e.got.shared(other.got) + e.doing.shared(other.doing)
}

func block(findings []Finding, results []spec.Result) []spec.Result {
	type cause struct {
		encounter
		id string
		of *Finding
	}
	var causes []cause
	for i, f := range findings {
		for _, r := range f.Rows {
			causes = append(causes, cause{encounterOf(r), r.ID, &findings[i]})
		}
	}
	results = slices.Clone(results)
	for i := range results {
		r := &results[i]
		if r.Verdict != spec.Inconclusive || r.Again != nil {
			continue
		}
		var likeliest *cause
		met, most := encounterOf(*r), 0.0
		for j, c := range causes {
			likeness := met.likeness(c.encounter)
			if strings.Contains(r.Reason, " "+c.id+" ") {
				likeness = math.Inf(1)
			}
			if likeness > most {
				likeliest, most = &causes[j], likeness
			}
		}
		if likeliest != nil {
			r.BlockedBy = likeliest.id
			likeliest.of.Blocks = append(likeliest.of.Blocks, *r)
		}
	}
	return results
}

type words map[string]bool

var word = regexp.MustCompile(`[Cc]ause:? \d+|[A-Za-z][A-Za-z_-]{2,}`)

var hex = regexp.MustCompile(`0x[0-9a-f]+`)

func wordsOf(text string) words {
	set := words{}
	for _, w := range word.FindAllString(hex.ReplaceAllString(text, ""), -1) {
		set[strings.ToLower(w)] = true
	}
	return set
}

func (w words) common(other words) (n float64) {
	for word := range w {
		if other[word] {
			n++
		}
	}
	return n
}

// shared is the part of all the words that both have.
func (w words) shared(other words) float64 {
	return w.common(other) / max(float64(len(w)+len(other))-w.common(other), 1)
}

// within is the part of the smaller set that the other has too.
func (w words) within(other words) float64 {
	return w.common(other) / max(float64(min(len(w), len(other))), 1)
}

// Alike groups results by what they have got, the largest group first.
func Alike(results []spec.Result) [][]spec.Result {
	groups := groupBy(results, func(r spec.Result) [2]string { return [2]string{r.BlockedBy, gist(failureOf(r).Got)} })
	slices.SortStableFunc(groups, func(a, b []spec.Result) int { return len(b) - len(a) })
	return groups
}
