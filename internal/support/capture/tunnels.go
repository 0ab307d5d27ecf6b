package capture

import (
	"math/bits"
	"slices"
)

// This file opens the tunnels in which mirrors and clouds carry traffic.

// tunnelOver returns the header of a tunnel to a UDP port, if the payload begins with one. A reply of another protocol may go there too.
func tunnelOver(port uint16, b []byte) header {
	const vxlanPort, linuxVXLANPort, gpePort, genevePort, grePort, mplsPort, tzspPort = 4789, 8472, 4790, 6081, 4754, 6635, 37008
	switch {
	case len(b) < 8:
		return nil
	case (port == vxlanPort || port == linuxVXLANPort || port == gpePort) && b[0]&0x78 == 0x08:
		return vxlan
	case port == genevePort && b[0]>>6 == 0 && slices.Contains([]uint16{0x6558, 0x0800, 0x86dd, 0x8847}, uint16At(b, 2)):
		return geneve
	case port == grePort && b[0]&0x4f == 0:
		return gre
	case port == mplsPort && !isWhole(b):
		return mpls
	case port == tzspPort && b[0] == 1 && uint16At(b, 2) == 1:
		return tzsp
	}
	return nil
}

func vxlan(p *packet) header {
	const hasNextProtocol, ofEthernet = 0x04, 3
	if h := p.take(8); h[0]&hasNextProtocol != 0 && h[3] != ofEthernet {
		return anyIP
	}
	return ethernet
}

func geneve(p *packet) header { return p.typed(8+4*int(p.rest[0]&0x3f), 2) }

func gre(p *packet) header {
	const optionalFields, hasSequence, ofERSPAN = 0xb0, 0x10, 0x88be
	h := p.take(4)
	switch {
	case h == nil || p.take(4*bits.OnesCount8(h[0]&optionalFields)) == nil:
		return nil
	case h[1]&7 != 0:
		return p.other("PPTP")
	case uint16At(h, 2) == ofERSPAN && h[0]&hasSequence == 0: // Type I has no header of its own.
		return ethernet
	}
	return p.ofEtherType(uint16At(h, 2))
}

func erspan2(p *packet) header { return p.then(8, ethernet) }

func erspan3(p *packet) header {
	const ofIP, hasSubheader = 2, 1
	h := p.take(12)
	switch {
	case h == nil || p.take(8*int(h[11]&hasSubheader)) == nil:
		return nil
	case h[10]>>2&0x1f == ofIP:
		return anyIP
	}
	return ethernet
}

// mpls does not name what it carries: IP, or Ethernet with or without a control word.
func mpls(p *packet) header {
	const bottomOfStack = 1
	switch h := p.take(4); {
	case h == nil:
		return nil
	case h[2]&bottomOfStack == 0:
		return mpls
	case ipSize(p.rest) > 0:
		return anyIP
	case len(p.rest) > 4 && p.rest[0] == 0 && isEthernet(p.rest[4:]):
		return p.then(4, ethernet)
	}
	return ethernet
}

func tzsp(p *packet) header {
	const padding, end = 0, 1
	p.take(4)
	for tag := p.take(1); tag != nil; tag = p.take(1) {
		if tag[0] == end {
			return ethernet
		}
		if tag[0] != padding {
			if size := p.take(1); size == nil || p.take(int(size[0])) == nil {
				break
			}
		}
	}
	return nil
}
