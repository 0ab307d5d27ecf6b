package gan

import (
	"time"

	"github.com/roamcheck/roamcheck/support/spec"
)

// The values that the cases give.
const (
	tu3901, tu3905 = 30 * time.Second, 10 * time.Second
	// firstRetry is TU3903 after it has been doubled once.
	firstRetry = 2 * time.Minute
	caseLimit  = 3 * time.Minute
)

// What is taken of a stranger that does not say how long it waits for a silent peer.
const (
	// longestSilence is all that the limit of 81.2.4.5 leaves.
	longestSilence = caseLimit - tu3905
	// oneDiscovery is how long further tries count as the same attempt. It is less than TU3903 ever is.
	oneDiscovery = 55 * time.Second
)

// The defaults of the three time-outs are the reference's, and do not hold for a stranger.
var (
	dnsTimeout = spec.Duration("dns_timeout", 5*time.Second, time.Hour, "how long the station waits for a silent name server")
	ikeTimeout = spec.Duration("ike_timeout", 20*time.Second, time.Hour, "how long it waits for a silent security gateway")
	tcpTimeout = spec.Duration("tcp_timeout", 15*time.Second, time.Hour, "how long it waits for an answer to its SYN")

	tcpLinger = spec.Duration("tcp_linger", 3*time.Second, time.Minute, "how long it may take to release TCP once the tunnel has been deleted")
	reaction  = spec.Duration("reaction", 10*time.Second, 10*time.Minute, "how long it may take over what no timer delays, such as connecting")

	connectAttempts  = spec.Count("connect_attempts", 3, 1, 20, "its Up Connect Attempt Count")
	registerAttempts = spec.Count("register_attempts", 3, 1, 20, "how many expiries of TU3904 make it give a GANC up")
	tu3904           = spec.Duration("tu3904", 30*time.Second, 10*time.Minute, "how long it waits for an answer to a REGISTER REQUEST")
	fallbackWithin   = spec.Duration("fallback_within", 130*time.Second, time.Hour, "how soon it turns to the next GANC, once it has given one up")
	staysAwayFor     = spec.Duration("stays_away_for", 130*time.Second, time.Hour, "how long a station that has been barred is watched")

	discriminator = spec.Count("discriminator", 0, 0, 1, "the protocol discriminator under which GA-RC messages are sent to it")
	longestRow    = spec.Duration("longest_row", 15*time.Minute, 24*time.Hour, "on the wall clock: rows that are known to take longer are left out")
)
