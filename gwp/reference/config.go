package reference

import (
	"net/netip"
	"time"

	"github.com/roamcheck/roamcheck/support/conf"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
)

type config struct {
	up, down       string
	pagingPort     uint16
	nat            mombasa.Translation
	maxMobiles     int
	maxCachetime   mombasa.Seconds
	areas          netip.Prefix
	pagingSource   netip.Addr
	pagingTimeout  time.Duration
	bufferSize     int
	flushPace      time.Duration
	managementPort uint16
}

func parseConfig(name string, text []byte) (config, error) {
	f, err := conf.Parse(name, text, "Upstream", "Downstream", "PagingPort", "NATrange", "MaxMobiles", "MaxCachetime",
		"PagingAreas", "PagingSource", "ManagementPort", "PagingTimeout", "BufferSize", "FlushPace")
	if err != nil {
		return config{}, err
	}
	c := config{
		up: f.Required("Upstream").Interface(), down: f.Required("Downstream").Interface(),
		pagingPort:     f.Port("PagingPort"),
		nat:            f.NATRange(),
		maxMobiles:     f.Required("MaxMobiles").Int("limit", 0, conf.MaxMobiles),
		maxCachetime:   f.LifetimeLimit("MaxCachetime"),
		areas:          f.Required("PagingAreas").GroupRange("range of areas"),
		pagingSource:   f.Required("PagingSource").Unicast("source"),
		pagingTimeout:  f.Optional("PagingTimeout", "5").Seconds("timeout"),
		managementPort: f.ManagementPort(),
	}
	if c.up == c.down {
		f.Required("Downstream").Fail("the interface must differ from that of Upstream")
	}
	c.bufferSize, c.flushPace = f.Buffer()
	return c, f.Err()
}
