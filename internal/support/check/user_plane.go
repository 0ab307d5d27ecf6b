package check

import (
	"encoding/binary"
	"time"

	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
)

// This file judges the packets of GTP-U.

func (c *Checker) takeUserPlane(d capture.Datagram) {
	const header = 8
	b := d.Payload
	if len(b) == 0 || b[0]>>4 != 3 {
		return
	}
	c.totals.UserPackets++
	e := func() evidence { return evidence{node: c.nodeAt(d.Src.Addr()), packets: []int{d.Number}} }
	isCopy := func() bool { return c.isCopy(d, digestOf(b), c.nodeAt(d.Src.Addr()), c.nodeAt(d.Dst.Addr())) }
	if len(b) < header || header+int(binary.BigEndian.Uint16(b[2:])) != len(b) {
		if _, err := gtpu.Decode(b); !d.Snapped && !isCopy() {
			name := "a message of GTP-U"
			if len(b) > 1 {
				name = gtpu.MessageType(b[1]).String()
			}
			c.breach("CAP-DATA-LENGTH", e(), name, " with ", err)
		}
		if !d.Snapped || len(b) < header {
			return
		}
	}
	switch teid := binary.BigEndian.Uint32(b[4:]); gtpu.MessageType(b[1]) {
	case gtpu.GPDU:
		if f := c.flowAt(d.Dst.Addr(), teid); f != nil && f.fate != inUse && c.now-f.at > c.Grace {
			c.unwatch(f)
			found := e().after(f.number)
			found.imsi = f.imsi
			c.suspect([...]Rule{moved: "CAP-DATA-MOVED", idle: "CAP-DATA-IDLE", deleted: "CAP-DATA-DELETED"}[f.fate], found,
				"a G-PDU to ", gtpu.Tunnel{Addr: d.Dst.Addr(), TEID: teid}, ", ", (c.now - f.at).Round(time.Millisecond), " after bearer ", f.ebi,
				[...]string{moved: " has moved", idle: " has become idle", deleted: " was deleted"}[f.fate])
		}
	default:
		if m, err := gtpu.Decode(b); err == nil && !isCopy() {
			c.takeUserSignalling(d, m, e)
		}
	}
}

func (c *Checker) takeUserSignalling(d capture.Datagram, m gtpu.Message, e func() evidence) {
	if procedure.HasWrongTEID(m) {
		c.breach("CAP-DATA-HEADER-TEID", e(), m.Type, " on TEID ", hex(m.TEID), " in place of 0")
	}
	if procedure.HasWrongFlagS(m) {
		c.breach("CAP-DATA-FLAG-S", e(), m.Type, map[bool]string{false: " without", true: " with"}[m.HasSequence], " the flag S")
	}
	if procedure.HasWrongRecovery(m) {
		c.breach("CAP-DATA-ECHO-RECOVERY", e(), m.Type, " without a Recovery of 0")
	}
	if m.Type != gtpu.ErrorIndication {
		return
	}
	if d.Dst.Port() != gtpu.Port && d.Src.Port() == gtpu.Port {
		c.suspect("CAP-DATA-ERROR-PORT", e(), m.Type, " goes to port ", d.Dst.Port())
	}
	c.takeErrorIndication(m, e())
}

func (c *Checker) takeErrorIndication(m gtpu.Message, e evidence) {
	lost, isNamed := m.Lost()
	if !isNamed || !lost.Addr.IsValid() {
		c.breach("CAP-DATA-ERROR-FORM", e, "an Error Indication that lacks its TEID or its address")
		return
	}
	f := c.flowAt(lost.Addr, lost.TEID)
	if f == nil {
		c.event("CAP-EVENT-ERROR-INDICATION", e, "Error Indication for ", lost, ", which is tied to no bearer")
		return
	}
	e = e.after(f.number)
	e.imsi = f.imsi
	c.event("CAP-EVENT-ERROR-INDICATION", e, "Error Indication for ", lost, " of bearer ", f.ebi,
		[...]string{inUse: "", moved: ", which has moved", idle: ", which is idle", deleted: ", which has been deleted"}[f.fate])
	if f.fate == inUse && f.isOfGateway() && f.session.isLive() && len(f.session.tunnel.pending) == 0 {
		c.suspect("CAP-DATA-LOST-TUNNEL", e, "Error Indication for ", lost, ", which the gateway has given to bearer ", f.ebi)
	}
}
