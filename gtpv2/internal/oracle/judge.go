package oracle

import (
	"math/bits"
	"sync"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// valueKind is all that the oracle knows of one type's values.
type valueKind struct {
	valid, invalid []shape
	closed         bool
}

var kinds = sync.OnceValue(func() *[256]valueKind {
	var all [256]valueKind
	octets := map[string]*octet{}
	for t, s := range validShapes {
		all[t].valid, all[t].closed = parseShapes(s.shapes, octets), s.closed
	}
	for t, s := range openShapes {
		all[t].valid = parseShapes(s, octets)
	}
	for t, s := range invalidShapes {
		all[t].invalid = parseShapes(s, octets)
	}
	for t := range all {
		all[t].closed = all[t].closed || wire.IEType(t).Info().Class == wire.Fixed
	}
	return &all
})

// standing is the oracle's judgement of a value. A value that is neither good, short nor invalid is
// left open: a receiver may accept it or not.
type standing struct {
	// good is the shape that the value has, before any surplus octets.
	good           shape
	short, invalid bool
}

func judge(t wire.IEType, value []byte) standing { return kinds()[t].judge(t, value) }

func (kind *valueKind) judge(t wire.IEType, value []byte) standing {
	for _, s := range kind.valid {
		if (len(value) == len(s) || kind.closed) && s.begins(value) {
			return standing{good: s}
		}
	}
	return standing{short: len(value) < fixedOctets(t, value), invalid: isInvalid(t, value)}
}

// fixedOctets is the number of fixed octets in table 8.1-1. For some types it depends on the value.
func fixedOctets(t wire.IEType, value []byte) int {
	var first byte
	if len(value) > 0 {
		first = value[0]
	}
	switch t {
	case wire.TypeFTEID:
		return [4]int{9, 21, 9, 25}[first>>6]
	case wire.TypeULI:
		return 1 + 7*bits.OnesCount8(first&0x17) + 5*bits.OnesCount8(first&0x28) + 6*bits.OnesCount8(first&0xc0)
	default:
		return t.Info().FixedOctets
	}
}

func isInvalid(t wire.IEType, v []byte) bool {
	if len(v) == 0 {
		return t == wire.TypeRecovery || t == wire.TypeCause || t == wire.TypeIPAddress || t == wire.TypePAA
	}
	switch t {
	case wire.TypeIMSI:
		return countDigits(v) < 0 || countDigits(v) > 15
	case wire.TypeMSISDN:
		return countDigits(v) < 0
	case wire.TypeMEI:
		return countDigits(v) < 15 && len(v) <= 8
	case wire.TypeAPN, wire.TypeFQDN:
		at := 0
		for at < len(v) {
			at += 1 + int(v[at])
		}
		return at > len(v)
	case wire.TypeCause, wire.TypeRATType:
		return v[0] == 0
	case wire.TypeIPAddress:
		return len(v) != 4 && len(v) != 16
	case wire.TypePAA:
		return len(v) < [8]int{1 << 16, 5, 18, 22, 1, 1, 1 << 16, 1 << 16}[v[0]&7]
	case wire.TypePDNType:
		return v[0]&7 == 0 || v[0]&7 > 5
	case wire.TypeFTEID:
		return v[0] < 0x40
	case wire.TypeFQCSID:
		return v[0] >= 0x30
	case wire.TypeUCI:
		return len(v) >= 8 && v[7] >= 0x80 && v[7]&2 == 0
	default:
		return false
	}
}

// countDigits is negative if the value is not TBCD.
func countDigits(v []byte) int {
	for i := range 2 * len(v) {
		switch nibble := v[i/2] >> (i % 2 * 4) & 15; {
		case nibble == 15 && i == 2*len(v)-1:
			return i
		case nibble > 9:
			return -1
		}
	}
	return 2 * len(v)
}
