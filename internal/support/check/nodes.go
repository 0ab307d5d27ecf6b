package check

import (
	"math/bits"
	"net/netip"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file tells the nodes and their roles.

// maxNodes bounds the addresses that are followed, those of base stations too, and maxPaths the pairs that exchange signalling.
const maxNodes, maxPaths = 1 << 18, 1 << 16

type network struct {
	nodes map[netip.Addr]*node
	paths map[[2]*node]*path
	// latest spares the map for the few nodes that have most of the traffic.
	latest [64]*node
}

// node is one address.
type node struct {
	addr netip.Addr
	// id is 0 past [maxNodes].
	id             uint32
	roles          roles
	sent, received int
	// isTranslated says that a message to or from it has also been seen between other addresses.
	isTranslated bool
	// speaksAs is another address from which it has answered.
	speaksAs *node
	counter  counter
	// lately are two of its paths, to the nodes whose numbers are even and odd.
	lately [2]*path
}

// path is one direction between two nodes.
type path struct {
	to *node
	// recent are its latest requests.
	recent     [8]*transaction
	next       int
	procedures []*Procedure
	// answered counts its requests whose reply has come back the same way.
	answered int
}

// knownAt is nil for an address that is not followed.
func (n *network) knownAt(addr netip.Addr) *node {
	place := &n.latest[int(addr.As16()[15])%len(n.latest)]
	if *place == nil || (*place).addr != addr {
		*place = n.nodes[addr]
	}
	return *place
}

func (n *network) nodeAt(addr netip.Addr) *node {
	found := n.knownAt(addr)
	if found == nil {
		if found = (&node{addr: addr}); n.nodes == nil {
			n.nodes, n.paths = map[netip.Addr]*node{}, map[[2]*node]*path{}
		}
		if len(n.nodes) < maxNodes {
			found.id, n.nodes[addr] = uint32(len(n.nodes)+1), found
		}
	}
	return found
}

// knownPath is nil for a direction that the capture has not had.
func (n *network) knownPath(from, to *node) *path { return n.paths[[2]*node{from, to}] }

func (n *network) pathOf(from, to *node) *path {
	place := &from.lately[to.id%2]
	if *place != nil && (*place).to == to {
		return *place
	}
	found := n.knownPath(from, to)
	if found == nil {
		if found = (&path{to: to}); len(n.paths) < maxPaths {
			n.paths[[2]*node{from, to}] = found
		}
	}
	*place = found
	return found
}

// roles is a set.
type roles uint16

const (
	mme roles = 1 << iota
	sgsn
	sgw
	pgw
	epdg
	twan
	amf
	mbmsGateway
)

var roleNames = [...]string{"MME", "SGSN", "SGW", "PGW", "ePDG", "TWAN", "AMF", "MBMS GW"}

// The interface types of an F-TEID that the wire package has no name for.
const s5PMIP, s10MME, s4SGSN, s2aTWAN, s2aPGW, s2aUPGW, s11UMME wire.Interface = 9, 12, 17, 35, 36, 37, 38

// roleOf is that of the node whose control plane an F-TEID is for.
var roleOf = [64]roles{
	wire.S5CSGW: sgw, wire.S5CPGW: pgw, wire.S11MME: mme, wire.S11SGW: sgw, s10MME: mme, 13: mme, 14: sgsn, s4SGSN: sgsn, 18: sgsn,
	24: mbmsGateway, 25: mbmsGateway, 26: mme, 27: sgsn, wire.S2bCEPDG: epdg, wire.S2bCPGW: pgw, s2aTWAN: twan, s2aPGW: pgw, 40: amf,
}

// noteRoles learns from a sound request, and from the F-TEID that its sender gives as its own.
func noteRoles(p *packet, sender wire.FTEID) {
	role := roleOf[sender.Interface&63]
	switch p.from.roles |= role; p.Type {
	case wire.CreateSessionRequest, wire.ModifyBearerRequest, wire.DeleteSessionRequest:
		switch user := userInterfaceIn(p.IEs); {
		case role&(mme|sgsn) != 0:
			p.to.roles |= sgw
		case role != 0:
			p.to.roles |= pgw
		case user == wire.S1UENodeB && p.from.roles != sgw:
			p.from.roles, p.to.roles = p.from.roles|mme, p.to.roles|sgw
		}
	case wire.ReleaseAccessBearersRequest, wire.ModifyAccessBearersRequest, wire.CreateIndirectDataForwardingTunnelRequest:
		p.from.guess(mme)
		p.to.guess(sgw)
	case wire.DownlinkDataNotification:
		p.from.roles |= sgw
		p.to.guess(mme)
	case wire.CreateBearerRequest:
		if user := userInterfaceIn(p.IEs); user == wire.S1USGW {
			p.from.roles |= sgw
			p.to.guess(mme)
		} else if user == wire.S5UPGW && p.from.roles == 0 {
			p.from.roles, p.to.roles = pgw, p.to.roles|sgw
		}
	default:
	}
}

// guess is for a message that an SGSN could have too.
func (n *node) guess(r roles) {
	if n.roles == 0 {
		n.roles = r
	}
}

// noInterface is no type that an F-TEID can have.
const noInterface wire.Interface = 0xff

// userInterfaceIn is the lowest interface type among the F-TEIDs of the first Bearer Context.
func userInterfaceIn(ies wire.IEs) wire.Interface {
	if set := interfacesOfBearer(ies); set != 0 {
		return wire.Interface(bits.TrailingZeros64(set))
	}
	return noInterface
}

// interfaceBetween is empty if the roles do not tell.
func interfaceBetween(a, b roles) string {
	for _, i := range [...]struct {
		one, other roles
		name       string
	}{
		{mme, sgw, "S11"}, {sgsn, sgw, "S4"}, {sgw, pgw, "S5/S8"}, {epdg, pgw, "S2b"}, {twan, pgw, "S2a"},
		{mme, mme, "S10"}, {mme, sgsn, "S3"}, {sgsn, sgsn, "S16"}, {mme, amf, "N26"}, {mbmsGateway, mme, "Sm"}, {mbmsGateway, sgsn, "Sn"},
	} {
		if (a&i.one != 0 && b&i.other != 0) || (b&i.one != 0 && a&i.other != 0) {
			return i.name
		}
	}
	return ""
}

// mayExpect tells whether a request is one for a node's role. It has to discard any other (clause 7.7.5).
func (n *node) mayExpect(t wire.MessageType) bool {
	receivers := ^roles(0)
	switch {
	case t == wire.ReleaseAccessBearersRequest, t == wire.ModifyAccessBearersRequest,
		t == wire.CreateIndirectDataForwardingTunnelRequest, t == wire.DeleteIndirectDataForwardingTunnelRequest:
		receivers = sgw
	case t == wire.CreateSessionRequest, t == wire.ModifyBearerRequest, t == wire.DeleteSessionRequest, isCommand(t):
		receivers = sgw | pgw
	case procedure.IsFromPGW(t):
		receivers = ^pgw
	case t == wire.DownlinkDataNotification, planeOf(t) == ofMobility, t >= wire.MBMSSessionStartRequest && t <= wire.MBMSSessionStopRequest:
		receivers = mme | sgsn | amf
	}
	return n.roles == 0 || n.roles&receivers != 0
}

// mayRelay tells whether a node's cause may be another's.
func (n *node) mayRelay() bool { return n.roles == 0 || n.roles&sgw != 0 }
