package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

// beat is a TU3906 that is like no other timer.
const beat = 12 * time.Second

func registrationTable() spec.Table {
	const s = serving
	asked := precondition(knows(s), hasAsked(s))
	rows := []row{
		entry("GAN-R-REQUEST", "asks the serving GANC before any other",
			precondition(knows(provisioning, byDefault, s)), stimulus(joins), expected(requestsInFull(s)),
		).Under(bothWays...),

		entry("GAN-R-ACCEPT", "stops TU3904 when it is accepted",
			asked, stimulus(sends(s, accept(5*time.Minute))), expected(quietFor("the connection kept, and nothing sent for 45s", 45*time.Second)),
		),

		entry("GAN-R-REDIRECT", "registers at the serving GANC that it is redirected to",
			precondition(knows(provisioning, byDefault), hasAsked(byDefault)),
			stimulus(sends(byDefault, redirect)), expected(requests(s), releases(byDefault)),
		).Under(bothWays...),

		entry("GAN-R-TU3904", "registers again 10 s after TU3904 has expired",
			asked, stimulus(noAnswer), expected(tu3904Expires(s)),
			stimulus(timePasses), expected(retriesAfter(s, tu3905), requests(s)),
		).Reading("The timer table has TU3905 start here. That the tunnel is released is assumed."),

		entry("GAN-R-REJECT-CONGESTION", "waits for TU3907 when the network is congested",
			asked, stimulus(sends(s, congestion.in(wire.RegisterReject).waiting(wire.TU3907, backOff))), expected(backsOff(s, backOff)),
		).Reading("Whether a random time is added to TU3907 could not be read, so both are accepted."),

		entry("GAN-R-REJECT-"+invalidGANC.id, "turns to the default GANC when the serving one says that it is the wrong one",
			precondition(knows(provisioning, byDefault, s), hasAsked(s)),
			stimulus(sends(s, invalidGANC.in(wire.RegisterReject))), expected(releases(s), turnsTo(byDefault), requests(byDefault)),
		),
	}
	for _, c := range barred {
		rows = append(rows, entry("GAN-R-REJECT-"+c.id, "gives the GANC up when it is rejected: "+c.text,
			asked, stimulus(sends(s, c.in(wire.RegisterReject))), expected(releases(s), staysAway(s)),
		))
	}
	return table("registration", standard+" 6.2", spec.Assumed, []string{byAddress}, rows...)
}

func registeredTable() spec.Table {
	const s = serving
	asked, registered := precondition(knows(s), hasAsked(s)), precondition(knows(s), isRegistered(s))
	rows := []row{
		entry("GAN-K-ALIVE", "sends KEEP ALIVE at each expiry of TU3906",
			asked, stimulus(sends(s, accept(beat))), expected(keepsAlive(s, beat, 3)),
		),

		entry("GAN-K-LONG", "reads both octets of TU3906",
			asked, stimulus(sends(s, accept(260*time.Second))), expected(keepsAlive(s, 260*time.Second, 1)),
		),

		entry("GAN-K-TUNNEL-LOST", "registers again 10 s after its tunnel has been deleted",
			registered, stimulus(deletesTunnel(s)), expected(holdsNothing(s)),
			stimulus(timePasses), expected(retriesAfter(s, tu3905), requests(s)),
		),

		entry("GAN-K-LEAVES", "deregisters when it leaves",
			precondition(canLeave, knows(s), isRegistered(s)), stimulus(leaves), expected(says(s, wire.Deregister), releasesInOrder(s), staysAway(s)),
		),

		entry("GAN-K-DEREGISTER-"+unspecified.id, "registers again 10 s after it has been deregistered for no stated reason",
			registered, stimulus(sends(s, unspecified.in(wire.Deregister))), expected(releases(s)),
			stimulus(timePasses), expected(retriesAfter(s, tu3905), requests(s)),
		).Reading("The timer table has TU3905 start on a DEREGISTER, and does not say for which causes."),

		entry("GAN-K-DEREGISTER-CONGESTION", "waits for TU3907 when it is deregistered for congestion",
			registered, stimulus(sends(s, congestion.in(wire.Deregister).waiting(wire.TU3907, backOff))), expected(backsOff(s, backOff)),
		),
	}
	for _, c := range barred {
		rows = append(rows, entry("GAN-K-DEREGISTER-"+c.id, "gives the GANC up when it is deregistered: "+c.text,
			registered, stimulus(sends(s, c.in(wire.Deregister))), expected(releases(s), staysAway(s)),
		))
	}
	return table("keep-alive and de-registration", standard+" 6 and 12", spec.Assumed, []string{byAddress}, rows...)
}
