package finding

import (
	"regexp"
	"slices"

	"github.com/roamcheck/roamcheck/support/spec"
)

// This file groups the failures in which the implementation has stayed alive.

// several is how many rows have to fail, and none of their kind pass, before that is taken for no coincidence.
const several = 3

// symptom is what the rows of one finding have in common.
type symptom struct {
	role string
	// The rule, or else the flaw that a check has named, the family, or the row.
	rule *spec.Rule
	of   string
	// What the implementation has done.
	reaction  spec.Reaction
	want, got string
}

func breaches(failed, all []spec.Result) (findings []Finding) {
	groups := groupBy(failed, func(r spec.Result) symptom {
		f := failureOf(r)
		switch wider := widerRuleOf(r); {
		case f.Flaw != "":
			return symptom{role: r.Role, of: f.Flaw}
		case wider != nil && isNeverKept(r, wider, all):
			return symptom{role: r.Role, rule: wider}
		case r.Rule != nil:
			return symptom{role: r.Role, rule: r.Rule, reaction: f.Reaction}
		case isTelling(f) || failsWithItsKin(r, all):
			return symptom{role: r.Role, of: r.Place(), want: ofAnyMessage(f.Want), got: ofAnyMessage(f.Got)}
		default:
			return symptom{of: r.ID}
		}
	})
	for _, rows := range groups {
		f := newFinding(rows)
		f.Title = titleOf(f)
		findings = append(findings, f)
	}
	return findings
}

func widerRuleOf(r spec.Result) *spec.Rule {
	if r.Rule == nil || failureOf(r).Flaw != "" {
		return nil
	}
	return r.Rule.PartOf
}

// isNeverKept tells whether several rows of a wider rule fail, and none passes. An implementation that refuses some of
// their requests for a wrong reason, and does otherwise with others, has more than one flaw. So has one that reacts
// alike in several rows, and gets something else in particular wrong in the row of.
func isNeverKept(of spec.Result, wider *spec.Rule, all []spec.Result) bool {
	var reactions []spec.Reaction
	for _, r := range all {
		switch {
		case r.Role != of.Role || widerRuleOf(r) != wider:
		case r.Verdict == spec.Pass:
			return false
		case r.Verdict == spec.Fail && !r.Died:
			reactions = append(reactions, failureOf(r).Reaction)
		}
	}
	if known := slices.DeleteFunc(slices.Clone(reactions), isUnknown); len(known) >= several && allAlike(known) {
		return !isTelling(failureOf(of))
	}
	return len(reactions) >= several && !slices.ContainsFunc(reactions, isRefusal)
}

func isUnknown(r spec.Reaction) bool { return r == "" }

func isRefusal(r spec.Reaction) bool { return r != "" && r != spec.Silence && r != spec.Acceptance }

func allAlike[V comparable](values []V) bool { return len(slices.Compact(slices.Clone(values))) == 1 }

// isTelling tells whether a failure has got something in particular, as opposed to nothing, a cause, or a whole message.
func isTelling(f spec.Failure) bool {
	return f.Reaction == "" && !body.MatchString(f.Got) && !absence.MatchString(f.Got)
}

// failsWithItsKin tells whether several rows of a family fail, and none passes.
func failsWithItsKin(r spec.Result, all []spec.Result) bool {
	failing := map[string]bool{}
	for _, other := range all {
		if other.Role != r.Role || !other.IsKinOf(r.Row) {
			continue
		}
		if other.Verdict == spec.Pass {
			return false
		}
		if other.Verdict == spec.Fail {
			failing[other.ID] = true
		}
	}
	return len(failing) >= several
}

var absence = regexp.MustCompile(`^(no|none|nothing|only)\b`)

// What differs between two rows that see the same: the name and the body of a message, and numbers other than a cause.
var (
	name   = regexp.MustCompile(`(an? )?([A-Z]\w+ )+(Request|Response|Command|Indication|Notification|Acknowledge)`)
	body   = regexp.MustCompile(` (teid=|seq=|\{).*`)
	number = regexp.MustCompile(`(cause \d+)|0x[0-9a-f]+|[0-9a-f]{8,}|\d[\d.:]*(ms|s)?`)
)

// gist is the words of a failure without what differs from row to row.
func gist(text string) string {
	return number.ReplaceAllString(body.ReplaceAllString(text, ""), "${1}#")
}

func ofAnyMessage(text string) string { return name.ReplaceAllString(gist(text), "a message") }
