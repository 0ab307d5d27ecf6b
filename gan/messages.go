package gan

import (
	"fmt"
	"slices"
	"time"

	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

// message is something that a GANC sends.
type message struct {
	text string
	kind wire.MessageType
	ies  wire.IEs
	// names, if set, is the site that the message points to, by address or by name as the variant has it.
	names site
	// raw, if set, is sent in the place of all that.
	raw       []byte
	malformed bool
}

func newMessage(kind wire.MessageType, detail string, ies ...wire.IE) message {
	return message{text: kind.String() + detail, kind: kind, ies: ies}
}

func (m message) encode(w *world) []byte {
	whole := wire.NewMessage(m.kind, m.ies...)
	whole.Discriminator = wire.Discriminator(discriminator.Of(w.T))
	switch s := m.names; {
	case m.raw != nil:
		return m.raw
	case s != 0 && w.Variant() == byName:
		whole.IEs = slices.Concat(wire.IEs{wire.NewName(wire.SEGWName, s.SEGWName()), wire.NewName(wire.GANCName, s.GANCName())}, m.ies)
	case s != 0:
		whole.IEs = slices.Concat(wire.IEs{wire.NewAddress(wire.SEGWAddress, s.SEGW()), wire.NewAddress(wire.GANCAddress, s.GANC())}, m.ies)
	}
	encoded, err := whole.MarshalBinary()
	w.Must(err)
	return encoded
}

func (m message) with(text string, ies ...wire.IE) message {
	m.text, m.ies = m.text+", with "+text, slices.Concat(m.ies, ies)
	return m
}

func (m message) onPort(port uint16) message {
	return m.with(fmt.Sprint("port ", port), wire.NewNumber(wire.GANCPort, port))
}

func (m message) waiting(timer wire.IEType, d time.Duration) message {
	return m.with(fmt.Sprint(timer, " = ", d), seconds(timer, d))
}

// lengthened has an IE with an octet more than it is defined to have.
func (m message) lengthened(t wire.IEType) message {
	m = m.with(fmt.Sprint("a further octet in ", t))
	ie := &m.ies[slices.IndexFunc(m.ies, func(ie wire.IE) bool { return ie.Type == t })]
	ie.Value = append(slices.Clone(ie.Value), 0xff)
	return m
}

func seconds(t wire.IEType, d time.Duration) wire.IE { return wire.NewNumber(t, uint16(d/time.Second)) }

// locationArea is LAC 1 of the test network.
var locationArea = wire.IE{Type: wire.LocationArea, Value: []byte{0x00, 0xf1, 0x10, 0, 1}}

func accept(keepAlive time.Duration) message {
	return newMessage(wire.RegisterAccept, fmt.Sprint(" (TU3906 = ", keepAlive, ")"),
		wire.NewNumber(wire.CellIdentity, 1), locationArea, wire.IE{Type: wire.ControlChannel, Value: []byte{0xd0, 0x0a, 0x01, 0x05, 0, 0}},
		seconds(wire.TU3910, 7*time.Second), seconds(wire.TU3906, keepAlive), wire.NewNumber(wire.Band, 2),
		seconds(wire.TU3920, 9*time.Second), wire.IE{Type: wire.CellDescription, Value: []byte{0xff, 0x67}})
}

func pointing(kind wire.MessageType, to site, ies ...wire.IE) message {
	m := newMessage(kind, fmt.Sprintf(" for the %v GANC", to), ies...)
	m.names = to
	return m
}

var (
	discoveryAccept = pointing(wire.DiscoveryAccept, byDefault)
	redirect        = pointing(wire.RegisterRedirect, serving, wire.NewNumber(wire.ServingTable, 1))
)

// cause is a reason to turn a station away.
type cause struct {
	id, text string
	value    uint16
	ies      wire.IEs
}

var (
	congestion  = cause{"CONGESTION", "network congestion", wire.Congestion, nil}
	unspecified = cause{"UNSPECIFIED", "unspecified", wire.Unspecified, nil}
	invalidGANC = cause{"INVALID-GANC", "invalid GANC", wire.InvalidGANC, nil}
	// barred are those after which there is no point in asking again from this access point.
	barred = []cause{
		{"AP", "AP not allowed", wire.APBarred, nil},
		{"LOCATION", "location not allowed", wire.LocationBarred, wire.IEs{wire.NewNumber(wire.LocationBlackList, 2), locationArea}},
		{"GEO", "geo location not known", wire.LocationUnknown, nil},
		{"IMSI", "IMSI not allowed", wire.IMSIBarred, nil},
	}
	discoveryBarred = []cause{{"UNSPECIFIED", "unspecified", wire.DiscoveryUnspecified, nil}, {"IMSI", "IMSI not allowed", wire.DiscoveryIMSIBarred, nil}}
)

func (c cause) in(kind wire.MessageType) message {
	ie := wire.RegisterRejectCause
	if kind == wire.DiscoveryReject {
		ie = wire.DiscoveryRejectCause
	}
	return newMessage(kind, " ("+c.text+")", slices.Concat(wire.IEs{wire.NewNumber(ie, c.value)}, c.ies)...)
}

var (
	tooShort     = message{text: "a message that ends within its header", kind: 0xff, raw: []byte{0, 1, 0}, malformed: true}
	unknownType  = message{text: "a message of an unknown type", kind: 0x0f, malformed: true}
	emptyAccept  = message{text: "a GA-RC REGISTER ACCEPT without any IE", kind: wire.RegisterAccept, malformed: true}
	unknownShort = wire.IE{Type: 126, Value: []byte{byte(wire.TU3906), 2, 0, 1}}
	// Both are filled so that a reader which miscounts finds another TU3906, or runs off the end.
	unknownLong = wire.IE{Type: 0x1016, Value: slices.Repeat([]byte{byte(wire.TU3906), 2, 0, 1}, 75)}
)

// preceded has an IE before all others.
func (m message) preceded(text string, ie wire.IE) message {
	m.text, m.ies = m.text+", beginning with "+text, slices.Concat(wire.IEs{ie}, m.ies)
	return m
}
