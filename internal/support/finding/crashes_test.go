package finding_test

import (
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/finding"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
)

func died(id, how, doing, output string) spec.Result {
	r := failed(id, spec.Failure{When: doing, Doing: doing, Got: "the implementation died"})
	r.Died, r.Death, r.Output = true, &binding.DiedError{How: how}, output
	return r
}

func TestACrashIsReadFromTheOutput(t *testing.T) {
	for name, c := range map[string]struct{ how, output, want string }{
		"nothing written": {"signal: segmentation fault", "started\n", "segmentation fault"},
		"glibc": {
			"signal: aborted", "started\ngw: bearer.c:88: find: Assertion `b' failed.\n",
			"aborted: gw: bearer.c:88: find: Assertion `b' failed.",
		},
		"a coloured log": {
			"signal: aborted",
			"\x1b[32m12/24 10:00:01.123\x1b[0m: [gw] \x1b[1;31mFATAL\x1b[0m: relay: Assertion `x' failed. (s5.c:7)\n" +
				"12/24 10:00:01.124: [core] FATAL: backtrace() returned 9 addresses (abort.c:37)\n./gw(+0x1a2b) [0x55d0c0de1a2b]\n",
			"aborted: [gw] FATAL: relay: Assertion `x' failed. (s5.c:7)",
		},
		"Go": {
			"exit status 2", "panic: assignment to entry in nil map\n\ngoroutine 1 [running]:\nmain.serve(0xc000012345)\n\t/src/gw/serve.go:41 +0x1d\n",
			"exit status 2: panic: assignment to entry in nil map, at /src/gw/serve.go:41",
		},
		"Go, in process": {
			"panic: no bearer", "goroutine 7 [running]:\nruntime/debug.Stack()\n\truntime/debug/stack.go:26 +0x5e\nsim.call.func1()\n\tsim/sim.go:88 +0x45\n" +
				"panic({0x1, 0x2})\n\truntime/panic.go:860 +0x13a\ngw.modify()\n\tgw/s11.go:5 +0x1d\n",
			"panic: no bearer, at gw/s11.go:5",
		},
		"Python": {
			"exit status 1", "Traceback (most recent call last):\n  File \"gw.py\", line 3, in <module>\n  File \"s11.py\", line 9, in modify\nKeyError: 5\n",
			`exit status 1: KeyError: 5, at File "s11.py", line 9`,
		},
		"Java": {
			"exit status 1", "Exception in thread \"main\" java.lang.NullPointerException\n\tat gw.S11.modify(S11.java:12)\n\tat gw.Main.main(Main.java:3)\n",
			`exit status 1: Exception in thread "main" java.lang.NullPointerException, at gw.S11.modify(S11.java:12)`,
		},
		"Rust": {
			"exit status 101", "thread 'main' panicked at src/s11.rs:20:5:\nindex out of bounds\n",
			"exit status 101: thread 'main' panicked at src/s11.rs:20:5:",
		},
		"a sanitiser": {
			"signal: aborted", "==77==ERROR: AddressSanitizer: heap-use-after-free on address 0x602000000010\n    #0 0x4f3a21 in __interceptor_memcpy\n    #1 0x4f3b00 in copy_paa s5.c:31\n",
			"aborted: ERROR: AddressSanitizer: heap-use-after-free on address, at #1 in copy_paa s5.c:31",
		},
		"an assertion that has only been logged": {"signal: segmentation fault", "ERRR: assertion failed: !(sess) (s11.c:5)\n", "segmentation fault"},
	} {
		findings, _ := finding.Of([]spec.Result{died("A", c.how, "a Create Session Request arrives", c.output)})
		NewWithT(t).Expect(findings[0].Crash.String()).To(Equal(c.want), name)
	}
}

func TestCrashesAreToldApartByTheirPlace(t *testing.T) {
	const doing = "a Create Session Request arrives"
	NewWithT(t).Expect(grouped(
		died("A", "signal: aborted", doing, "10:00:01 FATAL: no bearer 5 (s5.c:7)"),
		died("B", "signal: aborted", doing, "10:00:02 FATAL: no bearer 5 (s5.c:70)"),
		died("C", "signal: aborted", "a Delete Session Request arrives", "10:00:03 FATAL: no bearer 6 (s5.c:7)"),
		died("D", "exit status 1", doing, "10:00:04 FATAL: no bearer 5 (s5.c:7)"),
	)).To(Equal([][]string{{"A", "C"}, {"B"}, {"D"}}))
}

func TestSilentCrashesAreToldApartByWhatTheyFollow(t *testing.T) {
	const how = "signal: segmentation fault"
	rows := []spec.Result{
		died("A", how, "a Modify Bearer Request arrives on an unknown TEID", ""),
		died("B", how, "a Modify Bearer Request arrives without its EBI", ""),
		died("C", how, "a Delete Session Request arrives on an unknown TEID", ""),
	}
	findings, _ := finding.Of(rows)
	NewWithT(t).Expect(grouped(rows...)).To(Equal([][]string{{"A", "C"}, {"B"}}))
	NewWithT(t).Expect(findings[0].Title).To(Equal("dies on a Modify Bearer Request on an unknown TEID, and on other such messages"))
}

func TestSilentCrashesOfTwoProtocolsStayApart(t *testing.T) {
	control, data := died("A", "exit status 1", "a Request arrives on an unknown TEID", ""), died("B", "exit status 1", "a G-PDU arrives on an unknown TEID", "")
	control.Source, control.Clauses, data.Source, data.Clauses = "TS 29.274 5.5.2", []string{"5.5.2"}, "TS 29.281 7.3.1", []string{"7.3.1"}
	NewWithT(t).Expect(grouped(control, data)).To(HaveLen(2))
}

func TestACrashOnAnOrdinaryMessageNamesItsPrecondition(t *testing.T) {
	r := died("A", "signal: aborted", "a Create Session Request arrives", "")
	r.Failure.Given = "the node has served an ordinary one; a UE that asks for non-IP"
	findings, _ := finding.Of([]spec.Result{r})
	NewWithT(t).Expect(findings[0].Title).To(Equal("dies on a Create Session Request, given a UE that asks for non-IP"))
}

func TestAnExcerptBeginsShortlyBeforeTheFatalLine(t *testing.T) {
	output := strings.Repeat("serving\n", 50) + "FATAL: no bearer\n" + strings.Repeat("./gw(+0x1a2b)\n", 50)
	NewWithT(t).Expect(finding.Excerpt(died("A", "signal: aborted", "", output))).To(And(HaveLen(20), ContainElements("serving", "FATAL: no bearer")))
}

func TestACrashOnAPeersAnswerNamesThatAnswer(t *testing.T) {
	r := died("A", "signal: aborted", "a Modify Bearer Command arrives", "")
	for i, message := range []string{"Modify Bearer Command", "Modify Bearer Command", "Update Bearer Request"} {
		r.Trace = append(r.Trace, spec.Event{Text: message + " teid=0x1 {EBI: 5}", Frame: &binding.Frame{}, Output: i == 1})
	}
	for given, title := range map[string]string{
		"a session":                              "dies on an Update Bearer Request that follows a Modify Bearer Command",
		"a session; the PGW leaves the AMBR out": "dies on an Update Bearer Request, when the PGW leaves the AMBR out",
	} {
		r.Failure.Given = given
		findings, _ := finding.Of([]spec.Result{r})
		NewWithT(t).Expect(findings[0].Title).To(Equal(title))
	}
}
