package mombasa

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"

	"golang.org/x/net/icmp"
	"golang.org/x/net/ipv4"

	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// Advert is ICMP_ROUTERADVERT: a router advertisement (RFC 1256) with the
// mobility agent extension of RFC 3344.
type Advert struct {
	Lifetime    Seconds
	AccessPoint netip.Addr
	// Preference ranks access points: the higher, the more attractive.
	Preference int32
	Sequence   uint16
	// MaxRegistration is the longest lifetime that the access point grants.
	MaxRegistration Seconds
	Busy            bool
}

// Solicit is ICMP_ROUTERSOLICIT.
type Solicit struct{}

// Echo is the ICMP echo request that a mobile sends on ICMP_REQUEST.
type Echo struct{ ID, Sequence uint16 }

const (
	agentExtension = 16
	padding        = 0

	agentRegistrationRequired = 0x80
	agentBusy                 = 0x40
	agentForeign              = 0x10
)

// Name implements [Message].
func (Advert) Name() string { return "ICMP_ROUTERADVERT" }

// Proto implements [Message].
func (Advert) Proto() ip.Proto { return ip.ICMP }

func (a Advert) String() string {
	return fmt.Sprintf("ICMP_ROUTERADVERT lifetime=%v preference=%d%s", a.Lifetime, a.Preference, flag(a.Busy, "busy"))
}

// Encode implements [Message].
func (a Advert) Encode() []byte {
	b := binary.BigEndian.AppendUint16([]byte{1, 2}, uint16(a.Lifetime)) // one entry of two words
	b = appendAddr(b, a.AccessPoint)
	b = binary.BigEndian.AppendUint32(b, uint32(a.Preference))
	b = binary.BigEndian.AppendUint16(append(b, agentExtension, 10), a.Sequence)
	b = binary.BigEndian.AppendUint16(b, uint16(a.MaxRegistration))
	b = append(b, agentRegistrationRequired|agentForeign|bit(a.Busy, agentBusy), 0)
	return encodeICMP(ipv4.ICMPTypeRouterAdvertisement, &icmp.RawBody{Data: appendAddr(b, a.AccessPoint)})
}

func decodeAdvert(b []byte) (Message, error) {
	if len(b) < 4 || b[0] == 0 || b[1] < 2 {
		return nil, errors.New("ICMP_ROUTERADVERT names no router")
	}
	end := 4 + int(b[0])*int(b[1])*4
	if end > len(b) {
		return nil, fmt.Errorf("ICMP_ROUTERADVERT is cut off within its %d entries", b[0])
	}
	a := Advert{
		Lifetime: Seconds(binary.BigEndian.Uint16(b[2:])), AccessPoint: addrAt(b[4:]),
		Preference: int32(binary.BigEndian.Uint32(b[8:])),
	}
	for rest := b[end:]; len(rest) > 0; {
		if rest[0] == padding {
			rest = rest[1:]
			continue
		}
		kind, value, next, err := item(rest)
		if err != nil {
			return nil, fmt.Errorf("ICMP_ROUTERADVERT: %w", err)
		}
		if kind == agentExtension && len(value) >= 6 {
			a.Sequence, a.MaxRegistration = binary.BigEndian.Uint16(value), Seconds(binary.BigEndian.Uint16(value[2:]))
			a.Busy = value[4]&agentBusy != 0
			return a, nil
		}
		rest = next
	}
	return nil, errors.New("ICMP_ROUTERADVERT lacks the mobility agent extension")
}

// Name implements [Message].
func (Solicit) Name() string { return "ICMP_ROUTERSOLICIT" }

// Proto implements [Message].
func (Solicit) Proto() ip.Proto { return ip.ICMP }

func (s Solicit) String() string { return s.Name() }

// Encode implements [Message].
func (Solicit) Encode() []byte {
	return encodeICMP(ipv4.ICMPTypeRouterSolicitation, &icmp.RawBody{Data: make([]byte, 4)})
}

// Name implements [Message].
func (Echo) Name() string { return "ICMP_ECHO" }

// Proto implements [Message].
func (Echo) Proto() ip.Proto { return ip.ICMP }

func (e Echo) String() string { return fmt.Sprintf("ICMP_ECHO seq=%d", e.Sequence) }

// Encode implements [Message].
func (e Echo) Encode() []byte {
	return encodeICMP(ipv4.ICMPTypeEcho, &icmp.Echo{ID: int(e.ID), Seq: int(e.Sequence)})
}

func encodeICMP(kind ipv4.ICMPType, body icmp.MessageBody) []byte {
	b, _ := (&icmp.Message{Type: kind, Body: body}).Marshal(nil) // raw and echo bodies always marshal
	return b
}

func decodeICMP(b []byte) (Message, error) {
	if len(b) < 8 {
		return nil, fmt.Errorf("an ICMP message has at least 8 octets, not %d", len(b))
	}
	if ip.Checksum(b) != 0 {
		return nil, errors.New("wrong ICMP checksum")
	}
	kind, code := ipv4.ICMPType(b[0]), b[1]
	switch {
	// Code 16 marks an agent that routes only for its mobiles (RFC 3344).
	case kind == ipv4.ICMPTypeRouterAdvertisement && (code == 0 || code == 16):
		return decodeAdvert(b[4:])
	case kind == ipv4.ICMPTypeRouterSolicitation && code == 0:
		return Solicit{}, nil
	case kind == ipv4.ICMPTypeEcho && code == 0:
		return Echo{ID: binary.BigEndian.Uint16(b[4:]), Sequence: binary.BigEndian.Uint16(b[6:])}, nil
	default:
		return nil, fmt.Errorf("ICMP type %d code %d: %w", b[0], code, ErrOther)
	}
}
