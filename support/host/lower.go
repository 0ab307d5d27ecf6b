package host

import "net/netip"

// Lower is what lies under a GAN mobile station: DNS, one IPsec tunnel and one
// TCP connection. The [Host] of the role ms implements it. No call waits, and
// none times out: each answer comes as an [Indication], or never.
type Lower interface {
	Resolver
	Tunnel
	Stream
}

// Resolver looks names up, one at a time.
type Resolver interface {
	// Resolve brings Resolved or Failed. The answer to an earlier question is lost.
	Resolve(name string, at NameServer)
	// Forget gives the question up.
	Forget()
}

// NameServer is one of the two that a mobile station has.
type NameServer int

// The name servers.
const (
	// PublicDNS is that of the access network.
	PublicDNS NameServer = iota
	// InnerDNS is the one that the security gateway has named for its tunnel.
	InnerDNS
)

// Tunnel is the secure connection to a security gateway.
type Tunnel interface {
	// Establish brings Established or Failed, and Failed again if the gateway deletes the tunnel.
	Establish(gateway netip.Addr)
	// Release deletes the tunnel or gives it up, after what Close has begun.
	Release()
}

// Stream is a TCP connection inside the tunnel.
type Stream interface {
	// Connect brings Connected or Failed, then Received, and Failed if the peer ends the connection.
	Connect(to netip.AddrPort)
	Write(data []byte)
	// Close releases the connection or gives it up.
	Close()
}

// Indication is news from the lower layers.
type Indication struct {
	Kind IndicationKind
	// Addr goes with Resolved, and Data with Received.
	Addr netip.Addr
	Data []byte
}

// IndicationKind is what has happened.
type IndicationKind int

// The kinds.
const (
	Failed IndicationKind = iota
	Resolved
	Established
	Connected
	Received
)

// Station is a node on [Lower].
type Station interface {
	Node
	Indicate(Indication)
}
