package gan

import "github.com/roamcheck/roamcheck/support/spec"

// In every row, the public DNS knows the gateways' names and no GANC's.
func casesTable() spec.Table {
	return table("the three test cases", "3GPP GAN test cases, section 81", spec.Shall, bothWays,
		entry("GAN-81.1.3.2", "discovers again after 2 minutes when the tunnel is not established",
			precondition(knows(provisioning)),
			stimulus(gatewaySilent.at(provisioning), joins), // steps 1 to 3
			expected(runsInto(provisioning, gatewaySilent)),
			stimulus(recovers(provisioning)), // steps 4 to 6
			expected(retriesAfter(provisioning, firstRetry), requests(provisioning), inTime, staysDeregistered),
		).Reading("The case does not say when a silent SEGW counts as a failure. That is the parameter ike_timeout."),

		entry("GAN-81.1.3.3", "discovers again after 2 minutes when the tunnel fails",
			precondition(knows(provisioning)),
			stimulus(joins), // steps 1 to 3
			expected(requests(provisioning)),
			stimulus(deletesTunnel(provisioning)), // steps 4 and 5
			expected(holdsNothing(provisioning)),
			stimulus(timePasses), // steps 6 to 8
			expected(retriesAfter(provisioning, firstRetry), requests(provisioning), inTime, staysDeregistered),
		).Reading("The SEGW destroys the tunnel by deleting it in IKEv2, so the station knows at once."),

		entry("GAN-81.2.4.5", "registers again after 10 s when TCP is not established",
			precondition(triesAtLeast(2), knows(serving)),
			stimulus(gancSilent.at(serving), joins), // steps 1 to 3
			expected(runsInto(serving, gancSilent)),
			stimulus(recovers(serving)), // steps 4 to 6
			expected(retriesAfter(serving, tu3905), requests(serving), inTime, staysDeregistered),
		).Reading("The case does not say when an unanswered SYN counts as a failure. TU3905 is timed from the release of the tunnel."),
	)
}
