package gtpv2

import (
	"sync"
)

// Validate tells what a receiver does with a message: it returns the problem
// that comes first in clause 7.7, or the zero Problem for a message to accept.
// A piggybacked message is validated by itself.
func (g *Grammar) Validate(m *Message) Problem {
	if d := g.messages[m.Type]; d != nil && m.framing == wellFramed && d.isSound(m.IEs) {
		return Problem{}
	}
	var v validator
	v.message(g, m)
	return v.first
}

// Problems lists every rule that a message breaks, including the rules that a receiver does not
// enforce. An IE of an unknown type breaks none (clause 7.7.1). A message of another
// interface is not judged, though a receiver that does not have that interface discards it.
func (g *Grammar) Problems(m *Message) []Problem {
	buffer, _ := buffers.Get().(*valueBuffer)
	defer buffers.Put(buffer)
	v := validator{thorough: true, buffer: buffer[:0]}
	v.message(g, m)
	return v.all
}

// valueBuffer has room for nearly any value, as a sender would write it.
type valueBuffer [256]byte

var buffers = sync.Pool{New: func() any { return new(valueBuffer) }}

// isSound is the short way for IEs that have no fault at all, as nearly all have.
func (s *scope) isSound(ies IEs) bool {
	var low, high uint64
	for i := range ies {
		ie := &ies[i]
		n := int(s.usual[uint8(ie.Type)]) - 1
		if ie.Instance != 0 || ie.Type > 255 {
			n = s.find(ie.Key)
		}
		switch c := &codecs[uint8(ie.Type)]; {
		case ie.BadLength || len(ie.Value) < c.least:
			return false
		case n < 0:
			continue
		case c.check != nil && c.check(ie.Value) != NoRule:
			return false
		case special[uint8(ie.Type)] && s.slots[n].inner != nil && !s.slots[n].inner.isSound(ie.IEs):
			return false
		case n < 64:
			low |= 1 << (n & 63)
		default:
			high |= 1 << (n & 63)
		}
	}
	return !s.needed.exceeds(slotSet{low, high})
}

type validator struct {
	// reaction is what the receiver does about a fault in an IE that it needs.
	reaction Reaction
	first    Problem
	// thorough says to collect every problem in all, and to check the sender's own rules too.
	thorough bool
	all      []Problem
	buffer   []byte
}

func (v *validator) report(p Problem) {
	if p.Reaction == Accept {
		p.Cause = 0
	} else if v.first.Rule == NoRule || p.Rule < v.first.Rule {
		v.first = p
	}
	if v.thorough {
		v.all = append(v.all, p)
	}
}

func (v *validator) message(g *Grammar, m *Message) {
	d := g.messages[m.Type]
	switch {
	case m.framing == tooShort:
		v.report(Problem{Rule: ShortHeader, Reaction: Discard})
		return
	case m.framing == otherVersion && m.flags > version2:
		v.report(Problem{Rule: WrongVersion, Reaction: Downgrade})
		return
	case m.framing == otherVersion:
		v.report(Problem{Rule: WrongVersion, Reaction: Discard})
		return
	case d == nil && v.thorough && m.Type.OtherInterface() != "":
		return
	case d == nil:
		v.report(Problem{Rule: UnknownMessage, Reaction: Discard})
		return
	case m.Type == EchoRequest: // an Echo Request is always answered
	case d.Kind.IsReply():
		v.reaction = Notify
	default:
		v.reaction = Reject
	}
	v.framing(m)
	if v.thorough {
		v.header(d, m)
	}
	v.scope(d.scope, m.IEs, Key{}, d.Kind.IsReply() && m.Cause().Rejects())
}

func (v *validator) framing(m *Message) {
	switch p := (Problem{Rule: WrongLength, Reaction: v.reaction, Cause: InvalidLength}); {
	case m.framing == tooDeep:
		v.report(Problem{Rule: TooDeep, Reaction: Discard})
	case m.framing != badLength:
	case v.reaction == Notify:
		v.report(Problem{Rule: WrongLength, Reaction: Discard})
	case m.second:
		p.Cause = InvalidPiggybackLength
		v.report(p)
	default:
		v.report(p)
	}
}

// scope checks the IEs of a message or group. If the cause is a rejection, no other IE is required (clause 6.1.1).
func (v *validator) scope(s *scope, ies IEs, within Key, rejected bool) {
	var seen slotSet
	for i := range ies {
		ie := &ies[i]
		n := s.find(ie.Key)
		switch {
		case ie.BadLength:
			v.badLength(s, ie, within)
			return // an IE that seems to be missing may lie inside the IE with the bad Length
		case n < 0:
			if v.thorough && ie.Type.Known() {
				v.report(Problem{Rule: UnexpectedIE, IE: ie.Key, Within: within})
			}
		case seen.has(n) && !s.slots[n].List:
			v.report(Problem{Rule: RepeatedIE, IE: ie.Key, Within: within})
		default:
			seen.add(n)
			v.ie(&s.slots[n], ie, within, rejected)
		}
	}
	if !rejected && (s.needed.exceeds(seen) || (v.thorough && s.owed.exceeds(seen))) {
		v.missing(s, seen, within)
	}
}

func (v *validator) missing(s *scope, seen slotSet, within Key) {
	for n := range s.slots {
		switch slot := &s.slots[n]; {
		case seen.has(n):
		case s.needed.has(n) && slot.Presence == Verified:
			v.report(Problem{Rule: MissingIE, Reaction: v.reaction, Cause: ConditionalIEMissing, IE: slot.Key, Within: within})
		case s.needed.has(n):
			v.report(Problem{Rule: MissingIE, Reaction: v.reaction, Cause: MandatoryIEMissing, IE: slot.Key, Within: within})
		case s.owed.has(n):
			v.report(Problem{Rule: MissingInGroup, IE: slot.Key, Within: within})
		}
	}
}

// badLength reports an IE whose Length does not fit. Inside a group that has no required IE, the
// message is still accepted, and only the group is lost.
func (v *validator) badLength(s *scope, ie *IE, within Key) {
	p := Problem{Rule: WrongIELength, Reaction: v.reaction, Cause: InvalidLength, IE: ie.Key, Within: within}
	if within.Type != 0 && s.needed == (slotSet{}) {
		p.Reaction = Accept
	}
	v.report(p)
}

func (v *validator) ie(slot *indexedSlot, ie *IE, within Key, rejected bool) {
	if slot.inner != nil {
		v.scope(slot.inner, ie.IEs, ie.Key, rejected || (v.reaction == Notify && hasFailed(ie.IEs)))
	} else if rule := check(ie.Type, ie.Value); rule != NoRule {
		p := Problem{Rule: rule, Cause: MandatoryIEIncorrect, IE: ie.Key, Within: within}
		if rule == ShortIE {
			p.Cause = InvalidLength
		}
		if slot.Presence >= Verified && (!rejected || (ie.Type == TypeCause && within.Type == 0)) {
			p.Reaction = v.reaction
		}
		v.report(p)
		return
	}
	if v.thorough {
		v.sent(ie, within)
	}
}

func hasFailed(group IEs) bool { return (&Message{IEs: group}).Cause().Rejects() }
