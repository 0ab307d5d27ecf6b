package slotrules

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Kind is what a [Remark] is about.
type Kind int

// The kinds of remark.
const (
	WrongInterface Kind = iota
	NoAddress
	NoBearer
	WrongSize
	Mixed
)

// Remark is something odd about an IE in its slot.
type Remark struct {
	Kind       Kind
	IE, Within wire.Key
	Text       string
	// Clause is where the standard forbids it, and is empty if it does not.
	Clause string
}

func (r Remark) String() string {
	if r.Within.Type != 0 {
		return fmt.Sprint(r.IE, " in ", r.Within, " ", r.Text)
	}
	return fmt.Sprint(r.IE, " ", r.Text)
}

// Remarks goes through a message's IEs. It leaves faulty values to the grammar.
func Remarks(g *wire.Grammar, m *wire.Message) (remarks []Remark) {
	d, _ := g.Definition(m.Type)
	remarks = remarksIn(nil, d, d.Slots, m.IEs, wire.Key{})
	if m.Type == wire.DeletePDNConnectionSetRequest {
		has := slices.DeleteFunc(Alternatives(m.Type), func(k wire.Key) bool { return len(m.IEs.All(k.Type, k.Instance)) == 0 })
		if len(has) > 1 {
			remarks = append(remarks, Remark{Kind: Mixed, IE: has[1], Text: fmt.Sprint("is of another kind of node than ", has[0]), Clause: d.Clause})
		}
	}
	return remarks
}

func remarksIn(remarks []Remark, d wire.Definition, slots []wire.Slot, ies wire.IEs, within wire.Key) []Remark {
	for i := range ies {
		ie := &ies[i]
		if ie.BadLength || (ie.IEs == nil && ie.Type != wire.TypeFTEID && ie.Type != wire.TypeEBI && ie.Type != wire.TypeIntegerNumber) {
			continue
		}
		slot := wire.SlotFor(slots, ie.Key)
		add := func(k Kind, clause, text string) { remarks = append(remarks, Remark{k, ie.Key, within, text, clause}) }
		switch {
		case slot == nil:
		case ie.IEs != nil:
			remarks = remarksIn(remarks, d, slot.Slots, ie.IEs, ie.Key)
		case ie.Type == wire.TypeFTEID:
			onFTEID(d, slot, ie.Value, add)
		case ie.Type == wire.TypeIntegerNumber:
			if sizes := NumberSizes(slot); sizes != nil && !slices.Contains(sizes, len(ie.Value)) {
				add(WrongSize, "8.118", fmt.Sprintf("has a length of %d, where that of a %s is %d", len(ie.Value), slot.Purpose, slices.Max(sizes)))
			}
		case len(ie.Value) > 0 && ie.Value[0]&0xf == 0 && !IsOfNewBearer(d.Type, slot) && !procedure.CauseIn(ies).Rejects():
			add(NoBearer, "", "is 0, which names no bearer")
		}
	}
	return remarks
}

// onFTEID holds only the forwarding tunnels of an SGW to their interface types, since no other table prescribes one.
func onFTEID(d wire.Definition, slot *wire.Slot, value []byte, add func(k Kind, clause, text string)) {
	const hasIPv4, hasIPv6, typeBits, addressAt = 0x80, 0x40, 0x3f, 5
	if len(value) < addressAt+4 || value[0]&(hasIPv4|hasIPv6) == 0 {
		return
	}
	if is, want := wire.Interface(value[0]&typeBits), Interfaces(d.Type, slot); want != nil && !slices.Contains(want, is) {
		clause, names := "", []string{}
		if d.Type == wire.CreateIndirectDataForwardingTunnelResponse && !strings.HasPrefix(slot.Purpose, "Sender") {
			clause = d.Clause
		}
		for _, i := range want[:min(len(want), 5)] {
			names = append(names, fmt.Sprintf("%d (%v)", i, i))
		}
		add(WrongInterface, clause, fmt.Sprintf("has the interface type %d (%v), where the %s has %s", is, is, slot.Purpose, strings.Join(names, " or ")))
	}
	// An AMF has no SGW, and gives zeros in its place (clauses 7.3.1 and 7.3.6).
	if (d.Type == wire.ForwardRelocationRequest || d.Type == wire.ContextResponse) && strings.HasPrefix(slot.Purpose, "SGW S1") {
		return
	}
	addresses := value[addressAt:]
	if value[0]&hasIPv4 != 0 {
		if binary.BigEndian.Uint32(addresses) == 0 {
			add(NoAddress, "", "has the address 0.0.0.0, to which nothing can be sent")
		}
		addresses = addresses[4:]
	}
	if value[0]&hasIPv6 != 0 && len(addresses) >= 16 && [16]byte(addresses) == [16]byte{} {
		add(NoAddress, "", "has the address ::, to which nothing can be sent")
	}
}
