package oracle

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Sample is a generated message, and what was done to it.
type Sample struct {
	Message []byte
	Broken  []Break
}

// Break is one fault that a generator has put in.
type Break struct {
	Fault Fault
	IE    wire.Key
}

// drawing is one message being drawn.
type drawing struct {
	*rapid.T
	of wire.Definition
	// percent is the percentage of IEs that get a fault. If there is a focus, only its slot gets one.
	percent int
	focus   focus
	// whole leaves no conditional IE out.
	whole bool
	// excluded are the slots that stay empty, since another is used in their place.
	excluded []*wire.Slot
	broken   []Break
}

// focus is one fault in one slot, which lies inside a group if within is not nil.
type focus struct {
	slot, within *wire.Slot
	fault        Fault
}

var (
	coin      = rapid.Bool()
	anyOctet  = rapid.Byte()
	anyNumber = rapid.Uint32()
)

// Valid generates valid messages of one type.
func Valid(d wire.Definition) *rapid.Generator[Sample] {
	return rapid.Custom(func(t *rapid.T) Sample { return (&drawing{T: t, of: d}).message() })
}

// Faulty generates messages of one type in which some percent of the IEs are
// at fault. So that no class of outcome is rare, more than half of the messages
// are instead valid, or have a single fault that is chosen by its class.
func Faulty(d wire.Definition, percent int) *rapid.Generator[Sample] {
	focuses := focusesOf(d)
	classes := Classes(d)
	return rapid.Custom(func(t *rapid.T) Sample {
		g := &drawing{T: t, of: d}
		switch n := g.below(16); {
		case n >= 10:
			g.percent = percent
		case percent > 0 && classes[n%len(classes)] != Intact:
			g.focus = pick(g, focuses[classes[n%len(classes)]])
		}
		return g.message()
	})
}

// below draws evenly from 0 up to n, which is a power of two. Rapid's own ranges favour their ends.
func (g *drawing) below(n int) (v int) {
	for ; n > 1; n /= 2 {
		if v *= 2; coin.Draw(g.T, "bit") {
			v++
		}
	}
	return v
}

// chance is true in some percent of the draws, and shrinks to false.
func (g *drawing) chance(percent int) bool {
	for against := 100 - percent; against > 0 && against < 100; against = against * 2 % 100 {
		if bit := coin.Draw(g.T, "bit"); bit != (against >= 50) {
			return bit
		}
		if against == 50 {
			return true
		}
	}
	return percent >= 100
}

func pick[V any](g *drawing, from []V) V {
	if len(from) == 1 {
		return from[0]
	}
	return from[g.below(1<<bits.Len(uint(len(from)-1)))%len(from)]
}

func (g *drawing) octets(least, most int) []byte {
	return rapid.SliceOfN(anyOctet, least, most).Draw(g.T, "octets")
}

func (g *drawing) message() Sample {
	b := []byte{0x40, byte(g.of.Type), 0, 0}
	tail := anyNumber.Draw(g.T, "sequence") % wire.CommandBit << 8
	if g.of.Kind == wire.Command {
		tail |= wire.CommandBit << 8
	}
	if g.of.Type.HasTEID() {
		b[0] |= 0x08
		b = binary.BigEndian.AppendUint32(b, anyNumber.Draw(g.T, "teid"))
		if g.chance(12) {
			b[0], tail = b[0]|0x04, tail|uint32(g.below(16))<<4
		}
	}
	g.whole = g.chance(25)
	g.choose()
	var body []element
	if cause := wire.SlotFor(g.of.Slots, wire.Key{Type: wire.TypeCause}); cause != nil && g.of.Kind == wire.Response && g.focus.slot == nil && g.chance(12) {
		body = []element{{Key: cause.Key, value: pick(g, kinds()[wire.TypeCause].valid[rejectingCauses:]).draw(g.T)}}
	} else {
		body = g.scope(g.of.Slots)
	}
	b = write(binary.BigEndian.AppendUint32(b, tail), body)
	binary.BigEndian.PutUint16(b[2:], uint16(len(b)-4))
	return Sample{Message: b, Broken: g.broken}
}

// rejectingCauses is the index at which rejections begin among the shapes of a Cause. They follow
// the acceptances and the causes of a request.
const rejectingCauses = 2

func (g *drawing) scope(slots []wire.Slot) []element {
	var elements []element
	for i := range slots {
		slot := &slots[i]
		if slices.Contains(g.excluded, slot) {
			continue
		}
		focused := slot == g.focus.slot || slot == g.focus.within
		// Drawing each slot as a value of its own lets the shrinker drop one IE and keep the rest.
		elements = append(elements, rapid.Custom(func(t *rapid.T) []element {
			defer func(outer *rapid.T) { g.T = outer }(g.T)
			g.T = t
			if !coin.Draw(t, "present") && !focused && slot.Presence < wire.Verified && (!g.whole || slot.Presence < wire.Conditional) {
				return nil
			}
			members := g.member(slot)
			if slot.List && !focused && slot.Type != wire.TypePrivateExtension && g.chance(25) {
				members = append(members, g.member(slot)...)
			}
			return members
		}).Draw(g.T, "slot")...)
	}
	if len(elements) > 1 && coin.Draw(g.T, "shuffled") {
		elements = rapid.Permutation(elements).Draw(g.T, "order")
	}
	return elements
}

func (g *drawing) member(slot *wire.Slot) []element {
	e := g.good(slot)
	fault := g.focus.fault
	if slot != g.focus.slot {
		if !g.chance(g.percent) {
			return []element{e}
		}
		fault = pick(g, faultsOf(slot))
	}
	g.broken = append(g.broken, Break{fault, e.Key})
	return g.spoil(slot, e, fault)
}

func (g *drawing) good(slot *wire.Slot) element {
	e := element{Key: slot.Key}
	shapes := kindIn(g.of.Type, slot, slot.Type).valid
	switch slot.Type {
	case wire.TypeMMContextEPS:
		e.Type = wire.TypeMMContextGSMTriplets + wire.IEType(g.below(8)%6)
		shapes = kinds()[e.Type].valid
	case wire.TypePrivateExtension:
		e.Instance = uint8(g.below(16))
	case wire.TypeCause:
		switch {
		case g.of.Kind == wire.Response:
			shapes = shapes[:1]
		case g.of.Kind == wire.Failure || g.of.Type == wire.DownlinkDataNotificationFailureIndication:
			shapes = shapes[rejectingCauses:]
		default:
			shapes = shapes[1:rejectingCauses]
		}
	default:
	}
	if isGroup(slot.Type) {
		e.children = g.group(slot)
	} else {
		e.value = pick(g, shapes).draw(g.T)
	}
	return e
}

// group is empty only by a fault.
func (g *drawing) group(slot *wire.Slot) []element {
	faults := len(g.broken)
	children := g.scope(slot.Slots)
	if len(children) == 0 && len(g.broken) == faults && len(slot.Slots) > 0 {
		return []element{g.good(&slot.Slots[0])}
	}
	return children
}

// choose leaves out all but one of the IEs that exclude each other.
func (g *drawing) choose() {
	g.excluded = nil
	for _, k := range slotrules.Alternatives(g.of.Type) {
		if slot := wire.SlotFor(g.of.Slots, k); slot != nil && slot.Presence < wire.Verified {
			g.excluded = append(g.excluded, slot)
		}
	}
	if len(g.excluded) == 0 {
		return
	}
	chosen := pick(g, g.excluded)
	if focused := cmp.Or(g.focus.within, g.focus.slot); slices.Contains(g.excluded, focused) {
		chosen = focused
	}
	g.excluded = slices.DeleteFunc(g.excluded, func(slot *wire.Slot) bool { return slot == chosen })
}

// Describe lists the faults in words.
func (s Sample) Describe() []string {
	words := make([]string, len(s.Broken))
	for i, b := range s.Broken {
		words[i] = b.IE.String() + " " + string(b.Fault)
	}
	return slices.Compact(words)
}
