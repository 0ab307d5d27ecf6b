package wimax

import (
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/onsi/gomega"
	"layeh.com/radius"
	"layeh.com/radius/rfc2869"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/eap"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

func receives(t template) check {
	return check{Text: t.Describe(), Verify: func(w *world) { w.Receive(t) }}
}

// within checks a part of a message. Without the message, the row is inconclusive.
func within(t template, text string, verify func(*world, *peer.Heard)) check {
	return check{Text: t.String() + " " + text, Verify: func(w *world) {
		var h *peer.Heard
		w.Presuming(func() { h = w.Receive(loosely(t)) })
		verify(w, h)
	}}
}

func presumed(c check) check {
	return check{Text: c.Text, Verify: func(w *world) { w.Presuming(func() { c.Verify(w) }) }}
}

func holds[V any](w *world, h *peer.Heard, part V, m gomega.OmegaMatcher) {
	spec.Expect(w.T, part, m, h.String)
}

var staysAlive = check{Text: "a gateway that goes on answering", Verify: (*world).Listens}

// sendsNo waits until the gateway has answered something that was sent later.
func sendsNo(what string, is func(*peer.Heard) bool) check {
	return check{Text: "no " + what + ", from a gateway that goes on answering", Verify: func(w *world) {
		w.Listens()
		found := slices.DeleteFunc(w.Lately(), func(h *peer.Heard) bool { return !is(h) })
		spec.Expect(w.T, found, gomega.BeEmpty(), func() string { return peer.Names(found) })
	}}
}

func never(k wire.Kind) check {
	return sendsNo(k.String(), func(h *peer.Heard) bool { return h.Kind == k })
}

// refuses takes silence too, since no source says that a refusal is sent.
var refuses = sendsNo("response without a Failure Indication", func(h *peer.Heard) bool {
	_, failed := h.Failure()
	return !failed && !h.Again && (h.Op == wire.Response || h.Kind.Op() == wire.Response)
})

func eapCheck(text string, happened func(*peer.Mobile) bool) check {
	return check{Text: text, Verify: func(w *world) { w.AwaitEAP(happened) }}
}

var (
	beginsEAP = eapCheck("an EAP request for the mobile", func(m *peer.Mobile) bool { return len(m.Supplicant.Requests) > 0 })
	succeeds  = eapCheck("the exchange relayed both ways, up to the AAA server's EAP-Success", func(m *peer.Mobile) bool {
		return m.Server.Decision == radius.CodeAccessAccept && m.Supplicant.Outcome == eap.Success
	})
	isRejected = eapCheck("the AAA server's EAP-Failure relayed", func(m *peer.Mobile) bool {
		return m.Server.Decision == radius.CodeAccessReject && m.Supplicant.Outcome == eap.Failure
	})
	noEAP = sendsNo("EAP", func(h *peer.Heard) bool { return h.TLVs.Search(wire.EAPPayload) != nil })
	noKey = sendsNo("key", (*peer.Heard).GivesKey)

	misbehaves = eapCheck("the exchange relayed up to that reply", func(m *peer.Mobile) bool { return m.Server.Scripted > 0 })

	onceAccepted = check{Text: "after the AAA server has accepted, and with no word of a failure", Verify: func(w *world) {
		if h := w.Mobile().Matched(wire.KeyChangeDirective); h.Decision != radius.CodeAccessAccept {
			w.Fail("one before that")
		} else if h.ReportsFailure() {
			w.Fail("an Authentication Result that is not success")
		}
	}}

	// notRelayed allows for EAP-Start, which is the gateway's own.
	notRelayed = check{Text: "nothing of it for the AAA server", Verify: func(w *world) {
		w.Listens()
		relayed := slices.DeleteFunc(slices.Clone(w.Mobile().Server.Requests), func(r peer.AccessRequest) bool { return len(rfc2869.EAPMessage_Get(r.Packet)) == 0 })
		spec.Expect(w.T, relayed, gomega.BeEmpty(), func() string { return "an Access-Request" })
	}}
)

// unknownTimer is how long a row gives a gateway whose timer it does not know.
const unknownTimer = 3 * time.Second

// aResend is long enough for one, also from a gateway that backs off.
func aResend(w *world) time.Duration {
	if !w.Knows(peer.ResendAfter) {
		return unknownTimer
	}
	return 2*peer.ResendAfter.Of(w.T) + w.Slack()
}

var waits = check{Text: "for as long as a resend takes", Verify: func(w *world) { w.RunFor(aResend(w)) }}

// needsResends makes a row unsupported by a gateway that is set not to resend.
func needsResends(w *world) {
	if peer.Retries.Of(w.T) == 0 {
		w.Lacks("retries above 0")
	}
}

func isResent(t template) check {
	return check{Text: t.String() + " again, with the same octets", Verify: func(w *world) {
		needsResends(w)
		if !w.Until(aResend(w), func() bool { return len(w.HeardOf(t.Kind)) > 1 }) {
			w.Missed(fmt.Sprint("no resend within ", aResend(w)))
		}
		resend := w.HeardOf(t.Kind)[1]
		holds(w, resend, resend.Again, gomega.BeTrue())
	}}
}

func comesTo(w *world, h *peer.Heard, at netip.AddrPort) {
	spec.Expect(w.T, h.Packet.Dst, gomega.Equal(at), func() string { return fmt.Sprint("one to ", h.Packet.Dst, " in place of ", at) })
}
