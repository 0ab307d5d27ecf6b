// Package slotrules has what TS 29.274 says of a value in one slot of one message, beyond what it says of the value's type.
// A receiver need not check any of it.
package slotrules

import (
	"strings"
	"sync"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The interface types of clause 8.22 that several slots have.
var (
	pgwControl     = []wire.Interface{7, 9, 32, 36}
	towardsGateway = []wire.Interface{10, 17, 6, 30, 35}
	amongMobility  = []wire.Interface{12, 13, 14, 18, 40}
	anyControl     = []wire.Interface{6, 7, 8, 9, 10, 11, 12, 13, 14, 17, 18, 24, 25, 26, 27, 30, 32, 35, 36, 40}
)

// byPurpose goes by words in a slot's purpose. The first that fits counts.
var byPurpose = []struct {
	words      string
	interfaces []wire.Interface
}{
	{"SGW F-TEID for DL", []wire.Interface{23}}, {"SGW/UPF F-TEID for DL", []wire.Interface{23}}, {"SGW F-TEID for UL", []wire.Interface{28}},
	{"NodeB F-TEID for DL", []wire.Interface{19}}, {"NodeB F-TEID for UL", []wire.Interface{20}},
	{"RNC F-TEID for DL", []wire.Interface{21}}, {"SGSN F-TEID for DL", []wire.Interface{22}}, {"orwarding", nil},
	{"eNodeB", []wire.Interface{0}}, {"S1-U SGW", []wire.Interface{1}}, {"S12 RNC", []wire.Interface{2}}, {"S12 SGW", []wire.Interface{3}},
	{"S4-U SGSN", []wire.Interface{15}}, {"S4-U SGW", []wire.Interface{16}}, {"Sn-U SGSN", []wire.Interface{29}},
	{"8-U SGW", []wire.Interface{4}}, {"8-U PGW", []wire.Interface{5, 9}}, {"PGW S5/S8 IP Address and TEID for user", []wire.Interface{5, 9}},
	{"S11-U MME", []wire.Interface{38}}, {"S11-U SGW", []wire.Interface{39}}, {"SGW S11 IP", []wire.Interface{39}},
	{"S2b-U ePDG", []wire.Interface{31}}, {"S2b-U PGW", []wire.Interface{33}}, {"S2a-U TWAN", []wire.Interface{34}}, {"S2a-U PGW", []wire.Interface{37}},
	{"SGW S1/S4/S12", []wire.Interface{1, 3, 16, 39}}, {"SGW S11/S4", []wire.Interface{11}}, {"PGW", pgwControl}, {"S3/S16/S10", amongMobility},
}

// Interfaces lists the interface types that an F-TEID may have in a slot. It is nil where that is not known.
func Interfaces(t wire.MessageType, slot *wire.Slot) []wire.Interface {
	if strings.HasPrefix(slot.Purpose, "Sender") {
		return ofSender(t)
	}
	if known, is := ofStandardPurposes()[slot.Purpose]; is {
		return known
	}
	return ofPurpose(slot.Purpose)
}

// ofStandardPurposes spares each F-TEID of a capture the search.
var ofStandardPurposes = sync.OnceValue(func() map[string][]wire.Interface {
	all := map[string][]wire.Interface{}
	var add func([]wire.Slot)
	add = func(slots []wire.Slot) {
		for _, slot := range slots {
			if add(slot.Slots); slot.Type == wire.TypeFTEID {
				all[slot.Purpose] = ofPurpose(slot.Purpose)
			}
		}
	}
	for t := range 256 {
		d, _ := wire.Standard().Definition(wire.MessageType(t))
		add(d.Slots)
	}
	return all
})

func ofPurpose(purpose string) []wire.Interface {
	for _, p := range byPurpose {
		if strings.Contains(purpose, p.words) {
			return p.interfaces
		}
	}
	return nil
}

func ofSender(t wire.MessageType) []wire.Interface {
	switch t {
	case wire.CreateSessionRequest, wire.ModifyBearerRequest, wire.DeleteSessionRequest,
		wire.ModifyBearerCommand, wire.DeleteBearerCommand, wire.BearerResourceCommand:
		return towardsGateway
	case wire.CreateSessionResponse:
		return []wire.Interface{11, 7, 32, 36}
	case wire.ModifyAccessBearersRequest, wire.CreateIndirectDataForwardingTunnelRequest:
		return []wire.Interface{10, 17}
	case wire.CreateIndirectDataForwardingTunnelResponse, wire.DownlinkDataNotification:
		return []wire.Interface{11}
	case wire.ContextResponse, wire.ForwardRelocationRequest, wire.ForwardRelocationResponse:
		return amongMobility
	case wire.MBMSSessionStartRequest, wire.MBMSSessionUpdateRequest:
		return []wire.Interface{24, 25}
	case wire.MBMSSessionStartResponse:
		return []wire.Interface{26, 27}
	default:
		return anyControl
	}
}

// numberSizes are those of clause 8.118, the usual one first. The messages' tables give 0 to a UE Usage Type that is not known.
var numberSizes = map[string][]int{
	"Maximum Wait Time": {2}, "DL Buffering Suggested Packet Count": {1, 2}, "UE Usage Type": {1, 0},
	"Remaining Running Service Gap Timer": {4}, "DL Data Packets Size": {2},
}

// NumberSizes lists the numbers of octets that an Integer Number may have in a slot.
func NumberSizes(slot *wire.Slot) []int { return numberSizes[slot.Purpose] }

// IsOfNewBearer tells whether a slot is for the EBI of a bearer that has none yet, which is 0 (table 7.2.3-2).
func IsOfNewBearer(t wire.MessageType, slot *wire.Slot) bool {
	return t == wire.CreateBearerRequest && slot.Type == wire.TypeEBI && slot.Purpose == ""
}

// Alternatives lists the IEs of which a message has only one kind (clauses 7.2.9.2, 7.2.10.2 and 7.9.1).
func Alternatives(t wire.MessageType) (keys []wire.Key) {
	switch t {
	case wire.DeleteBearerRequest:
		keys = []wire.Key{{Type: wire.TypeEBI}, {Type: wire.TypeEBI, Instance: 1}}
	case wire.DeleteBearerResponse:
		keys = []wire.Key{{Type: wire.TypeEBI}, {Type: wire.TypeBearerContext}}
	case wire.DeletePDNConnectionSetRequest:
		for instance := range uint8(5) {
			keys = append(keys, wire.Key{Type: wire.TypeFQCSID, Instance: instance})
		}
	default:
	}
	return keys
}
