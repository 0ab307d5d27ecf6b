package check

import (
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges what one message shows by itself.

var ruleOfProblem = [...]Rule{
	wire.WrongVersion: "CAP-MSG-VERSION", wire.ShortHeader: "CAP-MSG-SHORT", wire.WrongLength: "CAP-MSG-LENGTH", wire.UnknownMessage: "CAP-MSG-TYPE",
	wire.TooDeep: "CAP-MSG-DEPTH", wire.MissingIE: "CAP-MSG-MISSING-IE", wire.WrongIELength: "CAP-MSG-IE-LENGTH", wire.ShortIE: "CAP-MSG-SHORT-IE",
	wire.InvalidValue: "CAP-MSG-INVALID-IE", wire.UnexpectedIE: "CAP-MSG-UNEXPECTED-IE", wire.RepeatedIE: "CAP-MSG-REPEATED-IE",
	wire.SurplusOctets: "CAP-MSG-LONG-IE", wire.SpareBits: "CAP-MSG-SPARE-BITS", wire.ForbiddenValue: "CAP-MSG-FORBIDDEN-VALUE",
	wire.WrongTFlag: "CAP-MSG-T-FLAG", wire.WrongPFlag: "CAP-MSG-P-FLAG", wire.SpareHeaderBits: "CAP-MSG-SPARE-HEADER",
	wire.WrongCommandBit: "CAP-MSG-COMMAND-BIT", wire.BeyondRejection: "CAP-MSG-BEYOND-REJECTION", wire.MissingInGroup: "CAP-MSG-MISSING-IN-GROUP",
}

var ruleOfRemark = [...]Rule{
	slotrules.WrongInterface: "CAP-MSG-INTERFACE-TYPE", slotrules.NoAddress: "CAP-MSG-NO-ADDRESS", slotrules.NoBearer: "CAP-MSG-NO-BEARER",
	slotrules.WrongSize: "CAP-MSG-NUMBER-SIZE", slotrules.Mixed: "CAP-MSG-MIXED-SETS",
}

// judgeAlone reports the first place at which a message breaks each rule.
func (c *Checker) judgeAlone(p *packet) {
	var broken []Rule
	report := func(r Rule, text string) {
		if !slices.Contains(broken, r) {
			broken = append(broken, r)
			if p.problem.Rule != wire.ShortHeader {
				text = p.Type.String() + ": " + text
			}
			c.breach(r, p.alone(), text)
		}
	}
	if p.problem.Rule == wire.TooDeep { // What it lacks may lie below.
		report(ruleOfProblem[wire.TooDeep], p.problem.String())
		return
	}
	for _, problem := range c.grammar.Problems(p.Message) {
		report(ruleOfProblem[problem.Rule], problem.String())
	}
	for _, remark := range slotrules.Remarks(c.grammar, p.Message) {
		if remark.Kind == slotrules.WrongInterface && remark.Clause != "" {
			report("CAP-MSG-FORWARDING-TYPE", remark.String())
		} else if remark.Kind != slotrules.WrongInterface || !p.isMirrored {
			report(ruleOfRemark[remark.Kind], remark.String())
		}
	}
}

// judgeReaction holds the answer to a request to clause 7.7.
func (c *Checker) judgeReaction(x *transaction, request *wire.Message, p *packet) {
	cause, _ := wire.Get[wire.Cause](p.IEs, 0)
	switch d, _ := c.grammar.Definition(x.kind); {
	case x.problem.Reaction == wire.Accept:
		c.judgeBlame(x, d, request, p, cause)
	case x.problem.Reaction != wire.Reject || d.Kind != wire.Request:
	case cause.Value.Accepts():
		rule := map[wire.Rule]Rule{wire.MissingIE: "CAP-REACT-MISSING", wire.WrongLength: "CAP-REACT-LENGTH", wire.InvalidValue: "CAP-REACT-INCORRECT"}[x.problem.Rule]
		if rule == "" {
			rule = "CAP-REACT-IE-LENGTH"
		}
		c.breach(rule, x.with(p), x.kind, " accepted, though ", x.problem, ", which calls for cause ", x.problem.Cause)
	case !procedure.IsProtocolError(cause.Value) || cause.Remote:
	case !slices.ContainsFunc(c.grammar.Problems(request), func(problem wire.Problem) bool { return mayAnswer(problem, cause.Value) }):
		c.breach("CAP-REACT-CAUSE", x.with(p), "cause ", cause.Value, " where ", x.problem, ", which calls for cause ", x.problem.Cause)
	case cause.Value == x.problem.Cause && x.problem.IE.Type != 0 && cause.Offending.Type == 0:
		c.breach("CAP-REACT-OFFENDING", x.with(p), "cause ", cause.Value, " names no IE, where ", x.problem)
	}
}

// mayAnswer lets a receiver find a conditional IE missing in any request, and blame any that it takes for verifiable.
func mayAnswer(problem wire.Problem, cause wire.CauseValue) bool {
	isVariable := problem.IE.Type.Info().Class == wire.Variable || problem.Within.Type != 0
	switch cause {
	case wire.ConditionalIEMissing:
		return problem.Rule != wire.MissingIE
	case wire.InvalidMessageFormat:
		return problem.Rule == wire.WrongIELength
	case wire.MandatoryIEMissing:
		return problem.Rule == wire.MissingIE || problem.Rule == wire.MissingInGroup
	case wire.InvalidLength:
		return problem.Rule == wire.WrongLength || problem.Rule == wire.WrongIELength || problem.Rule == wire.ShortIE || (problem.Rule == wire.InvalidValue && isVariable)
	default:
		return problem.Rule == wire.InvalidValue || (problem.Within.Type != 0 && problem.Rule <= wire.InvalidValue)
	}
}

// judgeBlame is for the answer to a request that a receiver has to process. An SGW may only pass another node's cause on.
func (c *Checker) judgeBlame(x *transaction, d wire.Definition, request *wire.Message, p *packet, cause wire.Cause) {
	if !procedure.IsProtocolError(cause.Value) || cause.Remote || cause.InBearerContext || cause.InPDNConnection {
		return
	}
	e := x.with(p).doubtedIf(p.from.mayRelay())
	_, isThere := request.IEs.Find(cause.Offending.Type, cause.Offending.Instance)
	slot := wire.SlotFor(d.Slots, cause.Offending)
	switch isMissing := cause.Value == wire.MandatoryIEMissing || cause.Value == wire.ConditionalIEMissing; {
	case isThere && (slot == nil || slot.Presence < wire.Conditional) && !isMissing:
		c.breach("CAP-REACT-OPTIONAL", e, x.kind, " rejected with cause ", cause.Value, " for ", cause.Offending, ", which is to be ignored if it is faulty")
	case slices.ContainsFunc(c.grammar.Problems(request), func(problem wire.Problem) bool {
		return problem.Rule <= wire.InvalidValue || problem.Rule == wire.MissingInGroup
	}):
	case cause.Value == wire.MandatoryIEMissing:
		c.breach("CAP-REACT-NOT-MISSING", e, "cause ", cause, ", though the ", x.kind, " has all its mandatory IEs")
	}
}

// judgeCause is for the answer to a sound request.
func (c *Checker) judgeCause(x *transaction, request *wire.Message, p *packet) {
	cause, _ := wire.Get[wire.Cause](p.IEs, 0)
	// A proxy sets the flag CS whatever role it plays.
	if parts := procedure.WrongBlame(cause, request.IEs, true); parts != nil {
		c.breach("CAP-CAUSE-BLAME", x.with(p), p.Type, " has cause ", cause.Value, " with ", parts[0])
	}
	if isOfBearers(p.Type) && cause.Value <= wire.NewPDNTypeSingleAddress && !procedure.FitsOutcome(request.IEs, p.IEs) {
		c.breach("CAP-CAUSE-OUTCOME", x.with(p).doubtedIf(p.from.mayRelay()), p.Type, " has cause ", cause.Value, ", and grants all that was asked for")
	}
	if p.Type == wire.CreateSessionResponse && (x.relay == nil || x.relay.answer == nil) && procedure.HidesOtherType(request.IEs, p.IEs) {
		paa, _ := wire.Get[wire.PAA](p.IEs, 0)
		c.breach("CAP-CAUSE-OUTCOME", x.with(p).doubtedIf(p.from.mayRelay()), p.Type, " has cause ", cause.Value, ", and gives ", paa.PDNType, " in place of the PDN type that was asked for")
	}
}
