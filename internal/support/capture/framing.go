package capture

import (
	"slices"

	"github.com/roamcheck/roamcheck/support/wire/gan"
	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/wimax"
)

// This file tells where a packet begins and ends in octets that come with no word of what they are.

// framing implements [pasted.Framing].
type framing struct{}

func (framing) Begins(b []byte) bool { return begins(b) }

func (framing) Extent(b []byte) int {
	if size := messageSize(b); size == len(b) {
		return size
	}
	if h, found := headersOf(b); found {
		return h.size
	}
	return messageSize(b)
}

func begins(b []byte) bool {
	return beginsMessage(b) || beginsIP(b) || isEthernet(b) || isCooked(b) || beginsUDP(b)
}

func isWhole(b []byte) bool { return beginsMessage(b) && messageSize(b) == len(b) }

// beginsMessage wants a type that is known.
func beginsMessage(b []byte) bool {
	const spareBits = 0x03
	switch p := byFirstOctets(b); {
	case p == GTPv2 && len(b) >= 2:
		_, isDefined := gtpv2.Standard().Definition(gtpv2.MessageType(b[1]))
		return b[0]>>5 == 2 && b[0]&spareBits == 0 && (isDefined || gtpv2.MessageType(b[1]).OtherInterface() == "Sv")
	case p == WiMAX && len(b) >= 6:
		return wimax.KindOf(b[2], b[3]&0x1f).Known() && uint16At(b, 4) >= wimax.HeaderSize
	case p == GAN && len(b) >= 4:
		return uint16At(b, 0) >= 2 && (&gan.Message{Discriminator: gan.Discriminator(b[2]), Type: gan.MessageType(b[3])}).Known()
	}
	return false
}

// messageSize is the size that a message declares, with any that is piggybacked on it.
func messageSize(b []byte) int {
	const flagP = 0x10
	switch p := byFirstOctets(b); {
	case p == GAN:
		return gan.Size(b)
	case p == WiMAX && len(b) >= 6:
		return int(uint16At(b, 4))
	case p != GTPv2 || len(b) < 4 || (uint16At(b, 2) < 4 && !isGTPv1(b)):
		return 0
	case isGTPv1(b):
		return 8 + int(uint16At(b, 2))
	}
	size := 4 + int(uint16At(b, 2))
	switch {
	case b[0]&flagP == 0:
		return size
	case len(b) < size+4:
		return size + 4
	}
	return size + 4 + int(uint16At(b, size+2))
}

func beginsIP(b []byte) bool {
	protocols := []byte{0, 1, 4, 6, 17, 41, 43, 44, 47, 50, 58, 60, 132}
	return len(b) >= 10 && ((b[0] == 0x45 && b[9] != 0 && slices.Contains(protocols, b[9])) || (b[0]>>4 == 6 && b[7] != 0 && b[8] != 0xff &&
		slices.Contains(protocols, b[6]) && (b[8]&0xe0 == 0x20 || b[8] >= 0xfc || b[8] == 0) && uint16At(b, 4) >= udpHeader && b[6] != 0 && b[6] != 1))
}

// isTyped tells whether an EtherType stands at an offset, and agrees with as much of the header at start as there is.
func isTyped(b []byte, at, start int) bool {
	if len(b) < at+2 {
		return false
	}
	switch t := uint16At(b, at); t {
	case 0x0800, 0x86dd:
		return len(b) <= start || (b[start]>>4 == 4) == (t == 0x0800) && b[start]>>4&^2 == 4
	default:
		return t == 0x0806 || t == 0x8100 || t == 0x88a8 || t == 0x9100 || t == 0x8847
	}
}

func isEthernet(b []byte) bool { return len(b) > 14 && isTyped(b, 12, 14) }

func isCooked(b []byte) bool {
	return len(b) >= 16 && ((uint16At(b, 0) <= 4 && uint16At(b, 4) <= 8 && isTyped(b, 14, 16)) || (uint16At(b, 2) == 0 && isTyped(b, 0, 20)))
}

func beginsUDP(b []byte) bool {
	return len(b) > udpHeader && int(uint16At(b, 4)) == udpHeader+messageSize(b[udpHeader:]) && beginsMessage(b[udpHeader:]) ||
		len(b) >= udpHeader && Ports(nil).of(uint16At(b, 2)) != Unknown && uint16At(b, 4) > udpHeader && !beginsMessage(b)
}

// ipSize is the size that an IP packet declares, or 0 if it is none. GTPv2-C begins as IPv4 with options does, so only the
// checksum tells those apart. Captures of outgoing packets may lack it.
func ipSize(b []byte) int {
	switch {
	case len(b) >= 40 && b[0]>>4 == 6 && (beginsIP(b) || 40+int(uint16At(b, 4)) == len(b)):
		return 40 + int(uint16At(b, 4))
	case len(b) < 20 || b[0]>>4 != 4 || b[0] < 0x45 || len(b) < 4*int(b[0]&0xf):
		return 0
	}
	sum := 0
	for at := 0; at < 4*int(b[0]&0xf); at += 2 {
		sum += int(uint16At(b, at))
	}
	if sum%0xffff != 0 && !beginsIP(b) {
		return 0
	}
	return int(uint16At(b, 2))
}

// headers are those before a message in a text.
type headers struct {
	name  string
	first header
	// size is that of the whole packet, with any padding.
	size int
}

var inText = []headers{
	{name: "an IP header", first: anyIP}, {name: "an Ethernet header", first: ethernet}, {name: "a Linux cooked header", first: linuxCooked},
	{name: "a Linux cooked header", first: linuxCooked2}, {name: "a loopback header", first: loopback},
}

func headersOf(b []byte) (headers, bool) {
	const shortestFrame, checkSequence = 60, 4
	for _, h := range inText {
		p := packet{rest: b}
		p.open(h.first)
		switch size := ipSize(p.outerIP); {
		case size > 0:
			if h.size = len(b) - len(p.outerIP) + size; h.size < len(b) && len(b) <= max(h.size, shortestFrame+2)+checkSequence && len(p.outerIP) < len(b) {
				h.size = len(b)
			}
			return h, true
		case p.skip.Detail == arp && len(p.rest) >= 28 && uint16At(p.rest, 2) == 0x0800:
			h.size = len(b)
			return h, true
		}
	}
	if beginsUDP(b) {
		return headers{"a UDP header", udp, int(uint16At(b, 4))}, true
	}
	return headers{}, false
}
