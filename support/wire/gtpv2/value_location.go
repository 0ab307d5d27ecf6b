package gtpv2

import (
	"fmt"
	"math/bits"
	"strings"
	"time"
)

// PLMN is a network: a country code of three digits, and a network code of two or three.
type PLMN struct {
	MCC string `json:"mcc"`
	MNC string `json:"mnc"`
}

func (p PLMN) String() string { return p.MCC + "/" + p.MNC }

func isPLMN(b []byte) bool {
	return b[0]&0x0f <= 9 && b[0]>>4 <= 9 && b[1]&0x0f <= 9 && (b[1]>>4 <= 9 || b[1]>>4 == filler) && b[2]&0x0f <= 9 && b[2]>>4 <= 9
}

// parsePLMN reads the encoding in which an MNC's third digit comes before its other two.
func parsePLMN(b []byte) PLMN {
	digits := [...]byte{b[0] & 0x0f, b[0] >> 4, b[1] & 0x0f, b[2] & 0x0f, b[2] >> 4, b[1] >> 4}
	for i := range digits {
		digits[i] += '0'
	}
	all := strings.TrimSuffix(string(digits[:]), string(rune('0'+filler)))
	return PLMN{MCC: all[:3], MNC: all[3:]}
}

func (p PLMN) appendTo(b []byte) []byte {
	return append(b, nibble(p.MCC, 1)<<4|nibble(p.MCC, 0), nibble(p.MNC, 2)<<4|nibble(p.MCC, 2), nibble(p.MNC, 1)<<4|nibble(p.MNC, 0))
}

// ServingNetwork is the network that serves a UE (clause 8.18).
type ServingNetwork struct{ PLMN }

// Type implements [Value].
func (ServingNetwork) Type() IEType { return TypeServingNetwork }

// PLMNID is a network as S1AP writes it, with the digits of a long MNC in
// their own order (clause 8.50).
type PLMNID struct{ PLMN }

// Type implements [Value].
func (PLMNID) Type() IEType { return TypePLMNID }

func parsePLMNID(b []byte) PLMNID {
	all := readTBCD(b[:3])
	return PLMNID{PLMN{MCC: all[:3], MNC: all[3:]}}
}

func (p PLMNID) appendTo(b []byte) []byte {
	if len(p.MNC) == 3 {
		return appendTBCD(b, p.MCC+p.MNC)
	}
	return p.PLMN.appendTo(b)
}

// Place is one identity of a [ULI]. Each kind has an area, an ID or both.
type Place struct {
	PLMN
	// Area is the LAC or the TAC.
	Area uint16 `json:"area,omitzero"`
	// ID is the CI, SAC, RAC, ECI or eNodeB ID.
	ID uint32 `json:"id,omitzero"`
	// Short marks an Extended Macro eNodeB ID of 18 bits instead of 21.
	Short bool `json:"short,omitzero"`
}

// ULI is a user's location (clause 8.21). An identity that it lacks is nil.
type ULI struct {
	CGI                 *Place `json:"cgi,omitempty"`
	SAI                 *Place `json:"sai,omitempty"`
	RAI                 *Place `json:"rai,omitempty"`
	TAI                 *Place `json:"tai,omitempty"`
	ECGI                *Place `json:"ecgi,omitempty"`
	LAI                 *Place `json:"lai,omitempty"`
	MacroENodeB         *Place `json:"macro_enodeb,omitempty"`
	ExtendedMacroENodeB *Place `json:"extended_macro_enodeb,omitempty"`
}

// Type implements [Value].
func (ULI) Type() IEType { return TypeULI }

// places are the identities in the order of their flags, from bit 1.
func (u *ULI) places() [8]**Place {
	return [8]**Place{&u.CGI, &u.SAI, &u.RAI, &u.TAI, &u.ECGI, &u.LAI, &u.MacroENodeB, &u.ExtendedMacroENodeB}
}

// placeLayouts give the sizes after the PLMN, and the bits of the ID.
var placeLayouts = [8]struct {
	name           string
	area, id, bits int
}{
	{"CGI", 2, 2, 16}, {"SAI", 2, 2, 16}, {"RAI", 2, 2, 8}, {"TAI", 2, 0, 0},
	{"ECGI", 0, 4, 28}, {"LAI", 2, 0, 0}, {"macro eNodeB", 0, 3, 20}, {"extended macro eNodeB", 0, 3, 21},
}

const (
	raiPlace      = 2 // the RAI's RAC is followed by an octet of ones
	extendedPlace = 7
	shortMacro    = 1 << 23
	bothMacros    = 0xc0
)

func checkULI(b []byte) Rule {
	if len(b) == 0 {
		return ShortIE
	}
	valid, rest := b[0]&bothMacros != bothMacros, b[1:]
	for flags := b[0]; flags != 0; flags &= flags - 1 {
		l := &placeLayouts[bits.TrailingZeros8(flags)]
		if len(rest) < 3+l.area+l.id {
			return ShortIE
		}
		valid, rest = valid && isPLMN(rest), rest[3+l.area+l.id:]
	}
	return validIf(valid)
}

func parseULI(b []byte) (u ULI) {
	rest, all := b[1:], make([]Place, 0, bits.OnesCount8(b[0]))
	for i, place := range u.places() {
		if b[0]&(1<<i) == 0 {
			continue
		}
		l := placeLayouts[i]
		id := uint32(readUint(rest[3+l.area:][:l.id]))
		all = append(all, Place{PLMN: parsePLMN(rest), Area: uint16(readUint(rest[3:][:l.area])), Short: i == extendedPlace && id&shortMacro != 0})
		p := &all[len(all)-1]
		if i == raiPlace {
			id >>= 8
		} else if p.Short {
			l.bits = 18
		}
		p.ID = id & (1<<l.bits - 1)
		*place, rest = p, rest[3+l.area+l.id:]
	}
	return u
}

func (u ULI) appendTo(b []byte) []byte {
	flags := len(b)
	b = append(b, 0)
	for i, place := range u.places() {
		p, l := *place, placeLayouts[i]
		if p == nil {
			continue
		}
		id := uint64(p.ID)
		if i == raiPlace {
			id = id<<8 | 0xff
		} else if p.Short {
			id |= shortMacro
		}
		b[flags] |= 1 << i
		b = appendUint(appendUint(p.appendTo(b), uint64(p.Area), l.area), id, l.id)
	}
	return b
}

func (u ULI) String() string {
	var parts []string
	for i, place := range u.places() {
		p, l := *place, placeLayouts[i]
		if p == nil {
			continue
		}
		text := l.name + " " + p.String()
		if l.area > 0 || p.Area != 0 {
			text += fmt.Sprintf(" area=%#x", p.Area)
		}
		if l.id > 0 || p.ID != 0 {
			text += fmt.Sprintf(" id=%#x", p.ID)
		}
		if p.Short {
			text += " short"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ", ")
}

// UETimeZone is a UE's offset from UTC (clause 8.44).
type UETimeZone struct {
	// Quarters counts quarters of an hour, daylight saving included.
	Quarters int8 `json:"quarters"`
	// DaylightSaving is how many hours of the offset are due to daylight saving.
	DaylightSaving uint8 `json:"daylight_saving"`
}

// Type implements [Value].
func (UETimeZone) Type() IEType { return TypeUETimeZone }

func (z UETimeZone) String() string {
	offset := time.FixedZone("", int(z.Quarters)*15*60)
	return fmt.Sprintf("UTC%s dst=%d", time.Time{}.In(offset).Format("-07:00"), z.DaylightSaving)
}

// west is the sign bit, which is in the nibble of the tens digit.
const west = 0x08

func parseTimeZone(b []byte) UETimeZone {
	z := UETimeZone{Quarters: int8(b[0]&7*10 + b[0]>>4), DaylightSaving: b[1] & 3}
	if b[0]&west != 0 {
		z.Quarters = -z.Quarters
	}
	return z
}

func (z UETimeZone) appendTo(b []byte) []byte {
	n := byte(max(z.Quarters, -z.Quarters))
	return append(b, n%10<<4|n/10|bit(z.Quarters < 0, west), z.DaylightSaving)
}

// UCI is the closed subscriber group that a user is in (clause 8.75).
type UCI struct {
	Network PLMN   `json:"network"`
	CSGID   uint32 `json:"csg_id"`
	// AccessMode is 0 for closed, and 1 for hybrid.
	AccessMode uint8 `json:"access_mode"`
	Leaves     bool  `json:"leaves"`
	Member     bool  `json:"member"`
}

// Type implements [Value].
func (UCI) Type() IEType { return TypeUCI }

func (u UCI) words() string {
	return fmt.Sprintf("%v csg_id=%d access_mode=%s leaves=%t member=%t", u.Network, u.CSGID, enumerated(u.AccessMode, "closed", "hybrid"), u.Leaves, u.Member)
}

func parseUCI(b []byte) UCI {
	u := UCI{CSGID: uint32(readUint(b[3:7])) & (1<<27 - 1), AccessMode: b[7] >> 6, Leaves: b[7]&2 != 0, Member: b[7]&1 != 0}
	if isPLMN(b) {
		u.Network = parsePLMN(b)
	}
	return u
}

func (u UCI) appendTo(b []byte) []byte {
	return append(appendUint(u.Network.appendTo(b), uint64(u.CSGID), 4), u.AccessMode<<6|bit(u.Leaves, 2)|bit(u.Member, 1))
}

var locationCodecs = []typedCodec{
	define(checkULI, parseULI, ULI.appendTo),
	define(func(b []byte) Rule { return validIf(isPLMN(b)) }, func(b []byte) ServingNetwork { return ServingNetwork{parsePLMN(b)} }, ServingNetwork.appendTo),
	define(func(b []byte) Rule { return validIf(len(b) >= 3 && isPLMN(b)) }, parsePLMNID, PLMNID.appendTo),
	define(func(b []byte) Rule { return validIf(b[0]>>4 <= 9) }, parseTimeZone, UETimeZone.appendTo),
	// For a UE that leaves the group, the other fields are ignored.
	define(func(b []byte) Rule { return validIf(b[7]&2 != 0 || (isPLMN(b) && b[7]>>6 < 2)) }, parseUCI, UCI.appendTo),
}
