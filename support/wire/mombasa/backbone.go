package mombasa

import (
	"encoding/binary"
	"fmt"
	"net/netip"

	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// The messages in this file have no Mobile IPv4 counterpart. Each is a run of
// type-length-value items, which an unmodified Wireshark shows on port 434
// without calling it malformed.

// PagingUpdate is PAG_UPD. With lifetime 0 it says that the mobile is awake.
type PagingUpdate struct {
	Lifetime Seconds
	Mobile   netip.Addr
	// Area is the group on which the mobile can be paged.
	Area netip.Addr
}

// PagingRequest is PAG_REQ.
type PagingRequest struct{ Mobile netip.Addr }

// NeighbourAdvert is IMEP_ADVERT: all the mobiles that a MEP asks its
// neighbours to register indirectly.
type NeighbourAdvert struct {
	Lifetime Seconds
	MEP      netip.Addr
	Mobiles  []netip.Addr
}

// Name implements [Message].
func (PagingUpdate) Name() string { return "PAG_UPD" }

// Proto implements [Message].
func (PagingUpdate) Proto() ip.Proto { return ip.UDP }

func (u PagingUpdate) String() string {
	return fmt.Sprintf("PAG_UPD mobile=%v lifetime=%v area=%v", u.Mobile, u.Lifetime, u.Area)
}

// Encode implements [Message].
func (u PagingUpdate) Encode() []byte {
	b := binary.BigEndian.AppendUint16([]byte{typePagingUpdate, 10}, uint16(u.Lifetime))
	return appendAddr(appendAddr(b, u.Mobile), u.Area)
}

func decodePagingUpdate(b []byte) (Message, error) {
	value, _, err := split(b, "PAG_UPD", 10)
	if err != nil {
		return nil, err
	}
	return PagingUpdate{Lifetime: Seconds(binary.BigEndian.Uint16(value)), Mobile: addrAt(value[2:]), Area: addrAt(value[6:])}, nil
}

// Name implements [Message].
func (PagingRequest) Name() string { return "PAG_REQ" }

// Proto implements [Message].
func (PagingRequest) Proto() ip.Proto { return ip.UDP }

func (r PagingRequest) String() string { return "PAG_REQ mobile=" + r.Mobile.String() }

// Encode implements [Message].
func (r PagingRequest) Encode() []byte { return appendAddr([]byte{typePagingRequest, 4}, r.Mobile) }

func decodePagingRequest(b []byte) (Message, error) {
	value, _, err := split(b, "PAG_REQ", 4)
	if err != nil {
		return nil, err
	}
	return PagingRequest{Mobile: addrAt(value)}, nil
}

// Name implements [Message].
func (NeighbourAdvert) Name() string { return "IMEP_ADVERT" }

// Proto implements [Message].
func (NeighbourAdvert) Proto() ip.Proto { return ip.UDP }

func (a NeighbourAdvert) String() string {
	return fmt.Sprintf("IMEP_ADVERT mep=%v lifetime=%v mobiles=%v", a.MEP, a.Lifetime, a.Mobiles)
}

// Encode implements [Message].
func (a NeighbourAdvert) Encode() []byte {
	b := appendAddr(binary.BigEndian.AppendUint16([]byte{typeNeighbourAdvert, 6}, uint16(a.Lifetime)), a.MEP)
	for _, mobile := range a.Mobiles {
		b = appendAddr(append(b, typeListedMobile, 4), mobile)
	}
	return b
}

func decodeNeighbourAdvert(b []byte) (Message, error) {
	value, mobiles, err := split(b, "IMEP_ADVERT", 6)
	if err != nil {
		return nil, err
	}
	return NeighbourAdvert{Lifetime: Seconds(binary.BigEndian.Uint16(value)), MEP: addrAt(value[2:]), Mobiles: mobiles}, nil
}

// split returns the value of a message's first item, which must have the
// given size, and the mobiles listed after it. Items of other types are skipped.
func split(b []byte, name string, size int) (first []byte, mobiles []netip.Addr, err error) {
	first, rest := []byte(nil), b
	for len(rest) > 0 {
		var kind byte
		var value []byte
		switch kind, value, rest, err = item(rest); {
		case err != nil:
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		case first == nil && len(value) != size:
			return nil, nil, fmt.Errorf("%s has length %d, not %d", name, len(value), size)
		case first == nil:
			first = value
		case kind == typeListedMobile && len(value) != 4:
			return nil, nil, fmt.Errorf("%s lists a mobile in %d octets, not 4", name, len(value))
		case kind == typeListedMobile:
			mobiles = append(mobiles, addrAt(value))
		}
	}
	return first, mobiles, nil
}
