//go:build live && linux

package main

import (
	"fmt"
	"net/netip"
	"os"
	"slices"
	"time"

	"github.com/wmnsk/go-pfcp/ie"
	"github.com/wmnsk/go-pfcp/message"

	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// quirkWord is the argument that makes the test binary serve a reference with one of the quirks:
// misbehaviour that only a real process can show.
const quirkWord = "serve-quirky"

func serveQuirky(role, quirk string) int {
	suite := gtpv2.Suite()
	suite.Faults = append(suite.Faults, fault.New(role, "quirky", quirk, quirks[quirk]))
	return cli.Main(cli.Suites{All: func() []spec.Suite { return []spec.Suite{suite} }}, []string{"serve", role, "--config", "node.conf", "--fault", role + "-quirky"}, os.Stdin, os.Stdout, os.Stderr)
}

// arrival is a message on its way into a reference.
type arrival struct {
	*wire.Message
	packet host.Packet
	w      *fault.Wrapper
}

// on passes each message to a function, and then to the reference unless the function has taken the message.
func on(takes func(arrival) bool) fault.Bend {
	return func(w *fault.Wrapper) {
		receive := w.Receive
		w.Receive = func(p host.Packet) {
			if m, _ := wire.Decode(slices.Clone(p.Payload)); !takes(arrival{m, p, w}) {
				receive(p)
			}
		}
	}
}

func (a arrival) send(to netip.AddrPort, payload []byte) {
	out := a.packet
	out.Src, out.Dst, out.Payload = a.packet.Dst, to, payload
	a.w.Host.Send(out)
}

func (a arrival) refuse(cause wire.CauseValue) bool {
	payload, _ := wire.NewMessage(a.Type+1, 0, a.Sequence, wire.New(wire.Cause{Value: cause})).MarshalBinary()
	a.send(a.packet.Src, payload)
	return true
}

// firstEver is true once in a test's folder, whichever start of the node asks.
func firstEver() bool { return os.Mkdir("once", 0o700) == nil }

func die() bool {
	fmt.Println("assertion failed")
	os.Exit(7)
	return true
}

var (
	started  = time.Now()
	sessions int
)

var quirks = map[string]fault.Bend{
	"slow to serve": on(func(a arrival) bool {
		return a.Type == wire.CreateSessionRequest && time.Since(started) < time.Second && a.refuse(wire.RemotePeerSilent)
	}),
	"refuses once": on(func(a arrival) bool {
		return a.Type == wire.ReleaseAccessBearersRequest && firstEver() && a.refuse(wire.SystemFailure)
	}),
	"dies once": on(func(a arrival) bool { return a.Type == wire.ReleaseAccessBearersRequest && firstEver() && die() }),
	"dies later": on(func(a arrival) bool {
		if a.Type == wire.ReleaseAccessBearersRequest {
			time.AfterFunc(700*time.Millisecond, func() { die() })
		}
		return false
	}),
	"dies deleting an idle UE": func(w *fault.Wrapper) {
		idle := map[uint32]bool{}
		on(func(a arrival) bool {
			idle[a.TEID] = idle[a.TEID] || a.Type == wire.ReleaseAccessBearersRequest
			return a.Type == wire.DeleteSessionRequest && idle[a.TEID] && die()
		})(w)
	},
	"runs dry": on(func(a arrival) bool {
		if a.Type == wire.CreateSessionRequest {
			sessions++
		}
		return a.Type == wire.CreateSessionRequest && sessions > 12 && a.refuse(wire.SystemFailure)
	}),
	"dies on a large TEID, and has no Echo": on(func(a arrival) bool { return a.Type == wire.EchoRequest || (a.TEID >= 1<<31 && die()) }),
	"answers GTPv1 at port 2123": on(func(a arrival) bool {
		if a.packet.Payload[0]>>5 == 1 {
			payload, _ := wire.NewMessage(wire.EchoResponse, 0, 0, wire.New(wire.Recovery(1))).MarshalBinary()
			a.send(netip.AddrPortFrom(a.packet.Src.Addr(), wire.Port), payload)
		}
		return false
	}),
	"has a user plane": func(w *fault.Wrapper) {
		upf, own := netip.MustParseAddrPort(upfAddress+":8805"), netip.MustParseAddr(nodeAddress).AsSlice()
		from := netip.MustParseAddrPort(nodeAddress + ":8805")
		_ = w.Host.Listen(host.UDPAt(from)) // after an error, the stand-in receives nothing, and says so
		w.Host.Set(host.Timer{Name: "ASSOCIATE"}, time.Millisecond)
		tell := func(m *message.Generic) {
			payload, _ := m.Marshal()
			w.Host.Send(host.Packet{Packet: ip.Packet{Proto: ip.UDP, Src: from, Dst: upf, Payload: payload}})
		}
		node := ie.NewNodeID(nodeAddress, "", "")
		fault.OnExpiry("ASSOCIATE", func(*fault.Wrapper, host.Timer, func()) {
			tell(message.NewGenericWithoutSEID(message.MsgTypeAssociationSetupRequest, 1, node, ie.NewRecoveryTimeStamp(started)))
		})(w)
		on(func(a arrival) bool {
			if imsi, has := wire.Get[wire.IMSI](a.IEs, 0); has {
				tell(message.NewGeneric(message.MsgTypeSessionEstablishmentRequest, 0, a.Sequence, node, ie.NewFSEID(1, own, nil), ie.NewUserID(1, string(imsi), "", "", ""),
					ie.NewCreatePDR(ie.NewPDRID(1), ie.NewPDI(ie.NewSourceInterface(0), ie.NewFTEID(0x05, 0, nil, nil, 0)))))
			}
			return false
		})(w)
	},
}
