package gtpv2

import (
	"slices"
	"strings"
)

// The identities and names. Digits are decimal, and names have dots.
type (
	// IMSI has up to 15 digits (clause 8.3).
	IMSI string
	// AlternativeIMSI is an IMSI (clause 8.150).
	AlternativeIMSI string
	// MSISDN has up to 15 digits (clause 8.11).
	MSISDN string
	// MEI is an IMEI of 15 digits, or an IMEISV of 16 (clause 8.10).
	MEI string
	// APN is an access point name (clause 8.6).
	APN string
	// FQDN is a host name (clause 8.66).
	FQDN string
	// PGWFQDN is the host name of a PGW or of a set of them (clause 8.146).
	PGWFQDN string
	// LDN is a local distinguished name of up to 400 ASCII characters (clause 8.82).
	LDN string
)

// Type implements [Value].
func (IMSI) Type() IEType { return TypeIMSI }

// Type implements [Value].
func (AlternativeIMSI) Type() IEType { return TypeAlternativeIMSI }

// Type implements [Value].
func (MSISDN) Type() IEType { return TypeMSISDN }

// Type implements [Value].
func (MEI) Type() IEType { return TypeMEI }

// Type implements [Value].
func (APN) Type() IEType { return TypeAPN }

// Type implements [Value].
func (FQDN) Type() IEType { return TypeFQDN }

// Type implements [Value].
func (LDN) Type() IEType { return TypeLDN }

// Type implements [Value].
func (PGWFQDN) Type() IEType { return TypePGWFQDN }

var identityCodecs = []typedCodec{
	digits[IMSI](1, 15), digits[AlternativeIMSI](1, 15), digits[MSISDN](1, 15), digits[MEI](15, 16),
	labels[APN](100), labels[FQDN](254), labels[PGWFQDN](254),
	define(func(b []byte) Rule {
		return validIf(len(b) >= 1 && len(b) <= 400 && !slices.ContainsFunc(b, func(c byte) bool { return c > 0x7f }))
	}, func(b []byte) LDN { return LDN(b) }, func(v LDN, b []byte) []byte { return append(b, v...) }),
}

type text interface {
	Value
	~string
}

const filler = 0x0f

func digits[V text](least, most int) typedCodec {
	return define(func(b []byte) Rule {
		n := countDigits(b)
		return validIf(least <= n && n <= most)
	}, func(b []byte) V { return V(readTBCD(b)) }, func(v V, b []byte) []byte { return appendTBCD(b, string(v)) }).plain()
}

// notDigits has bit 1 for an octet whose low half is no digit, and bit 2 if its high half is none.
var notDigits = func() (table [256]uint8) {
	for octet := range table {
		table[octet] = bit(octet&0x0f > 9, 1) | bit(octet>>4 > 9, 2)
	}
	return table
}()

// countDigits is -1 unless the octets are digits, with at most a filler at the end.
func countDigits(b []byte) int {
	n, last := 2*len(b), len(b)-1
	var wrong uint8
	if last >= 0 && b[last]>>4 == filler {
		n, wrong, b = n-1, notDigits[b[last]]&1, b[:last]
	}
	for _, octet := range b {
		wrong |= notDigits[octet]
	}
	if wrong != 0 {
		return -1
	}
	return n
}

// readTBCD leaves fillers out.
func readTBCD(b []byte) string {
	out := make([]byte, 0, 2*len(b))
	for _, octet := range b {
		for _, nibble := range [2]byte{octet & 0x0f, octet >> 4} {
			if nibble != filler {
				out = append(out, '0'+nibble)
			}
		}
	}
	return string(out)
}

func appendTBCD(b []byte, digits string) []byte {
	for i := 0; i < len(digits); i += 2 {
		b = append(b, nibble(digits, i+1)<<4|nibble(digits, i))
	}
	return b
}

// nibble returns the digit at i, or the filler if i is beyond the last digit.
func nibble(digits string, i int) byte {
	if i >= len(digits) {
		return filler
	}
	return (digits[i] - '0') & 0x0f
}

// labels is a name as DNS writes it, without the last zero. A label may hold
// any printable character but the dot, since real names go beyond TS 23.003's.
func labels[V text](most int) typedCodec {
	return define(func(b []byte) Rule { return validIf(len(b) <= most && isLabels(b)) }, parseLabels[V], appendLabels[V]).plain()
}

func isLabels(b []byte) bool {
	for len(b) > 0 && b[0] > 0 && b[0] <= 63 && int(b[0]) < len(b) {
		for _, c := range b[1 : 1+b[0]] {
			if c-'!' > '~'-'!' || c == '.' {
				return false
			}
		}
		if b = b[1+b[0]:]; len(b) == 0 {
			return true
		}
	}
	return false
}

func parseLabels[V ~string](b []byte) V {
	name := slices.Clone(b)
	for i := 0; i < len(b); i += 1 + int(b[i]) {
		name[i] = '.'
	}
	return V(name[1:])
}

func appendLabels[V ~string](v V, b []byte) []byte {
	for label := range strings.SplitSeq(string(v), ".") {
		b = append(append(b, byte(len(label))), label...)
	}
	return b
}

// HasOperator tells whether the name ends in the operator identifier
// mncNNN.mccNNN.gprs, as clause 8.6 asks.
func (a APN) HasOperator() bool {
	parts := strings.Split(strings.ToLower(string(a)), ".")
	coded := func(part, prefix string) bool {
		code, ok := strings.CutPrefix(part, prefix)
		return ok && len(code) == 3 && strings.Trim(code, "0123456789") == ""
	}
	n := len(parts)
	return n > 3 && coded(parts[n-3], "mnc") && coded(parts[n-2], "mcc") && parts[n-1] == "gprs"
}
