package pasted

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file follows a hex dump from line to line, by its offsets.

type dump struct {
	// form is that of the offsets, and is kept after a packet has ended, since some dumps count on.
	form                 offset
	radix                int
	isSwapped, isDerived bool
	// The packet so far begins on line, at the offset start. Its last line has the octets from last on.
	line, last int
	start      uint64
	octets     []byte
	// width is the most octets that a line has had, and repeats says that a line of "*" stands for more of the last.
	width   int
	repeats bool
}

// offset is a word that may be one.
type offset struct {
	digits string
	// isMarked says that a colon or the like sets it off, and isFirst that no other word stands before it.
	isMarked, isFirst bool
	// rest is what follows it on the line.
	rest string
}

var (
	offsetWord = regexp.MustCompile(`^[>\[]?(0x)?([0-9a-fA-F]{1,16})(h?[:|\]]+)?$`)
	word       = regexp.MustCompile(`\S+`)
)

// mostBeforeOffset is how many words a log may put before an offset.
const mostBeforeOffset = 24

func offsetsIn(text string) (offsets []offset) {
	for i, at := range word.FindAllStringIndex(text, mostBeforeOffset) {
		if m := offsetWord.FindStringSubmatch(text[at[0]:at[1]]); m != nil && (len(m[2]) >= 3 || m[3] != "") {
			offsets = append(offsets, offset{m[2], m[3] != "", i == 0, text[at[1]:]})
		}
	}
	return offsets
}

func (o offset) isZero() bool { return strings.Trim(o.digits, "0") == "" }

// isOfOd tells whether it is as od and hexdump write it. They show words in the host's order, and od counts in octal.
func (o offset) isOfOd() bool { return len(o.digits) == 7 && !o.isMarked }

func (o offset) in(radix int) (uint64, bool) {
	n, err := strconv.ParseUint(o.digits, radix, 64)
	return n, err == nil
}

func (r *Reader) beginsDump(text string, isPlain bool) bool {
	for _, o := range offsetsIn(text) {
		start, _ := o.in(16)
		plain, swapped := readDumpLine(o.rest, false), readDumpLine(o.rest, true)
		ofWords := o.isOfOd() && plain.group > 1
		isSwapped := ofWords
		if a, b := r.Begins(plain.octets), r.Begins(swapped.octets); plain.hasColumn != swapped.hasColumn {
			isSwapped = swapped.hasColumn
		} else if a != b {
			isSwapped = b
		}
		line := map[bool]dumpLine{false: plain, true: swapped}[isSwapped]
		isSetOff := o.isMarked || line.hasColumn || ofWords || (strings.HasPrefix(o.rest, "  ") && len(r.wrapped.pieces) == 0)
		switch {
		case ofWords && plain.group == 3:
			r.fail(r.line, "od has written words in octal; give it -t x1")
			return true
		case len(line.octets) == 0 || line.err != nil:
			continue
		case isPlain && !isSetOff && (!o.isFirst || isSwapped || (len(r.wrapped.pieces) > 0 && len(o.digits) == 2*plain.group)):
			continue // It is one word of plain hex among others.
		case o.isZero() && (r.Begins(line.octets) || (isSetOff && (o.isFirst || line.hasColumn || len(line.octets) >= narrowest))):
		case o.isFirst && len(o.digits) >= 4 && isSetOff && (o.isMarked || line.hasColumn || (o.digits[0] == '0' && start%16 == 0 && line.group == 1)):
			r.remark(fmt.Sprintf("line %d: the dump begins at the offset %s, which is taken for the start of a packet", r.line, o.digits))
		default:
			continue
		}
		r.endDump()
		r.unwrap(0)
		if isSwapped && !r.hasToldOfWords {
			r.hasToldOfWords = true
			r.remark(fmt.Sprintf("line %d: the dump is read as little-endian words, as hexdump and od write them", r.line))
		}
		r.isEmbedded = true
		r.dump, r.isDerived = dump{form: o, isDerived: r.isDerived, isSwapped: isSwapped, line: r.line, start: start, octets: line.octets, width: len(line.octets)}, false
		return true
	}
	return false
}

func (r *Reader) continuesDump(text string) bool {
	d := &r.dump
	if d.form.digits == "" {
		return false
	}
	if strings.TrimSpace(text) == "*" {
		d.repeats = len(d.octets) > d.last
		return true
	}
	for _, o := range offsetsIn(text) {
		if o.isZero() || o.isMarked != d.form.isMarked || o.isFirst != d.form.isFirst || (len(o.digits) != len(d.form.digits) && !o.isMarked) {
			continue
		}
		line := readDumpLine(o.rest, d.isSwapped)
		size, follows := d.sizeBefore(o)
		switch isWhole := len(d.octets) == 0 || (!follows && len(Split(r.Framing, d.octets)) > 1) || r.isWhole(d.octets); {
		case follows && line.err != nil && !isWhole:
			r.fail(r.line, line.err.Error())
		case follows && line.err == nil:
			r.extendDump(size, line.octets)
		case len(line.octets) == 0 || line.err != nil || !o.isFirst:
			continue
		case isWhole && r.Begins(line.octets): // Wireshark counts each direction of a stream by itself.
			r.emitDump()
			d.start, _ = o.in(16)
			r.extendDump(0, line.octets)
		case isWhole:
			continue
		default:
			r.fail(r.line, fmt.Sprintf("the offset %s does not follow the %d octets since line %d; a line of the dump is missing or damaged", o.digits, len(d.octets), d.line))
		}
		return true
	}
	return false
}

// sizeBefore is how many octets the packet has before an offset. It is fewer than have been read if the last word was padded.
func (d *dump) sizeBefore(o offset) (size int, follows bool) {
	have := uint64(len(d.octets))
	for _, isExact := range []bool{true, false} {
		for _, radix := range []int{16, 8, 10} {
			n, ok := o.in(radix)
			if n -= d.start; !ok || (d.radix != 0 && radix != d.radix) || (radix == 8 && !o.isOfOd()) {
				continue
			}
			isPadded := n < have && n > uint64(d.last) && (d.isSwapped || have-n < 2)
			if n == have || (!isExact && (isPadded || (d.repeats && n > have && n <= MaxPacket))) {
				if n >= 16 {
					d.radix = radix
				}
				return int(n), true
			}
		}
	}
	return 0, false
}

func (r *Reader) extendDump(size int, octets []byte) {
	d := &r.dump
	for repeated := slices.Clone(d.octets[d.last:]); len(d.octets) < size; {
		d.octets = append(d.octets, repeated...)
	}
	if d.octets, d.repeats = d.octets[:size], false; size-d.last < d.width || (d.last == 0 && size%narrowest != 0) {
		r.pauseDump()
	}
	if len(d.octets) == 0 {
		d.line = r.line
	}
	d.last, d.octets, d.width = len(d.octets), append(d.octets, octets...), max(d.width, len(octets))
	if len(d.octets) > MaxPacket {
		r.fail(d.line, fmt.Sprintf("the dump has more than %d octets", MaxPacket))
	}
}

// pauseDump is for a line that may end a dump, or may only stand between two of its lines.
func (r *Reader) pauseDump() {
	if r.isWhole(r.dump.octets) && !r.mayBePadded(r.dump.octets) {
		r.emitDump()
	}
}

func (r *Reader) emitDump() {
	d := &r.dump
	if !d.isDerived {
		r.emitAll(d.line, d.octets)
	}
	d.start, d.octets, d.last, d.repeats = d.start+uint64(len(d.octets)), d.octets[:0], 0, false
}

func (r *Reader) endDump() {
	r.emitDump()
	r.dump = dump{}
}
