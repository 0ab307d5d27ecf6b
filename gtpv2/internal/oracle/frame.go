package oracle

import (
	"encoding/binary"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// element is an IE as the oracle writes and reads it.
type element struct {
	wire.Key
	spare    byte
	value    []byte
	children []element
	// misstated is added to the Length that is written.
	misstated int
	// overruns marks an element that was read with a Length past the end.
	overruns bool
}

func isGroup(t wire.IEType) bool { return t.Info().Class == wire.Grouped }

func write(b []byte, elements []element) []byte {
	for _, e := range elements {
		start := len(b)
		b = write(append(append(b, byte(e.Type), 0, 0, e.spare<<4|e.Instance), e.value...), e.children)
		binary.BigEndian.PutUint16(b[start+1:], uint16(len(b)-start-4+e.misstated))
	}
	return b
}

// read splits one scope, and says how many octets are left that are too few for an IE.
func read(b []byte) (elements []element, left int) {
	elements = make([]element, 0, len(b)/8)
	for len(b) >= 4 {
		end := 4 + int(binary.BigEndian.Uint16(b[1:]))
		e := element{Key: wire.Key{Type: wire.IEType(b[0]), Instance: b[3] & 15}, overruns: end > len(b)}
		end = min(end, len(b))
		e.value, b = b[4:end], b[end:]
		elements = append(elements, e)
	}
	return elements, len(b)
}

func headerSize(message []byte) int { return 8 + int(message[0]&0x08)/2 }
