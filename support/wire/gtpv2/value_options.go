package gtpv2

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// TS 29.274 leaves the coding of this file's values to TS 24.008 clause 10.5.6.3.

// PCO is protocol configuration options (clause 8.13).
type PCO struct {
	// Protocol is 0, for PPP.
	Protocol uint8    `json:"protocol"`
	Options  []Option `json:"options"`
}

// EPCO is extended protocol configuration options (clause 8.128). Gateways pass them on unread, so all but an empty one are valid.
type EPCO struct {
	PCO
	// FromNetwork says that the containers which have a Length of two octets in that direction do so here.
	FromNetwork bool `json:"from_network,omitzero"`
	// Rest is what cannot be split into options.
	Rest Octets `json:"rest,omitempty"`
}

// APCO is the additional protocol configuration options of a WLAN (clause 8.94). They may be coded as the extended ones are.
type APCO struct{ EPCO }

// Option is a protocol or container of a [PCO].
type Option struct {
	ID       uint16 `json:"id"`
	Contents Octets `json:"contents"`
}

const maxPCO = 251

func checkPCO(b []byte) Rule {
	at := 1
	for at+3 <= len(b) {
		at += 3 + int(b[at+2])
	}
	return validIf(at == len(b) && at <= maxPCO)
}

// lengthOctets gives the size of an option's Length.
type lengthOctets func(id uint16) int

func inPCO(uint16) int { return 1 }

func fromUE(id uint16) int { return 1 + int(bit(id == 0x41, 1)) }

func fromNetwork(id uint16) int {
	return 1 + int(bit(slices.Contains([]uint16{0x23, 0x24, 0x30, 0x31, 0x32, 0x41}, id), 1))
}

func parseOptions(b []byte, length lengthOctets) (p PCO, rest Octets) {
	for p.Protocol, b = b[0]&7, b[1:]; len(b) >= 3; {
		id := uint16(readUint(b[:2]))
		start := 2 + length(id)
		if start > len(b) || start+int(readUint(b[2:start])) > len(b) {
			break
		}
		end := start + int(readUint(b[2:start]))
		p.Options, b = append(p.Options, Option{id, slices.Clone(b[start:end])}), b[end:]
	}
	return p, append(rest, b...)
}

func (p PCO) appendOptions(b []byte, length lengthOctets) []byte {
	b = append(b, 0x80|p.Protocol)
	for _, o := range p.Options {
		b = append(appendUint(appendUint(b, uint64(o.ID), 2), uint64(len(o.Contents)), length(o.ID)), o.Contents...)
	}
	return b
}

func parseEPCO(b []byte) (e EPCO) {
	if e.PCO, e.Rest = parseOptions(b, fromUE); e.Rest != nil {
		if p, rest := parseOptions(b, fromNetwork); rest == nil {
			return EPCO{PCO: p, FromNetwork: true}
		}
	}
	return e
}

func (e EPCO) appendTo(b []byte) []byte {
	if e.FromNetwork {
		return append(e.appendOptions(b, fromNetwork), e.Rest...)
	}
	return append(e.appendOptions(b, fromUE), e.Rest...)
}

func isNotEmpty(b []byte) Rule { return validIf(len(b) > 0) }

var optionCodecs = []typedCodec{
	define(checkPCO, func(b []byte) PCO { p, _ := parseOptions(b, inPCO); return p }, func(p PCO, b []byte) []byte { return p.appendOptions(b, inPCO) }),
	define(isNotEmpty, parseEPCO, EPCO.appendTo),
	define(isNotEmpty, func(b []byte) APCO { return APCO{parseEPCO(b)} }, APCO.appendTo),
}

func (p PCO) words() string {
	texts := make([]string, len(p.Options))
	for i, o := range p.Options {
		texts[i] = o.words()
	}
	if len(texts) == 0 {
		return "no options"
	}
	return strings.Join(texts, ", ")
}

func (e EPCO) words() string {
	if len(e.Rest) > 0 {
		return e.PCO.words() + ", and then " + e.Rest.String()
	}
	return e.PCO.words()
}

func (o Option) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%#04x=%v", o.ID, o.Contents), "=")
}

const (
	ipcp, pap, chap  = 0x8021, 0xc023, 0xc223
	firstOfOperators = 0xff00
)

// optionNames leave the direction out. A container without contents asks for what it names, or says that the sender supports it.
var optionNames = map[uint16]string{
	0x01: "P-CSCF IPv6 address", 0x02: "IM CN subsystem signalling", 0x03: "DNS server IPv6 address", 0x04: "policy control rejection",
	0x05: "bearer control mode", 0x07: "DSMIPv6 home agent address", 0x08: "DSMIPv6 home network prefix", 0x09: "DSMIPv6 home agent IPv4 address",
	0x0a: "address allocation by NAS", 0x0b: "address allocation by DHCPv4", 0x0c: "P-CSCF IPv4 address", 0x0d: "DNS server IPv4 address",
	0x0e: "MSISDN", 0x0f: "IFOM support", 0x10: "IPv4 link MTU", 0x11: "local address in TFT", 0x12: "P-CSCF reselection",
	0x13: "NBIFOM", 0x14: "NBIFOM mode", 0x15: "non-IP link MTU", 0x16: "APN rate control", 0x17: "PS data off", 0x18: "reliable data service",
	0x19: "APN rate control for exception data", 0x1a: "PDU session ID", 0x1b: "S-NSSAI", 0x1c: "QoS rules", 0x1d: "session AMBR",
	0x1e: "PDU session address lifetime", 0x1f: "QoS flow descriptions", 0x20: "Ethernet payload MTU", 0x21: "unstructured link MTU",
	0x22: "5GSM cause", 0x23: "long QoS rules", 0x24: "long QoS flow descriptions", 0x25: "small data rate control", 0x27: "ACS information",
	0x30: "ATSSS", 0x31: "DNS server security", 0x32: "ECS configuration", 0x41: "service-level authentication",
	ipcp: "IPCP", 0xc021: "LCP", pap: "PAP", chap: "CHAP",
}

func (o Option) words() string {
	text, b := fmt.Sprintf("%#04x", o.ID), o.Contents
	if name, ok := optionNames[o.ID]; ok {
		text += " (" + name + ")"
	} else if o.ID >= firstOfOperators {
		text += " (operator's own)"
	}
	switch {
	case len(b) == 0:
		return text
	case slices.Contains([]uint16{0x01, 0x03, 0x07, 0x09, 0x0c, 0x0d}, o.ID) && readAddr(b).IsValid():
		return text + " " + readAddr(b).String()
	case slices.Contains([]uint16{0x04, 0x05, 0x10, 0x15, 0x1a, 0x20, 0x21, 0x22}, o.ID) && len(b) <= 2:
		return text + " " + decimal(readUint(b))
	case o.ID == ipcp && len(b) >= pppHeader:
		return text + " " + enumerated(b[0], "", "Configure-Request", "Configure-Ack", "Configure-Nak", "Configure-Reject") + ipcpOptions(b[pppHeader:])
	case o.ID == pap && len(b) > pppHeader && b[0] == 1: // It goes on with a password.
		return text + " request of " + strconv.Quote(string(b[pppHeader+1:min(len(b), pppHeader+1+int(b[pppHeader]))]))
	default:
		return text + " " + b.String()
	}
}

const pppHeader = 4

var ipcpNames = map[uint8]string{3: "address", 129: "primary DNS", 130: "primary NBNS", 131: "secondary DNS", 132: "secondary NBNS"}

func ipcpOptions(b []byte) (text string) {
	for ; len(b) >= 6 && b[1] == 6 && ipcpNames[b[0]] != ""; b = b[6:] {
		text += " " + ipcpNames[b[0]] + " " + readAddr(b[2:6]).String()
	}
	return strings.TrimSuffix(text+" "+Octets(b).String(), " ")
}

// Type implements [Value].
func (PCO) Type() IEType { return TypePCO }

// Type implements [Value].
func (EPCO) Type() IEType { return TypeEPCO }

// Type implements [Value].
func (APCO) Type() IEType { return TypeAPCO }
