// Package suggest finds the word that a mistyped one was meant to be.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// longest bounds the work spent on a word that is no typing mistake at all.
const longest = 64

// Nearest returns the known word that is fewest edits away, ignoring case. Two
// neighbours swapped count for less than an edit.
func Nearest(word string, known []string) string {
	word = strings.ToLower(word[:min(len(word), longest)])
	best, least := "", 0
	for _, k := range known {
		if d := distance(word, strings.ToLower(k)); best == "" || d < least {
			best, least = k, d
		}
	}
	return best
}

// distance is in half edits.
func distance(a, b string) int {
	for i := 1; i < len(a) && len(a) == len(b); i++ {
		if a != b && a[i-1] == b[i] && a[i] == b[i-1] && a[:i-1] == b[:i-1] && a[i+1:] == b[i+1:] {
			return 1
		}
	}
	return 2 * levenshtein.ComputeDistance(a, b)
}
