// Package reference is an ASN gateway that passes the wimax suite: the control
// plane of initial network entry and exit, with a pass-through EAP authenticator.
// It carries no user data.
package reference

import (
	"net/netip"
	"time"

	"github.com/roamcheck/roamcheck/support/conf"
	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/wire/eap"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// RADIUSClientPort is where the gateway sends its Access-Requests from.
const RADIUSClientPort = 2232

type config struct {
	addr                      netip.Addr
	aaa                       netip.AddrPort
	secret                    []byte
	resendAfter, entryTimeout time.Duration
	retries                   int
}

// Load reads a configuration.
func Load(name string, text []byte) (host.Program, error) {
	f, err := conf.Parse(name, text, "Address", "AAA", "Secret", "ResendAfter", "Retries", "EntryTimeout", "ManagementPort")
	if err != nil {
		return host.Program{}, err
	}
	c := config{
		addr:         f.Required("Address").Host("address"),
		secret:       conf.Value(f.Optional("Secret", "roamcheck"), "secret", "any text without a comma or #", func(s string) ([]byte, bool) { return []byte(s), true }),
		resendAfter:  f.Optional("ResendAfter", "1000").Millis("time"),
		retries:      f.Optional("Retries", "3").Int("number of resends", 0, 20),
		entryTimeout: f.Optional("EntryTimeout", "10000").Millis("time"),
	}
	c.aaa = conf.Value(f.Required("AAA"), "server", "a host's address of the gateway's family, with or without a port", func(s string) (netip.AddrPort, bool) {
		at, err := netip.ParseAddrPort(s)
		if a, bare := conf.ParseHost(s); bare {
			at, err = netip.AddrPortFrom(a, eap.RADIUSPort), nil
		}
		_, isHost := conf.ParseHost(at.Addr().String())
		return at, err == nil && isHost && at.Port() != 0 && at.Addr().Is4() == c.addr.Is4()
	})
	port := f.Optional("ManagementPort", "0").Int("port", 0, 65535)
	return host.Program{ManagementPort: uint16(port), Start: func(h host.Host) (host.Node, error) {
		g := &gateway{config: c, host: h, mobiles: map[string]*mobile{}, asking: map[uint8]*mobile{}}
		return g, host.Listen(h, host.UDPAt(netip.AddrPortFrom(c.addr, wire.Port)), host.UDPAt(netip.AddrPortFrom(c.addr, RADIUSClientPort)))
	}}, f.Err()
}
