package oracle

import (
	"encoding/binary"
	"slices"
)

// Smaller lists the messages that have one IE fewer. Rapid alone leaves IEs
// that could go, since dropping one shifts the draws of the rest.
func (s Sample) Smaller() (smaller []Sample) {
	size := headerSize(s.Message)
	for _, body := range withoutOne(s.Message[size:]) {
		message := slices.Concat(s.Message[:size], body)
		binary.BigEndian.PutUint16(message[2:], uint16(len(message)-4))
		smaller = append(smaller, Sample{Message: message})
	}
	return smaller
}

func withoutOne(body []byte) (bodies [][]byte) {
	elements, _ := read(body)
	start := 0
	for _, e := range elements {
		end := start + 4 + len(e.value)
		bodies = append(bodies, slices.Concat(body[:start], body[end:]))
		if isGroup(e.Type) && !e.overruns {
			for _, inner := range withoutOne(e.value) {
				bodies = append(bodies, slices.Concat(body[:start], write(nil, []element{{Key: e.Key, value: inner}}), body[end:]))
			}
		}
		start = end
	}
	return bodies
}
