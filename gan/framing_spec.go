package gan

import (
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

// That a REGISTER ACCEPT has been understood shows in the KEEP ALIVE that follows it.
func framingTable() spec.Table {
	const s = serving
	asked, understood := precondition(knows(s), hasAsked(s)), expected(keepsAlive(s, beat, 1))
	return table("framing and faulty messages", standard+" 9 and 11", spec.Assumed, []string{byAddress},
		entry("GAN-M-SPLIT", "reads a message that is split across segments",
			asked, stimulus(sendsInPieces(s, accept(beat))), understood,
		),

		entry("GAN-M-JOINED", "reads two messages in one segment",
			asked, stimulus(sends(s, accept(beat), barred[0].in(wire.Deregister))), expected(releases(s), staysAway(s)),
		),

		entry("GAN-M-UNKNOWN-IE", "skips an unknown IE",
			asked, stimulus(sends(s, accept(beat).preceded("an unknown IE", unknownShort))), understood,
		),

		entry("GAN-M-TWO-OCTETS", "skips an unknown IE whose type and length take two octets each",
			asked, stimulus(sends(s, accept(beat).preceded("an unknown IE of type 4118 and 300 octets", unknownLong))), understood,
		),

		entry("GAN-M-LONG-IE", "accepts an IE that is longer than defined",
			asked, stimulus(sends(s, accept(beat).lengthened(wire.TU3906))), understood,
		),

		entry("GAN-M-TOO-SHORT", "ignores a message that is too short for its header",
			asked, stimulus(sends(s, tooShort), sends(s, accept(beat))), understood,
		),

		entry("GAN-M-UNKNOWN-TYPE", "ignores a message of an unknown type",
			asked, stimulus(sends(s, unknownType), sends(s, accept(beat))), understood,
		),

		entry("GAN-M-MISSING-IE", "ignores a REGISTER ACCEPT that lacks its IEs",
			asked, stimulus(sends(s, emptyAccept)), expected(tu3904Expires(s)),
		),

		entry("GAN-M-WRONG-STATE", "ignores a DISCOVERY ACCEPT in answer to a REGISTER REQUEST",
			asked, stimulus(sends(s, discoveryAccept), sends(s, accept(beat))), understood,
		),
	)
}
