package cli_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

var suites = roamcheck.Suites()

var allSuites = cli.Suites{All: func() []spec.Suite { return suites }, Capture: gtpv2.CaptureSuite}

type outcome struct {
	Status   int
	Out, Err string
}

// command runs in process, whatever the build tag and the environment say.
func command(t *testing.T, args ...string) outcome {
	t.Helper()
	t.Setenv("ROAMCHECK_TARGET", "")
	if args[0] == "run" {
		args = append([]string{"run", "--live=false"}, args[1:]...)
	}
	var out, errs strings.Builder
	status := cli.Main(allSuites, args, strings.NewReader(""), &out, &errs)
	return outcome{status, out.String(), errs.String()}
}

func readJSON[V any](t *testing.T, text string) (v V) {
	t.Helper()
	NewWithT(t).Expect(json.Unmarshal([]byte(text), &v)).To(Succeed())
	return v
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(data)
}

func TestRunSelectsRowsAndWritesReports(t *testing.T) {
	g := NewWithT(t)
	dir := filepath.Join(t.TempDir(), "new", "folder")
	g.Expect(command(t, "run", "ma-3", "MEP-2?", "--skip", "MEP-21", "--seed", "7", "--out", dir)).
		To(And(HaveField("Status", 0), HaveField("Out", ContainSubstring("2 rows, 3 results: 3 pass"))))

	doc := readJSON[report.Document](t, readFile(t, dir, "report.json"))
	g.Expect(doc).To(And(HaveField("Format", 1), HaveField("Seed", uint64(7))))
	g.Expect(doc.Results).To(HaveExactElements(
		And(HaveField("ID", "MA-3"), HaveField("Variant", "ma_test1"),
			HaveField("Signals", []string{"RESTART", "ICMP_ROUTERADVERT", "STATUS", "REG_REPLY", "STATUS"})),
		And(HaveField("ID", "MA-3"), HaveField("Variant", "ma_test2")),
		And(HaveField("ID", "MEP-20"), HaveField("Suite", "mep"), HaveField("Pcap", "pcap/MEP-20.pcapng")),
	))
	for _, r := range doc.Results {
		g.Expect(readFile(t, dir, r.Pcap)).To(HavePrefix("\n\r\r\n"))
	}
	g.Expect(readFile(t, dir, "junit.xml")).To(ContainSubstring(`tests="3" failures="0"`))
	g.Expect(readFile(t, dir, "mombasa.lua")).To(ContainSubstring("Proto("))
}

func TestRowsOfAnotherRoleAreNotLeftOutInSilence(t *testing.T) {
	NewWithT(t).Expect(command(t, "run", "MA-1", "MEP-1", "--fault", "ma-ignores-busy").Err).To(ContainSubstring("no row of MEP-1 is run"))
}

func TestServeCompletesItsRolesFaults(t *testing.T) {
	NewWithT(t).Expect(command(t, "__complete", "serve", "sgw", "--fault", "").Out).To(And(ContainSubstring("sgw-no-echo"), Not(ContainSubstring("\npgw-"))))
}

func TestAFailureSaysWhy(t *testing.T) {
	g := NewWithT(t)
	got := command(t, "run", "MA-17", "--fault", "ma-advert-never-expires", "--seed", "7")
	g.Expect(got.Status).To(Equal(1))
	g.Expect(got.Out).To(ContainSubstring(`
FAIL  MA-17 [ma_test1]  moves to the other access point when its own falls silent   TKN-01-018 2.1.3
  given  registered at ap1 (advertised for 10s); has heard ap2
  when   the advertisement of ap1 expires (t=10.001s)
  want   REG_REQ to ap2 lifetime=60s active
  got    nothing; state ACTIVE

   0.000  tester -> MA      RESTART
`))
	g.Expect(got.Out).To(ContainSubstring("  rerun  roamcheck run MA-17 --seed 7 --fault ma-advert-never-expires\n"))
}

func TestBadUsageExitsWith2AndNamesTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Write(t, ".", "bad.conf", "IdleTimeout: 30\nRegProt: 1\n")
	testenv.Write(t, ".", "t.yaml", "role: mep\ncommand: ./t.yaml\n")
	for line, cause := range map[string]string{
		"rnu":            "run",
		"run --fast":     "unknown flag: --fast",
		"run --tagret x": "did you mean --target?",
		"run -seed 1":    "did you mean --seed?",
		"run --seed x":   `--seed takes a whole number, from 0 up, not "x"`,
		"run sgw.yaml":   "--target",
		"run mombasa":    "did you mean ma mep gwp?",
		"list mpe":       "did you mean mep?",
		"completion bsh": "takes one shell",
		"run MA-1 --write-baseline absent/b.yaml":   "--write-baseline: open absent/b.yaml",
		"run MA-1 --write-baseline t.yaml":          "t.yaml is no baseline, so it is not overwritten",
		"run mepp":                                  "did you mean mep?",
		"run MA-10":                                 `no suite or row matches "MA-10"`,
		"run MA-[":                                  "not a valid glob",
		"run MA-1 --skip ma":                        "leaves no row",
		"run --fault ma-ignores-buzy":               "did you mean ma-ignores-busy?",
		"run mep --fault ma-ignores-busy":           "is for the role ma",
		"run ma --target t.yaml":                    "is for the role mep",
		"run --target t.yaml --fault ma-drops-busy": "cannot go with a target",
		"run --target absent.yaml":                  "absent.yaml",
		"run --cases 0":                             "at least 1",
		"run --cases -1":                            "from 1 to",
		"run MA-1 --out bad.conf/x":                 "--out",
		"list gtp4":                                 "did you mean",
		"faults nope":                               "there is no suite",
		"serve":                                     "serve takes one role",
		"serve mepp":                                "did you mean mep?",
		"serve ma":                                  "outside the lab, give --config",
		"serve ma --config bad.conf":                "bad.conf:2: unknown key",
		"serve ma --fault mep-never-busy":           "is a fault of the role mep",
	} {
		NewWithT(t).Expect(command(t, strings.Fields(line)...)).
			To(And(HaveField("Status", 2), HaveField("Out", ""), HaveField("Err", ContainSubstring(cause))), line)
	}
}

func TestList(t *testing.T) {
	g := NewWithT(t)
	g.Expect(command(t, "list", "gwp").Out).To(And(MatchRegexp(`GW_P-9 +\[shall\] +removes`), Not(ContainSubstring("MEP-1 "))))
	g.Expect(command(t, "list", "ma-17").Out).To(MatchRegexp(`^ma: .*\n  MA-17 .*  ma/active_spec.go:\d+\n$`))
	type row struct {
		ID, Suite, Source string
		Given             []string
	}
	g.Expect(readJSON[[]row](t, command(t, "list", "--json").Out)).
		To(ContainElement(row{"MA-3", "ma", "TKN-01-018 2.1.2", []string{"a registration is pending at ap1"}}))
}

func TestFaults(t *testing.T) {
	type line struct {
		Name, Suite string
		Failed      []string
	}
	got := command(t, "faults", "mep", "--json")
	g := NewWithT(t)
	g.Expect(got.Status).To(BeZero())
	g.Expect(readJSON[[]line](t, got.Out)).To(ContainElement(line{"mep-ignores-max-regtime", "mep", []string{"MEP-X11", "MEP-X27"}}))
}

func TestABaselineLetsOnlyDeparturesCount(t *testing.T) {
	g := NewWithT(t)
	t.Chdir(t.TempDir())
	with := func(args ...string) outcome {
		return command(t, append([]string{"run", "MEP-1?", "--baseline", "b.yaml"}, args...)...)
	}
	g.Expect(command(t, "run", "MEP-1?", "--fault", "mep-ignores-neighbours", "--write-baseline", "b.yaml").Status).To(Equal(1))
	g.Expect(readFile(t, "b.yaml")).To(And(ContainSubstring("  MEP-10: fail  # want"), ContainSubstring("  MEP-11: inconclusive  #")))

	g.Expect(with("--fault", "mep-ignores-neighbours")).To(And(HaveField("Status", 0), HaveField("Out", ContainSubstring("the baseline knows"))))
	g.Expect(with()).To(And(HaveField("Status", 1), HaveField("Out", And(
		ContainSubstring("it passes, and the baseline has it as fail"), ContainSubstring("results not as b.yaml has it")))))

	whole := readFile(t, "b.yaml")
	g.Expect(command(t, "run", "MEP-11", "--write-baseline", "b.yaml").Status).To(BeZero())
	g.Expect(readFile(t, "b.yaml")).To(Equal(regexp.MustCompile("  MEP-11:.*\n").ReplaceAllString(whole, "")), "other rows keep their lines")
	g.Expect(with("--fault", "mep-ignores-neighbours")).To(And(HaveField("Status", 1), HaveField("Out", ContainSubstring("see above: MEP-11\n"))))

	testenv.Write(t, ".", "b.yaml", "known:\n")
	g.Expect(with().Status).To(BeZero())
	g.Expect(with("--fault", "mep-ignores-empty-list").Status).To(Equal(1))
	testenv.Write(t, ".", "b.yaml", "known:\n  MEP-99: fail")
	g.Expect(with()).To(And(HaveField("Status", 1), HaveField("Err", ContainSubstring(`b.yaml:2: there is no row "MEP-99"`))))
	testenv.Write(t, ".", "b.yaml", "known:\n  MEP-9: pass")
	g.Expect(with()).To(And(HaveField("Status", 2), HaveField("Err", ContainSubstring("b.yaml:2: known.MEP-9: want fail or inconclusive"))))
}

func TestJUnitIsRedExactlyIfTheStatusIsNot0(t *testing.T) {
	t.Chdir(t.TempDir())
	testenv.Write(t, ".", "stale.yaml", "known:\n  MEP-99: fail")
	testenv.Write(t, ".", "mended.yaml", "known:\n  MEP-1: fail")
	testenv.Write(t, ".", "known.yaml", "known:\n  MA-2: fail")
	for line, why := range map[string]string{
		"MEP-1":                                  "",
		"MA-2 --fault ma-ignores-busy":           "<failure",
		"MEP-1 --baseline stale.yaml":            "there is no row",
		"MEP-1 --baseline mended.yaml --strict":  "it passes, and the baseline has it as fail",
		"MEP-1 --write-baseline absent/new.yaml": "--write-baseline",
		"--target absent.yaml":                   "absent.yaml",
		"MEP-99":                                 "no suite or row matches",
		"MA-2 --fault ma-ignores-busy --baseline known.yaml": "",
	} {
		g, status := NewWithT(t), command(t, strings.Fields("run --out out "+line)...).Status
		junit := readFile(t, "out", "junit.xml")
		g.Expect([]bool{status == 0, regexp.MustCompile(`<testsuites [^>]*failures="0" errors="0"`).MatchString(junit)}).To(HaveEach(why == ""), line)
		g.Expect(junit).To(ContainSubstring(why), line)
		g.Expect(strings.Contains(readFile(t, "out", "summary.md"), "could not be completed")).To(Equal(status == 2), line)
	}
}
