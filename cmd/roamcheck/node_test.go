//go:build live && linux

package main

import (
	"fmt"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/gbytes"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/mgmt"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The tests that run on the host's loopback keep to 127.0.88.0/24.
const (
	nodeAddress = "127.0.88.2"
	nodePeers   = "peers: {mme: 127.0.88.3, pgw: 127.0.88.4}\n"
	nodeTarget  = "role: sgw\naddress: " + nodeAddress + "\n" + nodePeers
)

func servingAt(r *trial, address string) *trial {
	return r.with("node.conf", "Address: "+address+"\nT3: 1000\nN3: 2\n")
}

func TestNextEPCKeepsToItsBaseline(t *testing.T) {
	testenv.Tool(t, "nextepc-sgwd", "nextepc-sgw")
	r := try(t, "--live", "--target", fixture(t, "nextepc/target.yaml"), "--baseline", fixture(t, "nextepc/baseline.yaml"))
	results := r.meanwhile(t).exits(0)
	g := NewWithT(t)
	for id, want := range map[string]OmegaMatcher{
		"SGW-CS-OK": passed, "SGW-MB-OK": passed, "SGW-DS-OK": passed, "SGW-CS-DUPLICATE": passed, "SGW-CS-DUPLICATE-NOT-RELAYED": passed,
		"SGW-CS-UNKNOWN-TYPE": passed, "SGW-ECHO-VERSION-1": passed, "SGW-CS-RESEND": passed, "SGW-CS-T3": passed, "SGW-CS-N3": passed,

		"SGW-ECHO-OK":                  verdict(spec.Fail, "no reply"),
		"SGW-CS-TO-PORT":               verdict(spec.Fail, "got one to 127.0.0.3:2123"),
		"SGW-CS-FROM-PORT":             verdict(spec.Fail, "got one from"),
		"SGW-CS-HEARS-AT-SOURCE":       verdict(spec.Fail, "no reply"),
		"SGW-CS-RETURNS-FTEID_1":       verdict(spec.Fail, "no F-TEID.1"),
		"SGW-CS-MISSING-RAT_TYPE":      verdict(spec.Fail, "got cause 16"),
		"SGW-CS-MISSING-BC_BEARER_QOS": verdict(spec.Fail, "got cause 16"),
		"SGW-CS-MISSING-APN":           verdict(spec.Fail, "no reply"),
		"SGW-MB-UNKNOWN-TEID":          verdict(spec.Fail, ""),
		"SGW-CS-VERSION-3":             verdict(spec.Fail, "Create Session Response with cause 16"),
		"SGW-CS-UNKNOWN-IE":            verdict(spec.Fail, "no reply"),
		"SGW-CS-FAR-SILENT":            verdict(spec.Fail, "no reply"),
	} {
		g.Expect(results).To(ContainElement(And(HaveField("ID", id), want)), id)
	}
	page := pageOf(t, r)
	g.Expect(len(page)).To(BeNumerically("<", 1_500_000))
	g.Expect(regexp.MustCompile(`id="finding-1">\s*<summary>.*`).FindString(page)).To(ContainSubstring("dies on a Modify Bearer Request on an unknown TEID"))
	dialogue := regexp.MustCompile(`(?s)### SGW does not accept a Create Bearer Request.*?</textarea>`).FindString(page)
	g.Expect(dialogue).To(And(ContainSubstring("the same again"), MatchRegexp("no reply in 2s\n```")), "no answer to a probe follows the request")
}

// serveReference runs a reference that outlives the command, and returns once it listens.
func serveReference(t *testing.T, config string, args ...string) {
	t.Helper()
	start(t, exec.Command(binary, append([]string{"serve", "--config", testenv.Write(t, t.TempDir(), "node.conf", config)}, args...)...))
}

func start(t *testing.T, daemon *exec.Cmd) {
	t.Helper()
	g, log := NewWithT(t), gbytes.NewBuffer()
	daemon.Stderr = log
	g.Expect(daemon.Start()).To(Succeed())
	t.Cleanup(func() { _ = daemon.Process.Kill(); _ = daemon.Wait() })
	g.Eventually(log, time.Minute).Should(gbytes.Say("ready"))
}

func TestARunningNodeIsSharedAndLeftClean(t *testing.T) {
	for role, peers := range map[string]string{"sgw": "{mme: 127.0.88.3, pgw: 127.0.88.3}", "pgw": "{sgw: 127.0.88.3}", "mme": "{sgw: 127.0.88.3}"} {
		t.Run(role, func(t *testing.T) {
			g := NewWithT(t)
			serveReference(t, "Address: "+nodeAddress+"\nT3: 1000\nManagementPort: 8888\n", role, "--management", nodeAddress)
			r := try(t).against(fmt.Sprintf("role: %s\naddress: %s\npeers: %s\nparameters: {t3: 1s, n3: 2, imsi: 001010000005000-001010000005399}", role, nodeAddress, peers))
			needsTwoAddresses := And(HaveField("ID", "SGW-UB-NUMBER-OF-MME"), verdict(spec.Unsupported, "different addresses"))
			needsCommand := And(HaveField("ID", HaveSuffix("-RESTART-OWN")), verdict(spec.Unsupported, "a command"))
			needsPCRFOrLab := And(HaveField("ID", HavePrefix("PGW-")), Or(verdict(spec.Unsupported, "peers.pcrf"), verdict(spec.Unsupported, "--live")))
			g.Expect(r.exits(0)).To(HaveEach(Or(passed, needsTwoAddresses, needsCommand, needsPCRFOrLab)))
			expectStatus(t, `sessions 0\b`)
		})
	}
}

// expectStatus asks the daemon that serveReference has started.
func expectStatus(t *testing.T, pattern string) {
	t.Helper()
	g := NewWithT(t)
	conn, err := net.Dial("tcp", fmt.Sprint(nodeAddress, ":", mgmt.DefaultPort))
	g.Expect(err).NotTo(HaveOccurred())
	defer func() { _ = conn.Close() }()
	g.Expect(conn.SetDeadline(time.Now().Add(time.Minute))).To(Succeed())
	_, _ = fmt.Fprintln(conn, mgmt.Show)
	status := gbytes.BufferReader(conn)
	g.Eventually(status, time.Minute).Should(gbytes.Say(pattern))
}

func TestIPv6Transport(t *testing.T) {
	g := NewWithT(t)
	const command = "role: sgw\ncommand: roamcheck serve sgw --config node.conf\n"
	inLab := servingAt(try(t, "--live", "SGW-*-OK", "SGW-CS-RE*", "SGW-UP-?L", "SGW-UP-UNKNOWN-NAMED", "SGW-UP-ERROR", "SGW-HO-X2", "--skip", "*-STAYS").against(command+"address: fd00::2\npeers: {mme: fd00::3, pgw: fd00::4}"), "fd00::2")
	g.Expect(inLab.exits(0)).To(HaveEach(passed))
	// With one loopback address, the fake peers cannot have port 2123.
	alone := servingAt(try(t, "--live", "SGW-CS-OK", "SGW-ECHO-OK", "SGW-CS-MISSING-APN").against(command+"address: '::1'"), "::1")
	g.Expect(alone.exits(0)).To(HaveExactElements(verdict(spec.Unsupported, "under peers"), passed, verdict(spec.Unsupported, "under peers")))
}

// listen stands in for a node, and gives each datagram to a function.
func listen(t *testing.T, address string, each func(*net.UDPConn, []byte, netip.AddrPort)) {
	t.Helper()
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.MustParseAddrPort(address)))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = conn.Close() })
	go func() {
		buffer := make([]byte, 1<<16)
		for n, from, err := conn.ReadFromUDPAddrPort(buffer); err == nil; n, from, err = conn.ReadFromUDPAddrPort(buffer) {
			each(conn, buffer[:n], from)
		}
	}()
}

func TestANodeThatDoesNotCooperatePassesNoRow(t *testing.T) {
	for name, each := range map[string]func(*net.UDPConn, []byte, netip.AddrPort){
		"nobody": nil,
		"silent": func(*net.UDPConn, []byte, netip.AddrPort) {},
		"mirror": func(c *net.UDPConn, b []byte, from netip.AddrPort) { _, _ = c.WriteToUDPAddrPort(b, from) },
	} {
		t.Run(name, func(t *testing.T) {
			if each != nil {
				listen(t, nodeAddress+":2123", each)
			}
			results := try(t).against(nodeTarget + "parameters: {answer_timeout: 300ms}").exits(1)
			NewWithT(t).Expect(results).To(HaveEach(verdict(spec.Inconclusive, "does not answer at "+nodeAddress+":2123")))
		})
	}
}

func TestARequestThatABusyNodeLosesIsResent(t *testing.T) {
	seen := map[uint32]bool{}
	listen(t, nodeAddress+":2123", func(c *net.UDPConn, b []byte, from netip.AddrPort) {
		m, _ := wire.Decode(b)
		reply := wire.NewMessage(m.Type+1, 0, m.Sequence, wire.New(wire.Cause{Value: wire.ContextNotFound}))
		if datagram, _ := reply.MarshalBinary(); m.Type == wire.EchoRequest || (m.Type == wire.UpdateBearerRequest && seen[m.Sequence]) {
			_, _ = c.WriteToUDPAddrPort(datagram, from)
		}
		seen[m.Sequence] = true
	})
	r := try(t, "MME-?B-UNKNOWN-TEID").against("role: mme\naddress: " + nodeAddress + "\npeers: {sgw: 127.0.88.3}")
	NewWithT(t).Expect(r.exits(1)).To(HaveExactElements(passed, verdict(spec.Fail, "no reply"), verdict(spec.Fail, "no reply")))
}

func TestAnAddressInUseIsSaidPlainly(t *testing.T) {
	listen(t, "127.0.88.4:2123", func(*net.UDPConn, []byte, netip.AddrPort) {})
	NewWithT(t).Expect(try(t).against(nodeTarget).exits(2)[0]).To(verdict(spec.Error, "cannot listen on 127.0.88.4:2123: address already in use"))
}

func TestAnotherProgramCannotAnswerForTheCommand(t *testing.T) {
	serveReference(t, "Address: "+nodeAddress, "sgw")
	r := servingAt(try(t, "SGW-ECHO-OK", "SGW-CS-OK").against(nodeTarget+"command: roamcheck serve sgw --config node.conf --fault sgw-no-echo"), nodeAddress)
	NewWithT(t).Expect(r.exits(2)).To(And(
		ContainElement(verdict(spec.Error, "another program already listens on "+nodeAddress+":2123")), Not(ContainElement(passed))))
}

func TestTheRowThatKillsASharedNodeIsFound(t *testing.T) {
	rows := []string{"SGW-CS-OK", "SGW-CS-*-TYPE", "SGW-CS-TYPE-0", "SGW-CS-CUT-HEADER", "SGW-*-STRAY-RESPONSE"}
	g := NewWithT(t)
	r := servingAt(try(t, rows...).against(nodeTarget+"command: roamcheck serve sgw --config node.conf --fault sgw-trusts-the-header"), nodeAddress)
	for _, result := range r.exits(1) {
		g.Expect(result).To(map[bool]OmegaMatcher{true: verdict(spec.Fail, "died"), false: passed}[result.ID == "SGW-CS-CUT-HEADER"], result.ID)
	}

	// A node that is not started again ends the run, and no row is blamed for the crash.
	serveReference(t, "Address: "+nodeAddress, "sgw", "--fault", "sgw-trusts-the-header")
	g.Expect(try(t, rows...).against(nodeTarget).exits(1)).To(And(
		HaveEach(Or(passed, HaveField("Verdict", spec.Inconclusive))), ContainElement(verdict(spec.Inconclusive, "--jobs 1"))))
}

func TestTsharkReadsTheNodeCapturesAsMeant(t *testing.T) {
	g := NewWithT(t)
	path, frames := try(t, "--live", "SGW-*", "PGW-*", "MME-*").joined()
	packets := testenv.Tshark(t, path, nil, "frame.comment", "_ws.malformed", "gtpv2.message_type", "gtpv2.seq", "gtp.message", "gtp.teid", "gtp.teid_data")
	g.Expect(packets).To(HaveLen(len(frames)))
	control, user := 0, map[gtpu.MessageType]bool{}
	for i, p := range packets {
		if p["frame.comment"] == report.OnPurpose {
			continue
		}
		g.Expect(p["_ws.malformed"]).To(BeEmpty(), "packet %d", i+1)
		switch payload := frames[i][14+20+8:]; {
		case p["gtpv2.message_type"] != "":
			m, _ := wire.Decode(payload)
			g.Expect(strings.Split(p["gtpv2.message_type"], ",")[0]).To(Equal(fmt.Sprint(uint8(m.Type))), "packet %d", i+1)
			g.Expect(p["gtpv2.seq"]).To(HavePrefix(fmt.Sprintf("0x%06x", m.Sequence)), "packet %d", i+1)
			control++
		case p["gtp.teid"] != "":
			if m, err := gtpu.Decode(payload); err == nil { // The rest is GTPv1-C.
				g.Expect(p).To(And(HaveKeyWithValue("gtp.message", fmt.Sprintf("0x%02x", uint8(m.Type))), HaveKeyWithValue("gtp.teid", fmt.Sprintf("0x%08x", m.TEID))))
				if lost, named := m.Lost(); named {
					g.Expect(p["gtp.teid_data"]).To(Equal(fmt.Sprintf("0x%08x", lost.TEID)), "packet %d", i+1)
				}
				user[m.Type] = true
			}
		}
	}
	g.Expect(control).To(BeNumerically(">", 3000))
	g.Expect(user).To(HaveLen(5))
}

func TestGinkgoInParallelTestsAUDPTargetOnlyInTheLab(t *testing.T) {
	g, dir := NewWithT(t), t.TempDir()
	testenv.Write(t, dir, "node.conf", "Address: "+nodeAddress)
	target := testenv.Write(t, dir, "t.yaml", nodeTarget+reference+hasty)
	ginkgo := func(flags ...string) (string, error) {
		cmd := exec.Command("go", slices.Concat([]string{"tool", "ginkgo", "--no-color", "--procs=2", "--label-filter=/SGW-..-OK/"}, flags, []string{"../../gtpv2"})...)
		cmd.Env = append(os.Environ(), "ROAMCHECK_TARGET="+target)
		output, err := cmd.CombinedOutput()
		return string(output), err
	}
	output, err := ginkgo()
	g.Expect(output).To(And(ContainSubstring("ginkgo -p cannot test a UDP target on this host"), ContainSubstring("0 Passed")))
	g.Expect(err).To(HaveOccurred())
	g.Expect(ginkgo("--tags=live")).To(ContainSubstring("6 Passed | 0 Failed"))
}
