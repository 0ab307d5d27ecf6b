package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

const (
	otherPort = 14002
	backOff   = 20 * time.Second
)

func discoveryTable() spec.Table {
	const s = provisioning
	asked := precondition(knows(s), hasAsked(s))
	rows := []row{
		entry("GAN-D-REQUEST", "asks the provisioning GANC when it knows no other",
			precondition(knows(s)), stimulus(joins), expected(requestsInFull(s)),
		).Under(bothWays...),

		entry("GAN-D-ACCEPT", "registers at the default GANC that it is given",
			asked, stimulus(sends(s, discoveryAccept)), expected(requests(byDefault), releases(s)),
		).Under(bothWays...),

		entry("GAN-D-ACCEPT-PORT", "uses the port that it is given",
			precondition(listensOn(byDefault, otherPort), knows(s), hasAsked(s)),
			stimulus(sends(s, discoveryAccept.onPort(otherPort))), expected(requests(byDefault), releases(s)),
		),

		entry("GAN-D-TU3901", "takes the expiry of TU3901 for a failure",
			asked, stimulus(noAnswer), expected(tu3901Expires),
			stimulus(timePasses), expected(retriesAfter(s, firstRetry), requests(s)),
		).Reading("The timer table has TU3903 start here. That it is doubled first, and the tunnel released, is assumed."),

		entry("GAN-D-REJECT-CONGESTION", "waits for TU3902 when the network is congested",
			asked, stimulus(sends(s, congestion.in(wire.DiscoveryReject).waiting(wire.TU3902, backOff))), expected(backsOff(s, backOff)),
		),
	}
	for _, c := range discoveryBarred {
		rows = append(rows, entry("GAN-D-REJECT-"+c.id, "gives discovery up when it is rejected: "+c.text,
			asked, stimulus(sends(s, c.in(wire.DiscoveryReject))), expected(releases(s), staysAway(s)),
		))
	}
	return table("discovery", standard+" 5", spec.Assumed, []string{byAddress}, rows...)
}
