// Package suggest finds the word that a mistyped one was meant to be.
package suggest

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// longest bounds the work spent on a word that is no typing mistake at all.
const longest = 64

// Nearest returns the known word that is fewest edits away, ignoring case.
func Nearest(word string, known []string) string {
	word = strings.ToLower(word[:min(len(word), longest)])
	best, least := "", 0
	for _, k := range known {
		if d := levenshtein.ComputeDistance(word, strings.ToLower(k)); best == "" || d < least {
			best, least = k, d
		}
	}
	return best
}
