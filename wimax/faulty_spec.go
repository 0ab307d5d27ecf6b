package wimax

import (
	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// refused writes a row about a pre-attachment that is not to be served.
func refused(id, title string, e edit) row {
	return Entry("WIMAX-"+id, title, Precondition(newMobile), Stimulus(sends(peer.PreAttachmentReq, e)), Expected(refuses)).Located(1)
}

func survived(id, title string, e edit) row {
	return Entry("WIMAX-"+id, title, Precondition(newMobile), Stimulus(sends(peer.PreAttachmentReq, e)), Expected(staysAlive)).Located(1)
}

// The paper says what a message holds, and not what a gateway does with one that
// is wrong. So silence and a Failure Indication of any value both pass.
func faultyTable() spec.Table {
	const headerLength, firstTLVLength = 4, wire.HeaderSize + 2
	return table("faulty messages", paper+" 2",
		refused("NO-MS-INFO", "does not pre-attach without MS Info, which is mandatory", without(wire.MSInfo)),
		refused("VERSION", "does not serve another version", damaged("as version 2", func(b []byte) []byte { b[0] = 2; return b })),
		refused("FUNCTION", "does not serve an unknown function", editing("under function 99", func(m *wire.Message) { m.Kind = wire.KindOf(99, m.Kind.Type()) })),
		refused("MESSAGE-TYPE", "does not serve an unknown message type", editing("as type 31", func(m *wire.Message) { m.Kind = wire.KindOf(m.Kind.Function(), 31) })),
		refused("OPID", "does not serve an invalid OpID", editing("with OpID 0", func(m *wire.Message) { m.Op = 0 })),
		refused("LENGTH-LONG", "does not serve a message that is shorter than its length", lengthOffBy("the message", headerLength, 8)),
		refused("LENGTH-SHORT", "does not serve a message whose length ends within a TLV", lengthOffBy("the message", headerLength, -3)),
		refused("TLV-LENGTH", "does not serve a message whose TLV runs past its end", lengthOffBy("MS Info", firstTLVLength, 100)),
		refused("CUT-HEADER", "does not serve less than a header", damaged("cut to 18 octets", func(b []byte) []byte { return b[:18] })),
		survived("T-FLAG-ALONE", "survives a T flag without identifiers", flagged("T", wire.Identified)),
		survived("DEEP-NESTING", "survives TLVs that nest very deep", tooDeep),
	)
}
