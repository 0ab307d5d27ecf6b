package gtpv2

import (
	"encoding/hex"
	"errors"
	"net/netip"
)

// Value is the typed content of an IE: one of this package's types. An IE stays opaque if
// [IEType.Typed] is false for its type.
type Value interface {
	// Type is the type of the IE that holds such a value.
	Type() IEType
}

// codec converts one type's values. Only a value that has passed check is parsed.
type codec struct {
	// least is the size below which a value is short, and check may be nil.
	least  int
	check  func([]byte) Rule
	parse  func([]byte) Value
	append func([]byte, Value) []byte
	// rewrite appends a value as a sender would write it. typed is parse for the value's own type.
	rewrite func(to, value []byte) []byte
	typed   parser
	// isPlain says that a valid value can be written in one way only, so that it has no spare bit.
	isPlain bool
}

var codecs = func() (all [256]codec) {
	for _, list := range [][]typedCodec{
		identityCodecs, addressCodecs, locationCodecs, qosCodecs, controlCodecs, numberCodecs,
		enumerationCodecs, optionCodecs, securityCodecs, mobilityCodecs, sessionCodecs, areaCodecs,
	} {
		for _, c := range list {
			all[c.of] = c.codec
		}
	}
	for t, info := range ieInfos {
		all[t].least = info.FixedOctets
	}
	return all
}()

// parser is a [parserOf] some type. It spares [Get] an allocation.
type parser interface{ isParser() }

type parserOf[V Value] func([]byte) V

func (parserOf[V]) isParser() {}

type typedCodec struct {
	of IEType
	codec
}

func define[V Value](check func([]byte) Rule, parse func([]byte) V, appendTo func(V, []byte) []byte) typedCodec {
	var zero V
	return typedCodec{zero.Type(), codec{
		check: check, typed: parserOf[V](parse),
		rewrite: func(to, b []byte) []byte { return appendTo(parse(b), to) },
		parse:   func(b []byte) Value { return parse(b) },
		append: func(b []byte, value Value) []byte {
			v, _ := value.(V) // New notices a foreign type
			return appendTo(v, b)
		},
	}}
}

func (c typedCodec) plain() typedCodec {
	c.isPlain = true
	return c
}

func codecOf(t IEType) *codec {
	if t > 255 {
		t = 0
	}
	return &codecs[t]
}

// check returns ShortIE, InvalidValue or NoRule.
func check(t IEType, value []byte) Rule {
	switch c := codecOf(t); {
	case len(value) < c.least:
		return ShortIE
	case c.check == nil:
		return NoRule
	default:
		return c.check(value)
	}
}

func validIf(ok bool) Rule {
	if ok {
		return NoRule
	}
	return InvalidValue
}

// Typed tells whether the type has a [Value].
func (t IEType) Typed() bool { return codecOf(t).parse != nil }

// ErrOpaque is the error for an IE whose type has no [Value].
var ErrOpaque = errors.New("the type has no typed value")

// Typed decodes the IE's value.
func (ie IE) Typed() (Value, error) {
	if rule := check(ie.Type, ie.Value); rule != NoRule {
		return nil, errors.New(Problem{Rule: rule, IE: ie.Key}.String())
	}
	if !ie.Type.Typed() {
		return nil, ErrOpaque
	}
	return codecOf(ie.Type).parse(ie.Value), nil
}

// Get returns the value of the first IE of V's type and an instance. ok is false if there is no
// such IE, or the value is invalid.
func Get[V Value](ies IEs, instance uint8) (v V, ok bool) {
	t := v.Type()
	i := ies.index(Key{t, instance})
	if i < 0 || check(t, ies[i].Value) != NoRule {
		return v, false
	}
	if parse, isTyped := codecOf(t).typed.(parserOf[V]); isTyped {
		return parse(ies[i].Value), true
	}
	return v, false
}

// New makes an IE of instance 0. If the value is not a valid one, such as an IMSI with a letter in
// it, the IE cannot be encoded. Use [Opaque] to make an IE of arbitrary octets.
func New(v Value) IE {
	ie := IE{Key: Key{Type: v.Type()}, unfit: true}
	if c := codecOf(ie.Type); c.append != nil {
		ie.Value = c.append(nil, v)
		// A value that does not survive a round trip does not fit its type.
		ie.unfit = check(ie.Type, ie.Value) != NoRule || exactly(c.parse(ie.Value)) != exactly(v)
	}
	return ie
}

// Octets are a part of a value that stays opaque. As text they are hex.
type Octets []byte

func (o Octets) String() string { return hex.EncodeToString(o) }

// MarshalText implements [encoding.TextMarshaler].
func (o Octets) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

func readUint(b []byte) (n uint64) {
	for _, octet := range b {
		n = n<<8 | uint64(octet)
	}
	return n
}

func appendUint(b []byte, n uint64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		b = append(b, byte(n>>(8*i)))
	}
	return b
}

func readAddr(b []byte) netip.Addr {
	a, _ := netip.AddrFromSlice(b)
	return a
}
