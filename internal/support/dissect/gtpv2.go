package dissect

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

const withheld = "key material is left out; --keys shows it"

func (o Decoder) gtpv2(payload []byte) (messages []Message) {
	first, _ := gtpv2.Decode(payload) // Problems has the error
	for m := first; m != nil; m = m.Piggybacked {
		out := Message{Protocol: "gtpv2", Type: int(m.Type), Name: m.Name(), Sequence: &m.Sequence, Piggybacked: m != first, Problems: []Problem{}}
		if m.HasTEID {
			out.TEID = &m.TEID
		}
		if m.HasPriority {
			out.Priority = &m.Priority
		}
		const versionShift = 5
		if _, isDefined := o.Grammar.Definition(m.Type); m == first && len(payload) > 0 && payload[0]>>versionShift == 1 {
			out.Notes = append(out.Notes, "this is GTPv1, whose types have other meanings")
		} else if other := m.Type.OtherInterface(); other != "" && !isDefined {
			out.Notes = append(out.Notes, "this is a message of "+other+", which TS 29.274 does not define, so it is not judged")
		}
		out.judge(o.Grammar, m)
		keys := keysIn(m.IEs, o.Keys, o.mayHoldKeys(m.Type))
		if out.tree = o.Grammar.Tree(m); o.Keys {
			out.tree += keys
		} else if keys != "" {
			out.Notes = append(out.Notes, withheld)
		}
		if !o.TextOnly {
			out.IEs = o.convert(m.IEs)
		}
		messages = append(messages, out)
	}
	return messages
}

func (out *Message) judge(g *gtpv2.Grammar, m *gtpv2.Message) {
	problems := g.Problems(m)
	slices.SortStableFunc(problems, func(a, b gtpv2.Problem) int { return int(a.Rule) - int(b.Rule) })
	for _, p := range problems {
		problem := Problem{Clause: p.Clause(), Text: p.String(), Reaction: p.Reaction.String(), Cause: int(p.Cause)}
		if p.IE != (gtpv2.Key{}) {
			problem.IE = &p.IE
		}
		out.Problems = append(out.Problems, problem)
	}
	for _, r := range slotrules.Remarks(g, m) {
		if r.Clause == "" {
			out.Notes = append(out.Notes, r.String())
		} else {
			out.Problems = append(out.Problems, Problem{Clause: r.Clause, Text: r.String(), Reaction: gtpv2.Accept.String(), IE: &r.IE})
		}
	}
	if m.Type.OtherInterface() == "" {
		out.note(m.IEs)
	}
}

func (out *Message) note(ies gtpv2.IEs) {
	for i, ie := range ies {
		out.note(ie.IEs)
		// Hardly any node sends the operator identifier, and hardly any requires it.
		if apn, ok := gtpv2.Get[gtpv2.APN](ies[i:i+1], ie.Instance); ok && !apn.HasOperator() {
			out.Notes = append(out.Notes, "the APN lacks the operator identifier that clause 8.6 asks for")
		} else if !ie.Type.Known() {
			out.Notes = append(out.Notes, ie.Type.String()+" is of an unknown type, which a receiver skips (clause 7.7.1)")
		}
	}
}

func (o Decoder) mayHoldKeys(t gtpv2.MessageType) bool {
	d, _ := o.Grammar.Definition(t)
	return t.OtherInterface() != "" || gtpv2.SlotFor(d.Slots, gtpv2.Key{Type: gtpv2.TypeMMContextEPS}) != nil
}

// keysIn has a line for each IE with key material. In a message that may hold some, an IE whose Length is wrong may have
// swallowed it, and loses its value unless keys are shown.
func keysIn(ies gtpv2.IEs, isShown, mayHold bool) (lines string) {
	for i := range ies {
		switch ie := &ies[i]; {
		case ie.Type.HasKeys():
			lines += "  keys of " + ie.Key.String() + ": " + ie.Keys() + "\n"
		case ie.BadLength && mayHold && !isShown:
			ie.Value, ie.IEs, lines = nil, nil, lines+"\n"
		default:
			lines += keysIn(ie.IEs, isShown, mayHold)
		}
	}
	return lines
}

func (o Decoder) convert(ies gtpv2.IEs) []IE {
	out := make([]IE, len(ies))
	for i, ie := range ies {
		out[i] = IE{Type: int(ie.Type), Instance: int(ie.Instance), Name: ie.Type.String(), IEs: o.convert(ie.IEs)}
		if ie.IEs == nil && (o.Keys || !ie.Type.HasKeys()) {
			out[i].Hex, out[i].Keys = hex.EncodeToString(ie.Value), ie.Keys()
		}
		if value, err := ie.Typed(); err == nil && !ie.BadLength {
			out[i].Value = toJSON(value)
			// The words are given where they say more than the value.
			if text := ie.Text(); text != strings.Trim(string(out[i].Value), `"`) {
				out[i].Text = text
			}
		}
	}
	return out
}
