package check

import (
	"slices"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// This file judges a sound request by its header, and by the bearers that it names.

func (c *Checker) judgeRequest(x *transaction, p *packet) {
	c.judgeConditions(x, p)
	switch p.Type {
	case wire.DeleteBearerRequest:
		if whole, some := has(p.IEs, wire.TypeEBI, 0), has(p.IEs, wire.TypeEBI, 1); whole && some {
			c.breach("CAP-COND-DELETED-BEARERS", p.alone(), p.Type, " has both an LBI and EBIs")
		} else if !whole && !some {
			c.breach("CAP-COND-DELETED-BEARERS", p.alone(), p.Type, " has neither an LBI nor an EBI")
		}
	case wire.CreateBearerRequest:
		if i := slices.IndexFunc(p.IEs, func(ie wire.IE) bool { return procedure.IsContext(ie) && procedure.EBI(ie.IEs) != 0 }); i >= 0 {
			c.breach("CAP-BEARER-NEW-EBI", p.alone(), p.Type, " gives a new bearer the EBI ", procedure.EBI(p.IEs[i].IEs), " in place of 0")
		}
	default:
	}
	if procedure.IsFromPGW(p.Type) && !p.isSecond {
		c.judgeNumber(x, p)
	}
	if p.HasTEID && p.TEID == 0 && isOnTunnel(p.Type) && p.Type != wire.DownlinkDataNotification && p.from.addr.IsValid() {
		c.suspect("CAP-REQUEST-TEID-ZERO", p.alone(), p.Type, " is on TEID 0")
	}
	if !c.isServerPort(p.toPort) && p.fromPort == wire.Port && p.isInitial() {
		c.suspect("CAP-REQUEST-PORT", p.alone(), p.Type, " goes to port ", p.toPort)
	}
}

// isInitial tells whether a request goes where its sender chooses, and not back to where another has come from.
func (p *packet) isInitial() bool {
	return !p.isSecond && !p.isTriggered && (p.Sequence&wire.CommandBit == 0 || isCommand(p.Type))
}

// judgeNumber is for a request that a Command may have triggered. Only a Bearer Resource Command, which has a PTI, asks for a new bearer.
func (c *Checker) judgeNumber(x *transaction, p *packet) {
	switch hasPTI := has(p.IEs, wire.TypePTI, 0); {
	case p.isInitial() && hasPTI:
		c.breach("CAP-COMMAND-NUMBER", p.alone(), p.Type, " has a PTI, so a Command has triggered it, but its number ", hex(p.Sequence), " is none of a Command")
		c.excuseCommand(x, p, stray{})
	case p.isInitial():
		c.excuseCommand(x, p, stray{p.number, p.Sequence, p.Type})
	case p.isTriggered:
	case p.Type == wire.CreateBearerRequest && !hasPTI:
		c.breach("CAP-COMMAND-UNASKED", p.alone(), p.Type, " has the number ", hex(p.Sequence), " of a Command, and no PTI of one")
	case !c.excuseCommand(x, p, stray{p.number, p.Sequence, p.Type}) && c.knownPath(p.to, p.from) != nil:
		c.suspect("CAP-COMMAND-UNASKED", p.alone(), p.Type, " has the number ", hex(p.Sequence), " of a Command, and none has come with it")
	}
}

// excuseCommand finds the open Command that a request would answer but for its number. Without a stray, that has been reported.
func (c *Checker) excuseCommand(x *transaction, p *packet, s stray) (found bool) {
	if x.tunnel == nil {
		return false
	}
	for _, command := range x.tunnel.pending {
		if isCommand(command.kind) && command.mayAnswer(p.Type) && command.stray.number == 0 {
			command.stray, command.isExcused = s, s.number == 0
			return true
		}
	}
	return false
}
