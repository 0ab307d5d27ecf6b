package gtpv2

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/support/bench"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

var hostPart = map[Side]byte{SGW: 2, MME: 3, PGW: 4}

// Loopback is the side's default address on the host.
func (s Side) Loopback() netip.Addr { return netip.AddrFrom4([4]byte{127, 0, 0, hostPart[s]}) }

// Lab is the side's address in process and in the lab.
func (s Side) Lab() netip.Addr { return netip.AddrFrom4([4]byte{192, 168, 70, hostPart[s]}) }

// spareHost is the last octet of a fake peer's second address.
const spareHost = 103

// place gives the node and its peers their addresses.
func (w *World) place(t *spec.T) {
	target := t.Target()
	if w.node = netip.AddrPortFrom(w.Role.Lab(), wire.Port); target != nil {
		w.node = cmp.Or(target.Address, netip.AddrPortFrom(w.Role.Loopback(), wire.Port))
	}
	for _, side := range w.Role.Peers() {
		if w.peers[side] = netip.AddrPortFrom(side.Lab(), wire.Port); target != nil {
			var err error
			w.peers[side], err = peerOf(side, target.Peers[string(side)], w.node)
			t.Must(err)
		}
	}
}

// peerOf gives port 0 to a peer for which there is no address with port 2123 free.
func peerOf(side Side, given, node netip.AddrPort) (at netip.AddrPort, err error) {
	at = netip.AddrPortFrom(given.Addr(), cmp.Or(given.Port(), wire.Port))
	switch {
	case given.Addr().IsValid() && given.Addr().Is4() != node.Addr().Is4():
		return at, &binding.SetupError{Why: fmt.Sprintf("the peer %s and the node have addresses of different families", side)}
	case at == node:
		return at, &binding.SetupError{Why: fmt.Sprintf("the peer %s cannot listen on %v, where the node does", side, at)}
	case given.Addr().IsValid():
		return at, nil
	case !node.Addr().IsLoopback():
		return at, &binding.SetupError{Why: fmt.Sprintf("the node is not on loopback, so the target file must say where the fake %s listens: peers: {%s: ADDRESS}", side, side)}
	case node.Addr().Is6() && node.Port() == wire.Port: // IPv6 has one loopback address
		return netip.AddrPortFrom(node.Addr(), 0), nil
	case node.Addr().Is6():
		return netip.AddrPortFrom(node.Addr(), wire.Port), nil
	case node.Addr() == side.Loopback():
		return netip.AddrPortFrom(side.Loopback().Next().Next().Next(), wire.Port), nil
	default:
		return netip.AddrPortFrom(side.Loopback(), wire.Port), nil
	}
}

func (w *World) layout(t *spec.T, role binding.Role) bench.Layout {
	node := binding.Node{Name: "node", Role: role, Config: role.Configs[1], Interfaces: []binding.Interface{{
		Name: binding.SocketInterface, Link: link, Addrs: []netip.Addr{w.node.Addr()}, Routes: []netip.Prefix{netip.PrefixFrom(SGW.Lab(), 24).Masked()},
	}}}
	l := bench.Layout{Names: map[netip.Addr]string{}, Decode: decode, Port: wire.Port, Tolerance: &Tolerance, Lateness: AnswerTimeout.Of(t) / 2}
	l.Nodes = []binding.Node{node}
	for _, side := range w.Role.Peers() {
		at := w.peers[side]
		l.Names[at.Addr()] = strings.TrimPrefix(l.Names[at.Addr()]+"/"+string(side), "/")
		if l.Neighbours = append(l.Neighbours, at.Addr()); at.Port() != 0 {
			l.Endpoints = append(l.Endpoints, at)
		} else {
			w.unreachable = true
		}
	}
	if t.Target() == nil {
		l.Neighbours = append(l.Neighbours, w.spareAddress())
	}
	if l.Names[w.node.Addr()] == "" {
		l.Names[w.node.Addr()] = "node"
	}
	return l
}

func (w *World) spareAddress() netip.Addr {
	a := w.node.Addr().As4()
	if a[3] == spareHost {
		a[3]++
	} else {
		a[3] = spareHost
	}
	return netip.AddrFrom4(a)
}

// bind opens a port that no other row has.
func (w *World) bind(at netip.AddrPort) (_ netip.AddrPort, err error) {
	if s := w.Sockets(); s != nil {
		at, err = s.Bind(at)
	} else if at.Port() == 0 {
		at = netip.AddrPortFrom(at.Addr(), 50123)
	}
	w.ownPorts = append(w.ownPorts, at)
	return at, err
}

func (w *World) ephemeral(a netip.Addr) netip.AddrPort {
	at, err := w.bind(netip.AddrPortFrom(a, 0))
	w.Must(err)
	return at
}

// The edits of where a call comes from.
var (
	FromAnotherPort    = Edit{Text: "from an ephemeral port", Message: func(w *World, c *Call) { c.Src = w.ephemeral(c.Src.Addr()) }}
	FromAnotherAddress = Edit{Text: "from another address", Message: func(w *World, c *Call) {
		err := errors.ErrUnsupported
		if a := w.node.Addr(); w.Target() == nil || (a.Is4() && a.IsLoopback()) {
			c.Src, err = w.bind(netip.AddrPortFrom(w.spareAddress(), c.Src.Port()))
		}
		if err != nil {
			w.Lacks("a node on IPv4 loopback, where the tester has a second address")
		}
	}}
)

// Lacks makes the row unsupported.
func (w *World) Lacks(what string) { w.Must(&binding.UnsupportedError{Lacks: what}) }

// NeedsToReachPeers makes the row unsupported unless the node's initial messages reach the fake peers.
func (w *World) NeedsToReachPeers() {
	if w.unreachable {
		w.Lacks("fake peers on port 2123; name addresses for them under peers")
	}
}

// Peer is where a fake peer listens.
func (w *World) Peer(side Side) netip.AddrPort { return w.peers[side] }

// reach follows an address that the node has given, but never off loopback or out of the lab.
func (w *World) reach(a netip.Addr, port uint16) netip.AddrPort {
	node := w.node.Addr()
	follows := a.IsLoopback()
	if !node.IsLoopback() {
		follows = a.IsGlobalUnicast() && w.isShared()
	}
	if !follows || a.Is4() != node.Is4() || slices.Contains([]netip.AddrPort{w.peers[MME], w.peers[SGW], w.peers[PGW]}, netip.AddrPortFrom(a, port)) {
		a = node
	}
	return netip.AddrPortFrom(a, port)
}

// isShared tells whether the node outlives the row, and serves other rows too.
func (w *World) isShared() bool { return w.Sockets() != nil && w.Sockets().Lasting() }
