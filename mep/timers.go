package mep

import (
	"time"

	"github.com/roamcheck/roamcheck/support/bench"
	peer "github.com/roamcheck/roamcheck/support/peer/mombasa"
	wire "github.com/roamcheck/roamcheck/support/wire/mombasa"
)

const (
	// advertInterval is both intervals of Appendix A.2, so both timers fire together.
	advertInterval = 20 * time.Second
	// responseDelay is how long RFC 1256 lets a router take over a solicitation.
	responseDelay = 2 * time.Second
)

var registration = bench.Timeout{Signal: "REG_TO", Key: mobile.Addr().String(), What: "the granted lifetime", Due: func(b *bench.Bench) time.Duration {
	reply := b.Last(mobile.About(bench.Named(wire.Reply{}.Name())).To(mobile.String(), mobile.Addr()).From(peer.AP1.Addr))
	return reply.At + peer.MessageOf[wire.Reply](reply).Lifetime.Duration()
}}

func listOf(n peer.Neighbour) bench.Timeout {
	return bench.Timeout{Signal: "IMEP_TO", Key: n.Addr.String(), What: "the advertisement of " + n.Name, Due: func(b *bench.Bench) time.Duration {
		advert := b.Last(n.Adverts())
		return advert.At + peer.MessageOf[wire.NeighbourAdvert](advert).Lifetime.Duration()
	}}
}

var (
	mobileAdverts    = periodic("MEP_ADV_TO", "the advertisement interval", anyAdvert)
	neighbourAdverts = periodic("IMEP_ADV_TO", "the inter-MEP advertisement interval", anyNeighbourAdvert)
)

// periodic counts from the last such message, or else from the restart: a MEP
// may or may not advertise as it starts.
func periodic(signal, what string, message bench.Pattern) bench.Timeout {
	return bench.Timeout{Signal: signal, What: what, Due: func(b *bench.Bench) time.Duration {
		if last, ok := b.Latest(message); ok {
			return last.At + advertInterval
		}
		return advertInterval
	}}
}

var (
	advertisesToMobiles    = bench.Meanwhile("it advertises to mobiles meanwhile", anyAdvert)
	advertisesToNeighbours = bench.Meanwhile("it advertises to neighbours meanwhile", anyNeighbourAdvert)
)
