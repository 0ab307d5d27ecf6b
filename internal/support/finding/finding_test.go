package finding_test

import (
	"testing"

	"github.com/onsi/ginkgo/v2/types"
	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/spec"
)

func result(id string, v spec.Verdict) spec.Result {
	row := &spec.Row{ID: id, Title: "does its work in " + id, Level: spec.Shall, Location: types.CodeLocation{FileName: id}}
	return spec.Result{Case: spec.Case{Row: row}, Verdict: v}
}

func failed(id string, f spec.Failure) spec.Result {
	r := result(id, spec.Fail)
	r.Failure = &f
	return r
}

func breaking(id string, rule *spec.Rule, reaction spec.Reaction) spec.Result {
	r := failed(id, spec.Failure{When: "it comes", Reaction: reaction, Got: string(reaction)})
	r.Rule = rule
	return r
}

func grouped(results ...spec.Result) (groups [][]string) {
	findings, _ := finding.Of(results)
	for _, f := range findings {
		groups = append(groups, finding.IDs(f.Rows))
	}
	return groups
}

var (
	faulty  = &spec.Rule{Breach: "never rejects a faulty request"}
	missing = &spec.Rule{Breach: "overlooks a missing IE", Case: "a request that lacks an IE", PartOf: faulty}
	short   = &spec.Rule{Breach: "overlooks a short IE", Case: "a request with a short IE", PartOf: faulty}
)

func TestOneRuleAndOneReactionAreOneFinding(t *testing.T) {
	findings, _ := finding.Of([]spec.Result{
		breaking("A", missing, spec.Silence), breaking("B", missing, "cause 64"), breaking("C", missing, spec.Silence),
		breaking("D", missing, "cause 64"), breaking("E", missing, "cause 64"),
	})
	NewWithT(t).Expect(findings).To(HaveExactElements(
		And(HaveField("Title", "gives cause 64 for a request that lacks an IE"), HaveField("Rows", HaveLen(3))),
		And(HaveField("Title", "does not answer a request that lacks an IE"), HaveField("Rows", HaveLen(2))),
	))
}

func TestAWiderRuleIsOneFindingOnlyIfItIsNeverKept(t *testing.T) {
	g := NewWithT(t)
	rows := []spec.Result{breaking("A", missing, spec.Silence), breaking("B", short, spec.Silence), breaking("C", short, spec.Acceptance)}
	findings, _ := finding.Of(rows)
	g.Expect(findings).To(HaveExactElements(HaveField("Title", faulty.Breach)))

	kept := result("D", spec.Pass)
	kept.Rule = missing
	g.Expect(grouped(append(rows, kept)...)).To(HaveLen(3))
}

func TestRowsThatOnlyLookAlikeStayApart(t *testing.T) {
	silence := spec.Failure{When: "it comes", Want: "a reply", Got: "no reply in 2s", Reaction: spec.Silence}
	ofAnotherRole := breaking("D", missing, spec.Silence)
	ofAnotherRole.Role = "other"
	NewWithT(t).Expect(grouped(failed("A", silence), failed("B", silence), breaking("C", missing, spec.Silence), ofAnotherRole)).To(HaveLen(4))
}

func TestTheVariantsOfARowAreInOneFinding(t *testing.T) {
	first, second, third := breaking("A", missing, spec.Silence), breaking("A", missing, spec.Acceptance), died("A", "exit status 1", "it comes", "")
	first.Variant, second.Variant, third.Variant = "1", "2", "3"
	NewWithT(t).Expect(grouped(first, second)).To(Equal([][]string{{"A"}}))
	findings, _ := finding.Of([]spec.Result{first, second, third})
	NewWithT(t).Expect(findings).To(HaveExactElements(And(HaveField("Crash", Not(BeNil())), HaveField("Example().Variant", "3"))))
}

func TestTheWorstComesFirst(t *testing.T) {
	at := func(level spec.Level, r spec.Result) spec.Result {
		r.Level = level
		return r
	}
	echo := spec.Failure{When: "an Echo Request arrives", Want: "an Echo Response", Got: "no reply in 2s"}
	blocking, blocked, unrelated := failed("BLOCKS", echo), failed("BLOCKED", echo), failed("UNRELATED", spec.Failure{Want: "a bearer", Got: "cause 73"})
	blocked.Verdict, unrelated.Verdict, blocking.Signals, blocked.Signals = spec.Inconclusive, spec.Inconclusive, []string{"Echo"}, []string{"Echo"}
	unrelated.Signals = []string{"Create Session"}
	rows := []spec.Result{
		at(spec.Assumed, failed("ASSUMED", spec.Failure{})), at(spec.Should, failed("SHOULD", spec.Failure{})),
		breaking("TWO", missing, spec.Acceptance), breaking("ROWS", missing, spec.Acceptance), blocked, blocking, unrelated,
		at(spec.Assumed, died("CRASH", "exit status 1", "it comes", "")),
	}
	g := NewWithT(t)
	g.Expect(grouped(rows...)).To(Equal([][]string{{"CRASH"}, {"BLOCKS"}, {"TWO", "ROWS"}, {"SHOULD"}, {"ASSUMED"}}))
	findings, results := finding.Of(rows)
	g.Expect(finding.IDs(findings[1].Blocks)).To(Equal([]string{"BLOCKED"}))
	g.Expect([]string{results[4].BlockedBy, results[6].BlockedBy}).To(Equal([]string{"BLOCKS", ""}))
}

func TestTheExampleIsTheSimplestRow(t *testing.T) {
	long, simple, indirect := breaking("LONG", missing, spec.Silence), breaking("SIMPLE", missing, spec.Silence), breaking("INDIRECT", missing, spec.Silence)
	long.Signals, simple.Signals, indirect.Failure.When = []string{"a", "b"}, []string{"a"}, ""
	NewWithT(t).Expect(grouped(indirect, long, simple)).To(Equal([][]string{{"SIMPLE", "LONG", "INDIRECT"}}))
}

func TestTheExampleIsTheRowThatOthersRefine(t *testing.T) {
	NewWithT(t).Expect(grouped(breaking("A-FORM", missing, spec.Silence), breaking("A", missing, spec.Silence))).To(Equal([][]string{{"A", "A-FORM"}}))
}

func TestTheOddOneOutOfAWiderRuleStaysApart(t *testing.T) {
	NewWithT(t).Expect(grouped(
		breaking("A", missing, spec.Silence), breaking("B", short, spec.Silence), breaking("C", short, spec.Silence), breaking("D", short, ""),
	)).To(Equal([][]string{{"A", "B", "C"}, {"D"}}))
}

func TestARowIsBlockedByTheRowThatItsReasonNames(t *testing.T) {
	blocked := result("B", spec.Inconclusive)
	blocked.Reason = "no port in the TFT, which A judges"
	_, results := finding.Of([]spec.Result{failed("A", spec.Failure{Got: "a TFT without a port"}), blocked})
	NewWithT(t).Expect(results[1].BlockedBy).To(Equal("A"))
}
