package monitor

import (
	"fmt"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// judgeCauses is for the reply to a faultless request. Which rejection is the right one is left to the rows.
func (m *Monitor) judgeCauses(r message, x *exchange) {
	m.judgeCauseForm(r.IEs, "Cause", x)
	for _, c := range procedure.Contexts(r.IEs) {
		m.judgeCauseForm(c, "Cause"+procedure.InContext, x)
		if cause := procedure.CauseIn(c); cause != 0 && !cause.Rejects() {
			same(m, CauseValue, "Cause"+procedure.InContext, cause, wire.Accepted)
		}
	}
	switch cause := r.Cause(); {
	case !cause.Accepts() || (x.answer != nil && x.answer.Cause() == cause):
	case cause != wire.Accepted && procedure.FitsOutcome(x.request.IEs, r.IEs):
	case x.answer != nil && x.answer.Type == r.Type:
		same(m, CauseValue, "Cause", cause, x.answer.Cause())
	default:
		same(m, CauseValue, "Cause", cause, wire.Accepted)
	}
}

func (m *Monitor) judgeCauseForm(ies wire.IEs, field string, x *exchange) {
	c, _ := wire.Get[wire.Cause](ies, 0)
	for _, part := range procedure.WrongBlame(c, x.request.IEs, x.answer != nil) {
		m.breach(CauseForm, field+", "+part, fmt.Sprint(field, " ", c.Value, " with ", part))
	}
}

func (m *Monitor) judgeRelayed(given, sent *wire.Message) {
	for _, d := range procedure.Relayed(given, sent) {
		m.breach(map[bool]Rule{false: Relayed, true: Complete}[d.Change == procedure.Lost], d.Field, d.Text)
	}
}
