package oracle

import (
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Expectation is all that a conformant codec may make of one message.
type Expectation struct {
	of      wire.Definition
	message []byte
	// Classes are the classes of outcome that the message belongs to.
	Classes []Class
	// Musts are the faults for which the message has to be refused.
	Musts []Refusal
	// mays are the faults for which the message may be refused. garbled says that its framing is so
	// broken that any IE may be blamed for a wrong length.
	mays    []Refusal
	garbled bool
	wants   []want
}

// Refusal is a cause with the IE at fault.
type Refusal struct {
	Cause wire.CauseValue
	IE    wire.Key
}

type fate int

const (
	kept fate = iota
	// either marks an IE that may be kept or dropped. An IE that must be dropped has no want at all.
	either
)

// want is one IE of the sanitised message.
type want struct {
	element
	fate fate
	// shape is nil where the value may come back in any form.
	shape shape
	// inner are the wants of a group whose contents are known.
	inner []want
	known bool
}

// place is where a scope lies.
type place struct {
	groups   []wire.Key
	presence wire.Presence
	// excused says that no fault here forces a refusal, and dispensable that
	// nothing here need be kept. Both follow from a cause that rejects.
	excused, dispensable bool
	// complete says that the cause rejects beyond doubt, so that no IE can be missing.
	complete bool
}

// Foresee works out what may come of a message with a sound header.
func Foresee(d wire.Definition, message []byte) *Expectation {
	x := &Expectation{of: d, message: message}
	x.wants, _ = x.scope(d.Slots, message[headerSize(message):], place{presence: wire.Mandatory, excused: isEcho(d)})
	if len(x.Classes) == 0 && !x.garbled {
		x.Classes = []Class{Intact}
	}
	return x
}

func (x *Expectation) belongs(c Class) {
	if !slices.Contains(x.Classes, c) {
		x.Classes = append(x.Classes, c)
	}
}

// allow lets a codec name the IE, or any group around it.
func (x *Expectation) allow(at place, k wire.Key, causes ...wire.CauseValue) {
	for _, cause := range causes {
		x.mays = append(x.mays, Refusal{cause, k})
		for _, group := range at.groups {
			if x.mays = append(x.mays, Refusal{cause, group}); cause != wire.ConditionalIEMissing {
				x.mays = append(x.mays, Refusal{wire.MandatoryIEIncorrect, group})
			}
		}
	}
}

func (x *Expectation) require(c Class, cause wire.CauseValue, k wire.Key) {
	x.Musts = append(x.Musts, Refusal{cause, k})
	x.belongs(c)
}

// scope returns the wants of a message or group, and whether it is sound.
func (x *Expectation) scope(slots []wire.Slot, body []byte, at place) (wants []want, sound bool) {
	elements, left := read(body)
	wants, sound = make([]want, 0, len(elements)), true
	broken := left > 0 || (len(elements) > 0 && elements[len(elements)-1].overruns)
	causeAt := at
	if cause, stated := causeIn(slots, elements); x.of.Kind.IsReply() && stated && !cause.Accepts() {
		at.excused, at.dispensable = true, at.dispensable || x.of.Kind == wire.Response
		at.complete = at.groups == nil && cause.Rejects() && x.of.Kind == wire.Response
	}
	if broken {
		x.misframed(elements, left, at)
		at.excused, at.dispensable, causeAt.excused, causeAt.dispensable, sound = true, true, true, true, false
	}
	// seen records, for each slot, whether its first IE had a good value.
	seen := map[*wire.Slot]bool{}
	for _, e := range elements {
		slot := wire.SlotFor(slots, e.Key)
		firstWasGood, repeated := seen[slot]
		switch {
		case slot == nil || e.overruns:
			wants = append(wants, want{element: e, fate: either})
		case repeated && !slot.List && firstWasGood:
			x.belongs(Sanitised)
		case repeated && !slot.List: // the codec may have treated the first as absent
			wants = append(wants, want{element: e, fate: either})
		default:
			where := at
			if e.Type == wire.TypeCause {
				where = causeAt
			}
			// One bad member among others may or may not spoil a list.
			where.excused = where.excused || (slot.List && count(elements, slot) > 1)
			w, good := x.member(slot, e, where)
			if wants, seen[slot] = append(wants, w...), good; !good && slot.Presence >= wire.Conditional {
				sound = false
			}
		}
	}
	for i := range slots {
		if _, present := seen[&slots[i]]; !present {
			where := at
			if slots[i].Type == wire.TypeCause {
				where = causeAt
			}
			x.absent(&slots[i], where)
			sound = sound && slots[i].Presence != wire.Mandatory
		}
	}
	return wants, sound
}

func count(elements []element, slot *wire.Slot) (n int) {
	for _, e := range elements {
		if slot.Takes(e.Key) {
			n++
		}
	}
	return n
}

// causeIn returns a scope's Cause, which is 0 if it is not a good one.
func causeIn(slots []wire.Slot, elements []element) (cause wire.CauseValue, stated bool) {
	key := wire.Key{Type: wire.TypeCause}
	i := slices.IndexFunc(elements, func(e element) bool { return e.Key == key })
	if i >= 0 && judge(key.Type, elements[i].value).good != nil {
		cause = wire.CauseValue(elements[i].value[0])
	}
	return cause, i >= 0 && wire.SlotFor(slots, key) != nil
}

// misframed handles a scope whose lengths do not add up. A refusal is required only if an IE runs
// past the end of a message that awaits a reply.
func (x *Expectation) misframed(elements []element, left int, at place) {
	x.garbled = true
	if left == 0 && at.groups == nil && !at.excused && !x.of.Kind.IsReply() {
		x.require(BadLength, wire.InvalidLength, elements[len(elements)-1].Key)
	}
	for _, group := range at.groups {
		x.allow(place{}, group, wire.MandatoryIEIncorrect)
	}
}

func (x *Expectation) absent(slot *wire.Slot, at place) {
	switch presence := slot.Presence.Within(at.presence); {
	case presence == wire.Mandatory && !at.excused:
		x.require(Missing, wire.MandatoryIEMissing, slot.Key)
		x.allow(at, slot.Key, wire.MandatoryIEMissing)
	case at.complete && !x.garbled:
	case presence >= wire.Conditional && slot.Presence == wire.Mandatory:
		x.allow(at, slot.Key, wire.MandatoryIEMissing, wire.ConditionalIEMissing)
	case presence >= wire.Conditional && slot.Type != wire.TypeIndication: // clause 7.7.6 exempts the Indication
		x.allow(at, slot.Key, wire.ConditionalIEMissing)
	}
}

// member returns what is wanted of one IE, and whether the IE is certainly good.
func (x *Expectation) member(slot *wire.Slot, e element, at place) (wants []want, good bool) {
	presence := slot.Presence.Within(at.presence)
	w := want{element: e}
	if at.dispensable || e.Type == wire.TypePrivateExtension {
		w.fate = either
	}
	if isGroup(e.Type) {
		inside := place{append(slices.Clip(at.groups), e.Key), presence, at.excused, at.dispensable, false}
		w.inner, good = x.scope(slot.Slots, e.value, inside)
		if w.known = true; !good || len(e.value) == 0 {
			w.fate = either
		}
		if len(e.value) == 0 && presence >= wire.Conditional { // A group is one or more IEs.
			x.allow(at, e.Key, wire.InvalidLength, wire.MandatoryIEIncorrect)
		}
		return []want{w}, good
	}
	s := kindIn(x.of.Type, slot, e.Type).judge(e.Type, e.value)
	if w.shape = s.good; s.good != nil {
		if len(e.value) > len(s.good) {
			x.belongs(Sanitised)
		}
		return []want{w}, true
	}
	if presence >= wire.Conditional {
		x.allow(at, e.Key, causesFor(e.Type, s)...)
	}
	switch needed := presence == wire.Mandatory && !at.excused; {
	case !s.short && !s.invalid:
		return []want{{element: e, fate: either}}, false
	case needed && s.short:
		x.require(BadLength, wire.InvalidLength, e.Key)
	case needed:
		x.require(Incorrect, wire.MandatoryIEIncorrect, e.Key)
	default:
		x.belongs(Sanitised)
	}
	return nil, false
}

// causesFor are the causes that fit a value which is not good. A type of variable length has no
// rule for a wrong length, so both causes fit it.
func causesFor(t wire.IEType, s standing) []wire.CauseValue {
	switch {
	case s.short && !s.invalid:
		return []wire.CauseValue{wire.InvalidLength}
	case s.invalid && !s.short && t.Info().Class != wire.Variable && t != wire.TypeFQCSID:
		return []wire.CauseValue{wire.MandatoryIEIncorrect}
	case t == wire.TypeTFT || t == wire.TypeTAD:
		return []wire.CauseValue{wire.MandatoryIEIncorrect, wire.InvalidLength, 74, 75, 76, 77, 97, 98}
	default:
		return []wire.CauseValue{wire.MandatoryIEIncorrect, wire.InvalidLength}
	}
}
