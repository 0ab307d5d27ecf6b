package spec

// Rule is a requirement that several rows test, each with another message or field. A report takes their failures for one
// flaw if the implementation reacts to each in the same way.
type Rule struct {
	// Breach says what an implementation does that breaks the rule, as in "does not name the offending IE".
	Breach string
	// Case is what those rows send, if a reaction to that can name the flaw, as in "a request that lacks a mandatory IE".
	Case string
	// PartOf is a wider rule. Its rows show one flaw if none of them passes.
	PartOf *Rule
}

// Testing names the rule that the row shares with others. Without one, the rows of a family show one flaw only if all fail alike.
func (d Draft[W]) Testing(rule *Rule) Draft[W] { return d.each(func(r *draftRow[W]) { r.Rule = rule }) }
