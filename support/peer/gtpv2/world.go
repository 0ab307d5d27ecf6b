// Package gtpv2 is the fake peers of a GTPv2-C node: an MME, an SGW and a PGW.
//
// They are lenient, so that one quirk of a node fails one row. Unless a row says
// otherwise, they accept whatever the node asks of them, and take its replies
// from any port and at any port. A row then judges what was heard.
package gtpv2

import (
	"fmt"
	"slices"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/remote"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Side is a kind of node, and the name of its role.
type Side string

// The sides.
const (
	MME Side = "mme"
	SGW Side = "sgw"
	PGW Side = "pgw"
)

// Peers are the sides that a node talks to. The first is the one that opens sessions with it, or the only one.
func (s Side) Peers() []Side {
	if s == SGW {
		return []Side{MME, PGW}
	}
	return []Side{SGW}
}

// World is the world of a row that tests a node.
type World struct {
	remote.Node
	Role Side
	// Sessions and Calls are the row's, in order. Steps act on the last of each.
	Sessions []*Session
	Calls    []*Call

	// unreachable says that the peers are on ephemeral ports, where no initial message goes.
	unreachable bool
	// tag is in every identity that the row makes up, and made counts those.
	tag, made uint32
	// block is which of the range's blocks of IMSIs is the row's, and imsis counts those used.
	block, imsis uint64

	heard []*Heard
	// stage is where in heard the stimulus began.
	stage   int
	scripts map[wire.MessageType]Script
}

// Open makes the world, and returns once the node has shown that it is there.
func Open(t *spec.T, role binding.Role) *World {
	w := &World{Role: Side(role.Name), tag: 1, scripts: map[wire.MessageType]Script{}}
	w.Open(t, w.plan(t, role), w)
	return w
}

// Encode is for a message that a row has made.
func (w *World) Encode(m *wire.Message) []byte {
	datagram, err := m.MarshalBinary()
	w.Must(err)
	return datagram
}

// Begin implements [spec.World].
func (w *World) Begin() { w.stage = len(w.heard) }

// Conclude implements [spec.World]: a message has one reply, resends aside (clause 7.6).
func (w *World) Conclude() {
	for _, h := range w.heard[w.stage:] {
		if c := h.Call; c != nil && h != c.Reply && h.IsReply() && !h.Again && !c.Unjudged {
			w.Fail(fmt.Sprintf("a further reply, %v", h.Message))
		}
	}
}

// Close implements [spec.World]. It deletes the sessions of a node that outlives the row.
func (w *World) Close() {
	defer w.Bench.Close()
	if !w.NeedsCleaning() {
		return
	}
	clear(w.scripts)
	w.Quietly(func() {
		w.finishCalls()
		for _, s := range slices.Backward(w.Sessions) {
			if s.Open {
				w.Await(w.send(DeleteSession, s))
			}
		}
	})
}

// finishCalls lets through what a row has held up, or has not waited for,
// since that may yet open or end a session.
func (w *World) finishCalls() {
	for _, h := range slices.Clone(w.heard) {
		if h.Session != nil && h.awaitsAnswer() && h.Answer == nil && !h.Again {
			w.AnswerNow(h)
		}
	}
	w.Until(remote.AnswerTimeout.Of(w.T), func() bool {
		return !slices.ContainsFunc(w.Calls, func(c *Call) bool {
			deletes := !c.edited && (c.Type == wire.DeleteSessionRequest || c.Type == wire.DeleteBearerRequest)
			creates := c.Type == wire.CreateSessionRequest && !c.Session.isRefused(w.Role) && (!c.edited || c.Session.FarNode.TEID != 0)
			return c.Reply == nil && w.Role != MME && (creates || deletes)
		})
	})
}
