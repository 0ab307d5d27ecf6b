package target_test

import (
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding/unicode"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/fixtures"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/target"
)

var suites = roamcheck.Suites()

// load reads a target file that has a program and two configurations beside it.
func load(t *testing.T, text string) (*target.File, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	testenv.Write(t, ".", "mine", "#!/bin/sh\n")
	testenv.Write(t, ".", "off.conf", strings.ToUpper(string(fixtures.MATest2.Text)))
	testenv.Write(t, ".", "t.yaml", text)
	return target.Load("t.yaml", suites)
}

const plain = `# mine
role: gwp
command: [./mine, -c, "{config}"]
address: 127.0.0.1:9999
parameters:
  buffer_size: 10
features: {stepping: false}
`

func TestFilesAreReadAsPeopleSaveThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	for name, text := range map[string]string{
		"plain":                  plain,
		"CRLF and BOM":           "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":                 wide,
		"a tab among spaces":     strings.Replace(plain, "  buffer_size: 10\n", "\tbuffer_size: 10\n  # a comment\n", 1),
		"tabs":                   strings.ReplaceAll(plain, "  ", "\t"),
		"document marks":         "---\n" + plain + "---\n",
		"no space after a colon": strings.NewReplacer("role: ", "role:", "size: ", "size:").Replace(plain),
		"other spellings": strings.NewReplacer("role: gwp", "Role: GWP", "buffer_size", "Buffer-Size", "false", "No",
			"127.0.0.1", "localhost", `"{config}"`, "{config}").Replace(plain),
		"a command line": strings.Replace(plain, `[./mine, -c, "{config}"]`, `./mine -c '{config}'`, 1),
	} {
		t.Run(name, func(t *testing.T) {
			NewWithT(t).Expect(load(t, text)).To(And(
				HaveField("Role.Name", "gwp"), HaveField("Command", []string{"./mine", "-c", "{config}"}),
				HaveField("Address.String()", "127.0.0.1:9999"),
				HaveField("Parameters", map[string]string{"buffer_size": "10"}), HaveField("Features", map[string]bool{"stepping": false}),
			))
		})
	}
}

func TestCompanionsAreCommandsInEitherForm(t *testing.T) {
	NewWithT(t).Expect(load(t, "role: pgw\ncommand: ./mine\ncompanions:\n  - [./mine, -c, '{tmp}']\n  - ./mine -c 'a b'\npeers: {pcrf: 127.0.0.5, upf: '127.0.0.6:9000'}")).To(And(
		HaveField("Companions", [][]string{{"./mine", "-c", "{tmp}"}, {"./mine", "-c", "a b"}}),
		HaveField("Peers", And(HaveKeyWithValue("pcrf", HaveField("Port()", BeZero())), HaveKeyWithValue("upf", HaveField("String()", "127.0.0.6:9000"))))))
}

func TestMistakesGetFileLineAndCause(t *testing.T) {
	const start, node = "role: ma\ncommand: ./mine\n", "role: sgw\ncommand: ./mine\n"
	for text, message := range map[string]string{
		"":                                         "t.yaml: the file is empty",
		"- a":                                      `t.yaml:1: want lines of the form "key: value"`,
		"role: [":                                  "t.yaml:1: not valid YAML",
		"command: x":                               "t.yaml:1: the key role is missing",
		"role: mepp":                               `t.yaml:1: role: there is no role "mepp"; the nearest is mep`,
		"role: ma\naddress: 127.0.0.1":             "t.yaml:1: the key command is missing",
		"role: ma\ncomand: x":                      `t.yaml:2: unknown key "comand"; the nearest valid key is command`,
		"role: ma\ncommand: []":                    "t.yaml:2: command: names no program",
		"role: ma\ncommand: mine":                  `t.yaml:2: command: cannot run "mine": executable file not found in $PATH; write ./mine`,
		start + "ROLE: ma":                         "t.yaml:3: ROLE: already set on line 1",
		start + "address: 224.0.0.1":               "t.yaml:3: address: want the IP address of a host",
		start + "parameters:\n  tolerence: 1s":     `t.yaml:4: parameters: unknown key "tolerence"; the nearest valid key is tolerance`,
		start + "parameters:\n  tolerance: 100":    "t.yaml:4: parameters.tolerance: want a time with its unit",
		start + "parameters: {configuration: x}":   "t.yaml:3: parameters.configuration: want one of ma_test1, ma_test2",
		start + "features: {stepping: maybe}":      "t.yaml:3: features.stepping: want true or false",
		start + "companions: [[./mine]]":           "t.yaml:3: companions: a program in the role ma has none",
		node + "companions: ./mine":                "t.yaml:3: companions: want a list of commands",
		node + "companions: [./mine, -c, u.yaml]":  "t.yaml:3: companions",
		node + "companions:\n  - [absent-program]": `t.yaml:4: companions: cannot run "absent-program"`,
		node + "companions: [" + strings.Repeat("./mine, ", 17) + "]": "t.yaml:3: companions: there may be 16 at most",
		node + "peers: {pcrf: 127.0.0.5}":                             `t.yaml:3: peers: unknown key "pcrf"`,
		node + "parameters: {pcrf_host: a b}":                         "t.yaml:3: parameters.pcrf_host: want a domain name",
		node + "parameters: {imsi: 001010000000001-001010000000007}":  "t.yaml:3: parameters.imsi: want two IMSIs of 15 digits that span at least 8",
		"role: sgw\naddress: 127.0.0.2\ncompanions: [./mine]":         "t.yaml:3: companions: they run with the command, and there is none",
		start + "format: 2":                                           "t.yaml:3: format: this release reads format 1",
		start + "---\nrole: ma":                                       "t.yaml:3: a second document",
		start + "peers: &a {x: *a}":                                   `t.yaml:3: the aliases stand for more than`,
		strings.Repeat("[", 100_000):                                  "t.yaml:1: not valid YAML",
	} {
		t.Run(message, func(t *testing.T) {
			NewWithT(t).Expect(load(t, text)).Error().To(MatchError(HavePrefix(message)))
		})
	}
	NewWithT(t).Expect(target.Load("absent.yaml", suites)).Error().To(MatchError(os.ErrNotExist))
}

func TestWhichConfigurationACommandRunsWith(t *testing.T) {
	for rest, want := range map[string]string{
		"--config={config}":        "",
		"-v":                       "ma_test1",
		"/elsewhere/ma_test2.conf": "ma_test2",
		"--config=off.conf":        "ma_test2",
		"\nparameters: {configuration: ma_test2}": "ma_test2",
	} {
		t.Run(rest, func(t *testing.T) {
			g := NewWithT(t)
			f, err := load(t, "role: ma\ncommand: ./mine "+rest)
			g.Expect(err).NotTo(HaveOccurred())
			config, fixed := f.FixedConfig()
			g.Expect(config.Name).To(Equal(want))
			g.Expect(fixed).To(Equal(want != ""))
		})
	}
}
