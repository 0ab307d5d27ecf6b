package capture

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/helper/english"
)

// Reason is why a part of the input is not judged.
type Reason int

// The reasons.
const (
	OtherTraffic Reason = iota
	OtherPort
	OtherVersion
	UnknownLink
	Incomplete
	Cut
	TooDeep
	NoMessage
)

// Skip is a reason, with what more is known.
type Skip struct {
	Reason Reason
	Detail string
}

// Skipped counts by reason.
type Skipped struct{ counts map[Skip]int }

// mostDetails bounds the memory, and detailsShown a line.
const mostDetails, detailsShown = 256, 6

// Add counts one.
func (s *Skipped) Add(skip Skip) { s.add(skip, 1) }

func (s *Skipped) add(skip Skip, n int) {
	if n == 0 {
		return
	}
	if s.counts == nil {
		s.counts = map[Skip]int{}
	}
	if len(s.counts) >= mostDetails && s.counts[skip] == 0 {
		skip.Detail = ""
	}
	s.counts[skip] += n
}

// AsSkipped is what a datagram counts as if its reader makes nothing of it.
func (d Datagram) AsSkipped() Skip {
	switch {
	case d.Protocol == GTPv1:
		return Skip{Reason: OtherVersion}
	case d.ICMP:
		return Skip{OtherTraffic, "ICMP"}
	case d.Protocol != Unknown && (len(d.Payload) > 0 || !d.Snapped):
		return Skip{OtherTraffic, names[d.Protocol]}
	case len(d.Payload) == 0 && d.Snapped:
		return Skip{Reason: Cut}
	case isWhole(d.Payload) && byFirstOctets(d.Payload) == GTPv2:
		return Skip{OtherPort, fmt.Sprint("--port ", min(d.Src.Port(), d.Dst.Port()))}
	case isWhole(d.Payload) && byFirstOctets(d.Payload) == WiMAX:
		return Skip{OtherPort, fmt.Sprint("--port wimax=", min(d.Src.Port(), d.Dst.Port()))}
	}
	return Skip{OtherTraffic, cmp.Or(udpNames[d.Dst.Port()], udpNames[d.Src.Port()], "UDP")}
}

var names = map[Protocol]string{GTPv2: "GTPv2-C", GTPU: "GTP-U", WiMAX: "WiMAX R6", GAN: "GAN", MOMBASA: "Mobile IP"}

// sentences have a place for the count with its noun, and one for the details.
var sentences = [...]struct{ noun, text string }{
	OtherTraffic: {"packet", "skipped %s of other traffic%s"},
	OtherPort:    {"packet", "skipped %s of other traffic with the look of a known protocol; to have it read, name its port%s"},
	OtherVersion: {"packet", "skipped %s of GTPv1, which shares its port with GTPv2-C%s"},
	UnknownLink:  {"packet", "skipped %s of an unknown link type%s"},
	Incomplete:   {"datagram", "skipped %s whose fragments were never completed%s"},
	Cut:          {"packet", "did not judge %s cut by the snap length%s; capture with -s 0"},
	TooDeep:      {"packet", "skipped %s with more than " + fmt.Sprint(maxHeaders) + " headers%s"},
	NoMessage:    {"line", "skipped %s of text without a message%s"},
}

// Lines has a sentence for each reason.
func (s *Skipped) Lines() (lines []string) {
	for reason, sentence := range sentences {
		total, details := 0, []string{}
		for _, skip := range slices.SortedFunc(maps.Keys(s.counts), func(a, b Skip) int { return cmp.Or(s.counts[b]-s.counts[a], cmp.Compare(a.Detail, b.Detail)) }) {
			if skip.Reason != Reason(reason) {
				continue
			}
			if total += s.counts[skip]; skip.Detail != "" && len(details) < detailsShown {
				details = append(details, map[bool]string{true: skip.Detail, false: fmt.Sprint(skip.Detail, ": ", s.counts[skip])}[skip.Reason == OtherPort])
			}
		}
		detail := ""
		if len(details) > 0 {
			detail = " (" + strings.Join(details, ", ") + ")"
		}
		if total > 0 {
			lines = append(lines, fmt.Sprintf(sentence.text, english.Count(total, sentence.noun), detail))
		}
	}
	return lines
}
