package gtpv2

import "net/netip"

// This file has the values that report on a PDN connection, or set limits for it.

// SecondaryRATUsageReport is how much a bearer has carried over NR or unlicensed spectrum (clause 8.132).
type SecondaryRATUsageReport struct {
	ForSGW bool         `json:"for_sgw"`
	ForPGW bool         `json:"for_pgw"`
	RAT    SecondaryRAT `json:"rat"`
	EBI    EBI          `json:"ebi"`
	Start  Timestamp    `json:"start"`
	End    Timestamp    `json:"end"`
	// Downlink and Uplink count octets.
	Downlink uint64 `json:"downlink"`
	Uplink   uint64 `json:"uplink"`
	// Transfer is the report as NGAP has it, or nil.
	Transfer *Octets `json:"transfer,omitzero"`
}

// SecondaryRAT is the radio access technology of a [SecondaryRATUsageReport].
type SecondaryRAT uint8

func (r SecondaryRAT) String() string { return enumerated(r, "NR", "unlicensed spectrum") }

func (r *SecondaryRATUsageReport) layout(c *cursor) {
	c.spare(5)
	transfer := c.has(r.Transfer != nil)
	c.flags(&r.ForSGW, &r.ForPGW)
	field(c, &r.RAT, 8)
	r.EBI.layout(c)
	field(c, &r.Start, 32)
	field(c, &r.End, 32)
	field(c, &r.Downlink, 64)
	field(c, &r.Uplink, 64)
	optional(c, &r.Transfer, transfer, func(o *Octets, c *cursor) { opaque(c, o, afterLength) })
}

// Counter is how often something has happened since a time (clause 8.130).
type Counter struct {
	Since Timestamp `json:"since"`
	Count uint8     `json:"count"`
}

func (n *Counter) layout(c *cursor) {
	field(c, &n.Since, 32)
	field(c, &n.Count, 8)
}

// IntegerNumber is a number of as many octets as its slot calls for (clause 8.118).
type IntegerNumber struct {
	Number uint64 `json:"number"`
	Octets uint8  `json:"octets"`
}

func (n IntegerNumber) String() string {
	if n.Octets == 0 {
		return "not available"
	}
	return decimal(n.Number)
}

// MaximumPacketLossRate is in tenths of a percent (clause 8.134). A direction that it lacks is nil.
type MaximumPacketLossRate struct {
	Uplink   *uint16 `json:"uplink,omitzero"`
	Downlink *uint16 `json:"downlink,omitzero"`
}

func (r *MaximumPacketLossRate) layout(c *cursor) {
	c.spare(6)
	downlink, uplink := c.has(r.Downlink != nil), c.has(r.Uplink != nil)
	optional(c, &r.Uplink, uplink, twoOctets)
	optional(c, &r.Downlink, downlink, twoOctets)
}

func twoOctets(n *uint16, c *cursor) { field(c, n, 16) }

// APNRateControlStatus is how many packets a UE may still exchange (clause 8.135).
type APNRateControlStatus struct {
	Uplink           uint32 `json:"uplink"`
	ExceptionReports uint32 `json:"exception_reports"`
	Downlink         uint32 `json:"downlink"`
	// Until and Fraction are a time as NTP has it.
	Until    Timestamp `json:"until"`
	Fraction uint32    `json:"fraction,omitzero"`
}

func (s *APNRateControlStatus) layout(c *cursor) {
	field(c, &s.Uplink, 32)
	field(c, &s.ExceptionReports, 32)
	field(c, &s.Downlink, 32)
	field(c, &s.Until, 32)
	field(c, &s.Fraction, 32)
}

// APNRelativeCapacity is the percentage of a PGW that serves an APN (clause 8.115).
type APNRelativeCapacity struct {
	Percent uint8 `json:"percent"`
	APN     APN   `json:"apn"`
}

func (a *APNRelativeCapacity) layout(c *cursor) {
	field(c, &a.Percent, 8)
	span(c, &a.APN, afterLength, isLabels, parseLabels[APN], appendLabels[APN])
}

// PagingAndServiceInformation says what kind of data waits on a bearer (clause 8.117).
type PagingAndServiceInformation struct {
	EBI EBI `json:"ebi"`
	// Policy is the DSCP of the data, or nil.
	Policy *uint8 `json:"policy,omitzero"`
}

func (p *PagingAndServiceInformation) layout(c *cursor) {
	p.EBI.layout(c)
	c.spare(7)
	optional(c, &p.Policy, c.has(p.Policy != nil), func(n *uint8, c *cursor) {
		c.spare(2)
		field(c, n, 6)
	})
}

// IP4CP is the subnet of a UE on a trusted WLAN (clause 8.97).
type IP4CP struct {
	PrefixLength uint8      `json:"prefix_length"`
	Router       netip.Addr `json:"router"`
}

func (p *IP4CP) layout(c *cursor) {
	field(c, &p.PrefixLength, 8)
	c.address(&p.Router, 4)
}

// S1UDF is an SGW's tunnel for data that is forwarded to an HRPD access (clause 8.26).
type S1UDF struct {
	EBI     EBI        `json:"ebi"`
	Address netip.Addr `json:"address"`
	TEID    uint32     `json:"teid"`
}

func (s *S1UDF) layout(c *cursor) {
	s.EBI.layout(c)
	c.address(&s.Address, afterLength)
	field(c, &s.TEID, 32)
}

// TraceReference names a trace session (clause 8.45).
type TraceReference struct {
	Network PLMN   `json:"network"`
	ID      uint32 `json:"id"`
}

func (t *TraceReference) layout(c *cursor) {
	c.plmn(&t.Network)
	field(c, &t.ID, 24)
}

// TraceInformation says what to trace, and where to send it (clause 8.31). TS 32.422 defines the lists.
type TraceInformation struct {
	Reference  TraceReference `json:"reference"`
	Events     Octets         `json:"events"`
	NodeTypes  Octets         `json:"node_types"`
	Depth      uint8          `json:"depth"`
	Interfaces Octets         `json:"interfaces"`
	// Collector is the address of the trace collection entity.
	Collector Octets `json:"collector"`
}

func (t *TraceInformation) layout(c *cursor) {
	t.Reference.layout(c)
	opaque(c, &t.Events, 9)
	opaque(c, &t.NodeTypes, 2)
	field(c, &t.Depth, 8)
	opaque(c, &t.Interfaces, 12)
	opaque(c, &t.Collector, toEnd)
}

// TMGI names an MBMS bearer service (clause 8.89).
type TMGI struct {
	Service uint32 `json:"service"`
	Network PLMN   `json:"network"`
}

func (t *TMGI) layout(c *cursor) {
	field(c, &t.Service, 24)
	c.plmn(&t.Network)
}

var sessionCodecs = []typedCodec{
	laidOut((*SecondaryRATUsageReport).layout), laidOut((*Counter).layout), laidOut((*MaximumPacketLossRate).layout),
	laidOut((*APNRateControlStatus).layout), laidOut((*APNRelativeCapacity).layout), laidOut((*PagingAndServiceInformation).layout),
	laidOut((*IP4CP).layout), laidOut((*S1UDF).layout), laidOut((*TraceReference).layout), laidOut((*TraceInformation).layout), laidOut((*TMGI).layout),
	define(func(b []byte) Rule { return validIf(len(b) <= 8) },
		func(b []byte) IntegerNumber { return IntegerNumber{readUint(b), uint8(len(b))} },
		func(n IntegerNumber, b []byte) []byte { return appendUint(b, n.Number, int(n.Octets)) }),
}

// Type implements [Value].
func (SecondaryRATUsageReport) Type() IEType { return TypeSecondaryRATUsageReport }

// Type implements [Value].
func (Counter) Type() IEType { return TypeCounter }

// Type implements [Value].
func (IntegerNumber) Type() IEType { return TypeIntegerNumber }

// Type implements [Value].
func (MaximumPacketLossRate) Type() IEType { return TypeMaximumPacketLossRate }

// Type implements [Value].
func (APNRateControlStatus) Type() IEType { return TypeAPNRateControlStatus }

// Type implements [Value].
func (APNRelativeCapacity) Type() IEType { return TypeAPNRelativeCapacity }

// Type implements [Value].
func (PagingAndServiceInformation) Type() IEType { return TypePagingAndServiceInformation }

// Type implements [Value].
func (IP4CP) Type() IEType { return TypeIP4CP }

// Type implements [Value].
func (S1UDF) Type() IEType { return TypeS1UDF }

// Type implements [Value].
func (TraceReference) Type() IEType { return TypeTraceReference }

// Type implements [Value].
func (TraceInformation) Type() IEType { return TypeTraceInformation }

// Type implements [Value].
func (TMGI) Type() IEType { return TypeTMGI }
