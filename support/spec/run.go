package spec

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
)

// Env is all that a row is given to run with.
type Env struct {
	Binding binding.Binding
	// Seed and Cases steer properties. If Cases is zero, a property tries DefaultCases.
	Seed  uint64
	Cases int
	// KeepFirst reports a property's first failing case without shrinking it.
	KeepFirst bool
	// Parameters and Features are the implementation's, as a target file has them.
	Parameters map[string]string
	Features   map[string]bool
	// Target is nil unless a target file describes the implementation under test.
	Target *binding.Target
	// Stranger says that the implementation under test is a third party's and not the reference:
	// either a target, or an implementation in Go.
	Stranger bool
	// Fault names the seeded fault, for a reference that no binding starts.
	Fault string
	// By, if set, is called with the text of each step before the step is taken.
	By func(text string)
}

// Run runs the case and returns its verdict. It keeps no state between calls,
// so cases run in any order and side by side.
func (c Case) Run(ctx context.Context, env Env) Result {
	began := time.Now()
	t := newT(ctx, env, c)
	t.guard(func() {
		t.Must(ctx.Err())
		if c.Pending {
			t.end(Unsupported, "the row is pending")
		}
		for _, f := range c.Needs {
			if !t.Has(f) {
				t.Must(&binding.UnsupportedError{Lacks: "the feature " + t.declaring(f)})
			}
		}
		c.run(t)
	})
	t.result.Took = time.Since(began)
	return t.result
}

func newT(ctx context.Context, env Env, c Case) *T {
	return &T{ctx: ctx, env: env, result: Result{Case: c, Verdict: Pass, Figures: map[string]int{}}}
}

func play[W World](t *T, h Heading[W], parts []Part[W]) {
	t.Must(wellFormed(parts))
	t.step = Failure{Given: strings.Join(texts(parts[0].conditions), "; "), Want: "the initial state"}
	t.aside = Preparation
	w := h.Open(t)
	defer w.Close()

	reach(t, w, parts[0].conditions)
	t.reached, t.aside = true, ""
	for rest := parts[1:]; len(rest) > 0; rest = rest[2:] {
		stage(t, w, rest[0].actions, rest[1].checks)
	}
	verify(t, w, h.Always)
}

func reach[W World](t *T, w W, conditions []Condition[W]) {
	for _, c := range conditions {
		t.by("given", c.Text)
		for _, a := range c.Reach {
			t.begin(c.Text, a.Text)
			a.Apply(w)
		}
	}
	w.Observe()
	for _, c := range conditions {
		for _, check := range c.Holds {
			t.begin(check.Text, "")
			check.Verify(w)
		}
	}
}

func stage[W World](t *T, w W, actions []Action[W], checks []Check[W]) {
	if t.step.When != "" {
		t.step.Given += "; then " + t.step.When
	}
	t.step.When = strings.Join(texts(actions), "; ")
	w.Begin()
	for _, a := range actions {
		t.by("when", a.Text)
		t.begin(checks[0].Text, a.Text)
		a.Apply(w)
	}
	w.Observe()
	verify(t, w, checks)
	t.begin("no other output", "")
	w.Conclude()
}

func verify[W World](t *T, w W, checks []Check[W]) {
	for _, c := range checks {
		t.by("then", c.Text)
		t.begin(c.Text, "")
		c.Verify(w)
	}
}

// begin takes up a step. A check has no stimulus of its own.
func (t *T) begin(want, stimulus string) {
	t.step, t.cited = Failure{Given: t.step.Given, When: t.step.When, Want: want, Doing: cmp.Or(stimulus, t.step.Doing)}, nil
}

func (t *T) by(word, text string) {
	if t.env.By != nil {
		t.env.By(word + " " + text)
	}
}

// wellFormed refuses a row that would pass without asserting anything.
func wellFormed[W World](parts []Part[W]) error {
	ok := len(parts) >= 3 && len(parts)%2 == 1 && parts[0].kind == precondition
	for i := 1; ok && i < len(parts); i += 2 {
		ok = len(parts[i].actions) > 0 && len(parts[i+1].checks) > 0
	}
	if !ok {
		return errors.New("a row is a Precondition, then pairs of a Stimulus and an Expected, none of them empty")
	}
	return nil
}
