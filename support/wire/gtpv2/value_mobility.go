package gtpv2

// This file has the values with which a UE moves between MMEs and SGSNs.

// GUTI is a UE's temporary identity in EPS (clause 8.47).
type GUTI struct {
	Network  PLMN   `json:"network"`
	MMEGroup uint16 `json:"mme_group"`
	MMECode  uint8  `json:"mme_code"`
	MTMSI    uint32 `json:"m_tmsi"`
}

func (g *GUTI) layout(c *cursor) {
	c.plmn(&g.Network)
	field(c, &g.MMEGroup, 16)
	field(c, &g.MMECode, 8)
	field(c, &g.MTMSI, 32)
}

// GlobalCNID names a node of the core network (clause 8.24).
type GlobalCNID struct {
	Network PLMN   `json:"network"`
	ID      Octets `json:"id"`
}

func (g *GlobalCNID) layout(c *cursor) {
	c.plmn(&g.Network)
	opaque(c, &g.ID, toEnd)
}

// CompleteRequestMessage is the NAS message with which a UE has come (clause 8.46).
type CompleteRequestMessage struct {
	Kind    RequestKind `json:"kind"`
	Message Octets      `json:"message"`
}

// RequestKind is the kind of a [CompleteRequestMessage].
type RequestKind uint8

func (k RequestKind) String() string { return enumerated(k, "Attach Request", "TAU Request") }

func (m *CompleteRequestMessage) layout(c *cursor) {
	field(c, &m.Kind, 8)
	opaque(c, &m.Message, toEnd)
}

// FContainer is a container of another protocol (clause 8.48).
type FContainer struct {
	Kind     ContainerKind `json:"kind"`
	Contents Octets        `json:"contents"`
}

// ContainerKind is the kind of an [FContainer].
type ContainerKind uint8

func (k ContainerKind) String() string {
	return enumerated(k, "reserved", "UTRAN transparent", "BSS", "E-UTRAN transparent", "NBIFOM", "EN-DC", "inter-system SON")
}

func (f *FContainer) layout(c *cursor) {
	c.spare(4)
	field(c, &f.Kind, 4)
	opaque(c, &f.Contents, toEnd)
}

// FCause is a cause of S1AP, RANAP or BSSGP, as the IE's instance says (clause 8.49). Only one of S1AP has a Group.
type FCause struct {
	Group CauseGroup `json:"group"`
	Value Octets     `json:"value"`
}

// CauseGroup is the kind of an S1AP cause.
type CauseGroup uint8

func (g CauseGroup) String() string {
	return enumerated(g, "radio network layer", "transport layer", "NAS", "protocol", "miscellaneous")
}

func (f *FCause) layout(c *cursor) {
	c.spare(4)
	field(c, &f.Group, 4)
	opaque(c, &f.Value, toEnd)
}

// TargetIdentification is the radio node or cell that a UE moves to (clause 8.51). A field that its kind lacks is zero.
type TargetIdentification struct {
	Kind    TargetKind `json:"kind"`
	Network PLMN       `json:"network,omitzero"`
	// ID is that of the RNC, the cell, the eNodeB or the gNodeB. Bits is the length of a gNodeB's.
	ID   uint32 `json:"id"`
	Bits uint8  `json:"bits,omitzero"`
	// Short marks an Extended Macro eNodeB ID of 18 bits instead of 21.
	Short bool `json:"short,omitzero"`
	// Area is the LAC or the TAC.
	Area uint32 `json:"area"`
	RAC  uint8  `json:"rac,omitzero"`
	// Rest is an Extended RNC-ID, or all of an en-gNB's ID or of one of an unknown kind.
	Rest Octets `json:"rest,omitempty"`
}

// TargetKind is the kind of a [TargetIdentification].
type TargetKind uint8

const (
	rncTarget TargetKind = iota
	macroTarget
	cellTarget
	homeTarget
	extendedTarget
	gNodeBTarget
	ngMacroTarget
	ngExtendedTarget
)

func (k TargetKind) String() string {
	return enumerated(k, "RNC", "macro eNodeB", "cell", "home eNodeB", "extended macro eNodeB", "gNodeB", "macro ng-eNodeB", "extended ng-eNodeB", "en-gNB")
}

func (t *TargetIdentification) layout(c *cursor) {
	if field(c, &t.Kind, 8); t.Kind <= ngExtendedTarget {
		c.plmn(&t.Network)
	}
	switch t.Kind {
	case rncTarget, cellTarget:
		field(c, &t.Area, 16)
		field(c, &t.RAC, 8)
		field(c, &t.ID, 16)
	case macroTarget, ngMacroTarget:
		c.spare(4)
		field(c, &t.ID, 20)
	case homeTarget:
		c.spare(4)
		field(c, &t.ID, 28)
	case extendedTarget, ngExtendedTarget:
		extendedMacroID(c, &t.Short, &t.ID)
	case gNodeBTarget:
		c.spare(2)
		field(c, &t.Bits, 6)
		field(c, &t.ID, 32)
	}
	switch t.Kind {
	case macroTarget, homeTarget, extendedTarget:
		field(c, &t.Area, 16)
	case gNodeBTarget, ngMacroTarget, ngExtendedTarget:
		field(c, &t.Area, 24)
	default:
		opaque(c, &t.Rest, toEnd)
	}
}

func extendedMacroID(c *cursor, short *bool, id *uint32) {
	width := 21
	if c.flags(short); *short {
		width = 18
	}
	c.spare(23 - width)
	field(c, id, width)
}

// PDUNumbers are the next sequence numbers of a bearer in an SGSN (clause 8.40).
type PDUNumbers struct {
	NSAPI    uint8  `json:"nsapi"`
	Downlink uint16 `json:"downlink"`
	Uplink   uint16 `json:"uplink"`
	Send     uint16 `json:"send"`
	Receive  uint16 `json:"receive"`
}

func (p *PDUNumbers) layout(c *cursor) {
	c.spare(4)
	field(c, &p.NSAPI, 4)
	for _, n := range [...]*uint16{&p.Downlink, &p.Uplink, &p.Send, &p.Receive} {
		field(c, n, 16)
	}
}

// RABContext is the next sequence numbers of a bearer in an RNC (clause 8.54).
type RABContext struct {
	// Unknown has a bit for each of the four numbers that the RNC has not told, from bit 1 in their order.
	Unknown      uint8  `json:"unknown,omitzero"`
	NSAPI        uint8  `json:"nsapi"`
	Downlink     uint16 `json:"downlink"`
	Uplink       uint16 `json:"uplink"`
	DownlinkPDCP uint16 `json:"downlink_pdcp"`
	UplinkPDCP   uint16 `json:"uplink_pdcp"`
}

func (r *RABContext) layout(c *cursor) {
	field(c, &r.Unknown, 4)
	field(c, &r.NSAPI, 4)
	for _, n := range [...]*uint16{&r.Downlink, &r.Uplink, &r.DownlinkPDCP, &r.UplinkPDCP} {
		field(c, n, 16)
	}
}

// PacketFlowID is the packet flow of a bearer in GERAN (clause 8.53).
type PacketFlowID struct {
	EBI EBI    `json:"ebi"`
	ID  Octets `json:"id"`
}

func (p *PacketFlowID) layout(c *cursor) {
	p.EBI.layout(c)
	opaque(c, &p.ID, toEnd)
}

func (id *EBI) layout(c *cursor) {
	c.spare(4)
	field(c, id, 4)
}

// NodeNumber is the ISDN number of an SGSN, an MME or an MSC (clause 8.106).
type NodeNumber struct {
	// Nature is the nature of the address and its numbering plan. It is 0x91 for an international number.
	Nature uint8  `json:"nature"`
	Digits string `json:"digits"`
}

func (n *NodeNumber) layout(c *cursor) {
	size := c.count(1+(len(n.Digits)+1)/2, 8)
	c.require(size > 0, InvalidValue)
	field(c, &n.Nature, 8)
	c.digits(&n.Digits, max(size-1, 0))
}

// NodeIdentifier is the Diameter identity of a node (clause 8.107).
type NodeIdentifier struct {
	Name  string `json:"name"`
	Realm string `json:"realm"`
}

func (n *NodeIdentifier) layout(c *cursor) {
	c.characters(&n.Name)
	c.characters(&n.Realm)
}

// HeaderCompression is the set-up of a ROHC channel (clause 8.127).
type HeaderCompression struct {
	Profiles ROHCProfiles `json:"profiles"`
	MaxCID   uint16       `json:"max_cid"`
}

// ROHCProfiles are the profiles that a UE may use.
type ROHCProfiles uint8

func (p ROHCProfiles) String() string {
	return flagged(p, "0x0002", "0x0003", "0x0004", "0x0006", "0x0102", "0x0103", "0x0104")
}

func (h *HeaderCompression) layout(c *cursor) {
	c.spare(1)
	field(c, &h.Profiles, 7)
	c.spare(8)
	field(c, &h.MaxCID, 16)
}

// ServicesAuthorized says whether a UE may use V2X services, as 0 for yes and 1 for no (clause 8.141).
type ServicesAuthorized struct {
	Vehicle    Authorization `json:"vehicle"`
	Pedestrian Authorization `json:"pedestrian"`
}

// Authorization is a part of [ServicesAuthorized].
type Authorization uint8

func (a Authorization) String() string { return enumerated(a, "authorized", "not authorized") }

func (s *ServicesAuthorized) layout(c *cursor) {
	field(c, &s.Vehicle, 8)
	field(c, &s.Pedestrian, 8)
}

var mobilityCodecs = []typedCodec{
	laidOut((*GUTI).layout), laidOut((*GlobalCNID).layout), laidOut((*CompleteRequestMessage).layout), laidOut((*FContainer).layout),
	laidOut((*FCause).layout), laidOut((*TargetIdentification).layout), laidOut((*PDUNumbers).layout), laidOut((*RABContext).layout),
	laidOut((*PacketFlowID).layout), laidOut((*NodeNumber).layout), laidOut((*NodeIdentifier).layout),
	laidOut((*HeaderCompression).layout), laidOut((*ServicesAuthorized).layout),
}

// Type implements [Value].
func (GUTI) Type() IEType { return TypeGUTI }

// Type implements [Value].
func (GlobalCNID) Type() IEType { return TypeGlobalCNID }

// Type implements [Value].
func (CompleteRequestMessage) Type() IEType { return TypeCompleteRequestMessage }

// Type implements [Value].
func (FContainer) Type() IEType { return TypeFContainer }

// Type implements [Value].
func (FCause) Type() IEType { return TypeFCause }

// Type implements [Value].
func (TargetIdentification) Type() IEType { return TypeTargetIdentification }

// Type implements [Value].
func (PDUNumbers) Type() IEType { return TypePDUNumbers }

// Type implements [Value].
func (RABContext) Type() IEType { return TypeRABContext }

// Type implements [Value].
func (PacketFlowID) Type() IEType { return TypePacketFlowID }

// Type implements [Value].
func (NodeNumber) Type() IEType { return TypeNodeNumber }

// Type implements [Value].
func (NodeIdentifier) Type() IEType { return TypeNodeIdentifier }

// Type implements [Value].
func (HeaderCompression) Type() IEType { return TypeHeaderCompression }

// Type implements [Value].
func (ServicesAuthorized) Type() IEType { return TypeServicesAuthorized }
