package procedure

import (
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// IsProtocolError tells whether a cause finds fault with the form of a request.
func IsProtocolError(c wire.CauseValue) bool {
	return slices.Contains([]wire.CauseValue{
		wire.InvalidMessageFormat, wire.InvalidLength, wire.MandatoryIEIncorrect, wire.MandatoryIEMissing, wire.ConditionalIEMissing,
	}, c)
}

// WrongBlame names the parts of a Cause that lay blame where there can be none (clause 8.4). It leaves the flags of an
// acceptance alone, since a receiver discards them.
func WrongBlame(c wire.Cause, request wire.IEs, mayBeRelayed bool) (parts []string) {
	if c.Offending != (wire.Key{}) && !IsProtocolError(c.Value) {
		parts = append(parts, "an offending IE")
	}
	if !c.Value.Rejects() {
		return parts
	}
	if c.Remote && !mayBeRelayed {
		parts = append(parts, "the flag CS")
	}
	if _, has := request.Find(wire.TypePDNConnection, 0); c.InPDNConnection && !has {
		parts = append(parts, "the flag PCE")
	}
	if _, has := request.Find(wire.TypeBearerContext, 0); c.InBearerContext && !c.InPDNConnection && !has {
		parts = append(parts, "the flag BCE")
	}
	return parts
}

// FitsOutcome tells whether an acceptance has a cause that fits it: 17 needs a bearer that has failed, and 18 and 19 need
// another PDN type than was asked for.
func FitsOutcome(request, reply wire.IEs) bool {
	switch cause := CauseIn(reply); {
	case cause == wire.AcceptedPartially:
		return slices.ContainsFunc(reply, func(ie wire.IE) bool {
			return ie.Type == wire.TypeBearerContext && (ie.Instance == 1 || CauseIn(ie.IEs).Rejects())
		})
	case cause > wire.AcceptedPartially && cause.Accepts():
		asked, _ := wire.Get[wire.PDNType](request, 0)
		given, hasAddress := wire.Get[wire.PAA](reply, 0)
		return hasAddress && given.PDNType != asked
	}
	return true
}

// MayUseTEID tells whether a rejection may go on another TEID than the requester's: a protocol error on TEID 0 (clause
// 5.5.2), and a refusal on the TEID from before the change that it refuses.
func MayUseTEID(teid, former uint32, cause wire.CauseValue) bool {
	return cause.Rejects() && ((teid == 0 && IsProtocolError(cause)) || (teid != 0 && teid == former))
}

// HidesOtherType tells whether a Create Session Response gives another PDN type than was asked for, and has no cause that says so.
func HidesOtherType(request, reply wire.IEs) bool {
	asked, wasAsked := wire.Get[wire.PDNType](request, 0)
	given, hasAddress := wire.Get[wire.PAA](reply, 0)
	return wasAsked && hasAddress && given.PDNType != asked && CauseIn(reply) == wire.Accepted
}
