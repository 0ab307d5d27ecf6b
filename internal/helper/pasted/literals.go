package pasted

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file reads the strings and the arrays of C, Go, Python and languages like them.

var (
	// literal is a string that does not begin in a word, where its quote would be an apostrophe.
	literal    = regexp.MustCompile(`(?:^|\B)(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|\b[bB](?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`)
	escape     = regexp.MustCompile(`\\(x[0-9a-fA-F]{1,2}|[0-7]{1,3}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)`)
	ofOctet    = regexp.MustCompile(`\\(x[0-9a-fA-F]|[0-7])`)
	onlyJoints = regexp.MustCompile(`^[\s+\\(),;]*$`)
)

// joint is an escape for nothing, which keeps the last escape of a string from taking digits of the next.
const joint = "\\\r"

func unescape(text string) string {
	return escape.ReplaceAllStringFunc(text, func(e string) string {
		switch n, _ := strconv.ParseUint(e[2:], 16, 32); { // The pattern has checked the digits.
		case e == joint:
			return ""
		case e[1] == 'x' && len(e) > 2:
			return string([]byte{byte(n)})
		case e[1] >= '0' && e[1] <= '7':
			n, _ = strconv.ParseUint(e[1:], 8, 32)
			return string([]byte{byte(n)})
		case (e[1] == 'u' || e[1] == 'U') && len(e) > 2:
			return string(utf8.AppendRune(nil, rune(n)))
		case strings.IndexByte("abfnrtv", e[1]) >= 0:
			return string("\a\b\f\n\r\t\v"[strings.IndexByte("abfnrtv", e[1])])
		}
		return e[1:]
	})
}

// readsStrings joins the strings of a line that stand side by side.
func (r *Reader) readsStrings(text string) (found bool) {
	continues := r.wrapped.continues(inString)
	if !continues && !ofOctet.MatchString(text) {
		return false
	}
	var sources []string
	end := 0
	for _, at := range literal.FindAllStringIndex(text, -1) {
		source := strings.TrimLeft(text[at[0]:at[1]], "bB")
		if len(sources) == 0 || strings.Trim(text[end:at[0]], " \t+") != "" {
			sources = append(sources, "")
		}
		sources[len(sources)-1], end = sources[len(sources)-1]+source[1:len(source)-1]+joint, at[1]
	}
	isAlone := onlyJoints.MatchString(uncommented(literal.ReplaceAllString(text, "")))
	for _, source := range sources {
		value := []byte(unescape(source))
		if again := []byte(unescape(strings.ReplaceAll(source, `\\x`, `\x`))); !r.isWhole(value) && (r.isPacket(again) || (!r.Begins(value) && r.Begins(again))) {
			value = again // A log has quoted it again, or Scapy a part of it.
		}
		if isAlone || (r.Begins(value) && ofOctet.MatchString(text)) {
			found, r.isEmbedded = true, true
			r.piece(value, inString)
		}
	}
	return found
}

// array holds the elements of one that has not been closed.
type array struct {
	isOpen, inComment bool
	line              int
	elements          []string
}

var (
	cast    = regexp.MustCompile(`\((?:byte|char|u?int8_t|unsigned char)\)\s*|u8\b`)
	opener  = regexp.MustCompile(`[\[{(]|<<`)
	element = regexp.MustCompile(`^[\s,]*(-?(?:0[xX][0-9a-fA-F]{1,2}|[0-9a-fA-F]{2}|\d{1,3}))\b`)
	closer  = regexp.MustCompile(`^[\s,]*([\]})]|>>|$)`)
)

var character = regexp.MustCompile(`(^|[\s,\[{(])'(\\[^']{1,3}|\\'|[^'\\])'`)

// inNumbers leaves nothing but numbers as the elements of a line's arrays.
func inNumbers(text string) string {
	return cast.ReplaceAllString(uncommented(character.ReplaceAllStringFunc(strings.ReplaceAll(text, "16#", "0x"), func(part string) string {
		m := character.FindStringSubmatch(part)
		return fmt.Sprintf("%s%#x", m[1], unescape(m[2]))
	})), "")
}

// read takes elements, and returns the text after them. It is not valid if it goes on with anything but the array's end.
func (a *array) read(text string) (rest string, isValid bool) {
	for m := element.FindStringSubmatch(text); m != nil && len(a.elements) <= MaxPacket; m = element.FindStringSubmatch(text) {
		a.elements, text = append(a.elements, m[1]), text[len(m[0]):]
	}
	m := closer.FindStringSubmatch(text)
	a.isOpen = m != nil && m[1] == ""
	return text, m != nil
}

// readsArrays takes the arrays that begin on a line. Where none has a bracket, the line may be a list in decimal.
func (r *Reader) readsArrays(text string) (found bool) {
	text = inNumbers(text)
	if a := (array{}); element.MatchString(text) {
		if _, isValid := a.read(text); isValid && !isHex(a.elements) && (r.Begins(a.in(10)) && len(a.elements) >= narrowest || r.wrapped.continues(inDecimal)) {
			r.piece(a.in(10), inDecimal)
			return true
		}
	}
	for at := opener.FindStringIndex(text); at != nil; at = opener.FindStringIndex(text) {
		r.array = array{line: r.line}
		var isValid bool
		if text, isValid = r.array.read(text[at[1]:]); !isValid {
			if len(r.array.elements) >= narrowest && r.Begins(r.octetsOfArray()) {
				r.failInArray(text)
				return true
			}
			r.array = array{}
		} else if r.array.isOpen && (len(r.array.elements) == 0 || strings.Contains(text, ",") || r.Begins(r.octetsOfArray())) {
			return true
		}
		found = r.endArray() || found
	}
	return found
}

func (r *Reader) continuesArray(text string) bool {
	a := &r.array
	if !a.isOpen {
		return false
	}
	if a.inComment {
		text = "/*" + text
	}
	text, _, a.inComment = strings.Cut(inNumbers(text), "/*")
	had := len(a.elements)
	switch rest, isValid := a.read(text); {
	case len(a.elements) > MaxPacket:
		r.fail(a.line, fmt.Sprintf("the array has more than %d elements", MaxPacket))
	case !isValid && had > 0 && r.Begins(r.octetsOfArray()):
		r.failInArray(rest)
	case !isValid:
		r.array, r.Skipped = array{}, r.Skipped+r.line-a.line
		return false
	case !a.isOpen && !r.endArray():
		r.Skipped++
	}
	return true
}

func (r *Reader) failInArray(rest string) {
	r.fail(r.line, fmt.Sprintf("%.24q in the array of line %d is not an octet", strings.Trim(rest, " \t,"), r.array.line))
}

// endArray takes an array for a packet if it begins as one, or is too long for an address or the like.
func (r *Reader) endArray() bool {
	octets, line := r.octetsOfArray(), r.array.line
	isPacket := len(octets) >= 4 && r.Begins(octets) || len(octets) > 16 || len(octets) >= narrowest && r.isWhole(octets)
	if r.array = (array{}); isPacket {
		r.endDump()
		r.unwrap(0)
		r.emitAll(line, octets)
		r.isEmbedded = true
	}
	return isPacket
}

// octetsOfArray reads numbers without 0x as decimal, unless they all have two digits, as Go's %x prints them.
func (r *Reader) octetsOfArray() []byte {
	if isHex(r.array.elements) {
		return r.array.in(16)
	}
	return r.array.in(10)
}

func isHex(elements []string) bool {
	return !slices.ContainsFunc(elements, func(e string) bool { return len(e) != 2 || e[0] == '-' })
}

// in is nil if an element is no octet. Java's are signed.
func (a *array) in(radix int) (octets []byte) {
	for _, e := range a.elements {
		base := radix
		if strings.ContainsAny(e, "xX") {
			base = 0
		}
		n, err := strconv.ParseInt(e, base, 16)
		if err != nil || n < -128 || n > 255 {
			return nil
		}
		octets = append(octets, byte(n))
	}
	return octets
}
