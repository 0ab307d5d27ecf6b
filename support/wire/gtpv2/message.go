// Package gtpv2 encodes, decodes and validates GTPv2-C messages, after 3GPP TS
// 29.274 V19.6.0. It imports only the standard library.
//
// There are three layers. [Message.Decode] and [Message.AppendBinary] frame a
// message as a tree of [IE]s, whatever their types. A [Grammar] knows which IEs
// each message has, and tells what clause 7.7 has a receiver do. [Get] and
// [New] convert between IEs and typed [Value]s. Decoding into a reused
// message, validating it, and encoding into a reused buffer allocate nothing.
package gtpv2

import (
	"fmt"
	"strconv"
	"strings"
)

// Port is the UDP port that initial messages go to.
const Port = 2123

// CommandBit is set in the sequence number of a Command, and of what it
// triggers (clause 7.6).
const CommandBit = 0x800000

// MaxSequence is the largest sequence number.
const MaxSequence = 0xffffff

// MessageType is the type of a message.
type MessageType uint8

func (t MessageType) String() string {
	if d, ok := Standard().Definition(t); ok {
		return d.Name
	}
	if name, ok := svNames[t]; ok {
		return "SRVCC " + name
	}
	return strings.TrimSpace(t.OtherInterface() + " message type " + strconv.Itoa(int(t)))
}

// HasTEID tells whether the type's header has a TEID: every type has one except the three path
// management messages (clause 5.3).
func (t MessageType) HasTEID() bool { return t == 0 || t > VersionNotSupportedIndication }

// Message is a GTPv2-C message.
type Message struct {
	Type MessageType
	// HasTEID is the T flag.
	HasTEID  bool
	TEID     uint32
	Sequence uint32
	// HasPriority is the MP flag. Priority runs from 0, the most urgent, to 15.
	HasPriority bool
	Priority    uint8
	IEs         IEs
	// Piggybacked follows in the same datagram.
	Piggybacked *Message

	// What Decode found beside the fields.
	framing framing
	// flags and last are the first and last octets of the header.
	flags, last byte
	second      bool
	// arena and next are the storage that Decode reuses.
	arena IEs
	next  *Message
}

// NewMessage makes a message, with the T flag that its type calls for.
func NewMessage(t MessageType, teid, sequence uint32, ies ...IE) *Message {
	return &Message{Type: t, HasTEID: t.HasTEID(), TEID: teid, Sequence: sequence, IEs: ies}
}

// Cause returns the message-level cause, which is 0 if there is none.
func (m *Message) Cause() CauseValue {
	if ie, ok := m.IEs.Find(TypeCause, 0); ok && len(ie.Value) > 0 {
		return CauseValue(ie.Value[0])
	}
	return 0
}

// Name is the name of the message's type.
func (m *Message) Name() string { return m.Type.String() }

// String is the message on one line.
func (m *Message) String() string {
	text := m.headline()
	if len(m.IEs) > 0 {
		text += " " + m.IEs.String()
	}
	if m.Piggybacked != nil {
		text += " + " + m.Piggybacked.String()
	}
	return text
}

func (m *Message) headline() string {
	text := m.Name()
	if m.HasTEID {
		text += fmt.Sprintf(" teid=%#x", m.TEID)
	}
	text += fmt.Sprintf(" seq=%#x", m.Sequence)
	if m.HasPriority {
		text += fmt.Sprint(" priority=", m.Priority)
	}
	return text
}
