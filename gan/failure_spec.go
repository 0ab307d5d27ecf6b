package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func discoveryFailureTable() spec.Table {
	const s = provisioning
	refused := func(wait time.Duration) check { return spec.All(retriesAfter(s, wait), runsInto(s, gatewayRefuses)) }
	return table("lower-layer failure in discovery", standard+" 5.6.2", spec.Shall, bothWays, append(
		failureRows("GAN-D-", "discovers again after 2 minutes when ", s, firstRetry, knows(s)),

		Entry("GAN-D-DOUBLES", "doubles TU3903 again, whichever layer fails",
			Precondition(hasTime(7*time.Minute), knows(s)),
			Stimulus(gatewayRefuses.at(s), joins), Expected(runsInto(s, gatewayRefuses)),
			Stimulus(gancRefuses.at(s)), Expected(retriesAfter(s, 2*time.Minute), runsInto(s, gancRefuses)),
			Stimulus(recovers(s)), Expected(retriesAfter(s, 4*time.Minute), requests(s)),
		).Under(byAddress),

		Entry("GAN-D-CAP", "doubles TU3903 up to 32 minutes, and no further",
			Precondition(hasTime(95*time.Minute), knows(s)),
			Stimulus(gatewayRefuses.at(s), joins), Expected(runsInto(s, gatewayRefuses)),
			Stimulus(timePasses), Expected(refused(2*time.Minute)),
			Stimulus(timePasses), Expected(refused(4*time.Minute)),
			Stimulus(timePasses), Expected(refused(8*time.Minute)),
			Stimulus(timePasses), Expected(refused(16*time.Minute)),
			Stimulus(timePasses), Expected(refused(32*time.Minute)),
			Stimulus(recovers(s)), Expected(retriesAfter(s, 32*time.Minute), requests(s)),
		).Under(byAddress).Reading("The maximum is that of the timer table in clause 12."),
	)...)
}

func registrationFailureTable() spec.Table {
	const s = serving
	return table("lower-layer failure in registration", standard+" 6.2.4.2", spec.Shall, bothWays, append(
		failureRows("GAN-R-", "registers again after 10 s when ", s, tu3905, triesAtLeast(2), knows(s)),

		Entry("GAN-R-AT-DEFAULT", "does the same at the default GANC",
			Precondition(triesAtLeast(2), knows(provisioning, byDefault)),
			Stimulus(gancRefuses.at(byDefault), joins), Expected(runsInto(byDefault, gancRefuses)),
			Stimulus(recovers(byDefault)), Expected(retriesAfter(byDefault, tu3905), requests(byDefault)),
		),

		Entry("GAN-R-NO-DOUBLING", "does not double TU3905",
			Precondition(triesAtLeast(3), knows(s)),
			Stimulus(gatewayRefuses.at(s), joins), Expected(runsInto(s, gatewayRefuses)),
			Stimulus(gancRefuses.at(s)), Expected(retriesAfter(s, tu3905), runsInto(s, gancRefuses)),
			Stimulus(recovers(s)), Expected(retriesAfter(s, tu3905), requests(s)),
		).Under(byAddress).At(spec.Assumed).Reading("It takes a third attempt, and the value of Up Connect Attempt Count could not be read."),
	)...)
}

// failureRows has a failure of each layer at each stage. Both procedures ask the same of them, but for the timer.
func failureRows(prefix, title string, s site, wait time.Duration, given ...condition) []row {
	retries := Expected(retriesAfter(s, wait), requests(s))
	onTheWay := func(id string, o obstacle) row {
		return Entry(prefix+id, title+o.text,
			Precondition(given...),
			Stimulus(o.at(s), joins), Expected(runsInto(s, o)),
			Stimulus(recovers(s)), retries,
		).Located(1)
	}
	afterRequest := func(id string, failure action, release check) row {
		return Entry(prefix+id, title+failure.Text+" after the request",
			Precondition(append(given, hasAsked(s))...),
			Stimulus(failure), Expected(release),
			Stimulus(timePasses), retries,
		).Located(1)
	}
	return []row{
		onTheWay("PUBLIC-DNS-SILENT", publicDNSSilent).Under(byName),
		onTheWay("PUBLIC-DNS-DENIES", publicDNSDenies).Under(byName),
		onTheWay("IKE-SILENT", gatewaySilent),
		onTheWay("IKE-REFUSED", gatewayRefuses),
		onTheWay("INNER-DNS-SILENT", innerDNSSilent).Under(byName),
		onTheWay("INNER-DNS-DENIES", innerDNSDenies).Under(byName),
		onTheWay("TCP-SILENT", gancSilent),
		onTheWay("TCP-REFUSED", gancRefuses),

		Entry(prefix+"TUNNEL-LOST-EARLY", title+"the SEGW deletes the tunnel before TCP is established",
			Precondition(given...),
			Stimulus(gancSilent.at(s), joins), Expected(reaches(s, gancSilent)),
			Stimulus(deletesTunnel(s)), Expected(holdsNothing(s)),
			Stimulus(recovers(s)), retries,
		),

		afterRequest("TUNNEL-LOST", deletesTunnel(s), holdsNothing(s)),
		afterRequest("TCP-CLOSED", closesTCP(s), releases(s)),
		afterRequest("TCP-RESET", resetsTCP(s), releases(s)),

		Entry(prefix+"ORDER", "releases TCP before the tunnel",
			Precondition(knows(s), hasAsked(s)), Stimulus(closesTCP(s)), Expected(releasesInOrder(s)),
		).Under(byAddress).At(spec.Assumed).Reading("The requirement lists the two releases in this order, and does not say that the FIN has to arrive."),
	}
}
