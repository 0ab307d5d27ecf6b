// Package catalogue writes what the specs say of themselves: the pages in docs/rows,
// and the comments in the tables that let a search for an ID find its row.
package catalogue

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/spec"
)

// page is the rows of one role.
type page struct {
	suite spec.Suite
	role  string
}

func (p page) name() string {
	if len(p.suite.Roles) == 1 {
		return p.suite.Name + ".md"
	}
	return p.suite.Name + "-" + p.role + ".md"
}

func (p page) tables() []spec.Table {
	return slices.DeleteFunc(slices.Clone(p.suite.Tables), func(t spec.Table) bool { return t.Rows[0].Role != p.role })
}

const legend = `
## How to read a table

| Part | Meaning |
|---|---|
| Heading | The table's subject, and in brackets its publication and clauses. [The README](../../README.md) names the publications. |
| ID | The row's ID and title. Clauses in brackets are the row's own. The GTPv2-C IDs have [codes](../gtpv2-nodes.md#row-ids) for the messages. |
| Precondition | The state that the tester brings about. It often begins with a control, which is the same exchange without the damage. If the precondition is not reached, the row is inconclusive. |
| Stimulus, Expected | What the tester does, and what has to come of it. A row with several stimuli numbers them. |
| Level | "shall" or "should" as the publication has it, or "assumed" for a rule whose text could not be read. Below it are the features that the row needs, and the configurations that it runs under. |
`

// Pages returns the catalogue by file name. It has a page for each role, and an index.
func Pages(suites []spec.Suite) map[string]string {
	var index strings.Builder
	index.WriteString("# Every row\n\n`make docs` writes these pages from the specs. Each table of a suite is a table here, " +
		"and each ID links to its row in the source.\n\n| Suite | Role | Rows |\n|---|---|---|\n")
	pages := map[string]string{}
	for _, s := range suites {
		for _, role := range slices.Concat(s.Roles, s.Cast) {
			p, rows := page{s, role.Name}, 0
			for _, t := range p.tables() {
				rows += len(t.Rows)
			}
			if rows == 0 {
				continue
			}
			pages[p.name()] = p.String()
			fmt.Fprintf(&index, "| %s | [`%s`](%s) | %d |\n", plain(s.Title), role.Name, p.name(), rows)
		}
	}
	pages["README.md"] = index.String() + legend
	return pages
}

func (p page) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s: the rows of the role `%s`\n\n`make docs` writes this page from the specs. "+
		"Of a family of rows, a table shows the first member, and the others are listed below it. "+
		"[The index](README.md#how-to-read-a-table) explains the columns.\n\n", plain(p.suite.Title), p.role)
	for _, t := range p.tables() {
		fmt.Fprintf(&b, "- [%s](#%s)\n", plain(heading(t)), anchor(heading(t)))
	}
	for _, t := range p.tables() {
		fmt.Fprintf(&b, "\n## %s\n\n", plain(heading(t)))
		writeTable(&b, t)
	}
	return b.String()
}

func heading(t spec.Table) string {
	return strings.ToUpper(t.Title[:1]) + t.Title[1:] + " (" + t.Source + ")"
}

var notInAnchor = regexp.MustCompile(`[^\w -]`)

// anchor is the one that GitHub gives a heading.
func anchor(heading string) string {
	return strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
}

// plain keeps text from being read as Markdown. An underscore within a word needs no escape.
var plain = strings.NewReplacer(`\`, `\\`, "*", `\*`, "|", `\|`, "<", "&lt;", "[", `\[`, "`", "\\`", "~", `\~`, "\n", " ").Replace
