// Package oracle generates GTPv2-C messages, good and bad, and knows what a
// conformant codec may make of them. It shares the grammar with the wire
// package, and frames and judges everything by itself.
package oracle

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"
)

// shape is one form of a value: what each of its octets may be.
type shape []*octet

type octet struct {
	allowed [256]bool
	// spare are the bits that a sender clears and a receiver overlooks.
	spare byte
	gen   *rapid.Generator[byte]
}

// parseShapes reads shapes that are separated by "|". A word is one octet:
//
//	x  anything         d  two digits      f  a digit and the filler    l  a letter
//	2a  that octet      01-16  a range     &0f  any of those bits
//
// After it, /f0 names spare bits, and *4 repeats it. P is a PLMN, and 'text' is ASCII.
func parseShapes(text string, known map[string]*octet) (shapes []shape) {
	for form := range strings.SplitSeq(strings.ReplaceAll(text, "P", "d m d"), "|") {
		s := shape{}
		for word := range strings.FieldsSeq(form) {
			word, times, _ := strings.Cut(word, "*")
			n, _ := strconv.Atoi(times)
			words := slices.Repeat([]string{word}, max(n, 1))
			if ascii, quoted := strings.CutPrefix(word, "'"); quoted {
				words = strings.Fields(fmt.Sprintf("% x", strings.TrimSuffix(ascii, "'")))
			}
			for _, w := range words {
				if known[w] == nil {
					known[w] = parseOctet(w)
				}
				s = append(s, known[w])
			}
		}
		shapes = append(shapes, s)
	}
	return shapes
}

func parseOctet(word string) *octet {
	hex := func(s string) byte { n, _ := strconv.ParseUint(s, 16, 8); return byte(n) }
	set, spare, _ := strings.Cut(word, "/")
	first, last, _ := strings.Cut(set, "-")
	o := &octet{spare: hex(spare)}
	var values []byte
	for n := range 256 {
		v, low, high := byte(n), n&15, n>>4
		switch {
		case set == "x":
			o.allowed[v] = true
		case set == "d", set == "f", set == "m":
			o.allowed[v] = low <= 9 && ((high <= 9 && set != "f") || (high == 15 && set != "d"))
		case set == "l":
			o.allowed[v] = 'a' <= v && v <= 'z'
		case set[0] == '&':
			o.allowed[v] = v&^hex(set[1:]) == 0
		default:
			o.allowed[v] = hex(first) <= v && v <= max(hex(first), hex(last))
		}
		if o.allowed[v] && v&o.spare == 0 {
			values = append(values, v)
		}
	}
	o.gen = rapid.SampledFrom(values)
	return o
}

func (s shape) draw(t *rapid.T) []byte {
	value := make([]byte, len(s))
	for i, o := range s {
		value[i] = o.gen.Draw(t, "octet")
	}
	return value
}

// begins tells whether a value begins with the shape.
func (s shape) begins(value []byte) bool {
	if len(value) < len(s) {
		return false
	}
	for i, o := range s {
		if !o.allowed[value[i]&^o.spare] {
			return false
		}
	}
	return true
}

// same compares two values of the shape, but for their spare bits.
func (s shape) same(a, b []byte) bool {
	if len(b) != len(s) {
		return false
	}
	for i, o := range s {
		if (a[i]^b[i])&^o.spare != 0 {
			return false
		}
	}
	return true
}
