// Package yamlfile reads the YAML files that people write by hand. It keeps
// the first mistake, with its file and line, so that a caller reads on and
// asks once at the end.
package yamlfile

import (
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/roamcheck/roamcheck/internal/helper/suggest"
	"github.com/roamcheck/roamcheck/internal/helper/textfile"
)

// Value is a value in a file. The zero Value is one that the file leaves out.
type Value struct {
	file *file
	node *yaml.Node
	// path names the value in messages, and line is that of its key.
	path string
	line int
}

type file struct {
	name, text string
	err        error
}

// Load reads a file of one document.
func Load(path string) (Value, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return Value{}, err
	}
	return Parse(path, data)
}

// Parse is [Load] for a file that has been read.
func Parse(name string, data []byte) (Value, error) {
	text, err := textfile.Decode(name, data)
	if err != nil {
		return Value{}, err
	}
	f := &file{name: name, text: text}
	root, err := f.parseOrMend()
	if err != nil {
		return Value{}, err
	}
	return Value{file: f}.child("", root.Line, root), nil
}

func (v Value) child(key string, line int, node *yaml.Node) Value {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	return Value{file: v.file, node: node, path: strings.Trim(v.path+"."+key, "."), line: line}
}

// Err returns the first mistake in the whole file.
func (v Value) Err() error { return v.file.err }

// Place is the file and line of the value.
func (v Value) Place() string { return fmt.Sprint(v.file.name, ":", v.line) }

// Line is that of the value, or of its key.
func (v Value) Line() int { return v.line }

// Source is the text of the whole file.
func (v Value) Source() string { return v.file.text }

// Given tells whether the file has the value, and it is not empty.
func (v Value) Given() bool { return v.node != nil && v.node.Tag != "!!null" }

// Fail records a mistake in the value.
func (v Value) Fail(cause string) {
	if v.path != "" {
		cause = v.path + ": " + cause
	}
	if v.file.err == nil {
		v.file.err = &textfile.Error{File: v.file.name, Line: v.line, Cause: cause}
	}
}

// CheckFormat refuses a file that states another version than the one that is read.
func (v Value) CheckFormat(version string) {
	if v.Given() && v.Text() != version {
		v.Fail(fmt.Sprintf("this release reads format %s, not %.20q", version, v.Text()))
	}
}

// Pair is one key of a mapping, with its value.
type Pair struct {
	Key string
	Value
}

var joints = regexp.MustCompile(`[-_\s]+`)

// Pairs reads a mapping with any keys, in the order of the file. Keys that differ only in case, hyphens and underscores are the same.
func (v Value) Pairs() []Pair {
	if !v.Given() {
		return nil
	}
	if v.node = v.file.asMapping(v.node); v.node.Kind != yaml.MappingNode {
		v.Fail(`want lines of the form "key: value"`)
		return nil
	}
	var pairs []Pair
	lines := map[string]int{}
	for i := 0; i+1 < len(v.node.Content); i += 2 {
		key, node := parted(v.node.Content[i], v.node.Content[i+1])
		name := strings.TrimSpace(key.Value)
		value := v.child(fmt.Sprintf("%.60s", name), key.Line, node)
		spelling := joints.ReplaceAllString(strings.ToLower(name), "_")
		if first, seen := lines[spelling]; seen {
			value.Fail(fmt.Sprint("already set on line ", first))
		}
		lines[spelling] = key.Line
		pairs = append(pairs, Pair{name, value})
	}
	return pairs
}

// Fields reads a mapping with known keys, which match in any letter case and
// with a hyphen for an underscore.
func (v Value) Fields(known ...string) map[string]Value {
	fields := map[string]Value{}
	for _, p := range v.Pairs() {
		key, ok := Lookup(p.Key, known)
		at := v
		at.line = p.line
		switch {
		case ok:
			fields[key] = p.Value
		case v.Err() != nil:
		case len(known) == 0:
			at.Fail(fmt.Sprintf("unknown key %.60q; there are no valid keys here", p.Key))
		default:
			at.Fail(fmt.Sprintf("unknown key %.60q; the nearest valid key is %s, of %s", p.Key, suggest.Nearest(p.Key, known), strings.Join(known, ", ")))
		}
	}
	return fields
}

// Lookup finds a word among the known ones, as [Value.Fields] finds a key.
func Lookup(word string, known []string) (string, bool) {
	for _, k := range known {
		if strings.EqualFold(strings.ReplaceAll(word, "-", "_"), strings.ReplaceAll(k, "-", "_")) {
			return k, true
		}
	}
	return "", false
}

// IsList tells whether the value is a sequence.
func (v Value) IsList() bool { return v.Given() && v.node.Kind == yaml.SequenceNode }

// List reads a sequence.
func (v Value) List() []Value {
	if !v.IsList() {
		if v.Given() {
			v.Fail("want a list, such as [a, b]")
		}
		return nil
	}
	if len(v.node.Content) > maxItems {
		v.Fail(fmt.Sprintf("a list has at most %d items", maxItems))
		return nil
	}
	items := make([]Value, len(v.node.Content))
	for i, node := range v.node.Content {
		items[i] = v.child("", node.Line, node)
	}
	return items
}

// Text reads a single value as it is written, so 00101 keeps its zeros.
func (v Value) Text() string {
	switch {
	case v.node == nil:
		return ""
	case v.node.Kind == yaml.ScalarNode:
		return v.node.Value
	// YAML reads an unquoted {name} as a mapping.
	case v.node.Kind == yaml.MappingNode && len(v.node.Content) == 2 && v.node.Style == yaml.FlowStyle && v.node.Content[1].Value == "" && v.node.Content[1].Kind == yaml.ScalarNode:
		return "{" + v.node.Content[0].Value + "}"
	default:
		v.Fail("want a single value")
		return ""
	}
}

// Bool reads true or false, in the words that people use for them.
func (v Value) Bool() bool {
	switch strings.ToLower(strings.TrimSpace(v.Text())) {
	case "true", "yes", "on", "1":
		return true
	case "false", "no", "off", "0":
	default:
		v.Fail(fmt.Sprintf("want true or false, not %.40q", v.Text()))
	}
	return false
}
