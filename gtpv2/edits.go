package gtpv2

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// path names an IE of a message, or one in its first Bearer Context.
type path struct {
	wire.Key
	nested bool
}

func top(t wire.IEType) path      { return path{Key: wire.Key{Type: t}} }
func inBearer(t wire.IEType) path { return path{Key: wire.Key{Type: t}, nested: true} }

func (p path) at(instance uint8) path { p.Instance = instance; return p }

func (p path) String() string {
	if p.nested {
		return p.Key.String() + " of the Bearer Context"
	}
	return p.Key.String()
}

// code stands for the path in an ID.
func (p path) code() string {
	code := strings.NewReplacer(" ", "_", "-", "", ".", "_").Replace(strings.ToUpper(p.Key.String()))
	if p.nested {
		return "BC_" + code
	}
	return code
}

func (p path) in(ies wire.IEs) (wire.IE, bool) {
	if p.nested {
		group, _ := ies.Find(wire.TypeBearerContext, 0)
		ies = group.IEs
	}
	return ies.Find(p.Type, p.Instance)
}

// replace puts other IEs, or none, in the place of the one at the path.
func (p path) replace(ies wire.IEs, change func(wire.IE) wire.IEs) wire.IEs {
	if p.nested {
		return top(wire.TypeBearerContext).replace(ies, func(group wire.IE) wire.IEs {
			return wire.IEs{wire.Group(group.Type, path{Key: p.Key}.replace(group.IEs, change)...)}
		})
	}
	i := slices.IndexFunc(ies, func(ie wire.IE) bool { return ie.Key == p.Key })
	if i < 0 {
		return ies
	}
	return slices.Concat(ies[:i], change(ies[i]), ies[i+1:])
}

func editing(text string, change func(wire.IEs) wire.IEs) edit {
	return edit{Text: text, Message: func(_ *world, c *peer.Call) { c.IEs = change(c.IEs) }}
}

func changing(text string, p path, change func(wire.IE) wire.IEs) edit {
	return editing(text, func(ies wire.IEs) wire.IEs { return p.replace(ies, change) })
}

func without(p path) edit {
	return changing("without "+p.String(), p, func(wire.IE) wire.IEs { return nil })
}

func withValue(text string, p path, change func([]byte) []byte) edit {
	return changing(text, p, func(ie wire.IE) wire.IEs {
		ie.Value = change(slices.Clone(ie.Value))
		return wire.IEs{ie}
	})
}

func short(p path) edit {
	return withValue("with "+p.String()+" one octet short", p, func(v []byte) []byte { return v[:len(v)-1] })
}

func longer(p path) edit {
	return withValue("with two surplus octets in "+p.String(), p, func(v []byte) []byte { return append(v, 0xaa, 0xbb) })
}

// incorrectValues spoil the types for which the standard has reserved or meaningless values.
var incorrectValues = map[wire.IEType]struct {
	text  string
	spoil func([]byte) []byte
}{
	wire.TypeRATType: {"the reserved value 0", func([]byte) []byte { return []byte{0} }},
	wire.TypeFTEID:   {"no address", func(v []byte) []byte { v[0] &= 0x3f; return v }},
	wire.TypeAPN:     {"a label that runs past its end", func([]byte) []byte { return []byte{9, 'a', 'b', 'c'} }},
}

func incorrect(p path) edit {
	return withValue("with "+incorrectValues[p.Type].text+" in "+p.String(), p, incorrectValues[p.Type].spoil)
}

// adding puts IEs first, where a parser has to get past them.
func adding(text string, ies ...wire.IE) edit {
	return editing(text, func(others wire.IEs) wire.IEs { return slices.Concat(ies, others) })
}

func octetsEdited(text string, change func([]byte) []byte) edit {
	return edit{Text: text, Octets: change}
}

func firstOctet(text string, set, unset byte) edit {
	return octetsEdited(text, func(b []byte) []byte { b[0] = b[0]&^unset | set; return b })
}

func ofVersion(v byte) edit { return firstOctet(fmt.Sprint("as version ", v), v<<5, 0xe0) }

func lengthOffBy(n int) edit {
	return octetsEdited(fmt.Sprintf("with its Length off by %+d", n), func(b []byte) []byte {
		binary.BigEndian.PutUint16(b[2:], uint16(len(b)-4+n))
		return b
	})
}

func cutTo(n int) edit {
	return octetsEdited(fmt.Sprint("cut to ", n, " octets"), func(b []byte) []byte { return b[:n] })
}

func onHeader(text string, change func(*wire.Message)) edit {
	return edit{Text: text, Message: func(_ *world, c *peer.Call) { change(c.Message) }}
}

var (
	unknownIE      = wire.Opaque(240, 1, 2, 3)
	withUnknownIE  = adding("with an IE of an unknown type", unknownIE)
	onUnknownTEID  = onHeader("on an unknown TEID", func(m *wire.Message) { m.TEID = peer.UnknownTEID })
	reversed       = editing("with its IEs in reverse order", reverse)
	lastIEOverruns = overrunning(wire.Recovery(1))
)

// overrunning puts an IE of one octet at the end, and has its Length point beyond.
func overrunning(v wire.Value) edit {
	return edit{
		Text:    "with a last IE, " + v.Type().String() + ", whose Length runs past the end",
		Message: func(_ *world, c *peer.Call) { c.IEs = append(c.IEs.Without(wire.Key{Type: v.Type()}), wire.New(v)) },
		Octets:  func(b []byte) []byte { b[len(b)-4] = 0x10; return b },
	}
}

func reverse(ies wire.IEs) wire.IEs {
	ies = slices.Clone(ies)
	slices.Reverse(ies)
	for i := range ies {
		if ies[i].IEs != nil {
			ies[i].IEs = reverse(ies[i].IEs)
		}
	}
	return ies
}

// overNewRAT is a tracking area update into NB-IoT.
var overNewRAT = editing("with a new RAT Type", func(ies wire.IEs) wire.IEs { return ies.With(wire.New(wire.RATType(8))) })
