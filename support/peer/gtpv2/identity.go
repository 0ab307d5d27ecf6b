package gtpv2

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/roamcheck/roamcheck/support/binding"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Rows that share a node tell their messages apart by what they have made up.
// Each sequence number, TEID and MEI holds the row's tag, and each row has a
// block of IMSIs to itself.

const (
	// Of the 23 bits of a request's sequence number, tagBits are the tag.
	tagBits, countBits = 12, 11
	teidMark           = 0x5a << 24
	meiMark            = "00100100"
	imsisPerRow        = 8
)

// UnknownTEID is one that a node is most unlikely to have given out.
const UnknownTEID = 0xfeedc0de

// Identify implements [remote.Protocol].
func (w *World) Identify(s binding.Sockets) {
	w.tag = shortened(s.Tag())
	block, err := s.Lease(int(min(w.subscribers().count/imsisPerRow, 1<<20)))
	w.Must(err)
	w.block = uint64(block)
}

func shortened(tag uint32) uint32 { return tag%(1<<tagBits-1) + 1 }

// fresh returns a number that no other row has.
func (w *World) fresh() uint32 {
	w.made++
	return w.tag<<countBits | w.made%(1<<countBits)
}

func tagIn(number uint32) uint32 { return number & (wire.CommandBit - 1) >> countBits }

// isOwn tells whether a message from a shared node is about this row.
func (w *World) isOwn(m *wire.Message) bool {
	onOwnTEID := w.sessionOf(m) != nil
	switch {
	case !definition(m.Type).Kind.IsReply():
		return onOwnTEID
	case m.Sequence&wire.CommandBit != 0 && m.TEID&(0xff<<24) == teidMark:
		return onOwnTEID // the number may be that of the node's own Command
	case tagIn(m.Sequence) == w.tag:
		return true
	default:
		// Another row may have asked after a TEID that the node has since given to this one.
		return onOwnTEID && !slices.ContainsFunc(w.Sockets().OtherTags(), func(tag uint32) bool { return shortened(tag) == tagIn(m.Sequence) })
	}
}

// Endpoint makes up a tunnel endpoint of a fake peer.
func (w *World) Endpoint(side Side, i wire.Interface) wire.FTEID {
	return wire.NewFTEID(i, teidMark|w.fresh(), w.Peer(side).Addr())
}

func (w *World) subscribers() IMSIRange {
	r := Subscribers.Of(w.T)
	if network := Network.Of(w.T); r.count == 0 {
		r.first, _ = strconv.ParseUint((network.MCC + network.MNC + "0000000000")[:15], 10, 64) // all digits
		r.count = 100_000
	}
	return r
}

func (w *World) imsi(n uint64) wire.IMSI {
	return wire.IMSI(fmt.Sprintf("%015d", w.subscribers().first+w.block*imsisPerRow+n))
}

// newIMSI leaves the block's first to probes, and passes over those in use.
func (w *World) newIMSI() (imsi wire.IMSI) {
	for range imsisPerRow {
		imsi, w.imsis = w.imsi(1+w.imsis%(imsisPerRow-1)), w.imsis+1
		if !slices.ContainsFunc(w.Sessions, func(s *Session) bool { return s.Open && s.IMSI == imsi }) {
			break
		}
	}
	return imsi
}

func (w *World) newMEI() wire.MEI { return wire.MEI(fmt.Sprintf("%s%08d", meiMark, w.fresh())) }

// sessionOf goes by the header's TEID. A Create Session Request has none yet, so
// it goes by the MEI, or by the IMSI if the node has not passed that on.
func (w *World) sessionOf(m *wire.Message) *Session {
	is := func(s *Session) bool {
		return m.TEID == s.Near.TEID || m.TEID == s.Far.TEID || slices.Contains(s.former, m.TEID)
	}
	if m.Type == wire.CreateSessionRequest {
		imsi, _ := wire.Get[wire.IMSI](m.IEs, 0)
		is = func(s *Session) bool { return s.IMSI == imsi }
		if mei, _ := wire.Get[wire.MEI](m.IEs, 0); len(mei) == 16 && strings.HasPrefix(string(mei), meiMark) {
			is = func(s *Session) bool { return s.MEI == mei }
		}
	}
	for _, s := range slices.Backward(w.Sessions) {
		if is(s) {
			return s
		}
	}
	return nil
}
