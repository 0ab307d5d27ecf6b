package codecrows

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/gtpv2/codec"
	"github.com/roamcheck/roamcheck/gtpv2/internal/oracle"
	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// messageType is a case of a family of properties. In an ID, {type} is its number.
type messageType struct{ wire.MessageType }

// Traits implements [spec.Member].
func (t messageType) Traits() spec.Traits {
	return spec.Traits{Words: map[string]string{"type": fmt.Sprint(uint8(t.MessageType)), "message": t.String()}}
}

func (t messageType) clause() string { return standard.Definition(t.MessageType).Clause }

func allMessageTypes() (types []messageType) {
	for t := range 256 {
		if d, ok := wire.Standard().Definition(wire.MessageType(t)); ok {
			types = append(types, messageType{d.Type})
		}
	}
	return types
}

// ownProfile stands for whichever profile the codec under test has.
const ownProfile = ""

// generated is one case of a property.
type generated struct {
	oracle.Sample
	subject
	of wire.Definition
}

func (c codecs) validMessages(m messageType) func(*spec.T) spec.Cases[generated] {
	return func(t *spec.T) spec.Cases[generated] { return c.cases(t, m, ownProfile, false) }
}

func (c codecs) messagesWithFaultyIEs(m messageType, profile string) func(*spec.T) spec.Cases[generated] {
	return func(t *spec.T) spec.Cases[generated] { return c.cases(t, m, profile, true) }
}

func (c codecs) cases(t *spec.T, m messageType, profile string, faulty bool) spec.Cases[generated] {
	s := c.subject(t, profile)
	d, known := s.grammar.Definition(m.MessageType)
	if !known {
		t.Must(&binding.UnsupportedError{Lacks: "a profile with the " + m.String()})
	}
	samples, cases := oracle.Valid(d), spec.Cases[generated]{Cheap: true}
	if faulty {
		samples = oracle.Faulty(d, faultRate.Of(t))
		for _, class := range oracle.Classes(d) {
			cases.Classes = append(cases.Classes, "class."+string(class))
		}
	}
	cases.Gen = rapid.Map(samples, func(sample oracle.Sample) generated { return generated{sample, s, d} })
	cases.Smaller = func(g generated) (smaller []generated) {
		musts := oracle.Foresee(d, g.Message).Musts
		for _, sample := range g.Smaller(d) {
			// A sample with a further fault would fail for another reason.
			x, most := oracle.Foresee(d, sample.Message), len(musts)
			if len(sample.Message) > len(g.Message) {
				most--
			}
			if len(x.Musts) <= most && (faulty || x.IsValid()) {
				smaller = append(smaller, generated{sample, s, d})
			}
		}
		return smaller
	}
	return cases
}

func codecWhoseProfileHas(m generated) condition {
	return spec.Reached("a codec whose profile has the message", action{Apply: func(tc *testContext) { tc.subject = m.subject }})
}

func repacksValid(m generated) action {
	return m.isRepacked("a valid message is unpacked and packed: any of its IEs, in any order")
}

func repacksWithFaultyIEs(m generated) action {
	return m.isRepacked("a message is unpacked and packed whose IEs may be absent, random, of a wrong length, short, invalid, repeated, " +
		"of another instance, beside an unknown one, or with surplus octets or spare bits")
}

// isRepacked has a general text for the zero value, and otherwise describes the case.
func (g generated) isRepacked(text string) action {
	if g.Message != nil {
		text = "the " + g.of.Name + " below is unpacked and packed"
	}
	if len(g.Broken) > 0 {
		text += ": " + strings.Join(g.Describe(), ", ")
	}
	return action{Text: text, Apply: func(tc *testContext) { tc.repack(g.Message) }}
}

func givesBackHeaderAndIEs(m generated) check {
	return check{Text: "the same header and the same IEs, in any order", Verify: func(tc *testContext) {
		tc.conforms(oracle.Foresee(m.of, m.Message))
	}}
}

func refusesMandatoryFaultsAndSanitisesOrReportsOthers(m generated) check {
	const text = "the sanitised message, or an error that is really in it; " +
		"a valid message is never refused, and one with a mandatory fault never accepted"
	return check{Text: text, Verify: func(tc *testContext) {
		x := oracle.Foresee(m.of, m.Message)
		tc.collect(m, x)
		tc.conforms(x)
	}}
}

// collect counts what was generated, and what came of it.
func (tc *testContext) collect(g generated, x *oracle.Expectation) {
	for _, class := range x.Classes {
		tc.Count("class."+string(class), 1)
	}
	for _, b := range g.Broken {
		tc.Count("fault."+string(b.Fault), 1)
	}
	if tc.answer.Outcome == codec.Reject {
		tc.Count(fmt.Sprint("answer.reject_", uint8(tc.answer.Cause)), 1)
	} else {
		tc.Count("answer."+string(tc.answer.Outcome), 1)
	}
}
