package capture

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/support/wire/gan"
)

// gopacket's own reassembly has no bound on its memory. These bound the
// connections that are followed, and the segments that wait for an earlier one.
const maxStreams, maxEarly = 256, 32

// stream is one direction of a TCP connection to or from GAN's port.
type stream struct {
	src, dst netip.AddrPort
	// next is the sequence number of the next octet.
	next     uint32
	early    []segment
	messages gan.Stream
}

type segment struct {
	sequence uint32
	data     []byte
}

// streams are the most recently active connections, the latest last.
type streams []*stream

// add takes a TCP segment, and returns the messages that it completes. A message
// that can no longer be completed is returned as far as it goes, as Snapped.
func (all *streams) add(src, dst netip.AddrPort, tcp []byte) (found []Datagram) {
	const fin, syn, rst, leastHeader = 0x01, 0x02, 0x04, 20
	if len(tcp) < leastHeader || int(tcp[12]>>4)*4 < leastHeader || int(tcp[12]>>4)*4 > len(tcp) {
		return nil
	}
	flags, seg := tcp[13], segment{binary.BigEndian.Uint32(tcp[4:]), tcp[int(tcp[12]>>4)*4:]}
	s := &stream{src: src, dst: dst, next: seg.sequence}
	if i := slices.IndexFunc(*all, func(s *stream) bool { return s.src == src && s.dst == dst }); i >= 0 {
		s = (*all)[i]
		*all = slices.Delete(*all, i, i+1)
	}
	if flags&syn != 0 {
		found = s.flush()
		seg.sequence++
		s.next = seg.sequence
	}
	found = append(found, s.take(seg)...)
	if flags&rst != 0 || (flags&fin != 0 && len(s.early) == 0) {
		found = append(found, s.flush()...)
	}
	if *all = append(*all, s); len(*all) > maxStreams {
		found = append(found, (*all)[0].flush()...)
		*all = slices.Delete(*all, 0, 1)
	}
	return found
}

func (s *stream) take(seg segment) []Datagram {
	if len(seg.data) == 0 {
		return nil
	}
	s.early = append(s.early, segment{seg.sequence, slices.Clone(seg.data)})
	slices.SortStableFunc(s.early, func(a, b segment) int { return int(int32(a.sequence - b.sequence)) })
	found := s.advance()
	if len(s.early) > maxEarly {
		found = append(found, s.skipGap()...)
	}
	return found
}

// advance reads the segments that continue the stream, and skips retransmitted data.
func (s *stream) advance() (found []Datagram) {
	for ; len(s.early) > 0 && int32(s.early[0].sequence-s.next) <= 0; s.early = s.early[1:] {
		seg := s.early[0]
		fresh := seg.data[min(uint64(s.next-seg.sequence), uint64(len(seg.data))):]
		s.next += uint32(len(fresh))
		for _, message := range s.messages.Feed(fresh) {
			found = append(found, Datagram{Src: s.src, Dst: s.dst, Payload: message})
		}
	}
	return found
}

// skipGap gives up on octets that the capture lacks, and takes the next segment for the start of a message.
func (s *stream) skipGap() (found []Datagram) {
	if rest := s.messages.Rest(); len(rest) > 0 {
		found, s.messages = []Datagram{{Src: s.src, Dst: s.dst, Payload: rest, Snapped: true}}, gan.Stream{}
	}
	if len(s.early) > 0 {
		s.next = s.early[0].sequence
	}
	return append(found, s.advance()...)
}

func (s *stream) flush() (found []Datagram) {
	for len(s.early) > 0 || len(s.messages.Rest()) > 0 {
		found = append(found, s.skipGap()...)
	}
	return found
}

func (all *streams) flush() (found []Datagram) {
	for _, s := range *all {
		found = append(found, s.flush()...)
	}
	return found
}
