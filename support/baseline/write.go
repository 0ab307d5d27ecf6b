package baseline

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/helper/textfile"
	"github.com/roamcheck/roamcheck/internal/helper/wholefile"
	"github.com/roamcheck/roamcheck/internal/support/check"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Draft is a baseline that a run is to write.
type Draft struct {
	earlier *Baseline
	suites  []spec.Suite
}

// Prepare finds out before a run whether a baseline can be written to a path. An existing file has
// to be a baseline, or hold nothing but comments.
func Prepare(path string, suites []spec.Suite) (*Draft, error) {
	d := &Draft{&Baseline{Path: path}, suites}
	info, absent := os.Stat(path)
	if absent == nil && !info.Mode().IsRegular() && !info.IsDir() { // such as /dev/stdout
		return d, nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o644)
	if err != nil {
		return nil, err
	}
	if err := file.Close(); err != nil {
		return nil, err
	}
	if absent != nil {
		return d, os.Remove(path)
	}
	data, _ := textfile.Read(path) // Load reports any error.
	if text, err := textfile.Decode(path, data); err == nil && (data != nil || info.Size() == 0) && onlyComments.MatchString(text) {
		d.earlier.text = text
	} else if d.earlier, err = Load(path, suites); err != nil {
		return nil, fmt.Errorf("%s is no baseline, so it is not overwritten: %w", path, err)
	}
	return d, nil
}

var onlyComments = regexp.MustCompile(`^\s*(#.*\s*)*$`)

// headingFor is the first line of a new file.
func headingFor(results []spec.Result) string {
	if !slices.ContainsFunc(results, func(r spec.Result) bool { return r.Role != check.Role }) {
		return "# The breaches that are known, each as a rule and its node.\n"
	}
	return "# The rows that this implementation is known not to pass.\n"
}

// Write lists the results that did not pass, each new one with its reason as a comment. It keeps the order and the
// comments of the file, and the lines of the rows that were not selected. The file is written whole or not at all.
func (d *Draft) Write(results []spec.Result) error {
	ran := map[string]spec.Result{}
	for _, r := range results {
		if r.NotRun || r.Stuck || r.Verdict == spec.Error {
			return fmt.Errorf("no baseline is written from a run that did not finish: %s: %s", r.ID, r.Reason)
		}
		ran[r.Name()] = r
	}
	notes, lines := d.earlier.notes(), d.earlier.keyLines
	key := func(name, text string) string {
		if lines[name] == 0 {
			return text + "\n"
		}
		return notes[lines[name]].around(text)
	}
	// What stands before the first key stays at the top.
	first := notes[slices.Min(append(slices.Collect(maps.Values(lines)), math.MaxInt))]
	if first == nil {
		first = notes[0]
	}
	text := (&note{above: first.above}).around("")
	if first.above = nil; d.earlier.text == "" {
		text = headingFor(results)
	}
	text += key("format", "format: "+Format) + key("rows", fmt.Sprint("rows: ", max(spec.Edition, d.earlier.edition)))
	if ids := d.stillNovel(results); len(ids) > 0 {
		text += key("newer", "newer:") + "  - " + strings.Join(ids, "\n  - ") + "\n"
	} else if lines["newer"] > 0 {
		text += key("newer", "")
	}
	text += key("known", "known:") + d.known(ran, notes) + notes[0].around("")
	return wholefile.Write(d.earlier.Path, []byte(text))
}

// known puts a new line after that of the row before it.
func (d *Draft) known(ran map[string]spec.Result, notes map[int]*note) string {
	texts, after := map[int]string{}, 0
	for _, s := range d.suites {
		for _, c := range d.withNodes(s.Cases(), ran) {
			e := d.earlier.entryOf(c)
			r, selected := ran[c.Name()]
			if !selected {
				r.Verdict = e.verdict
			}
			if r.Verdict != spec.Fail && r.Verdict != spec.Inconclusive {
				continue
			}
			n := &note{}
			if e.line > 0 {
				n, after = notes[e.line], e.line
			}
			if r.Verdict != e.verdict || n.beside == "" {
				n.beside = cmp.Or(n.users(), fmt.Sprintf("%.160s", strings.ReplaceAll(termtext.Line(r.Reason), " # ", " ")))
			}
			texts[after] += n.around(fmt.Sprintf("  %s: %s", c.Name(), r.Verdict))
		}
	}
	for _, e := range slices.SortedFunc(maps.Values(d.earlier.known), func(a, b entry) int { return cmp.Compare(a.key, b.key) }) {
		gone := ""
		if n := notes[e.line]; n.users() != "" {
			gone = fmt.Sprintf("  # %s is no longer listed: %s", termtext.Line(e.key), n.users())
		}
		notes[e.line].beside = ""
		texts[e.line] += notes[e.line].around(gone)
	}
	var b strings.Builder
	for _, line := range slices.Sorted(maps.Keys(texts)) {
		b.WriteString(texts[line])
	}
	return b.String()
}

// withNodes adds a case for each node at which a capture's rule is listed or broken, unless it is listed for all nodes.
func (d *Draft) withNodes(cases []spec.Case, ran map[string]spec.Result) (all []spec.Case) {
	nodes := map[string][]string{}
	for key := range d.earlier.known {
		id, node := ruleAtNode(key)
		nodes[id] = append(nodes[id], node)
	}
	for key := range ran {
		if id, node := ruleAtNode(key); d.earlier.known[id].line == 0 {
			nodes[id] = append(nodes[id], node)
		}
	}
	for _, c := range cases {
		all = append(all, c)
		for _, c.Variant = range slices.Compact(slices.Sorted(slices.Values(nodes[c.ID]))) {
			if c.Variant != "" {
				all = append(all, c)
			}
		}
	}
	return all
}

// stillNovel returns the rows that were newer than the earlier file, and that this run left out
// although it tested their role.
func (d *Draft) stillNovel(results []spec.Result) (ids []string) {
	ran, roles := map[string]bool{}, map[string]bool{}
	for _, r := range results {
		ran[r.ID], roles[r.Role] = true, r.Role != check.Role // A capture is held to all rules.
	}
	for _, s := range d.suites {
		for _, c := range s.Cases() {
			if d.earlier.novel[c.ID] != "" && roles[c.Role] && !ran[c.ID] {
				ids = append(ids, c.ID)
			}
		}
	}
	return slices.Compact(ids)
}
