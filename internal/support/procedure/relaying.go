package procedure

import (
	"bytes"
	"fmt"
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file compares a message that an SGW passes on with the one that it was given.

// endToEnd are the IEs that an SGW has no reason to change.
var endToEnd = []wire.IEType{
	wire.TypeIMSI, wire.TypeMSISDN, wire.TypeMEI, wire.TypeULI, wire.TypeServingNetwork, wire.TypeRATType, wire.TypeAPN,
	wire.TypeSelectionMode, wire.TypePDNType, wire.TypePAA, wire.TypeAPNRestriction, wire.TypeAMBR, wire.TypePCO, wire.TypeUETimeZone,
	wire.TypeChargingCharacteristics, wire.TypeChargingID, wire.TypeEBI, wire.TypePTI, wire.TypeFlowQoS, wire.TypeTAD, wire.TypeTFT,
	wire.TypeBearerQoS,
}

// NetworkFailure is the cause of a deletion that an MME wants the PGW to know of.
const NetworkFailure wire.CauseValue = 13

// isEndToEnd adds the PGW's F-TEIDs, which go on to the MME, and the Cause that says why a bearer is deleted.
func isEndToEnd(message wire.MessageType, ie wire.IE) bool {
	switch ie.Type {
	case wire.TypeFTEID:
		end, _ := wire.Get[wire.FTEID](wire.IEs{ie}, ie.Instance)
		isPGWs := end.Interface == wire.S5UPGW || (end.Interface == wire.S5CPGW && ie.Instance == 1)
		return isPGWs && message != wire.CreateSessionRequest
	case wire.TypeCause:
		return message == wire.DeleteBearerRequest || (message == wire.DeleteSessionRequest && CauseIn(wire.IEs{ie}) == NetworkFailure)
	case wire.TypeULI: // That at instance 1 is for the SGW alone.
		return ie.Instance == 0
	default:
		return slices.Contains(endToEnd, ie.Type)
	}
}

// mayDrop is true of an IE that the standard does not ask for on the next hop.
func mayDrop(message wire.MessageType, ie wire.IEType) bool {
	return ie == wire.TypeChargingID || (ie == wire.TypeTFT && message == wire.CreateSessionRequest) ||
		(ie == wire.TypePCO && message == wire.CreateBearerRequest) ||
		((ie == wire.TypeULI || ie == wire.TypeServingNetwork) && message == wire.BearerResourceCommand)
}

// isPlainerRAT tells whether an SGW has reported LTE-M as E-UTRAN, or a RAT without its satellite, as it does
// unless the MME asks for the exact one (clause 7.2.1).
func isPlainerRAT(given, sent wire.IE) bool {
	const nbIoT, lteM, firstBySatellite, orbits = 8, 9, 11, 4
	if given.Type != wire.TypeRATType || len(given.Value) == 0 || len(sent.Value) == 0 {
		return false
	}
	was, is := wire.RATType(given.Value[0]), wire.RATType(sent.Value[0])
	if kinds := [...]wire.RATType{wire.EUTRAN, nbIoT, lteM}; was >= firstBySatellite && was < firstBySatellite+3*orbits {
		kind := kinds[(was-firstBySatellite)/orbits]
		return is == kind || (kind == lteM && (is == wire.EUTRAN || is == was-2*orbits))
	}
	return was == lteM && is == wire.EUTRAN
}

// SameValue compares two IEs that are as a sender should write them. The case of an APN is free, and so are the
// flags of a Cause.
func SameValue(a, b wire.IE) bool {
	if a.Type == wire.TypeCause {
		return CauseIn(wire.IEs{a.At(0)}) == CauseIn(wire.IEs{b.At(0)})
	}
	return bytes.Equal(a.Value, b.Value) || (a.Type == wire.TypeAPN && bytes.EqualFold(a.Value, b.Value))
}

// Change is what an SGW has done to a field.
type Change int

// The changes.
const (
	Altered Change = iota
	Lost
	// Added is for what the SGW can only have kept from another message.
	Added
	// Refused is for a bearer that the other side has accepted.
	Refused
)

// Difference is one between what an SGW was given and what it has passed on.
type Difference struct {
	Change Change
	Type   wire.IEType
	// Field names the IE, and Text says what has become of it.
	Field, Text string
	// Bearer is that of a Bearer Context which only one of the messages has, and is 0 where that is new or not known.
	Bearer wire.EBI
}

type comparison struct {
	message     wire.MessageType
	differences []Difference
}

func (c *comparison) add(change Change, t wire.IEType, field, text string) {
	c.differences = append(c.differences, Difference{Change: change, Type: t, Field: field, Text: text})
}

func (c *comparison) addBearer(change Change, context wire.IEs, field, format string) {
	name := "a new bearer"
	if EBI(context) != 0 {
		name = fmt.Sprint("bearer ", EBI(context))
	}
	c.differences = append(c.differences, Difference{change, wire.TypeBearerContext, field, fmt.Sprintf(format, name), EBI(context)})
}

// Relayed compares two messages as a receiver reads them. A rejection need keep little (clause 6.1.1), and an SGW
// builds its own Modify Bearer Response.
func Relayed(given, sent *wire.Message) []Difference {
	if sent.Type == wire.ModifyBearerResponse {
		return nil
	}
	c, isWhole := comparison{message: sent.Type}, !given.Cause().Rejects() && !sent.Cause().Rejects()
	c.ies("", given.IEs, sent.IEs, isWhole)
	if sent.Type == wire.CreateSessionRequest {
		was, _ := wire.Get[wire.Indication](given.IEs, 0)
		is, _ := wire.Get[wire.Indication](sent.IEs, 0)
		for _, flag := range [...]wire.Flag{wire.DualAddress, wire.Handover} {
			if was.Has(flag) != is.Has(flag) {
				c.add(Altered, wire.TypeIndication, "flag "+string(flag), fmt.Sprintf("flag %s %v in place of %v", flag, is.Has(flag), was.Has(flag)))
			}
		}
	}
	var few [2][4]wire.IEs
	unpaired, contexts := appendContexts(few[0][:0], sent.IEs), appendContexts(few[1][:0], given.IEs)
	for _, context := range contexts {
		i := partnerOf(context, unpaired)
		if i < 0 {
			if isWhole {
				c.addBearer(Lost, context, "Bearer Context", "no Bearer Context for %s")
			}
			continue
		}
		c.ies(InContext, context, unpaired[i], isWhole && !CauseIn(context).Rejects())
		if was, is := CauseIn(context), CauseIn(unpaired[i]); was != 0 && is != 0 && was != is {
			change := Altered
			if was.Accepts() && is.Rejects() {
				change = Refused
			}
			c.add(change, wire.TypeCause, "Cause"+InContext, fmt.Sprintf("Cause%s %v in place of %v", InContext, is, was))
		}
		unpaired = slices.Delete(unpaired, i, i+1)
	}
	if len(unpaired) > 0 && len(contexts) > 0 {
		c.addBearer(Altered, unpaired[0], "EBI"+InContext, "a Bearer Context for %s, which the SGW was not given")
	}
	return c.differences
}

// partnerOf finds a Bearer Context by its EBI. New bearers all have EBI 0, and are told apart by the PGW's F-TEID.
func partnerOf(context wire.IEs, others []wire.IEs) int {
	if len(others) == 1 && EBI(others[0]) == EBI(context) {
		return 0
	}
	end, _ := context.Find(wire.TypeFTEID, 1)
	if i := slices.IndexFunc(others, func(c wire.IEs) bool {
		other, _ := c.Find(wire.TypeFTEID, 1)
		return EBI(c) == EBI(context) && bytes.Equal(other.Value, end.Value)
	}); i >= 0 {
		return i
	}
	return slices.IndexFunc(others, func(c wire.IEs) bool { return EBI(c) == EBI(context) })
}

func (c *comparison) ies(within string, given, sent wire.IEs, isWhole bool) {
	for i := range given {
		if given[i].IEs != nil || hasSame(sent, &given[i]) || !isEndToEnd(c.message, given[i]) {
			continue
		}
		ie := given[i]
		switch passed, field := sent.All(ie.Type, ie.Instance), ie.Key.String()+within; {
		case len(passed) > 0 && isPlainerRAT(ie, passed[0]):
		case len(passed) > 0 && len(passed) < len(given.All(ie.Type, ie.Instance)):
			c.add(Lost, ie.Type, field, "no "+field+" "+ie.Text())
		case len(passed) > 0:
			c.add(Altered, ie.Type, field, field+" "+passed[0].Text()+" in place of "+ie.Text())
		case isWhole && !mayDrop(c.message, ie.Type):
			c.add(Lost, ie.Type, field, "no "+field)
		}
	}
	for _, t := range [...]wire.IEType{wire.TypeMSISDN, wire.TypeMEI, wire.TypePCO, wire.TypePTI} {
		if ie, has := sent.Find(t, 0); has && isWhole && !HasIE(given, t, 0) {
			c.add(Added, t, ie.Key.String()+within, fmt.Sprint(ie.Key, within, " ", ie.Text(), ", which the SGW was not given"))
		}
	}
}

func hasSame(ies wire.IEs, ie *wire.IE) bool {
	for i := range ies {
		if other := &ies[i]; other.Key == ie.Key && (bytes.Equal(other.Value, ie.Value) || SameValue(*ie, *other)) {
			return true
		}
	}
	return false
}
