package spec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/onsi/gomega/types"

	"github.com/roamcheck/roamcheck/support/binding"
)

// T is a row that is running. The row's test context records through T, and its steps end the row
// through T. Ending a row unwinds the step, as t.Fatal does.
type T struct {
	ctx    context.Context
	env    Env
	result Result
	// step is the current step, and reached says whether the precondition has held.
	step    Failure
	reached bool
	doubt   string
	// aside is the purpose of the events that are logged now, and cited the payload of the message that the step judges.
	aside Aside
	cited []byte
}

// ended is the panic that unwinds a step.
type ended struct{}

// Context ends when the run is interrupted.
func (t *T) Context() context.Context { return t.ctx }

// Binding is where the row runs.
func (t *T) Binding() binding.Binding { return t.env.Binding }

// Target returns the implementation under test as its target file describes it, or nil if there is no target file.
func (t *T) Target() *binding.Target { return t.env.Target }

// Stranger tells whether the implementation under test is a third party's, and not the reference.
func (t *T) Stranger() bool { return t.env.Stranger }

// Fault names the seeded fault, or is empty.
func (t *T) Fault() string { return t.env.Fault }

// Gives tells whether a parameter was given, and is not just its default.
func (t *T) Gives(p Parameter) bool {
	name, _ := p.Describe()
	_, given := t.env.Parameters[name]
	return given
}

// Has tells whether the implementation claims a feature.
func (t *T) Has(f Feature) bool {
	has, declared := t.env.Features[t.declaring(f)]
	return has || !declared
}

// Declares is [T.Has] for a feature that is optional and does not show on the wire: a third party has to declare it.
func (t *T) Declares(f Feature) bool {
	return t.env.Features[f.Name] || (t.Has(f) && !t.env.Stranger)
}

// declaring returns the name that decides a feature in the target file: its own, or else that of the wider feature.
func (t *T) declaring(f Feature) string {
	if _, declared := t.env.Features[f.Name]; declared {
		return f.Name
	}
	return cmp.Or(f.PartOf, f.Name)
}

// ID is that of the row.
func (t *T) ID() string { return t.result.ID }

// Variant is the configuration that the row runs under, or empty.
func (t *T) Variant() string { return t.result.Variant }

// Level is the row's level.
func (t *T) Level() Level { return t.result.Level }

// Verdict is the row's verdict so far.
func (t *T) Verdict() Verdict { return t.result.Verdict }

// Signal records a stimulus under the publication's name for it.
func (t *T) Signal(name string) { t.result.Signals = append(t.result.Signals, name) }

// Reach records how far protocol time has come.
func (t *T) Reach(now time.Duration) { t.result.Covered = max(t.result.Covered, now) }

// Count adds to one of the row's figures.
func (t *T) Count(figure string, n int) { t.result.Figures[figure] += n }

// Want says what the current step expects, for a step whose own text does not say so.
func (t *T) Want(text string) { t.step.Want = text }

// Wanting is like [T.Want], but lasts only until restore is called.
func (t *T) Wanting(text string) (restore func()) {
	before := t.step.Want
	t.Want(text)
	return func() { t.Want(before) }
}

// FailFor is [T.Fail] for a check that knows what the implementation does wrong, as in "sets spare bits". A report takes all
// failures with the same words for one flaw.
func (t *T) FailFor(flaw, got string) {
	defer func() { t.step.Flaw = "" }()
	t.step.Flaw = flaw
	t.Fail(got)
}

// Doubt says that the tester's own observations are not to be trusted, and
// why. From here on, what would fail the row makes it inconclusive.
func (t *T) Doubt(why string) { t.doubt = why }

// Fail ends the row because the implementation did something other than what
// the step wants. Within the precondition, the verdict is inconclusive.
func (t *T) Fail(got string) {
	step := t.step
	step.Got = got
	t.result.Failure = &step
	reason, at := "want "+step.Want+"; got "+got, t.result.Covered
	if e := t.decide(t.isCited); e != nil {
		at = e.At
	}
	if !t.reached {
		t.end(Inconclusive, "the precondition was not reached: "+reason)
	}
	step.When += fmt.Sprintf(" (t=%v)", at.Round(time.Millisecond))
	if t.doubt != "" {
		t.end(Inconclusive, t.doubt+": "+reason)
	}
	t.end(Fail, reason)
}

// Matches applies a Gomega matcher. If the matcher cannot be applied, the verdict is [Error].
func Matches[V any](t *T, actual V, m types.GomegaMatcher) bool {
	ok, err := m.Match(actual)
	t.Must(err)
	return ok
}

// Expect fails the row unless a Gomega matcher matches. The function got describes the actual value
// in the protocol's words, in place of the matcher's own message.
func Expect[V any](t *T, actual V, m types.GomegaMatcher, got func() string) {
	if !Matches(t, actual, m) {
		t.Fail(got())
	}
}

// Must ends the row if err is not nil, with the verdict that its kind calls for. An error of no
// known kind is the tester's own, and gives the verdict [Error].
func (t *T) Must(err error) {
	if err == nil {
		return
	}
	if t.ctx.Err() != nil {
		t.end(Inconclusive, Interrupted)
	}
	if died, ok := errors.AsType[*binding.DiedError](err); ok {
		step := t.step
		step.Want, step.Got = "an implementation that keeps running", died.Error()
		t.result.Failure, t.result.Output, t.result.Died = &step, died.Output, true
		t.result.Death, t.result.Stuck = died, died.Hopeless
		t.decide(func(e Event) bool { return isStimulus(e) && e.Aside != CleanUp })
		if died.Unready && !died.Hopeless { // other starts became ready, so this row is not the cause
			t.end(Inconclusive, died.Error())
		}
		t.end(Fail, died.Error())
	}
	if disturbed, ok := errors.AsType[*binding.DisturbedError](err); ok {
		t.result.Failure, t.result.Disturbance = nil, disturbed
		t.end(Inconclusive, disturbed.Error())
	}
	if stuck, ok := errors.AsType[*binding.StuckError](err); ok {
		t.result.Stuck, t.result.Output = true, stuck.Output
		if t.reached {
			t.end(Fail, stuck.Error())
		}
		t.end(Inconclusive, stuck.Error())
	}
	if _, ok := errors.AsType[*binding.UnsupportedError](err); ok {
		t.end(Unsupported, err.Error())
	}
	_, t.result.Stuck = errors.AsType[*binding.SetupError](err)
	t.end(Error, err.Error())
}

// Quietly takes steps that cannot change the result, such as cleaning up. The steps still appear in the trace.
func (t *T) Quietly(steps func()) {
	before := t.result
	defer t.SetAside(CleanUp)()
	t.keepingDecision(func() { t.guard(steps) })
	before.Trace = t.result.Trace
	t.result = before
}

// Afterwards takes steps once the row has its verdict, such as cleaning up. The verdict stands
// unless the steps find that the implementation has died or that other rows have disturbed this
// one. If the verdict stands, the steps' messages appear only in the capture.
func (t *T) Afterwards(steps func()) {
	before, end := t.result, t.result.Covered
	if before.Stuck {
		return
	}
	defer t.SetAside(CleanUp)()
	t.keepingDecision(func() { t.guard(steps) })
	switch r := &t.result; {
	case r.Died && !before.Died && before.Disturbance == nil:
		t.decide(func(e Event) bool { return isStimulus(e) && e.Aside != CleanUp })
		r.Reason += ", after the row's last step"
		r.Failure.Got = r.Reason
	case r.Disturbance == nil || before.Died || before.Disturbance != nil:
		for i, e := range r.Trace {
			r.Trace[i].Minor = e.Minor || e.At > end
		}
		before.Trace = r.Trace
		t.result = before
	}
}

// Controlled runs checks, and if they fail, runs a control that shows whether this row should
// report the failure. If the control fails too, the row is inconclusive.
func (t *T) Controlled(checks, control func()) {
	t.guard(checks)
	if t.result.Verdict == Pass {
		return
	}
	if failed := t.result; failed.Verdict == Fail && !failed.Died && !failed.Stuck {
		t.result.Verdict, t.result.Reason, t.result.Failure = Pass, "", nil
		defer t.SetAside(Control)()
		t.keepingDecision(func() { t.Presuming(control) })
		t.result.Verdict, t.result.Reason, t.result.Failure = Fail, failed.Reason, failed.Failure
	}
	panic(ended{})
}

// Presuming takes steps that another row judges. If they fail, this row has
// nothing to judge, and is inconclusive.
func (t *T) Presuming(steps func()) {
	defer func(reached bool) { t.reached = reached }(t.reached)
	t.reached = false
	steps()
}

// Try runs checks and returns what they got if they fail, in place of ending
// the row. It is for a row that accepts one of several reactions.
func (t *T) Try(checks func()) (got string, ok bool) {
	t.guard(checks)
	switch r := &t.result; {
	case r.Verdict == Pass:
		return "", true
	case r.Failure == nil || r.Died:
		panic(ended{})
	default:
		got = r.Failure.Got
		r.Verdict, r.Reason, r.Failure = Pass, "", nil
		t.decide(func(Event) bool { return false })
		return got, false
	}
}

func (t *T) end(v Verdict, reason string) {
	t.result.Verdict, t.result.Reason = v, reason
	panic(ended{})
}

// guard runs steps until they finish or end the row.
func (t *T) guard(steps func()) {
	defer func() {
		if r := recover(); r != nil && r != (ended{}) {
			t.result.Verdict, t.result.Failure = Error, nil
			t.result.Reason, t.result.Output = fmt.Sprint("the tester panicked: ", r), string(debug.Stack())
		}
	}()
	steps()
}
