package gan

import (
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
)

// In every row, the public DNS knows the gateways' names and no GANC's.
func casesTable() spec.Table {
	return table("the three test cases", "3GPP GAN test cases, section 81", spec.Shall, bothWays,
		Entry("GAN-81.1.3.2", "discovers again after 2 minutes when the tunnel is not established",
			Precondition(knows(provisioning)),
			Stimulus(gatewaySilent.at(provisioning), joins), // steps 1 to 3
			Expected(runsInto(provisioning, gatewaySilent)),
			Stimulus(recovers(provisioning)), // steps 4 to 6
			Expected(retriesAfter(provisioning, firstRetry), requests(provisioning), inTime, staysDeregistered),
		).Reading("The case does not say when a silent SEGW counts as a failure. That is the parameter ike_timeout."),

		Entry("GAN-81.1.3.3", "discovers again after 2 minutes when the tunnel fails",
			Precondition(knows(provisioning)),
			Stimulus(joins), // steps 1 to 3
			Expected(requests(provisioning)),
			Stimulus(deletesTunnel(provisioning)), // steps 4 and 5
			Expected(holdsNothing(provisioning)),
			Stimulus(timePasses), // steps 6 to 8
			Expected(retriesAfter(provisioning, firstRetry), requests(provisioning), inTime, staysDeregistered),
		).Reading("The SEGW destroys the tunnel by deleting it in IKEv2, so the station knows at once."),

		Entry("GAN-81.2.4.5", "registers again after 10 s when TCP is not established",
			Precondition(triesAtLeast(2), knows(serving)),
			Stimulus(gancSilent.at(serving), joins), // steps 1 to 3
			Expected(runsInto(serving, gancSilent)),
			Stimulus(recovers(serving)), // steps 4 to 6
			Expected(retriesAfter(serving, tu3905), requests(serving), inTime, staysDeregistered),
		).Reading("The case does not say when an unanswered SYN counts as a failure. TU3905 is timed from the release of the tunnel."),
	)
}
