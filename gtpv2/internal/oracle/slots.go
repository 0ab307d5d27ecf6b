package oracle

import (
	"fmt"
	"strings"
	"sync"

	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file narrows the valid values of a type to those that one slot allows.

type slotKey struct {
	message wire.MessageType
	wire.Key
	purpose string
}

var slotKinds = struct {
	sync.RWMutex
	of map[slotKey]*valueKind
}{of: map[slotKey]*valueKind{}}

// kindIn is what is known of an IE of the type t in a slot.
func kindIn(message wire.MessageType, slot *wire.Slot, t wire.IEType) *valueKind {
	if narrowers[t] == nil {
		return &kinds()[t]
	}
	key := slotKey{message, slot.Key, slot.Purpose}
	slotKinds.RLock()
	kind := slotKinds.of[key]
	if slotKinds.RUnlock(); kind != nil {
		return kind
	}
	kind = new(kinds()[t])
	if shapes := narrowers[t](message, slot); shapes != nil {
		kind.valid = parseShapes(strings.Join(shapes, " | "), map[string]*octet{})
	}
	slotKinds.Lock()
	defer slotKinds.Unlock()
	slotKinds.of[key] = kind
	return kind
}

// narrowers return nil for a slot that takes any value of its type.
var narrowers = [256]func(wire.MessageType, *wire.Slot) (shapes []string){
	wire.TypeFTEID: func(message wire.MessageType, slot *wire.Slot) (shapes []string) {
		for _, i := range slotrules.Interfaces(message, slot) {
			shapes = append(shapes, fmt.Sprintf("%02x x*4 %s | %02x x*4 %s | %02x x*4 %[2]s %[4]s", 0x80|uint8(i), ipv4, 0x40|uint8(i), ipv6, 0xc0|uint8(i)))
		}
		return shapes
	},
	wire.TypeIntegerNumber: func(_ wire.MessageType, slot *wire.Slot) (shapes []string) {
		for _, size := range slotrules.NumberSizes(slot) {
			if size > 0 {
				shapes = append(shapes, fmt.Sprint("x*", size))
			}
		}
		return shapes
	},
	wire.TypeEBI: func(message wire.MessageType, slot *wire.Slot) []string {
		if slotrules.IsOfNewBearer(message, slot) {
			return []string{"00/f0"}
		}
		return nil
	},
	wire.TypeFCause: func(_ wire.MessageType, slot *wire.Slot) []string {
		return map[string][]string{"RANAP Cause": {"00 00 01-40"}, "BSSGP Cause": {"00 00-0d"}, "S1-AP Cause": {"00-04 00-01"}}[slot.Purpose]
	},
	wire.TypeFContainer: func(_ wire.MessageType, slot *wire.Slot) []string {
		first, _, _ := strings.Cut(slot.Purpose, " ")
		return map[string][]string{"UTRAN": {"01 x*8"}, "BSS": {"02 01 08-7f"}, "E-UTRAN": {"03 x*8"}}[first]
	},
}
