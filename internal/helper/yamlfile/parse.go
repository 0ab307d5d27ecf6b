package yamlfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/roamcheck/roamcheck/internal/helper/textfile"
)

// The most items of a list, and the most values and octets that the aliases of a file may stand for together.
const maxItems, maxAliased, maxAliasedOctets = 10_000, 10_000, textfile.MaxSize

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// parse reads one document.
func (f *file) parse(text string) (*yaml.Node, error) {
	in := yaml.NewDecoder(strings.NewReader(text))
	var doc, more yaml.Node
	err := in.Decode(&doc)
	if errors.Is(err, io.EOF) {
		return nil, &textfile.Error{File: f.name, Cause: "the file is empty"}
	}
	if err == nil {
		if err = in.Decode(&more); err == nil && more.Content[0].Tag != "!!null" {
			return nil, &textfile.Error{File: f.name, Line: more.Line, Cause: "a second document; the file holds one"}
		}
	}
	if m := yamlError.FindStringSubmatch(fmt.Sprint(err)); m != nil {
		line, _ := strconv.Atoi(m[1]) // 0 where the parser names none
		return nil, &textfile.Error{File: f.name, Line: max(line, 1), Cause: invalid + m[2]}
	}
	if alias := new(expansion).excess(&doc, nil); alias != nil {
		return nil, &textfile.Error{File: f.name, Line: alias.Line, Cause: fmt.Sprintf("the aliases stand for more than %d values, or more than 1 MiB", maxAliased)}
	}
	return doc.Content[0], nil
}

const invalid = "not valid YAML: "

// expansion counts what aliases stand for.
type expansion struct{ values, octets int }

// excess returns the alias with which a limit is passed. One that holds itself passes any.
func (e *expansion) excess(node, within *yaml.Node) *yaml.Node {
	if within != nil {
		if e.values, e.octets = e.values+1, e.octets+len(node.Value); e.values > maxAliased || e.octets > maxAliasedOctets {
			return within
		}
	}
	if node.Kind == yaml.AliasNode {
		return e.excess(node.Alias, cmp.Or(within, node))
	}
	for _, child := range node.Content {
		if alias := e.excess(child, within); alias != nil {
			return alias
		}
	}
	return nil
}
