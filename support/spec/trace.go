package spec

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
)

// Event is one line of a trace.
type Event struct {
	At       time.Duration
	From, To string
	// FromPort and ToPort are 0 for the protocol's usual port.
	FromPort, ToPort uint16
	Text             string
	// Mark is set if the event is not a message, but a judgement made by From.
	Mark Mark
	// Detail is further lines, such as a message's tree.
	Detail []string
	// Frame is nil for a management exchange.
	Frame *binding.Frame
	// Link names the link that carried the frame.
	Link string
	// Malformed marks a frame that the tester damaged on purpose.
	Malformed bool
	// Minor marks a frame that only the capture shows, such as an acknowledgement.
	Minor bool
	// Output says that the implementation has sent the message, and not a fake peer.
	Output bool
	// Aside is empty for an event of the row's own stimuli. Decisive marks the message that has decided a verdict other than pass.
	Aside    Aside
	Decisive bool
}

// Aside is the purpose of an event that is not what a row is about.
type Aside string

// The asides.
const (
	Preparation Aside = "precondition"
	Probe       Aside = "probe"
	Control     Aside = "control"
	CleanUp     Aside = "clean-up"
)

// Mark is a judgement in a trace: a match, a mismatch, or a component's [Verdict].
type Mark string

// The marks for a message that a template has been matched against.
const (
	Match    Mark = "match"
	Mismatch Mark = "mismatch"
)

// Route says who sent the event's message to whom or, for a mark, who made which judgement.
func (e Event) Route() string {
	if e.Mark != "" {
		return e.From + " [" + string(e.Mark) + "]"
	}
	end := func(name string, port uint16) string {
		if port == 0 {
			return name
		}
		return fmt.Sprint(name, ":", port)
	}
	return end(e.From, e.FromPort) + " -> " + end(e.To, e.ToPort)
}

// Log adds to the trace.
func (t *T) Log(e Event) {
	e.Aside = cmp.Or(e.Aside, t.aside)
	t.result.Trace = append(t.result.Trace, e)
	t.Reach(e.At)
}

// Insert adds an event to the trace at the event's own time. It is for events that the tester learns of late.
func (t *T) Insert(e Event) {
	i := len(t.result.Trace)
	for i > 0 && t.result.Trace[i-1].At > e.At {
		i--
	}
	if i > 0 && t.result.Trace[i-1].Aside != Probe {
		e.Aside = t.result.Trace[i-1].Aside
	}
	t.result.Trace = slices.Insert(t.result.Trace, i, e)
}

// ForgetTrace drops what has been logged so far, because it is not part of the row.
func (t *T) ForgetTrace() { t.result.Trace = nil }

// SetAside gives the events from now on a purpose, until restore is called. What is done in the clean-up stays part of that.
func (t *T) SetAside(a Aside) (restore func()) {
	before := t.aside
	if before != CleanUp {
		t.aside = a
	}
	return func() { t.aside = before }
}

// SetLastAside is [T.SetAside] for the event that has just been logged.
func (t *T) SetLastAside(a Aside) {
	defer t.SetAside(a)()
	t.result.Trace[len(t.result.Trace)-1].Aside = t.aside
}

// Cite names the message that the current step judges, by its payload. If the step fails, that message has decided the
// verdict, and its time is the failure's. For a reply that has not come, it is the request.
func (t *T) Cite(payload []byte) { t.cited = payload }

// Saw says what the implementation has done with the request that the current step judges.
func (t *T) Saw(r Reaction) { t.step.Reaction = r }

// LastSent is when a fake peer has last sent a message, probes aside.
func (t *T) LastSent() time.Duration {
	if e := t.latest(isStimulus); e != nil {
		return e.At
	}
	return 0
}

func isStimulus(e Event) bool { return !e.Output && e.Aside != Probe }

func (t *T) latest(fits func(Event) bool) *Event {
	for i, e := range slices.Backward(t.result.Trace) {
		if e.Frame != nil && fits(e) {
			return &t.result.Trace[i]
		}
	}
	return nil
}

// decide marks the message that has decided the verdict, and no other. It returns nil if there is none.
func (t *T) decide(fits func(Event) bool) *Event {
	for i := range t.result.Trace {
		t.result.Trace[i].Decisive = false
	}
	e := t.latest(fits)
	if e != nil {
		e.Decisive = true
	}
	return e
}

func (t *T) isCited(e Event) bool {
	return len(t.cited) > 0 && bytes.HasSuffix(e.Frame.Datagram, t.cited)
}

// keepingDecision takes steps that may fail without changing which message has decided the verdict, unless they end the row.
func (t *T) keepingDecision(steps func()) {
	var frame *binding.Frame
	if e := t.latest(func(e Event) bool { return e.Decisive }); e != nil {
		frame = e.Frame
	}
	steps()
	t.decide(func(e Event) bool { return e.Frame == frame })
}
