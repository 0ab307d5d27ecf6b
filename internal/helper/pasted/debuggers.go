package pasted

import (
	"regexp"
	"strconv"
	"strings"
)

// This file takes out what gdb adds to a dump, a string and an array.

var (
	symbol = regexp.MustCompile(`^(0x[0-9a-f]+) <[^>]+>:`)
	// repeated is an element of an array, or a character between the parts of a string.
	repeated = regexp.MustCompile(`(, )?(?:'((?:[^'\\]|\\.)+)'|(\w+)) <repeats (\d{1,4}) times>(, )?`)
)

func withoutDebugger(text string) string {
	if !strings.Contains(text, " <") {
		return text
	}
	added := 0
	return repeated.ReplaceAllStringFunc(symbol.ReplaceAllString(text, "$1:"), func(part string) string {
		m := repeated.FindStringSubmatch(part)
		n, _ := strconv.Atoi(m[4]) // The pattern has checked the digits.
		switch added += n * len(m[2]+m[3]); {
		case added > maxLine:
			return part
		case m[2] != "":
			return ` "` + strings.Repeat(strings.ReplaceAll(m[2], `"`, `\042`), n) + `" `
		}
		return m[1] + strings.TrimSuffix(strings.Repeat(m[3]+", ", n), ", ") + m[5]
	})
}
