package mgmt_test

import (
	"io"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/mgmt"
)

var status = mgmt.Status{
	State: "ACTIVE", Counters: map[string]uint64{"sent": 3},
	Timers:  []mgmt.Timer{{Name: "ACT_TO", Left: time.Second}, {Name: "MEP_TO", Key: "10.0.0.1", Left: time.Minute}},
	Entries: []mgmt.Entry{{Table: "ap", Key: "10.0.0.1", Fields: mgmt.Fields{"stale": "no", "busy": "yes"}}},
}

type device struct{}

func (device) Restart() error             { return nil }
func (device) Status() mgmt.Status        { return status }
func (device) Resume()                    {}
func (device) Command(mgmt.Request) error { return mgmt.ErrUnknown }

func (device) Step(d time.Duration) (mgmt.Next, error) {
	return mgmt.Next{In: d + time.Microsecond, Known: d > 0}, nil
}

type pipe struct {
	io.Reader
	io.Writer
}

func converse(input string) string {
	var out strings.Builder
	_ = mgmt.Serve(pipe{strings.NewReader(input), &out}, func(line string) []string { return mgmt.Answer(device{}, line) })
	return out.String()
}

func TestTheServerTakesWhatAPersonTypes(t *testing.T) {
	g := NewWithT(t)
	g.Expect(converse("\n status \r\nstep 2s\nSTEP 0\nquit\nRESTART\n")).To(Equal(`state ACTIVE
counter sent 3
timer ACT_TO - 1000
timer MEP_TO 10.0.0.1 60000
entry ap 10.0.0.1 busy=yes stale=no
ok
next 2001
ok
ok
ok
`))
	for _, request := range []string{"STEP", "STEP -1", "STEP 25h", "STEP x", "DANCE", strings.Repeat("x", 2*mgmt.MaxLine)} {
		g.Expect(converse(request)).To(MatchRegexp("^error [^\n]+\n$"))
	}
}

func answering(text string) mgmt.Client {
	return mgmt.NewClient(pipe{strings.NewReader(text), io.Discard})
}

func TestTheClientReadsAnswers(t *testing.T) {
	g := NewWithT(t)
	g.Expect(answering("a greeting\r\n" + converse("STATUS")).Status()).To(Equal(status))
	g.Expect(answering("next 40\nok\n").Step(0)).To(Equal(mgmt.Next{In: 40 * time.Millisecond, Known: true}))
	for _, bad := range []string{"ok\n", "error no\n", "state\nok\n", "state A\ntimer X - soon\nok\n", "state A\nentry ap 1 busy\nok\n", "state A\ncounter x\nok\n"} {
		g.Expect(answering(bad).Status()).Error().To(BeAssignableToTypeOf(&mgmt.AnswerError{}), bad)
	}
	g.Expect(answering("state A\n").Status()).Error().To(MatchError(io.ErrUnexpectedEOF))
	g.Expect(answering(strings.Repeat("x\n", 2*mgmt.MaxLines)).Status()).Error().To(MatchError(mgmt.ErrEndless))
	g.Expect(answering(strings.Repeat("x", 2*mgmt.MaxLine)).Status()).Error().To(MatchError(mgmt.ErrEndless))
}
