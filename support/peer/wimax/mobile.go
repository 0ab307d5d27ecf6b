package wimax

import (
	"encoding/binary"
	"encoding/hex"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// Station is a base station. It begins transactions from its client port, and
// takes the gateway's on its server port.
type Station struct {
	ID [6]byte

	name   string
	client netip.AddrPort
}

// Server is where a station takes the gateway's transactions.
func (w *World) Server(s *Station) netip.AddrPort {
	if at := w.PeerAt(s.name); at.IsValid() {
		return at
	}
	return w.PeerAt(BS.Name)
}

// Client is where it begins its own.
func (w *World) Client(s *Station) netip.AddrPort {
	if !s.client.IsValid() {
		s.client = w.Ephemeral(w.Server(s).Addr())
	}
	return s.client
}

// Mobile is a mobile station, as its base station, its supplicant and the AAA server know it.
type Mobile struct {
	MSID       wire.MSID
	NAI        string
	Station    *Station
	Supplicant Supplicant
	Server     Conversation

	sent []*Sent
	// matched are the gateway's messages that a template has taken.
	matched []*Heard
	// since is where in all that was heard its latest entry began.
	since int
	// begun counts the transactions of each function.
	begun map[uint8]uint16
}

// MostMobiles is how many a row may have.
const MostMobiles = 7

// msidsPerRow leaves the rest of a row's to its probes.
const msidsPerRow = 32

// Identify implements [remote.Protocol]. Unless the MSID is given, each run has others.
func (w *World) Identify(s binding.Sockets) {
	block := s.Tag() % (1 << 24)
	if w.Gives(FirstMSID) {
		block = s.Ordinal()
	}
	w.firstMSID += uint64(block) * msidsPerRow
	w.firstTransaction = uint16(s.Tag()%0x7000) + 1
}

func (w *World) mobileNumber(n int) *Mobile {
	id := wire.MSID(binary.BigEndian.AppendUint64(nil, w.firstMSID+uint64(n))[2:])
	m := &Mobile{MSID: id, NAI: hex.EncodeToString(id[:]) + "@" + Realm.Of(w.T), Station: w.Stations[0], begun: map[uint8]uint16{}}
	m.Supplicant.Password = m.password()
	return m
}

func (m *Mobile) password() string { return "password of " + m.NAI }

// NewMobile makes up a mobile at the first station, and has steps act on it.
func (w *World) NewMobile() *Mobile {
	w.mobile = w.mobileNumber(len(w.Mobiles))
	w.Mobiles = append(w.Mobiles, w.mobile)
	return w.mobile
}

// Mobile is the one that steps act on, which is made up if there is none.
func (w *World) Mobile() *Mobile {
	switch {
	case w.running != nil:
		return w.running.mobile
	case w.mobile == nil:
		return w.NewMobile()
	default:
		return w.mobile
	}
}

// TurnTo has steps act on a mobile.
func (w *World) TurnTo(m *Mobile) { w.mobile = m }

// IsAlive implements [remote.Protocol]. R6 has no echo, so a further mobile asks
// to pre-attach. It is a new one each time, since the last one's transaction is open.
func (w *World) IsAlive(wait time.Duration) bool {
	probe := w.mobileNumber(MostMobiles + len(w.probes)%(msidsPerRow-MostMobiles))
	probe.begun[wire.PreAttachmentReq.Function()] = probeTransactions + uint16(len(w.probes))
	w.probes = append(w.probes, probe)
	heard := len(w.heard)
	w.send(probe, PreAttachmentReq)
	return w.Until(wait, func() bool {
		return slices.ContainsFunc(w.heard[heard:], func(h *Heard) bool { return !h.Again && (h.Mobile == nil || slices.Contains(w.probes, h.Mobile)) })
	})
}

// probeTransactions sets the probes' transaction IDs apart, so that an answer is known for theirs even under a wrong MSID.
const probeTransactions = 0x800
