//go:build live && linux

package main

import (
	"cmp"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/support/report"
	"github.com/roamcheck/roamcheck/support/spec"
)

func TestTheLabNeedsNoRoot(t *testing.T) {
	const nobody = 65534
	r := try(t, "--live", "ma", "mep", "gwp")
	if os.Geteuid() == 0 {
		NewWithT(t).Expect(cmp.Or(os.Chmod(filepath.Dir(r.Dir), 0o755), os.Chown(r.Dir, nobody, nobody))).To(Succeed())
		r.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	NewWithT(t).Expect(r.exits(0)).To(HaveEach(passed))
}

func TestWithoutNamespacesItSaysWhatToEnable(t *testing.T) {
	r := try(t, "--live", "MA-1")
	// The limit is that of a user namespace made for this test, not the host's.
	r.Path = testenv.Tool(t, "unshare", "util-linux")
	r.Args = append([]string{"unshare", "-r", "sh", "-c", `echo 0 > /proc/sys/user/max_net_namespaces && exec "$@"`, "sh"}, r.Args...)
	g := NewWithT(t)
	g.Expect(r.Run()).To(MatchError("exit status 2"))
	g.Expect(r.out.String()).To(ContainSubstring("sysctl user.max_user_namespaces"))
}

func TestFaultsFailTheSameRowsLive(t *testing.T) {
	for _, c := range [][]string{
		{"ma-advert-never-expires", "MA-1?"},
		{"ma-reads-past-the-end", "MA-X?"},
		{"mep-never-unsubscribes", "MEP-?"},
		{"mep-never-subscribes", "MEP-1*"},
		{"mep-updates-gateway-last", "MEP-?"},
		{"gwp-stale-checksum", "GW_P-1*"},
		{"gwp-ignores-leave", "GW_P-X?"},
	} {
		t.Run(c[0], func(t *testing.T) {
			verdicts := func(results []report.Entry) (all []string) {
				for _, r := range results {
					all = append(all, r.ID+" "+string(r.Verdict))
				}
				return all
			}
			NewWithT(t).Expect(verdicts(try(t, "--live", "--fault", c[0], c[1]).exits(1))).
				To(And(Equal(verdicts(try(t, "--fault", c[0], c[1]).exits(1))), ContainElement(HaveSuffix(" fail"))))
		})
	}
}

func TestATargetTakesTheReferencesPlace(t *testing.T) {
	g := NewWithT(t)
	g.Expect(try(t, "--live").against("role: gwp\ncommand: roamcheck serve gwp --config {config}").exits(0)).
		To(HaveEach(And(passed, HaveField("Suite", "gwp"))))
	g.Expect(try(t, "MA-3").against("role: ma\ncommand: roamcheck serve ma").exits(0)).
		To(HaveExactElements(passed, verdict(spec.Unsupported, "ma_test2.conf")))

	const lax = "role: mep\ncommand: roamcheck serve mep --fault mep-never-busy"
	g.Expect(try(t, "MEP-X8").against(lax).exits(0)).To(ConsistOf(verdict(spec.Fail, "busy")))
	g.Expect(try(t, "MEP-X8", "--strict").against(lax).exits(1)).To(ConsistOf(verdict(spec.Fail, "busy")))
}

func TestAProgramThatDiesFailsOneRow(t *testing.T) {
	results := try(t, "MEP-X12", "MEP-X-NONE-REG_REQ").against("role: mep\ncommand: roamcheck serve mep --fault mep-reads-past-the-end").exits(1)
	NewWithT(t).Expect(results).To(HaveExactElements(
		And(verdict(spec.Fail, "died: exit status 2"), HaveField("Output", ContainSubstring("panic: index out of range"))), passed))
}

// impostor speaks just enough of the management protocol to misbehave.
const impostor = `#!/usr/bin/env python3
import socket, sys, time
conn = socket.create_server(("127.0.0.1", 8888)).accept()[0]
udp = socket.socket(type=socket.SOCK_DGRAM)
for line in conn.makefile():
    if sys.argv[1] == "hang": time.sleep(600)
    if sys.argv[1] == "close": conn.shutdown(socket.SHUT_RDWR); time.sleep(600)
    while sys.argv[1] == "babble": conn.send(b"x\n" * 999)
    for _ in range(50000 if sys.argv[1] == "flood" else 0): udp.sendto(b"x", ("192.168.60.1", 434))
    conn.send(b"state IDLE\nok\n")
`

func TestAProgramThatDoesNotCooperatePassesNoRow(t *testing.T) {
	testenv.Tool(t, "python3", "python3")
	for command, reason := range map[string]string{
		"sleep 600":         "did not listen",
		"yes":               "did not listen",
		"./impostor hang":   "hangs",
		"./impostor close":  "closed its management connection",
		"./impostor babble": "floods its management port",
		"./impostor flood":  "floods",
	} {
		t.Run(command, func(t *testing.T) {
			results := try(t).with("impostor", impostor).against("role: mep\nparameters: {patience: 3s}\ncommand: " + command).exits(1)
			NewWithT(t).Expect(results).To(HaveEach(verdict(spec.Inconclusive, reason)))
		})
	}
}

// marked lists the processes that have inherited a mark in their environment.
func marked(mark string) []string {
	files, _ := filepath.Glob("/proc/[0-9]*/environ")
	return slices.DeleteFunc(files, func(file string) bool {
		environment, _ := os.ReadFile(file)
		return !strings.Contains(string(environment), mark)
	})
}

func TestNothingIsLeftBehind(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		t.Run(signal.String(), func(t *testing.T) {
			g := NewWithT(t)
			temp := t.TempDir()
			// The script leaves a grandchild in a session of its own.
			r := try(t, "--realtime", "MEP-18", "MEP-19").with("start", "#!/bin/sh\nsetsid sleep 600 &\ntouch started\nexec roamcheck serve mep --config $1").
				against("role: mep\ncommand: ./start {config}")
			r.Env = append(os.Environ(), "TMPDIR="+temp)
			g.Expect(r.Start()).To(Succeed())
			g.Eventually(os.Stat, time.Minute).WithArguments(filepath.Join(r.Dir, "started")).ShouldNot(BeNil())
			g.Expect(len(marked(temp))).To(BeNumerically(">=", 4))

			g.Expect(r.Process.Signal(signal)).To(Succeed())
			if signal == os.Kill {
				r.exits(-1)
			} else {
				g.Expect(r.exits(1)).To(And(HaveLen(2), HaveEach(verdict(spec.Inconclusive, "interrupted"))))
			}
			g.Eventually(marked, time.Minute).WithArguments(temp).Should(BeEmpty())
			g.Expect(os.ReadDir(temp)).To(BeEmpty())
		})
	}
}

func TestNothingOutlivesTheTesterOnTheHost(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) { // Under nohup, the tester would inherit that.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	for name, end := range map[string]func(r *trial, output io.Closer) error{
		"kill -9":       func(r *trial, _ io.Closer) error { return r.Process.Kill() },
		"of its group":  func(r *trial, _ io.Closer) error { return syscall.Kill(-r.Process.Pid, syscall.SIGKILL) },
		"a hangup":      func(r *trial, _ io.Closer) error { return r.Process.Signal(syscall.SIGHUP) },
		"a closed pipe": func(_ *trial, output io.Closer) error { return output.Close() },
	} {
		t.Run(name, func(t *testing.T) {
			g, temp := NewWithT(t), t.TempDir()
			r := servingAt(try(t), nodeAddress).with("start", "#!/bin/sh\nsetsid sleep 600 &\nsleep 600 &\ntouch started\nexec roamcheck serve sgw --config node.conf").
				against(nodeTarget + "command: ./start {tmp}\ncompanions: [[sleep, '600']]")
			r.Args, r.Stdout, r.Stderr = []string{binary, "run", "--target", "t.yaml", "--verbose"}, nil, nil
			r.Env, r.SysProcAttr = append(os.Environ(), "TMPDIR="+temp), &syscall.SysProcAttr{Setpgid: true}
			output, err := r.StdoutPipe()
			g.Expect(cmp.Or(err, r.Start())).To(Succeed())
			g.Eventually(os.Stat, time.Minute).WithArguments(filepath.Join(r.Dir, "started")).ShouldNot(BeNil())
			g.Expect(end(r, output)).To(Succeed())
			go func() { _, _ = io.Copy(io.Discard, output) }()
			g.Expect(r.Wait()).To(HaveOccurred())
			g.Expect(r.ProcessState.ExitCode()).To(Equal(cmp.Or(map[string]int{"a hangup": 1, "a closed pipe": 2}[name], -1)))
			g.Eventually(marked, time.Minute).WithArguments(temp).Should(BeEmpty())
			g.Eventually(os.ReadDir, time.Minute).WithArguments(temp).Should(BeEmpty())
		})
	}
}

// BenchmarkLive runs the 62 rows of TKN-01-018 in the lab, and reports the
// protocol time that they cover. The target is 20 s.
func BenchmarkLive(b *testing.B) {
	covered := 0.0
	for b.Loop() {
		for _, r := range try(b, "--live", "MA-[0-9]*", "MEP-[0-9]*", "GW_P-[0-9]*").exits(0) {
			covered += r.ProtocolSeconds
		}
	}
	b.ReportMetric(covered/float64(b.N), "protocol-s/op")
}
