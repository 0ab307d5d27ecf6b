package wimax

import (
	"encoding/binary"
	"fmt"

	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

func editing(text string, change func(*wire.Message)) edit {
	return edit{Text: text, Message: func(_ *world, m *wire.Message) { change(m) }}
}

func without(t wire.Type) edit {
	return editing("without "+t.String(), func(m *wire.Message) { m.TLVs = m.TLVs.Without(t) })
}

func inTransaction(id uint16) edit {
	return editing(fmt.Sprintf("in transaction %#x", id), func(m *wire.Message) { m.Transaction = id })
}

func flagged(name string, f wire.Flags) edit {
	return editing("with the "+name+" flag", func(m *wire.Message) { m.Flags |= f })
}

func damaged(text string, change func([]byte) []byte) edit { return edit{Text: text, Octets: change} }

// lengthOffBy changes the length field at an offset.
func lengthOffBy(whose string, offset, n int) edit {
	return damaged(fmt.Sprintf("with the length of %s off by %+d", whose, n), func(b []byte) []byte {
		binary.BigEndian.PutUint16(b[offset:], uint16(int(binary.BigEndian.Uint16(b[offset:]))+n))
		return b
	})
}

var (
	// unknownTLV has a type that version 1.2.1 does not assign.
	unknownTLV = wire.New(0x7ed9, []byte{1, 2, 3})

	identified = edit{Text: "with the T flag and both identifiers", Message: func(w *world, m *wire.Message) {
		m.Identify(w.Mobile().Station.ID[:], w.At.Addr().AsSlice())
	}}
	inAnotherTransaction = editing("in another transaction", func(m *wire.Message) { m.Transaction += 0x100 })

	// tooDeep is built of octets, since the codec refuses to nest so far.
	tooDeep = editing("with MS Info nested 200 deep", func(m *wire.Message) {
		var inner []byte
		for range 199 {
			inner = append(binary.BigEndian.AppendUint32(nil, uint32(wire.MSInfo)<<16|uint32(len(inner))), inner...)
		}
		m.TLVs[0] = wire.New(wire.MSInfo, inner)
	})
)
