package wimax

import (
	"encoding/binary"
	"encoding/hex"
	"net/netip"
	"slices"
	"time"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/wimax"
)

// Station is a base station. It begins transactions from its client port, and
// receives the gateway's transactions on its server port.
type Station struct {
	ID [6]byte

	name   string
	client netip.AddrPort
}

// Server is the address at which a station receives the gateway's transactions.
func (w *World) Server(s *Station) netip.AddrPort {
	if at := w.PeerAt(s.name); at.IsValid() {
		return at
	}
	return w.PeerAt(BS.Name)
}

// Client is the address from which a station begins its own transactions.
func (w *World) Client(s *Station) netip.AddrPort {
	if !s.client.IsValid() {
		w.ChangeClientPort(s)
	}
	return s.client
}

// ChangeClientPort has a station begin its later transactions from another port.
func (w *World) ChangeClientPort(s *Station) { s.client = w.Ephemeral(w.Server(s).Addr()) }

// Mobile is a mobile station, as its base station, its supplicant and the AAA server know it.
type Mobile struct {
	MSID       wire.MSID
	NAI        string
	Station    *Station
	Supplicant Supplicant
	Server     Conversation
	// Edits change every message that the station sends about the mobile.
	Edits []Edit
	// IgnoresExit has the station leave the gateway's network exit and de-registration unanswered.
	IgnoresExit bool

	// password is the one that the AAA server wants.
	password string
	sent     []*Sent
	// entry is the MS_PreAttachment_Req that began the mobile's latest network entry.
	entry *Sent
	// matched are the gateway's messages that have matched a template.
	matched []*Heard
	// since is the index in World.heard at which the mobile's latest network entry began.
	since int
	// begun counts the transactions of each function.
	begun map[uint8]uint16
}

// MostMobiles is how many mobiles a row may have.
const MostMobiles = 7

// Each row gets msidsPerRow MSIDs: those of its mobiles, one for the control of [World.Audit], and those of its probes.
const msidsPerRow, firstProbe = 32, MostMobiles + 1

// Identify implements [remote.Protocol]. Unless the parameter msid is given, each run uses different MSIDs.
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
	m.password = "password of " + m.NAI
	m.Supplicant.Password = m.password
	return m
}

// NewMobile creates a mobile at the first station. Later steps act on this mobile.
func (w *World) NewMobile() *Mobile {
	w.mobile = w.mobileNumber(len(w.Mobiles))
	w.Mobiles = append(w.Mobiles, w.mobile)
	return w.mobile
}

// Mobile returns the mobile that steps act on. If there is none yet, it creates one.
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

// TurnTo makes later steps act on the given mobile.
func (w *World) TurnTo(m *Mobile) { w.mobile = m }

// IsAlive implements [remote.Protocol]. R6 has no echo, so a further mobile asks
// to pre-attach. Each probe is a new mobile, since the previous probe's transaction is still open.
func (w *World) IsAlive(wait time.Duration) bool {
	defer w.SetAside(spec.Probe)()
	probe := w.mobileNumber(firstProbe + len(w.probes)%(msidsPerRow-firstProbe))
	probe.begun[wire.PreAttachmentReq.Function()] = probeTransactions + uint16(len(w.probes))
	w.probes = append(w.probes, probe)
	heard := len(w.heard)
	w.send(probe, PreAttachmentReq)
	return w.Until(wait, func() bool {
		return slices.ContainsFunc(w.heard[heard:], func(h *Heard) bool { return !h.Again && (h.Mobile == nil || slices.Contains(w.probes, h.Mobile)) })
	})
}

// probeTransactions sets the probes' transaction IDs apart, so that the answer
// to a probe is recognised even if it has a wrong MSID.
const probeTransactions = 0x800
