// Package dissect decodes messages for people and for scripts, with every rule
// that each breaks.
package dissect

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/roamcheck/roamcheck/internal/helper/termtext"
	"github.com/roamcheck/roamcheck/internal/support/capture"
	"github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Message is one line of decode --json.
type Message struct {
	// Packet is the number in a capture, and Line that in a text.
	Packet int       `json:"packet,omitempty"`
	Line   int       `json:"line,omitempty"`
	Time   time.Time `json:"time,omitzero"`
	Src    string    `json:"src,omitempty"`
	Dst    string    `json:"dst,omitempty"`

	Protocol    string  `json:"protocol"`
	Type        int     `json:"type"`
	Name        string  `json:"name"`
	TEID        *uint32 `json:"teid,omitempty"`
	Sequence    *uint32 `json:"sequence,omitempty"`
	Priority    *uint8  `json:"priority,omitempty"`
	Piggybacked bool    `json:"piggybacked,omitempty"`
	// R6 is the rest of a WiMAX header.
	*R6
	IEs []IE `json:"ies"`
	// Problems is empty for a valid message. Notes are worth a look, but break no rule.
	Problems []Problem `json:"problems"`
	Notes    []string  `json:"notes,omitempty"`

	tree, place string
}

// IE is an information element.
type IE struct {
	Type     int    `json:"type"`
	Instance int    `json:"instance"`
	Name     string `json:"name"`
	// Value is left out for a group, an opaque type and an invalid value.
	Value json.RawMessage `json:"value,omitempty"`
	// Text is a value of GTPv2-C in words, where those say more. Key material has Keys and Hex only if it is asked for.
	Text string `json:"text,omitempty"`
	Keys string `json:"keys,omitempty"`
	Hex  string `json:"hex,omitempty"`
	IEs  []IE   `json:"ies,omitempty"`
}

// Problem is a rule that a message breaks.
type Problem struct {
	Clause string `json:"clause"`
	Text   string `json:"text"`
	// Reaction is what a GTPv2-C receiver does, with this cause and offending IE.
	Reaction string     `json:"reaction,omitempty"`
	Cause    int        `json:"cause,omitempty"`
	IE       *gtpv2.Key `json:"ie,omitempty"`
}

// Decoder says how much a message is to hold.
type Decoder struct {
	Grammar *gtpv2.Grammar
	// Keys shows key material. TextOnly leaves out what only JSON has.
	Keys, TextOnly bool
}

// Messages decodes those of a datagram. It returns none for other traffic.
func (o Decoder) Messages(d capture.Datagram) (messages []Message) {
	switch d.Protocol {
	case capture.GTPv2:
		messages = o.gtpv2(d.Payload)
	case capture.WiMAX:
		messages = []Message{o.wimax(d.Payload)}
	case capture.GAN:
		messages = decodeGAN(d.Payload)
	case capture.MOMBASA:
		messages = decodeMOMBASA(d)
	default:
	}
	for i := range messages {
		m := &messages[i]
		if m.Packet, m.place = d.Number, d.Place(); d.FromText {
			m.Line, m.Packet = d.Number, 0
		}
		if year := d.Time.UTC().Year(); year >= 0 && year <= 9999 {
			m.Time = d.Time.UTC()
		}
		switch {
		case d.ICMP:
			m.Src, m.Dst = d.Src.Addr().String(), d.Dst.Addr().String()
		case d.Src.IsValid():
			m.Src, m.Dst = d.Src.String(), d.Dst.String()
		}
		if d.Snapped {
			m.Problems, m.Notes = []Problem{}, []string{"the capture has only the start of this message, so it is not judged"}
		}
	}
	return messages
}

// AppendTree appends the message as a tree, followed by its problems.
func (m *Message) AppendTree(b []byte) []byte {
	b = append(b, m.place...)
	if !m.Time.IsZero() {
		b = m.Time.AppendFormat(append(b, "  "...), "2006-01-02T15:04:05.000000Z")
	}
	if m.Src != "" {
		b = append(append(append(append(b, "  "...), m.Src...), " -> "...), m.Dst...)
	}
	if m.Piggybacked {
		b = append(b, ", piggybacked"...)
	}
	b = append(append(b, "  "...), termtext.Lines(strings.TrimSuffix(m.tree, "\n"))...)
	for _, p := range m.Problems {
		text := "  PROBLEM " + p.Clause + ": " + p.Text
		if p.Cause != 0 {
			text += fmt.Sprintf("; a receiver would %s, with cause %v", p.Reaction, gtpv2.CauseValue(p.Cause))
		} else if p.Reaction != "" && p.Reaction != gtpv2.Accept.String() {
			text += "; a receiver would " + p.Reaction
		}
		b = append(append(b, '\n'), termtext.Line(text)...)
	}
	for _, note := range m.Notes {
		b = append(append(b, "\n  note: "...), termtext.Line(note)...)
	}
	return append(b, '\n')
}

func (m Message) String() string { return string(m.AppendTree(nil)) }

func toJSON[V any](v V) json.RawMessage {
	text, _ := json.Marshal(v) // values are numbers, strings and structs of them
	return text
}
