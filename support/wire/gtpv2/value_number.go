package gtpv2

import (
	"strconv"
	"time"
)

// The values that are one number.
type (
	// Recovery is a restart counter (clause 8.5).
	Recovery uint8
	// EBI is an EPS bearer ID. It is 0 for a bearer that has none yet (clause 8.8).
	EBI uint8
	// RATType is a radio access technology (clause 8.17).
	RATType uint8
	// DelayValue is a delay, in units of 50 ms (clause 8.27).
	DelayValue uint8
	// ChargingID is a charging ID (clause 8.29).
	ChargingID uint32
	// ChargingCharacteristics is the rules for charging (clause 8.30).
	ChargingCharacteristics uint16
	// BearerFlags is the flags PPC (1), VB (2), Vind (4) and ASI (8) (clause 8.32).
	BearerFlags uint8
	// PDNType is what a PDN connection carries (clause 8.34).
	PDNType uint8
	// PTI is a procedure transaction ID (clause 8.35).
	PTI uint8
	// HopCounter is how often a message may still be relayed (clause 8.43).
	HopCounter uint8
	// PortNumber is a UDP or TCP port (clause 8.56).
	PortNumber uint16
	// APNRestriction is a restriction on further APNs, from 0 to 4 (clause 8.57).
	APNRestriction uint8
	// SelectionMode is where an APN came from (clause 8.58).
	SelectionMode uint8
	// ChangeReportingAction is which changes of location to report (clause 8.61).
	ChangeReportingAction uint8
	// NodeType is 0 for an MME, and 1 for an SGSN (clause 8.65).
	NodeType uint8
	// RFSPIndex is a subscriber profile, from 1 to 256 (clause 8.77).
	RFSPIndex uint16
	// NodeFeatures is a set of features, a bit for each (clause 8.83).
	NodeFeatures uint8
	// SignallingPriorityIndication is 1 for low access priority (clause 8.88).
	SignallingPriorityIndication uint8
	// ULITimestamp is the seconds since 1900 (clause 8.101).
	ULITimestamp uint32
	// Metric is a percentage. A value above 100 counts as 0 (clause 8.113).
	Metric uint8
	// SequenceNumber is the number of a load or overload report (clause 8.114).
	SequenceNumber uint32
	// MillisecondTimeStamp is the milliseconds since 1900 (clause 8.119).
	MillisecondTimeStamp uint64
	// MappedUEUsageType is a UE usage type (clause 8.131).
	MappedUEUsageType uint16
	// BitRate is a bit rate (clause 8.142).
	BitRate uint32
	// TMSI is a temporary identity in the circuit-switched domain (clause 8.23).
	TMSI uint32
	// PTMSI is a temporary identity in GPRS (clause 8.41).
	PTMSI uint32
	// PTMSISignature vouches for a P-TMSI (clause 8.42).
	PTMSISignature uint32
	// MBMSSessionIdentifier numbers an MBMS session (clause 8.71).
	MBMSSessionIdentifier uint8
	// MBMSFlowIdentifier numbers a part of an MBMS service (clause 8.72).
	MBMSFlowIdentifier uint16
	// CSGID names a closed subscriber group (clause 8.78).
	CSGID uint32
	// TWANIdentifierTimestamp is the seconds since 1900 (clause 8.110).
	TWANIdentifierTimestamp uint32
	// AdditionalRRMPolicyIndex is a further subscriber profile (clause 8.138).
	AdditionalRRMPolicyIndex uint32
	// TimerInSeconds is a time (clause 8.152).
	TimerInSeconds uint32
)

var numberCodecs = []typedCodec{
	number[Recovery](1, 8, nil),
	number[EBI](1, 4, nil),
	number[RATType](1, 8, within(1, 255)),
	number[DelayValue](1, 8, nil),
	number[ChargingID](4, 32, nil),
	number[ChargingCharacteristics](2, 16, nil),
	number[BearerFlags](1, 4, nil),
	number[PDNType](1, 3, within(1, 5)),
	number[PTI](1, 8, nil),
	number[HopCounter](1, 8, nil),
	number[PortNumber](2, 16, nil),
	number[APNRestriction](1, 8, within(0, 4)),
	number[SelectionMode](1, 2, nil),
	number[ChangeReportingAction](1, 8, nil),
	number[NodeType](1, 8, nil),
	number[RFSPIndex](2, 16, within(1, 256)),
	number[NodeFeatures](1, 8, nil),
	number[SignallingPriorityIndication](1, 1, nil),
	number[ULITimestamp](4, 32, nil),
	number[Metric](1, 8, nil),
	number[SequenceNumber](4, 32, nil),
	number[MillisecondTimeStamp](6, 48, nil),
	number[MappedUEUsageType](2, 16, nil),
	number[BitRate](4, 32, nil),
	number[TMSI](4, 32, nil),
	number[PTMSI](4, 32, nil),
	number[PTMSISignature](3, 24, nil),
	number[MBMSSessionIdentifier](1, 8, nil),
	number[MBMSFlowIdentifier](2, 16, nil),
	number[CSGID](4, 27, nil),
	number[TWANIdentifierTimestamp](4, 32, nil),
	number[AdditionalRRMPolicyIndex](4, 32, nil),
	number[TimerInSeconds](3, 24, nil),
}

type numeric interface {
	Value
	unsigned
}

// number is the low bits of some octets. The other bits are spare.
func number[V numeric](size, bits int, valid func(uint64) bool) typedCodec {
	read := func(b []byte) uint64 { return readUint(b[:size]) & (1<<bits - 1) }
	var check func([]byte) Rule
	switch {
	case valid != nil && size == 1:
		var rules [256]Rule
		for octet := range rules {
			rules[octet] = validIf(valid(read([]byte{byte(octet)})))
		}
		check = func(b []byte) Rule {
			if len(b) == 0 {
				return InvalidValue
			}
			return rules[b[0]]
		}
	case valid != nil || V(0).Type().Info().Class == Variable:
		check = func(b []byte) Rule { return validIf(len(b) >= size && (valid == nil || valid(read(b)))) }
	}
	return define(check, func(b []byte) V { return V(read(b)) }, func(v V, b []byte) []byte { return appendUint(b, uint64(v), size) })
}

func within(least, most uint64) func(uint64) bool {
	return func(n uint64) bool { return least <= n && n <= most }
}

// The PDN types.
const (
	IPv4 PDNType = iota + 1
	IPv6
	IPv4v6
	NonIP
	Ethernet
)

var pdnTypeNames = map[PDNType]string{IPv4: "IPv4", IPv6: "IPv6", IPv4v6: "IPv4v6", NonIP: "non-IP", Ethernet: "Ethernet"}

func (t PDNType) String() string { return named(pdnTypeNames, t, "PDN type ") }

// EUTRAN is the RAT type of LTE.
const EUTRAN RATType = 6

var ratNames = map[RATType]string{
	1: "UTRAN", 2: "GERAN", 3: "WLAN", 4: "GAN", 5: "HSPA Evolution", EUTRAN: "EUTRAN", 7: "virtual", 8: "NB-IoT", 9: "LTE-M", 10: "NR",
	11: "WB-E-UTRAN by LEO", 12: "WB-E-UTRAN by MEO", 13: "WB-E-UTRAN by GEO", 14: "WB-E-UTRAN by another satellite",
	15: "NB-IoT by LEO", 16: "NB-IoT by MEO", 17: "NB-IoT by GEO", 18: "NB-IoT by another satellite",
	19: "LTE-M by LEO", 20: "LTE-M by MEO", 21: "LTE-M by GEO", 22: "LTE-M by another satellite",
}

func (t RATType) String() string { return named(ratNames, t, "RAT ") }

func (t PDNType) words() string { return beside(t, pdnTypeNames[t]) }
func (t RATType) words() string { return beside(t, ratNames[t]) }

func (d DelayValue) words() string {
	return beside(d, (time.Duration(d) * 50 * time.Millisecond).String())
}

const from1900To1970 = 2208988800

// Timestamp is the seconds since 1900. The numbers below 2³¹ stand for the years from 2036.
type Timestamp uint32

// Time is the time that it stands for.
func (t Timestamp) Time() time.Time {
	return time.Unix(int64(int32(t))+1<<32-from1900To1970, 0).UTC()
}

func (t Timestamp) String() string { return beside(t, t.Time().Format(time.RFC3339)) }

func (t ULITimestamp) words() string            { return Timestamp(t).String() }
func (t TWANIdentifierTimestamp) words() string { return Timestamp(t).String() }

func (t MillisecondTimeStamp) words() string {
	return beside(t, time.UnixMilli(int64(t)-1000*from1900To1970).UTC().Format("2006-01-02T15:04:05.000Z"))
}

func named[N ~uint8](names map[N]string, n N, otherwise string) string {
	if name, ok := names[n]; ok {
		return name
	}
	return otherwise + strconv.Itoa(int(n))
}

// Type implements [Value].
func (Recovery) Type() IEType { return TypeRecovery }

// Type implements [Value].
func (EBI) Type() IEType { return TypeEBI }

// Type implements [Value].
func (RATType) Type() IEType { return TypeRATType }

// Type implements [Value].
func (DelayValue) Type() IEType { return TypeDelayValue }

// Type implements [Value].
func (ChargingID) Type() IEType { return TypeChargingID }

// Type implements [Value].
func (ChargingCharacteristics) Type() IEType { return TypeChargingCharacteristics }

// Type implements [Value].
func (BearerFlags) Type() IEType { return TypeBearerFlags }

// Type implements [Value].
func (PDNType) Type() IEType { return TypePDNType }

// Type implements [Value].
func (PTI) Type() IEType { return TypePTI }

// Type implements [Value].
func (HopCounter) Type() IEType { return TypeHopCounter }

// Type implements [Value].
func (PortNumber) Type() IEType { return TypePortNumber }

// Type implements [Value].
func (APNRestriction) Type() IEType { return TypeAPNRestriction }

// Type implements [Value].
func (SelectionMode) Type() IEType { return TypeSelectionMode }

// Type implements [Value].
func (ChangeReportingAction) Type() IEType { return TypeChangeReportingAction }

// Type implements [Value].
func (NodeType) Type() IEType { return TypeNodeType }

// Type implements [Value].
func (RFSPIndex) Type() IEType { return TypeRFSPIndex }

// Type implements [Value].
func (NodeFeatures) Type() IEType { return TypeNodeFeatures }

// Type implements [Value].
func (SignallingPriorityIndication) Type() IEType { return TypeSignallingPriorityIndication }

// Type implements [Value].
func (ULITimestamp) Type() IEType { return TypeULITimestamp }

// Type implements [Value].
func (Metric) Type() IEType { return TypeMetric }

// Type implements [Value].
func (SequenceNumber) Type() IEType { return TypeSequenceNumber }

// Type implements [Value].
func (MillisecondTimeStamp) Type() IEType { return TypeMillisecondTimeStamp }

// Type implements [Value].
func (MappedUEUsageType) Type() IEType { return TypeMappedUEUsageType }

// Type implements [Value].
func (BitRate) Type() IEType { return TypeBitRate }

// Type implements [Value].
func (TMSI) Type() IEType { return TypeTMSI }

// Type implements [Value].
func (PTMSI) Type() IEType { return TypePTMSI }

// Type implements [Value].
func (PTMSISignature) Type() IEType { return TypePTMSISignature }

// Type implements [Value].
func (MBMSSessionIdentifier) Type() IEType { return TypeMBMSSessionIdentifier }

// Type implements [Value].
func (MBMSFlowIdentifier) Type() IEType { return TypeMBMSFlowIdentifier }

// Type implements [Value].
func (CSGID) Type() IEType { return TypeCSGID }

// Type implements [Value].
func (TWANIdentifierTimestamp) Type() IEType { return TypeTWANIdentifierTimestamp }

// Type implements [Value].
func (AdditionalRRMPolicyIndex) Type() IEType { return TypeAdditionalRRMPolicyIndex }

// Type implements [Value].
func (TimerInSeconds) Type() IEType { return TypeTimerInSeconds }

// Two of the [NodeFeatures].
const (
	PGWRestartNotifications NodeFeatures = 1 << iota
	ModifyAccessBearers
)
