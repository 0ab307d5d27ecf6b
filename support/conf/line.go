package conf

import (
	"fmt"
	"math"
	"net/netip"
	"strconv"
	"strings"
	"time"
)

// Line is the values of one key. Each method takes the next value; its
// argument says what the value is, for the message about a bad one.
type Line struct {
	file   *File
	number int
	key    string
	values []string
	taken  int
}

// More tells whether a value is left.
func (l *Line) More() bool { return l.taken < len(l.values) }

// Fail records a mistake on this line.
func (l *Line) Fail(cause string) { l.file.fail(l.number, l.key+": "+cause) }

// Value takes the next value with a parser of the caller's own. The form says
// what a good value looks like.
func Value[T any](l *Line, what, form string, parse func(string) (T, bool)) T {
	var zero T
	if !l.More() || l.values[l.taken] == "" {
		l.taken++
		l.Fail(fmt.Sprintf("the %s is missing; it is %s", what, form))
		return zero
	}
	text := l.values[l.taken]
	l.taken++
	v, ok := parse(text)
	if !ok {
		l.Fail(fmt.Sprintf("the %s must be %s, not %s", what, form, quote(text)))
		return zero
	}
	return v
}

// Int takes a whole number within limits.
func (l *Line) Int(what string, least, most int) int {
	return Value(l, what, fmt.Sprintf("a whole number from %d to %d", least, most), func(s string) (int, bool) {
		n, err := strconv.Atoi(s)
		return n, err == nil && least <= n && n <= most
	})
}

// Uint16 takes a number from 1 to 65535: a port, or a lifetime in seconds.
func (l *Line) Uint16(what string) uint16 { return uint16(l.Int(what, 1, math.MaxUint16)) }

// Seconds takes a time in whole seconds.
func (l *Line) Seconds(what string) time.Duration {
	return time.Duration(l.Uint16(what+" in seconds")) * time.Second
}

// Millis takes a time in whole milliseconds.
func (l *Line) Millis(what string) time.Duration {
	return time.Duration(l.Int(what+" in milliseconds", 1, 1000*math.MaxUint16)) * time.Millisecond
}

// Switch takes yes or no.
func (l *Line) Switch(what string) bool {
	return Value(l, what, "yes or no", func(s string) (bool, bool) {
		yes := strings.EqualFold(s, "yes")
		return yes, yes || strings.EqualFold(s, "no")
	})
}

// Interface takes the name of a network interface.
func (l *Line) Interface() string {
	return Value(l, "interface", "a name of up to 15 characters, such as eth0", func(s string) (string, bool) {
		return s, len(s) <= 15 && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' || r == '/' })
	})
}

// Unicast takes the IPv4 address of a host.
func (l *Line) Unicast(what string) netip.Addr {
	return Value(l, what, "the IPv4 address of a host", ParseUnicast)
}

// Host takes the address of a host, of either family.
func (l *Line) Host(what string) netip.Addr {
	return Value(l, what, "the IPv4 or IPv6 address of a host", ParseHost)
}

// ParseHost reads the address of a host, of either family.
func ParseHost(s string) (netip.Addr, bool) {
	a, err := netip.ParseAddr(s)
	return a, err == nil && (a.IsGlobalUnicast() || a.IsLoopback())
}

// Group takes an IPv4 multicast address.
func (l *Line) Group(what string) netip.Addr {
	return Value(l, what, "an IPv4 multicast address", ParseGroup)
}

// UnicastRange takes a range of host addresses.
func (l *Line) UnicastRange(what string) netip.Prefix {
	return Value(l, what, "a unicast prefix such as 192.168.60.0/24", prefixOf(ParseUnicast))
}

// GroupRange takes a range of multicast addresses.
func (l *Line) GroupRange(what string) netip.Prefix {
	return Value(l, what, "a multicast prefix such as 224.224.224.0/24", prefixOf(ParseGroup))
}

// ParseUnicast reads the IPv4 address of a host.
func ParseUnicast(s string) (netip.Addr, bool) {
	a, err := netip.ParseAddr(strings.TrimSpace(s))
	return a, err == nil && a.Is4() && (a.IsGlobalUnicast() || a.IsLoopback() || a.IsLinkLocalUnicast())
}

// ParseGroup reads an IPv4 multicast address.
func ParseGroup(s string) (netip.Addr, bool) {
	a, err := netip.ParseAddr(strings.TrimSpace(s))
	return a, err == nil && a.Is4() && a.IsMulticast()
}

func prefixOf(first func(string) (netip.Addr, bool)) func(string) (netip.Prefix, bool) {
	return func(s string) (netip.Prefix, bool) {
		p, err := netip.ParsePrefix(s)
		_, ok := first(p.Addr().String())
		return p, err == nil && ok && p == p.Masked() && p.Bits() >= 4
	}
}
