package gtpv2

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Indication is a set of flags (clause 8.12). An absent Indication means that no flag is set.
type Indication [10]byte

// Type implements [Value].
func (Indication) Type() IEType { return TypeIndication }

// Flag is one flag of an [Indication], by its name in the standard.
type Flag string

// Some of the flags.
const (
	DualAddress Flag = "DAF"
	Handover    Flag = "HI"
	Operation   Flag = "OI"
	Scope       Flag = "SI"
	// Piggybacking is PS in the text of clause 8.12, and P in its figure.
	Piggybacking Flag = "P"
)

// flagNames run from bit 8 of the first octet. A dash is a spare bit.
var flagNames = strings.Fields(`DAF DTF HI DFI OI ISRSI ISRAI SGWCI  SQCI UIMSI CFSI CRSI P PT SI MSV
	RetLoc PBIC SRNI S6AF S4AF MBMDT ISRAU CCRSI  CPRAI ARRL PPOF PPON PPSI CSFBI CLII CPSR
	NSI UASI DTCI BDWI PSCI PCRI AOSI AOPI  ROAAI EPCOSI CPOPCI PMTSMI S11TF PNSI UNACCSI WPMSI
	5GSNN26 REPREFI 5GSIWK EEVRSI LTEMUI LTEMPI ENBCRSI TSPCMI  CSRMFI MTEDTN MTEDTA N5GNMI 5GCNRS 5GCNRI 5SRHOI ETHPDN
	NSPUSI PGWRNSI RPPCSI PGWCHI SISSME NSENBI IDFUPF EMCI  - - DISREI PPRI LAPCOSI LTEMSAI SRTPI UPIPSI`)

var flagNumbers = func() map[Flag]int {
	numbers := map[Flag]int{}
	for n, name := range slices.Backward(flagNames) {
		numbers[Flag(name)] = n
	}
	return numbers
}()

// Indicating returns the Indication with some flags set. It skips unknown names.
func Indicating(flags ...Flag) (i Indication) {
	for n, name := range flagNames {
		i[n/8] |= bit(name != "-" && slices.Contains(flags, Flag(name)), 0x80>>(n%8))
	}
	return i
}

// Flags lists the flags that are set.
func (i Indication) Flags() (flags []Flag) {
	for n, name := range flagNames {
		if i[n/8]&(0x80>>(n%8)) != 0 {
			flags = append(flags, Flag(name))
		}
	}
	return flags
}

// Has tells whether a flag is set.
func (i Indication) Has(f Flag) bool {
	if i == (Indication{}) {
		return false
	}
	n, isKnown := flagNumbers[f]
	return isKnown && i[n/8]&(0x80>>(n%8)) != 0
}

func (i Indication) String() string { return strings.Trim(fmt.Sprint(i.Flags()), "[]") }

// MarshalJSON writes the list of flags.
func (i Indication) MarshalJSON() ([]byte, error) {
	return json.Marshal(append([]Flag{}, i.Flags()...))
}

func parseIndication(b []byte) (i Indication) {
	copy(i[:], b)
	i[9] &= 0x3f
	return i
}

// appendTo leaves out the octets that have no flag, except the two fixed octets.
func (i Indication) appendTo(b []byte) []byte {
	return append(b, i[:max(len(bytes.TrimRight(i[:], "\x00")), 2)]...)
}

// EPCTimer is a time, as a count of units (clause 8.87).
type EPCTimer struct {
	// Unit is 0 for 2 s, 1 for a minute, 2 for 10 minutes, 3 for an hour, 4
	// for 10 hours, and 7 for no end.
	Unit  uint8 `json:"unit"`
	Count uint8 `json:"count"`
}

// Type implements [Value].
func (EPCTimer) Type() IEType { return TypeEPCTimer }

func (t EPCTimer) words() string {
	const forever = 7
	units := [forever]time.Duration{2 * time.Second, time.Minute, 10 * time.Minute, time.Hour, 10 * time.Hour, time.Minute, time.Minute}
	lasts := "infinite"
	if t.Unit < forever {
		lasts = (time.Duration(t.Count) * units[t.Unit]).String()
	}
	return fmt.Sprintf("unit=%d count=%d (%s)", t.Unit, t.Count, lasts)
}

func parseTimer(b []byte) EPCTimer          { return EPCTimer{b[0] >> 5, b[0] & 0x1f} }
func (t EPCTimer) appendTo(b []byte) []byte { return append(b, t.Unit<<5|t.Count) }

// Throttling asks for fewer Downlink Data Notifications (clause 8.85).
type Throttling struct {
	Delay   EPCTimer `json:"delay"`
	Percent uint8    `json:"percent"`
}

// Type implements [Value].
func (Throttling) Type() IEType { return TypeThrottling }

// RANNASCause is the cause that another protocol gave (clause 8.103).
type RANNASCause struct {
	// Protocol is 1 for S1AP, 2 for EMM, 3 for ESM, 4 for Diameter and 5 for IKEv2.
	Protocol uint8 `json:"protocol"`
	// Group is the kind of an S1AP cause.
	Group uint8  `json:"group"`
	Value uint16 `json:"value"`
}

// Type implements [Value].
func (RANNASCause) Type() IEType { return TypeRANNASCause }

func (c RANNASCause) words() string {
	text := "protocol=" + enumerated(c.Protocol, "", "S1AP", "EMM", "ESM", "Diameter", "IKEv2")
	if c.Protocol == 1 || c.Group != 0 {
		text += " group=" + CauseGroup(c.Group).String()
	}
	return text + " value=" + decimal(c.Value)
}

func ranCauseSize(protocol uint8) int {
	if protocol == 4 || protocol == 5 {
		return 2
	}
	return 1
}

func checkRANCause(b []byte) Rule {
	if len(b) == 0 || len(b) <= ranCauseSize(b[0]>>4) {
		return ShortIE
	}
	return NoRule
}

// ServingPLMNRateControl limits NAS data, in PDUs per six minutes (clause 8.129).
type ServingPLMNRateControl struct {
	Uplink   uint16 `json:"uplink"`
	Downlink uint16 `json:"downlink"`
}

// Type implements [Value].
func (ServingPLMNRateControl) Type() IEType { return TypeServingPLMNRateControl }

// PrivateExtension is a vendor's own content (clause 8.67).
type PrivateExtension struct {
	Enterprise uint16 `json:"enterprise"`
	Contents   Octets `json:"contents"`
}

// Type implements [Value].
func (PrivateExtension) Type() IEType { return TypePrivateExtension }

var controlCodecs = []typedCodec{
	define(checkCause, parseCause, Cause.appendTo),
	define(nil, parseIndication, Indication.appendTo),
	define(nil, parseTimer, EPCTimer.appendTo),
	define(nil, func(b []byte) Throttling { return Throttling{parseTimer(b), b[1]} },
		func(t Throttling, b []byte) []byte { return append(t.Delay.appendTo(b), t.Percent) }),
	define(checkRANCause,
		func(b []byte) RANNASCause {
			return RANNASCause{b[0] >> 4, b[0] & 0x0f, uint16(readUint(b[1:][:ranCauseSize(b[0]>>4)]))}
		},
		func(c RANNASCause, b []byte) []byte {
			return appendUint(append(b, c.Protocol<<4|c.Group), uint64(c.Value), ranCauseSize(c.Protocol))
		}),
	define(nil,
		func(b []byte) ServingPLMNRateControl {
			return ServingPLMNRateControl{uint16(readUint(b[:2])), uint16(readUint(b[2:4]))}
		},
		func(r ServingPLMNRateControl, b []byte) []byte {
			return appendUint(b, uint64(r.Uplink)<<16|uint64(r.Downlink), 4)
		}),
	define(func(b []byte) Rule { return validIf(len(b) >= 2) },
		func(b []byte) PrivateExtension { return PrivateExtension{uint16(readUint(b[:2])), slices.Clone(b[2:])} },
		func(p PrivateExtension, b []byte) []byte {
			return append(appendUint(b, uint64(p.Enterprise), 2), p.Contents...)
		}),
}
