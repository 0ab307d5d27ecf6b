package procedure

import "github.com/roamcheck/roamcheck/support/wire/gtpu"

// This file has what TS 29.281 asks of the messages of GTP-U that carry no data.

func isOfPath(t gtpu.MessageType) bool {
	return t == gtpu.EchoRequest || t == gtpu.EchoResponse || t == gtpu.ErrorIndication || t == gtpu.SupportedExtensionHeaders
}

// HasWrongTEID tells whether a message that belongs to no tunnel is on another TEID than 0 (clause 5.1).
func HasWrongTEID(m gtpu.Message) bool { return isOfPath(m.Type) && m.TEID != 0 }

// HasWrongFlagS tells whether such a message lacks the flag S, or an End Marker has it (clause 5.1).
func HasWrongFlagS(m gtpu.Message) bool {
	return (isOfPath(m.Type) && !m.HasSequence) || (m.Type == gtpu.EndMarker && m.HasSequence)
}

// HasWrongRecovery tells whether an Echo Response lacks a Recovery of 0 (clause 7.2.2).
func HasWrongRecovery(m gtpu.Message) bool {
	counter, given := m.Recovery()
	return m.Type == gtpu.EchoResponse && (!given || counter != 0)
}
