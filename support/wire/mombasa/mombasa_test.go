package mombasa_test

import (
	"encoding/hex"
	"fmt"
	"net/netip"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/support/wire/ip"
	"github.com/roamcheck/roamcheck/support/wire/mombasa"
)

var (
	mobile = netip.MustParseAddr("192.168.60.1")
	mep    = netip.MustParseAddr("192.168.30.10")
	area   = netip.MustParseAddr("224.224.226.1")
)

// vectors are those of docs/mombasa-wire.md.
var vectors = map[string]mombasa.Message{
	"0100003cc0a83c0100000000c0a81e0a0000000000000001860a000000007ed900010700": mombasa.Request{
		Lifetime: 60, Mobile: mobile, AccessPoint: mep, ID: 1, Active: true, Wakeup: true, Predictive: true,
	},
	"0346003cc0a83c01000000000000000000000001":                         mombasa.Reply{Code: 70, Lifetime: 60, Mobile: mobile, ID: 1},
	"03420000c0a83c01000000000000000000000002860a000000007ed900010800": mombasa.Reply{Code: 66, Mobile: mobile, ID: 2, Busy: true},
	"0900588901020003c0a81e0a00000000100a0001ffffd000c0a81e0a":         mombasa.Advert{Lifetime: 3, AccessPoint: mep, Sequence: 1, MaxRegistration: 65535, Busy: true},
	"0a00f5ff00000000":             mombasa.Solicit{},
	"0800f7fc00010002":             mombasa.Echo{ID: 1, Sequence: 2},
	"c80a0078c0a83c01e0e0e201":     mombasa.PagingUpdate{Lifetime: 120, Mobile: mobile, Area: area},
	"c904c0a83c01":                 mombasa.PagingRequest{Mobile: mobile},
	"ca060028c0a81e0acb04c0a83c01": mombasa.NeighbourAdvert{Lifetime: 40, MEP: mep, Mobiles: []netip.Addr{mobile}},
}

func decode(proto ip.Proto, text string) (mombasa.Message, error) {
	payload, _ := hex.DecodeString(text)
	return mombasa.Decode(ip.Packet{Proto: proto, Payload: payload})
}

func TestVectors(t *testing.T) {
	g := NewWithT(t)
	for text, m := range vectors {
		g.Expect(hex.EncodeToString(m.Encode())).To(Equal(text))
		g.Expect(decode(m.Proto(), text)).To(Equal(m))
	}
}

func TestMalformedMessagesNameTheirCause(t *testing.T) {
	g := NewWithT(t)
	const request = "0100003cc0a83c0100000000c0a81e0a0000000000000001"
	for text, cause := range map[string]string{
		"":                       "empty",
		"63":                     "unknown message type 99",
		request[:20]:             "fewer than 24",
		request:                  "lacks the extension",
		request + "2000":         "may not be skipped",
		request + "860a00":       "announces 10 octets",
		"c903c0a83c":             "length 3, not 4",
		"ca060028c0a81e0acb0100": "lists a mobile in 1 octets",
	} {
		g.Expect(decode(ip.UDP, text)).Error().To(MatchError(ContainSubstring(cause)))
	}
	g.Expect(decode(ip.ICMP, "0a00000000000000")).Error().To(MatchError(ContainSubstring("checksum")))
	g.Expect(decode(ip.ICMP, "0000ffff00000000")).Error().To(MatchError(mombasa.ErrOther))
}

func TestUnknownSkippableItemsAreSkipped(t *testing.T) {
	g := NewWithT(t)
	g.Expect(decode(ip.UDP, "c904c0a83c01f0020000")).To(Equal(mombasa.PagingRequest{Mobile: mobile}))
	g.Expect(decode(ip.UDP, "0346003cc0a83c01000000000000000000000001f000")).To(HaveField("Code", mombasa.PoorlyFormedRequest))
}

func FuzzDecode(f *testing.F) {
	for _, m := range vectors {
		f.Add(uint8(m.Proto()), m.Encode())
	}
	f.Fuzz(func(t *testing.T, proto uint8, payload []byte) {
		if m, err := mombasa.Decode(ip.Packet{Proto: ip.Proto(proto), Payload: payload}); err == nil {
			NewWithT(t).Expect(mombasa.Decode(ip.Packet{Proto: m.Proto(), Payload: m.Encode()})).To(Equal(m))
		}
	})
}

func ExampleDecode() {
	message, err := mombasa.Decode(ip.Packet{Proto: ip.UDP, Payload: []byte{201, 4, 192, 168, 60, 1}})
	fmt.Println(message, err)
	// Output: PAG_REQ mobile=192.168.60.1 <nil>
}
