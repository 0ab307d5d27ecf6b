package caprows

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func restarts() spec.Table {
	return table("captures: restarts", ts23007, []string{"18"},
		Entry("CAP-EVENT-RESTART", "restarts",
			Precondition(seen(anEcho, nextEcho)),
			Stimulus(next(reechoed.with(recovery(6)))),
			Expected(anEventAt(sgw)),
			Stimulus(instead(reechoed)),
			Expected(noFinding),
		),
		Entry("CAP-RESTART-FALLS", "only raises its restart counter",
			Precondition(seen(anEcho, nextEcho)),
			Stimulus(next(reechoed.with(recovery(4)))),
			Expected(aSuspectAt(sgw)),
			Stimulus(instead(reechoed.with(recovery(6)))),
			Expected(noFinding),
		).At(spec.Assumed).Reading("Several nodes behind one address look the same, so it is a suspect."),
		Entry("CAP-RESTART-MIRRORED", "has a restart counter of its own",
			Precondition(seen(echo, echoed.with(recovery(1)), nextEcho.with(recovery(2)))),
			Stimulus(next(reechoed.with(recovery(2)))),
			Expected(aSuspectAt(sgw)),
			Stimulus(instead(reechoed.with(recovery(1)))),
			Expected(noFinding),
			Stimulus(instead(create, createAtPGW, createdAtPGW.with(recovery(9)), created.with(recovery(9)))),
			Expected(aSuspectAt(sgw)),
		).At(spec.Assumed),
		Entry("CAP-RESTART-KEEPS", "ends the sessions of a peer that has restarted",
			Precondition(seen(anEcho, aSession, nextEcho.with(recovery(2)), reechoed, release)),
			Stimulus(next(released)),
			Expected(aSuspectAt(sgw)),
			Stimulus(instead(released.withOnly(wire.Cause{Value: wire.ContextNotFound}).onTEID(0))),
			Expected(noFinding),
			Stimulus(instead(releaseRefused, update.after(3*time.Second))),
			Expected(aSuspectAt(sgw)),
			Stimulus(instead(
				releaseRefused, anotherUE, aRestartOfPGW, modifyOther.after(3*time.Second), modifiedOther,
			)),
			Expected(aSuspectAt(sgw)),
		).At(spec.Assumed),
		Entry("CAP-RESTART-SERVES", "raises its restart counter only when it has lost its sessions",
			Precondition(seen(anEcho, aSession, nextEcho, reechoed.with(recovery(6)), release)),
			Stimulus(next(released)),
			Expected(aSuspectAt(sgw)),
			Stimulus(instead(released.withOnly(wire.Cause{Value: wire.ContextNotFound}).onTEID(0))),
			Expected(noFinding),
		).At(spec.Assumed),
	)
}
