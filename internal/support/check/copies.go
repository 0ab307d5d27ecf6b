package check

import (
	"hash/crc32"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file knows a datagram that the capture has had before.

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// digestOf has no random seed, so that two checks of one capture find the same. It leaves out the flag P, which a resend may have otherwise.
func digestOf(octets []byte) uint64 {
	const flagP = 0x10
	if len(octets) == 0 {
		return 0
	}
	return uint64(octets[0]&^flagP)<<56 | uint64(len(octets))<<32 | uint64(crc32.Checksum(octets[1:], castagnoli))
}

// sighting is a recent datagram.
type sighting struct {
	digest   uint64
	at       time.Duration
	from, to *node
	ports    [2]uint16
}

// A mirror port's copy comes within mirrorDelay, which is shorter than any T3. A NAT or a proxy passes a datagram on within relayDelay.
const mirrorDelay, relayDelay = 20 * time.Millisecond, time.Second

// isCopy also notes the addresses between which the same octets have been seen again.
func (c *Checker) isCopy(d capture.Datagram, digest uint64, from, to *node) bool {
	this := sighting{digest, c.now, from, to, [2]uint16{d.Src.Port(), d.Dst.Port()}}
	place := &c.copies[this.digest%uint64(len(c.copies))]
	before := *place
	*place = this
	switch age := (this.at - before.at).Abs(); {
	case before.digest != this.digest || age > relayDelay:
	case before.from == from && before.to == to:
		return before.ports == this.ports && age <= mirrorDelay
	case len(d.Payload) > 1 && wire.MessageType(d.Payload[1]).HasTEID():
		from.isTranslated, to.isTranslated, before.from.isTranslated, before.to.isTranslated = true, true, true, true
	}
	return false
}
