package capture

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"slices"
	"strconv"
)

// This file takes the frames of a capture to their datagrams.

// head is a capture with its next frame.
type head struct {
	Input
	next  source
	frame frame
	// read counts its frames, and isDue says that the next has yet to be read.
	read  int
	isDue bool
}

func (r *Reader) readFrames(captures []*head) error {
	var last Datagram
	var damage error
	for {
		captures = slices.DeleteFunc(captures, func(h *head) bool {
			if h.read > 0 && !h.isDue {
				return false
			}
			var err error
			h.frame, err = h.next()
			if h.read, h.isDue = h.read+1, false; err != nil {
				damage = errors.Join(damage, h.blame(ending(err, h.read)))
			}
			return err != nil
		})
		if len(captures) == 0 {
			return cmp.Or(r.finish(last), damage)
		}
		first := captures[0]
		for _, h := range captures[1:] {
			if !h.frame.time.After(first.frame.time) {
				first = h
			}
		}
		f := first.frame
		first.isDue = true
		last.Number++
		last.Time = f.time
		switch first := linkHeader(f.link); {
		case f.isNoPacket:
			r.Skipped.Add(Skip{OtherTraffic, "records that are no packet"})
		case first == nil:
			r.Skipped.Add(Skip{UnknownLink, "link type " + strconv.Itoa(int(f.link))})
		default:
			if err := r.take(first, f.data, f.isCut, last); err != nil {
				return err
			}
		}
	}
}

// ending converts the error that ended the reading. It returns nil if the capture has ended normally.
func ending(err error, packet int) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the capture is cut off in packet %d", packet)
	case errors.Is(err, io.EOF):
		return nil
	default:
		return fmt.Errorf("the capture is damaged at packet %d: %w", packet, err)
	}
}

// take hands on what a packet holds. The datagram d says where it was found.
func (r *Reader) take(first header, data []byte, isCut bool, d Datagram) error {
	p := &r.packet
	*p = packet{rest: data, isCut: isCut, time: d.Time, fragments: &r.fragments}
	p.open(first)
	if p.src.IsValid() && p.dst.IsValid() {
		d.Src, d.Dst = netip.AddrPortFrom(p.src, p.srcPort), netip.AddrPortFrom(p.dst, p.dstPort)
	}
	d.Payload, d.Snapped, d.ICMP = p.rest, p.isCut, p.holds == anICMPMessage
	switch p.holds {
	case nothing:
		r.Skipped.Add(p.skip)
	case aFragment:
	case aSegment:
		if r.Ports.of(p.srcPort) != GAN && r.Ports.of(p.dstPort) != GAN {
			r.Skipped.Add(Skip{OtherTraffic, cmp.Or(tcpNames[p.dstPort], tcpNames[p.srcPort], "TCP")})
			return nil
		}
		return r.handOn(r.streams.add(d.Src, d.Dst, p.rest), d)
	case anICMPMessage:
		d.Protocol = MOMBASA
		return r.each(d)
	case aDatagram:
		d.Protocol = cmp.Or(p.named, r.Ports.Identify(p.srcPort, p.dstPort, p.rest))
		if d.Protocol == Unknown && (r.isPasted || !p.src.IsValid()) && beginsMessage(p.rest) && udpNames[p.dstPort]+udpNames[p.srcPort] == "" {
			d.Protocol = byFirstOctets(p.rest)
		}
		return r.each(d)
	}
	return nil
}

// handOn gives the messages out of a stream the place and time of a packet.
func (r *Reader) handOn(messages []Datagram, at Datagram) error {
	for _, d := range messages {
		d.Number, d.FromText, d.Time, d.Protocol = at.Number, at.FromText, at.Time, GAN
		if err := r.each(d); err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) finish(last Datagram) error {
	r.Skipped.add(Skip{Reason: Incomplete}, r.fragments.giveUp())
	return r.handOn(r.streams.flush(), last)
}
