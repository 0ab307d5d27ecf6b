package cli_test

import (
	"bufio"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	. "github.com/onsi/gomega"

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
		began := time.Now()
		f()
		least = min(least, time.Since(began).Seconds())
	}
	return least
}

func secondsOfCommand(b *testing.B, program string, args ...string) float64 {
	b.Helper()
	return secondsOf(func() { NewWithT(b).Expect(exec.CommandContext(b.Context(), program, args...).Run()).To(Succeed()) })
}

// built is the program, so that its start is timed too.
func built(b *testing.B) string {
	b.Helper()
	program := filepath.Join(b.TempDir(), "roamcheck")
	NewWithT(b).Expect(exec.CommandContext(b.Context(), "go", "build", "-o", program, "../..").CombinedOutput()).To(BeEmpty())
	return program
}

func BenchmarkCaptureBesideTshark(b *testing.B) {
	program, tshark, path := built(b), testenv.Tool(b, "tshark", "tshark"), generated(b, 200_000)
	for command, theirs := range map[string][]string{"check": {"-2", "-T", "fields", "-e", "gtpv2.response_in"}, "decode": {"-V"}} {
		ours, other := secondsOfCommand(b, program, command, path), secondsOfCommand(b, tshark, append([]string{"-r", path}, theirs...)...)
		b.ReportMetric(ours, command+"-s")
		b.ReportMetric(other/ours, command+"-times-tshark")
	}
}

func BenchmarkCaptureTenTimesAsLong(b *testing.B) {
	program, short, long := built(b), generated(b, 200_000), generated(b, 2_000_000)
	b.ReportMetric(secondsOfCommand(b, program, "check", long)/secondsOfCommand(b, program, "check", short), "times")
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
