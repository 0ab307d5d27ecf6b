package gtpv2

import (
	"bytes"
	"slices"
)

// The rules in this file bind only a sender. A receiver accepts a message that breaks them.

func (v *validator) header(d *definition, m *Message) {
	const spareFlags = 0x03
	spare := m.flags&spareFlags != 0 || m.last&0x0f != 0 || (!m.HasPriority && (m.last != 0 || m.flags&flagMP != 0))
	paired := m.Piggybacked != nil && mayCarry(m.Type, m.Piggybacked.Type)
	// A Request has the bit if a Command has triggered it.
	triggered := m.Type == CreateBearerRequest || m.Type == UpdateBearerRequest || m.Type == DeleteBearerRequest
	commandBit := m.Sequence&CommandBit != 0
	for _, c := range []struct {
		broken bool
		rule   Rule
	}{
		{m.HasTEID != m.Type.HasTEID(), WrongTFlag},
		{(m.flags&flagP != 0 || m.Piggybacked != nil) && !paired, WrongPFlag},
		{spare, SpareHeaderBits},
		{(d.Kind == Command && !commandBit) || (d.Kind == Request && commandBit && !triggered), WrongCommandBit},
	} {
		if c.broken {
			v.report(Problem{Rule: c.rule})
		}
	}
	if d.Kind != Response || !m.Cause().Rejects() {
		return
	}
	for _, ie := range m.IEs {
		if d.find(ie.Key) >= 0 && !mayComeWithRejection(m.Type, ie.Type) {
			v.report(Problem{Rule: BeyondRejection, IE: ie.Key})
		}
	}
}

func mayCarry(first, second MessageType) bool {
	return (first == CreateSessionResponse && second == CreateBearerRequest) || (first == CreateBearerResponse && second == ModifyBearerRequest)
}

// withRejection lists the IEs that clause 6.1.1 allows beside a rejection's Cause, and those that the messages'
// tables add: another PGW to turn to, and the flags that go with Overload Control Information. The key 0 has those that every message may carry.
var withRejection = map[MessageType][]IEType{
	0:                                   {TypeCause, TypePCO, TypeRecovery, TypeULI, TypeLoadControl, TypeOverloadControl, TypeBearerContext, TypeLDN, TypeIndication},
	CreateSessionResponse:               {TypeEPCTimer, TypeFQDN, TypeIPAddress},
	ChangeNotificationResponse:          {TypeIMSI, TypeMEI},
	ContextResponse:                     {TypeIMSI},
	ForwardRelocationResponse:           {TypeFCause, TypeSRVCCCause},
	UERegistrationQueryResponse:         {TypeIMSI},
	DownlinkDataNotificationAcknowledge: {TypeThrottling, TypeIMSI},
}

func mayComeWithRejection(m MessageType, t IEType) bool {
	return slices.Contains(withRejection[0], t) || slices.Contains(withRejection[m], t)
}

// sent checks the sender's rules for an IE that a receiver accepts.
func (v *validator) sent(ie *IE, within Key) {
	if ie.Spare == 0 && codecOf(ie.Type).isPlain {
		return
	}
	clean := ie.clean(v.buffer)
	n := min(len(clean.Value), len(ie.Value))
	rule := NoRule
	switch {
	case len(ie.Value) > n && ie.Type.Info().Class <= Variable:
		rule = SurplusOctets
	case clean.Spare != ie.Spare || !bytes.Equal(clean.Value[:n], ie.Value[:n]):
		rule = SpareBits
	case isForbidden(ie):
		rule = ForbiddenValue
	}
	if rule != NoRule {
		v.report(Problem{Rule: rule, IE: ie.Key, Within: within})
	}
}

// isForbidden is for a valid value.
func isForbidden(ie *IE) bool {
	switch ie.Type {
	case TypeCause:
		return CauseValue(ie.Value[0]).IsRetired()
	case TypeSelectionMode:
		return ie.Value[0]&3 == 3
	case TypePAA:
		// Where no address is asked for, the prefix and its length are all zeros.
		v := parsePAA(ie.Value)
		return v.IPv6.IsValid() && v.PrefixLength != 64 && (v.PrefixLength != 0 || !v.IPv6.IsUnspecified())
	default:
		return false
	}
}
