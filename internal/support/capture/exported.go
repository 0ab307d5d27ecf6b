package capture

import (
	"bytes"
	"cmp"
	"net/netip"
)

// exported reads what Wireshark's "Export PDUs" and the traces of some nodes put before a message: tags, of which one names its dissector.
func exported(p *packet) header {
	const (
		end, dissectorName, heuristicName, tableName = 0, 12, 13, 14
		ipv4Src, ipv4Dst, ipv6Src, ipv6Dst           = 20, 21, 22, 23
		srcPort, dstPort, tableValue                 = 25, 26, 32
	)
	var name []byte
	for h := p.take(4); h != nil; h = p.take(4) {
		value := p.take(int(uint16At(h, 2)))
		switch tag := uint16At(h, 0); {
		case value == nil:
			return nil
		case tag == end:
			return p.ofDissector(bytes.TrimRight(name, "\x00"))
		case tag == dissectorName, tag == heuristicName, tag == tableName:
			name = value
		case tag == ipv4Src, tag == ipv6Src:
			p.src, _ = netip.AddrFromSlice(value)
		case tag == ipv4Dst, tag == ipv6Dst:
			p.dst, _ = netip.AddrFromSlice(value)
		case tag == srcPort && len(value) == 4:
			p.srcPort = uint16At(value, 2)
		case (tag == dstPort || (tag == tableValue && p.dstPort == 0)) && len(value) == 4:
			p.dstPort = uint16At(value, 2)
		}
	}
	return nil
}

func (p *packet) ofDissector(name []byte) header {
	switch string(name) {
	case "eth", "eth_withoutfcs", "eth_withfcs", "eth_maybefcs":
		return ethernet
	case "ip", "ipv6", "raw_ip":
		return anyIP
	case "udp":
		return udp
	case "gtpv2":
		p.named = GTPv2
	case "gtp": // It is for both planes.
		if p.named = GTPv2; isGTPv1(p.rest) {
			p.named = cmp.Or(Ports{}.Identify(p.srcPort, p.dstPort, p.rest), GTPv1)
		}
	case "wimaxasncp":
		p.named = WiMAX
	case "uma", "umatcp":
		p.named = GAN
	case "udp.port":
	default:
		return p.other("exported PDUs of other protocols")
	}
	p.holds = aDatagram
	return nil
}
