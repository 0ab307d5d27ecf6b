package check

import (
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file tells from a request which of the standard's conditions hold for its procedure.

// facts is a set.
type facts uint32

const (
	onS11 facts = 1 << iota
	onS4
	onS5
	onS2a
	onS2b
	onS10
	// ofNewSession is for an attach, a further PDN connection, or a handover from another access. ofRelocation is for a change of SGW.
	ofNewSession
	ofRelocation
	// ofWholeSession is for a deletion that is to reach the PDN connection's default bearer on each interface.
	ofWholeSession
	withAddress
	withSender
	withDownlink
	withConnections
	// withFreeFTEID lets an SGW give a bearer another F-TEID.
	withFreeFTEID
	// overGTP is for S5/S8 without PMIP, and the next two are for the two ways that data can take to the UE.
	overGTP
	overS1U
	overS11U

	onAccess, onNon3GPP = onS11 | onS4, onS2a | onS2b
)

// interfaceOf goes by the F-TEID of the end towards the UE.
var interfaceOf = [256]facts{wire.S11MME: onS11, s4SGSN: onS4, wire.S5CSGW: onS5, s2aTWAN: onS2a, wire.S2bCEPDG: onS2b}

// isAccess tells whether a sender's F-TEID is one of S11 or S4.
func isAccess(i wire.Interface) bool { return interfaceOf[i]&onAccess != 0 }

// Three flags of an Indication: S5/S8 has PMIP, the UE's data goes through its MME, and the MME can take another F-TEID.
const usesPMIP, usesS11U, takesNewFTEID wire.Flag = "PT", "S11TF", "CFSI"

func (f facts) only(holds bool) facts {
	if holds {
		return f
	}
	return 0
}

// noteFacts sets those that a sound request shows, and as likely those that its tunnel adds.
func (x *transaction) noteFacts(request wire.IEs, sender wire.FTEID) {
	kind := noInterface
	if x.tunnel != nil {
		kind = x.tunnel.kind
	}
	switch x.sure = interfaceOf[sender.Interface]; x.kind {
	case wire.CreateSessionRequest:
		x.sure |= factsOfCreation(request)
	case wire.ModifyBearerRequest, wire.ModifyAccessBearersRequest:
		// An SGW may pass the eNodeB's F-TEID on by mistake.
		const radio = 1<<wire.S1UENodeB | 1<<s11UMME
		mayBeOnS11 := x.to.roles != pgw && (kind == noInterface || isAccess(kind))
		x.sure = x.sure&^onS11 | onS11.only(mayBeOnS11 && interfacesOfBearer(request)&radio != 0) | wayOfData(request) |
			withFreeFTEID.only(procedure.Has(request, takesNewFTEID))
		x.likely = ofRelocation.only(kind == wire.S5CSGW && !x.tunnel.ends[access].isAt(x.from, sender.TEID) && !x.from.isTranslated)
	case wire.CreateBearerRequest:
		x.sure = interfaceOfNewBearer(interfacesOfBearer(request), x.from)
		if x.tunnel != nil {
			s := x.tunnel.sessionOf(request)
			x.likely = interfaceOf[kind] | overGTP.only(kind == wire.S5CSGW || (s != nil && s.isOverGTP))
		}
	case wire.DeleteSessionRequest:
		x.sure |= ofWholeSession.only(procedure.Has(request, wire.Operation) || x.sure&(onS5|onNon3GPP) != 0)
		x.likely = ofWholeSession.only(interfaceOf[kind]&(onS5|onNon3GPP) != 0)
	case wire.DeleteBearerRequest:
		x.sure |= ofWholeSession.only(has(request, wire.TypeEBI, 0) && !has(request, wire.TypeEBI, 1))
	case wire.CreateIndirectDataForwardingTunnelRequest:
		const downlink = 1<<wire.ENodeBDownlinkForwarding | 1<<21 | 1<<22 | 1<<wire.SGWDownlinkForwarding
		x.sure |= withSender.only(has(request, wire.TypeFTEID, 0)) | withDownlink.only(interfacesOfBearer(request)&downlink != 0)
		x.likely = interfaceOf[kind]
	case wire.ContextRequest:
		x.sure = onS10.only(sender.Interface == s10MME)
	case wire.IdentificationRequest:
		x.sure = onS10.only(has(request, wire.TypeGUTI, 0) && !has(request, wire.TypePTMSI, 0))
	case wire.ForwardRelocationRequest:
		x.sure = withConnections.only(has(request, wire.TypePDNConnection, 0))
	default:
	}
}

func factsOfCreation(request wire.IEs) facts {
	far, _ := wire.Get[wire.FTEID](request, 1)
	asked, _ := wire.Get[wire.PDNType](request, 0)
	flags, _ := wire.Get[wire.Indication](request, 0)
	isRelocation := has(request, wire.TypeEBI, 0) || flags.Has(wire.Operation)
	// With NBIFOM, an access is added to a connection that exists.
	isAddition := has(request, wire.TypeFContainer, 0) && flags.Has(wire.Handover)
	return ofRelocation.only(isRelocation) | ofNewSession.only(!isRelocation && !isAddition && far.TEID == 0) | withAddress.only(asked <= wire.IPv4v6) |
		overGTP.only(!flags.Has(usesPMIP) && far.Interface != s5PMIP) | wayOfData(request)
}

func wayOfData(request wire.IEs) facts {
	if procedure.Has(request, usesS11U) {
		return overS11U
	}
	return overS1U
}

// interfaceOfNewBearer goes by its F-TEIDs. The PGW's stands alone only on S5/S8, unless an SGW has left its own out.
func interfaceOfNewBearer(interfaces uint64, sender *node) facts {
	switch {
	case interfaces>>wire.S1USGW&1 != 0 && interfaces&ofSGW == 1<<wire.S1USGW:
		return onS11
	case interfaces&ofSGW != 0:
		return onS4.only(interfaces>>wire.S1USGW&1 == 0)
	case interfaces == 1<<wire.S5UPGW:
		return (onS5 | overGTP).only(sender.roles&sgw == 0)
	default:
		return onS2b.only(interfaces == 1<<wire.S2bUPGW) | onS2a.only(interfaces == 1<<s2aUPGW)
	}
}

// interfacesOfBearer has a bit for the interface type of each F-TEID in the first Bearer Context.
func interfacesOfBearer(ies wire.IEs) (set uint64) {
	context, _ := ies.Find(wire.TypeBearerContext, 0)
	for i := range context.IEs {
		if ie := &context.IEs[i]; ie.Type == wire.TypeFTEID && len(ie.Value) > 0 {
			set |= 1 << (ie.Value[0] & 63)
		}
	}
	return set
}

func has(ies wire.IEs, t wire.IEType, instance uint8) bool { return procedure.HasIE(ies, t, instance) }
