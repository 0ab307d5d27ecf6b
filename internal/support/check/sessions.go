package check

import (
	"net/netip"
	"slices"

	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file is the model of the control plane's tunnels, and of the PDN connections on them.

// maxEnded bounds the tunnels that are remembered after their end, and maxOnTunnel the PDN connections and the open requests of one.
const maxEnded, maxOnTunnel = 1 << 13, 16

type sessions struct {
	tunnels map[endKey]*tunnel
	// ofUE has the latest tunnel of each subscriber at each gateway.
	ofUE map[ueKey]*tunnel
	// holders are the sessions that have been given an address.
	holders map[addressKey]*session
	// creating has each subscriber's open Create Session Request to an SGW.
	creating map[imsi]*transaction
	singles  [1 << 10]single
	hints    hints
	// The live tunnels are a ring around this one, the quietest first.
	live  tunnel
	count int
	ended queue[*tunnel]
}

// endKey is a node's number and a TEID.
type endKey uint64

func keyOf(n *node, teid uint32) endKey { return endKey(n.id)<<32 | endKey(teid) }

// plane sets the TEIDs between two MMEs apart, since a node may give a UE the same on S10 as on S11.
type plane endKey

const ofSessions, ofMobility plane = 0, 1 << 63

func planeOf(t wire.MessageType) plane {
	if t >= wire.IdentificationRequest && t <= wire.UERegistrationQueryResponse {
		return ofMobility
	}
	return ofSessions
}

func (p plane) keyOf(n *node, teid uint32) endKey { return keyOf(n, teid) | endKey(p) }

type ueKey struct {
	gateway uint32
	imsi    imsi
}

// addressKey has an IPv4 address in its low bits, or else an IPv6 prefix.
type addressKey struct {
	pgw     uint32
	apn     apnDigest
	address uint64
}

// apnDigest stands for an APN, whatever its case.
type apnDigest uint32

func apnIn(ies wire.IEs) (digest apnDigest) {
	const prime, lowerCase = 16777619, 0x20
	apn, _ := ies.Find(wire.TypeAPN, 0)
	for _, octet := range apn.Value {
		digest = (digest ^ apnDigest(octet|lowerCase)) * prime
	}
	return digest
}

// side is an end of a tunnel.
type side uint8

const (
	// access is towards the UE, and sends the Create Session Request. Between two MMEs, it has sent the first request.
	access side = iota
	gateway
)

func (s side) other() side { return 1 - s }

// end is what a node has last given for a tunnel. Its TEID is 0 if that is not known.
type end struct {
	node *node
	// named is the node of the F-TEID's address if that is another, as it is behind a NAT.
	named  *node
	number int
	teid   uint32
	// restarts counts those of the node by then.
	restarts uint16
}

// tunnel is one of the control plane. On S11 and S10 it is a UE's, and elsewhere a PDN connection's.
type tunnel struct {
	ends [2]end
	// former is the end towards the UE before the latest change.
	former   end
	imsi     imsi
	sessions []*session
	pending  []*transaction
	// sibling is an earlier tunnel of the subscriber at the gateway.
	sibling, previous, next *tunnel
	// endedBy is the reply that has ended it.
	endedBy int
	plane   plane
	// kind is the interface type of the end towards the UE. isWhole says that the capture has had it from its start.
	kind    wire.Interface
	isWhole bool
	// hasTwoPeers says that it has had both an MME and an SGSN, which with ISR it keeps.
	hasTwoPeers bool
}

// session is a PDN connection, as one tunnel has it.
type session struct {
	tunnel *tunnel
	// tied is the same connection on the SGW's other side.
	tied   *session
	flows  []*flow
	number int
	// pgw, apn and the addresses are the keys under which it holds them. The PGW has given the TEID, and had restarted so often.
	addresses   [2]uint64
	pgw         *node
	apn         apnDigest
	pgwTEID     uint32
	pgwRestarts uint16
	// bearers has a bit for each EBI, and leaving for those that are marked for removal. linked is 0 if it is not known.
	bearers, leaving uint16
	linked           wire.EBI
	isEnding         bool
	// isOverGTP says that it is known to have GTP on S5/S8.
	isOverGTP bool
}

func (s *session) keyOf(address uint64) addressKey { return addressKey{s.pgw.id, s.apn, address} }

func (s *session) has(id wire.EBI) bool { return s.bearers>>id&1 != 0 }

// isLive tells whether nothing has been seen that may have ended it.
func (s *session) isLive() bool {
	return !s.isEnding && s.tunnel.endedBy == 0 && s.tunnel.restarted() == nil && (s.pgw == nil || s.pgw.counter.restarts == s.pgwRestarts)
}

// restarted is an end whose node has restarted since, or nil.
func (t *tunnel) restarted() *end {
	for i := range t.ends {
		if e := &t.ends[i]; e.node != nil && e.node.counter.restarts != e.restarts {
			return e
		}
	}
	return nil
}

// tunnelAt returns the tunnel that has an end, or has had it.
func (s *sessions) tunnelAt(n *node, teid uint32, on plane) (*tunnel, side) {
	if teid == 0 || n.id == 0 || !n.addr.IsValid() {
		return nil, access
	}
	t := s.tunnels[on.keyOf(n, teid)]
	if t == nil {
		return nil, access
	}
	if t.ends[gateway].isAt(n, teid) {
		return t, gateway
	}
	return t, access
}

func (e *end) isAt(n *node, teid uint32) bool { return e.teid == teid && (e.node == n || e.named == n) }

// sessionOf goes by the bearers that a message names.
func (t *tunnel) sessionOf(ies wire.IEs) *session {
	if len(t.sessions) == 1 && !isAccess(t.kind) {
		return t.sessions[0]
	}
	named := namedIn(ies)
	for _, s := range t.sessions {
		if s.bearers&named != 0 {
			return s
		}
	}
	return nil
}

func (t *tunnel) holderOf(id wire.EBI) *session {
	if i := slices.IndexFunc(t.sessions, func(s *session) bool { return s.has(id) }); i >= 0 {
		return t.sessions[i]
	}
	return nil
}

func (c *Checker) newTunnel(id imsi) *tunnel {
	if c.tunnels == nil {
		c.tunnels, c.ofUE, c.holders, c.byEnd = map[endKey]*tunnel{}, map[ueKey]*tunnel{}, map[addressKey]*session{}, map[endKey]*flow{}
		c.live.next, c.live.previous = &c.live, &c.live
	}
	for c.count >= c.MaxSessions {
		oldest := c.live.next
		c.totals.Forgotten++
		c.endTunnel(oldest, -1)
		c.forget(oldest)
	}
	t := &tunnel{imsi: id, kind: noInterface}
	c.count++
	c.totals.MostTunnels = max(c.totals.MostTunnels, c.count)
	c.touch(t)
	return t
}

// touch makes a tunnel the last to be forgotten.
func (c *Checker) touch(t *tunnel) {
	t.unlink()
	t.previous, t.next = c.live.previous, &c.live
	t.previous.next, c.live.previous = t, t
}

func (t *tunnel) unlink() {
	if t.next != nil {
		t.previous.next, t.next.previous, t.previous, t.next = t.next, t.previous, nil, nil
	}
}

// setEnd takes the TEID from any tunnel that has had it, and returns that tunnel.
func (c *Checker) setEnd(t *tunnel, s side, n *node, given wire.FTEID, number int) (before *tunnel) {
	e := end{node: n, number: number, teid: given.TEID, restarts: n.counter.restarts}
	if named := given.Addr(n.addr); named.IsValid() && named != n.addr {
		e.named = c.nodeAt(named)
	}
	before = c.tunnels[t.plane.keyOf(n, e.teid)]
	t.ends[s] = e
	for _, at := range [...]*node{e.node, e.named} {
		if at != nil && e.teid != 0 {
			c.tunnels[t.plane.keyOf(at, e.teid)] = t
		}
	}
	return before
}

func (c *Checker) unsetEnd(t *tunnel, e end) {
	for _, at := range [...]*node{e.node, e.named} {
		if at != nil && c.tunnels[t.plane.keyOf(at, e.teid)] == t {
			delete(c.tunnels, t.plane.keyOf(at, e.teid))
		}
	}
}

// endSession is given the reply that ends it, or -1 if its tunnels for data are not to be watched afterwards.
func (c *Checker) endSession(s *session, by int) {
	s.isEnding = true
	c.retire(s, by, deleted, func(*flow) bool { return true })
	for _, address := range s.addresses {
		if address != 0 && c.holders[s.keyOf(address)] == s {
			delete(c.holders, s.keyOf(address))
		}
	}
	if s.tied != nil {
		s.tied.tied, s.tied = nil, nil
	}
	s.tunnel.sessions = slices.DeleteFunc(s.tunnel.sessions, func(other *session) bool { return other == s })
}

func (c *Checker) endTunnel(t *tunnel, by int) {
	if t.endedBy != 0 {
		return
	}
	for len(t.sessions) > 0 {
		c.endSession(t.sessions[0], by)
	}
	t.endedBy = by
	t.unlink()
	c.count--
	if n := t.ends[gateway].node; n != nil {
		key := ueKey{n.id, t.imsi}
		if first := c.ofUE[key]; first == t && t.sibling == nil {
			delete(c.ofUE, key)
		} else if first == t {
			c.ofUE[key] = t.sibling
		} else {
			for later := first; later != nil; later = later.sibling {
				if later.sibling == t {
					later.sibling = t.sibling
				}
			}
		}
	}
	t.sibling = nil
	if c.ended.push(t); c.ended.size() > maxEnded {
		c.forget(c.ended.pop())
	}
}

func (c *Checker) forget(t *tunnel) {
	for _, e := range [...]end{t.ends[access], t.ends[gateway], t.former} {
		c.unsetEnd(t, e)
	}
}

// addressesIn are the keys of a PAA. The address 0.0.0.0 leaves the choice to DHCP.
func addressesIn(paa wire.PAA) (keys [2]uint64) {
	number := func(a netip.Addr, size int) (n uint64) {
		for _, octet := range a.AsSlice()[:size] {
			n = n<<8 | uint64(octet)
		}
		return n
	}
	if paa.IPv4.IsValid() {
		keys[0] = number(paa.IPv4, 4)
	}
	if paa.IPv6.IsValid() {
		keys[1] = number(paa.IPv6, 8)
	}
	return keys
}
