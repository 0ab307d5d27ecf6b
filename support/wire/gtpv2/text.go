package gtpv2

import (
	"errors"
	"reflect"
	"strconv"
	"strings"
)

// Text is the value in words: typed if it can be, and else in hex. It holds only printable characters, and no key material.
func (ie IE) Text() string {
	value, err := ie.Typed()
	switch {
	case ie.IEs != nil:
		return ie.IEs.String()
	case errors.Is(err, ErrOpaque) && ie.Type.HasKeys():
		return "key material"
	case (ie.BadLength || err != nil) && ie.Type.HasKeys():
		return "invalid"
	case ie.BadLength || (err != nil && !errors.Is(err, ErrOpaque)):
		return "invalid: " + Octets(ie.Value).String()
	case err != nil:
		return Octets(ie.Value).String()
	case ie.Type == TypeLDN:
		return strconv.Quote(string(ie.Value))
	default:
		return inWords(value)
	}
}

// HasKeys tells whether an IE of the type holds key material: an MM Context, of this specification or of Sv.
func (t IEType) HasKeys() bool {
	const ofEUTRAN, ofUTRAN, ofCS = 54, 55, 62
	return family(t) == TypeMMContextEPS || t == ofEUTRAN || t == ofUTRAN || t == ofCS
}

// Keys is the key material of an IE in words, which [IE.Text] leaves out. It is the whole value in hex if that cannot be read.
func (ie IE) Keys() string {
	if !ie.Type.HasKeys() {
		return ""
	}
	value, err := ie.Typed()
	if err != nil || ie.BadLength {
		return Octets(ie.Value).String()
	}
	return strings.Join(keysIn(reflect.ValueOf(value), ""), " ")
}

func (ie IE) String() string { return ie.Key.String() + ": " + ie.Text() }

func (ies IEs) String() string {
	texts := make([]string, len(ies))
	for i, ie := range ies {
		texts[i] = ie.String()
	}
	return "{" + strings.Join(texts, "; ") + "}"
}

// Tree shows a message with a line for each IE, and the purpose that the
// grammar gives it. It leaves a piggybacked message out.
func (g *Grammar) Tree(m *Message) string {
	var b strings.Builder
	b.Grow(64 * (1 + len(m.IEs)))
	b.WriteString(m.headline() + "\n")
	d, _ := g.Definition(m.Type)
	writeTree(&b, "  ", m.IEs, d.Slots)
	return b.String()
}

func writeTree(b *strings.Builder, indent string, ies IEs, slots []Slot) {
	for _, ie := range ies {
		var slot Slot
		if s := SlotFor(slots, ie.Key); s != nil {
			slot = *s
		}
		b.WriteString(indent)
		b.WriteString(ie.Key.String())
		if slot.Purpose != "" {
			b.WriteString(" (")
			b.WriteString(slot.Purpose)
			b.WriteByte(')')
		}
		if ie.IEs == nil {
			b.WriteString(": ")
			b.WriteString(ie.Text())
		}
		if b.WriteByte('\n'); len(ie.IEs) > 0 {
			writeTree(b, indent+"  ", ie.IEs, slot.Slots)
		}
	}
}
