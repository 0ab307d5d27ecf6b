package report

import (
	"io"
	"slices"
	"strings"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/support/wire/ip"
)

// OnPurpose is the comment on each packet of a capture that the tester damaged.
const OnPurpose = "malformed on purpose"

func framed(r spec.Result) []spec.Event {
	return slices.DeleteFunc(slices.Clone(r.Trace), func(e spec.Event) bool { return e.Frame == nil })
}

// capturePath is empty for a row that sent no packet.
func capturePath(r spec.Result) string {
	switch {
	case !slices.ContainsFunc(r.Trace, func(e spec.Event) bool { return e.Frame != nil }):
		return ""
	case r.Variant == "":
		return "pcap/" + r.ID + ".pcapng"
	default:
		return "pcap/" + r.ID + "." + strings.ReplaceAll(r.Variant, ":", "-") + ".pcapng"
	}
}

// secondCapturePath is the capture of a row's second run, if the result has kept that run.
func secondCapturePath(r spec.Result) string {
	if r.Again == nil {
		return ""
	}
	return strings.Replace(capturePath(*r.Again), ".pcapng", ".again.pcapng", 1)
}

// WriteCapture writes a row's packets as pcapng, with an interface for each
// link. Their times are protocol time, counted from the epoch.
func WriteCapture(w io.Writer, r spec.Result) error {
	events := framed(r)
	if len(events) == 0 {
		return nil
	}
	link := func(name string) pcapgo.NgInterface {
		return pcapgo.NgInterface{Name: name, LinkType: layers.LinkTypeEthernet}
	}
	links := []string{events[0].Link}
	section := pcapgo.NgSectionInfo{Application: "roamcheck", Comment: r.Name() + " " + r.Title}
	out, err := pcapgo.NewNgWriterInterface(w, link(links[0]), pcapgo.NgWriterOptions{SectionInfo: section})
	if err != nil {
		return err
	}
	for _, e := range events {
		if !slices.Contains(links, e.Link) {
			links = append(links, e.Link)
			if _, err := out.AddInterface(link(e.Link)); err != nil {
				return err
			}
		}
		var options pcapgo.NgPacketOptions
		if e.Malformed {
			options.Comments = []string{OnPurpose}
		}
		frame := ip.Ethernet(e.Frame.From, e.Frame.Via, e.Frame.Datagram)
		info := gopacket.CaptureInfo{
			Timestamp: time.Unix(0, 0).Add(e.At), InterfaceIndex: slices.Index(links, e.Link),
			CaptureLength: len(frame), Length: len(frame),
		}
		if err := out.WritePacketWithOptions(info, frame, options); err != nil {
			return err
		}
	}
	return out.Flush()
}
