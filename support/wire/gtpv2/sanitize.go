package gtpv2

// Sanitize returns what a receiver keeps of a message that it accepts, without any piggybacked
// message. Unknown, unexpected, repeated and faulty IEs are left out, surplus octets cut off and
// spare bits cleared. Values may still point into the datagram.
func (g *Grammar) Sanitize(m *Message) *Message {
	kept := NewMessage(m.Type, m.TEID, m.Sequence)
	if kept.HasTEID {
		kept.HasPriority, kept.Priority = m.HasPriority, m.Priority
	}
	if d := g.messages[m.Type]; d != nil {
		kept.IEs = d.sanitize(m.IEs)
	}
	return kept
}

func (s *scope) sanitize(ies IEs) IEs {
	kept := make(IEs, 0, len(ies))
	var seen slotSet
	for _, ie := range ies {
		n := s.find(ie.Key)
		if n < 0 || ie.BadLength || (seen.has(n) && !s.slots[n].List) {
			continue
		}
		seen.add(n)
		switch inner := s.slots[n].inner; {
		case inner == nil && check(ie.Type, ie.Value) == NoRule:
			kept = append(kept, ie.clean(nil))
		case inner != nil && (len(ie.IEs) == 0 || !ie.IEs[len(ie.IEs)-1].BadLength):
			kept = append(kept, IE{Key: ie.Key, IEs: inner.sanitize(ie.IEs)})
		}
	}
	return kept
}

// clean returns a valid IE as a sender would write it. The value may be in the buffer.
func (ie IE) clean(buffer []byte) IE {
	if ie.Type != TypeMonitoringEventInformation {
		ie.Spare = 0
	}
	if (ie.Type == TypeTFT || ie.Type == TypeTAD) && isIgnored(ie.Value) {
		return ie
	}
	if c := codecOf(ie.Type); c.parse != nil {
		ie.Value = c.rewrite(buffer, ie.Value)
	} else if info := ie.Type.Info(); info.Class == Fixed {
		ie.Value = ie.Value[:info.FixedOctets]
	}
	return ie
}
