package nodesteps

import (
	"fmt"
	"slices"

	"github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/standard"
	"github.com/roamcheck/roamcheck/internal/support/procedure"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// KeepsToGrammar holds a message to its grammar, and its sender to what a receiver could not
// insist on (clause 6.1.1). It leaves the T flag and the sequence number to their own rows.
var KeepsToGrammar = Predicate{"keeps to its grammar", func(tc *testContext, h *peer.Heard) {
	problems := slices.DeleteFunc(wire.Standard().Problems(h.Message), func(p wire.Problem) bool {
		return p.Rule == wire.WrongCommandBit || p.Rule == wire.WrongTFlag
	})
	d := standard.Definition(h.Type)
	// A Failure Indication has to keep some IEs of its Command, which it can only if the Command is intact.
	keeps := d.Kind == wire.Failure && h.Call != nil && wire.Standard().Problems(h.Call.Message) == nil
	if keeps {
		problems = append(problems, missing(d.Slots, h.IEs, wire.Key{})...)
	}
	if !spec.Matches(tc.T, problems, gomega.BeEmpty()) {
		flaw := fmt.Sprint("sends ", article(h.Type), " in which ", problems[0])
		if problems[0].Rule == wire.SpareBits {
			flaw = "sets spare bits in its IEs"
		}
		tc.FailFor(flaw, fmt.Sprintf("in the %v, %v (%s)", h.Type, problems[0], problems[0].Clause()))
	}
	if keeps && h.Type == wire.BearerResourceFailureIndication {
		intact(tc, EBI, h.Call.IEs, h.IEs)
		intact(tc, PTI, h.Call.IEs, h.IEs)
	}
}}

// missing lists the mandatory IEs that are absent, also within a group that is itself optional.
// A group whose Cause rejects needs no other IE.
func missing(slots []wire.Slot, ies wire.IEs, within wire.Key) (problems []wire.Problem) {
	for _, slot := range slots {
		found := slices.DeleteFunc(slices.Clone(ies), func(ie wire.IE) bool { return !slot.Takes(ie.Key) })
		if len(found) == 0 && slot.Presence == wire.Mandatory {
			problems = append(problems, wire.Problem{Rule: wire.MissingIE, IE: slot.Key, Within: within})
		}
		for _, group := range found {
			if !procedure.CauseIn(group.IEs).Rejects() {
				problems = append(problems, missing(slot.Slots, group.IEs, group.Key)...)
			}
		}
	}
	return problems
}
