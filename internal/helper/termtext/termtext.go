// Package termtext escapes untrusted text, so that it cannot control a terminal.
package termtext

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var colourCode = regexp.MustCompile(`\x1b\[[0-9;:]*[mK]`)

// Uncoloured takes the colour codes out of a program's output.
func Uncoloured(s string) string { return colourCode.ReplaceAllString(s, "") }

// Line writes every character that is not printable, line breaks included, as
// its Go escape.
func Line(s string) string {
	if isPlain(s, ' ') {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unicode.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// Lines is [Line] for each line of a text.
func Lines(s string) string {
	if isPlain(s, '\n') {
		return s
	}
	lines := strings.Split(s, "\n")
	for i := range lines {
		lines[i] = Line(lines[i])
	}
	return strings.Join(lines, "\n")
}

// isPlain tells whether a text has only printable ASCII, and one other character.
func isPlain(s string, other byte) bool {
	for i := range len(s) {
		if s[i]-' ' > '~'-' ' && s[i] != other {
			return false
		}
	}
	return true
}
