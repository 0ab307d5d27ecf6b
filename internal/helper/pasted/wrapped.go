package pasted

import (
	"bytes"
	"fmt"
	"slices"
)

// This file tells a packet that is wrapped over lines from one packet a line.

// notation is how a line writes its octets.
type notation int

const (
	inHex notation = iota
	inBase64
	inDecimal
	inString
	inLog
)

// wrapped holds the lines that are not yet known to end a packet.
type wrapped struct {
	octets []byte
	pieces []piece
	// Those of the last piece: its notation, the word at which it begins in a log, and whether a line without octets has followed it.
	notation notation
	word     int
	isParted bool
	// A frame of this size, which may yet be padded, has ended on that line.
	endedOn, size int
}

type piece struct {
	line, start, end int
	// isParted says that a line without octets or another notation has come before it.
	isParted bool
}

func (p piece) size() int { return p.end - p.start }

func (w *wrapped) continues(n notation) bool { return len(w.pieces) > 0 && w.notation == n }

// isAlike tells whether two packets seem to be of one protocol.
func isAlike(a, b []byte) bool { return a[0]>>4&^1 == b[0]>>4&^1 }

// shortestFrame is the size to which Ethernet pads a frame, with its check sequence.
const shortestFrame = 64

func (r *Reader) mayBePadded(packet []byte) bool { return r.isWhole(append(packet, 0)) }

func (r *Reader) isPadding(octets []byte) bool {
	w := &r.wrapped
	return w.size > 0 && w.endedOn == r.line-1 && w.size+len(octets) <= shortestFrame && len(bytes.Trim(octets, "\x00")) == 0
}

// piece takes the octets of one line. A whole packet is not taken for the rest of another of its kind.
func (r *Reader) piece(octets []byte, n notation) {
	w := &r.wrapped
	if r.isPadding(octets) {
		w.endedOn, w.size, octets = r.line, w.size+len(octets), nil
	}
	if len(octets) == 0 {
		return
	}
	r.endDump()
	if len(w.pieces) > 0 && len(octets) >= narrowest && r.isPacket(octets) && (isAlike(octets, w.octets) || r.Extent(w.octets) < len(w.octets)) {
		if r.isWhole(append(w.octets, octets...)) {
			r.remark(fmt.Sprintf("line %d is read as a message of its own; it could also be the end of the one on line %d", r.line, w.pieces[0].line))
		}
		r.unwrap(0)
	}
	w.pieces = append(w.pieces, piece{r.line, len(w.octets), len(w.octets) + len(octets), w.isParted || (w.notation != n && w.notation != inLog)})
	w.octets, w.notation, w.isParted = append(w.octets, octets...), n, false
	if r.isWhole(w.octets) {
		if r.mayBePadded(w.octets) {
			w.endedOn, w.size = r.line, len(w.octets)
		}
		r.unwrap(0)
	} else if len(w.octets) > 2*MaxPacket {
		r.unwrap(MaxPacket)
	}
}

// unwrap emits packets until no more than keep octets are held.
func (r *Reader) unwrap(keep int) {
	w := &r.wrapped
	pieces, done := w.pieces, 0
	for len(w.octets)-done > keep {
		n, fits := r.fitting(pieces)
		if !fits {
			n = r.evenlyWrapped(pieces)
		}
		first, last := pieces[0], pieces[n-1]
		switch octets := w.octets[first.start:last.end]; {
		case n == 1:
			r.emit(first.line, octets)
		case !fits:
			r.remark(fmt.Sprintf("lines %d to %d are read as one message, though its Length does not fit; a blank line between two messages keeps them apart", first.line, last.line))
			r.emit(first.line, octets)
		default:
			isUneven := n == 2 || slices.ContainsFunc(pieces[:n-1], func(p piece) bool { return p.size() != first.size() })
			if isUneven && !slices.ContainsFunc(pieces[1:n], func(p piece) bool { return !r.begins(p) || !isAlike(w.octets[p.start:], octets) }) {
				r.remark(fmt.Sprintf("lines %d to %d are read as one message, since its Length fits; they could also be several that are cut short", first.line, last.line))
			}
			r.emitAll(first.line, octets)
		}
		if pieces, done = pieces[n:], last.end; !fits && len(pieces) > 0 && r.mayContinue(first, pieces[0]) {
			r.remark(fmt.Sprintf("line %d is read as a message of its own; it could also continue the one on line %d, whose Length fits neither way", pieces[0].line, first.line))
		}
	}
	for i := range pieces {
		pieces[i].start, pieces[i].end = pieces[i].start-done, pieces[i].end-done
	}
	w.octets, w.pieces = slices.Delete(w.octets, 0, done), append(w.pieces[:0], pieces...)
}

// longestChain is the most packets that are followed in search of one that ends with a line.
const longestChain = 1 << 10

// fitting counts the first pieces that are exactly one packet, or else several.
func (r *Reader) fitting(pieces []piece) (n int, fits bool) {
	octets, at := r.wrapped.octets, pieces[0].start
	for i := 0; i < longestChain && at < len(octets) && (i == 0 || r.Begins(octets[at:])); i++ {
		extent := r.Extent(octets[at:])
		if at += extent; extent == 0 {
			break
		}
		if last, found := slices.BinarySearchFunc(pieces, at, func(p piece, end int) int { return p.end - end }); found {
			return last + 1, true
		}
	}
	return 0, false
}

// narrowest is the fewest octets at which anyone wraps lines.
const narrowest = 8

// evenlyWrapped counts the first pieces that look like one packet: the first begins it, and all but the last are equally wide.
func (r *Reader) evenlyWrapped(pieces []piece) int {
	n, width := 1, pieces[0].size()
	for width >= narrowest && n < len(pieces) && pieces[n-1].size() == width && pieces[n].size() <= width && r.mayContinue(pieces[0], pieces[n]) {
		n++
	}
	return n
}

func (r *Reader) mayContinue(first, next piece) bool {
	return !next.isParted && r.Begins(r.wrapped.octets[first.start:]) && !r.begins(next)
}

func (r *Reader) begins(p piece) bool {
	octets := r.wrapped.octets[p.start:p.end]
	return r.Begins(octets) || r.isWhole(octets)
}
