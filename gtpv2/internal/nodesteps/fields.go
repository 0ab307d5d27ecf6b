package nodesteps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/gtpv2/internal/monitor"
	peer "github.com/roamcheck/roamcheck/support/peer/gtpv2"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The checks in this file hold each field of the node's messages to the monitor's model. None of them fails a row for
// a flaw that has shown in the row's precondition, since another row is about that.

// breachesIn follows the row's dialogue. It returns the breaches that pass a test, and are no flaw of the datagrams
// that isControl picks out.
func breachesIn(tc *testContext, isControl func(place int) bool, test func(monitor.Breach) bool) (found []monitor.Breach) {
	m := monitor.Monitor{IsSGW: tc.Role == peer.SGW}
	if tc.Target() == nil {
		m.OnlyAddress = tc.At.Addr()
	}
	for _, side := range tc.Role.Peers() {
		if a := tc.Peer(side).Addr(); a != tc.At.Addr() {
			m.Peers = append(m.Peers, a)
		}
	}
	var known []monitor.Flaw
	for i, d := range tc.Dialogue() {
		for _, b := range m.Follow(d.Packet, d.FromNode) {
			if d.Given || isControl(i) {
				known = append(known, flawOf(b))
			} else if test(b) {
				if found == nil {
					tc.Cite(d.Payload)
				}
				found = append(found, b)
			}
		}
	}
	return slices.DeleteFunc(found, func(b monitor.Breach) bool { return slices.Contains(known, flawOf(b)) })
}

func breaches(tc *testContext, test func(monitor.Breach) bool) []monitor.Breach {
	return breachesIn(tc, func(int) bool { return false }, test)
}

func flawOf(b monitor.Breach) monitor.Flaw {
	if b.Rule.IsOfTransport() {
		b.Message = 0
	}
	return b.Flaw
}

// failFor names the first breach's rule, and the first few flaws.
func failFor(tc *testContext, found []monitor.Breach) {
	const most = 5
	if len(found) == 0 {
		return
	}
	var texts []string
	var told []monitor.Flaw
	for _, b := range found {
		text := b.Got
		if b.Message != found[0].Message {
			text += " in the " + b.Message.String()
		}
		if !slices.Contains(told, b.Flaw) && len(told) < most {
			texts, told = append(texts, text), append(told, b.Flaw)
		}
	}
	tc.Want(fmt.Sprint(article(found[0].Message), " that ", found[0].Rule))
	tc.FailFor(inWords(flawOf(found[0])), strings.Join(texts, "; "))
}

func inWords(f monitor.Flaw) string {
	where := "its messages"
	if f.Message != 0 {
		where = article(f.Message)
	}
	switch {
	case f.Rule == monitor.Complete:
		return fmt.Sprint("leaves the ", f.Field, " out of ", where)
	case f.Rule.ComparesSessions():
		return fmt.Sprint("hands one ", f.Field, " out twice")
	default:
		return fmt.Sprint("gets the ", f.Field, " wrong in ", where)
	}
}

// EachFieldIsRight ends every row. If it finds a flaw, it runs the ordinary procedure for another UE, and fails the row
// only if that is free of the flaw. It leaves refusals, pairs and takeovers to [EachFieldOfTheSpecialCase].
func (n Node) EachFieldIsRight() Check {
	return Check{Text: "each field as the dialogue so far has made it", Verify: func(tc *testContext) {
		isOrdinary := func(b monitor.Breach) bool { return !b.Special && b.Procedure != 0 }
		suspects, end := breaches(tc, isOrdinary), len(tc.Dialogue())
		if len(suspects) == 0 {
			return
		}
		served := map[wire.MessageType]bool{}
		twice := slices.ContainsFunc(suspects, func(b monitor.Breach) bool { return b.Rule.ComparesSessions() })
		for _, b := range suspects {
			if _, tried := served[b.Procedure]; !tried {
				served[b.Procedure] = n.servesOrdinary(tc, b.Procedure) && (!twice || n.servesOrdinary(tc, b.Procedure))
			}
		}
		failFor(tc, breachesIn(tc, func(place int) bool { return place >= end }, func(b monitor.Breach) bool {
			return isOrdinary(b) && served[b.Procedure]
		}))
	}}
}

// servesOrdinary runs a procedure for another UE, and tells whether the node has gone through with it.
func (n Node) servesOrdinary(tc *testContext, procedure wire.MessageType) bool {
	requests := slices.Concat(n.Requests, n.Commands, []Request{EchoRequest})
	i := slices.IndexFunc(requests, func(r Request) bool { return r.Type == procedure })
	if i < 0 && (procedure != wire.DownlinkDataNotification || !n.Is(SGW)) {
		return false
	}
	defer tc.SetAside(spec.Control)()
	_, served := tc.Try(func() {
		tc.StopScripts()
		tc.Begin()
		if ForAnotherUE.Apply(tc); i < 0 {
			reach(tc, IdleSession, After(MMEIsNotified))
		} else {
			reach(tc, n.asInTheRow(tc, requests[i]), After(IsServed(requests[i])))
		}
		tc.Listens()
	})
	return served
}

// asInTheRow is the state from which a control starts. It has a second bearer for a Modify Bearer Request to name,
// and a change of SGW behind it, if the row has.
func (n Node) asInTheRow(tc *testContext, r Request) Condition {
	switch {
	case r.Type == wire.ModifyBearerRequest && len(tc.Heard(wire.CreateBearerRequest)) > 0:
		return n.HasDedicatedBearer()
	case r.Type == wire.DeleteSessionRequest && n.Is(PGW) && len(tc.Heard(wire.ModifyBearerResponse)) > 0:
		return After(attaches, IsServed(ModifyBearerRequest))
	default:
		return n.hasAllFor(r)
	}
}

// EachFieldOfTheSpecialCase judges the messages of a refusal, of a piggybacked pair, or of a change of SGW.
var EachFieldOfTheSpecialCase = Check{Text: "each field as the dialogue has made it", Verify: func(tc *testContext) {
	failFor(tc, breaches(tc, func(b monitor.Breach) bool {
		hasOwnRow := b.Rule == monitor.HeaderTEID && b.Message == wire.CreateSessionResponse
		return b.Special && !hasOwnRow
	}))
}}

// EachFieldOfTheRejection is [EachFieldOfTheSpecialCase] for a request on an unknown TEID. An MME has no control in its
// precondition. Its typical request has rows of its own for the addresses, and serves as the control of the others.
func (n Node) EachFieldOfTheRejection() Check {
	if !n.Is(MME) {
		return EachFieldOfTheSpecialCase
	}
	return Check{Text: EachFieldOfTheSpecialCase.Text, Verify: func(tc *testContext) {
		end := len(tc.Dialogue())
		IsServed(n.TypicalRequest).Apply(tc)
		isSpecial := func(b monitor.Breach) bool { return b.Special }
		ofTransport := breachesIn(tc, func(place int) bool { return place >= end }, isSpecial)
		failFor(tc, append(breaches(tc, func(b monitor.Breach) bool { return !b.Rule.IsOfTransport() }), ofTransport...))
	}}
}

// EachFieldIn judges the messages of one procedure, which the precondition has had too.
func EachFieldIn(r Request) Check {
	return Check{Text: "each field of that procedure as the dialogue has made it", Verify: func(tc *testContext) {
		tc.Listens()
		failFor(tc, breaches(tc, func(b monitor.Breach) bool { return b.Procedure == r.Type }))
	}}
}

// SentIE is an IE of the messages of one type that a node sends.
type SentIE struct {
	Message wire.MessageType
	IE      IE
}

// InRequests takes the IEs of some cases to be those of their requests.
func InRequests(cases []RequestIE) (all []SentIE) {
	for _, c := range cases {
		all = append(all, SentIE{c.Request.Type, c.IE})
	}
	return all
}

// InResponses takes the IEs of some cases to be those of the responses.
func InResponses(cases []RequestIE) (all []SentIE) {
	for _, c := range cases {
		all = append(all, SentIE{c.Request.definition().Reply, c.IE})
	}
	return all
}

// EachFieldForBothUEs judges a procedure that has run for two UEs. A flaw that both have is left to its own row, if it
// has one. The header has such rows, and so have the given IEs.
func (n Node) EachFieldForBothUEs(r Request, withOwnRows []SentIE) Check {
	hasOwnRow := func(f monitor.Flaw) bool {
		switch f.Rule {
		case monitor.SequenceNumber: // Without a PCRF, a PGW's own row sees only the refusal of a Delete Bearer Command.
			return r.Type != wire.DeleteBearerCommand
		case monitor.ReplyAddress:
			return r.Type == n.TypicalRequest.Type
		case monitor.HeaderTEID:
			return f.Message == r.Type || (f.Message == r.definition().Reply && !r.isCommand())
		case monitor.Relayed, monitor.Complete, monitor.InterfaceType:
			return slices.ContainsFunc(withOwnRows, func(s SentIE) bool { return s.Message == f.Message && s.IE.String() == f.Field })
		default:
			return false
		}
	}
	return Check{Text: "each field of the procedure as the dialogue has made it", Verify: func(tc *testContext) {
		tc.Listens()
		found := breaches(tc, func(b monitor.Breach) bool {
			return b.Procedure == r.Type && (r.Type != wire.CreateSessionRequest || !b.Rule.ComparesSessions())
		})
		times := map[monitor.Flaw]int{}
		for _, b := range found {
			times[b.Flaw]++
		}
		failFor(tc, slices.DeleteFunc(found, func(b monitor.Breach) bool { return times[b.Flaw] > 1 && hasOwnRow(b.Flaw) }))
	}}
}

func keeps(text string, rule monitor.Rule) Check {
	return Check{Text: text, Verify: func(tc *testContext) {
		failFor(tc, breaches(tc, func(b monitor.Breach) bool { return b.Rule == rule }))
	}}
}

// The checks on what a node hands out.
var (
	NoFTEIDServesTwoTunnels       = keeps("no F-TEID for two tunnels at a time", monitor.UniqueTEID)
	NoAddressServesTwoUEs         = keeps("no address for two UEs at a time", monitor.UniqueAddress)
	NoChargingIDServesTwoSessions = keeps("no Charging ID for two sessions at a time", monitor.UniqueCharging)
)
