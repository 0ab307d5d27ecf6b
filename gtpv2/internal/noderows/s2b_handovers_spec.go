package noderows

import (
	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func s2bHandovers(node Node) Table {
	return node.Needing(S2b).WithPCRF().Table("handovers between S2b and S5/S8", Clauses{"7.2.1", "7.2.9.2"},
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B PGW-S2B-TO-S5
			return Entry("PGW-S2B-{to}", "keeps the UE's address in a handover {from one to the other}",
				Precondition(c.IsDue(AddressType(wire.IPv4))),
				Stimulus(c.Begins()),
				Expected(Accepts, TheAcceptance(KeepsTheAddress)),
			).Clause("7.2.1").At(Assumed).Reading(nonCellularUnread)
		}),
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B-IPV4V6 PGW-S2B-TO-S5-IPV4V6
			return Entry("PGW-S2B-{to}-IPV4V6", "keeps both addresses of a UE in a handover {from one to the other}",
				Precondition(c.KeepsAnAddress(), c.IsDue(AddressType(wire.IPv4v6))),
				Stimulus(c.Begins()),
				Expected(Accepts, TheAcceptance(KeepsTheAddress)),
			).Clause("7.2.1").Needing(IPv6).At(Assumed).Reading(nonCellularUnread)
		}),
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B-RELEASES PGW-S2B-TO-S5-RELEASES
			return Entry("PGW-S2B-{to}-RELEASES", "releases the old access after a handover {from one to the other}",
				Precondition(c.KeepsAnAddress(), c.IsDue(AddressType(wire.IPv4))),
				Stimulus(c.Happens()),
				Expected(Sends(wire.DeleteBearerRequest, EndsOldSession)),
			).Clause("7.2.9.2").At(Assumed).Reading(nonCellularUnread)
		}),
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B-CAUSE PGW-S2B-TO-S5-CAUSE
			return Entry("PGW-S2B-{to}-CAUSE",
				"gives the handover {from one to the other} as the cause of the release",
				Precondition(c.IsDue(AddressType(wire.IPv4))),
				Stimulus(c.Happens()),
				Expected(TheSent(wire.DeleteBearerRequest, HasCause(c.Cause))),
			).Clause("7.2.9.2")
		}),
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B-DATA PGW-S2B-TO-S5-DATA
			return Entry("PGW-S2B-{to}-DATA",
				"carries the UE's data on the new access after a handover {from one to the other}",
				Precondition(
					c.KeepsAnAddress(), c.IsDue(AddressType(wire.IPv4)), After(IsCarried(BothWays, DefaultBearer)),
				),
				Stimulus(c.Happens(), NodeWaits, DataArrives(BothWays, DefaultBearer)),
				Expected(Controlled(DataIsDelivered, Carries(BothWays), CarriesOnS2b)),
			).Clause("7.2.1").Needing(UserPlane).At(Assumed).Reading(nonCellularUnread)
		}),
		ForEach(AccessChanges, func(c AccessChange) Row {
			// IDs: PGW-S2B-TO-S2B-FORGETS PGW-S2B-TO-S5-FORGETS
			return Entry("PGW-S2B-{to}-FORGETS",
				"has no session on the old access after a handover {from one to the other}",
				Precondition(
					node.AnswersOnSendersTEID(DeleteSessionRequest), c.KeepsAnAddress(),
					c.IsDue(AddressType(wire.IPv4)),
				),
				Stimulus(c.Happens()),
				Expected(Presuming(Sends(wire.DeleteBearerRequest, EndsOldSession)), HasLostOldAccess),
			).Clause("4.1", "7.2.9.2")
		}),
		Entry("PGW-S2B-ONE-PDN", "hands over the PDN connection to the APN that is asked for, of two",
			Precondition(ToS2b.KeepsAnAddress(), After(ForAnotherUE), TwoPDNConnections),
			Stimulus(ToS2b.Begins()),
			Expected(Accepts, TheAcceptance(KeepsTheAddress)),
		).Clause("7.2.1").Needing(SecondPDN).At(Assumed).Reading(nonCellularUnread),
		Entry("PGW-S2B-THERE-AND-BACK", "keeps the UE's address through a handover to S2b, back, and there again",
			Precondition(ToS5.KeepsAnAddress(), ToS2b.KeepsAnAddress()),
			Stimulus(NodeWaits, ToS5.Begins()),
			Expected(Accepts, TheAcceptance(KeepsTheAddress)),
			Stimulus(ToS5.IsCompleted(), NodeWaits, ToS2b.Begins()),
			Expected(Accepts, TheAcceptance(KeepsTheAddress)),
		).Clause("7.2.1").At(Assumed).Reading(nonCellularUnread),
	)
}
