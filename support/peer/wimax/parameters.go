package wimax

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// The parameters of a gateway, which ITRI-WiMAXT calls module parameters.
var (
	FirstMSID = spec.Param[uint64]{Name: "msid", About: "the MSID of the first mobile; further ones count up from it", Default: 0x02_00_00_00_00_01,
		Parse: func(text string) (uint64, error) {
			octets, err := hex.DecodeString(strings.NewReplacer(":", "", "-", "", ".", "", " ", "").Replace(text))
			if err != nil || len(octets) != len(wire.MSID{}) {
				return 0, fmt.Errorf("want a MAC address, such as 02:00:00:00:00:01; got %.40q", text)
			}
			return binary.BigEndian.Uint64(append([]byte{0, 0}, octets...)), nil
		}}

	Guard        = spec.Duration("guard", 10*time.Second, 10*time.Minute, "how long components that run side by side may take")
	ResendAfter  = spec.Duration("resend_after", time.Second, time.Minute, "how long the gateway waits before it resends")
	Retries      = spec.Count("retries", 3, 0, 20, "how often the gateway resends")
	EntryTimeout = spec.Duration("entry_timeout", 10*time.Second, 10*time.Minute, "how long the gateway keeps an entry that is not finished")

	Secret = word("secret", "roamcheck", "the RADIUS secret that the gateway has for the fake AAA server")
	Realm  = word("realm", "roamcheck.invalid", "the realm of the mobiles' identities")
)

func word(name, byDefault, about string) spec.Param[string] {
	const most = 128
	return spec.Param[string]{Name: name, About: about, Default: byDefault, Parse: func(text string) (string, error) {
		if text == "" || len(text) > most {
			return "", fmt.Errorf("want from 1 to %d characters", most)
		}
		return text, nil
	}}
}
