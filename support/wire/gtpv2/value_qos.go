package gtpv2

import "fmt"

// AMBR is an aggregate maximum bit rate, in kbit/s (clause 8.7).
type AMBR struct {
	Uplink   uint32 `json:"uplink"`
	Downlink uint32 `json:"downlink"`
}

// Type implements [Value].
func (AMBR) Type() IEType { return TypeAMBR }

func (a AMBR) String() string { return fmt.Sprintf("%d/%d kbit/s", a.Uplink, a.Downlink) }

// ARP is an allocation and retention priority (clause 8.86). The two flags are
// as on the wire, where a set bit disables pre-emption.
type ARP struct {
	PCI      bool  `json:"pci"`
	Priority uint8 `json:"priority"`
	PVI      bool  `json:"pvi"`
}

// Type implements [Value].
func (ARP) Type() IEType { return TypeARP }

func (a ARP) String() string {
	return fmt.Sprintf("priority=%d pci=%d pvi=%d", a.Priority, bit(a.PCI, 1), bit(a.PVI, 1))
}

func parseARP(b []byte) ARP {
	return ARP{PCI: b[0]&0x40 != 0, Priority: b[0] >> 2 & 0x0f, PVI: b[0]&1 != 0}
}

func (a ARP) appendTo(b []byte) []byte {
	return append(b, bit(a.PCI, 0x40)|a.Priority<<2|bit(a.PVI, 1))
}

// FlowQoS is a QCI with maximum and guaranteed bit rates, in kbit/s (clause 8.16).
type FlowQoS struct {
	QCI                uint8  `json:"qci"`
	MaxUplink          uint64 `json:"max_uplink"`
	MaxDownlink        uint64 `json:"max_downlink"`
	GuaranteedUplink   uint64 `json:"guaranteed_uplink"`
	GuaranteedDownlink uint64 `json:"guaranteed_downlink"`
}

// Type implements [Value].
func (FlowQoS) Type() IEType { return TypeFlowQoS }

func (q FlowQoS) String() string {
	return fmt.Sprintf("qci=%d mbr=%d/%d gbr=%d/%d", q.QCI, q.MaxUplink, q.MaxDownlink, q.GuaranteedUplink, q.GuaranteedDownlink)
}

func parseFlowQoS(b []byte) FlowQoS {
	return FlowQoS{b[0], readUint(b[1:6]), readUint(b[6:11]), readUint(b[11:16]), readUint(b[16:21])}
}

func (q FlowQoS) appendTo(b []byte) []byte {
	b = append(b, q.QCI)
	for _, rate := range [...]uint64{q.MaxUplink, q.MaxDownlink, q.GuaranteedUplink, q.GuaranteedDownlink} {
		b = appendUint(b, rate, 5)
	}
	return b
}

// BearerQoS is a bearer's quality of service (clause 8.15).
type BearerQoS struct {
	ARP `json:"arp"`
	FlowQoS
}

// Type implements [Value].
func (BearerQoS) Type() IEType { return TypeBearerQoS }

func (q BearerQoS) String() string { return q.ARP.String() + " " + q.FlowQoS.String() }

var qosCodecs = []typedCodec{
	define(nil, func(b []byte) AMBR { return AMBR{uint32(readUint(b[:4])), uint32(readUint(b[4:8]))} },
		func(a AMBR, b []byte) []byte {
			return appendUint(appendUint(b, uint64(a.Uplink), 4), uint64(a.Downlink), 4)
		}),
	define(nil, parseARP, ARP.appendTo),
	define(nil, parseFlowQoS, FlowQoS.appendTo),
	define(nil, func(b []byte) BearerQoS { return BearerQoS{parseARP(b), parseFlowQoS(b[1:])} },
		func(q BearerQoS, b []byte) []byte { return q.FlowQoS.appendTo(q.ARP.appendTo(b)) }),
	define(checkTFT, parseTFT, TFT.appendTo),
	define(checkTFT, func(b []byte) TAD { return TAD{parseTFT(b)} }, TAD.appendTo),
}
