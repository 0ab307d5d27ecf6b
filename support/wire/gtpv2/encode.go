package gtpv2

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
)

// AppendBinary encodes the message and any that is piggybacked, with every
// Length computed. It refuses only what the fields cannot hold, so it will
// write a message that a [Grammar] rejects.
func (m *Message) AppendBinary(b []byte) ([]byte, error) {
	switch {
	case m.Sequence > MaxSequence:
		return b, fmt.Errorf("the sequence number %#x has more than 24 bits", m.Sequence)
	case m.Priority > 15 || (m.HasPriority && !m.HasTEID):
		return b, errors.New("a priority runs from 0 to 15, and needs a header with a TEID")
	case m.Piggybacked != nil && m.Piggybacked.Piggybacked != nil:
		return b, errors.New("a piggybacked message cannot carry another")
	}
	given, start := b, len(b)
	b = append(b, version2|bit(m.Piggybacked != nil, flagP)|bit(m.HasTEID, flagT)|bit(m.HasPriority, flagMP), byte(m.Type), 0, 0)
	if m.HasTEID {
		b = binary.BigEndian.AppendUint32(b, m.TEID)
	}
	b = binary.BigEndian.AppendUint32(b, m.Sequence<<8|uint32(bit(m.HasPriority, m.Priority<<4)))
	b, err := m.IEs.appendAt(b, 0)
	if err == nil {
		err = setLength(b[start+2:], len(b)-start-lengthOffset)
	}
	switch {
	case err != nil:
		return given, fmt.Errorf("%v: %w", m.Type, err)
	case m.Piggybacked != nil:
		return m.Piggybacked.AppendBinary(b)
	default:
		return b, nil
	}
}

// MarshalBinary is [Message.AppendBinary] into a new buffer.
func (m *Message) MarshalBinary() ([]byte, error) { return m.AppendBinary(nil) }

// AppendBinary encodes IEs as they stand in a message.
func (ies IEs) AppendBinary(b []byte) ([]byte, error) {
	encoded, err := ies.appendAt(b, 0)
	if err != nil {
		return b, err
	}
	return encoded, nil
}

func (ies IEs) appendAt(b []byte, depth int) (_ []byte, err error) {
	for i := range ies {
		ie, start := &ies[i], len(b)
		b = append(b, byte(ie.Type), 0, 0, ie.Spare<<4|ie.Instance)
		if ie.Type > 255 {
			b[start] = byte(TypeExtension)
			b = binary.BigEndian.AppendUint16(b, uint16(ie.Type))
		}
		switch {
		case ie.unfit:
			err = errors.New("the value does not fit the type")
		case ie.Instance > 15 || ie.Spare > 15:
			err = errors.New("an instance has four bits, and so has the field beside it")
		case ie.IEs == nil:
			b = append(b, ie.Value...)
		case depth == MaxDepth:
			err = ErrDepth
		default:
			b, err = ie.IEs.appendAt(b, depth+1)
		}
		if err == nil {
			err = setLength(b[start+1:], len(b)-start-ieHeader)
		}
		if err != nil {
			return b, fmt.Errorf("%v: %w", ie.Key, err)
		}
	}
	return b, nil
}

func setLength(field []byte, n int) error {
	if n > math.MaxUint16 {
		return fmt.Errorf("%d octets are more than a Length can count", n)
	}
	binary.BigEndian.PutUint16(field, uint16(n))
	return nil
}

func bit(set bool, mask byte) byte {
	if set {
		return mask
	}
	return 0
}
