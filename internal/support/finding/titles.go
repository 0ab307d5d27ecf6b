package finding

import (
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/spec"
)

// This file says what an implementation does, in the words of the rows.

func titleOf(f Finding) string {
	r, reactions := f.Example(), []spec.Reaction{}
	for _, row := range f.Rows {
		reactions = append(reactions, failureOf(row).Reaction)
	}
	failure, rule := failureOf(r), r.Rule
	if slices.ContainsFunc(f.Rows, func(other spec.Result) bool { return other.Rule != rule }) {
		rule = widerRuleOf(r)
	}
	message, how := unusualIn(failure.Doing)
	isOfOneRow, reacts := len(IDs(f.Rows)) == 1, failure.Reaction != "" && allAlike(reactions)
	switch {
	case r.Failure == nil:
		return strings.TrimPrefix(r.Reason, "the implementation ")
	case failure.Flaw != "":
		return failure.Flaw
	case !isOfOneRow && rule != nil && reacts && rule.Case != "":
		return reacting(failure.Reaction, rule.Case)
	case !isOfOneRow && rule != nil:
		return rule.Breach
	case isOfOneRow && reacts && how != "" && strings.HasSuffix(message, lastSignal(r)):
		return reacting(failure.Reaction, message+" "+how)
	}
	// The title of a row in a grid of states and signals is only its outcome.
	title := Deny(r.Title)
	if words := strings.Fields(r.Title); len(words) <= 2 || slices.Contains(words[:3], "it") || words[0] == "only" {
		title += ", when " + failure.Doing
	}
	if others := len(IDs(f.Rows)) - 1; others > 0 {
		title += ", and fails " + map[bool]string{true: "another such case", false: "other such cases"}[others == 1]
	}
	return title
}

func reacting(r spec.Reaction, request string) string {
	switch r {
	case spec.Silence:
		return "does not answer " + request
	case spec.Acceptance:
		return "accepts " + request
	default:
		return "gives " + string(r) + " for " + request
	}
}

func titleOfCrash(of Finding) string {
	r := of.Example()
	f := failureOf(r)
	message, how := unusualIn(f.Doing)
	given := f.Given[strings.LastIndex("; "+f.Given, "; "):]
	last := message
	if answer := lastAnswer(r); answer != "" && !strings.HasSuffix(message, answer) {
		last = article(answer)
	}
	isOtherMessage := func(other spec.Result) bool {
		its, itsHow := unusualIn(failureOf(other).Doing)
		return itsHow == how && its != message
	}
	switch {
	case r.Failure == nil || (r.Death != nil && r.Death.Unready):
		return "dies before it serves"
	case message != "" && r.Figures["cases"] > 0:
		return "dies on " + message + " in a generated case"
	case how != "" && slices.ContainsFunc(of.Rows, isOtherMessage):
		return "dies on " + message + " " + how + ", and on other such messages"
	case how != "":
		return "dies on " + message + " " + how
	case message != "" && peersPart.MatchString(given):
		return "dies on " + last + ", when " + given
	case message != "" && last != message:
		return "dies on " + last + " that follows " + message
	case message != "" && state.MatchString(given) && !arrival.MatchString(given):
		return "dies on " + message + ", given " + given
	case f.When == "" || r.Figures["cases"] > 0:
		return "dies when " + f.Doing
	default:
		return "dies in the test that it " + r.Title
	}
}

// A precondition may say what a fake peer is to do, or name a state.
var peersPart, state = regexp.MustCompile(`^the [A-Z]`), regexp.MustCompile(`^an? `)

// lastAnswer names the last message of the fake peers, if they have sent it in answer to the implementation.
func lastAnswer(r spec.Result) (last string) {
	isAnswer := false
	for _, e := range r.Trace {
		switch {
		case e.Frame == nil || e.Aside == spec.Probe || e.Aside == spec.CleanUp:
		case e.Output:
			isAnswer = true
		case isAnswer:
			last, isAnswer = name.FindString(body.ReplaceAllString(e.Text, "")), false
		default:
			last = ""
		}
	}
	return last
}

func article(noun string) string { return affirm("no", " "+noun) }

var arrival = regexp.MustCompile(`^(an? [^;,]+?) arrives( [^;]*?)?(, and .*)?$`)

// unusualIn splits a stimulus such as "a request arrives without an IE" into its message, and what is unusual about that.
func unusualIn(stimulus string) (message, how string) {
	if m := arrival.FindStringSubmatch(stimulus); m != nil {
		return m[1], strings.TrimSpace(m[2])
	}
	return "", ""
}
