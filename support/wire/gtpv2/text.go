package gtpv2

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Text is the value in words: typed if it can be, and else in hex. It holds
// only printable characters.
func (ie IE) Text() string {
	value, err := ie.Typed()
	switch {
	case ie.IEs != nil:
		return ie.IEs.String()
	case ie.BadLength || (err != nil && !errors.Is(err, ErrOpaque)):
		return "invalid: " + Octets(ie.Value).String()
	case err != nil:
		return Octets(ie.Value).String()
	case ie.Type == TypeLDN:
		return strconv.Quote(string(ie.Value))
	default:
		return strings.Trim(fmt.Sprintf("%+v", value), "{}")
	}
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
		b.WriteString(indent + ie.Key.String())
		if slot.Purpose != "" {
			b.WriteString(" (" + slot.Purpose + ")")
		}
		if ie.IEs == nil {
			b.WriteString(": " + ie.Text())
		}
		b.WriteString("\n")
		writeTree(b, indent+"  ", ie.IEs, slot.Slots)
	}
}
