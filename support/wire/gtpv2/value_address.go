package gtpv2

import (
	"fmt"
	"net/netip"
	"slices"
	"strconv"
)

// IPAddress is an IPv4 or IPv6 address (clause 8.9).
type IPAddress struct{ netip.Addr }

// Type implements [Value].
func (IPAddress) Type() IEType { return TypeIPAddress }

// Interface says whose end of which interface an F-TEID is (clause 8.22).
type Interface uint8

// The interface types of S1-U, S5/S8 and S11.
const (
	S1UENodeB Interface = 0
	S1USGW    Interface = 1
	S5USGW    Interface = 4
	S5UPGW    Interface = 5
	S5CSGW    Interface = 6
	S5CPGW    Interface = 7
	S11MME    Interface = 10
	S11SGW    Interface = 11

	ENodeBDownlinkForwarding Interface = 19
	ENodeBUplinkForwarding   Interface = 20
	SGWDownlinkForwarding    Interface = 23
	SGWUplinkForwarding      Interface = 28

	S2bCEPDG Interface = 30
	S2bUEPDG Interface = 31
	S2bCPGW  Interface = 32
	S2bUPGW  Interface = 33
)

var interfaceNames = map[Interface]string{
	0: "S1-U eNodeB", 1: "S1-U SGW", 2: "S12 RNC", 3: "S12 SGW", 4: "S5/S8-U SGW", 5: "S5/S8-U PGW",
	6: "S5/S8-C SGW", 7: "S5/S8-C PGW", 8: "S5/S8 SGW PMIPv6", 9: "S5/S8 PGW PMIPv6", 10: "S11 MME", 11: "S11/S4 SGW",
	12: "S10/N26 MME", 13: "S3 MME", 14: "S3 SGSN", 15: "S4-U SGSN", 16: "S4-U SGW", 17: "S4-C SGSN",
	18: "S16 SGSN", 19: "eNodeB DL forwarding", 20: "eNodeB UL forwarding", 21: "RNC forwarding", 22: "SGSN forwarding", 23: "SGW DL forwarding",
	24: "Sm MBMS GW", 25: "Sn-C MBMS GW", 26: "Sm MME", 27: "Sn-C SGSN", 28: "SGW UL forwarding", 29: "Sn-U SGSN",
	30: "S2b-C ePDG", 31: "S2b-U ePDG", 32: "S2b-C PGW", 33: "S2b-U PGW", 34: "S2a-U TWAN", 35: "S2a-C TWAN",
	36: "S2a-C PGW", 37: "S2a-U PGW", 38: "S11-U MME", 39: "S11-U SGW", 40: "N26 AMF", 41: "N19mb UPF",
}

func (i Interface) String() string { return named(interfaceNames, i, "interface ") }

// FTEID is a tunnel endpoint, with one address or both (clause 8.22).
type FTEID struct {
	Interface Interface  `json:"interface"`
	TEID      uint32     `json:"teid"`
	IPv4      netip.Addr `json:"ipv4,omitzero"`
	IPv6      netip.Addr `json:"ipv6,omitzero"`
}

// NewFTEID makes an F-TEID with one address of either family.
func NewFTEID(i Interface, teid uint32, a netip.Addr) FTEID {
	if a.Is4() {
		return FTEID{Interface: i, TEID: teid, IPv4: a}
	}
	return FTEID{Interface: i, TEID: teid, IPv6: a.WithZone("")}
}

// Addr returns the F-TEID's address of the same family as like, or else its only address.
func (f FTEID) Addr(like netip.Addr) netip.Addr {
	if f.IPv4.IsValid() && (like.Is4() || !f.IPv6.IsValid()) {
		return f.IPv4
	}
	return f.IPv6
}

// Type implements [Value].
func (FTEID) Type() IEType { return TypeFTEID }

func (f FTEID) String() string {
	return fmt.Sprintf("%v teid=%#x%s%s", f.Interface, f.TEID, ifValid(f.IPv4), ifValid(f.IPv6))
}

func (f FTEID) words() string {
	return beside(f.Interface, interfaceNames[f.Interface]) + " teid=0x" + strconv.FormatUint(uint64(f.TEID), 16) + ifValid(f.IPv4) + ifValid(f.IPv6)
}

func ifValid(a netip.Addr) string {
	if a.IsValid() {
		return " " + a.String()
	}
	return ""
}

const hasV4, hasV6 = 0x80, 0x40

func checkFTEID(b []byte) Rule {
	if len(b) < 9 || len(b) < 5+4*int(b[0]>>7)+16*int(b[0]>>6&1) {
		return ShortIE
	}
	return validIf(b[0]&(hasV4|hasV6) != 0)
}

func parseFTEID(b []byte) FTEID {
	f, addrs := FTEID{Interface: Interface(b[0] & 0x3f), TEID: uint32(readUint(b[1:5]))}, b[5:]
	if b[0]&hasV4 != 0 {
		f.IPv4, addrs = readAddr(addrs[:4]), addrs[4:]
	}
	if b[0]&hasV6 != 0 {
		f.IPv6 = readAddr(addrs[:16])
	}
	return f
}

func (f FTEID) appendTo(b []byte) []byte {
	b = append(b, bit(f.IPv4.IsValid(), hasV4)|bit(f.IPv6.IsValid(), hasV6)|byte(f.Interface)&0x3f)
	return append(append(appendUint(b, uint64(f.TEID), 4), f.IPv4.AsSlice()...), f.IPv6.AsSlice()...)
}

// PAA is a PDN address allocation (clause 8.14).
type PAA struct {
	PDNType      PDNType    `json:"pdn_type"`
	PrefixLength uint8      `json:"prefix_length,omitzero"`
	IPv6         netip.Addr `json:"ipv6,omitzero"`
	IPv4         netip.Addr `json:"ipv4,omitzero"`
}

// Type implements [Value].
func (PAA) Type() IEType { return TypePAA }

func (p PAA) String() string {
	text := p.PDNType.String() + ifValid(p.IPv4) + ifValid(p.IPv6)
	if p.IPv6.IsValid() {
		text += fmt.Sprint("/", p.PrefixLength)
	}
	return text
}

var paaSizes = [8]int{IPv4: 5, IPv6: 18, IPv4v6: 22, NonIP: 1, Ethernet: 1}

func checkPAA(b []byte) Rule {
	return validIf(len(b) > 0 && paaSizes[b[0]&7] > 0 && len(b) >= paaSizes[b[0]&7])
}

func parsePAA(b []byte) PAA {
	p := PAA{PDNType: PDNType(b[0] & 7)}
	if p.PDNType == IPv6 || p.PDNType == IPv4v6 {
		p.PrefixLength, p.IPv6 = b[1], readAddr(b[2:18])
	}
	if end := paaSizes[p.PDNType]; p.PDNType == IPv4 || p.PDNType == IPv4v6 {
		p.IPv4 = readAddr(b[end-4 : end])
	}
	return p
}

func (p PAA) appendTo(b []byte) []byte {
	if b = append(b, byte(p.PDNType)); p.IPv6.IsValid() {
		b = append(append(b, p.PrefixLength), p.IPv6.AsSlice()...)
	}
	return append(b, p.IPv4.AsSlice()...)
}

// FQCSID names sets of PDN connections on a node (clause 8.62).
type FQCSID struct {
	// NodeType is 0 for an IPv4 address, 1 for an IPv6 address, and 2 for a
	// number of four octets.
	NodeType uint8    `json:"node_type"`
	Node     Octets   `json:"node"`
	Sets     []uint16 `json:"sets"`
}

// Type implements [Value].
func (FQCSID) Type() IEType { return TypeFQCSID }

func (f FQCSID) words() string {
	node := f.Node.String()
	if a := readAddr(f.Node); f.NodeType < 2 && a.IsValid() {
		node = a.String()
	}
	return fmt.Sprint("node_type=", enumerated(f.NodeType, "IPv4", "IPv6", "number"), " node=", node, " sets=", f.Sets)
}

func nodeIDSize(first byte) int {
	if first>>4 == 1 {
		return 16
	}
	return 4
}

func checkFQCSID(b []byte) Rule {
	switch {
	case len(b) > 0 && b[0]>>4 > 2:
		return InvalidValue
	case len(b) == 0 || len(b) < 1+nodeIDSize(b[0])+2*int(b[0]&0x0f):
		return ShortIE
	default:
		return NoRule
	}
}

func parseFQCSID(b []byte) FQCSID {
	at := 1 + nodeIDSize(b[0])
	f := FQCSID{NodeType: b[0] >> 4, Node: slices.Clone(b[1:at])}
	for set := range slices.Chunk(b[at:at+2*int(b[0]&0x0f)], 2) {
		f.Sets = append(f.Sets, uint16(readUint(set)))
	}
	return f
}

func (f FQCSID) appendTo(b []byte) []byte {
	b = append(append(b, f.NodeType<<4|byte(len(f.Sets))&0x0f), f.Node...)
	for _, set := range f.Sets {
		b = appendUint(b, uint64(set), 2)
	}
	return b
}

var addressCodecs = []typedCodec{
	define(checkFTEID, parseFTEID, FTEID.appendTo).plain(),
	define(checkPAA, parsePAA, PAA.appendTo),
	define(checkFQCSID, parseFQCSID, FQCSID.appendTo),
	define(func(b []byte) Rule { return validIf(len(b) == 4 || len(b) == 16) },
		func(b []byte) IPAddress { return IPAddress{readAddr(b)} },
		func(a IPAddress, b []byte) []byte { return append(b, a.AsSlice()...) }),
}
