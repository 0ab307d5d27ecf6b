// Package run picks rows and drives them through the executor, many at a time.
package run

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/suggest"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Selection says which rows to run. A word is the name of a suite or a role,
// an ID or a glob of IDs, in any letter case.
type Selection struct {
	// Words select rows. If there are no words, every row is selected.
	Words, Skip []string
	// Role, if set, narrows the rows to those that test that role.
	Role string
}

// Of returns the selected cases in the order of their suites. A word that
// names nothing is an error, and so is a selection that leaves nothing.
func (s Selection) Of(suites []spec.Suite) ([]spec.Case, error) {
	var cases []spec.Case
	for _, suite := range suites {
		cases = append(cases, suite.Cases()...)
	}
	for _, word := range slices.Concat(s.Words, s.Skip) {
		if err := checkWord(word, suites, cases); err != nil {
			return nil, err
		}
	}
	cases = slices.DeleteFunc(cases, func(c spec.Case) bool {
		return (len(s.Words) > 0 && !Matches(c, s.Words...)) || Matches(c, s.Skip...)
	})
	if len(cases) == 0 {
		return nil, errors.New("--skip leaves no row to run")
	}
	cases = slices.DeleteFunc(cases, func(c spec.Case) bool { return s.Role != "" && c.Role != s.Role })
	if len(cases) == 0 {
		return nil, fmt.Errorf("none of the selected rows is for the role %s", s.Role)
	}
	return cases, nil
}

// Narrow returns the suites with just the selected rows.
func (s Selection) Narrow(suites []spec.Suite) (narrowed []spec.Suite, err error) {
	cases, err := s.Of(suites)
	selected := map[*spec.Row]bool{}
	for _, c := range cases {
		selected[c.Row] = true
	}
	for _, suite := range suites {
		tables := suite.Tables
		suite.Tables = nil
		for _, t := range tables {
			if t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r *spec.Row) bool { return !selected[r] }); len(t.Rows) > 0 {
				suite.Tables = append(suite.Tables, t)
			}
		}
		narrowed = append(narrowed, suite)
	}
	return narrowed, err
}

// Matches tells whether any of the words selects a case.
func Matches(c spec.Case, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		matched, _ := path.Match(strings.ToUpper(word), strings.ToUpper(c.ID)) // checkWord reports a bad glob
		return matched || strings.EqualFold(word, c.Suite) || strings.EqualFold(word, c.Role)
	})
}

func checkWord(word string, suites []spec.Suite, cases []spec.Case) error {
	if _, err := path.Match(word, ""); err != nil {
		return fmt.Errorf("%.60q is not a valid glob", word)
	}
	if selects(word, cases) {
		return nil
	}
	return fmt.Errorf("no suite or row matches %.60q; did you mean %s?", word, meant(word, suites, cases))
}

// meant suggests what the user may have meant by a word that selects nothing.
func meant(word string, suites []spec.Suite, cases []spec.Case) string {
	word = strings.ToLower(word)
	if ext := path.Ext(word); ext == ".yaml" || ext == ".yml" {
		return "to give it with --target"
	}
	var titled, known []string
	for _, s := range suites {
		if slices.Contains(strings.Fields(strings.ToLower(s.Title)), word) {
			titled = append(titled, s.Name)
		}
	}
	for _, c := range cases {
		if known = append(known, c.ID); !strings.Contains(word, "-") {
			known = append(known, c.Suite, c.Role)
		}
	}
	return cmp.Or(strings.Join(titled, " "), suggest.Nearest(word, known))
}

// Idle returns the words that select none of the cases.
func Idle(words []string, cases []spec.Case) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return selects(word, cases) })
}

func selects(word string, cases []spec.Case) bool {
	return slices.ContainsFunc(cases, func(c spec.Case) bool { return Matches(c, word) })
}

// Named returns the suites of some names, or all of them for no name. The name
// of a role stands for that part of its suite.
func Named(suites []spec.Suite, names []string) (named []spec.Suite, err error) {
	known := spec.RoleNames(suites)
	for _, s := range suites {
		known = append(known, s.Name)
		for _, t := range s.Tables {
			known = append(known, t.Rows[0].Role)
		}
	}
	for _, name := range names {
		if !slices.Contains(known, strings.ToLower(name)) {
			return nil, fmt.Errorf("there is no suite %.60q; did you mean %s?", name, suggest.Nearest(name, known))
		}
	}
	unasked := func(name string) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(asked string) bool { return strings.EqualFold(asked, name) })
	}
	for _, s := range suites {
		if unasked(s.Name) {
			s.Tables = slices.DeleteFunc(slices.Clone(s.Tables), func(t spec.Table) bool { return unasked(t.Rows[0].Role) })
			s.Faults = slices.DeleteFunc(slices.Clone(s.Faults), func(f fault.Fault) bool { return unasked(f.Role) })
		}
		if len(s.Tables) > 0 {
			named = append(named, s)
		}
	}
	return named, nil
}

// FaultNamed looks a seeded fault up.
func FaultNamed(suites []spec.Suite, name string) (fault.Fault, error) {
	var known []string
	for _, s := range suites {
		for _, f := range s.Faults {
			if strings.EqualFold(f.Name, name) {
				return f, nil
			}
			known = append(known, f.Name)
		}
	}
	return fault.Fault{}, fmt.Errorf("there is no fault %.60q; did you mean %s?", name, suggest.Nearest(name, known))
}
