package finding

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Crash is how an implementation has died.
type Crash struct {
	// How is the signal, the exit status or the panic.
	How string
	// Words are the assertion or the panic in its output, and Frame is the top of its stack there. Either may be empty.
	Words, Frame string
}

// String gives the frame only where the words do not say enough.
func (c Crash) String() string {
	text := c.How
	if c.Words != "" && !strings.Contains(text, c.Words) {
		text += ": " + c.Words
	}
	if c.Frame != "" && !fileAndLine.MatchString(c.Words) {
		text += ", at " + c.Frame
	}
	return text
}

// How many of an output's last lines may tell of a crash, and how many lines an excerpt has in all and before the fatal one.
const lastWords, excerptLines, linesBefore = 80, 20, 6

var (
	// fatal matches what runtimes, sanitisers and logging libraries write when a program ends itself.
	fatal = regexp.MustCompile(`(?i:assertion|assert\b.*fail)|\bFATAL\b|^panic: |^fatal error: |panicked at|^Exception in thread|^terminate called|` +
		`ERROR: \w+Sanitizer|runtime error: |^[\w.]+(Error|Exception)(: |$)`)
	// ofMemory is those that go with a segmentation fault. An assertion before one has not ended the program.
	ofMemory = regexp.MustCompile(`Sanitizer|^panic: |^fatal error: |(?i:segmentation|SIGSEGV)`)
	// frame matches a line of a stack trace as glibc, gdb and the sanitisers, Go, Java and Python write it.
	frame = regexp.MustCompile(`^\S+\(\w*\+0x[0-9a-f]+\)|^#\d+ +.*|^\S+\.go:\d+|^at \S+\(.*\)|^File ".*", line \d+`)
	// ofRuntime are the frames that only report the crash.
	ofRuntime = regexp.MustCompile(`(?i)abort|assert|raise|backtrace|libc\.so|libasan|sanitizer|interceptor|(^|/)runtime/|panic\.go`)

	// stamp is a log line's time and process, and address is what moves from one start to the next.
	stamp       = regexp.MustCompile(`^[\[=\s]*[\d/:.,+TZ -]*\d[\]:=\s]+`)
	address     = regexp.MustCompile(` ?\[?0x[0-9a-f]{6,}\]?`)
	fileAndLine = regexp.MustCompile(`\.\w+:\d+`)
	value       = regexp.MustCompile(`(\.\w+:\d+|\+0x[0-9a-f]+|line \d+)|0x[0-9a-f]+|\d+`)
)

// readOutput returns an output's last lines without their colours, and the place of the one that tells of the crash, or -1.
// Of several fatal lines in a row, the first has the cause.
func readOutput(r spec.Result) (lines []string, first int) {
	for line := range strings.Lines(strings.TrimSpace(termtext.Uncoloured(r.Output))) {
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	// A panic that was caught has its stack below the frames of the catcher.
	if i := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "panic(") }); i >= 0 && !slices.ContainsFunc(lines, fatal.MatchString) {
		return lines[i:min(len(lines), i+excerptLines)], -1
	}
	lines = lines[max(len(lines)-lastWords, 0):]
	isOfMemory := r.Death != nil && strings.Contains(r.Death.How, "segmentation")
	tells := func(line string) bool {
		line = strings.TrimSpace(line)
		return fatal.MatchString(line) && !frame.MatchString(line) && (!isOfMemory || ofMemory.MatchString(line))
	}
	first = len(lines) - 1
	for first >= 0 && (!tells(lines[first]) || (first > 0 && tells(lines[first-1]))) {
		first--
	}
	return lines, first
}

// Excerpt is the part of a dead or stuck implementation's output that tells why, or else its end.
func Excerpt(r spec.Result) []string {
	lines, first := readOutput(r)
	start := max(len(lines)-excerptLines, 0)
	if first >= 0 {
		start = min(start, max(first-linesBefore, 0))
	}
	return lines[start:min(len(lines), start+excerptLines)]
}

func crashOf(r spec.Result) Crash {
	c := Crash{How: "died"}
	if r.Death != nil {
		c.How = strings.TrimPrefix(r.Death.How, "signal: ")
	}
	lines, first := readOutput(r)
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	if first >= 0 {
		c.Words = address.ReplaceAllString(stamp.ReplaceAllString(lines[first], ""), "")
	}
	isTop := func(line string) bool { return frame.MatchString(line) && !ofRuntime.MatchString(line) }
	stack := lines[first+1:]
	if !slices.ContainsFunc(stack, isTop) { // Python writes its stack first, and the top last.
		stack = slices.Clone(lines[:first+1])
		slices.Reverse(stack)
	}
	if i := slices.IndexFunc(stack, isTop); i >= 0 {
		c.Frame = strings.TrimPrefix(address.ReplaceAllString(frame.FindString(stack[i]), ""), "at ")
	}
	return c
}

// signature is what the rows of one crash have in common.
type signature struct {
	role, how, where string
	// The protocol and the trigger stand in for the place, if the output does not tell it.
	publication, trigger string
}

func crashes(died, all []spec.Result) (findings []Finding) {
	// A row is known by a variant that has died, so those come first.
	died = slices.Concat(slices.DeleteFunc(slices.Clone(died), isAlive), slices.DeleteFunc(slices.Clone(died), func(r spec.Result) bool { return r.Died }))
	for _, rows := range groupBy(died, func(r spec.Result) signature {
		c := crashOf(r)
		s := signature{role: r.Role, how: value.ReplaceAllString(c.How, "$1"), where: value.ReplaceAllString(c.Words+c.Frame, "$1")}
		if s.where == "" {
			s.publication, s.trigger = publicationOf(r), triggerOf(r, died, all)
		}
		return s
	}) {
		f := newFinding(rows)
		i := slices.IndexFunc(f.Rows, func(r spec.Result) bool { return r.Died })
		f.Rows[0], f.Rows[i] = f.Rows[i], f.Rows[0]
		c := crashOf(f.Example())
		f.Crash, f.Title = &c, titleOfCrash(f)
		findings = append(findings, f)
	}
	return findings
}

func publicationOf(r spec.Result) string {
	if len(r.Clauses) == 0 {
		return ""
	}
	publication, _, _ := strings.Cut(r.Source, " "+r.Clauses[0])
	return publication
}

func isAlive(r spec.Result) bool { return !r.Died }

// triggerOf names what a silent crash has followed. That is what was unusual about the stimulus, whatever its message.
// For an ordinary message it is the message, unless the implementation has survived that elsewhere.
func triggerOf(r spec.Result, died, all []spec.Result) string {
	_, how := unusualIn(failureOf(r).Doing)
	for _, other := range died {
		if _, less := unusualIn(failureOf(other).Doing); less != "" && strings.HasPrefix(how, less+" ") {
			how = less
		}
	}
	last := lastSignal(r)
	if how == "" && slices.ContainsFunc(all, func(other spec.Result) bool {
		return other.Verdict == spec.Pass && slices.Contains(other.Signals, last)
	}) {
		return r.Place()
	}
	return cmp.Or(how, last)
}

func lastSignal(r spec.Result) string {
	if len(r.Signals) == 0 {
		return ""
	}
	return r.Signals[len(r.Signals)-1]
}
