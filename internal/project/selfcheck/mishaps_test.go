package selfcheck

import (
	"encoding/binary"
	"math/rand/v2"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// mishaps are what happens to a capture, and to no network.
var mishaps = []struct {
	name   string
	happen func(*rand.Rand, []capture.Datagram) []capture.Datagram
}{
	{"is taken at a GTP proxy, or on one side of it", throughProxy},
	{"begins late", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram { return all[r.IntN(len(all)):] }},
	{"ends early", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram { return all[:1+r.IntN(len(all))] }},
	{"loses packets", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram {
		odds := 2 + r.IntN(8)
		return slices.DeleteFunc(all, func(capture.Datagram) bool { return r.IntN(odds) == 0 })
	}},
	{"has packets twice", func(r *rand.Rand, all []capture.Datagram) (doubled []capture.Datagram) {
		odds := 1 + r.IntN(3)
		for _, d := range all {
			if doubled = append(doubled, d); r.IntN(odds) == 0 {
				doubled = append(doubled, d)
			}
		}
		return doubled
	}},
	{"is out of order", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram {
		for i := range all {
			if j := i + 1 + r.IntN(3); j < len(all) && r.IntN(4) == 0 && all[j].Time.Sub(all[i].Time).Abs() < 20*time.Millisecond {
				if all[i], all[j] = all[j], all[i]; r.IntN(2) == 0 {
					all[i].Time, all[j].Time = all[j].Time, all[i].Time
				}
			}
		}
		return all
	}},
	{"has one interface", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram {
		one := all[r.IntN(len(all))]
		ends := []netip.Addr{one.Src.Addr(), one.Dst.Addr()}
		return slices.DeleteFunc(all, func(d capture.Datagram) bool {
			return !slices.Contains(ends, d.Src.Addr()) || !slices.Contains(ends, d.Dst.Addr())
		})
	}},
	{"has one direction", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram {
		sender, isKept := all[r.IntN(len(all))].Src.Addr(), r.IntN(2) == 0
		return slices.DeleteFunc(all, func(d capture.Datagram) bool { return (d.Src.Addr() == sender) != isKept })
	}},
	{"is cut by the snap length", func(r *rand.Rand, all []capture.Datagram) []capture.Datagram {
		size := 12 + r.IntN(100)
		for i, d := range all {
			if len(d.Payload) > size {
				all[i].Payload, all[i].Snapped = d.Payload[:size], true
			}
		}
		return all
	}},
	{"is from one side of a NAT or from both", func(r *rand.Rand, all []capture.Datagram) (seen []capture.Datagram) {
		inside, shift, hasBoth := all[r.IntN(len(all))].Src.Addr(), uint16(r.IntN(2)*1000), r.IntN(2) == 0
		outside := netip.AddrFrom4([4]byte{203, 0, 113, byte(r.Uint32())})
		translate := func(a netip.AddrPort, protocol capture.Protocol) netip.AddrPort {
			if a.Addr() != inside {
				return a
			} else if protocol == capture.GTPU {
				return netip.AddrPortFrom(outside, a.Port())
			}
			return netip.AddrPortFrom(outside, a.Port()+shift)
		}
		for _, d := range all {
			other := d
			switch other.Src, other.Dst = translate(d.Src, d.Protocol), translate(d.Dst, d.Protocol); {
			case !hasBoth || (other.Src == d.Src && other.Dst == d.Dst):
				seen = append(seen, other)
			case other.Src != d.Src:
				seen = append(seen, d, other)
			default:
				seen = append(seen, other, d)
			}
		}
		return seen
	}},
}

// proxy stands in front of one node. It gives each side its own address in place of the other side's, and may have TEIDs and
// sequence numbers of its own, and carry the data too.
type proxy struct {
	hidden netip.Addr
	// outer is its address towards the others, and inner towards the hidden node.
	outer, inner    netip.Addr
	teids, numbers  uint32
	carriesUserData bool
}

func throughProxy(r *rand.Rand, all []capture.Datagram) (seen []capture.Datagram) {
	one := all[r.IntN(len(all))]
	p := proxy{
		hidden: one.Dst.Addr(), outer: netip.MustParseAddr("203.0.114.1"), inner: netip.AddrFrom4([4]byte{203, 0, 114, byte(1 + r.IntN(2))}),
		teids: uint32(r.IntN(2)) << 30, numbers: uint32(r.IntN(2)) << 21, carriesUserData: r.IntN(2) == 0,
	}
	if slices.ContainsFunc(all, namesOtherAddress) { // The proxy would have to stand before both.
		p.teids = 0
	}
	peer, legs := one.Src.Addr(), 1+r.IntN(3)
	for _, d := range all {
		isOfHidden := d.Src.Addr() == p.hidden || d.Dst.Addr() == p.hidden
		isProxied := isOfHidden && (d.Src.Addr() == peer || d.Dst.Addr() == peer)
		switch {
		case d.Protocol != capture.GTPv2 && !p.carriesUserData:
			seen = append(seen, d)
		case d.Protocol != capture.GTPv2:
		case !isProxied && isOfHidden:
			seen = append(seen, p.rewritten(d, peer, p.inner, false))
		case !isProxied:
			seen = append(seen, p.rewritten(d, p.hidden, p.outer, false))
		default:
			both := []capture.Datagram{p.rewritten(d, p.hidden, p.outer, true), p.rewritten(d, peer, p.inner, true)}
			if both = both[1-legs&1 : 1+legs>>1]; d.Src.Addr() == p.hidden {
				slices.Reverse(both)
			}
			seen = append(seen, both...)
		}
	}
	return seen
}

// rewritten is a datagram on the side of the proxy where a node has the address of the proxy. The IEs are changed where they lie.
func (p proxy) rewritten(d capture.Datagram, node, as netip.Addr, isProxied bool) capture.Datagram {
	d.Payload = slices.Clone(d.Payload)
	m, _ := wire.Decode(d.Payload)
	for header := d.Payload; m != nil; m = m.Piggybacked {
		p.rewriteFTEIDs(m.IEs, node, as)
		if !isProxied || len(header) < 12 {
			continue
		}
		tail := header[4:]
		if m.HasTEID {
			if tail = header[8:]; d.Dst.Addr() == node {
				p.rewriteTEID(header[4:])
			}
		}
		if node != p.hidden {
			binary.BigEndian.PutUint32(tail, binary.BigEndian.Uint32(tail)^p.numbers<<8)
		}
		header = header[min(len(header), 4+int(binary.BigEndian.Uint16(header[2:]))):]
	}
	for _, end := range []*netip.AddrPort{&d.Src, &d.Dst} {
		if isProxied && end.Addr() == node {
			*end = netip.AddrPortFrom(as, end.Port())
		}
	}
	return d
}

func (p proxy) rewriteFTEIDs(ies wire.IEs, node, as netip.Addr) {
	for i, ie := range ies {
		if p.carriesUserData {
			p.rewriteFTEIDs(ie.IEs, node, as)
		}
		if end, is := wire.Get[wire.FTEID](ies[i:i+1], ie.Instance); is && end.IPv4 == node {
			p.rewriteTEID(ie.Value[1:])
			copy(ie.Value[5:], as.AsSlice())
		}
	}
}

func (p proxy) rewriteTEID(octets []byte) {
	if teid := binary.BigEndian.Uint32(octets); teid != 0 && teid != p.teids {
		binary.BigEndian.PutUint32(octets, teid^p.teids)
	}
}

// namesOtherAddress tells whether a message's sender gives an F-TEID for its control plane that is not at its source address.
func namesOtherAddress(d capture.Datagram) bool {
	m, _ := wire.Decode(d.Payload)
	own, given := wire.Get[wire.FTEID](m.IEs, 0)
	return given && own.IPv4 != d.Src.Addr()
}
