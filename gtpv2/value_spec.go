package gtpv2

import (
	"net/netip"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// A round trip cannot see a mistake that packing and unpacking share. These
// rows can, and most are of a kind that a real codec has made.
func (c codecs) valueTable() spec.Table {
	var (
		long, short = wire.PLMN{MCC: "311", MNC: "280"}, wire.PLMN{MCC: "001", MNC: "01"}
		v4, v6      = netip.MustParseAddr("127.0.0.1"), netip.MustParseAddr("2001:db8::1")
	)
	return codecTable("values", standard+" 8",
		c.value("GTP-VAL-1", "puts the third digit of an MNC first in Serving Network (8.18)", "53000300 130182", wire.ServingNetwork{PLMN: long}),
		c.value("GTP-VAL-2", "fills a two-digit MNC (8.18)", "53000300 00f110", wire.ServingNetwork{PLMN: short}),
		c.value("GTP-VAL-3", "keeps the digits of an MNC in order in PLMN ID (8.50)", "78000300 132108", wire.PLMNID{PLMN: long}),
		c.value("GTP-VAL-4", "has the TAI before the ECGI in a ULI (8.21)", "56000d00 18 130182 0102 130182 0abcdef1",
			wire.ULI{TAI: &wire.Place{PLMN: long, Area: 0x102}, ECGI: &wire.Place{PLMN: long, ID: 0xabcdef1}}),
		c.value("GTP-VAL-5", "has every other part of a ULI (8.21)",
			"56002100 67 00f110 0001 0002 00f110 0003 0004 00f110 0005 06ff 00f110 0007 00f110 0abcde", wire.ULI{
				CGI: &wire.Place{PLMN: short, Area: 1, ID: 2}, SAI: &wire.Place{PLMN: short, Area: 3, ID: 4}, RAI: &wire.Place{PLMN: short, Area: 5, ID: 6},
				LAI: &wire.Place{PLMN: short, Area: 7}, MacroENodeB: &wire.Place{PLMN: short, ID: 0xabcde},
			}),
		c.value("GTP-VAL-6", "marks a short Extended Macro eNodeB ID (8.21.8)", "56000700 80 00f110 82bcde",
			wire.ULI{ExtendedMacroENodeB: &wire.Place{PLMN: short, ID: 0x2bcde, Short: true}}),
		c.value("GTP-VAL-7", "writes an IMSI as digits alone, with a filler (8.3)", "01000800 00010121436587f9", wire.IMSI("001010123456789")),
		c.value("GTP-VAL-8", "writes an even number of digits without one (8.11)", "4c000300 214365", wire.MSISDN("123456")),
		c.value("GTP-VAL-9", "has 16 digits for an IMEISV (8.10)", "4b000800 2143658709214365", wire.MEI("1234567890123456")),
		c.value("GTP-VAL-10", "writes an APN as labels, and counts only them in its Length (8.2.1, 8.6)", "47000600 05 7375706572", wire.APN("super")),
		c.value("GTP-VAL-11", "writes an FQDN as labels, with no last zero (8.66)", "88000600 02 6162 02 6364", wire.FQDN("ab.cd")),
		c.value("GTP-VAL-12", "has the priority in the middle of an ARP (8.86)", "9b000100 49", wire.ARP{PCI: true, Priority: 2, PVI: true}),
		c.value("GTP-VAL-13", "has five octets for each rate of a Bearer QoS (8.15)", "50001600 3c 01 0100000002 0000000003 0000000004 0000000005", wire.BearerQoS{
			ARP: wire.ARP{Priority: 15}, FlowQoS: wire.FlowQoS{QCI: 1, MaxUplink: 1<<32 + 2, MaxDownlink: 3, GuaranteedUplink: 4, GuaranteedDownlink: 5},
		}),
		c.value("GTP-VAL-14", "has the uplink first in an AMBR (8.7)", "48000800 00000001 00000002", wire.AMBR{Uplink: 1, Downlink: 2}),
		c.value("GTP-VAL-15", "gives an offending IE four octets (8.4)", "02000600 60 04 01 0000 00",
			wire.Cause{Value: 96, InPDNConnection: true, Offending: wire.Key{Type: wire.TypeIMSI}}),
		c.value("GTP-VAL-16", "swaps the digits of a time zone (8.44)", "72000200 8000", wire.UETimeZone{Quarters: 8}),
		c.value("GTP-VAL-17", "signs a time zone in the west (8.44)", "72000200 6901", wire.UETimeZone{Quarters: -16, DaylightSaving: 1}),
		c.value("GTP-VAL-18", "gives an Indication its two fixed octets (8.12)", "4d000200 8000", wire.Indicating(wire.DualAddress)),
		c.value("GTP-VAL-19", "has the IPv4 address first in an F-TEID (8.22)", "57001900 ca 01020304 7f000001 20010db8000000000000000000000001",
			wire.FTEID{Interface: wire.S11MME, TEID: 0x01020304, IPv4: v4, IPv6: v6}),
		c.value("GTP-VAL-20", "has the IPv6 prefix first in a PAA, with its length in bits (8.14)", "4f001600 03 40 20010db8000000000000000000000001 7f000001",
			wire.PAA{PDNType: wire.IPv4v6, PrefixLength: 64, IPv6: v6, IPv4: v4}),
		c.value("GTP-VAL-21", "reads the filters of a TFT (8.19)", "54001200 21 31 0a 0e 10 7f000001 ff000000 30 11 50 13c4", wire.TFT{
			Operation: wire.CreateTFT, Filters: []wire.Filter{{ID: 1, Direction: 3, Precedence: 10, Components: []wire.Component{
				{Kind: wire.IPv4Remote, Address: v4, Mask: netip.MustParseAddr("255.0.0.0")},
				{Kind: wire.Protocol, Numbers: []uint64{17}}, {Kind: wire.RemotePort, Numbers: []uint64{5060}},
			}}},
		}).At(spec.Assumed),
		c.value("GTP-VAL-22", "reads the containers of a PCO (8.13)", "4e000800 80 000d 04 7f000001",
			wire.PCO{Options: []wire.Option{{ID: 13, Contents: v4.AsSlice()}}}).At(spec.Assumed),
	)
}
