package wimax

import (
	"bytes"
	"fmt"

	"github.com/onsi/gomega"
	"layeh.com/radius"
	"layeh.com/radius/rfc2865"
	"layeh.com/radius/rfc2869"
	"layeh.com/radius/rfc3162"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	"github.com/roamcheck/roamcheck/support/wire/eap"
)

// The RFCs say MUST for each of these. What is assumed is that Stage 3 takes them over unchanged.
func radiusTable() spec.Table {
	inEach := func(text string, fits func(*peer.Mobile, peer.AccessRequest) bool) check {
		return check{Text: "in each Access-Request, " + text, Verify: func(w *world) {
			for i, r := range w.Mobile().Server.Requests {
				spec.Expect(w.T, fits(w.Mobile(), r), gomega.BeTrue(), func() string { return fmt.Sprint("not so in request ", i+1) })
			}
		}}
	}
	about := func(id, title string, then check) row {
		return Entry("WIMAX-RADIUS-"+id, title, Precondition(withAAA, preAttached), Stimulus(authenticates), Expected(presumed(succeeds), then)).Located(1)
	}
	dropped := func(id, title string, given condition) row {
		return Entry("WIMAX-RADIUS-"+id, title, Precondition(given, preAttached), Stimulus(authenticates), Expected(presumed(misbehaves), noKey)).Located(1)
	}
	long := spec.Reached("EAP packets of over 600 octets both ways", action{Apply: func(w *world) {
		w.Mobile().Server.Padding, w.Mobile().Supplicant.Padding = 600, 600
	}})
	accept := radius.CodeAccessAccept

	return table("RADIUS", "RFC 2865, RFC 3579",
		about("SEAL", "protects its requests (RFC 3579, 3.1)",
			inEach("the right Message-Authenticator", func(_ *peer.Mobile, r peer.AccessRequest) bool { return r.IsSealed })),
		about("USER-NAME", "names the user by the EAP identity (RFC 3579, 2.1)",
			inEach("that identity as the User-Name, if the gateway has asked for it", func(m *peer.Mobile, r peer.AccessRequest) bool {
				first, _ := eap.Decode(rfc2869.EAPMessage_Get(m.Server.Requests[0].Packet))
				return first.Method != eap.Identity || rfc2865.UserName_GetString(r.Packet) == m.NAI
			})),
		about("NAS", "names itself (RFC 3579, 3)",
			inEach("a NAS-Identifier or the NAS's address", func(_ *peer.Mobile, r peer.AccessRequest) bool {
				return r.Get(rfc2865.NASIdentifier_Type) != nil || r.Get(rfc2865.NASIPAddress_Type) != nil || r.Get(rfc3162.NASIPv6Address_Type) != nil
			})),
		about("STATE", "gives the State of a challenge back (RFC 2865, 5.24)",
			inEach("the State of the challenge that it answers", func(_ *peer.Mobile, r peer.AccessRequest) bool {
				return r.State == nil || bytes.Equal(rfc2865.State_Get(r.Packet), r.State)
			})),
		Entry("WIMAX-RADIUS-LONG-EAP", "splits and joins an EAP packet that is too long for one attribute (RFC 3579, 3.1)",
			Precondition(withAAA, directed, spec.After(anotherMobile), long, preAttached), Stimulus(authenticates), Expected(succeeds)),

		dropped("WRONG-AUTHENTICATOR", "drops an Access-Accept whose Response Authenticator is wrong (RFC 2865, 4.2)",
			aaa("accepts with one octet of that changed", accept, func(_ *peer.Mobile, _ *radius.Packet, datagram []byte) []byte { datagram[4] ^= 1; return datagram })),
		dropped("WRONG-SEAL", "drops an Access-Accept whose Message-Authenticator is wrong (RFC 3579, 3.1)",
			aaa("accepts with one octet of that changed", accept, func(_ *peer.Mobile, reply *radius.Packet, _ []byte) []byte {
				reply.Get(rfc2869.MessageAuthenticator_Type)[0] ^= 1
				datagram, _ := reply.Encode() // as before the change
				return datagram
			})),
		dropped("REJECT-WITH-SUCCESS", "goes by the RADIUS code, and not by the EAP packet (RFC 3579, 2.6.3)",
			aaa("sends its EAP-Success and the key in an Access-Reject", accept, func(m *peer.Mobile, reply *radius.Packet, _ []byte) []byte {
				reply.Code = radius.CodeAccessReject
				return m.Server.Forge(reply)
			})),
	)
}
