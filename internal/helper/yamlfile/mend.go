package yamlfile

import (
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// This file forgives two slips: tabs that indent, and a colon without a space after it. It touches nothing that can be read as it is.

func (f *file) parseOrMend() (*yaml.Node, error) {
	root, err := f.parse(f.text)
	for _, mend := range []func(string) string{untabbed, spaced} {
		if err != nil && strings.Contains(err.Error(), invalid) {
			f.text = mend(f.text)
			root, err = f.parse(f.text)
		}
	}
	return root, err
}

// asMapping reads lines of the form key:value again. To YAML they are one word, where the caller wants keys.
func (f *file) asMapping(node *yaml.Node) *yaml.Node {
	if node.Kind != yaml.ScalarNode || node.Style != 0 || !tightKey.MatchString(node.Value) {
		return node
	}
	lines := strings.Split(untabbed(f.text), "\n")
	if node.Line > len(lines) || !tightKey.MatchString(lines[node.Line-1]) {
		return node
	}
	depth, end := depthOf(lines[node.Line-1]), node.Line
	for end < len(lines) && (isEmpty(lines[end]) || depthOf(lines[end]) >= depth) {
		end++
	}
	if mended, err := f.parse(strings.Repeat("\n", node.Line-1) + spaced(strings.Join(lines[node.Line-1:end], "\n"))); err == nil {
		return mended
	}
	return node
}

// parted is for {key:value}, which to YAML is a key without a value.
func parted(key, value *yaml.Node) (_, _ *yaml.Node) {
	if key.Style != 0 || value.Tag != "!!null" || !tightKey.MatchString(key.Value) {
		return key, value
	}
	name, text, _ := strings.Cut(key.Value, ":")
	return &yaml.Node{Value: name, Line: key.Line}, &yaml.Node{Kind: yaml.ScalarNode, Value: text, Line: key.Line}
}

var (
	indentation = regexp.MustCompile(`(?m)^[ \t]+`)
	tightKey    = regexp.MustCompile(`^( *[A-Za-z_][\w.-]*):([^\s:])`)
	// withValue matches a line that begins a value, which any deeper lines continue.
	withValue = regexp.MustCompile(`^ *(- +|[^#]*?: +)[^\s#&]`)
	// notBrackets matches what may hold a bracket that opens nothing.
	notBrackets = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'|\s#.*`)
)

func depthOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

func isEmpty(line string) bool {
	text := strings.TrimSpace(line)
	return text == "" || text[0] == '#'
}

// spaced puts a space after the colon of each key that lacks one. A line that continues a value has no key.
func spaced(text string) string {
	lines := strings.Split(text, "\n")
	valueAt, brackets := -1, 0
	for i, line := range lines {
		if isEmpty(line) {
			continue
		}
		if brackets <= 0 && (valueAt < 0 || depthOf(line) <= valueAt) {
			lines[i], valueAt, brackets = tightKey.ReplaceAllString(line, "$1: $2"), -1, 0
			if withValue.MatchString(lines[i]) {
				valueAt = depthOf(line)
			}
			if !inBrackets.MatchString(lines[i]) {
				continue
			}
		} else if brackets <= 0 {
			continue
		}
		bare := notBrackets.ReplaceAllString(line, "")
		brackets += strings.Count(bare, "[") + strings.Count(bare, "{") - strings.Count(bare, "]") - strings.Count(bare, "}")
	}
	return strings.Join(lines, "\n")
}

var inBrackets = regexp.MustCompile(`^ *(- +|[^#]*?: +)?[\[{]`)

// untabbed replaces each indenting tab with one level of spaces. A level is the file's smallest
// indentation by spaces, or else four.
func untabbed(text string) string {
	level := "    "
	for _, indent := range indentation.FindAllString(text, -1) {
		if len(indent) > 1 && len(indent) < len(level) && !strings.Contains(indent, "\t") {
			level = indent
		}
	}
	return indentation.ReplaceAllStringFunc(text, func(s string) string { return strings.ReplaceAll(s, "\t", level) })
}
