package cli_test

import (
	"bufio"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/internal/helper/testenv"
	"github.com/roamcheck/roamcheck/internal/project/traffic"
	"github.com/roamcheck/roamcheck/internal/support/check"
)

// generated is a capture of that many messages, with 5,000 UEs attached at a time.
func generated(b *testing.B, messages traffic.UE) string {
	b.Helper()
	const live = 5000
	path := filepath.Join(b.TempDir(), "generated.pcap")
	file, err := os.Create(path)
	NewWithT(b).Expect(err).NotTo(HaveOccurred())
	w := bufio.NewWriter(file)
	NewWithT(b).Expect([]error{traffic.Write(w, traffic.Of((messages+4*live)/10, live)), w.Flush(), file.Close()}).To(HaveEach(Succeed()))
	return path
}

// secondsOf is the least of three times.
func secondsOf(f func()) float64 {
	least := math.Inf(1)
	for range 3 {
		runtime.GC()
		began := time.Now()
		f()
		least = min(least, time.Since(began).Seconds())
	}
	return least
}

func secondsOfCommand(b *testing.B, args ...string) float64 {
	b.Helper()
	return secondsOf(func() {
		NewWithT(b).Expect(cli.Main(roamcheck.Suites(), args, nil, io.Discard, os.Stderr)).To(BeZero())
	})
}

func BenchmarkCaptureBesideTshark(b *testing.B) {
	tshark, path := testenv.Tool(b, "tshark", "tshark"), generated(b, 200_000)
	for command, theirs := range map[string][]string{"check": {"-2", "-T", "fields", "-e", "gtpv2.response_in"}, "decode": {"-V"}} {
		ours := secondsOfCommand(b, command, path)
		other := secondsOf(func() {
			NewWithT(b).Expect(exec.CommandContext(b.Context(), tshark, append([]string{"-r", path}, theirs...)...).Run()).To(Succeed())
		})
		b.ReportMetric(ours, command+"-s")
		b.ReportMetric(other/ours, command+"-times-tshark")
	}
}

func BenchmarkCaptureTenTimesAsLong(b *testing.B) {
	short, long := generated(b, 200_000), generated(b, 2_000_000)
	b.ReportMetric(secondsOfCommand(b, "check", long)/secondsOfCommand(b, "check", short), "times")
}

// BenchmarkCaptureMemory weighs what the checker keeps, with all UEs attached and after nearly all have left.
func BenchmarkCaptureMemory(b *testing.B) {
	const ues = 200_000
	inUse := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	kept := func(live traffic.UE) float64 {
		before, c := inUse(), check.New(check.Options{Found: func(f check.Finding) { b.Fatal(f) }})
		for d := range traffic.Datagrams(traffic.Of(ues, live)) {
			c.Take(d)
		}
		defer c.Finish()
		return inUse() - before
	}
	b.ReportMetric(kept(ues)/ues, "B/UE-on-both-sides")
	b.ReportMetric(kept(1)/1e6, "MB-without-sessions")
}
