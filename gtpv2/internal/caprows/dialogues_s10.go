package caprows

import (
	"net/netip"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the sound packets of a UE's move from one MME to another.

// The interface type of S10, and the TEIDs there. The old MME has the same as on S11, as it may.
const s10, atNewMME = 12, 0x41

func connection(ueAddress string, bearers ...wire.IE) wire.IE {
	return wire.Group(wire.TypePDNConnection, append(wire.IEs{
		wire.New(wire.APN("internet")), wire.New(wire.IPAddress{Addr: netip.MustParseAddr(ueAddress)}), ebi(5), pgwEnd.At(0), ambr,
	}, bearers...)...)
}

var (
	// mmContext is one of EPS with no vector, and with nothing after its key but four empty fields.
	mmContext     = wire.Opaque(wire.TypeMMContextEPS, append([]byte{0x80}, make([]byte, 44)...)...)
	defaultBearer = context(ebi(5), fteid(0, wire.S1USGW, dataAtSGW, sgw), fteid(1, wire.S5UPGW, dataAtPGW, pgw), qos(9))
	ueContext     = wire.IEs{subscriber, fteid(0, s10, atMME, mme), mmContext, connection("198.51.100.1", defaultBearer), fteid(1, wire.S11SGW, atSGW, sgw)}

	askForContext = request(newMME, mme, wire.ContextRequest, 0, 0x61,
		wire.Opaque(wire.TypeGUTI, 0, 0xf1, 0x10, 0, 1, 1, 0, 0, 0, 1), fteid(0, s10, atNewMME, newMME), wire.New(wire.EUTRAN))
	givenContext = askForContext.answer(wire.ContextResponse, atNewMME, ueContext.With(accepted)...)

	relocate  = request(mme, newMME, wire.ForwardRelocationRequest, 0, 0x21, ueContext...)
	relocated = relocate.answer(wire.ForwardRelocationResponse, atMME, accepted, fteid(0, s10, atNewMME, newMME), context(ebi(5)))
	cancel    = request(mme, newMME, wire.RelocationCancelRequest, atNewMME, 0x22, subscriber)
	complete  = request(newMME, mme, wire.ForwardRelocationCompleteNotification, atMME, 0x62)
	completed = complete.answer(wire.ForwardRelocationCompleteAcknowledge, atNewMME, accepted)

	relocateOther = request(mme, newMME, wire.ForwardRelocationRequest, 0, 0x23,
		ueContext.With(otherSubscriber, fteid(0, s10, 0x19, mme), fteid(1, wire.S11SGW, 0x29, sgw))...).called("the MME's Forward Relocation Request for another UE")
	relocatedOther = relocateOther.answer(wire.ForwardRelocationResponse, 0x19, relocated.message.IEs...).called("its acceptance, with the same TEID")

	relocateFrom5GS = relocate.with(fteid(1, wire.S11SGW, 0, host("no SGW", "0.0.0.0"))).called("a Forward Relocation Request with zeros for the SGW, as an AMF gives them")

	aRelocation     = named("a handover that the new MME has accepted on S10", relocate, relocated)
	itsCancellation = named("its cancellation", cancel, cancel.answer(wire.RelocationCancelResponse, atMME, accepted))
	itsCompletion   = named("its completion", complete, completed)
)
