package gtpv2

import (
	"net/netip"
	"slices"
	"sync"
)

// A layout names the fields of a value once, in the order of its figure. A cursor runs through it to check, read or write the value.

type direction uint8

const (
	checking direction = iota
	reading
	writing
)

type cursor struct {
	direction direction
	b         []byte
	// at counts bits. rule is the first that the value has broken, after which nothing more is read.
	at   int
	rule Rule
}

// laidOut makes a codec of a layout. Checking reads into one value that is kept for that, so it allocates nothing.
func laidOut[V Value](layout func(*V, *cursor)) typedCodec {
	var scratch struct {
		sync.Mutex
		cursor
		value V
	}
	return define(func(b []byte) Rule {
		scratch.Lock()
		defer scratch.Unlock()
		scratch.cursor = cursor{direction: checking, b: b}
		layout(&scratch.value, &scratch.cursor)
		scratch.b = nil
		return scratch.rule
	}, func(b []byte) (v V) {
		layout(&v, &cursor{direction: reading, b: b})
		return v
	}, func(v V, b []byte) []byte {
		c := cursor{direction: writing, b: b, at: 8 * len(b)}
		layout(&v, &c)
		return c.b
	})
}

func (c *cursor) require(ok bool, rule Rule) {
	if !ok && c.rule == NoRule {
		c.rule = rule
	}
}

// bits writes n, or reads a number in its place, and returns it.
func (c *cursor) bits(n uint64, width int) uint64 {
	if c.direction == writing {
		for i := width - 1; i >= 0; i, c.at = i-1, c.at+1 {
			if c.at%8 == 0 {
				c.b = append(c.b, 0)
			}
			c.b[c.at/8] |= byte(n>>i&1) << (7 - c.at%8)
		}
		return n
	}
	if c.require(c.at+width <= 8*len(c.b), ShortIE); c.rule != NoRule {
		return 0
	}
	end := c.at + width
	n, c.at = readUint(c.b[c.at/8:(end+7)/8])>>(-end&7), end
	return n & (1<<width - 1)
}

func field[N unsigned](c *cursor, n *N, width int) {
	*n = N(c.bits(uint64(*n), width))
}

func (c *cursor) spare(width int) { c.bits(0, width) }

// has is a bit that says whether a field is there.
func (c *cursor) has(is bool) bool { return c.bits(uint64(bit(is, 1)), 1) != 0 }

func (c *cursor) flags(flags ...*bool) {
	for _, flag := range flags {
		*flag = c.has(*flag)
	}
}

// count is a number that says how many there are of something.
func (c *cursor) count(n, width int) int { return int(c.bits(uint64(n), width)) }

// goesOn tells whether a value has the further fields that an older release leaves out.
func (c *cursor) goesOn(is bool) bool {
	if c.direction == writing {
		return is
	}
	return c.left() > 0
}

func (c *cursor) left() int { return len(c.b) - c.at/8 }

// take reads some octets. It returns fewer only if the value has broken a rule.
func (c *cursor) take(size int) []byte {
	if c.require(size <= c.left(), ShortIE); c.rule != NoRule {
		return nil
	}
	c.at += 8 * size
	return c.b[c.at/8-size : c.at/8]
}

// The sizes that are not a number of octets.
const (
	// toEnd is all that is left, and afterLength is as much as the octet before says.
	toEnd       = -1
	afterLength = -2
)

// span is a field of whole octets. valid may be nil.
func span[F any](c *cursor, f *F, size int, valid func([]byte) bool, parse func([]byte) F, appendTo func(F, []byte) []byte) {
	if c.direction == writing {
		b := appendTo(*f, nil)
		if size == afterLength {
			c.count(len(b), 8)
		}
		c.b, c.at = append(c.b, b...), c.at+8*len(b)
		return
	}
	switch size {
	case afterLength:
		size = c.count(0, 8)
	case toEnd:
		size = c.left()
	}
	b := c.take(size)
	if c.rule == NoRule && valid != nil {
		c.require(valid(b), InvalidValue)
	}
	if c.direction == reading {
		*f = parse(b)
	}
}

func opaque[O ~[]byte](c *cursor, o *O, size int) {
	span(c, o, size, nil, func(b []byte) O { return append(O(nil), b...) }, func(o O, b []byte) []byte { return append(b, o...) })
}

func (c *cursor) characters(s *string) {
	span(c, s, afterLength, nil, func(b []byte) string { return string(b) }, func(s string, b []byte) []byte { return append(b, s...) })
}

func (c *cursor) digits(s *string, size int) {
	span(c, s, size, func(b []byte) bool { return countDigits(b) >= 0 }, readTBCD, func(s string, b []byte) []byte { return appendTBCD(b, s) })
}

func (c *cursor) plmn(p *PLMN) { span(c, p, 3, isPLMN, parsePLMN, PLMN.appendTo) }

func (c *cursor) address(a *netip.Addr, size int) {
	span(c, a, size, func(b []byte) bool { return len(b) == 4 || len(b) == 16 }, readAddr, func(a netip.Addr, b []byte) []byte { return append(b, a.AsSlice()...) })
}

// optional is a part that is nil unless it is present.
func optional[P any](c *cursor, part **P, present bool, layout func(*P, *cursor)) {
	if !present {
		return
	}
	if *part == nil {
		*part = new(P)
	} else if c.direction == writing { // A layout stores what it has written, which must not touch the caller's part.
		copied := **part
		*part = &copied
	}
	layout(*part, c)
}

// list is n parts.
func list[P any](c *cursor, parts *[]P, n int, layout func(*P, *cursor)) {
	for i := 0; i < n && c.rule == NoRule; i++ {
		layout(nth(c, parts, i), c)
	}
}

// nth returns a member of a list, which it adds when reading. A check uses one member for all.
func nth[P any](c *cursor, parts *[]P, i int) *P {
	if c.direction == writing { // A layout stores what it has written, which must not touch the caller's list.
		part := (*parts)[i]
		return &part
	}
	if c.direction == checking {
		i = 0
	}
	if i == len(*parts) {
		*parts = slices.Grow(*parts, 1)[:i+1]
	}
	return &(*parts)[i]
}
