package capture

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/roamcheck/roamcheck/support/wire/gan"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
	"github.com/roamcheck/roamcheck/support/wire/wimax"
)

// Protocol is that of a datagram.
type Protocol string

// The protocols that are told apart.
const (
	Unknown Protocol = ""
	GTPv2   Protocol = "gtpv2"
	GTPv1   Protocol = "gtpv1"
	GTPU    Protocol = "gtpu"
	WiMAX   Protocol = "wimax"
	GAN     Protocol = "gan"
	MOMBASA Protocol = "mombasa"
)

// The names of other traffic, by its port.
var (
	udpNames = map[uint16]string{
		53: "DNS", 67: "DHCP", 68: "DHCP", 123: "NTP", 161: "SNMP", 500: "IPsec", 514: "syslog", 1812: "RADIUS", 1813: "RADIUS",
		3386: "GTP'", 4500: "IPsec", 5060: "SIP", 5353: "DNS", 8805: "PFCP",
	}
	tcpNames = map[uint16]string{3868: "Diameter"}
)

// Ports has the protocols of ports other than the usual ones.
type Ports map[uint16]Protocol

// Add takes a port as a user writes it: its number for GTPv2-C, or else PROTOCOL=NUMBER.
func (ports Ports) Add(text string) error {
	protocol, number := GTPv2, text
	if i := strings.IndexAny(text, "=:"); i >= 0 {
		protocol, number = Protocol(strings.ToLower(strings.TrimSpace(text[:i]))), text[i+1:]
	}
	port, err := strconv.ParseUint(strings.TrimSpace(number), 10, 16)
	switch protocol {
	case GTPv2, GTPU, WiMAX, GAN, MOMBASA:
		if err == nil && port > 0 {
			ports[uint16(port)] = protocol
			return nil
		}
	default:
	}
	return fmt.Errorf("want a port from 1 to 65535, alone for GTPv2-C or after gtpu=, wimax=, gan= or mombasa=, not %.40q", text)
}

func (ports Ports) of(port uint16) Protocol {
	if named, ok := ports[port]; ok {
		return named
	}
	switch port {
	case gtpv2.Port:
		return GTPv2
	case gtpu.Port:
		return GTPU
	case wimax.Port:
		return WiMAX
	case gan.Port:
		return GAN
	case mombasa.Port:
		return MOMBASA
	}
	return Unknown
}

// Identify tells the protocol of a UDP datagram by its ports. Where two known ones meet, the content decides.
func (ports Ports) Identify(src, dst uint16, payload []byte) Protocol {
	p := ports.identify(src, dst, payload)
	if p == GTPv2 && isGTPv1(payload) {
		return GTPv1
	}
	return p
}

func (ports Ports) identify(src, dst uint16, payload []byte) Protocol {
	overUDP := func(port uint16) Protocol {
		if p := ports.of(port); p != GAN && len(payload) > 0 {
			return p
		}
		return Unknown
	}
	from, to := overUDP(src), overUDP(dst)
	switch {
	case from == to:
		return to
	case to.fits(payload):
		return to
	case from.fits(payload):
		return from
	case (from == Unknown && udpNames[src] != "") || (to == Unknown && udpNames[dst] != ""):
		return Unknown
	case from == MOMBASA: // Only its decoder can tell.
		return cmp.Or(map[bool]Protocol{true: to}[to == byFirstOctets(payload)], from)
	}
	return cmp.Or(to, from)
}

func (p Protocol) fits(b []byte) bool {
	switch p {
	case Unknown, MOMBASA:
		return false
	case GTPU:
		return isGTPv1(b)
	case GTPv2:
		return byFirstOctets(b) == p && (beginsMessage(b) || messageSize(b) == len(b))
	default:
		return byFirstOctets(b) == p && beginsMessage(b)
	}
}

// byFirstOctets tells the protocol of a message that has no port. Neither GTP nor R6 begins with 0, and no GTP header with
// R6's version. A long message of GAN begins with its own length.
func byFirstOctets(b []byte) Protocol {
	const leastGTP = 0x20
	switch {
	case len(b) == 0:
		return Unknown
	case b[0] == 0 || (b[0] < leastGTP && gan.Size(b) == len(b)):
		return GAN
	case b[0] == wimax.Version:
		return WiMAX
	}
	return GTPv2
}

func isGTPv1(b []byte) bool { return len(b) > 0 && b[0]>>5 == 1 }
