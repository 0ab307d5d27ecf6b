package baseline

import (
	"regexp"
	"strings"
)

// note is the comments that belong to one line of a baseline.
type note struct {
	// above are whole lines, blank ones too, and beside is what follows the line's # sign.
	above  []string
	beside string
}

// A baseline's values have no # sign.
var comment = regexp.MustCompile(`(?:^|\s)#(.*)`)

// notes gives each comment to the line of the next key, or else to line 0.
func (b *Baseline) notes() map[int]*note {
	notes := map[int]*note{0: {}}
	for _, line := range b.keyLines {
		notes[line] = &note{}
	}
	for _, e := range b.known {
		notes[e.line] = &note{}
	}
	var waiting []string
	for i, line := range strings.Split(strings.TrimRight(b.text, " \t\n"), "\n") {
		m := comment.FindStringSubmatch(line)
		switch n, text := notes[i+1], strings.TrimSpace(line); {
		case n != nil && m != nil:
			n.above, n.beside, waiting = waiting, strings.TrimSpace(m[1]), nil
		case n != nil:
			n.above, waiting = waiting, nil
		case strings.HasPrefix(text, "#") || (text == "" && b.text != ""):
			waiting = append(waiting, strings.TrimRight(strings.ReplaceAll(line, "\t", "  "), " "))
		case m != nil:
			waiting = append(waiting, "  #"+m[1])
		}
	}
	notes[0].above = waiting
	return notes
}

// reason matches the start of what roamcheck writes beside a verdict, up to what sets a remark off from it.
var reason = regexp.MustCompile(`^(?:want |the precondition was not reached|the implementation ).*?(?:\s(?:#|--?|//|\|)\s+|$)`)

// users is the part of the comment beside a line that its user has written.
func (n *note) users() string { return reason.ReplaceAllString(n.beside, "") }

// around puts the comments around a line, and uses them up.
func (n *note) around(line string) string {
	if n == nil {
		return line + "\n"
	}
	if n.beside != "" {
		line += "  # " + n.beside
	}
	lines := n.above
	if *n = (note{}); line != "" {
		lines = append(lines, line)
	}
	return strings.Join(append(lines, ""), "\n")
}
