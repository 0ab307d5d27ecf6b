package noderows

import (
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// The rules that several rows share. A report takes the failures of such rows for one flaw if the node reacts alike.
var (
	rejectsFaultyIE  = &spec.Rule{Breach: "never rejects a request for a faulty IE", Case: "a request with a faulty IE"}
	rejectsMissingIE = &spec.Rule{
		Breach: "does not report a missing mandatory IE", Case: "a request that lacks a mandatory IE",
		PartOf: rejectsFaultyIE,
	}
	rejectsShortIE = &spec.Rule{
		Breach: "does not report an IE of the wrong length", Case: "a request with an IE of the wrong length",
		PartOf: rejectsFaultyIE,
	}
	rejectsIncorrectIE = &spec.Rule{
		Breach: "does not report an incorrect mandatory IE", Case: "a request with an incorrect mandatory IE",
		PartOf: rejectsFaultyIE,
	}
	reportsConditionalIE = &spec.Rule{
		Breach: "does not report a missing conditional IE as such", Case: "a request that lacks a conditional IE",
		PartOf: rejectsFaultyIE,
	}
	namesOffendingIE   = &spec.Rule{Breach: "names another IE than the offending one"}
	rejectsWrongLength = &spec.Rule{Breach: "does not check a header's Length", Case: "a request whose Length is wrong"}

	skipsIEs = &spec.Rule{
		Breach: "never ignores an IE that it does not expect",
		Case:   "a message with an unknown, unexpected or repeated IE",
	}
	skipsUnknownIE = &spec.Rule{
		Breach: "does not ignore an unknown IE", Case: "a message with an unknown IE", PartOf: skipsIEs,
	}
	skipsUnexpectedIE = &spec.Rule{
		Breach: "does not ignore an IE that is not for the message", Case: "a request with an IE that is not for it",
		PartOf: skipsIEs,
	}
	usesFirstOfRepeatedIE = &spec.Rule{
		Breach: "does not use the first of a repeated IE", Case: "a request with a repeated IE", PartOf: skipsIEs,
	}
	toleratesLengths = &spec.Rule{
		Breach: "does not tolerate an IE that is long, or optional and short",
		Case:   "a request with an IE that is long, or optional and short",
	}
	answersFaultyEcho = &spec.Rule{
		Breach: "mishandles an Echo Request with a faulty IE", Case: "an Echo Request with a faulty IE",
	}
	dropsWhatIsNotForIt = &spec.Rule{Breach: "answers a message that it should drop"}

	answersCommands    = &spec.Rule{Breach: "does not serve Commands", Case: "Commands"}
	reportsUnknownTEID = &spec.Rule{
		Breach: "does not report an unknown TEID with cause 64 on TEID 0", Case: "a request on an unknown TEID",
	}
	reportsUnknownBearer = &spec.Rule{
		Breach: "does not report an unknown bearer with cause 64", Case: "a request for an unknown bearer",
	}
	repliesToSourcePort  = &spec.Rule{Breach: "does not reply to the port that a request came from"}
	copiesSequenceNumber = &spec.Rule{Breach: "does not answer under the request's sequence number"}
	answersOnPeersTEID   = &spec.Rule{Breach: "does not answer on the peer's TEID"}
	answersDuplicates    = &spec.Rule{Breach: "does not answer a repeated request as before"}
	hasOwnRecovery       = &spec.Rule{Breach: "gives a peer's restart counter as its own"}

	returning              = map[wire.IEType]*spec.Rule{wire.TypeFTEID: {Breach: "does not pass the PGW's F-TEIDs on to the MME"}}
	resends                = &spec.Rule{Breach: "does not resend a request as it should"}
	reportsSilentPeer      = &spec.Rule{Breach: "does not report that the remote peer is silent"}
	relaysRefusal          = &spec.Rule{Breach: "does not relay the cause of the remote peer's refusal"}
	marksRelayedCause      = &spec.Rule{Breach: "does not mark a relayed cause as the remote peer's"}
	noticesFaultyReply     = &spec.Rule{Breach: "never rejects a request whose remote reply is faulty"}
	reportsIncompleteReply = &spec.Rule{
		Breach: "does not turn an incomplete reply into cause 107", PartOf: noticesFaultyReply,
	}
	dropsInvalidReply = &spec.Rule{Breach: "passes an invalid reply on", PartOf: noticesFaultyReply}

	readsPastGTPUHeader   = &spec.Rule{Breach: "loses G-PDUs for the optional fields of their header"}
	endsSessionsOnRestart = &spec.Rule{Breach: "keeps the sessions of a peer that has restarted"}
	answersWithoutPCRF    = &spec.Rule{Breach: "does not answer the SGW while the PCRF is silent"}
)
