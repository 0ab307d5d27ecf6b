package oracle

import (
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Fault is a way to damage an IE.
type Fault string

// The faults. The first three are those of Emilsson's thesis.
const (
	Absent        Fault = "absent"
	RandomData    Fault = "random"
	WrongLength   Fault = "wrong_length"
	Overrun       Fault = "overrun"
	Short         Fault = "short"
	Invalid       Fault = "invalid"
	Repeated      Fault = "repeated"
	OtherInstance Fault = "other_instance"
	Surplus       Fault = "surplus"
	SpareBits     Fault = "spare_bits"
	UnknownBeside Fault = "unknown_beside"
)

func faultsOf(slot *wire.Slot) []Fault {
	faults := []Fault{Absent, RandomData, OtherInstance, UnknownBeside, WrongLength}
	kind := kinds()[slot.Type]
	for fault, applies := range map[Fault]bool{
		Repeated:  !slot.List,
		Short:     !isGroup(slot.Type) && fixedOctets(slot.Type, nil) > 0,
		Invalid:   kind.invalid != nil,
		Surplus:   kind.closed,
		SpareBits: slot.Type != wire.TypeMonitoringEventInformation,
	} {
		if applies {
			faults = append(faults, fault)
		}
	}
	slices.Sort(faults[5:])
	return faults
}

func (g *drawing) spoil(slot *wire.Slot, e element, fault Fault) []element {
	switch fault {
	case Absent:
		return nil
	case RandomData:
		e.value, e.children = g.octets(1, 30), nil
	case WrongLength:
		size := len(write(nil, []element{e})) - 4
		e.misstated = 1 + g.below(32)
		if size > 0 && coin.Draw(g.T, "less") {
			e.misstated = -1 - g.below(32)%size
		}
	case Overrun:
		e.misstated = 0x4000
	case Short:
		e.value = e.value[:fixedOctets(e.Type, e.value)-1]
	case Invalid:
		e.value = pick(g, kinds()[e.Type].invalid).draw(g.T)
	case Repeated:
		return []element{e, g.good(slot)}
	case OtherInstance:
		other := g.good(slot)
		if other.Instance = 15 - uint8(g.below(4)); coin.Draw(g.T, "beside") {
			return []element{other, e}
		}
		e = other
	case Surplus:
		e.value = append(e.value, g.octets(1, 4)...)
	case SpareBits:
		e.spare = 15 - byte(g.below(8))
		for i, o := range kindIn(g.of.Type, slot, e.Type).judge(e.Type, e.value).good {
			e.value[i] |= o.spare
		}
	case UnknownBeside:
		unknown := element{Key: wire.Key{Type: 240}, value: g.octets(0, 4)}
		if coin.Draw(g.T, "extended") {
			unknown.Type, unknown.value = wire.TypeExtension, append([]byte{0x7e, 0xd9}, unknown.value...)
		}
		return []element{unknown, e}
	}
	return []element{e}
}

// Class is a class of outcome.
type Class string

// The classes: a message is to be taken as it is, to be taken without some of
// it, or to be refused for one of three reasons.
const (
	Intact    Class = "intact"
	Sanitised Class = "sanitised"
	Missing   Class = "missing"
	BadLength Class = "bad_length"
	Incorrect Class = "incorrect"
)

// Classes lists the classes of outcome that a message allows.
func Classes(d wire.Definition) []Class {
	focuses := focusesOf(d)
	return slices.DeleteFunc([]Class{Intact, Sanitised, Missing, BadLength, Incorrect}, func(c Class) bool { return c != Intact && focuses[c] == nil })
}

// focusesOf finds, for each class, the single faults that lead to it.
func focusesOf(d wire.Definition) map[Class][]focus {
	focuses := map[Class][]focus{}
	var visit func(slots []wire.Slot, within *wire.Slot)
	visit = func(slots []wire.Slot, within *wire.Slot) {
		for i := range slots {
			slot := &slots[i]
			needed := isNeeded(d, slot, within == nil) && (within == nil || isNeeded(d, within, true))
			for _, fault := range append(faultsOf(slot), Overrun) {
				if class, ok := classOf(d, fault, needed, within != nil); ok {
					focuses[class] = append(focuses[class], focus{slot, within, fault})
				}
			}
			if within == nil && slot.Presence == wire.Mandatory {
				visit(slot.Slots, slot)
			}
		}
	}
	visit(d.Slots, nil)
	return focuses
}

func isNeeded(d wire.Definition, slot *wire.Slot, top bool) bool {
	return slot.Presence == wire.Mandatory && !isEcho(d) && (d.Kind != wire.Failure || (top && slot.Type == wire.TypeCause))
}

func isEcho(d wire.Definition) bool { return d.Type == wire.EchoRequest || d.Type == wire.EchoResponse }

func classOf(d wire.Definition, fault Fault, needed, nested bool) (Class, bool) {
	switch {
	case fault == Repeated, fault == Surplus, !needed && (fault == Short || fault == Invalid):
		return Sanitised, true
	case fault == Overrun:
		return BadLength, !nested && !d.Kind.IsReply() && !isEcho(d)
	default:
		class, ok := map[Fault]Class{Absent: Missing, Short: BadLength, Invalid: Incorrect}[fault]
		return class, ok && needed
	}
}
