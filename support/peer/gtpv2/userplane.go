package gtpv2

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/bench"
	"github.com/roamcheck/roamcheck/support/wire/gtpu"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// This file has the fake peers' side of GTP-U, and of a PGW's SGi.

type userPlane struct {
	// ports are the row's own: those at its second address, its ephemeral ones, and those of the hosts behind a PGW.
	ports []netip.AddrPort
	heard []*UserDatagram
	// stage is the index in heard at which the stimulus began.
	stage int
	// signalled is when the row last sent or received a message of GTP-C.
	signalled time.Duration
	// source is where the latest datagram of GTP-U has come from.
	source netip.AddrPort
}

// UserDatagram is a message of GTP-U, or a packet on SGi.
type UserDatagram struct {
	Src, Dst netip.AddrPort
	// GTP has no type on SGi, or if Err says why the datagram cannot be read.
	GTP gtpu.Message
	Err error
	// Carried is the UE's packet, as octets and taken apart.
	Octets  []byte
	Carried ip.Packet
	// Payload is all that the datagram has.
	Payload []byte
}

// Name implements [bench.Message].
func (d *UserDatagram) Name() string {
	switch {
	case d.Err != nil:
		return "MALFORMED"
	case d.GTP.Type == 0:
		return "IP packet"
	default:
		return d.GTP.Type.String()
	}
}

func (d *UserDatagram) String() string {
	text := d.Name()
	if d.Err != nil {
		text += fmt.Sprintf(" (%.20x: %v)", d.Payload, d.Err)
	} else if d.GTP.Type != 0 {
		text = d.GTP.String()
	}
	if d.Carried.Src.IsValid() {
		text += fmt.Sprintf(" [%v > %v, %d octets%s]", d.Carried.Src, d.Carried.Dst, len(d.Octets), numberIn(d.Carried.Payload))
	}
	return text
}

func (tc *World) isOnUserPlane(p ip.Packet) bool {
	return slices.ContainsFunc([]netip.AddrPort{p.Src, p.Dst}, func(end netip.AddrPort) bool {
		return end.Port() == gtpu.Port || end == router || slices.Contains(tc.user.ports, end)
	})
}

func readUserPlane(p ip.Packet) *UserDatagram {
	d := &UserDatagram{Src: p.Src, Dst: p.Dst, Payload: p.Payload}
	switch {
	case p.Src == router || p.Dst == router:
		d.Octets = ip.OutOfGRE(p.Payload)
	case isRemoteHost(p.Src.Addr()) || isRemoteHost(p.Dst.Addr()):
		d.Octets, d.Err = p.Encode()
	default:
		if d.GTP, d.Err = gtpu.Decode(p.Payload); d.GTP.Type == gtpu.GPDU {
			d.Octets = d.GTP.Payload
		}
	}
	if carried, err := ip.Decode(d.Octets); err == nil {
		d.Carried = carried
	}
	return d
}

// ownsUserDatagram is for a port that rows share. A row that wants an Echo Response or an Error Indication has a port of its own.
func (tc *World) ownsUserDatagram(p *bench.Packet, d *UserDatagram) bool {
	if d.GTP.Type == gtpu.EchoRequest {
		return !p.IsCopy()
	}
	return tc.IsAlone() || bytes.Contains(p.Payload, tc.packetMark()) || (d.GTP.TEID&(0xff<<24) == teidMark && tagIn(d.GTP.TEID) == tc.tag)
}

func (tc *World) hearUserPlane(p *bench.Packet, d *UserDatagram) {
	if d.GTP.Type == gtpu.EchoRequest {
		tc.Transmit(p.Dst, tc.Follow(p.Src.Addr(), p.Src.Port()), tc.EncodeUser(gtpu.NewEchoResponse(d.GTP.Sequence)), false)
		return
	}
	tc.user.heard = append(tc.user.heard, d)
}

// HeardOnUserPlane lists what the fake peers have received there since the stimulus began, Echo Requests aside.
func (tc *World) HeardOnUserPlane() []*UserDatagram {
	return slices.Clone(tc.user.heard[tc.user.stage:])
}

// EncodeUser returns the octets of a message of GTP-U that a row has built.
func (tc *World) EncodeUser(m gtpu.Message) []byte {
	datagram, err := m.MarshalBinary()
	tc.Must(err)
	return datagram
}

// SendUser sends a datagram of GTP-U, once the node has had time to finish with the signalling.
func (tc *World) SendUser(from, to netip.AddrPort, datagram []byte) {
	tc.letNodeFinish()
	m, err := gtpu.Decode(datagram)
	tc.needsTEID(nodeTEID{teid: m.TEID, isForData: true})
	tc.Signal((&UserDatagram{GTP: m, Err: err}).Name())
	tc.user.source = from
	tc.transmit(from, to, datagram, err != nil, false)
}

// UserSource is the address and port from which the row has sent its latest datagram of GTP-U.
func (tc *World) UserSource() netip.AddrPort { return tc.user.source }

// letNodeFinish is for a node that sets its user plane or its Gx up after it has answered. It lets as much time pass since
// the latest message of GTP-C as the row would wait to be sure of silence.
func (tc *World) letNodeFinish() {
	tc.Poll(0)
	tc.RunUntil(tc.user.signalled + tc.Slack())
}

// NeedsUserPlane makes the row unsupported for a node whose user plane is a stand-in.
func (tc *World) NeedsUserPlane() {
	if tc.Service(UPFPeer) != nil {
		tc.Lacks("a user plane that carries data, which peers.upf does not")
	}
}

// OpenUserPlane has each fake peer listen for GTP-U. The row is unsupported if one cannot.
func (tc *World) OpenUserPlane() {
	tc.NeedsUserPlane()
	for _, side := range tc.Role.Peers() {
		tc.UserPort(tc.Peer(side).Addr())
	}
}

// UserPort returns the port of GTP-U at an address of the fake peers, and has them listen there.
func (tc *World) UserPort(a netip.Addr) netip.AddrPort {
	at := netip.AddrPortFrom(a, gtpu.Port)
	var err error
	if a == tc.spare.Addr() {
		err = tc.bindUserPort(at)
	} else {
		err = tc.Share(at)
	}
	if err != nil {
		tc.Lacks(fmt.Sprintf("a fake peer's user plane on %v, and a node that does not listen there too (%v)", at, err))
	}
	return at
}

func (tc *World) bindUserPort(at netip.AddrPort) error {
	if slices.Contains(tc.user.ports, at) {
		return nil
	}
	_, err := tc.Bind(at)
	if err == nil {
		tc.user.ports = append(tc.user.ports, at)
	}
	return err
}

// EphemeralUserPort opens a port for GTP-U that no other row has.
func (tc *World) EphemeralUserPort(a netip.Addr) netip.AddrPort {
	at := tc.Ephemeral(a)
	tc.user.ports = append(tc.user.ports, at)
	return at
}
