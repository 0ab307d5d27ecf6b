package yamlfile_test

import (
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"go.yaml.in/yaml/v3"

	"github.com/roamcheck/roamcheck/internal/helper/yamlfile"
)

// read gives the words of the key command, and the pairs under the key parameters.
func read(text string) (words []string, err error) {
	root, err := yamlfile.Parse("t.yaml", []byte(text))
	if err != nil {
		return nil, err
	}
	keys := root.Fields("role", "command", "parameters")
	if command := keys["command"]; command.IsList() {
		for _, v := range command.List() {
			words = append(words, v.Text())
		}
	} else if command.Given() {
		words = []string{command.Text()}
	}
	for _, p := range keys["parameters"].Pairs() {
		words = append(words, p.Key+"="+p.Text())
	}
	return words, root.Err()
}

var arguments = map[string][]string{
	"command: [gw,\n  localhost:2123]":      {"gw", "localhost:2123"},
	"command: [gw,\nlocalhost:2123]":        {"gw", "localhost:2123"},
	"command: >-\n  gw\n  localhost:2123":   {"gw localhost:2123"},
	"command: gw\n  localhost:2123":         {"gw localhost:2123"},
	"command: 'gw\n  localhost:2123'":       {"gw localhost:2123"},
	"command:\n  - gw\n    localhost:2123":  {"gw localhost:2123"},
	"command: |-\n  gw\n\n  localhost:2123": {"gw\n\nlocalhost:2123"},
}

func TestAColonInAValueStays(t *testing.T) {
	g := NewWithT(t)
	for text, want := range arguments {
		g.Expect(read("role: sgw\n"+text)).To(Equal(want), text)
		g.Expect(read("role:sgw\n"+text+"\nparameters:\n\tt3:1s")).To(Equal(append(want, "t3=1s")), "beside slips: "+text)
	}
	g.Expect(read("command:\n  localhost:2123")).To(ConsistOf("localhost:2123"))
	g.Expect(read("command: |-\n  gw\n  \tx")).To(ConsistOf("gw\n\tx"))
}

func TestAKeyWithoutItsSpaceIsRead(t *testing.T) {
	for text, want := range map[string][]string{
		"parameters: {t3:1s, n3: 2}":                    {"t3=1s", "n3=2"},
		"role:sgw\ncommand:gw":                          {"gw"},
		"role: sgw\ncommand:[gw, a:b]":                  {"gw", "a:b"},
		"parameters:\n  t3:1s\n  answer-timeout:2s\n":   {"t3=1s", "answer-timeout=2s"},
		"parameters:\n  t3:1s\n  n3: 2\ncommand: a:b\n": {"a:b", "t3=1s", "n3=2"},
	} {
		NewWithT(t).Expect(read(text)).To(Equal(want), text)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := 'a'; i < 'j'; i++ {
		laughs += strings.NewReplacer("THIS", string(i+1), "LAST", string(i)).Replace("THIS0: &THIS0 [*LAST0, *LAST0, *LAST0, *LAST0, *LAST0, *LAST0]\n")
	}
	for text, want := range map[string]string{
		"parameters:\n  fault-rate: 1\n  Fault_Rate: 2": "t.yaml:3: parameters.Fault_Rate: already set on line 2",
		"role: a\nparameters:\n  a:1\n  a:2":            "t.yaml:4: parameters.a: already set on line 3",
		laughs:                                          "the aliases stand for more than",
		"command: &a [x, *a]":                           "t.yaml:1: the aliases stand for more than",
		"role: &a " + strings.Repeat("x", 1<<16) + "\ncommand: [" + strings.Repeat("*a,", 99) + "]": "t.yaml:2: the aliases stand for more than",
		"command: [" + strings.Repeat("a,", 10_001) + "]":                                           "at most 10000 items",
	} {
		_, err := read(text)
		NewWithT(t).Expect(err).To(MatchError(ContainSubstring(want)), "%.80s", text)
	}
}

// FuzzParse holds that a command which YAML can read is read as YAML has it.
func FuzzParse(f *testing.F) {
	for text := range arguments {
		f.Add(text)
		f.Add("role:sgw\n" + text + "\nparameters:\n\tt3:1s")
	}
	f.Fuzz(func(t *testing.T, text string) {
		words, err := read(text)
		var plain struct{ Command yaml.Node }
		isPlain := !strings.ContainsFunc(text, func(c rune) bool { return c > '~' || c == '\r' || c == 0 })
		if err == nil && isPlain && yaml.Unmarshal([]byte(text), &plain) == nil && plain.Command.Tag == "!!str" && plain.Command.Kind == yaml.ScalarNode && !strings.Contains(text, "---") {
			NewWithT(t).Expect(words).To(ContainElement(plain.Command.Value))
		}
	})
}
