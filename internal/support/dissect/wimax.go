package dissect

import (
	"encoding/hex"

	"github.com/roamcheck/roamcheck/support/wire/wimax"
)

// R6 is what the header of a WiMAX message has beside its type.
type R6 struct {
	Function    uint8  `json:"function"`
	Op          uint8  `json:"opid"`
	Flags       uint8  `json:"flags"`
	MSID        string `json:"msid"`
	Transaction uint16 `json:"transaction"`
}

func (o Decoder) wimax(payload []byte) Message {
	const source = "ITRI-WiMAXT 2"
	out := Message{Protocol: "wimax", Name: "R6 message", tree: "R6 message", IEs: []IE{}, Problems: []Problem{}}
	m, err := wimax.Decode(payload)
	if err != nil {
		out.Problems = append(out.Problems, Problem{Clause: source, Text: err.Error()})
	}
	if m == nil {
		return out
	}
	out.Type, out.Name, out.Notes = int(m.Kind.Type()), m.Name(), m.Notes()
	out.R6 = &R6{Function: m.Kind.Function(), Op: uint8(m.Op), Flags: uint8(m.Flags), MSID: m.MSID.String(), Transaction: m.Transaction}
	if err == nil { // after an error, a TLV that seems to be missing may only be unread
		for _, text := range m.Problems() {
			out.Problems = append(out.Problems, Problem{Clause: source, Text: text})
		}
	}
	if !o.Keys && withholdAK(m.TLVs) {
		out.Notes = append(out.Notes, withheld)
	}
	out.tree, out.IEs = m.Tree(), convertTLVs(m.TLVs)
	return out
}

func withholdAK(tlvs wimax.TLVs) (found bool) {
	for i := range tlvs {
		isKey := tlvs[i].Type == wimax.AK
		if withholdAK(tlvs[i].TLVs) || isKey {
			tlvs[i].Value, found = nil, true
		}
	}
	return found
}

func convertTLVs(tlvs wimax.TLVs) []IE {
	ies := []IE{}
	for _, tlv := range tlvs {
		ie := IE{Type: int(tlv.Type), Name: tlv.Type.String(), Hex: hex.EncodeToString(tlv.Value), IEs: convertTLVs(tlv.TLVs)}
		switch n, isNumber := tlv.Number(); {
		case isNumber:
			ie.Value = toJSON(n)
		case tlv.Type.Form() == wimax.Text:
			ie.Value = toJSON(string(tlv.Value))
		case tlv.Type.Form() == wimax.Identifier && tlv.Fits():
			ie.Value = toJSON(tlv.Text())
		}
		ies = append(ies, ie)
	}
	return ies
}
