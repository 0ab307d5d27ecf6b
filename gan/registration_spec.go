package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

// beat is a TU3906 that is like no other timer.
const beat = 12 * time.Second

func registrationTable() spec.Table {
	const s = serving
	asked := Precondition(knows(s), hasAsked(s))
	rows := []row{
		Entry("GAN-R-REQUEST", "asks the serving GANC before any other",
			Precondition(knows(provisioning, byDefault, s)), Stimulus(joins), Expected(requestsInFull(s)),
		).Under(bothWays...),

		Entry("GAN-R-ACCEPT", "stops TU3904 when it is accepted",
			asked, Stimulus(sends(s, accept(5*time.Minute))), Expected(quietFor("the connection kept, and nothing sent for 45s", 45*time.Second)),
		),

		Entry("GAN-R-REDIRECT", "registers at the serving GANC that it is redirected to",
			Precondition(knows(provisioning, byDefault), hasAsked(byDefault)),
			Stimulus(sends(byDefault, redirect)), Expected(requests(s), releases(byDefault)),
		).Under(bothWays...),

		Entry("GAN-R-TU3904", "registers again 10 s after TU3904 has expired",
			asked, Stimulus(noAnswer), Expected(tu3904Expires(s)),
			Stimulus(timePasses), Expected(retriesAfter(s, tu3905), requests(s)),
		).Reading("The timer table has TU3905 start here. That the tunnel is released is assumed."),

		Entry("GAN-R-REJECT-CONGESTION", "waits for TU3907 when the network is congested",
			asked, Stimulus(sends(s, congestion.in(wire.RegisterReject).waiting(wire.TU3907, backOff))), Expected(backsOff(s, backOff)),
		).Reading("Whether a random time is added to TU3907 could not be read, so both are accepted."),

		Entry("GAN-R-REJECT-"+invalidGANC.id, "turns to the default GANC when the serving one says that it is the wrong one",
			Precondition(knows(provisioning, byDefault, s), hasAsked(s)),
			Stimulus(sends(s, invalidGANC.in(wire.RegisterReject))), Expected(releases(s), turnsTo(byDefault), requests(byDefault)),
		),
	}
	for _, c := range barred {
		rows = append(rows, Entry("GAN-R-REJECT-"+c.id, "gives the GANC up when it is rejected: "+c.text,
			asked, Stimulus(sends(s, c.in(wire.RegisterReject))), Expected(releases(s), staysAway(s)),
		))
	}
	return table("registration", standard+" 6.2", spec.Assumed, []string{byAddress}, rows...)
}

func registeredTable() spec.Table {
	const s = serving
	asked, registered := Precondition(knows(s), hasAsked(s)), Precondition(knows(s), isRegistered(s))
	rows := []row{
		Entry("GAN-K-ALIVE", "sends KEEP ALIVE at each expiry of TU3906",
			asked, Stimulus(sends(s, accept(beat))), Expected(keepsAlive(s, beat, 3)),
		),

		Entry("GAN-K-LONG", "reads both octets of TU3906",
			asked, Stimulus(sends(s, accept(260*time.Second))), Expected(keepsAlive(s, 260*time.Second, 1)),
		),

		Entry("GAN-K-TUNNEL-LOST", "registers again 10 s after its tunnel has been deleted",
			registered, Stimulus(deletesTunnel(s)), Expected(holdsNothing(s)),
			Stimulus(timePasses), Expected(retriesAfter(s, tu3905), requests(s)),
		),

		Entry("GAN-K-LEAVES", "deregisters when it leaves",
			Precondition(canLeave, knows(s), isRegistered(s)), Stimulus(leaves), Expected(says(s, wire.Deregister), releases(s), staysAway(s)),
		),

		Entry("GAN-K-DEREGISTER-"+unspecified.id, "registers again 10 s after it has been deregistered for no stated reason",
			registered, Stimulus(sends(s, unspecified.in(wire.Deregister))), Expected(releases(s)),
			Stimulus(timePasses), Expected(retriesAfter(s, tu3905), requests(s)),
		).Reading("The timer table has TU3905 start on a DEREGISTER, and does not say for which causes."),

		Entry("GAN-K-DEREGISTER-CONGESTION", "waits for TU3907 when it is deregistered for congestion",
			registered, Stimulus(sends(s, congestion.in(wire.Deregister).waiting(wire.TU3907, backOff))), Expected(backsOff(s, backOff)),
		),
	}
	for _, c := range barred {
		rows = append(rows, Entry("GAN-K-DEREGISTER-"+c.id, "gives the GANC up when it is deregistered: "+c.text,
			registered, Stimulus(sends(s, c.in(wire.Deregister))), Expected(releases(s), staysAway(s)),
		))
	}
	return table("keep-alive and de-registration", standard+" 6 and 12", spec.Assumed, []string{byAddress}, rows...)
}
