package noderows

import (
	"slices"

	. "github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// relayedIEs are those that an SGW passes on with a request.
var relayedIEs = slices.Concat(
	IEsOf(CreateSessionRequest,
		IMSI, MSISDN, MEI, ULI, ServingNetwork, RATType, APN, SelectionMode, PDNType, PAA, APNRestriction,
		AMBR, PCO, UETimeZone, ChargingCharacteristics, InBearer(BearerQoS), InBearer(EBI)),
	IEsOf(DeleteSessionRequest, EBI, ULI),
	IEsOf(CreateBearerRequest, EBI, InBearer(TFT), InBearer(BearerQoS), InBearer(FTEID).At(1)),
	IEsOf(UpdateBearerRequest, AMBR, InBearer(BearerQoS)),
	IEsOf(DeleteBearerRequest, EBI.At(1)),
	IEsOf(ModifyBearerCommand, AMBR, InBearer(BearerQoS)),
	IEsOf(DeleteBearerCommand, InBearer(EBI)),
	IEsOf(BearerResourceCommand, PTI, FlowQoS, TAD),
)

// returnedIEs are those that an SGW passes back with the response.
var returnedIEs = slices.Concat(
	IEsOf(CreateSessionRequest, PAA, APNRestriction, AMBR, PCO, FTEID.At(1), InBearer(FTEID).At(2)),
	IEsOf(CreateBearerRequest, InBearer(EBI)),
	IEsOf(DeleteBearerRequest, InBearer(EBI)),
)

// The PGW holds a Command up where a row is not about the procedure that the Command would trigger.
func relaying(node Node) Table {
	return node.Table("relayed messages", Clauses{"7.2"},
		ForEach(RelayedRequests, func(r Request) Row {
			// IDs: SGW-CS-RELAYED SGW-DS-RELAYED SGW-CB-RELAYED SGW-UB-RELAYED SGW-DB-RELAYED SGW-MBC-RELAYED
			// IDs: SGW-DBC-RELAYED SGW-BRC-RELAYED
			return Entry("SGW-{request}-RELAYED", "relays {a request} on {the peer}'s TEID",
				Precondition(node.IsReadyFor(r), IfCommand(r, RemotePeerIgnores(r))),
				Stimulus(Arrives(r)),
				Expected(Controlled(Relays(r), node.HasServed(r)), TheRelayed(r, IsOnRemotePeersTEID(r))),
			).Clause("5.5")
		}),
		ForEach(relayedIEs, func(c RequestIE) Row {
			// IDs: SGW-CS-RELAYS-IMSI SGW-CS-RELAYS-MSISDN SGW-CS-RELAYS-MEI SGW-CS-RELAYS-ULI
			// IDs: SGW-CS-RELAYS-SERVING_NETWORK SGW-CS-RELAYS-RAT_TYPE SGW-CS-RELAYS-APN SGW-CS-RELAYS-SELECTION_MODE
			// IDs: SGW-CS-RELAYS-PDN_TYPE SGW-CS-RELAYS-PAA SGW-CS-RELAYS-APN_RESTRICTION SGW-CS-RELAYS-AMBR
			// IDs: SGW-CS-RELAYS-PCO SGW-CS-RELAYS-UE_TIME_ZONE SGW-CS-RELAYS-CHARGING_CHARACTERISTICS
			// IDs: SGW-CS-RELAYS-BC_BEARER_QOS SGW-CS-RELAYS-BC_EBI SGW-DS-RELAYS-EBI SGW-DS-RELAYS-ULI
			// IDs: SGW-CB-RELAYS-EBI SGW-CB-RELAYS-BC_BEARER_TFT SGW-CB-RELAYS-BC_BEARER_QOS SGW-CB-RELAYS-BC_FTEID_1
			// IDs: SGW-UB-RELAYS-AMBR SGW-UB-RELAYS-BC_BEARER_QOS SGW-DB-RELAYS-EBI_1 SGW-MBC-RELAYS-AMBR
			// IDs: SGW-MBC-RELAYS-BC_BEARER_QOS SGW-DBC-RELAYS-BC_EBI SGW-BRC-RELAYS-PTI SGW-BRC-RELAYS-FLOW_QOS
			// IDs: SGW-BRC-RELAYS-TAD
			return Entry("SGW-{request}-RELAYS-{ie}", "relays the {IE} of {a request}",
				Precondition(node.IsReadyFor(c.Request), IfCommand(c.Request, RemotePeerIgnores(c.Request))),
				Stimulus(Arrives(c.Request)),
				Expected(TheRelayed(c.Request, HasSame(c.IE))),
			).Clause(c.Request.Clause())
		}),
		ForEach(returnedIEs, func(c RequestIE) Row {
			// IDs: SGW-CS-RETURNS-PAA SGW-CS-RETURNS-APN_RESTRICTION SGW-CS-RETURNS-AMBR SGW-CS-RETURNS-PCO
			// IDs: SGW-CS-RETURNS-FTEID_1 SGW-CS-RETURNS-BC_FTEID_2 SGW-CB-RETURNS-BC_EBI SGW-DB-RETURNS-BC_EBI
			return Entry("SGW-{request}-RETURNS-{ie}", "relays the {IE} of {a response}",
				Precondition(node.IsReadyFor(c.Request)),
				Stimulus(Arrives(c.Request)),
				Expected(TheAcceptance(HasRemotePeers(c.Request, c.IE))),
			).Testing(returning[c.IE.Type]).Clause(c.Request.ResponseClause())
		}),
		Entry("SGW-CS-THREE-DIGIT-MNC", "relays an MNC of three digits",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest, FromNetwork("001", "012"))),
			Expected(
				UnsupportedIfRefused("an SGW that serves the network 001/012"),
				Controlled(
					TheRelayed(CreateSessionRequest, HasSame(ServingNetwork).And(HasSame(ULI))),
					node.OnAnotherUE(CreateSessionRequest).
						Then(TheRelayed(CreateSessionRequest, HasSame(ServingNetwork).And(HasSame(ULI)))),
				),
			),
		).Clause("8.18", "8.21"),
		Entry("SGW-BRC-RETURNS-PTI", "relays the PTI of the request that a Bearer Resource Command has triggered",
			Precondition(ActiveSession),
			Stimulus(Arrives(BearerResourceCommand)),
			Expected(TheRelayed(CreateBearerRequest, HasSame(PTI))),
		).Clause("7.2.3").Needing(BearerResourceCommands),
		Entry("SGW-CS-S5-CONTROL", "gives the PGW its own F-TEID for the control plane",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheRelayed(CreateSessionRequest, HasEndpoint(FTEID, wire.S5CSGW))),
		).Clause("7.2.1"),
		Entry("SGW-CS-S5-USER", "gives the PGW its own F-TEID for the user plane",
			Precondition(NewSubscriber),
			Stimulus(Arrives(CreateSessionRequest)),
			Expected(TheRelayed(CreateSessionRequest, HasEndpoint(InBearer(FTEID).At(2), wire.S5USGW))),
		).Clause("7.2.1"),
		Entry("SGW-CB-S1-USER", "gives the MME its own F-TEID for the new bearer",
			Precondition(ActiveSession),
			Stimulus(Arrives(CreateBearerRequest)),
			Expected(TheRelayed(CreateBearerRequest, HasEndpoint(InBearer(FTEID), wire.S1USGW))),
		).Clause("7.2.3"),
		Entry("SGW-CB-S5-USER", "gives the PGW both ends of the new bearer",
			Precondition(ActiveSession),
			Stimulus(Arrives(CreateBearerRequest)),
			Expected(
				TheAcceptance(HasEndpoint(InBearer(FTEID).At(2), wire.S5USGW)),
				TheAcceptance(HasEndpoint(InBearer(FTEID).At(3), wire.S5UPGW).And(RepeatsPGWsEndOfBearer)),
			),
		).Clause("7.2.4"),
		Entry("SGW-DB-RELAYS-CAUSE", "relays the reason for which the PGW ends a session",
			Precondition(ActiveSession),
			Stimulus(Arrives(DeleteBearerRequest, ForDefaultBearer, WithExtraCause(ReactivationRequested))),
			Expected(TheRelayed(DeleteBearerRequest, HasSame(Cause))),
		).Clause("7.2.9.2"),
	)
}
