package oracle

import (
	"encoding/binary"
	"slices"

	"pgregory.net/rapid"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Smaller lists the messages that have one IE fewer, or one mandatory IE fewer missing. Rapid alone leaves IEs
// that could go, since dropping one shifts the draws of the rest.
func (s Sample) Smaller(d wire.Definition) (smaller []Sample) {
	size := headerSize(s.Message)
	for _, body := range append(withOneMore(d, s.Message[size:]), withoutOne(s.Message[size:])...) {
		message := slices.Concat(s.Message[:size], body)
		binary.BigEndian.PutUint16(message[2:], uint16(len(message)-4))
		smaller = append(smaller, Sample{Message: message})
	}
	return smaller
}

func withOneMore(d wire.Definition, body []byte) (bodies [][]byte) {
	elements, left := read(body)
	for i := range d.Slots {
		if slot := &d.Slots[i]; isNeeded(d, slot, true) && !d.Kind.IsReply() && !isGroup(slot.Type) && left == 0 && count(elements, slot) == 0 {
			value := rapid.Custom(kindIn(d.Type, slot, slot.Type).valid[0].draw).Example(0)
			bodies = append(bodies, append(write(nil, []element{{Key: slot.Key, value: value}}), body...))
		}
	}
	return bodies
}

// withoutOne leaves no group empty.
func withoutOne(body []byte) (bodies [][]byte) {
	elements, _ := read(body)
	start := 0
	for _, e := range elements {
		end := start + 4 + len(e.value)
		bodies = append(bodies, slices.Concat(body[:start], body[end:]))
		if isGroup(e.Type) && !e.overruns {
			for _, inner := range slices.DeleteFunc(withoutOne(e.value), func(inner []byte) bool { return len(inner) == 0 }) {
				bodies = append(bodies, slices.Concat(body[:start], write(nil, []element{{Key: e.Key, value: inner}}), body[end:]))
			}
		}
		start = end
	}
	return bodies
}
