package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

const (
	otherPort = 14002
	backOff   = 20 * time.Second
)

func discoveryTable() spec.Table {
	const s = provisioning
	asked := Precondition(knows(s), hasAsked(s))
	rows := []row{
		Entry("GAN-D-REQUEST", "asks the provisioning GANC when it knows no other",
			Precondition(knows(s)), Stimulus(joins), Expected(requestsInFull(s)),
		).Under(bothWays...),

		Entry("GAN-D-ACCEPT", "registers at the default GANC that it is given",
			asked, Stimulus(sends(s, discoveryAccept)), Expected(requests(byDefault), releases(s)),
		).Under(bothWays...),

		Entry("GAN-D-ACCEPT-PORT", "uses the port that it is given",
			Precondition(listensOn(byDefault, otherPort), knows(s), hasAsked(s)),
			Stimulus(sends(s, discoveryAccept.onPort(otherPort))), Expected(requests(byDefault), releases(s)),
		),

		Entry("GAN-D-TU3901", "takes the expiry of TU3901 for a failure",
			asked, Stimulus(noAnswer), Expected(tu3901Expires),
			Stimulus(timePasses), Expected(retriesAfter(s, firstRetry), requests(s)),
		).Reading("The timer table has TU3903 start here. That it is doubled first, and the tunnel released, is assumed."),

		Entry("GAN-D-REJECT-CONGESTION", "waits for TU3902 when the network is congested",
			asked, Stimulus(sends(s, congestion.in(wire.DiscoveryReject).waiting(wire.TU3902, backOff))), Expected(backsOff(s, backOff)),
		),
	}
	for _, c := range discoveryBarred {
		rows = append(rows, Entry("GAN-D-REJECT-"+c.id, "gives discovery up when it is rejected: "+c.text,
			asked, Stimulus(sends(s, c.in(wire.DiscoveryReject))), Expected(releases(s), staysAway(s)),
		))
	}
	return table("discovery", standard+" 5", spec.Assumed, []string{byAddress}, rows...)
}
