package capture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/netip"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

func readPackets(next source, each func(Datagram) error) (err error) {
	n := 1
	defer func() {
		if r := recover(); r != nil { // pcapgo does not check every option's length
			err = fmt.Errorf("the capture is damaged at packet %d: %v", n, r)
		}
	}()
	var fragments reassembler
	for ; ; n++ {
		frame, info, link, err := next()
		switch {
		case errors.Is(err, io.ErrUnexpectedEOF):
			return fmt.Errorf("the capture is cut off in packet %d", n)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("the capture is damaged at packet %d: %w", n, err)
		}
		first, known := firstLayer(link, frame)
		if !known {
			return fmt.Errorf("packet %d has the link type %d; Ethernet, Linux cooked, loopback and raw IP are read", n, link)
		}
		if d, ok := udpIn(gopacket.NewPacket(frame, first, gopacket.DecodeOptions{Lazy: true, NoCopy: true}), &fragments); ok {
			d.Number, d.Time, d.Snapped = n, info.Timestamp, d.Snapped && info.CaptureLength < info.Length
			if err := each(d); err != nil {
				return err
			}
		}
	}
}

func firstLayer(link layers.LinkType, frame []byte) (gopacket.Decoder, bool) {
	const rawOnBSD, rawOnOpenBSD = 12, 14
	switch link {
	case layers.LinkTypeEthernet, layers.LinkTypeLinuxSLL, layers.LinkTypeLinuxSLL2, layers.LinkTypeNull, layers.LinkTypeLoop:
		return link, true
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, rawOnBSD, rawOnOpenBSD:
		if len(frame) > 0 && frame[0]>>4 == 6 {
			return layers.LayerTypeIPv6, true
		}
		return layers.LayerTypeIPv4, true
	default:
		return nil, false
	}
}

func udpIn(p gopacket.Packet, fragments *reassembler) (Datagram, bool) {
	var f fragment
	switch header := p.NetworkLayer().(type) {
	case *layers.IPv4:
		f = fragment{offset: 8 * int(header.FragOffset), more: header.Flags&layers.IPv4MoreFragments != 0, data: header.Payload}
		f.key = fragmentKey{addr(header.SrcIP), addr(header.DstIP), uint32(header.Id)}
		if header.Protocol != layers.IPProtocolUDP {
			return Datagram{}, false
		}
	case *layers.IPv6:
		var ok bool
		if f, ok = beyondExtensions(header); !ok {
			return Datagram{}, false
		}
	default:
		return Datagram{}, false
	}
	udp := fragments.add(f)
	if len(udp) < 8 || !f.key.src.IsValid() {
		return Datagram{}, false
	}
	size := int(binary.BigEndian.Uint16(udp[4:]))
	return Datagram{
		Src: netip.AddrPortFrom(f.key.src, binary.BigEndian.Uint16(udp)), Dst: netip.AddrPortFrom(f.key.dst, binary.BigEndian.Uint16(udp[2:])),
		Payload: udp[8:max(min(size, len(udp)), 8)], Snapped: size > len(udp),
	}, true
}

func beyondExtensions(header *layers.IPv6) (fragment, bool) {
	f, next := fragment{key: fragmentKey{src: addr(header.SrcIP), dst: addr(header.DstIP)}, data: header.Payload}, header.NextHeader
	if header.HopByHop != nil {
		next = header.HopByHop.NextHeader
	}
	for len(f.data) >= 8 {
		size := 8
		switch next {
		case layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			size += 8 * int(f.data[1])
		case layers.IPProtocolIPv6Fragment:
			f.offset, f.more, f.key.id = int(binary.BigEndian.Uint16(f.data[2:])&^7), f.data[3]&1 != 0, binary.BigEndian.Uint32(f.data[4:])
		default:
			return f, next == layers.IPProtocolUDP
		}
		next, f.data = layers.IPProtocol(f.data[0]), f.data[min(size, len(f.data)):]
	}
	return f, next == layers.IPProtocolUDP
}

func addr(b []byte) netip.Addr {
	a, _ := netip.AddrFromSlice(b)
	return a
}
