package finding

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestATitleIsTurnedIntoWhatTheImplementationDoes(t *testing.T) {
	for title, want := range map[string]string{
		"answers an Echo Request":                       "does not answer an Echo Request",
		"replies to the source port":                    "does not reply to the source port",
		"passes the QoS on":                             "does not pass the QoS on",
		"caches its reply":                              "does not cache its reply",
		"has a counter of its own":                      "does not have a counter of its own",
		"does not resend a Command":                     "resends a Command",
		"never reuses a TEID":                           "reuses a TEID",
		"is silent":                                     "is not silent",
		"sends nothing to the old eNodeB":               "sends something to the old eNodeB",
		"sends no End Marker":                           "sends an End Marker",
		"forwards no data":                              "forwards data",
		"accepts a request that has no Bearer Context":  "does not accept a request that has no Bearer Context",
		"answers on the new TEID, not on the old":       "does not answer on the new TEID",
		"rejects the request, and keeps the session":    "does not reject the request, or does not keep the session",
		"drops the message or rejects it, but stays up": "breaks the rule that it drops the message or rejects it, but stays up",
	} {
		NewWithT(t).Expect(Deny(title)).To(Equal(want))
	}
}
