// Package capture reads the datagrams out of a capture, a text or a file of raw messages, one at a time, in memory that
// does not grow with the file.
package capture

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/netip"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/textfile"
)

// Datagram is the payload of a UDP datagram, an ICMP message, a GAN message out of a TCP stream, or a message without headers.
type Datagram struct {
	// Number is the packet's in the capture, as Wireshark counts, or else the line's in the text. For a datagram in
	// several parts it is that of the last.
	Number   int
	FromText bool
	// Time, Src and Dst are unset where the input does not have them.
	Time     time.Time
	Src, Dst netip.AddrPort
	Protocol Protocol
	Payload  []byte
	// ICMP marks a message that has no ports.
	ICMP bool
	// Snapped says that the capture has only the start of the datagram.
	Snapped bool
}

// Reader reads one input.
type Reader struct {
	// Ports adds to the usual ones.
	Ports Ports
	// Remark is told wherever the input can be read in two ways, and which was chosen.
	Remark func(string)
	// Skipped counts what has given no datagram.
	Skipped Skipped

	each func(Datagram) error
	// isPasted says that the input is no capture, so that its user has chosen its packets, whatever their ports.
	isPasted  bool
	packet    packet
	fragments reassembler
	streams   streams
}

// otherFormats are the first octets of files that people have in place of a capture.
var otherFormats = map[string]string{
	"snoo": "a snoop capture; editcap converts it to pcapng", "GMBU": "a Network Monitor capture; editcap converts it to pcapng",
	"\x34\xcd\xb2\xa1": "a modified pcap file; editcap converts it to pcapng", "PK\x03\x04": "a zip archive; unpack it first",
	"7z\xbc\xaf": "a 7z archive; unpack it first", "Rar!": "a RAR archive; unpack it first",
}

// Read calls each for every datagram, until each returns an error. The payload is valid only during the call.
func (r *Reader) Read(input io.Reader, each func(Datagram) error) error {
	return r.ReadAll([]Input{{Reader: input}}, each)
}

// Input is one of several. Its name begins any error in it.
type Input struct {
	Name string
	io.Reader
}

func (in Input) blame(err error) error {
	if err == nil || in.Name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", in.Name, err)
}

// ReadAll is [Reader.Read] for captures that are merged by time, and numbered as mergecap would. Texts have no time, and come after them.
// One that is damaged does not end the others.
func (r *Reader) ReadAll(inputs []Input, each func(Datagram) error) error {
	r.each = each
	var captures []*head
	var others []func() error
	for _, input := range inputs {
		in := bufio.NewReaderSize(input, 1<<16)
		start, _ := in.Peek(4) // A shorter file is not a capture.
		switch what := otherFormats[string(start)]; {
		case what != "":
			return input.blame(fmt.Errorf("this is %s", what))
		case bytes.Equal(start, pcapngMagic):
			captures = append(captures, &head{Input: input, next: (&pcapng{in: in}).next})
		case isPcap(start):
			captures = append(captures, &head{Input: input, next: openPcap(in)})
		default:
			others = append(others, func() error { return input.blame(r.readPasted(in)) })
		}
	}
	err := r.readFrames(captures)
	for _, read := range others {
		if err == nil {
			err = read()
		}
	}
	return err
}

func (r *Reader) readPasted(in *bufio.Reader) error {
	r.isPasted = true
	// On a pipe, it does not wait for more than has come.
	if start, _ := in.Peek(in.Buffered()); !textfile.IsText(start) || isWhole(start) {
		return r.readRaw(in)
	}
	return r.readText(in)
}
