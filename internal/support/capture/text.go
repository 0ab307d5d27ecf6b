package capture

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/roamcheck/roamcheck/internal/helper/pasted"
)

// This file reads what is no capture: a text, or the octets of messages as they are.

func (r *Reader) remark(text string) {
	if r.Remark != nil {
		r.Remark(text)
	}
}

func (r *Reader) readText(in *bufio.Reader) error {
	last := Datagram{FromText: true}
	text := pasted.Reader{Framing: framing{}, Remark: r.remark, Packet: func(line int, octets []byte) error {
		if start := octets[:min(len(octets), 4)]; isPcap(start) || bytes.Equal(start, pcapngMagic) {
			return fmt.Errorf("line %d: this is a capture file written as text; give the file itself, or turn it back with xxd -r or base64 -d", line)
		}
		last.Number = line
		return r.takeOctets(octets, last)
	}}
	err := text.Read(in)
	if err == nil {
		r.Skipped.add(Skip{Reason: NoMessage}, text.Skipped)
	}
	return cmp.Or(err, r.finish(last))
}

// maxRaw is the largest file of raw messages.
const maxRaw = 1 << 20

func (r *Reader) readRaw(in io.Reader) error {
	octets, err := io.ReadAll(io.LimitReader(in, maxRaw+1))
	switch {
	case err != nil:
		return err
	case !begins(octets) && framing{}.Extent(octets) != len(octets):
		return fmt.Errorf("this is neither a capture, nor a text, nor a message: it begins with % x", octets[:min(len(octets), 8)])
	case len(octets) > maxRaw:
		return errors.New("a file of raw messages has at most 1 MiB")
	}
	packets, last := pasted.Split(framing{}, octets), Datagram{}
	if len(packets) > 1 {
		r.remark(fmt.Sprintf("%d messages follow each other, and are read apart; as one datagram, they would have a wrong Length", len(packets)))
	}
	for _, p := range packets {
		last.Number++
		if err := r.takeOctets(p, last); err != nil {
			return err
		}
	}
	return r.finish(last)
}

// takeOctets takes a message that may have headers before it.
func (r *Reader) takeOctets(octets []byte, d Datagram) error {
	h, hasHeaders := headersOf(octets)
	if hasHeaders && isWhole(octets) {
		r.remark(fmt.Sprintf("%s is read as a message; it could also be a packet with %s", d.Place(), h.name))
	} else if hasHeaders {
		return r.take(h.first, octets, false, d)
	}
	d.Payload, d.Protocol = octets, byFirstOctets(octets)
	return r.each(d)
}

// Place is the line or the packet.
func (d Datagram) Place() string {
	if d.FromText {
		return fmt.Sprint("line ", d.Number)
	}
	return fmt.Sprint("packet ", d.Number)
}
