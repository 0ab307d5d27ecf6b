package ip

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"
)

// MembershipKind is the type octet of an IGMPv2 message (RFC 2236).
type MembershipKind uint8

// The IGMPv2 messages.
const (
	Query  MembershipKind = 0x11
	Report MembershipKind = 0x16
	Leave  MembershipKind = 0x17
)

// Membership is an IGMPv2 message.
type Membership struct {
	Kind  MembershipKind
	Group netip.Addr
}

// Name is the message's name in traces.
func (m Membership) Name() string {
	switch m.Kind {
	case Report:
		return "IGMP_REPORT"
	case Leave:
		return "IGMP_LEAVE"
	default:
		return "IGMP_QUERY"
	}
}

func (m Membership) String() string { return m.Name() + " group=" + m.Group.String() }

// From returns the packet in which the host src sends the message.
func (m Membership) From(src netip.Addr) Packet {
	b := append([]byte{byte(m.Kind), 0, 0, 0}, m.Group.AsSlice()...)
	binary.BigEndian.PutUint16(b[2:], Checksum(b))
	dst := m.Group
	if m.Kind == Leave {
		dst = AllRouters
	}
	return Packet{Proto: IGMP, Src: Portless(src), Dst: Portless(dst), TTL: 1, Payload: b}
}

// DecodeMembership reads an IGMPv2 message.
func DecodeMembership(b []byte) (Membership, error) {
	if len(b) < 8 {
		return Membership{}, fmt.Errorf("an IGMP message has 8 octets, not %d", len(b))
	}
	if Checksum(b) != 0 {
		return Membership{}, errors.New("wrong IGMP checksum")
	}
	m := Membership{Kind: MembershipKind(b[0]), Group: addr(b[4:8])}
	switch {
	case m.Kind == Query:
	case m.Kind != Report && m.Kind != Leave:
		return Membership{}, fmt.Errorf("IGMP type %#x is not of version 2", b[0])
	case !m.Group.IsMulticast():
		return Membership{}, fmt.Errorf("%v is not a group address", m.Group)
	}
	return m, nil
}
