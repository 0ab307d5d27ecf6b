package gtpv2

import (
	"fmt"
	"net/netip"
	"slices"
)

// TS 29.274 leaves the coding of this file's values to TS 24.008 clause 10.5.6.12.

// TFTOperation is what a [TFT] does to a bearer's filters.
type TFTOperation uint8

// The operations.
const (
	IgnoreTFT TFTOperation = iota
	CreateTFT
	DeleteTFT
	AddFilters
	ReplaceFilters
	DeleteFilters
	NoTFTOperation
)

// TFT is a traffic flow template (clause 8.19).
type TFT struct {
	Operation TFTOperation `json:"operation"`
	// Filters have only their ID where the operation deletes them.
	Filters    []Filter       `json:"filters,omitempty"`
	Parameters []TFTParameter `json:"parameters,omitempty"`
}

// Type implements [Value].
func (TFT) Type() IEType { return TypeTFT }

// TAD is a traffic aggregate description, which is coded as a TFT (clause 8.20).
type TAD struct{ TFT }

// Type implements [Value].
func (TAD) Type() IEType { return TypeTAD }

// Filter is a packet filter.
type Filter struct {
	ID uint8 `json:"id"`
	// Direction is 1 for downlink, 2 for uplink and 3 for both.
	Direction  uint8       `json:"direction"`
	Precedence uint8       `json:"precedence"`
	Components []Component `json:"components,omitempty"`
}

// TFTParameter is an item of the list that may follow the filters.
type TFTParameter struct {
	ID       uint8  `json:"id"`
	Contents Octets `json:"contents"`
}

// ComponentKind is what a [Component] matches.
type ComponentKind uint8

// The kinds of component for IP packets. Those from 0x81 to 0x87 match Ethernet frames.
const (
	IPv4Remote       ComponentKind = 0x10
	IPv4Local        ComponentKind = 0x11
	IPv6Remote       ComponentKind = 0x20
	IPv6RemotePrefix ComponentKind = 0x21
	IPv6LocalPrefix  ComponentKind = 0x23
	Protocol         ComponentKind = 0x30
	LocalPort        ComponentKind = 0x40
	LocalPortRange   ComponentKind = 0x41
	RemotePort       ComponentKind = 0x50
	RemotePortRange  ComponentKind = 0x51
	SecurityIndex    ComponentKind = 0x60
	TrafficClass     ComponentKind = 0x70
	FlowLabel        ComponentKind = 0x80
)

// Component is one condition of a filter.
type Component struct {
	Kind    ComponentKind `json:"kind"`
	Address netip.Addr    `json:"address,omitzero"`
	Mask    netip.Addr    `json:"mask,omitzero"`
	// Numbers are the other fields: a prefix length, a port, two ports, and so on.
	Numbers []uint64 `json:"numbers,omitempty"`
}

// componentLayouts give the sizes of an address and its mask, and the count and size of the numbers.
var componentLayouts = [256]struct {
	name                       string
	address, mask, count, size int
}{
	IPv4Remote: {"remote", 4, 4, 0, 0}, IPv4Local: {"local", 4, 4, 0, 0}, IPv6Remote: {"remote", 16, 16, 0, 0},
	IPv6RemotePrefix: {"remote", 16, 0, 1, 1}, IPv6LocalPrefix: {"local", 16, 0, 1, 1}, Protocol: {"protocol", 0, 0, 1, 1},
	LocalPort: {"local port", 0, 0, 1, 2}, LocalPortRange: {"local ports", 0, 0, 2, 2},
	RemotePort: {"remote port", 0, 0, 1, 2}, RemotePortRange: {"remote ports", 0, 0, 2, 2},
	SecurityIndex: {"SPI", 0, 0, 1, 4}, TrafficClass: {"traffic class", 0, 0, 2, 1}, FlowLabel: {"flow label", 0, 0, 1, 3},
	0x81: {"destination MAC", 0, 0, 1, 6}, 0x82: {"source MAC", 0, 0, 1, 6}, 0x83: {"C-TAG VID", 0, 0, 1, 2}, 0x84: {"S-TAG VID", 0, 0, 1, 2},
	0x85: {"C-TAG PCP", 0, 0, 1, 1}, 0x86: {"S-TAG PCP", 0, 0, 1, 1}, 0x87: {"EtherType", 0, 0, 1, 2},
}

func (c Component) String() string {
	text := componentLayouts[c.Kind].name + ifValid(c.Address) + ifValid(c.Mask)
	for _, n := range c.Numbers {
		text += fmt.Sprint(" ", n)
	}
	return text
}

func (c Component) words() string {
	name := componentLayouts[c.Kind].name
	switch n := c.Numbers; {
	case c.Mask.IsValid():
		return name + " " + c.Address.String() + "/" + c.Mask.String()
	case c.Address.IsValid() && len(n) == 1:
		return name + " " + c.Address.String() + "/" + decimal(n[0])
	case c.Kind == Protocol && len(n) == 1:
		return name + " " + beside(n[0], map[uint64]string{1: "ICMP", 6: "TCP", 17: "UDP", 50: "ESP", 58: "ICMPv6", 132: "SCTP"}[n[0]])
	case c.Kind == TrafficClass && len(n) == 2:
		return fmt.Sprintf("%s %#02x/%#02x", name, n[0], n[1])
	case len(n) == 2:
		return name + " " + decimal(n[0]) + "-" + decimal(n[1])
	default:
		return c.String()
	}
}

func (t TFT) words() string {
	text := enumerated(t.Operation, "ignore this IE", "create new TFT", "delete existing TFT", "add filters", "replace filters", "delete filters", "no TFT operation")
	for _, f := range t.Filters {
		if text += ", filter " + decimal(f.ID); t.Operation == DeleteFilters {
			continue
		}
		text += " direction " + enumerated(f.Direction, "before Release 7", "downlink", "uplink", "both") + " precedence " + decimal(f.Precedence)
		for _, c := range f.Components {
			text += " " + c.words()
		}
	}
	for _, p := range t.Parameters {
		text += ", parameter " + enumerated(p.ID, "", "authorization token", "flow identifier", "filter identifiers") + " " + p.Contents.String()
	}
	return text
}

const (
	hasParameters = 0x10
	maxTFT        = 255
)

// isIgnored tells whether a TFT says to ignore it, with neither filters nor parameters. Whatever follows does not count then.
func isIgnored(b []byte) bool { return len(b) > 0 && b[0] == 0 }

func checkTFT(b []byte) Rule    { return validIf(walkTFT(b, nil)) }
func parseTFT(b []byte) (t TFT) { walkTFT(b, &t); return t }

// walkTFT tells whether a TFT is well formed, and fills one in if given.
func walkTFT(b []byte, t *TFT) bool {
	if len(b) == 0 || len(b) > maxTFT || TFTOperation(b[0]>>5) > NoTFTOperation {
		return false
	}
	operation, rest := TFTOperation(b[0]>>5), b[1:]
	for range b[0] & 0x0f {
		var f Filter
		switch {
		case operation == DeleteFilters && len(rest) > 0:
			f.ID, rest = rest[0]&0x0f, rest[1:]
		case len(rest) < 3 || len(rest) < 3+int(rest[2]):
			return false
		default:
			var ok bool
			f = Filter{ID: rest[0] & 0x0f, Direction: rest[0] >> 4 & 3, Precedence: rest[1]}
			if f.Components, ok = walkComponents(rest[3:][:rest[2]], t != nil); !ok {
				return false
			}
			rest = rest[3+int(rest[2]):]
		}
		if t != nil {
			t.Filters = append(t.Filters, f)
		}
	}
	for ; b[0]&hasParameters != 0 && len(rest) >= 2 && len(rest) >= 2+int(rest[1]); rest = rest[2+int(rest[1]):] {
		if t != nil {
			t.Parameters = append(t.Parameters, TFTParameter{rest[0], slices.Clone(rest[2:][:rest[1]])})
		}
	}
	if t != nil {
		t.Operation = operation
	}
	return len(rest) == 0 || isIgnored(b)
}

func walkComponents(b []byte, keep bool) (components []Component, ok bool) {
	for len(b) > 0 {
		l := &componentLayouts[b[0]]
		end := 1 + l.address + l.mask + l.count*l.size
		if end == 1 || end > len(b) {
			return nil, false
		}
		if keep {
			c := Component{Kind: ComponentKind(b[0]), Address: readAddr(b[1:][:l.address]), Mask: readAddr(b[1+l.address:][:l.mask])}
			for i := l.count; i > 0; i-- {
				c.Numbers = append(c.Numbers, readUint(b[end-i*l.size:][:l.size]))
			}
			components = append(components, c)
		}
		b = b[end:]
	}
	return components, true
}

func (t TFT) appendTo(b []byte) []byte {
	b = append(b, byte(t.Operation)<<5|bit(len(t.Parameters) > 0, hasParameters)|byte(len(t.Filters))&0x0f)
	for _, f := range t.Filters {
		if t.Operation == DeleteFilters {
			b = append(b, f.ID)
			continue
		}
		b = append(b, f.Direction<<4|f.ID, f.Precedence, 0)
		start := len(b)
		for _, c := range f.Components {
			b = append(append(append(b, byte(c.Kind)), c.Address.AsSlice()...), c.Mask.AsSlice()...)
			for _, n := range c.Numbers {
				b = appendUint(b, n, componentLayouts[c.Kind].size)
			}
		}
		b[start-1] = byte(len(b) - start)
	}
	for _, p := range t.Parameters {
		b = append(append(b, p.ID, byte(len(p.Contents))), p.Contents...)
	}
	return b
}
