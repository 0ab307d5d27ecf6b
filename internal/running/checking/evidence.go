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

// label names the subscriber of the datagram at hand.
func (r *recent) label(imsi string) {
	if n := len(r.signalling); n > 0 && imsi != "" {
		r.signalling[n-1].imsi = imsi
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
