package gan

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	peer "github.com/roamcheck/roamcheck/support/peer/gan"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

func does(text string, apply func(*world)) action { return action{Text: text, Apply: apply} }

// making turns checks into the way to a precondition.
func making(checks ...check) action { return does("", spec.All(checks...).Verify) }

// knows is the initial condition of the cases.
func knows(sites ...site) condition {
	var names []string
	for _, s := range sites {
		names = append(names, s.String())
	}
	text := "deregistered, and knowing of no GANC but the " + strings.Join(names, " and the ") + " one"
	return spec.Reached(text, does(text, func(w *world) { w.Reset(w.Variant() == byName, sites...) }))
}

// hasAsked is a station that waits for the answer to its request.
func hasAsked(s site) condition {
	return spec.Reached(fmt.Sprintf("has sent %v to the %v GANC", requestTo(s), s), joins, making(requests(s)))
}

// isRegistered is with a TU3906 that does not expire in a short row.
func isRegistered(s site) condition {
	return spec.Reached(fmt.Sprintf("registered at the %v GANC", s), joins, making(requests(s)), sends(s, accept(5*time.Minute)))
}

func requestTo(s site) wire.MessageType {
	if s == provisioning {
		return wire.DiscoveryRequest
	}
	return wire.RegisterRequest
}

func unsupported(w *world, lacks string) { w.Must(&binding.UnsupportedError{Lacks: lacks}) }

func hasTime(d time.Duration) condition {
	return spec.After(does("there is time for "+d.String(), func(w *world) {
		if w.Slack() > 0 && d > longestRow.Of(w.T) {
			unsupported(w, fmt.Sprintf("%v on the wall clock, and the parameter %s to allow it", d, longestRow.Name))
		}
	}))
}

func triesAtLeast(n int) condition {
	return spec.After(does(fmt.Sprint("its Up Connect Attempt Count is at least ", n), func(w *world) {
		if connectAttempts.Of(w.T) < n {
			unsupported(w, fmt.Sprint("an Up Connect Attempt Count of at least ", n))
		}
	}))
}

var canLeave = spec.After(does("it can be told to leave", func(w *world) {
	if t := w.Target(); t != nil && t.Commands["leave"] == nil {
		unsupported(w, "the command leave in the target file")
	}
}))

var (
	joins      = does("it joins the access point", (*world).Join)
	leaves     = does("it is told to leave GAN", (*world).Leave)
	timePasses = does("time passes", func(*world) {})
	noAnswer   = does("the GANC does not answer", func(*world) {})
)

// obstacle is a [peer.Obstacle] in a row's words.
type obstacle struct {
	peer.Obstacle
	// tries is what the station is doing when it meets the obstacle.
	text, tries string
	// timeout is set for a silent one.
	timeout *spec.Param[time.Duration]
}

const asksPublicDNS, asksInnerDNS = "a query to the public DNS for the name of the %v SEGW", "a tunnel, and in it a query for the name of the %v GANC"

const offersTunnel, dials = "the start of a tunnel to the %v SEGW", "a tunnel, and in it a SYN to the %v GANC"

var (
	publicDNSSilent = obstacle{peer.PublicDNSSilent, "the public DNS is silent", asksPublicDNS, &dnsTimeout}
	publicDNSDenies = obstacle{peer.PublicDNSDenies, "the public DNS does not know the SEGW", asksPublicDNS, nil}
	gatewaySilent   = obstacle{peer.GatewaySilent, "the SEGW is silent", offersTunnel, &ikeTimeout}
	gatewayRefuses  = obstacle{peer.GatewayRefuses, "the SEGW refuses the tunnel", offersTunnel, nil}
	innerDNSSilent  = obstacle{peer.InnerDNSSilent, "the DNS behind the SEGW is silent", asksInnerDNS, &dnsTimeout}
	innerDNSDenies  = obstacle{peer.InnerDNSDenies, "the DNS behind the SEGW does not know the GANC", asksInnerDNS, nil}
	gancSilent      = obstacle{peer.GANCSilent, "the GANC does not answer a SYN", dials, &tcpTimeout}
	gancRefuses     = obstacle{peer.GANCRefuses, "the GANC refuses the TCP connection", dials, nil}
)

func (o obstacle) at(sites ...site) action {
	return does(o.text, func(w *world) {
		for _, s := range sites {
			// With TU3905, nothing on the wire tells a lower layer's own second try from the next attempt.
			if _, known := o.wait(w); !known && !o.BehindGateway() && s != provisioning {
				unsupported(w, "the parameter "+o.timeout.Name)
			}
			w.Obstruct(s, o.Obstacle)
		}
	})
}

// wait is how long the station takes to notice the obstacle.
func (o obstacle) wait(w *world) (d time.Duration, known bool) {
	switch {
	case o.timeout == nil:
		return 0, true
	case w.Stranger() && !w.Gives(*o.timeout):
		return longestSilence, false
	default:
		return o.timeout.Of(w.T), true
	}
}

func recovers(s site) action {
	return does("the network works again", func(w *world) { w.Obstruct(s, peer.None) })
}

// breaks is a failure that the station sees at once.
func breaks(text string, s site, how func(*world, site)) action {
	return does(text, func(w *world) {
		how(w, s)
		w.Failure = peer.Span{From: w.Mark, To: w.Mark}
	})
}

func deletesTunnel(s site) action {
	return breaks("the SEGW deletes the tunnel", s, (*world).DeleteTunnel)
}
func closesTCP(s site) action {
	return breaks("the GANC closes the TCP connection", s, (*world).Finish)
}
func resetsTCP(s site) action { return breaks("the GANC resets the TCP connection", s, (*world).Abort) }

// sends has a GANC send messages in one segment.
func sends(s site, messages ...message) action {
	var texts []string
	for _, m := range messages {
		texts = append(texts, m.text)
	}
	return breaks(fmt.Sprintf("the %v GANC sends %s", s, strings.Join(texts, " and, in the same segment, ")), s, func(w *world, s site) {
		var data []byte
		var signals []string
		for _, m := range messages {
			data, signals = append(data, m.encode(w)...), append(signals, m.kind.String())
		}
		w.Write(s, strings.Join(signals, "+"), data, slices.ContainsFunc(messages, func(m message) bool { return m.malformed }))
	})
}

// sendsInPieces cuts a message within its length, its header and an IE.
func sendsInPieces(s site, m message) action {
	const between = 50 * time.Millisecond
	return does(fmt.Sprintf("the %v GANC sends %s, in four segments", s, m.text), func(w *world) {
		data := m.encode(w)
		for _, piece := range [][]byte{data[:1], data[1:3], data[3:7], data[7:]} {
			w.WaitUntil(w.Now() + between)
			w.Write(s, m.kind.String(), piece, false)
		}
	})
}

func listensOn(s site, port uint16) condition {
	return spec.After(does(fmt.Sprintf("the %v GANC listens on port %d", s, port), func(w *world) { w.ListenOn(s, port) }))
}
