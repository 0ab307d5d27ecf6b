package check

import wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"

// This file keeps an IMSI without an allocation.

// imsi is as an IE has it, with fillers to its end. The zero value is none.
type imsi [8]byte

func imsiIn(ies wire.IEs) (id imsi) {
	if ie, found := ies.Find(wire.TypeIMSI, 0); found && len(ie.Value) > 0 && len(ie.Value) <= len(id) && !ie.BadLength {
		id = imsi{0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff}
		copy(id[:], ie.Value)
	}
	return id
}

func (id imsi) isKnown() bool { return id != imsi{} }

func (id imsi) String() string {
	if !id.isKnown() {
		return ""
	}
	size := len(id)
	for size > 1 && id[size-1] == 0xff {
		size--
	}
	digits, _ := wire.Get[wire.IMSI](wire.IEs{wire.Opaque(wire.TypeIMSI, id[:size]...)}, 0)
	return string(digits)
}
