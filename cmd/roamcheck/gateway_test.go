//go:build live && linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

// These tests are about what a real gateway needs around it, and about verdicts that hold whatever its process does.

const upfAddress = "127.0.88.6"

// everywhere runs a test in the lab and on the host's loopback.
func everywhere(t *testing.T, test func(g Gomega, run func(rows ...string) *trial)) {
	t.Helper()
	for _, flag := range []string{"--live", "--live=false"} {
		t.Run(flag, func(t *testing.T) {
			test(NewWithT(t), func(rows ...string) *trial { return servingAt(try(t, append(rows, flag)...), nodeAddress) })
		})
	}
}

func quirky(role, quirk string) string {
	self, _ := os.Executable() // after an error, the target file is refused
	return fmt.Sprintf("command: [%q, %s, %s, %q]\n", self, quirkWord, role, quirk)
}

const (
	reference = "command: roamcheck serve sgw --config node.conf\n"
	// hasty shortens the aftermath, for a node that never dies late.
	hasty = "parameters: {aftermath: 1ms}\n"
)

// only matches the results of a run in which one row has a given verdict, and all others pass.
func only(id string, want OmegaMatcher) OmegaMatcher {
	return And(ContainElement(And(HaveField("ID", id), want)), HaveEach(Or(HaveField("ID", id), passed)))
}

func TestCompanionsRunWithTheCommand(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		r := run("SGW-CS-OK").against(nodeTarget + hasty + `command: [sh, -c, 'until test -e pid; do sleep 0.1; done; exec roamcheck serve sgw --config node.conf']
companions: [[sh, -c, 'test -d {tmp} && mkfifo alive && touch pid && exec sleep 600 3<>alive']]`)
		g.Expect(r.exits(0)).To(ConsistOf(passed))
		fifo, err := os.OpenFile(filepath.Join(r.Dir, "alive"), os.O_WRONLY|syscall.O_NONBLOCK, 0)
		g.Expect(err).To(MatchError(ContainSubstring("no such device")), "the companion has outlived the run: %v", fifo)

		r = run("SGW-CS-OK", "SGW-MB-OK").against(nodeTarget + reference + "companions: [[sh, -c, 'echo last words; exit 3']]")
		g.Expect(r.exits(1)).To(HaveExactElements(
			And(verdict(spec.Fail, "exit status 3, of its companion sh"), HaveField("Output", HaveSuffix("== sh ==\nlast words\n"))),
			verdict(spec.Inconclusive, "not run")))
	})
}

func TestANodeIsReadyOnceItServes(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		g.Expect(run("SGW-CS-OK", "SGW-MB-OK", "SGW-CS-COLLISION*").against(nodeTarget + hasty + quirky("sgw", "slow to serve")).exits(0)).To(HaveEach(passed))

		r := run("SGW-CS-OK", "SGW-MB-OK", "SGW-ECHO-OK", "SGW-CS-MISSING-APN").
			against(nodeTarget + "command: roamcheck serve sgw --config node.conf --fault sgw-fails-cs\nparameters: {patience: 3s, aftermath: 1ms}")
		unreached := verdict(spec.Inconclusive, "cause 72")
		g.Expect(r.exits(1)).To(HaveExactElements(verdict(spec.Fail, "cause 72"), unreached, passed, unreached))
		g.Expect(strings.Count(r.out.String(), "has accepted no session within 3s, and has last answered with cause 72")).To(Equal(1))
	})
}

func TestANodeThatDoesNotConnectIsToldOnce(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		r := run("pgw").against("role: pgw\naddress: " + nodeAddress + "\ncommand: roamcheck serve pgw --config node.conf\nparameters: {patience: 2s}\n" +
			"peers: {sgw: 127.0.88.3, pcrf: 127.0.88.5, upf: " + upfAddress + "}")
		g.Expect(r.exits(1)).To(HaveEach(And(verdict(spec.Inconclusive, "has not connected to the fake PCRF"), verdict(spec.Inconclusive, "to the fake UPF"))))
		g.Expect(strings.Count(r.out.String(), "\nINCONCLUSIVE")).To(Equal(1))
	})
}

func TestAFailureThatDoesNotRepeatIsInconclusive(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		r := run("SGW-CS-OK", "SGW-RAB-OK", "SGW-UB-OK").against(nodeTarget + hasty + quirky("sgw", "refuses once"))
		results := r.exits(1)
		g.Expect(results).To(only("SGW-RAB-OK", And(verdict(spec.Inconclusive, "the node behaved in two ways"), HaveField("Again.Verdict", spec.Pass))))
		var imsis []string
		for _, capture := range []string{results[1].Pcap, results[1].Again.Pcap} {
			imsis = append(imsis, testenv.Tshark(r.t, filepath.Join(r.Dir, "out", capture), []string{"-Y", "e212.imsi"}, "e212.imsi")[0]["e212.imsi"])
		}
		g.Expect(imsis[0]).NotTo(Equal(imsis[1]))
		g.Expect(r.out.String()).To(MatchRegexp(`(?s)Cause: 72.*again  pass.*Release Access Bearers Response.*Cause: 16`))
		g.Expect(os.ReadFile(filepath.Join(r.Dir, "out", "report.html"))).To(MatchRegexp(`(?s)Cause: 72.*Run again.*Release Access Bearers Response`))
	})
}

func TestACrashIsAttributedToItsRow(t *testing.T) {
	for _, quirk := range []string{"dies once", "dies later", "dies deleting an idle UE"} {
		t.Run(quirk, func(t *testing.T) {
			everywhere(t, func(g Gomega, run func(...string) *trial) {
				g.Expect(run("SGW-CS-OK", "SGW-MB-OK", "SGW-RAB-OK", "SGW-UB-OK").against(nodeTarget + quirky("sgw", quirk)).exits(1)).
					To(only("SGW-RAB-OK", And(verdict(spec.Fail, "died: exit status 7"), HaveField("Output", ContainSubstring("assertion failed")))))
			})
		})
	}
}

func TestAnExhaustedPoolFailsNoRow(t *testing.T) {
	r := servingAt(try(t, "--live=false", "SGW-??-OK", "SGW-??-UNKNOWN-IE", "SGW-CS-MISSING-*"), nodeAddress).against(nodeTarget + hasty + quirky("sgw", "runs dry"))
	NewWithT(t).Expect(r.exits(0)).To(HaveEach(passed))
	NewWithT(t).Expect(r.out.String()).To(ContainSubstring("started afresh more often"))
}

func TestARunningNodeWithAnExhaustedPoolEndsTheRun(t *testing.T) {
	serveWithQuirk(t, "runs dry")
	results := try(t, "--live=false", "SGW-??-OK", "SGW-??-UNKNOWN-IE", "SGW-CS-MISSING-*").against(nodeTarget + "parameters: {patience: 2s}").exits(1)
	dry := verdict(spec.Inconclusive, "has accepted no session for 2s")
	for _, result := range results {
		NewWithT(t).Expect(result).To(Or(passed, dry))
	}
	NewWithT(t).Expect(results).To(ContainElement(dry))
}

func TestOneJobShowsTheRowThatKillsARunningNodeLate(t *testing.T) {
	serveWithQuirk(t, "dies later")
	results := try(t, "--live=false", "--jobs", "1", "SGW-CS-OK", "SGW-RAB-OK").against(nodeTarget + "parameters: {answer_timeout: 500ms}").exits(1)
	NewWithT(t).Expect(results).To(only("SGW-RAB-OK", verdict(spec.Fail, "stopped answering")))
}

// serveWithQuirk runs an SGW with a quirk, as a node that the command cannot restart.
func serveWithQuirk(t *testing.T, quirk string) {
	t.Helper()
	self, _ := os.Executable() // after an error, the node does not start
	node := exec.Command(self, quirkWord, "sgw", quirk)
	node.Dir = filepath.Dir(testenv.Write(t, t.TempDir(), "node.conf", "Address: "+nodeAddress+"\n"))
	start(t, node)
}

func TestTheProbeHarmsNoMME(t *testing.T) {
	results := servingAt(try(t, "--live", "mme"), nodeAddress).
		against("role: mme\naddress: " + nodeAddress + "\n" + hasty + quirky("mme", "dies on a large TEID, and has no Echo")).exits(1)
	failed := slices.DeleteFunc(results, func(e report.Entry) bool { return e.Verdict != spec.Fail })
	NewWithT(t).Expect(failed).To(HaveEach(HaveField("ID", MatchRegexp(`UNKNOWN-TEID|T-FLAG|ECHO-OK`))))
}

func TestASharedNodeGetsTheVerdictsOfOneThatIsAlone(t *testing.T) {
	seeded := func(name string) string {
		return "command: roamcheck serve sgw --config node.conf --fault " + name + "\n"
	}
	for id, command := range map[string]string{
		"SGW-ECHO-VERSION-1":  quirky("sgw", "answers GTPv1 at port 2123"),
		"SGW-CS-UNKNOWN-TYPE": seeded("sgw-answers-junk-from-2123"),
		"SGW-DS-FAR-SILENT":   seeded("sgw-forgets-silent-deletion"),
		"SGW-ECHO-COUNTER":    seeded("sgw-mirrors-recovery"),
	} {
		r := servingAt(try(t, "--live=false", "--strict", "SGW-CS-OK", "SGW-MB-OK", id), nodeAddress).
			against(nodeTarget + command + "parameters: {aftermath: 1ms, t3: 1s, n3: 2, answer_timeout: 1s}")
		NewWithT(t).Expect(r.exits(1)).To(only(id, verdict(spec.Fail, "")))
	}
}

func TestEightIMSIsServeOneRowAtATime(t *testing.T) {
	serveReference(t, "Address: "+nodeAddress+"\nManagementPort: 8888\n", "sgw", "--management", nodeAddress)
	r := try(t, "--live=false", "--jobs", "8", "SGW-*-OK", "SGW-CS-OUTSTANDING", "SGW-MODEL").against(nodeTarget + "parameters: {imsi: 001010000000011-001010000000018}")
	NewWithT(t).Expect(r.exits(0)).To(HaveEach(passed))
	expectStatus(t, `sessions 0\b`)
}

func TestTheUserPlaneStandInIsInTheCapture(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		r := run("SGW-??-OK", "SGW-DDN-OK").against("role: sgw\naddress: " + nodeAddress + "\n" + hasty + quirky("sgw", "has a user plane") +
			"peers: {mme: 127.0.88.3, pgw: 127.0.88.4, upf: " + upfAddress + "}")
		results := r.exits(0)
		g.Expect(results).To(only("SGW-DDN-OK", verdict(spec.Unsupported, "peers.upf")))
		packets := testenv.Tshark(r.t, filepath.Join(r.Dir, "out", results[1].Pcap), nil, "_ws.malformed", "_ws.expert", "pfcp.msg_type", "pfcp.f_teid.ipv4_addr", "gtpv2.message_type", "e212.imsi")
		g.Expect(packets).To(And(HaveEach(And(HaveKeyWithValue("_ws.malformed", ""), HaveKeyWithValue("_ws.expert", ""))),
			ContainElement(And(HaveKeyWithValue("pfcp.msg_type", "51"), HaveKeyWithValue("pfcp.f_teid.ipv4_addr", upfAddress)))))
		for _, p := range packets { // no other row's sessions
			if p["pfcp.msg_type"] == "50" {
				g.Expect(packets).To(ContainElement(And(HaveKeyWithValue("gtpv2.message_type", "32"), HaveKeyWithValue("e212.imsi", p["e212.imsi"]))))
			}
		}
	})
}

func TestAPGWGetsItsRulesOverTCP(t *testing.T) {
	everywhere(t, func(g Gomega, run func(...string) *trial) {
		r := run("PGW-PCC-INSTALL", "PGW-PCC-CHANGE-QOS", "PGW-PCC-REMOVE", "PGW-PCC-DENIED", "PGW-PCC-TERMINATED", "PGW-S2B-CB", "PGW-RESTART-OWN").
			with("pgw.conf", "Address: "+nodeAddress+"\nPCRF: 127.0.88.5\n").
			against("role: pgw\naddress: " + nodeAddress + "\ncommand: roamcheck serve pgw --config pgw.conf\npeers: {sgw: 127.0.88.3, pcrf: 127.0.88.5}\n" + hasty)
		g.Expect(r.exits(0)).To(HaveEach(passed))
	})
}

func TestNoPacketIsSentThroughAPGWOutsideTheLab(t *testing.T) {
	g := NewWithT(t)
	r := servingAt(try(t, "--live=false", "PGW-UP-UL", "PGW-UP-DL", "PGW-UP-MOVED", "PGW-UP-FAULTY-CUT"), nodeAddress).
		against("role: pgw\naddress: " + nodeAddress + "\ncommand: roamcheck serve pgw --config node.conf\npeers: {sgw: 127.0.88.3}\n" + hasty)
	results := r.exits(0)
	g.Expect(results).To(HaveEach(verdict(spec.Unsupported, "--live")))
	for _, result := range results {
		g.Expect(result.Signals).NotTo(ContainElement(BeElementOf("G-PDU", "IP packet")), result.ID)
	}
}

func TestNextEPCsPGWKeepsToItsBaseline(t *testing.T) {
	testenv.Tool(t, "nextepc-pgwd", "nextepc-pgw")
	tun, err := os.OpenFile("/dev/net/tun", os.O_RDWR, 0)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	g := NewWithT(t)
	g.Expect(tun.Close()).To(Succeed())
	r := try(t, "--live", "--target", fixture(t, "nextepc/pgw-target.yaml"), "--baseline", fixture(t, "nextepc/pgw-baseline.yaml"))
	g.Expect(r.meanwhile(t).exits(0)).To(ContainElements(
		And(HaveField("ID", "PGW-CS-OK"), passed), And(HaveField("ID", "PGW-CS-SECOND-PDN"), passed), And(HaveField("ID", "PGW-DS-FORGETS"), passed),
		And(HaveField("ID", "PGW-UP-UL"), passed), And(HaveField("ID", "PGW-UP-DL"), passed),
		And(HaveField("ID", "PGW-DBC-OK"), verdict(spec.Fail, "no reply"))))

	// That row has a dedicated bearer, which the PCRF has called for.
	packets := testenv.Tshark(t, filepath.Join(r.Dir, "out", "pcap", "PGW-DBC-OK.pcapng"), nil,
		"_ws.malformed", "_ws.expert", "diameter.cmd.code", "diameter.Result-Code", "diameter.QoS-Class-Identifier", "gtpv2.message_type", "gtpv2.bearer_qos_label_qci")
	g.Expect(packets).To(And(HaveEach(And(HaveKeyWithValue("_ws.malformed", ""), HaveKeyWithValue("_ws.expert", ""))), ContainElements(
		And(HaveKeyWithValue("diameter.cmd.code", "272"), HaveKeyWithValue("diameter.Result-Code", "2001")),
		And(HaveKeyWithValue("diameter.cmd.code", "258"), HaveKeyWithValue("diameter.QoS-Class-Identifier", "1")),
		And(HaveKeyWithValue("gtpv2.message_type", "95"), HaveKeyWithValue("gtpv2.bearer_qos_label_qci", "1")))))
	g.Expect(os.ReadFile(filepath.Join(r.Dir, "out", "report.html"))).To(And(ContainSubstring("<b>pcrf</b>"), ContainSubstring("Re-Auth-Request install=voice")))
}
