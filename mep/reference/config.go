package reference

import (
	"net/netip"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/support/conf"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
)

type config struct {
	up, down                      side
	gateway                       netip.Addr
	pagingPort, regPort, imepPort uint16
	nat                           mombasa.Translation
	maxDirect, maxIndirect        int
	maxRegtime                    mombasa.Seconds
	ownGroup                      netip.Addr
	listenTo                      []sourceGroup
	// areas are the paging areas, the primary one first.
	areas          []netip.Addr
	bufferSize     int
	flushPace      time.Duration
	managementPort uint16
}

// side is an interface and the advertisements that go out on it.
type side struct {
	iface    string
	interval time.Duration
	lifetime mombasa.Seconds
}

type sourceGroup struct{ source, group netip.Addr }

func parseConfig(name string, text []byte) (config, error) {
	f, err := conf.Parse(name, text, "Upstream", "Downstream", "Gateway", "PagingPort", "RegPort", "IMEPport",
		"NATrange", "MaxMobiles", "MaxRegtime", "MEPgroups", "PagingAreas", "ManagementPort", "BufferSize", "FlushPace")
	if err != nil {
		return config{}, err
	}
	c := config{
		up:         parseSide(f.Required("Upstream"), (*conf.Line).Seconds),
		down:       parseSide(f.Required("Downstream"), (*conf.Line).Millis),
		gateway:    f.Required("Gateway").Unicast("gateway"),
		pagingPort: f.Port("PagingPort"), regPort: f.Port("RegPort"), imepPort: f.Port("IMEPport"),
		nat:            f.NATRange(),
		maxRegtime:     f.LifetimeLimit("MaxRegtime"),
		managementPort: f.ManagementPort(),
	}
	if c.up.iface == c.down.iface {
		f.Required("Downstream").Fail("the interface must differ from that of Upstream")
	}
	limits := f.Required("MaxMobiles")
	c.maxDirect, c.maxIndirect = limits.Int("direct limit", 0, conf.MaxMobiles), limits.Int("indirect limit", 0, conf.MaxMobiles)
	c.bufferSize, c.flushPace = f.Buffer()

	groups := f.Required("MEPgroups")
	for c.ownGroup = groups.Group("group to send to"); groups.More(); {
		c.listenTo = append(c.listenTo, conf.Value(groups, "neighbour", "SOURCE/GROUP, such as 192.168.30.10/224.224.225.1", parseSourceGroup))
	}
	areas := f.Required("PagingAreas")
	for c.areas = []netip.Addr{areas.Group("primary area")}; areas.More(); {
		c.areas = append(c.areas, areas.Group("secondary area"))
	}
	return c, f.Err()
}

func parseSide(l *conf.Line, timeOf func(*conf.Line, string) time.Duration) side {
	s := side{iface: l.Interface(), interval: timeOf(l, "advertisement interval")}
	lifetime := timeOf(l, "advertisement lifetime")
	if lifetime < s.interval {
		l.Fail("the lifetime is shorter than the interval, so each advertisement would run out before the next")
	}
	s.lifetime = mombasa.Seconds((lifetime + time.Second - 1) / time.Second)
	return s
}

func parseSourceGroup(text string) (sourceGroup, bool) {
	sourceText, groupText, _ := strings.Cut(text, "/")
	source, isSource := conf.ParseUnicast(sourceText)
	group, isGroup := conf.ParseGroup(groupText)
	return sourceGroup{source, group}, isSource && isGroup
}
