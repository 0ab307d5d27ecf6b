package reference

import (
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/conf"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
)

type config struct {
	interfaces     []*iface
	regPort        uint16
	idleTimeout    time.Duration
	predictive     bool
	reregMargin    time.Duration
	maxRegRetry    int
	managementPort uint16
}

// iface is one Interface line.
type iface struct {
	name                             string
	priority                         int
	activeLifetime, inactiveLifetime mombasa.Seconds
	retryTimeout                     time.Duration
	deregister                       bool
	addr                             netip.Addr
}

func parseConfig(name string, text []byte) (config, error) {
	f, err := conf.Parse(name, text,
		"Interface", "RegPort", "IdleTimeout", "Predictive", "ManagementPort", "ReregMargin", "MaxRegRetry")
	if err != nil {
		return config{}, err
	}
	var c config
	for _, l := range f.Repeated("Interface") {
		i := &iface{
			name:             l.Interface(),
			priority:         l.Int("priority", -32768, 32767),
			activeLifetime:   mombasa.Seconds(l.Uint16("active lifetime in seconds")),
			inactiveLifetime: mombasa.Seconds(l.Uint16("inactive lifetime in seconds")),
			retryTimeout:     l.Seconds("retry timeout"),
			deregister:       l.Switch("de-registration switch"),
			addr:             l.Unicast("own address"),
		}
		if c.iface(i.name) != nil {
			l.Fail(i.name + " is already configured")
		}
		c.interfaces = append(c.interfaces, i)
	}
	c.regPort = f.Port("RegPort")
	c.idleTimeout = f.Required("IdleTimeout").Seconds("time")
	c.predictive = f.Optional("Predictive", "no").Switch("value")
	c.reregMargin = f.Optional("ReregMargin", "3").Seconds("margin")
	c.maxRegRetry = f.Optional("MaxRegRetry", "3").Int("number of attempts", 1, 100)
	c.managementPort = f.ManagementPort()
	return c, f.Err()
}

func (c config) iface(name string) *iface {
	if i := slices.IndexFunc(c.interfaces, func(i *iface) bool { return i.name == name }); i >= 0 {
		return c.interfaces[i]
	}
	return nil
}
