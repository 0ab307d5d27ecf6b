package cli_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
)

func TestWritingABaselineKeepsItsUsersComments(t *testing.T) {
	const before = `# Ours: see the wiki

format: 1  # do not touch
rows: 2
known:
  # waiting for the vendor
  MA-3: fail  # ticket 7
  # these two are old
  MA-17: inconclusive  # want one thing; got another # ticket 8
  MA-2: fail  # want one thing; got another

  NO-SUCH-ROW: fail  # ticket 9
  MEP-1: fail  # not selected
# the end
`
	g, path := NewWithT(t), testenv.Write(t, t.TempDir(), "known.yaml", before)
	write := func() string {
		command(t, "run", "MA-2", "MA-17", "MA-3", "--fault", "ma-advert-never-expires", "--write-baseline", path)
		return readFile(t, path)
	}
	after := write()
	g.Expect(regexp.MustCompile(`(?m)^  (MA-17.*want.*|MEP-1[^#]*)\n`).ReplaceAllString(after, "")).To(MatchRegexp(`^# Ours: see the wiki

format: 1  # do not touch
rows: 2
known:
  # waiting for the vendor
  # MA-3 is no longer listed: ticket 7
  # these two are old
  MA-17[^:]*: fail  # ticket 8

  # NO-SUCH-ROW is no longer listed: ticket 9
  MEP-1[^:]*: fail  # not selected
# the end
$`))
	g.Expect(write()).To(Equal(after))
}

func TestManyUnknownIDsAreCounted(t *testing.T) {
	var text strings.Builder
	for i := range 40_000 {
		fmt.Fprintf(&text, "  NO-ROW-%d: fail\n", i)
	}
	got := command(t, "run", "MA-2", "--baseline", testenv.Write(t, t.TempDir(), "known.yaml", "known:\n"+text.String()))
	NewWithT(t).Expect(got).To(And(HaveField("Status", 1), HaveField("Err", HaveSuffix("39980 more lines name no row\n"))))
}

func TestARunThatHasNotFinishedLeavesNoEarlierReport(t *testing.T) {
	g, out := NewWithT(t), t.TempDir()
	g.Expect(command(t, "run", "MA-2", "--out", out).Status).To(BeZero())
	g.Expect(report.Folder(out).Prepare()).To(Succeed())
	for _, name := range []string{"report.json", "report.html", "junit.xml", "summary.md"} {
		g.Expect(readFile(t, out, name)).To(And(ContainSubstring("the run has not finished"), Not(ContainSubstring("MA-2"))), name)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAFailedWriteIsStatus2(t *testing.T) {
	g, out := NewWithT(t), t.TempDir()
	t.Setenv("ROAMCHECK_TARGET", "")
	for _, args := range []string{"list", "list --json", "faults gwp", "target sgw", "--version", "help", "decode -", "run --live=false MA-2", "run --live=false MA-2 --out " + out} {
		var errs strings.Builder
		g.Expect(cli.Main(allSuites, strings.Fields(args), strings.NewReader(echo), fullDisk{}, &errs)).To(Equal(2), args)
		g.Expect(errs.String()).To(HaveSuffix("roamcheck: the standard output cannot be written: no space left\n"), args)
	}
	g.Expect(readFile(t, filepath.Join(out, "junit.xml"))).To(And(ContainSubstring("MA-2"), ContainSubstring("no space left")))
}
