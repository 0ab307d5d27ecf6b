package caprows

import (
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func mobility() spec.Table {
	return table("captures: a UE's move to another MME", ts29274, []string{"4.1", "7.3"},
		Entry("CAP-MOBILITY-CONTEXT", "hands a UE's sessions over as they are",
			Precondition(seen(aSession, askForContext)),
			Stimulus(next(givenContext.with(fteid(1, wire.S11SGW, 0x27, sgw)))),
			Expected(aSuspectAt(mme)),
			Stimulus(instead(relocate.with(connection("198.51.100.9", defaultBearer)))),
			Expected(aSuspectAt(mme)),
			Stimulus(instead(relocate.with(connection("198.51.100.1")))),
			Expected(aSuspectAt(mme)),
			Stimulus(instead(givenContext.without(wire.TypePDNConnection, 0))),
			Expected(aSuspectAt(mme)),
			Stimulus(instead(givenContext)),
			Expected(noFinding),
		).Clause("7.3.1", "7.3.6"),
		Entry("CAP-MOBILITY-SHARED-TEID", "gives each UE that is being handed over a TEID of its own",
			Precondition(seen(aSession, aRelocation, relocateOther)),
			Stimulus(next(relocatedOther)),
			Expected(aSuspectAt(newMME)),
			Stimulus(instead(itsCompletion, relocatedOther)),
			Expected(noFinding),
		).Clause("4.1"),
		Entry("CAP-MOBILITY-CANCELLED", "does not complete a handover that it has cancelled",
			Precondition(seen(aRelocation)),
			Stimulus(next(itsCancellation, itsCompletion)),
			Expected(aSuspectAt(mme)),
			Stimulus(instead(itsCompletion)),
			Expected(noFinding),
		).Clause("7.3.4", "7.3.16").At(spec.Assumed),
		Entry("CAP-COND-MM-CONTEXT", "gives the MM Context when it accepts a Context Request",
			Precondition(seen(askForContext)),
			Stimulus(next(givenContext.without(wire.TypeMMContextEPS, 0))),
			Expected(aBreachBy(mme)),
			Stimulus(instead(givenContext.withOnly(wire.Cause{Value: wire.ContextNotFound}))),
			Expected(noFinding),
		).Clause("7.3.6"),
	)
}
