// Package english puts numbers into words.
package english

import (
	"strconv"
	"strings"
)

// Count is a number with its noun, as in "1 breach" and "2 breaches".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ch") || strings.HasSuffix(noun, "sh"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Times says how often, as in "once" and "3 times".
func Times(n int) string {
	switch n {
	case 1:
		return "once"
	case 2:
		return "twice"
	default:
		return Count(n, "time")
	}
}
