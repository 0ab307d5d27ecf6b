package caprows

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the ways in which a row changes a packet. Each says what it does.

type endpoint struct {
	name string
	netip.AddrPort
}

func (e endpoint) at(port uint16) endpoint {
	return endpoint{e.name, netip.AddrPortFrom(e.Addr(), port)}
}

// packet has a message of GTPv2-C, or else of GTP-U.
type packet struct {
	text     string
	from, to endpoint
	message  wire.Message
	user     gtpu.Message
	// damage changes the octets, and delay is the time since the packet before.
	damage func([]byte) []byte
	delay  time.Duration
	// isChanged says that the text has had a change added.
	isChanged bool
}

func (p packet) encode() []byte {
	octets, _ := p.message.MarshalBinary() // A row whose message does not fit fails.
	if p.user.Type != 0 {
		octets, _ = p.user.MarshalBinary()
	}
	if p.damage != nil {
		return p.damage(octets)
	}
	return octets
}

func (p packet) String() string {
	if p.user.Type != 0 {
		return p.user.String()
	}
	m, _ := wire.Decode(p.encode()) // It shows as much as can be read.
	return m.String()
}

func (p packet) saying(words string) packet {
	if p.isChanged {
		p.text += ","
	}
	p.text, p.isChanged = p.text+" "+words, true
	return p
}

func (p packet) called(text string) packet {
	p.text, p.isChanged = text, false
	return p
}

func (p packet) onTEID(teid uint32) packet {
	p.message.TEID, p.user.TEID = teid, teid
	return p.saying(fmt.Sprintf("on TEID %#x", teid))
}

func (p packet) numbered(sequence uint32) packet {
	p.message.Sequence = sequence
	return p.saying(fmt.Sprintf("under the number %#x", sequence))
}

func (p packet) sentFrom(e endpoint) packet {
	p.from = e
	return p.saying("from " + e.String())
}

func (p packet) sentTo(e endpoint) packet {
	p.to = e
	return p.saying("to " + e.String())
}

func (p packet) after(d time.Duration) packet {
	p.delay = d
	return p.saying("after " + d.String())
}

func (p packet) ofType(t wire.MessageType) packet {
	p.message.Type = t
	return p.saying("under the type of a " + t.String())
}

// with replaces the IE of the same type and instance, or else adds it.
func (p packet) with(ie wire.IE) packet {
	p.message.IEs = p.message.IEs.With(ie)
	return p.saying("with " + ie.String())
}

func (p packet) andAlso(ie wire.IE) packet {
	p.message.IEs = append(slices.Clip(p.message.IEs), ie)
	return p.saying("with a further " + ie.String())
}

func (p packet) without(t wire.IEType, instance uint8) packet {
	k := wire.Key{Type: t, Instance: instance}
	p.message.IEs = p.message.IEs.Without(k)
	return p.saying("without " + k.String())
}

func (p packet) inContext(change func(wire.IEs) wire.IEs) packet {
	context, _ := p.message.IEs.Find(wire.TypeBearerContext, 0)
	p.message.IEs = p.message.IEs.With(wire.Group(wire.TypeBearerContext, change(context.IEs)...))
	return p
}

func (p packet) whoseBearerHas(ie wire.IE) packet {
	return p.inContext(func(ies wire.IEs) wire.IEs { return ies.With(ie) }).saying("whose bearer has " + ie.String())
}

func (p packet) whoseBearerLacks(t wire.IEType, instance uint8) packet {
	k := wire.Key{Type: t, Instance: instance}
	return p.inContext(func(ies wire.IEs) wire.IEs { return ies.Without(k) }).saying("whose bearer lacks " + k.String())
}

// withOnly makes a rejection of a reply.
func (p packet) withOnly(c wire.Cause) packet {
	p.message.IEs = wire.IEs{wire.New(c)}
	return p.saying("with nothing but cause " + c.String())
}

func (p packet) damaged(words string, damage func([]byte) []byte) packet {
	p.damage = damage
	return p.saying(words)
}

func (p packet) withFirstOctet(octet byte) packet {
	return p.damaged(fmt.Sprintf("with the first octet %#x", octet), func(b []byte) []byte { b[0] = octet; return b })
}

func (p packet) cutTo(size int) packet {
	return p.damaged(fmt.Sprint("of only ", size, " octets"), func(b []byte) []byte { return b[:size] })
}

func (p packet) withLengthTooLarge() packet {
	return p.damaged("whose Length is 4 too large", func(b []byte) []byte {
		binary.BigEndian.PutUint16(b[2:], binary.BigEndian.Uint16(b[2:])+4)
		return b
	})
}

func (p packet) withFirstIEOverrunning() packet {
	const highOctetOfLength = 13
	return p.damaged("whose first IE runs past its end", func(b []byte) []byte { b[highOctetOfLength]++; return b })
}

func (p packet) withoutTFlag() packet {
	p.message.HasTEID = false
	return p.saying("without the T flag and a TEID")
}

func (p packet) withGroupsNested(depth int) packet {
	inner := wire.New(wire.EBI(5))
	for range depth {
		octets, _ := wire.IEs{inner}.AppendBinary(nil) // It is short.
		inner = wire.Opaque(wire.TypeBearerContext, octets...)
	}
	p.message.IEs = wire.IEs{inner}
	return p.saying(fmt.Sprint("with Bearer Contexts ", depth, " deep"))
}

func (p packet) withoutIEs() packet {
	p.user.Payload = nil
	return p.saying("without its IEs")
}

func (p packet) withoutFlagS() packet {
	p.user.HasSequence = false
	return p.saying("without the flag S")
}
