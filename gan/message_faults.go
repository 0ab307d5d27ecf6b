package gan

import (
	"slices"

	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/host"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

func encoded(m *wire.Message) []byte {
	b, _ := m.MarshalBinary() // it has been decoded, or is short
	return b
}

// reading hands the station what a function makes of each segment.
func reading(read func(segment []byte) (seen []byte, fails bool)) fault.Bend {
	return func(w *fault.Wrapper) {
		indicate := w.Indicate
		w.Indicate = func(i host.Indication) {
			fails := false
			if i.Kind == host.Received {
				i.Data, fails = read(i.Data)
			}
			if fails {
				i = host.Indication{Kind: host.Failed}
			}
			indicate(i)
		}
	}
}

// misreading edits each message that fills a segment.
func misreading(edit func(*wire.Message)) fault.Bend {
	return reading(func(segment []byte) ([]byte, bool) {
		m, err := wire.Decode(segment)
		if err != nil {
			return segment, false
		}
		edit(m)
		return encoded(m), false
	})
}

// choking drops the connection over some messages.
func choking(on func(*wire.Message) bool) fault.Bend {
	return reading(func(segment []byte) ([]byte, bool) {
		m, err := wire.Decode(segment)
		return segment, err == nil && on(m)
	})
}

func chokingOnIE(on func(wire.IE) bool) fault.Bend {
	return choking(func(m *wire.Message) bool { return slices.ContainsFunc(m.IEs, on) })
}

func ignoring(types ...wire.MessageType) fault.Bend {
	return misreading(func(m *wire.Message) {
		if slices.Contains(types, m.Type) {
			m.Type = unknownType.kind
		}
	})
}

func writing(edit func(*wire.Message) (keep bool)) fault.Bend {
	return func(w *fault.Wrapper) {
		write := w.Write
		w.Write = func(data []byte) {
			if m, _ := wire.Decode(data); edit(m) {
				write(encoded(m))
			}
		}
	}
}

func messageFaults() []fault.Fault {
	return []fault.Fault{
		mistake("no-classmark", "leaves the Classmark out of its requests", writing(func(m *wire.Message) bool {
			m.IEs = slices.DeleteFunc(m.IEs, func(ie wire.IE) bool { return ie.Type == wire.Classmark })
			return true
		})),
		mistake("leaves-silently", "leaves without a DEREGISTER", writing(func(m *wire.Message) bool { return m.Type != wire.Deregister })),
		mistake("ignores-redirect", "ignores a REGISTER REDIRECT", ignoring(wire.RegisterRedirect)),
		mistake("ignores-deregister", "ignores a DEREGISTER", ignoring(wire.Deregister)),
		mistake("every-cause-congestion", "asks again whatever the cause", misreading(func(m *wire.Message) {
			for i, ie := range m.IEs {
				if ie.Type == wire.RegisterRejectCause || ie.Type == wire.DiscoveryRejectCause {
					m.IEs[i] = wire.NewNumber(ie.Type, wire.Congestion)
				}
			}
		})),
		mistake("segment-is-message", "takes each segment for one message", reading(func(segment []byte) ([]byte, bool) {
			if size := wire.Size(segment); size <= len(segment) {
				return segment[:size], false
			}
			return nil, false
		})),
		mistake("strict-about-ies", "drops the connection over an unknown IE", chokingOnIE(func(ie wire.IE) bool { return !ie.Type.Known() })),
		mistake("one-octet-fields", "knows only types and lengths of one octet", chokingOnIE(func(ie wire.IE) bool { return ie.Type > 127 || len(ie.Value) > 127 })),
		mistake("strict-about-lengths", "drops the connection over a long IE", chokingOnIE(func(ie wire.IE) bool {
			return ie.Type.Form() == wire.Numeric && len(ie.Value) > ie.Type.Size()
		})),
		mistake("strict-about-types", "drops the connection over an unknown message", choking(func(m *wire.Message) bool { return !m.Known() })),
		mistake("trusts-the-length", "crashes on a message that ends within its header", reading(func(segment []byte) ([]byte, bool) {
			if slices.Equal(segment, tooShort.raw) {
				panic("index out of range")
			}
			return segment, false
		})),
		mistake("defaults-for-missing-ies", "makes up the IEs that a REGISTER ACCEPT lacks", misreading(func(m *wire.Message) {
			if m.Type == wire.RegisterAccept && len(m.IEs) == 0 {
				m.IEs = accept(beat).ies
			}
		})),
		mistake("stateless", "follows a DISCOVERY ACCEPT in any state", func(w *fault.Wrapper) {
			var registering bool
			writing(func(m *wire.Message) bool { registering = m.Type == wire.RegisterRequest; return true })(w)
			misreading(func(m *wire.Message) {
				if registering && m.Type == wire.DiscoveryAccept {
					m.Type = wire.RegisterRedirect
				}
			})(w)
		}),
	}
}
