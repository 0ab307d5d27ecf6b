package cli_test

import (
	"bytes"
	"fmt"
	"io"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/gbytes"

	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/internal/project/traffic"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func pcapOf(t *testing.T, messages []traffic.Message) string {
	t.Helper()
	var b bytes.Buffer
	NewWithT(t).Expect(traffic.Write(&b, slices.Values(messages))).To(Succeed())
	return b.String()
}

func checked(t *testing.T, content string, flags ...string) outcome {
	t.Helper()
	return command(t, append([]string{"check", testenv.Write(t, t.TempDir(), "in.pcap", content)}, flags...)...)
}

// withWrongTEID has two UEs attach, and the SGW accept the second on a TEID that is not the MME's.
func withWrongTEID() []traffic.Message {
	messages := slices.Collect(traffic.Of(2, 2))
	messages[9].TEID = 0x99
	return messages
}

func printing(status int, texts ...string) OmegaMatcher {
	all := []OmegaMatcher{HaveField("Status", status)}
	for _, text := range texts {
		all = append(all, HaveField("Out", ContainSubstring(text)))
	}
	return And(all...)
}

func refusing(text string) OmegaMatcher {
	return And(HaveField("Status", 2), HaveField("Err", ContainSubstring(text)))
}

func TestCheckShowsNodesFindingsAndProcedures(t *testing.T) {
	messages := append(withWrongTEID(), traffic.UE(1).Detach()...)
	messages[14].IEs, messages[15].IEs = wire.IEs{wire.New(wire.Cause{Value: wire.ContextNotFound})}, wire.IEs{wire.New(wire.Cause{Value: wire.Accepted})}
	NewWithT(t).Expect(checked(t, pcapOf(t, messages))).To(Equal(outcome{Status: 1, Out: `Nodes
  role  address    sent  received
  SGW   192.0.2.2  8     8
  MME   192.0.2.1  5     5
  PGW   192.0.2.3  3     3

BREACH  SGW 192.0.2.2 does not answer on the requester's TEID   TS 29.274 5.5.1   CAP-REPLY-TEID   once
        packets 7, 10 (IMSI 001010000000002): Create Session Response is on TEID 0x99, and its request has given 0x11
        filter: frame.number == 7 || frame.number == 10

event   PGW 192.0.2.3 rejects a request   TS 29.274 8.4   CAP-EVENT-REJECTION   once
        packets 14, 15 (IMSI 001010000000001): Delete Session Response with cause 64 (Context Not Found)
        filter: frame.number == 14 || frame.number == 15

Procedures
  on     request                 sent  resent  answered  rejected  median  95%  longest  causes of rejection
  S11    Create Session Request  2     0       2         0         3ms     3ms  3ms
  S11    Modify Bearer Request   2     0       2         0         1ms     1ms  1ms
  S11    Delete Session Request  1     0       1         0         3ms     3ms  3ms
  S5/S8  Create Session Request  2     0       2         0         1ms     1ms  1ms
  S5/S8  Delete Session Request  1     0       1         1         1ms     1ms  1ms      1 x 64 (Context Not Found)

16 messages of GTPv2-C and 0 packets of GTP-U in 15ms
findings, each of one rule at one node: 1 breach, 0 suspects, 1 event
`}))
}

const wrongTEIDAsJSON = `{"kind":"breach","id":"CAP-REPLY-TEID","clause":"5.5.1","level":"shall","node":"192.0.2.2","packets":[7,10],"imsi":"001010000000002",` +
	`"text":"Create Session Response is on TEID 0x99, and its request has given 0x11","source":"TS 29.274 5.5.1","role":"SGW","filter":"frame.number == 7 || frame.number == 10"}` + "\n"

func TestCheckPrintsNothingButLinesOfJSON(t *testing.T) {
	g := NewWithT(t)
	g.Expect(checked(t, pcapOf(t, withWrongTEID()), "--json", "--out", t.TempDir())).To(Equal(outcome{Status: 1, Out: wrongTEIDAsJSON}))
	g.Expect(checked(t, pcapOf(t, slices.Collect(traffic.Of(2000, 100))), "--json")).To(BeZero())
}

func TestCheckMergesFilesByTime(t *testing.T) {
	s11, s5 := withWrongTEID(), withWrongTEID()
	for i, m := range withWrongTEID() {
		if m.From == traffic.PGW || m.To == traffic.PGW {
			s11[i].Message = nil
		} else {
			s5[i].Message = nil
		}
	}
	NewWithT(t).Expect(checked(t, pcapOf(t, s5), testenv.Write(t, t.TempDir(), "s11", pcapOf(t, s11)), "--json")).To(Equal(outcome{Status: 1, Out: wrongTEIDAsJSON}))
}

func TestOnlyABreachOfAShallSetsTheStatus(t *testing.T) {
	g := NewWithT(t)
	g.Expect(checked(t, pcapOf(t, withWrongTEID()), "--skip", "cap-reply-*")).To(printing(0, "0 breaches"))
	suspect, assumed := traffic.UE(1).Attach(), traffic.UE(1).Attach()
	suspect[5].TEID, assumed[4].IEs = 0x99, assumed[4].IEs.With(wire.New(wire.APN("internet")))
	g.Expect(checked(t, pcapOf(t, suspect), "--strict", "--out", t.TempDir())).To(printing(0, "suspect SGW 192.0.2.2 does not answer on the requester's TEID"))
	g.Expect(checked(t, pcapOf(t, assumed))).To(printing(0, "not counted without --strict: 1 breach"))
	g.Expect(checked(t, pcapOf(t, assumed), "--strict")).To(printing(1, "CAP-MSG-UNEXPECTED-IE"))
}

func TestCheckTellsOneSubscribersStory(t *testing.T) {
	g, capture := NewWithT(t), pcapOf(t, withWrongTEID())
	g.Expect(checked(t, capture, "--imsi", "001010000000001")).To(printing(0, "6 messages of the subscriber, among 12", "0 breaches"))
	g.Expect(checked(t, capture, "--imsi", "001010000000002")).To(printing(1,
		"     10  22:13:20.010  SGW 192.0.2.2 -> MME 192.0.2.1  Create Session Response, Cause: 16", "\nBREACH   CAP-REPLY-TEID  SGW 192.0.2.2  packets 7, 10: "))
	g.Expect(checked(t, capture, "--imsi", "001010000000003")).To(refusing("no message of the capture is known to be of the IMSI 001010000000003"))
}

func TestCheckHasBaselinesByRuleAndNode(t *testing.T) {
	g, capture, dir := NewWithT(t), pcapOf(t, withWrongTEID()), t.TempDir()
	for known, status := range map[string]int{"CAP-REPLY-TEID": 0, "cap-reply-teid [192.0.2.2]": 0, "CAP-REPLY-TEID [2001:db8::1]": 1, "CAP-MSG-TYPE": 1} {
		g.Expect(checked(t, capture, "--baseline", testenv.Write(t, dir, "b.yaml", "known:\n  "+known+": fail\n"))).To(And(printing(status), HaveField("Err", "")), known)
	}
	g.Expect(checked(t, capture, "--baseline", testenv.Write(t, dir, "b.yaml", "known:\n  CAP-REPLY-TEID [sgw]: fail\n")).Err).To(ContainSubstring("there is no row"))

	path := testenv.Write(t, dir, "b.yaml", "known:\n  CAP-MSG-TYPE [192.0.2.9]: fail  # ticket 7\n")
	g.Expect(checked(t, capture, "--write-baseline", path)).To(printing(1))
	g.Expect(readFile(t, path)).To(And(ContainSubstring("  CAP-MSG-TYPE [192.0.2.9]: fail  # ticket 7\n  CAP-REPLY-TEID [192.0.2.2]: fail  # "), Not(MatchRegexp("newer|00101"))))
	g.Expect(checked(t, capture, "--baseline", path)).To(printing(0, "b.yaml: 1 breach\nfindings, each of one rule at one node: 0 breaches"))
}

func TestCheckWritesTheReportsOfARun(t *testing.T) {
	g, dir, messages := NewWithT(t), t.TempDir(), withWrongTEID()
	messages[2].TEID = 0x98
	g.Expect(checked(t, pcapOf(t, messages), "--out", dir)).To(printing(1, "the report is "))
	doc := readJSON[report.Document](t, readFile(t, dir, "report.json"))
	g.Expect(doc.Findings).To(HaveExactElements(
		And(HaveField("Title", "PGW 192.0.2.3 does not answer on the requester's TEID"), HaveField("Node", "192.0.2.3"), HaveField("Times", 1)),
		And(HaveField("Node", "192.0.2.2"), HaveField("Rows", []string{"CAP-REPLY-TEID"}), HaveField("Rerun", HavePrefix("roamcheck check ")))))
	g.Expect(doc.Results).To(ContainElements(
		And(HaveField("ID", "CAP-DATA-MOVED"), HaveField("Verdict", spec.Unsupported)), And(HaveField("ID", "CAP-RELAY-QOS"), HaveField("Verdict", spec.Pass))))
	g.Expect(readFile(t, dir, "report.html")).To(And(ContainSubstring("Does not conform: 2 findings"), ContainSubstring("<mark>#10 Create Session Response")))
	g.Expect(readFile(t, dir, "junit.xml")).To(ContainSubstring(`failures="2"`))
	// A finding's own capture has that subscriber alone, and shows the finding again.
	g.Expect(command(t, "check", filepath.Join(dir, "pcap", "CAP-REPLY-TEID.192.0.2.2.pcapng"))).To(printing(1, "packets 1, 4 (IMSI 001010000000002)", "\n4 messages"))

	g.Expect(checked(t, "", "--out", dir)).To(HaveField("Status", 2))
	g.Expect(readFile(t, dir, "junit.xml")).To(And(ContainSubstring(`errors="1"`), Not(ContainSubstring("CAP-"))))
}

func TestCheckSaysWhatItCannotRead(t *testing.T) {
	g, capture, other := NewWithT(t), pcapOf(t, withWrongTEID()), traffic.UE(1).Attach()[:2]
	g.Expect(checked(t, capture[:len(capture)-5], "--json")).To(And(refusing("in.pcap: "), HaveField("Out", wrongTEIDAsJSON)))
	for i := range other {
		other[i].From, other[i].To = netip.AddrPortFrom(other[i].From.Addr(), 2124), netip.AddrPortFrom(other[i].To.Addr(), 2124)
	}
	g.Expect(checked(t, pcapOf(t, other))).To(And(refusing("the capture has no GTPv2-C: skipped 2 packets"), refusing("--port 2124"), HaveField("Out", "")))
	g.Expect(checked(t, pcapOf(t, other), "--port", "2124")).To(printing(0, "2 messages", "0 suspects"))
	g.Expect(checked(t, pcapOf(t, nil))).To(refusing("no GTPv2-C, and no other packet"))
	g.Expect(checked(t, echo+"\n40010004000002", "--out", t.TempDir())).To(printing(1, "has no addresses", "line 2: "))
	for flag, text := range map[string]string{"--imsi=12a": "digits", "--grace=0s": "more than 0", "--max-sessions=0": "at least 1", "--skip=CAP-NONE": "did you mean"} {
		g.Expect(checked(t, capture, flag)).To(refusing(text))
	}
	g.Expect(command(t, "check")).To(refusing("check takes the files"))
	g.Expect(command(t, "check", "-", "-")).To(refusing("only once"))
}

func TestCheckSaysWhenItForgetsSessions(t *testing.T) {
	NewWithT(t).Expect(checked(t, pcapOf(t, slices.Collect(traffic.Of(30, 20))), "--max-sessions", "10", "--json")).
		To(And(printing(0), HaveField("Out", ""), HaveField("Err", MatchRegexp(`forgot the \d+ sessions .* no more than 10;`))))
}

func TestFindingsOnAPipeAppearAsTheyAreFound(t *testing.T) {
	g, out, status := NewWithT(t), gbytes.NewBuffer(), make(chan int)
	in, tcpdump := io.Pipe()
	go func() { status <- cli.Main(allSuites, []string{"check", "-"}, in, out, io.Discard) }()
	_, err := fmt.Fprint(tcpdump, pcapOf(t, withWrongTEID()))
	g.Expect(err).NotTo(HaveOccurred())
	g.Eventually(out, time.Minute).Should(gbytes.Say("BREACH   CAP-REPLY-TEID"))
	g.Expect(tcpdump.Close()).To(Succeed())
	g.Expect(<-status).To(Equal(1))
	g.Expect(strings.Count(string(out.Contents()), "Procedures")).To(Equal(1))
}
