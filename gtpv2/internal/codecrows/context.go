package codecrows

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/gtpv2/codec"
	"github.com/roamcheck/roamcheck/internal/support/profile"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// codecs makes the codec under test. If it has no function, the codec is the reference or a target's command.
type codecs struct {
	users func(*wire.Grammar) codec.Codec
}

// subject is the codec of one row, with the grammar that it is held to.
type subject struct {
	grammar *wire.Grammar
	// codec is nil for a command.
	codec codec.Codec
}

// subject makes a row unsupported if it is written for another profile than a third
// party's codec has. An empty name stands for the codec's own profile.
func (c codecs) subject(t *spec.T, name string) subject {
	own := profileParameter.Of(t)
	if name != "" && name != own && (t.Target() != nil || c.users != nil) {
		t.Must(&binding.UnsupportedError{Lacks: "the profile " + name})
	}
	g, err := profile.Load(cmp.Or(name, own))
	t.Must(err)
	switch {
	case t.Target() != nil:
		return subject{grammar: g}
	case c.users != nil:
		return subject{g, c.users(g)}
	default:
		return subject{g, seededCodec(t.Fault(), g)}
	}
}

// testContext is that of a codec row: one datagram, and what the codec has made of it.
type testContext struct {
	*spec.T
	codecs codecs
	subject
	datagram []byte
	answer   codec.Answer
	// ie is what a row about a value has unpacked, and value and valueErr are the outcome.
	ie       []byte
	value    wire.Value
	valueErr error
}

func (*testContext) Begin()    {}
func (*testContext) Observe()  {}
func (*testContext) Conclude() {}
func (*testContext) Close()    {}

type (
	action    = spec.Action[*testContext]
	check     = spec.Check[*testContext]
	condition = spec.Condition[*testContext]
	row       = spec.Draft[*testContext]
)

func (tc *testContext) repack(datagram []byte) {
	tc.datagram = datagram
	tc.Signal("REPACK")
	if tc.codec != nil {
		tc.surviving(func() { tc.answer = tc.codec.Repack(slices.Clone(datagram)) })
		return
	}
	program, err := tc.Binding().Open(tc.Context(), binding.Topology{})
	tc.Must(err)
	lines, err := program.Ask(0, hex.EncodeToString(datagram))
	if err == nil {
		if tc.answer, err = codec.ParseAnswer(lines[0]); err != nil {
			err = noAnswer(program, err)
		}
	}
	if program.Close(); err != nil {
		tc.show("tester", "codec", datagram)
		tc.Must(err)
	}
}

// noAnswer ends the run, since the answers that follow such a line would be taken for those to other datagrams. The
// last words of a program that dies are no fault of its adapter.
func noAnswer(program binding.Network, line error) error {
	if mortal, ok := program.(interface{ Died(time.Duration) error }); ok {
		if died, ok := errors.AsType[*binding.DiedError](mortal.Died(300 * time.Millisecond)); ok {
			died.Output += "\n" + line.Error()
			return died
		}
	}
	return &binding.SetupError{Why: fmt.Sprintf("the codec's adapter has written %v; let it write all else to the standard error", line)}
}

// surviving calls a codec, and takes a panic for its death.
func (tc *testContext) surviving(call func()) {
	defer func() {
		if r := recover(); r != nil {
			tc.show("tester", "codec", tc.datagram)
			tc.Must(&binding.DiedError{How: fmt.Sprint("panic: ", r), Output: string(debug.Stack())})
		}
	}()
	call()
}

// fail shows the exchange only now, since most cases of a property pass.
func (tc *testContext) fail(got error) {
	tc.show("tester", "codec", tc.datagram)
	if tc.answer.Outcome == codec.OK {
		tc.show("codec", "tester", tc.answer.Packed)
	} else if tc.answer.Outcome != "" {
		tc.Log(spec.Event{From: "codec", To: "tester", Text: tc.answer.String()})
	}
	tc.Fail(got.Error())
}

// show puts a datagram into the trace, in hex and decoded, and into the capture.
func (tc *testContext) show(from, to string, datagram []byte) {
	if datagram == nil {
		return
	}
	here := netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), wire.Port)
	event := spec.Event{From: from, To: to, Text: hex.EncodeToString(datagram), Link: "codec"}
	if framed, err := (ip.Packet{Proto: ip.UDP, Src: here, Dst: here, Payload: datagram}).Encode(); err == nil {
		event.Frame = &binding.Frame{From: here.Addr(), Via: here.Addr(), Datagram: framed}
	}
	m, _ := wire.Decode(datagram) // The trace shows as much as could be read.
	event.Detail = strings.Split(strings.TrimSpace(tc.grammar.Tree(m)), "\n")
	tc.Log(event)
}
