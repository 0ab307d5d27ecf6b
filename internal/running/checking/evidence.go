package checking

import (
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/check"
)

// This file keeps the latest packets, so that a finding can be shown with those that it rests on.

// The latest signalling is kept up to mostOctets, with a datagram counted as its payload and overhead. A finding is shown with up to
// mostAround earlier messages of its subscriber, and only the first mostShown findings are.
const mostOctets, overhead, mostAround, mostShown = 32 << 20, 200, 24, 500

type datagram struct {
	capture.Datagram
	imsi string
}

type recent struct {
	signalling []datagram
	octets     int
	// other is the datagram at hand if it is no signalling. Its payload is the reader's.
	other capture.Datagram
	shown int
}

func (r *recent) add(d capture.Datagram) {
	if r.other = d; d.Protocol != capture.GTPv2 {
		return
	}
	d.Payload, r.other = slices.Clone(d.Payload), capture.Datagram{}
	r.signalling, r.octets = append(r.signalling, datagram{Datagram: d}), r.octets+len(d.Payload)+overhead
	for r.octets > mostOctets {
		r.octets -= len(r.signalling[0].Payload) + overhead
		r.signalling[0], r.signalling = datagram{}, r.signalling[1:]
	}
}

// label names the subscriber of a packet.
func (r *recent) label(number int, imsi string) {
	i, isKept := slices.BinarySearchFunc(r.signalling, number, func(d datagram, n int) int { return d.Number - n })
	if isKept && imsi != "" {
		r.signalling[i].imsi = imsi
	}
}

// around returns those of a finding's packets that are still kept, among the earlier messages of its subscriber.
func (r *recent) around(f check.Finding) (packets []datagram) {
	if r.shown++; r.shown > mostShown {
		return nil
	}
	if d := r.other; slices.Contains(f.Packets, d.Number) {
		d.Payload = slices.Clone(d.Payload)
		packets = append(packets, datagram{Datagram: d})
	}
	last := slices.Max(f.Packets)
	for _, d := range slices.Backward(r.signalling) {
		if slices.Contains(f.Packets, d.Number) || (f.IMSI != "" && d.imsi == f.IMSI && d.Number < last && len(packets) < mostAround) {
			packets = append(packets, d)
		}
	}
	slices.Reverse(packets)
	return packets
}
