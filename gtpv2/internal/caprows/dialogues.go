package caprows

import (
	"net/netip"

	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the sound packets that the rows start from.

func host(name, address string) endpoint {
	return endpoint{name, netip.AddrPortFrom(netip.MustParseAddr(address), wire.Port)}
}

var (
	mme, sgw, pgw = host("MME", "192.0.2.1"), host("SGW", "192.0.2.2"), host("PGW", "192.0.2.3")
	newMME        = host("new MME", "192.0.2.11")
	elsewhere     = host("other node", "192.0.2.99")
	eNodeB        = host("eNodeB", "192.0.2.4")
)

// The TEIDs of the control plane, and of the user plane.
const (
	atMME, atSGW, atSGWForPGW, atPGW                    = 0x11, 0x21, 0x22, 0x31
	dataAtENodeB, dataAtSGW, dataAtSGWForPGW, dataAtPGW = 0x4001, 0x2001, 0x2002, 0x3001
)

func fteid(instance uint8, kind wire.Interface, teid uint32, e endpoint) wire.IE {
	return wire.New(wire.NewFTEID(kind, teid, e.Addr())).At(instance)
}

func ebi(id wire.EBI) wire.IE                { return wire.New(id) }
func cause(value wire.CauseValue) wire.IE    { return wire.New(wire.Cause{Value: value}) }
func flag(f wire.Flag) wire.IE               { return wire.New(wire.Indicating(f)) }
func recovery(counter wire.Recovery) wire.IE { return wire.New(counter) }
func context(ies ...wire.IE) wire.IE         { return wire.Group(wire.TypeBearerContext, ies...) }

func blaming(value wire.CauseValue, ie wire.IEType) wire.Cause {
	return wire.Cause{Value: value, Offending: wire.Key{Type: ie}}
}

func address(text string) wire.IE {
	return wire.New(wire.PAA{PDNType: wire.IPv4, IPv4: netip.MustParseAddr(text)})
}

func qos(qci uint8) wire.IE {
	return wire.New(wire.BearerQoS{ARP: wire.ARP{Priority: 9}, FlowQoS: wire.FlowQoS{QCI: qci}})
}

func request(from, to endpoint, t wire.MessageType, teid, sequence uint32, ies ...wire.IE) packet {
	return packet{text: "the " + from.name + "'s " + t.String(), from: from, to: to, message: *wire.NewMessage(t, teid, sequence, ies...)}
}

func (p packet) answer(t wire.MessageType, teid uint32, ies ...wire.IE) packet {
	return request(p.to, p.from, t, teid, p.message.Sequence, ies...)
}

var (
	accepted = cause(wire.Accepted)
	ambr     = wire.New(wire.AMBR{Uplink: 1000, Downlink: 2000})
	pti      = wire.New(wire.PTI(7))
	tft      = wire.Opaque(wire.TypeTFT, 0x21, 0x31, 0x01, 0x02, 0x30, 0x11)
	pgwEnd   = fteid(1, wire.S5CPGW, atPGW, pgw)

	subscriber, otherSubscriber = wire.New(wire.IMSI("001010000000001")), wire.New(wire.IMSI("001010000000002"))

	ipv6Address  = wire.New(wire.PAA{PDNType: wire.IPv6, PrefixLength: 64, IPv6: netip.MustParseAddr("2001:db8::1")})
	location     = wire.Opaque(wire.TypeULI, 0x18, 0, 0xf1, 0x10, 0, 1, 0, 0xf1, 0x10, 0, 0, 1, 1)
	network      = wire.Opaque(wire.TypeServingNetwork, 0, 0xf1, 0x10)
	unrestricted = wire.New(wire.APNRestriction(0))

	echo     = request(mme, sgw, wire.EchoRequest, 0, 0x100, recovery(1))
	echoed   = echo.answer(wire.EchoResponse, 0, recovery(5))
	anEcho   = named("an Echo Request of the MME and its response", echo, echoed)
	nextEcho = request(mme, sgw, wire.EchoRequest, 0, 0x101, recovery(1))
	reechoed = nextEcho.answer(wire.EchoResponse, 0, recovery(5))

	create = request(mme, sgw, wire.CreateSessionRequest, 0, 1,
		subscriber, wire.New(wire.MSISDN("15550000001")), wire.New(wire.EUTRAN), fteid(0, wire.S11MME, atMME, mme), fteid(1, wire.S5CPGW, 0, pgw),
		location, network, wire.New(wire.APN("internet")), wire.New(wire.SelectionMode(0)), wire.New(wire.IPv4), address("0.0.0.0"), unrestricted, ambr, context(ebi(5), qos(9)))
	createAtPGW = request(sgw, pgw, wire.CreateSessionRequest, 0, 0x51, create.message.IEs.Without(pgwEnd.Key).
			With(fteid(0, wire.S5CSGW, atSGWForPGW, sgw), context(ebi(5), qos(9), fteid(2, wire.S5USGW, dataAtSGWForPGW, sgw)))...)
	createdAtPGW = createAtPGW.answer(wire.CreateSessionResponse, atSGWForPGW, accepted, pgwEnd, address("198.51.100.1"), unrestricted,
		context(ebi(5), accepted, fteid(2, wire.S5UPGW, dataAtPGW, pgw), wire.New(wire.ChargingID(1))))
	created = create.answer(wire.CreateSessionResponse, atMME, accepted, fteid(0, wire.S11SGW, atSGW, sgw), pgwEnd, address("198.51.100.1"), unrestricted,
		context(ebi(5), accepted, fteid(0, wire.S1USGW, dataAtSGW, sgw), fteid(2, wire.S5UPGW, dataAtPGW, pgw)))

	createOther = request(mme, sgw, wire.CreateSessionRequest, 0, 9,
		create.message.IEs.With(otherSubscriber, fteid(0, wire.S11MME, 0x19, mme))...).called("the MME's Create Session Request for another UE")
	createdOther = createOther.answer(wire.CreateSessionResponse, 0x19, accepted, fteid(0, wire.S11SGW, 0x29, sgw), fteid(1, wire.S5CPGW, 0x39, pgw), address("198.51.100.2"), unrestricted,
		context(ebi(5), accepted, fteid(0, wire.S1USGW, 0x2009, sgw), fteid(2, wire.S5UPGW, 0x3009, pgw)))

	createSecond = request(mme, sgw, wire.CreateSessionRequest, atSGW, 8,
		create.message.IEs.With(wire.New(wire.APN("ims")), context(ebi(7), qos(5)))...).called("the MME's Create Session Request for the UE's second PDN connection")
	createdSecond = createSecond.answer(wire.CreateSessionResponse, atMME, created.message.IEs.With(context(ebi(7), accepted, fteid(0, wire.S1USGW, 0x2007, sgw), fteid(2, wire.S5UPGW, 0x3007, pgw)))...)

	modify   = request(mme, sgw, wire.ModifyBearerRequest, atSGW, 2, context(ebi(5), fteid(0, wire.S1UENodeB, dataAtENodeB, eNodeB)))
	modified = modify.answer(wire.ModifyBearerResponse, atMME, accepted, context(ebi(5), accepted, fteid(0, wire.S1USGW, dataAtSGW, sgw)))

	modifyRefused  = modified.withOnly(wire.Cause{Value: wire.SystemFailure})
	secondModified = context(ebi(6), accepted, fteid(0, wire.S1USGW, 0x2003, sgw))

	remove  = request(mme, sgw, wire.DeleteSessionRequest, atSGW, 3, ebi(5), flag(wire.Operation))
	removed = remove.answer(wire.DeleteSessionResponse, atMME, accepted)

	removeAtPGW = request(sgw, pgw, wire.DeleteSessionRequest, atPGW, 0x56, ebi(5))

	release  = request(mme, sgw, wire.ReleaseAccessBearersRequest, atSGW, 4)
	released = release.answer(wire.ReleaseAccessBearersResponse, atMME, accepted)

	add   = request(sgw, mme, wire.CreateBearerRequest, atMME, 0x52, ebi(5), context(ebi(0), tft, qos(1), fteid(0, wire.S1USGW, 0x2003, sgw), fteid(1, wire.S5UPGW, 0x3002, pgw)))
	added = add.answer(wire.CreateBearerResponse, atSGW, accepted, context(ebi(6), accepted, fteid(0, wire.S1UENodeB, 0x4002, eNodeB), fteid(1, wire.S1USGW, 0x2003, sgw)))

	updateAtSGW  = request(pgw, sgw, wire.UpdateBearerRequest, atSGWForPGW, 0x72, context(ebi(5), qos(8)), ambr)
	update       = request(sgw, mme, wire.UpdateBearerRequest, atMME, 0x53, updateAtSGW.message.IEs...)
	updated      = update.answer(wire.UpdateBearerResponse, atSGW, accepted, context(ebi(5), accepted))
	updatedAtSGW = updateAtSGW.answer(wire.UpdateBearerResponse, atPGW, updated.message.IEs...)

	drop    = request(sgw, mme, wire.DeleteBearerRequest, atMME, 0x54, ebi(5))
	dropped = drop.answer(wire.DeleteBearerResponse, atSGW, accepted, ebi(5))

	askForResources = request(mme, sgw, wire.BearerResourceCommand, atSGW, wire.CommandBit|1, ebi(5), pti, wire.Opaque(wire.TypeTAD, tft.Value...))
	addAsAsked      = askForResources.answer(wire.CreateBearerRequest, atMME, add.message.IEs.With(pti)...).called("the SGW's Create Bearer Request that it triggers")
	refuseResources = askForResources.answer(wire.BearerResourceFailureIndication, atMME, cause(wire.NoResources), ebi(5), pti)
	askToModify     = request(mme, sgw, wire.ModifyBearerCommand, atSGW, wire.CommandBit|2, ambr, context(ebi(5), qos(8)))
	updateAsAsked   = askToModify.answer(wire.UpdateBearerRequest, atMME, update.message.IEs...).called("the SGW's Update Bearer Request that it triggers")

	forward   = request(mme, sgw, wire.CreateIndirectDataForwardingTunnelRequest, atSGW, 5, context(ebi(5), fteid(0, wire.ENodeBDownlinkForwarding, 0x4005, eNodeB)))
	forwarded = forward.answer(wire.CreateIndirectDataForwardingTunnelResponse, atMME, accepted, context(ebi(5), accepted, fteid(0, wire.SGWDownlinkForwarding, 0x2005, sgw)))

	forwardedForS12 = forwarded.whoseBearerLacks(wire.TypeFTEID, 0).whoseBearerHas(fteid(1, wire.SGWDownlinkForwarding, 0x2005, sgw)).
			called("its acceptance, with an F-TEID only at the instance for S12")

	takeOver = request(mme, sgw, wire.CreateSessionRequest, 0, 1, create.message.IEs.Without(location.Key, unrestricted.Key).
			With(ebi(5), pgwEnd, flag(wire.Operation), context(ebi(5), qos(9), fteid(3, wire.S5UPGW, dataAtPGW, pgw)))...).
			called("the MME's Create Session Request for a change of SGW")
	moveAtPGW = request(sgw, pgw, wire.ModifyBearerRequest, atPGW, 0x55,
		fteid(0, wire.S5CSGW, atSGWForPGW, sgw), context(ebi(5), fteid(1, wire.S5USGW, dataAtSGWForPGW, sgw)))
	movedAtPGW = moveAtPGW.answer(wire.ModifyBearerResponse, atSGWForPGW, accepted, context(ebi(5), accepted, wire.New(wire.ChargingID(1))))
	aTakeover  = named("a session that the SGW has taken over, on both its sides", takeOver, moveAtPGW, movedAtPGW,
		takeOver.answer(wire.CreateSessionResponse, atMME, accepted, fteid(0, wire.S11SGW, atSGW, sgw), context(ebi(5), accepted, fteid(0, wire.S1USGW, dataAtSGW, sgw))))

	dropSet = request(mme, sgw, wire.DeletePDNConnectionSetRequest, 0, 6, setOf(mme))

	aSession      = named("a session on S11", create, created)
	bothSides     = named("a session on both sides of the SGW", create, createAtPGW, createdAtPGW, created)
	aConnectedUE  = named("a session on S11 with an eNodeB", aSession, modify, modified)
	itsDeletion   = named("its deletion", remove, removed)
	itsRelease    = named("the release of its access bearers", release, released)
	aHandover     = named("a handover to another TEID of the eNodeB", modify.numbered(7).whoseBearerHas(fteid(0, wire.S1UENodeB, 0x4007, eNodeB)), modified.numbered(7))
	aNewTEID      = named("a Modify Bearer Request with the MME's new TEID 0x12, which is accepted", modify.with(fteid(0, wire.S11MME, 0x12, mme)), modified.onTEID(0x12))
	aMoveToNewMME = named("a Modify Bearer Request from the new MME, with the TEID 0x12, which is accepted",
		modify.sentFrom(newMME).with(fteid(0, wire.S11MME, 0x12, newMME)), modified.sentTo(newMME).onTEID(0x12))
	anotherMove = named("a Modify Bearer Request from the new MME, with the TEID 0x13, which is accepted",
		modify.sentFrom(newMME).with(fteid(0, wire.S11MME, 0x13, newMME)), modified.sentTo(newMME).onTEID(0x13))

	releaseRefused = released.withOnly(wire.Cause{Value: wire.SystemFailure})
	anotherUE      = named("a session of another UE", createOther, createdOther)
	modifyOther    = modify.onTEID(0x29).called("the MME's Modify Bearer Request for that UE")
	modifiedOther  = modified.onTEID(0x19).whoseBearerHas(fteid(0, wire.S1USGW, 0x2009, sgw)).called("its acceptance")
	aRestartOfPGW  = named("two Echo Requests of the PGW, with a Recovery that rises",
		echoOfPGW, echoOfPGW.answer(wire.EchoResponse, 0, recovery(5)),
		echoOfPGW.numbered(0x201).with(recovery(2)), echoOfPGW.numbered(0x201).answer(wire.EchoResponse, 0, recovery(5)))
	echoOfPGW = request(pgw, sgw, wire.EchoRequest, 0, 0x200, recovery(1))

	downlink = packet{text: "a G-PDU from the SGW to the eNodeB", from: sgw.at(gtpu.Port), to: eNodeB.at(gtpu.Port), user: gtpu.Message{Type: gtpu.GPDU, TEID: dataAtENodeB, Payload: []byte{0x45}}}
	userEcho = packet{text: "the SGW's Echo Response of GTP-U", from: sgw.at(gtpu.Port), to: eNodeB.at(gtpu.Port), user: gtpu.NewEchoResponse(1)}
	uplink   = packet{text: "a G-PDU from the eNodeB to the SGW", from: eNodeB.at(gtpu.Port), to: sgw.at(gtpu.Port), user: gtpu.Message{Type: gtpu.GPDU, TEID: dataAtSGW, Payload: []byte{0x45}}}
)

func setOf(node endpoint) wire.IE {
	return wire.New(wire.FQCSID{Node: node.Addr().AsSlice(), Sets: []uint16{1}})
}

func (p packet) errorIndication() packet {
	return packet{
		text: "the " + p.to.name + "'s Error Indication for the bearer's tunnel", from: p.to, to: p.from,
		user: gtpu.NewErrorIndication(gtpu.Tunnel{Addr: p.to.Addr(), TEID: p.user.TEID}),
	}
}
