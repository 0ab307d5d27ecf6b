// Package pasted finds packets in text as people paste it: plain hex, hex dumps, literals of programs, base64 and logs.
// It reads a line at a time, in memory that does not grow with the text.
package pasted

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/helper/textfile"
)

const (
	// MaxPacket is the most octets that one dump, array or wrapped packet may have.
	MaxPacket = 1 << 17
	// maxLine holds the largest datagram at six characters an octet.
	maxLine = 1 << 19
)

// Framing is what a reader knows of the packets that it looks for.
type Framing interface {
	// Extent is the size that the packet at the start of b declares, or 0 if that cannot be told.
	Extent(b []byte) int
	// Begins tells whether b starts as a packet of a known type does.
	Begins(b []byte) bool
}

// Reader reads one text.
type Reader struct {
	Framing
	// Packet gets each packet with its first line. The octets are valid only during the call.
	Packet func(line int, octets []byte) error
	// Remark is told wherever the text can be read in two ways, and which was chosen.
	Remark func(string)
	// Skipped counts the lines that hold no packet, other than blank ones and comments.
	Skipped int

	line    int
	wrapped wrapped
	dump    dump
	array   array
	// isEmbedded says that packets have come in a form that stands among other text.
	found, isEmbedded bool
	// Wireshark may follow a frame with dumps of what it has derived from it.
	hasFrames, isDerived bool
	hasToldOfWords       bool
	// firstSkipped is why the first skipped line is not hex, and firstStray is that for the first that is not from a log either.
	firstSkipped, firstStray error
	err                      error
}

// Read reads to the end, or to the first error. In a text of nothing but plain hex, any other line is an error, which
// comes after the packets.
func (r *Reader) Read(in *bufio.Reader) error {
	lines := textfile.Lines(in, maxLine)
	for r.err == nil && lines.Scan() {
		r.line++
		r.take(withoutDebugger(termtext.Uncoloured(lines.Text())))
	}
	r.endArray()
	r.endDump()
	r.unwrap(0)
	switch {
	case r.err != nil:
		return r.err
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return fmt.Errorf("line %d has more than %d characters", r.line+1, maxLine)
	case !r.found:
		return cmp.Or(lines.Err(), r.firstStray, r.firstSkipped)
	case !r.isEmbedded:
		return cmp.Or(lines.Err(), r.firstStray)
	}
	return lines.Err()
}

var (
	comment    = regexp.MustCompile(`^\s*(#|//)`)
	dataSource = regexp.MustCompile(`^(\S.*) \(\d+ bytes?\):\s*$`)
	// ofLog matches a line with a time of day, a tag or a label, a heading, a rule, a shell's prompt, and a fence of Markdown.
	ofLog = regexp.MustCompile(`(^|[^:\w]|T)\d\d:\d\d:\d\d($|[^:]|: )|^\s*\[[^\]]*[G-Zg-wyz][^\]]*\]|^[A-Z][\w ]*[g-z][\w ]*: |:\s*$|^\s*[=_*~]{4,}\s*$|^\$ |^\s*` + "```")
)

func (r *Reader) take(text string) {
	isBlank := strings.TrimSpace(text) == ""
	if isBlank || comment.MatchString(text) {
		r.wrapped.isParted = r.wrapped.isParted || isBlank
		r.pauseDump()
		return
	}
	octets, err := parseHex(text)
	switch isWhole := err == nil && r.isPacket(octets); {
	case r.continuesArray(text), r.continuesDump(text):
	case isWhole:
		r.piece(octets, inHex)
	case r.beginsDump(text, err == nil), r.readsStrings(text), r.readsArrays(text), r.readsBase64(text):
	case strings.TrimSpace(text) == "*" && len(r.wrapped.pieces) > 0:
		r.fail(r.line, "a dump without offsets does not say how many lines a * stands for; give od or hexdump -v")
	case err == nil && r.hasFields(text) && r.readsLog(text):
	case err == nil && (!ofLog.MatchString(text) || r.Begins(octets)):
		r.piece(octets, inHex)
	case r.readsLog(text):
	default:
		r.skip(text, err)
	}
}

func (r *Reader) skip(text string, why error) {
	r.pauseDump()
	r.Skipped++
	r.wrapped.isParted = true
	if m := dataSource.FindStringSubmatch(text); m != nil {
		r.endDump()
		r.hasFrames = r.hasFrames || m[1] == "Frame"
		r.isDerived = r.hasFrames && m[1] != "Frame"
	}
	if r.firstStray == nil && why != nil {
		why = fmt.Errorf("line %d: %w; want a capture, or messages in hex, as a dump, as a literal or in base64", r.line, why)
		if r.firstSkipped = cmp.Or(r.firstSkipped, why); !ofLog.MatchString(text) {
			r.firstStray = why
		}
	}
}

func (r *Reader) isWhole(b []byte) bool  { return len(b) > 0 && r.Extent(b) == len(b) }
func (r *Reader) isPacket(b []byte) bool { return r.Begins(b) && r.isWhole(b) }

func (r *Reader) fail(line int, cause string) {
	if r.err == nil {
		r.err = fmt.Errorf("line %d: %s", line, cause)
	}
}

func (r *Reader) emit(line int, octets []byte) {
	if r.err == nil && len(octets) > 0 {
		r.found, r.err = true, r.Packet(line, octets)
	}
}

// emitAll is for octets that nothing but their Lengths parts into packets.
func (r *Reader) emitAll(line int, octets []byte) {
	packets := Split(r.Framing, octets)
	if len(packets) > 1 {
		r.remark(fmt.Sprintf("line %d: %d messages follow each other, and are read apart; as one datagram, they would have a wrong Length", line, len(packets)))
	}
	for _, p := range packets {
		r.emit(line, p)
	}
}

// Split parts octets that are nothing but whole packets. It leaves any others in one piece.
func Split(f Framing, octets []byte) (packets [][]byte) {
	for rest := octets; len(rest) > 0; {
		n := f.Extent(rest)
		if n == 0 || n > len(rest) || !f.Begins(rest) {
			return [][]byte{octets}
		}
		packets, rest = append(packets, rest[:n]), rest[n:]
	}
	return packets
}

func (r *Reader) remark(text string) {
	if r.err == nil {
		r.Remark(text)
	}
}
