package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file has the conditional IEs whose condition a request shows, for the request itself and for its acceptance.

// demand is a line of a message's table in clause 7.
type demand struct {
	rule Rule
	what string
	// on has the interfaces, or none for all. It needs each fact of when.
	on, when facts
	// One IE of anyOf is enough.
	anyOf []wire.Key
	// isOfBearer is for each Bearer Context that is not refused. isPassedOn says that an SGW has the IE from the other side.
	isOfBearer, isPassedOn bool
}

func needs(r Rule, what string, t wire.IEType, instances ...uint8) demand {
	return demand{rule: r, what: what}.or(t, instances...)
}

func (d demand) or(t wire.IEType, instances ...uint8) demand {
	for _, instance := range instances {
		d.anyOf = append(d.anyOf, wire.Key{Type: t, Instance: instance})
	}
	return d
}

func (d demand) at(on, when facts) demand { d.on, d.when = on, when; return d }
func (d demand) inBearer() demand         { d.isOfBearer = true; return d }
func (d demand) passedOn() demand         { d.isPassedOn = true; return d }

func needsTunnel(what string, on, when facts, instances ...uint8) demand {
	return needs("CAP-COND-USER-FTEID", what+" F-TEID", wire.TypeFTEID, instances...).at(on, when).inBearer()
}

func needsAtAttach(what string, t wire.IEType, on facts) demand {
	return needs("CAP-COND-ATTACH", what, t, 0).at(on, ofNewSession).passedOn()
}

var (
	needsChargingID = needs("CAP-COND-CHARGING-ID", "Charging ID", wire.TypeChargingID, 0).inBearer()
	needsSender     = needs("CAP-COND-CONTROL-FTEID", "Sender F-TEID", wire.TypeFTEID, 0)
	needsLinked     = needs("CAP-COND-LINKED-BEARER", "Linked EPS Bearer ID", wire.TypeEBI, 0).at(0, ofWholeSession)
	needsPAA        = needs("CAP-COND-PDN-ADDRESS", "PAA", wire.TypePAA, 0).passedOn()
)

var demands = [256][]demand{
	wire.CreateSessionRequest: {
		needs("CAP-COND-IDENTITY", "IMSI or MEI", wire.TypeIMSI, 0).or(wire.TypeMEI, 0),
		needs("CAP-COND-PGW-ADDRESS", "PGW address", wire.TypeFTEID, 1).at(onAccess, 0),
		needsPAA.at(0, ofNewSession),
		needsAtAttach("ULI", wire.TypeULI, onS11),
		needsAtAttach("Serving Network", wire.TypeServingNetwork, onAccess|onS5|onS2b),
		needsAtAttach("Selection Mode", wire.TypeSelectionMode, onAccess|onS5|onNon3GPP),
		needsAtAttach("PDN Type", wire.TypePDNType, onAccess|onS5),
		needsAtAttach("Maximum APN Restriction", wire.TypeAPNRestriction, onAccess|onS5),
		needsAtAttach("APN-AMBR", wire.TypeAMBR, onAccess|onS5|onNon3GPP),
		needsTunnel("S5/S8-U SGW", onS5, 0, 2),
		needsTunnel("S5/S8-U PGW", onAccess, ofRelocation|overGTP, 3),
		needsTunnel("S2b-U ePDG", onS2b, 0, 5),
		needsTunnel("S2a-U TWAN", onS2a, 0, 6),
	},
	wire.CreateSessionResponse: {
		needsSender.at(onAccess, 0),
		needs("CAP-COND-CONTROL-FTEID", "F-TEID of the PGW's control plane", wire.TypeFTEID, 1).at(onAccess|onS5|onNon3GPP, ofNewSession).passedOn(),
		needsPAA.at(0, ofNewSession|withAddress),
		needs("CAP-COND-APN-RESTRICTION", "APN Restriction", wire.TypeAPNRestriction, 0).at(onAccess|onS5, ofNewSession).passedOn(),
		needsTunnel("S1-U SGW", onS11, overS1U, 0),
		needsTunnel("S11-U SGW", onS11, overS11U, 6),
		needsTunnel("S4-U or S12 SGW", onS4, 0, 1, 3),
		needsTunnel("S5/S8-U PGW", onAccess|onS5, ofNewSession|overGTP, 2).passedOn(),
		needsTunnel("S2b-U PGW", onS2b, 0, 4),
		needsTunnel("S2a-U PGW", onS2a, 0, 5),
		needsChargingID.at(onS5|onNon3GPP, ofNewSession),
	},
	wire.CreateBearerRequest: {
		needsTunnel("gateway's", 0, 0, 0, 1, 2, 3, 4, 5),
		needsTunnel("S1-U SGW", onS11, 0, 0),
		needsTunnel("S5/S8-U PGW", onAccess|onS5, overGTP, 1).passedOn(),
		needsTunnel("S2b-U PGW", onS2b, 0, 4),
		needsTunnel("S2a-U PGW", onS2a, 0, 5),
		needsChargingID.at(onS5|onNon3GPP, 0),
	},
	wire.CreateBearerResponse: {
		needsTunnel("S1-U eNodeB", onS11, 0, 0), needsTunnel("S1-U SGW", onS11, 0, 1),
		needsTunnel("S4-U or S12 SGW", onS4, 0, 5, 7),
		needsTunnel("S5/S8-U SGW", onS5, 0, 2), needsTunnel("S5/S8-U PGW", onS5, 0, 3),
		needsTunnel("S2b-U ePDG", onS2b, 0, 8), needsTunnel("S2b-U PGW", onS2b, 0, 9),
		needsTunnel("S2a-U TWAN", onS2a, 0, 10), needsTunnel("S2a-U PGW", onS2a, 0, 11),
	},
	wire.ModifyBearerRequest: {needsTunnel("S5/S8-U SGW", onS5, ofRelocation, 1)},
	wire.ModifyBearerResponse: {
		needsTunnel("S1-U SGW", onS11, overS1U, 0), needsTunnel("S11-U SGW", onS11, overS11U, 3),
		needsChargingID.at(onS5, ofRelocation),
	},
	wire.ModifyAccessBearersResponse: {needsTunnel("S1-U SGW", onS11, overS1U, 0), needsTunnel("S11-U SGW", onS11, overS11U, 1)},
	wire.DeleteSessionRequest:        {needsLinked},
	wire.DeleteBearerResponse:        {needsLinked.passedOn()},
	wire.BearerResourceFailureIndication: {
		needs("CAP-COND-FAILURE", "Linked EPS Bearer ID", wire.TypeEBI, 0), needs("CAP-COND-FAILURE", "PTI", wire.TypePTI, 0),
	},
	wire.DeleteBearerFailureIndication: {needs("CAP-COND-FAILURE", "Bearer Context", wire.TypeBearerContext, 0)},
	wire.CreateIndirectDataForwardingTunnelResponse: {
		needsSender.at(0, withSender),
		needsTunnel("downlink forwarding", 0, withDownlink, 0, 1, 2, 3),
		needsTunnel("S1-U or SGW forwarding", onS11, withDownlink, 0, 3),
	},
	wire.IdentificationRequest:     {needs("CAP-COND-IDENTITY", "GUTI or P-TMSI", wire.TypeGUTI, 0).or(wire.TypePTMSI, 0)},
	wire.IdentificationResponse:    {needs("CAP-COND-IDENTITY", "IMSI", wire.TypeIMSI, 0)},
	wire.ContextRequest:            {needs("CAP-COND-IDENTITY", "IMSI, GUTI or P-TMSI", wire.TypeIMSI, 0).or(wire.TypeGUTI, 0).or(wire.TypePTMSI, 0)},
	wire.ContextResponse:           {needsSender, needsMMContext()},
	wire.ForwardRelocationRequest:  {needs("CAP-COND-CONTROL-FTEID", "F-TEID of the SGW", wire.TypeFTEID, 1).at(0, withConnections)},
	wire.ForwardRelocationResponse: {needsSender},
}

func needsMMContext() demand {
	d := demand{rule: "CAP-COND-MM-CONTEXT", what: "MM Context"}
	for t := wire.TypeMMContextGSMTriplets; t <= wire.TypeMMContextUMTSQuadruplets; t++ {
		d = d.or(t, 0)
	}
	return d
}

func (d *demand) holdsWith(f facts) bool { return (d.on == 0 || f&d.on != 0) && f&d.when == d.when }

// lackIn tells whether a message lacks the IE, and for which bearer.
func (d *demand) lackIn(ies wire.IEs) (bearer wire.EBI, lacks bool) {
	if !d.isOfBearer {
		return 0, !d.isIn(ies)
	}
	for i := range ies {
		if context := ies[i].IEs; procedure.IsContext(ies[i]) && !d.isIn(context) && !procedure.CauseIn(context).Rejects() {
			return procedure.EBI(context), true
		}
	}
	return 0, false
}

func (d *demand) isIn(ies wire.IEs) bool {
	return slices.ContainsFunc(d.anyOf, func(k wire.Key) bool { return has(ies, k.Type, k.Instance) })
}

// lack is what a message lacks under one rule.
type lack struct {
	rule       Rule
	isDoubtful bool
	what       []string
}

// judgeConditions is for a sound request, or the reply that accepts it.
func (c *Checker) judgeConditions(x *transaction, p *packet) {
	var lacks []lack
	for i := range demands[p.Type] {
		d := &demands[p.Type][i]
		if !d.holdsWith(x.sure | x.likely) {
			continue
		}
		bearer, isLacking := d.lackIn(p.IEs)
		if isSure := d.holdsWith(x.sure); !isLacking || (d.isPassedOn && !c.isOwnLack(x, p, d, isSure)) {
			continue
		} else if j := slices.IndexFunc(lacks, func(l lack) bool { return l.rule == d.rule }); j < 0 {
			lacks = append(lacks, lack{d.rule, !isSure, []string{d.describe(bearer)}})
		} else if !d.isOfBearer {
			lacks[j].what = append(lacks[j].what, d.what)
		}
	}
	for _, l := range lacks {
		e := x.with(p).doubtedIf(l.isDoubtful)
		if p.Type == x.kind {
			e = p.alone().doubtedIf(l.isDoubtful)
		}
		if l.isDoubtful {
			e = e.after(x.tunnel.ends[access].number)
		}
		c.breach(l.rule, e, p.Type, " has no ", strings.Join(l.what, ", no "))
	}
}

func (d *demand) describe(bearer wire.EBI) string {
	switch {
	case !d.isOfBearer:
		return d.what
	case bearer == 0:
		return d.what + " for a new bearer"
	default:
		return fmt.Sprint(d.what, " for bearer ", bearer)
	}
}

// isOwnLack keeps one flaw to one finding where the capture has what an SGW was given. What that lacks too is not the
// SGW's fault, and what is reported here is not reported again as lost on the way.
func (c *Checker) isOwnLack(x *transaction, p *packet, d *demand, isSure bool) bool {
	r, given := c.givenFor(x, p)
	if r == nil {
		return true
	}
	if _, lacksToo := d.lackIn(given); lacksToo || !isSure {
		return false
	}
	r.reported = append(r.reported, d.anyOf[0].Type)
	return true
}
