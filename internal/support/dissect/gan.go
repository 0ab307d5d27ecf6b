package dissect

import (
	"encoding/hex"

	"github.com/roamcheck/roamcheck/support/wire/gan"
)

// decodeGAN reads a line as a segment, which may hold several messages.
func decodeGAN(payload []byte) (messages []Message) {
	var stream gan.Stream
	whole := stream.Feed(payload)
	if rest := stream.Rest(); len(rest) > 0 {
		whole = append(whole, rest)
	}
	for _, b := range whole {
		out := Message{Protocol: "gan", Name: "GAN message", tree: "GAN message", IEs: []IE{}, Problems: []Problem{}}
		m, err := gan.Decode(b)
		if m != nil {
			out.Type, out.Name, out.tree, out.IEs = int(m.Type), m.Name(), m.Tree(), convertGAN(m.IEs)
		}
		if err != nil {
			out.Problems = append(out.Problems, Problem{Clause: "TS 44.318 11", Text: err.Error()})
		} else {
			out.Notes = m.Notes()
		}
		messages = append(messages, out)
	}
	return messages
}

func convertGAN(from gan.IEs) []IE {
	ies := []IE{}
	for _, ie := range from {
		out := IE{Type: int(ie.Type), Name: ie.Type.String(), Hex: hex.EncodeToString(ie.Value)}
		if n, isNumber := ie.Number(); isNumber {
			out.Value = toJSON(n)
		} else if text, ok := ie.Typed(); ok {
			out.Value = toJSON(text)
		}
		ies = append(ies, out)
	}
	return ies
}
