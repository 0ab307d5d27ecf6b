package gan

import (
	"fmt"
	"strings"
	"time"

	"github.com/onsi/gomega"

	peer "github.com/roamcheck/roamcheck/support/peer/gan"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

func checks(text string, verify func(*world)) check { return check{Text: text, Verify: verify} }

func soon(w *world) time.Duration { return w.Now() + reaction.Of(w.T) }

// await fails the row unless there is such an event by some time.
func await(w *world, until time.Duration, f peer.Filter) peer.Event {
	e, ok := w.Await(until, f)
	spec.Expect(w.T, ok, gomega.BeTrue(), w.Seen)
	return e
}

// awaitIn is for the event that a timer brings. The timer has started within a span.
// One that is late is waited for as long again, to say how late it is.
func awaitIn(w *world, started peer.Span, timer peer.Span, f peer.Filter) peer.Event {
	latest := started.To + timer.To + w.Slack()
	e, ok := w.Await(latest+timer.To+reaction.Of(w.T), f)
	if started.Open {
		started.From = max(started.From, w.LastTry)
	}
	from := started.From.Round(time.Millisecond)
	spec.Expect(w.T, ok, gomega.BeTrue(), func() string {
		return fmt.Sprintf("%s, in the %v from t=%v on", w.Seen(), (w.Now() - from).Round(time.Second), from)
	})
	spec.Expect(w.T, e.At, gomega.And(gomega.BeNumerically(">=", started.From+timer.From-w.Slack()), gomega.BeNumerically("<=", latest)), func() string {
		return fmt.Sprintf("%v, which is %v after t=%v", e, (e.At - started.From).Round(time.Millisecond), from)
	})
	return e
}

func exactly(d time.Duration) peer.Span { return peer.Span{From: d, To: d} }

func isRequest(w *world, s site, e peer.Event) {
	spec.Expect(w.T, e.Is(requestTo(s)) && e.Site == s, gomega.BeTrue(), e.String)
	w.Excuse(peer.Any(peer.Progress).At(s))
	w.Mark = e.At
}

func requests(s site) check { return requestsWith(s, "", func(*wire.Message) []string { return nil }) }

func requestsWith(s site, text string, flaws func(*wire.Message) []string) check {
	return checks(fmt.Sprintf("a tunnel, a TCP connection and %v to the %v GANC%s", requestTo(s), s, text), func(w *world) {
		e := await(w, soon(w), peer.Any(peer.Said))
		isRequest(w, s, e)
		found := flaws(e.Message)
		spec.Expect(w.T, found, gomega.BeEmpty(), func() string { return strings.Join(found, "; ") })
	})
}

func requestsInFull(s site) check {
	return requestsWith(s, ", with an IMSI and the other IEs that it needs", func(m *wire.Message) []string {
		flaws := m.Notes()
		if ie, there := m.IEs.Find(wire.MobileIdentity); there {
			if _, ok := ie.IMSI(); !ok {
				flaws = append(flaws, "the Mobile Identity "+ie.Text()+" is no IMSI")
			}
		}
		if m.Skip != 0 {
			flaws = append(flaws, fmt.Sprint("the skip indicator is ", m.Skip))
		}
		return flaws
	})
}

// reaches follows an attempt as far as an obstacle.
func reaches(s site, o obstacle) check {
	return checks(fmt.Sprintf(o.tries, s), func(w *world) {
		met := await(w, soon(w), peer.Any(peer.Met).At(s))
		w.Excuse(peer.Any(peer.Progress).At(s).Until(met.At))
		w.Failure = exactly(met.At)
	})
}

// runsInto follows an attempt until the station has given it up. What it tries
// until then is a part of the same attempt.
func runsInto(s site, o obstacle) check {
	text := reaches(s, o).Text
	if o.BehindGateway() {
		text += "; then the release of the tunnel"
	}
	return checks(text, func(w *world) {
		reaches(s, o).Verify(w)
		wait, known := o.wait(w)
		met := w.Failure.From
		switch end := met + wait; {
		case o.BehindGateway():
			defer w.Wanting(releases(s).Text)()
			released := awaitRelease(w, s, end+reaction.Of(w.T))
			if o.timeout != nil { // which shows when it has given up
				w.Failure.From = released
			}
			if o.Obstacle == peer.GANCRefuses { // which leaves no doubt, so a further SYN is a further attempt
				released = met + w.Slack()
			}
			w.Excuse(peer.Any(peer.Dialled | peer.Met).At(s).Until(released))
			return
		case known:
			w.Failure = exactly(end)
		default:
			w.Failure.To, w.Failure.Open, wait = end, true, oneDiscovery
		}
		w.WaitUntil(met + wait + w.Slack())
		w.Excuse(peer.Any(peer.Progress | peer.Met).At(s))
	})
}

// awaitRelease returns when the release began. The timer may start only once it is complete.
func awaitRelease(w *world, s site, until time.Duration) (began time.Duration) {
	released, ok := w.Await(until, peer.Any(peer.Released).At(s))
	spec.Expect(w.T, ok, gomega.BeTrue(), func() string { return "a tunnel that is still up; from the station, " + w.Seen() })
	w.Failure.To = max(w.Failure.To, released.At)
	if closed, ok := w.Await(w.Now(), peer.Any(peer.Closed).At(s)); ok {
		return closed.At
	}
	return released.At
}

// releases leaves TCP to the rows on the order: it cannot outlive the tunnel.
func releases(s site) check {
	return checks(fmt.Sprintf("the release of the tunnel to the %v SEGW", s), func(w *world) { awaitRelease(w, s, soon(w)) })
}

// holdsNothing is for a tunnel that the gateway has deleted, through which no FIN can come.
// A stranger may wait a while for one to be acknowledged, before it starts its timer.
func holdsNothing(s site) check {
	return checks("no tunnel left", func(w *world) {
		w.Until(reaction.Of(w.T), func() bool { w.Observe(); return !w.HasTunnel(s) })
		spec.Expect(w.T, w.HasTunnel(s), gomega.BeFalse(), func() string { return "no answer to the deletion" })
		w.Excuse(peer.Any(peer.Closed).At(s))
		if w.Stranger() {
			w.Failure.To += tcpLinger.Of(w.T)
		}
	})
}

func releasesInOrder(s site) check {
	return checks("the release of TCP, and after it that of the tunnel", func(w *world) {
		first := await(w, soon(w), peer.Any(peer.Closed|peer.Released).At(s))
		spec.Expect(w.T, first.Kind, gomega.Equal(peer.Closed), func() string { return first.String() + ", and no FIN or RST through it before" })
		awaitRelease(w, s, soon(w))
	})
}

// givesUpAfter counts from the station's request.
func givesUpAfter(s site, name string, timer func(*world) time.Duration) check {
	return checks("when "+name+" has run out and not before, the release of the tunnel", func(w *world) {
		e := awaitIn(w, exactly(w.Mark), exactly(timer(w)), peer.Any(peer.Closed|peer.Released|peer.Said|peer.Began))
		spec.Expect(w.T, e.Site == s && e.Kind&(peer.Closed|peer.Released) != 0, gomega.BeTrue(), e.String)
		if w.Failure = exactly(e.At); e.Kind == peer.Closed {
			awaitRelease(w, s, soon(w))
		}
	})
}

var tu3901Expires = givesUpAfter(provisioning, "TU3901 (30s)", func(*world) time.Duration { return tu3901 })

func tu3904Expires(s site) check {
	return givesUpAfter(s, "TU3904", func(w *world) time.Duration { return tu3904.Of(w.T) })
}

// retriesAfter counts from the failure, and reports the wait as a figure.
func retriesAfter(s site, d time.Duration) check {
	return checks(fmt.Sprintf("a new attempt at the %v site %v after the failure, neither earlier nor later", s, d), func(w *world) {
		e := awaitIn(w, w.Failure, exactly(d), peer.Any(peer.Progress))
		spec.Expect(w.T, e.Site, gomega.Equal(s), e.String)
		w.Count("waited_ms", int((e.At - w.Failure.From).Milliseconds()))
	})
}

func turnsTo(s site) check {
	return checks(fmt.Sprintf("no further attempt there, but one at the %v site", s), func(w *world) {
		e := await(w, w.Failure.To+fallbackWithin.Of(w.T), peer.Any(peer.Began))
		spec.Expect(w.T, e.Site, gomega.Equal(s), e.String)
	})
}

// repeats follows a site through every attempt that a limit allows.
func repeats(s site, limit spec.Param[int], attempt ...check) check {
	one := spec.All(attempt...)
	return checks(fmt.Sprintf("%s attempts, each %v after the last has failed: %s", limit.Name, tu3905, one.Text), func(w *world) {
		n := limit.Of(w.T)
		for i := range n {
			w.Want(fmt.Sprintf("attempt %d of %d at the %v site, %v after the last", i+1, n, s, tu3905))
			if i > 0 {
				retriesAfter(s, tu3905).Verify(w)
			}
			one.Verify(w)
		}
	})
}

// backsOff allows the station to keep its connection meanwhile, or to make a new one.
func backsOff(s site, least time.Duration) check {
	return checks(fmt.Sprintf("%v again, after %v to %v", requestTo(s), least, 2*least), func(w *world) {
		e := awaitIn(w, w.Failure, peer.Span{From: least, To: 2*least + reaction.Of(w.T)}, peer.Any(peer.Said))
		isRequest(w, s, e)
		w.Excuse(peer.Any(peer.Closed | peer.Released).At(s))
	})
}

// staysAway leaves open whether the station tries another site.
func staysAway(s site) check {
	return checks(fmt.Sprintf("no new attempt at the %v site", s), func(w *world) {
		e, returned := w.Await(w.Now()+staysAwayFor.Of(w.T), peer.Any(peer.Progress|peer.Said).At(s))
		spec.Expect(w.T, returned, gomega.BeFalse(), e.String)
		w.Excuse(func(e peer.Event) bool { return e.Site != s })
	})
}

func quietFor(text string, d time.Duration) check {
	return checks(text, func(w *world) {
		spec.Expect(w.T, w.Watch(w.Now()+d, func(peer.Event) bool { return true }), gomega.BeFalse(), w.Seen)
	})
}

// staysDeregistered is as much of the final state as the wire shows, before the new request times out.
var staysDeregistered = quietFor("still GA-RC DEREGISTERED: with the request unanswered, nothing further for 15s", 15*time.Second)

var inTime = checks("all within 3 minutes of joining", func(w *world) {
	took := w.Mark - w.JoinedAt()
	spec.Expect(w.T, took, gomega.BeNumerically("<=", caseLimit+w.Slack()), took.Round(time.Millisecond).String)
})

// keepsAlive counts from the REGISTER ACCEPT.
func keepsAlive(s site, every time.Duration, times int) check {
	return checks(fmt.Sprintf("%v every %v, %d in all", wire.KeepAlive, every, times), func(w *world) {
		for range times {
			e := awaitIn(w, exactly(w.Mark), exactly(every), peer.Any(peer.Said))
			spec.Expect(w.T, e.Is(wire.KeepAlive) && e.Site == s, gomega.BeTrue(), e.String)
			w.Mark = e.At
		}
	})
}

func says(s site, t wire.MessageType) check {
	return checks(fmt.Sprintf("%v to the %v GANC", t, s), func(w *world) {
		e := await(w, soon(w), peer.Any(peer.Said))
		spec.Expect(w.T, e.Is(t) && e.Site == s, gomega.BeTrue(), e.String)
	})
}
