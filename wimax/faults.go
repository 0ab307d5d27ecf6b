package wimax

import (
	"errors"
	"net/netip"
	"slices"

	"github.com/roamcheck/roamcheck/support/fault"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

func mistake(name, what string, bends ...fault.Bend) fault.Fault {
	return fault.New(role.Name, name, what, bends...)
}

// r6Faults are in how single messages are read and written.
func r6Faults() []fault.Fault {
	req, rsp := wire.PreAttachmentReq, wire.PreAttachmentRsp
	lenient := func(name, what string, edit func(*passing)) fault.Fault { return mistake(name, what, receiving(edit)) }
	return []fault.Fault{
		mistake("old-numbers", "answers a pre-attachment with the message type of version 1.0.0", sending(func(s *passing) { s.Kind = wire.KindOf(9, 7) }, rsp)),
		mistake("no-opid", "leaves the OpID bits 0", sending(func(s *passing) { s.Op = 0 })),
		mistake("always-reset", "sets the R flag in all that it sends", sending(func(s *passing) { s.Flags |= wire.Reset })),
		mistake("msid-reversed", "writes the MSID in the wrong octet order", sending(func(s *passing) { slices.Reverse(s.MSID[:]) }, rsp)),
		mistake("15-bit-ids", "clears the top bit of a transaction ID in a response", sending(func(s *passing) { s.Transaction &= 0x7fff }, rsp)),
		mistake("own-id", "answers under the next transaction ID", sending(func(s *passing) { s.Transaction++ }, rsp)),
		mistake("no-bs-info", "leaves BS Info out of its response", sending(func(s *passing) { s.TLVs = s.TLVs.Without(wire.BSInfo) }, rsp)),
		mistake("no-ms-info", "leaves MS Info out of its response", sending(func(s *passing) { s.TLVs = s.TLVs.Without(wire.MSInfo) }, rsp)),
		mistake("reserved-uninitialised", "leaves the reserved fields uninitialised", sending(func(s *passing) { s.Reserved[3] = 0x5a })),
		mistake("answers-at-2231", "answers at port 2231, whatever port a request came from", sending(func(s *passing) { s.Dst = netip.AddrPortFrom(s.Dst.Addr(), wire.Port) })),
		mistake("no-identifiers", "answers without the identifiers", sending(func(s *passing) {
			s.Flags, s.TLVs = s.Flags&^wire.Identified, s.TLVs.Without(wire.SourceID, wire.DestinationID)
		})),
		mistake("fixed-layout", "takes only MS Info and BS Info, in that order and with nothing unknown", receiving(func(r *passing) {
			r.dropped = len(r.TLVs) != 2 || r.TLVs[0].Type != wire.MSInfo || r.TLVs.Search(unknownTLV.Type) != nil
		}, req)),
		lenient("ignores-version", "reads any version as 1", func(r *passing) { r.Payload = append([]byte{wire.Version}, r.Payload[1:]...) }),
		lenient("ignores-function", "goes by the message type alone", func(r *passing) {
			if !r.Kind.Known() && r.Kind.Type() == req.Type() {
				r.Kind = req
			}
		}),
		lenient("default-branch", "takes a request of an unknown type for a pre-attachment", func(r *passing) {
			if !r.Kind.Known() && r.Kind.Function() == req.Function() {
				r.Kind = req
			}
		}),
		lenient("ignores-opid", "does not look at the OpID", func(r *passing) { r.Op = r.Kind.Op() }),
		lenient("ignores-lengths", "answers a pre-attachment by its first four octets", func(r *passing) {
			if errors.Is(r.err, wire.ErrLength) {
				r.answer(rsp)
			}
		}),
		mistake("ms-info-optional", "pre-attaches a mobile without MS Info", receiving(func(r *passing) {
			if r.TLVs.Search(wire.MSInfo) == nil {
				r.TLVs = append(r.TLVs, wire.Nest(wire.MSInfo))
			}
		}, req)),
		lenient("trusts-the-t-flag", "crashes on a T flag without identifiers", func(r *passing) {
			if r.Flags&wire.Identified != 0 && r.TLVs.Search(wire.SourceID) == nil {
				panic("nil pointer dereference")
			}
		}),
		lenient("recurses", "runs out of stack on deeply nested TLVs", func(r *passing) {
			if errors.Is(r.err, wire.ErrDepth) {
				panic("stack overflow")
			}
		}),
		mistake("no-ak-context", "sends a Key_Change_Directive without the key", sending(func(s *passing) { s.TLVs = s.TLVs.Without(wire.AKContext) })),
		mistake("key-to-client-port", "sends its Key_Change_Directive to the port that the BS has last sent from", keyToClientPort),
		mistake("one-key", "gives every mobile the same key", sending(func(s *passing) {
			for _, tlv := range slices.Concat(s.TLVs.Search(wire.AK), s.TLVs.Search(wire.AKID)) {
				clear(tlv.Value)
			}
		})),
	}
}

func keyToClientPort(w *fault.Wrapper) {
	var last netip.AddrPort
	receiving(func(r *passing) { last = r.Src })(w)
	sending(func(s *passing) { s.Dst = last }, wire.KeyChangeDirective)(w)
}
