package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
)

func discoveryFailureTable() spec.Table {
	const s = provisioning
	refused := func(wait time.Duration) check { return spec.All(retriesAfter(s, wait), runsInto(s, gatewayRefuses)) }
	return table("lower-layer failure in discovery", standard+" 5.6.2", spec.Shall, bothWays, append(
		failureRows("GAN-D-", "discovers again after 2 minutes when ", s, firstRetry, knows(s)),

		entry("GAN-D-DOUBLES", "doubles TU3903 again, whichever layer fails",
			precondition(hasTime(7*time.Minute), knows(s)),
			stimulus(gatewayRefuses.at(s), joins), expected(runsInto(s, gatewayRefuses)),
			stimulus(gancRefuses.at(s)), expected(retriesAfter(s, 2*time.Minute), runsInto(s, gancRefuses)),
			stimulus(recovers(s)), expected(retriesAfter(s, 4*time.Minute), requests(s)),
		).Under(byAddress),

		entry("GAN-D-CAP", "doubles TU3903 up to 32 minutes, and no further",
			precondition(hasTime(95*time.Minute), knows(s)),
			stimulus(gatewayRefuses.at(s), joins), expected(runsInto(s, gatewayRefuses)),
			stimulus(timePasses), expected(refused(2*time.Minute)),
			stimulus(timePasses), expected(refused(4*time.Minute)),
			stimulus(timePasses), expected(refused(8*time.Minute)),
			stimulus(timePasses), expected(refused(16*time.Minute)),
			stimulus(timePasses), expected(refused(32*time.Minute)),
			stimulus(recovers(s)), expected(retriesAfter(s, 32*time.Minute), requests(s)),
		).Under(byAddress).Reading("The maximum is that of the timer table in clause 12."),
	)...)
}

func registrationFailureTable() spec.Table {
	const s = serving
	return table("lower-layer failure in registration", standard+" 6.2.4.2", spec.Shall, bothWays, append(
		failureRows("GAN-R-", "registers again after 10 s when ", s, tu3905, triesAtLeast(2), knows(s)),

		entry("GAN-R-AT-DEFAULT", "does the same at the default GANC",
			precondition(triesAtLeast(2), knows(provisioning, byDefault)),
			stimulus(gancRefuses.at(byDefault), joins), expected(runsInto(byDefault, gancRefuses)),
			stimulus(recovers(byDefault)), expected(retriesAfter(byDefault, tu3905), requests(byDefault)),
		),

		entry("GAN-R-NO-DOUBLING", "does not double TU3905",
			precondition(triesAtLeast(3), knows(s)),
			stimulus(gatewayRefuses.at(s), joins), expected(runsInto(s, gatewayRefuses)),
			stimulus(gancRefuses.at(s)), expected(retriesAfter(s, tu3905), runsInto(s, gancRefuses)),
			stimulus(recovers(s)), expected(retriesAfter(s, tu3905), requests(s)),
		).Under(byAddress).At(spec.Assumed).Reading("It takes a third attempt, and the value of Up Connect Attempt Count could not be read."),
	)...)
}

// failureRows has a failure of each layer at each stage. Both procedures ask the same of them, but for the timer.
func failureRows(prefix, title string, s site, wait time.Duration, given ...condition) []row {
	retries := expected(retriesAfter(s, wait), requests(s))
	onTheWay := func(id string, o obstacle) row {
		return entry(prefix+id, title+o.text,
			precondition(given...),
			stimulus(o.at(s), joins), expected(runsInto(s, o)),
			stimulus(recovers(s)), retries,
		).Located(1)
	}
	afterRequest := func(id string, failure action, release check) row {
		return entry(prefix+id, title+failure.Text+" after the request",
			precondition(append(given, hasAsked(s))...),
			stimulus(failure), expected(release),
			stimulus(timePasses), retries,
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

		entry(prefix+"TUNNEL-LOST-EARLY", title+"the SEGW deletes the tunnel before TCP is established",
			precondition(given...),
			stimulus(gancSilent.at(s), joins), expected(reaches(s, gancSilent)),
			stimulus(deletesTunnel(s)), expected(holdsNothing(s)),
			stimulus(recovers(s)), retries,
		),

		afterRequest("TUNNEL-LOST", deletesTunnel(s), holdsNothing(s)),
		afterRequest("TCP-CLOSED", closesTCP(s), releases(s)),
		afterRequest("TCP-RESET", resetsTCP(s), releases(s)),

		entry(prefix+"ORDER", "releases TCP before the tunnel",
			precondition(knows(s), hasAsked(s)), stimulus(closesTCP(s)), expected(releasesInOrder(s)),
		).Under(byAddress).At(spec.Assumed).Reading("The requirement lists the two releases in this order, and does not say that the FIN has to arrive."),
	}
}
