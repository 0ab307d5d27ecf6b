// Package baseline reads and writes baselines: the rows that an implementation
// is known not to pass. docs/targets.md gives the format.
package baseline

import (
	"cmp"
	"fmt"
	"net/netip"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/suggest"
	"github.com/roamcheck/roamcheck/internal/helper/yamlfile"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Format is the version of the file format. A file need not state it.
const Format = "1"

// Baseline holds the known verdicts. Each is keyed by a row's ID, or by the ID with a variant, in upper case.
type Baseline struct {
	// Path is the file that the baseline was read from.
	Path  string
	known map[string]entry
	// Unknown describes the first lines that name no row, and counts the rest.
	Unknown []string
	// text is the file, and keyLines are the lines of its outermost keys.
	text     string
	keyLines map[string]int

	// edition is the edition of the rows that the baseline was written against. novel maps the ID
	// of each row that has changed since to "new" or "corrected", and revised marks the suites that
	// have changed since.
	edition int
	novel   map[string]string
	revised map[string]bool
}

type entry struct {
	key     string
	verdict spec.Verdict
	line    int
}

// mostUnknown is how many lines that name no row are described one by one.
const mostUnknown = 20

// Load reads a baseline for some suites.
func Load(path string, suites []spec.Suite) (*Baseline, error) {
	root, err := yamlfile.Load(path)
	if err != nil {
		return nil, err
	}
	var names []string
	isName, isRule := map[string]bool{}, map[string]bool{}
	for _, s := range suites {
		for _, c := range s.Cases() {
			names = append(names, c.Name())
			if id := strings.ToUpper(c.ID); !isName[id] && c.Variant != "" {
				names = append(names, c.ID)
			}
			isName[strings.ToUpper(c.ID)], isName[strings.ToUpper(c.Name())] = true, true
			isRule[c.ID] = c.Role == check.Role
		}
	}
	keys := root.Fields("format", "rows", "newer", "known")
	keys["format"].CheckFormat(Format)
	b := &Baseline{Path: path, known: map[string]entry{}}
	b.readEdition(keys["rows"], keys["newer"], suites)
	unknown := 0
	for _, p := range keys["known"].Pairs() {
		verdict := spec.Verdict(strings.ToLower(strings.TrimSpace(p.Text())))
		if verdict != spec.Fail && verdict != spec.Inconclusive {
			p.Fail(fmt.Sprintf("want fail or inconclusive, not %.40q", p.Text()))
		}
		b.known[strings.ToUpper(p.Key)] = entry{p.Key, verdict, p.Line()}
		if id, node := ruleAtNode(p.Key); isName[strings.ToUpper(p.Key)] || (isRule[id] && node != "") {
			continue
		}
		if unknown++; unknown <= mostUnknown {
			b.Unknown = append(b.Unknown, fmt.Sprintf("%s: there is no row %.60q; the nearest is %s", p.Place(), p.Key, suggest.Nearest(p.Key, names)))
		}
	}
	if unknown > mostUnknown {
		b.Unknown = append(b.Unknown, fmt.Sprintf("%s: %d more lines name no row", path, unknown-mostUnknown))
	}
	b.text, b.keyLines = root.Source(), map[string]int{}
	for key, v := range keys {
		b.keyLines[key] = v.Line()
	}
	return b, root.Err()
}

// ruleAtNode splits a key such as "CAP-REPLY-TEID [192.0.2.2]". The node is empty for any other.
func ruleAtNode(key string) (id, node string) {
	id, rest, _ := strings.Cut(key, " [")
	if addr, err := netip.ParseAddr(strings.TrimSuffix(rest, "]")); err == nil && strings.EqualFold(addr.String()+"]", rest) {
		node = addr.String()
	}
	return strings.ToUpper(id), node
}

// Known returns the verdict that a case is known to have, or a pass.
func (b *Baseline) Known(c spec.Case) spec.Verdict {
	return b.entryOf(c).verdict
}

func (b *Baseline) entryOf(c spec.Case) entry {
	return cmp.Or(b.known[strings.ToUpper(c.Name())], b.known[strings.ToUpper(c.ID)], entry{verdict: spec.Pass})
}
