package dissect

import (
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/support/wire/ip"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
)

// decodeMOMBASA treats a datagram that it cannot read as other traffic, since Mobile IP has the same port.
func decodeMOMBASA(d capture.Datagram) []Message {
	proto := ip.UDP
	if d.ICMP {
		proto = ip.ICMP
	}
	m, err := mombasa.Decode(ip.Packet{Proto: proto, Payload: d.Payload})
	if _, ping := m.(mombasa.Echo); err != nil || ping {
		return nil
	}
	kind := int(d.Payload[0])
	return []Message{{
		Protocol: "mombasa", Type: kind, Name: m.Name(), tree: m.String(),
		IEs: []IE{{Type: kind, Name: m.Name(), Value: toJSON(m)}}, Problems: []Problem{},
	}}
}
