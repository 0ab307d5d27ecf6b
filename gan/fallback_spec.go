package gan

import (
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

func fallbackTable() spec.Table {
	const unread = "Clauses 6.2.4.5 and 12.2.3 could not be read. The counts, and how soon the station turns elsewhere, are parameters."
	all := knows(provisioning, byDefault, serving)
	usedUp := func(s site, o obstacle) check { return repeats(s, connectAttempts, runsInto(s, o)) }
	return table("giving a GANC up", standard+" 6.2.4.5", spec.Assumed, bothWays,
		Entry("GAN-F-DEFAULT", "falls back from the serving to the default GANC when Up Connect Attempt Count is used up",
			Precondition(all), Stimulus(gancRefuses.at(serving), joins),
			Expected(usedUp(serving, gancRefuses), turnsTo(byDefault), requests(byDefault)),
		).Reading(unread),

		Entry("GAN-F-DISCOVERY", "falls back from the default GANC to discovery",
			Precondition(knows(provisioning, byDefault)), Stimulus(gatewayRefuses.at(byDefault), joins),
			Expected(usedUp(byDefault, gatewayRefuses), turnsTo(provisioning), requests(provisioning)),
		).Reading(unread),

		Entry("GAN-F-CHAIN", "gives each GANC its full count on the way from serving to discovery",
			Precondition(all), Stimulus(gancRefuses.at(serving, byDefault), joins),
			Expected(usedUp(serving, gancRefuses), turnsTo(byDefault), usedUp(byDefault, gancRefuses), turnsTo(provisioning), requests(provisioning)),
		).Under(byAddress).Reading(unread),

		Entry("GAN-F-TU3904", "gives up a GANC that never answers its requests",
			Precondition(all), Stimulus(joins, noAnswer),
			Expected(repeats(serving, registerAttempts, requests(serving), tu3904Expires(serving)), turnsTo(byDefault), requests(byDefault)),
		).Under(byAddress).Reading(unread),
	)
}
