package mombasa

import (
	"encoding/binary"
	"net/netip"
)

// Translation gives each mobile its multicast channel: the group with the same
// host part. The two ranges must be of one size.
type Translation struct{ Unicast, Multicast netip.Prefix }

// Channel returns the group of a mobile in the unicast range.
func (t Translation) Channel(mobile netip.Addr) netip.Addr { return rebase(mobile, t.Multicast) }

// Mobile returns the mobile of a group in the multicast range.
func (t Translation) Mobile(channel netip.Addr) netip.Addr { return rebase(channel, t.Unicast) }

func rebase(a netip.Addr, onto netip.Prefix) netip.Addr {
	hostPart := binary.BigEndian.Uint32(a.AsSlice()) & (^uint32(0) >> onto.Bits())
	return addrAt(binary.BigEndian.AppendUint32(nil, binary.BigEndian.Uint32(onto.Addr().AsSlice())|hostPart))
}
