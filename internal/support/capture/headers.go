package capture

import (
	"encoding/binary"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket/layers"
)

// This file takes the headers off a packet. gopacket would allocate for each, and lacks several of the tunnels.

// maxHeaders is how many headers may stand before a datagram, a VLAN tag and an MPLS label each being one.
const maxHeaders = 32

// packet is one that is being opened.
type packet struct {
	// rest is what follows the headers so far, and isCut says that its end is missing.
	rest  []byte
	isCut bool
	time  time.Time
	// The addresses and the ports are the innermost.
	src, dst         netip.Addr
	srcPort, dstPort uint16
	holds            content
	// skip says why it holds nothing, and named is its protocol if a header names one.
	skip  Skip
	named Protocol
	// outerIP is the first IP header with all that follows it.
	outerIP []byte
	// fragments is nil while a text is only tried for headers.
	fragments *reassembler
}

type content int

const (
	nothing content = iota
	aFragment
	aDatagram
	aSegment
	anICMPMessage
)

// header takes itself off a packet, and returns the next one, if there is one.
type header func(*packet) header

func (p *packet) open(next header) {
	for n := 0; next != nil; n++ {
		if n == maxHeaders {
			p.skip = Skip{Reason: TooDeep}
			return
		}
		next = next(p)
	}
}

// take returns nil if the packet ends first.
func (p *packet) take(n int) []byte {
	if n > len(p.rest) {
		if p.skip = (Skip{OtherTraffic, "damaged"}); p.isCut {
			p.skip = Skip{Reason: Cut}
		}
		return nil
	}
	taken := p.rest[:n]
	p.rest = p.rest[n:]
	return taken
}

func (p *packet) other(name string) header {
	p.skip = Skip{OtherTraffic, name}
	return nil
}

func uint16At(b []byte, at int) uint16 { return binary.BigEndian.Uint16(b[at:]) }

func linkHeader(link layers.LinkType) header {
	const rawOnBSD, rawOnOpenBSD, pppOverHDLC, exportedPDU = 12, 14, 50, 252
	switch link {
	case layers.LinkTypeEthernet:
		return ethernet
	case layers.LinkTypeLinuxSLL:
		return linuxCooked
	case layers.LinkTypeLinuxSLL2:
		return linuxCooked2
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		return loopback
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, rawOnBSD, rawOnOpenBSD:
		return anyIP
	case layers.LinkTypePPP, pppOverHDLC:
		return ppp
	case layers.LinkTypeC_HDLC:
		return vlan // It has the same shape.
	case exportedPDU:
		return exported
	default:
		return nil
	}
}

// typed takes a header of a fixed size off that has an EtherType at an offset.
func (p *packet) typed(size, at int) header {
	h := p.take(size)
	if h == nil {
		return nil
	}
	return p.ofEtherType(uint16At(h, at))
}

func ethernet(p *packet) header     { return p.typed(14, 12) }
func vlan(p *packet) header         { return p.typed(4, 2) }
func linuxCooked(p *packet) header  { return p.typed(16, 14) }
func linuxCooked2(p *packet) header { return p.typed(20, 0) }

func (p *packet) then(size int, next header) header {
	if p.take(size) == nil {
		return nil
	}
	return next
}

func loopback(p *packet) header { return p.then(4, anyIP) }
func pppoe(p *packet) header    { return p.then(6, ppp) }

func ppp(p *packet) header {
	const address, ofIPv4, ofIPv6 = 0xff, 0x21, 0x57
	if len(p.rest) > 2 && p.rest[0] == address {
		p.take(2)
	}
	if h := p.take(2); h == nil {
		return nil
	} else if protocol := uint16At(h, 0); protocol == ofIPv4 || protocol == ofIPv6 {
		return anyIP
	}
	return p.other("PPP")
}

func (p *packet) ofEtherType(t uint16) header {
	switch t {
	case 0x0800, 0x86dd:
		return anyIP
	case 0x8100, 0x88a8, 0x9100, 0x9200, 0x9300:
		return vlan
	case 0x8847, 0x8848:
		return mpls
	case 0x8864:
		return pppoe
	case 0x6558:
		return ethernet
	case 0x88be:
		return erspan2
	case 0x22eb:
		return erspan3
	case 0x0806:
		return p.other(arp)
	default:
		return p.other("not IP")
	}
}

const arp = "ARP"

func anyIP(p *packet) header {
	if p.outerIP == nil {
		p.outerIP = p.rest
	}
	switch {
	case len(p.rest) == 0 || p.rest[0]>>4 == 4:
		return ipv4(p)
	case p.rest[0]>>4 == 6:
		return ipv6(p)
	default:
		return p.other("not IP")
	}
}

// limit leaves out what follows the payload of an IP packet. A size of 0 is that of a segment which the network card was to split.
func (p *packet) limit(size int) {
	if size > 0 {
		p.rest, p.isCut = p.rest[:min(size, len(p.rest))], size > len(p.rest)
	}
}

func ipv4(p *packet) header {
	const least, moreFragments, offsetMask = 20, 0x2000, 0x1fff
	if len(p.rest) >= least {
		p.limit(int(uint16At(p.rest, 2)))
	}
	h := p.take(least)
	if h == nil || p.take(max(int(h[0]&0xf)*4-least, 0)) == nil {
		return nil
	}
	p.src, p.dst = netip.AddrFrom4([4]byte(h[12:])), netip.AddrFrom4([4]byte(h[16:]))
	flags := uint16At(h, 6)
	return p.inFragment(layers.IPProtocol(h[9]), uint32(uint16At(h, 4)), 8*int(flags&offsetMask), flags&moreFragments != 0)
}

func ipv6(p *packet) header {
	h := p.take(40)
	if h == nil {
		return nil
	}
	p.limit(int(uint16At(h, 4)))
	p.src, p.dst = netip.AddrFrom16([16]byte(h[8:])), netip.AddrFrom16([16]byte(h[24:]))
	return p.ofProtocol(layers.IPProtocol(h[6]))
}

// extension takes a header off that begins with the next one's protocol, and with its own size in units beyond 8 octets.
func (p *packet) extension(unit int) header {
	h := p.take(8)
	if h == nil || p.take(unit*int(h[1])) == nil {
		return nil
	}
	return p.ofProtocol(layers.IPProtocol(h[0]))
}

func ipv6Extension(p *packet) header  { return p.extension(8) }
func authentication(p *packet) header { return p.extension(4) }

func ipv6Fragment(p *packet) header {
	h := p.take(8)
	if h == nil {
		return nil
	}
	return p.inFragment(layers.IPProtocol(h[0]), binary.BigEndian.Uint32(h[4:]), int(uint16At(h, 2)&^7), h[3]&1 != 0)
}

func (p *packet) inFragment(protocol layers.IPProtocol, id uint32, offset int, more bool) header {
	next := p.ofProtocol(protocol)
	switch {
	case next == nil || (offset == 0 && !more):
		return next
	case p.isCut:
		p.skip = Skip{Reason: Cut}
		return nil
	case p.fragments != nil:
		if p.rest = p.fragments.add(fragmentKey{p.src, p.dst, id, protocol}, fragment{offset, more, p.rest}, p.time); p.rest != nil {
			return next
		}
	}
	p.holds = aFragment
	return nil
}

func (p *packet) ofProtocol(protocol layers.IPProtocol) header {
	switch protocol {
	case layers.IPProtocolUDP:
		return udp
	case layers.IPProtocolTCP:
		return tcp
	case layers.IPProtocolICMPv4:
		return icmp
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		return anyIP
	case layers.IPProtocolGRE:
		return gre
	case layers.IPProtocolMPLSInIP:
		return mpls
	case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
		return ipv6Extension
	case layers.IPProtocolIPv6Fragment:
		return ipv6Fragment
	case layers.IPProtocolAH:
		return authentication
	case layers.IPProtocolESP:
		return p.other("IPsec")
	case layers.IPProtocolSCTP:
		return p.other("SCTP")
	case layers.IPProtocolICMPv6:
		return p.other("ICMP")
	default:
		return p.other("other IP")
	}
}

const udpHeader = 8

func udp(p *packet) header {
	h := p.take(udpHeader)
	if h == nil {
		return nil
	}
	size := int(uint16At(h, 4)) - udpHeader
	p.srcPort, p.dstPort, p.isCut = uint16At(h, 0), uint16At(h, 2), p.isCut && size > len(p.rest)
	p.rest = p.rest[:max(min(size, len(p.rest)), 0)]
	if next := tunnelOver(p.dstPort, p.rest); next != nil {
		return next
	}
	p.holds = aDatagram
	return nil
}

func tcp(p *packet) header {
	segment := p.rest
	if h := p.take(4); h != nil {
		p.srcPort, p.dstPort, p.rest, p.holds = uint16At(h, 0), uint16At(h, 2), segment, aSegment
	}
	return nil
}

func icmp(p *packet) header {
	p.srcPort, p.dstPort, p.holds = 0, 0, anICMPMessage
	return nil
}
