package pasted

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// dumpLine is what follows the offset in a line of a dump.
type dumpLine struct {
	octets []byte
	// group is the number of octets in a word.
	group int
	// hasColumn says that the line ends with the same octets as characters.
	hasColumn bool
	// err is set if the octets end at a word that is not set off from them.
	err error
}

// Some dumps have a dash or a bar after the offset, or in the middle of a line.
var dumpWord = regexp.MustCompile(`^(?:\s+[-|:]\s+|\s*-|\s*)([^\s-]+)`)

// widestLine is the most octets for which a column of characters is looked for.
const widestLine = 128

// readDumpLine tells the octets from the column of characters, which may look like hex too.
func readDumpLine(text string, isSwapped bool) (line dumpLine) {
	// The octets end where the rest shows them as characters, or else at the last wide gap before what is no hex.
	shown, beforeGap := 0, 0
	for m := dumpWord.FindStringSubmatch(text); m != nil; m = dumpWord.FindStringSubmatch(text) {
		before := len(line.octets)
		octets, err := appendWord(line.octets, m[1])
		if err == nil && line.group > 0 && (len(octets)-before > line.group || before%line.group != 0) {
			_, err = appendWord(nil, m[1]+"?")
		}
		if err != nil {
			if shown == 0 && beforeGap == 0 {
				line.err = err
			}
			line.octets = line.octets[:beforeGap]
			break
		}
		if isSwapped {
			slices.Reverse(octets[before:])
		}
		line.octets, line.group, text = octets, max(line.group, len(octets)-before), text[len(m[0]):]
		if strings.HasPrefix(text, "  ") || strings.HasPrefix(text, "\t") || strings.HasPrefix(text, " |") {
			beforeGap = len(octets)
		}
		if len(octets) <= widestLine && isColumn(text, octets) && (beforeGap == len(octets) || len(octets) > 2) {
			shown = len(octets)
		}
	}
	if shown > 0 {
		line.octets, line.hasColumn = line.octets[:shown], true
	}
	return line
}

// isColumn tells whether a text shows octets as characters. Dumps differ in where they put spaces, and in how they show one.
func isColumn(text string, octets []byte) bool {
	if len(text) > 8*widestLine {
		return false
	}
	column := []rune(strings.Join(strings.Fields(text), ""))
	shows := func(c rune, b byte) bool {
		return c == rune(b) || ((b <= ' ' || b > '~') && (c > '~' || (!unicode.IsLetter(c) && !unicode.IsDigit(c))))
	}
	matches := func(column []rune) bool {
		return len(column) > 0 && (slices.EqualFunc(column, octets, shows) ||
			slices.EqualFunc(column, slices.DeleteFunc(slices.Clone(octets), func(b byte) bool { return b == ' ' }), shows))
	}
	return matches(column) || (len(column) > 2 && strings.ContainsRune("|>[", column[0]) && matches(column[1:len(column)-1]))
}
