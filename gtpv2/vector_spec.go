package gtpv2

import (
	"encoding/hex"
	"slices"

	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// IEs for the vectors.
const (
	hexRAT    = "52000100 06"
	hexSender = "57000900 8a 00000001 7f000001"
	hexPGW    = "57000901 87 00000000 7f000002"
	hexAPN    = "47001500 0161 066d6e63303031 066d6363303031 0467707273"
	hexQoS    = "50001600 24 09 0000000000 0000000000 0000000000 0000000000"
	hexEBI5   = "49000100 05"
	hexBearer = "5d001f00" + hexEBI5 + hexQoS
)

func createSession(ies ...string) []byte { return message(wire.CreateSessionRequest, ies...) }

func (c codecs) framingTable() spec.Table {
	const bearer5, bearer6 = "5d000500" + hexEBI5, "5d000500 49000100 06"
	const pgwUser = "57000901 85 00000001 7f000001"
	pair := slices.Concat(
		message(wire.CreateBearerResponse, "02000200 1000", "5d000b00 49000100 06 02000200 1000"), message(wire.ModifyBearerRequest, bearer5))
	pair[0] |= 0x10

	return codecTable("framing", standard+" 5, 6.1, 8.2",
		c.vector("GTP-VEC-1", "counts all but four octets in the header's Length (5.5.1)",
			octets("40 01 0009 000001 00 03000100 01"), answers("ok 40010009000001000300010001")),
		c.vector("GTP-VEC-2", "writes each IE after the one before (7.1.2)",
			octets("40 02 000e 0006e5 00 03000100 80 98000100 01"), comesBack),
		c.vector("GTP-VEC-3", "keeps every member of a list, in order (6.1.3)",
			message(wire.ModifyBearerRequest, bearer5, bearer6), comesBack, keeps(bearer5, bearer6)),
		c.vector("GTP-VEC-4", "tells the instances of a mandatory type apart, whichever comes first (6.1.3)",
			createSession(hexPGW, hexSender, hexRAT, hexAPN, "5d000501 49000100 06", hexBearer), comesBack),
		c.vector("GTP-VEC-5", "has the PGW's user plane at instance 1 of a Create Bearer Request (7.2.3)",
			message(wire.CreateBearerRequest, hexEBI5, "5d003600 49000100 00 54000600 21 31 0a 02 30 11", pgwUser, hexQoS), comesBack, keeps(pgwUser)),
		c.vector("GTP-VEC-6", "keeps a flag that applies to the message (8.12)",
			createSession(hexRAT, hexSender, hexAPN, hexBearer, "4d000200 8000"), comesBack, keeps("4d", "0080")),
		c.vector("GTP-VEC-7", "ends a message at its Length when another is piggybacked (5.5.1)",
			pair, answers("ok "+hex.EncodeToString(pair))).Needing(piggybacking),
		c.vector("GTP-VEC-8", "passes over an IE of an unknown type (7.7.1)",
			octets("40 01 000e 000001 00 03000100 01 f0000100 00"), comesBack),
		c.vector("GTP-VEC-9", "passes over an IE with an extended type (8.2.1A)",
			octets("40 01 0010 000001 00 fe000300 7ed9 00 03000100 01"), comesBack),
	)
}

func (c codecs) errorTable() spec.Table {
	const badRAT, shortSender = "52000100 00", "57000500 8a 00000001"
	longer := func(b []byte) []byte { return append(b, 0) }

	rows := []codecDraft{
		c.vector("GTP-ERR-1", "drops a message of a later version (7.7.2)", octets("60 01 0009 000001 00 03000100 01"), answers("discard")),
		c.vector("GTP-ERR-2", "drops a GTPv1 message (7.7.2)", octets("32 01 0004 00000000 0001 00 00"), answers("discard")),
		c.vector("GTP-ERR-3", "drops what is too short for its header (7.7.3)", octets("48 20 0008 00000000 0000"), answers("discard")),
		c.vector("GTP-ERR-4", "rejects a request whose Length is wrong, before it looks for IEs (7.7.3)", longer(createSession(hexSender)), answers("reject 67")),
		c.vector("GTP-ERR-5", "drops a response whose Length is wrong (7.7.3)",
			longer(message(wire.DeleteSessionResponse, "02000200 1000")), answers("discard")),
		c.vector("GTP-ERR-6", "drops a message of an unknown type (7.7.4)", message(250), answers("discard")),
		c.vector("GTP-ERR-7", "reports a missing IE before a short one (7.7.1)", createSession(shortSender, hexRAT, hexBearer), answers("reject 70 71 0")),
		c.vector("GTP-ERR-8", "reports a missing IE before an incorrect one (7.7.1)", createSession(badRAT, hexSender, hexBearer), answers("reject 70 71 0")),
		c.vector("GTP-ERR-9", "reports a short IE before an incorrect one (7.7.1)",
			createSession(badRAT, shortSender, hexAPN, hexBearer), answers("reject 67 87 0")),
		c.vector("GTP-ERR-10", "does not take another instance for a mandatory IE (7.7.9)",
			createSession(hexRAT, hexPGW, hexAPN, hexBearer), answers("reject 70 87 0")),
		c.vector("GTP-ERR-11", "uses the first of a repeated IE (7.7.10)",
			createSession(hexRAT, "52000100 01", hexSender, hexAPN, hexBearer), comesBack, keeps(hexRAT)),
		c.vector("GTP-ERR-12", "needs nothing beside a cause that rejects (6.1.1)", message(wire.CreateSessionResponse, "02000200 4900"), comesBack),
		c.vector("GTP-ERR-13", "does not take 14 digits for an IMEI, nor lose the message over them (7.7.8, 8.10)",
			createSession(hexRAT, hexSender, hexAPN, hexBearer, "4b000700 21436587092143"), comesBack),
		c.vector("GTP-ERR-14", "answers an Echo Request that lacks its Recovery (7.7.6)", octets("40 01 0004 000001 00"), comesBack),
	}
	for i := range rows {
		rows[i] = rows[i].Needing(validation)
	}
	return codecTable("errors, in their order of precedence", standard+" 7.7", rows...)
}
