package gtpv2

import (
	"fmt"
	"slices"
	"sync"
)

// Presence is an IE's presence requirement (clause 6.1.1).
type Presence uint8

// The presence requirements, weakest first.
const (
	Optional Presence = iota
	ConditionalOptional
	Conditional
	// Verified is a conditional IE whose condition a receiver knows to hold. The standard grammar
	// has none, since what can be verified depends on the receiver.
	Verified
	Mandatory
)

func (p Presence) String() string {
	return [...]string{"optional", "conditional-optional", "conditional", "conditional", "mandatory"}[p]
}

// Within is what an IE's presence counts as inside a group (clause 6.1.1).
func (p Presence) Within(group Presence) Presence {
	if group != Mandatory && p < Conditional {
		return Optional
	}
	return min(p, group)
}

// Slot is one line of a message's table.
type Slot struct {
	Key
	// Purpose is the table's name for the IE, where it says more than the type.
	Purpose  string
	Presence Presence
	// List says that the IE may be repeated.
	List bool
	// Slots are the contents of a grouped IE.
	Slots []Slot
}

// Takes tells whether an IE belongs in the slot. A Private Extension has
// whatever instance its vendor likes, and the six MM Contexts share a slot.
func (s *Slot) Takes(k Key) bool {
	return family(k.Type) == s.Type && (k.Instance == s.Instance || s.Type == TypePrivateExtension)
}

func family(t IEType) IEType {
	if t >= TypeMMContextGSMTriplets && t <= TypeMMContextUMTSQuadruplets {
		return TypeMMContextEPS
	}
	return t
}

func must(t IEType, instance uint8, purpose string) Slot {
	return Slot{Key: Key{t, instance}, Purpose: purpose, Presence: Mandatory}
}

func cond(t IEType, instance uint8, purpose string) Slot {
	return Slot{Key: Key{t, instance}, Purpose: purpose, Presence: Conditional}
}

func condOpt(t IEType, instance uint8, purpose string) Slot {
	return Slot{Key: Key{t, instance}, Purpose: purpose, Presence: ConditionalOptional}
}

func opt(t IEType, instance uint8, purpose string) Slot {
	return Slot{Key: Key{t, instance}, Purpose: purpose, Presence: Optional}
}

func (s Slot) list() Slot            { s.List = true; return s }
func (s Slot) of(slots ...Slot) Slot { s.Slots = slots; return s }

var vendors = opt(TypePrivateExtension, 0, "").list()

// Kind is a message's part in an exchange (clause 4.2.5).
type Kind uint8

// The kinds of message.
const (
	Request Kind = iota
	Command
	Notification
	// OneWay is an initial message that has no reply.
	OneWay
	// Response includes the Acknowledge messages.
	Response
	// Failure is the Failure Indication of a Command.
	Failure
)

// IsReply tells whether a message of the kind answers another, and is no request.
func (k Kind) IsReply() bool { return k >= Response }

// Definition is the grammar of one message.
type Definition struct {
	Type         MessageType
	Name, Clause string
	Kind         Kind
	// Reply is the type of the message that carries a rejection of this one, or 0.
	Reply MessageType
	Slots []Slot
}

// Grammar is the messages that a receiver knows. It is safe for concurrent use.
type Grammar struct{ messages [256]*definition }

type definition struct {
	Definition
	*scope
}

// maxSlots is how many slots one message or group may have.
const maxSlots = 128

// slotSet is a set of the slots of one scope.
type slotSet [maxSlots / 64]uint64

func (s *slotSet) add(i int)      { s[i>>6&1] |= 1 << (i & 63) }
func (s *slotSet) has(i int) bool { return s[i>>6&1]&(1<<(i&63)) != 0 }

// exceeds tells whether the set has a slot that another lacks.
func (s *slotSet) exceeds(other slotSet) bool { return s[0]&^other[0]|s[1]&^other[1] != 0 }

// scope is the slots of a message or group, indexed, with the presence that
// each counts as.
type scope struct {
	slots []indexedSlot
	// first is one more than the index of each type's first slot.
	first [256]uint8
	// usual is the same for the slots of instance 0, which most IEs have.
	usual [256]uint8
	// A receiver insists on those that are needed, and a sender also has to give those that are owed.
	needed, owed slotSet
}

type indexedSlot struct {
	Slot
	// next is one more than the index of the type's next slot.
	next  uint8
	inner *scope
}

// find returns the index of an IE's slot, or -1.
func (s *scope) find(k Key) int {
	if k.Type > 255 {
		return -1
	}
	i := int(s.first[k.Type]) - 1
	for i >= 0 && s.slots[i].Instance != k.Instance && k.Type != TypePrivateExtension {
		i = int(s.slots[i].next) - 1
	}
	return i
}

var standard = sync.OnceValue(func() *Grammar {
	g, _ := NewGrammar(slices.Concat(sessionMessages, bearerMessages, mobilityMessages, otherMessages)) // a test checks that there is no error
	return g
})

// Standard returns the grammar of TS 29.274 V19.6.0.
func Standard() *Grammar { return standard() }

// NewGrammar makes a grammar of definitions, such as edited ones of [Standard].
func NewGrammar(definitions []Definition) (*Grammar, error) {
	g := &Grammar{}
	for _, d := range definitions {
		s, err := index(d.Slots, Mandatory, 0)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", d.Name, err)
		}
		g.messages[d.Type] = &definition{d, s}
	}
	return g, nil
}

func index(slots []Slot, outer Presence, depth int) (*scope, error) {
	if len(slots) > maxSlots || depth > MaxDepth {
		return nil, fmt.Errorf("more than %d IEs side by side, or groups more than %d deep", maxSlots, MaxDepth)
	}
	s := &scope{slots: make([]indexedSlot, len(slots))}
	for i, slot := range slices.Backward(slots) { // so that a type's slots are tried in order
		if !slot.Type.Known() || family(slot.Type) != slot.Type || s.find(slot.Key) >= 0 {
			return nil, fmt.Errorf("%v has no slot of its own in the standard, or has two here", slot.Key)
		}
		if slot.Presence == Mandatory && outer < Verified {
			s.owed.add(i)
		}
		slot.Presence = slot.Presence.Within(outer)
		s.slots[i], s.first[slot.Type] = indexedSlot{Slot: slot, next: s.first[slot.Type]}, uint8(i+1)
		if slot.Presence >= Verified {
			s.needed.add(i)
		}
		if slot.Type.Info().Class == Grouped {
			var err error
			if s.slots[i].inner, err = index(slot.Slots, slot.Presence, depth+1); err != nil {
				return nil, err
			}
		}
	}
	for t := TypeMMContextGSMTriplets; t <= TypeMMContextUMTSQuadruplets; t++ {
		s.first[t] = s.first[TypeMMContextEPS]
	}
	for t := range IEType(len(s.usual)) {
		s.usual[t] = uint8(s.find(Key{Type: t}) + 1)
	}
	return s, nil
}

// Definition looks a message up. Its slots are shared, and must not be changed.
func (g *Grammar) Definition(t MessageType) (Definition, bool) {
	if d := g.messages[t]; d != nil {
		return d.Definition, true
	}
	return Definition{}, false
}

// Definitions returns a copy of every definition, by type, for the caller to change.
func (g *Grammar) Definitions() []Definition {
	var all []Definition
	for _, d := range g.messages {
		if d != nil {
			copied := d.Definition
			copied.Slots = cloneSlots(d.Slots)
			all = append(all, copied)
		}
	}
	return all
}

func cloneSlots(slots []Slot) []Slot {
	slots = slices.Clone(slots)
	for i := range slots {
		slots[i].Slots = cloneSlots(slots[i].Slots)
	}
	return slots
}

// SlotFor returns the slot that takes an IE, or nil.
func SlotFor(slots []Slot, k Key) *Slot {
	for i := range slots {
		if slots[i].Takes(k) {
			return &slots[i]
		}
	}
	return nil
}
