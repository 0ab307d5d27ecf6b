package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// A PGW's rows need its SGi, and so the lab. Its downlink packets come there, and its uplink packets have to.
func userData(node Node) Table {
	return node.Needing(UserPlane).Under(gtpU).Table("user data", Clauses{"5.1"},
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL SGW-UP-DL PGW-UP-UL PGW-UP-DL
			return Entry("{role}-UP-{way}", "carries {link} data on the default bearer",
				Precondition(ActiveSession),
				Stimulus(DataArrives(way, DefaultBearer)),
				Expected(DataIsDelivered),
			)
		}),
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL-DEDICATED SGW-UP-DL-DEDICATED PGW-UP-UL-DEDICATED PGW-UP-DL-DEDICATED
			return Entry("{role}-UP-{way}-DEDICATED", "keeps the {link} data of three bearers apart",
				Precondition(Carries(way), After(ForAnotherUE), node.HasTwoDedicatedBearers()),
				Stimulus(DataArrives(way, EachBearer)),
				Expected(DataIsDelivered),
			)
		}),
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL-TWO-UES SGW-UP-DL-TWO-UES PGW-UP-UL-TWO-UES PGW-UP-DL-TWO-UES
			return Entry("{role}-UP-{way}-TWO-UES", "keeps the {link} data of two UEs apart",
				Precondition(Carries(way), After(ForAnotherUE), ActiveSession),
				Stimulus(DataArrives(way, BothUEs)),
				Expected(DataIsDelivered),
			)
		}),
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL-TWO-PDNS SGW-UP-DL-TWO-PDNS PGW-UP-UL-TWO-PDNS PGW-UP-DL-TWO-PDNS
			return Entry("{role}-UP-{way}-TWO-PDNS", "keeps the {link} data of a UE's two PDN connections apart",
				Precondition(Carries(way), After(ForAnotherUE), TwoPDNConnections),
				Stimulus(DataArrives(way, EachBearer)),
				Expected(DataIsDelivered),
			).Needing(SecondPDN)
		}),
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL-IPV6 SGW-UP-DL-IPV6 PGW-UP-UL-IPV6 PGW-UP-DL-IPV6
			return Entry("{role}-UP-{way}-IPV6", "carries {link} data of IPv6",
				Precondition(Carries(way), AsksForAddresses(AddressType(wire.IPv6))),
				Stimulus(DataArrives(way, DefaultBearer, OverIPv6)),
				Expected(DataIsDelivered),
			).Needing(IPv6)
		}),
		// IDs: SGW-UP-DUAL-STACK PGW-UP-DUAL-STACK
		Entry("{role}-UP-DUAL-STACK", "carries IPv4 and IPv6 on one bearer",
			Precondition(
				Carries(BothWays), AsksForAddresses(AddressType(wire.IPv6)),
				After(IsCarried(BothWays, DefaultBearer, OverIPv6)), AsksForAddresses(AddressType(wire.IPv4v6)),
			),
			Stimulus(DataArrives(BothWays, DefaultBearer), DataArrives(BothWays, DefaultBearer, OverIPv6)),
			Expected(DataIsDelivered),
		).Needing(IPv6),
		ForEach(Ways, func(way Way) Row {
			// IDs: SGW-UP-UL-1400 SGW-UP-DL-1400 PGW-UP-UL-1400 PGW-UP-DL-1400
			return Entry("{role}-UP-{way}-1400", "carries {link} packets of 1,400 octets whole",
				Precondition(Carries(way)),
				Stimulus(DataArrives(way, DefaultBearer, Of1400Octets)),
				Expected(DataIsDelivered),
			)
		}),
		ForEach(node.Headers(), func(h Header) Row {
			// IDs: SGW-UP-UL-NUMBERED SGW-UP-UL-EXTENSION SGW-UP-UL-EXTENSIONS SGW-UP-DL-NUMBERED SGW-UP-DL-EXTENSION
			// IDs: SGW-UP-DL-EXTENSIONS PGW-UP-UL-NUMBERED PGW-UP-UL-EXTENSION PGW-UP-UL-EXTENSIONS
			return Entry("{role}-UP-{way}-{header}", "finds the packet in {link} G-PDUs {with fields}",
				Precondition(Carries(h.Way), h.Control),
				Stimulus(DataArrives(h.Way, DefaultBearer, h.Edit)),
				Expected(DataIsDelivered),
			).Testing(readsPastGTPUHeader).Clause("5.1", "5.2.1")
		}),
		ForEach(node.TunnelledWays(), func(way Way) Row {
			// IDs: SGW-UP-UL-ANY-PORT SGW-UP-DL-ANY-PORT PGW-UP-UL-ANY-PORT
			return Entry("{role}-UP-{way}-ANY-PORT", "takes {link} G-PDUs from any port, and still sends to port 2152",
				Precondition(Carries(BothWays)),
				Stimulus(DataArrives(way, DefaultBearer, FromEphemeralUserPort)),
				Expected(DataIsDelivered),
				Stimulus(DataArrives(BothWays, DefaultBearer)),
				Expected(DataIsDelivered),
			).At(Assumed).Reading(portsUnread)
		}),
		// IDs: SGW-UP-DL-ADDRESS PGW-UP-DL-ADDRESS
		Entry("{role}-UP-DL-ADDRESS",
			"sends downlink data to the address in the F-TEID for data, and not to its peer's",
			Precondition(Carries(Downlink), After(ForAnotherUE), HasAccessNodeOfItsOwn),
			Stimulus(DataArrives(Downlink, DefaultBearer)),
			Expected(DataIsDelivered),
		).Clause("5.1").Citing(gtpv2C, "8.22"),
		Entry("SGW-UP-UL-ADDRESS", "sends uplink data to the address in the F-TEID for data, and not to its peer's",
			Precondition(Carries(Uplink), After(ForAnotherUE), PGWAnswers(WithUserPlaneElsewhere), ActiveSession),
			Stimulus(DataArrives(Uplink, DefaultBearer)),
			Expected(DataIsDelivered),
		).Clause("5.1").Citing(gtpv2C, "8.22").For(SGW),
		Entry("PGW-UP-TFT-PORT", "sends a packet from another port than a TFT names on the default bearer",
			Precondition(CarriesOnEachBearer(Downlink, node.HasDedicatedBearer())),
			Stimulus(DataArrives(Downlink, NewestBearer, FromPortOutsideTFT)),
			Expected(DataIsDelivered),
		).Citing(gtpv2C, "8.19").For(PGW).At(Assumed).Reading(stage2Unread),
		Entry("PGW-UP-TFT-HOST", "sends a packet from another host than a TFT names on the default bearer",
			Precondition(CarriesOnEachBearer(Downlink, node.HasDedicatedBearer())),
			Stimulus(DataArrives(Downlink, NewestBearer, FromHostOutsideTFT)),
			Expected(DataIsDelivered),
		).Citing(gtpv2C, "8.19").For(PGW).At(Assumed).Reading(stage2Unread),
	)
}
