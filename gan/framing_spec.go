package gan

import (
	"github.com/roamcheck/roamcheck/support/spec"
	. "github.com/roamcheck/roamcheck/support/spec/dsl"
	wire "github.com/roamcheck/roamcheck/support/wire/gan"
)

// That a REGISTER ACCEPT has been understood shows in the KEEP ALIVE that follows it.
func framingTable() spec.Table {
	const s = serving
	asked, understood := Precondition(knows(s), hasAsked(s)), Expected(keepsAlive(s, beat, 1))
	return table("framing and faulty messages", standard+" 9 and 11", spec.Assumed, []string{byAddress},
		Entry("GAN-M-SPLIT", "reads a message that is split across segments",
			asked, Stimulus(sendsInPieces(s, accept(beat))), understood,
		),

		Entry("GAN-M-JOINED", "reads two messages in one segment",
			asked, Stimulus(sends(s, accept(beat), barred[0].in(wire.Deregister))), Expected(releases(s), staysAway(s)),
		),

		Entry("GAN-M-UNKNOWN-IE", "skips an unknown IE",
			asked, Stimulus(sends(s, accept(beat).preceded("an unknown IE", unknownShort))), understood,
		),

		Entry("GAN-M-TWO-OCTETS", "skips an unknown IE whose type and length take two octets each",
			asked, Stimulus(sends(s, accept(beat).preceded("an unknown IE of type 4118 and 300 octets", unknownLong))), understood,
		),

		Entry("GAN-M-LONG-IE", "accepts an IE that is longer than defined",
			asked, Stimulus(sends(s, accept(beat).lengthened(wire.TU3906))), understood,
		),

		Entry("GAN-M-TOO-SHORT", "ignores a message that is too short for its header",
			asked, Stimulus(sends(s, tooShort), sends(s, accept(beat))), understood,
		),

		Entry("GAN-M-UNKNOWN-TYPE", "ignores a message of an unknown type",
			asked, Stimulus(sends(s, unknownType), sends(s, accept(beat))), understood,
		),

		Entry("GAN-M-MISSING-IE", "ignores a REGISTER ACCEPT that lacks its IEs",
			asked, Stimulus(sends(s, emptyAccept)), Expected(tu3904Expires(s)),
		),

		Entry("GAN-M-WRONG-STATE", "ignores a DISCOVERY ACCEPT in answer to a REGISTER REQUEST",
			asked, Stimulus(sends(s, discoveryAccept), sends(s, accept(beat))), understood,
		),
	)
}
