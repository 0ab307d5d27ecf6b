package gan

import "github.com/roamcheck/roamcheck/support/spec"

func fallbackTable() spec.Table {
	const unread = "Clauses 6.2.4.5 and 12.2.3 could not be read. The counts, and how soon the station turns elsewhere, are parameters."
	all := knows(provisioning, byDefault, serving)
	usedUp := func(s site, o obstacle) check { return repeats(s, connectAttempts, runsInto(s, o)) }
	return table("giving a GANC up", standard+" 6.2.4.5", spec.Assumed, bothWays,
		entry("GAN-F-DEFAULT", "falls back from the serving to the default GANC when Up Connect Attempt Count is used up",
			precondition(all), stimulus(gancRefuses.at(serving), joins),
			expected(usedUp(serving, gancRefuses), turnsTo(byDefault), requests(byDefault)),
		).Reading(unread),

		entry("GAN-F-DISCOVERY", "falls back from the default GANC to discovery",
			precondition(knows(provisioning, byDefault)), stimulus(gatewayRefuses.at(byDefault), joins),
			expected(usedUp(byDefault, gatewayRefuses), turnsTo(provisioning), requests(provisioning)),
		).Reading(unread),

		entry("GAN-F-CHAIN", "gives each GANC its full count on the way from serving to discovery",
			precondition(all), stimulus(gancRefuses.at(serving, byDefault), joins),
			expected(usedUp(serving, gancRefuses), turnsTo(byDefault), usedUp(byDefault, gancRefuses), turnsTo(provisioning), requests(provisioning)),
		).Under(byAddress).Reading(unread),

		entry("GAN-F-TU3904", "gives up a GANC that never answers its requests",
			precondition(all), stimulus(joins, noAnswer),
			expected(repeats(serving, registerAttempts, requests(serving), tu3904Expires(serving)), turnsTo(byDefault), requests(byDefault)),
		).Under(byAddress).Reading(unread),
	)
}
