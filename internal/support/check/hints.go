package check

import wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"

// This file remembers what other messages have said of a TEID that no known tunnel has.

// maxHints bounds them.
const maxHints = 1 << 13

type hints struct {
	byEnd   map[endKey]hint
	inOrder queue[endKey]
}

type hint struct {
	// imsi is whose a gateway's tunnel is, where the capture lacks its start.
	imsi imsi
	// session is the one on S11 that is taking the tunnel of S5/S8 over.
	session *session
	// moved is a tunnel whose end has had the address and has the TEID, or the other way round.
	moved *tunnel
}

func (h *hints) note(key endKey, told hint) {
	if h.byEnd == nil {
		h.byEnd = map[endKey]hint{}
	}
	if _, isKnown := h.byEnd[key]; !isKnown {
		h.inOrder.push(key)
	}
	if h.byEnd[key] = told; h.inOrder.size() > maxHints {
		delete(h.byEnd, h.inOrder.pop())
	}
}

// noteHint is for a gateway's F-TEID that another node passes on.
func (c *Checker) noteHint(end wire.FTEID, teller *node, told hint) {
	if at := end.Addr(teller.addr); end.TEID != 0 && at.IsValid() && teller.addr.IsValid() {
		c.hints.note(keyOf(c.nodeAt(at), end.TEID), told)
	}
}
