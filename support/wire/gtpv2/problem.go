package gtpv2

import (
	"strconv"
	"strings"
)

// Reaction is what clause 7.7 has a receiver do.
type Reaction uint8

// The reactions.
const (
	// Accept: handle the message, leaving out any IE that is at fault.
	Accept Reaction = iota
	// Reject: answer with the problem's cause, if the message has a reply.
	Reject
	// Notify: do not act on this reply, and tell the upper layer.
	Notify
	// Discard: drop the message silently.
	Discard
	// Downgrade: drop the message, and send a Version Not Supported Indication.
	Downgrade
)

func (r Reaction) String() string {
	return [...]string{"accept", "reject", "notify the upper layer", "discard", "send Version Not Supported Indication"}[r]
}

// Rule is a rule that a message can break. The rules up to InvalidValue are listed in the order in
// which clause 7.7.1 has a receiver apply them.
type Rule uint8

// The rules.
const (
	NoRule Rule = iota
	WrongVersion
	ShortHeader
	WrongLength
	UnknownMessage
	TooDeep
	MissingIE
	WrongIELength
	ShortIE
	InvalidValue

	// The remaining rules bind only the sender.
	UnexpectedIE
	RepeatedIE
	SurplusOctets
	SpareBits
	ForbiddenValue
	WrongTFlag
	WrongPFlag
	SpareHeaderBits
	WrongCommandBit
	BeyondRejection
	// MissingInGroup is for an IE that is mandatory in a group which is not.
	MissingInGroup
)

var rules = [...]struct{ clause, text string }{
	NoRule:          {"", "is valid"},
	WrongVersion:    {"7.7.2", "is not of version 2"},
	ShortHeader:     {"7.7.3", "is too short for its header"},
	WrongLength:     {"7.7.3", "has a Length that disagrees with the datagram"},
	UnknownMessage:  {"7.7.4", "is of an unknown type"},
	TooDeep:         {"6.1.2", "nests groups more than " + strconv.Itoa(MaxDepth) + " deep, which is this decoder's limit"},
	MissingIE:       {"7.7.6", "is missing"},
	WrongIELength:   {"7.7.7", "has a Length that disagrees with what follows"},
	ShortIE:         {"7.7.7", "is shorter than its fixed part"},
	InvalidValue:    {"7.7.8", "has an invalid or reserved value"},
	UnexpectedIE:    {"7.7.9", "is not defined here"},
	RepeatedIE:      {"7.7.10", "is repeated, and is no list"},
	SurplusOctets:   {"7.7.7", "is longer than its type allows"},
	SpareBits:       {"8.1", "has spare bits set"},
	ForbiddenValue:  {"", "has a value that may not be sent"},
	WrongTFlag:      {"5.5.1", "has the wrong T flag for its type"},
	WrongPFlag:      {"5.5.1", "has the P flag, but is not the first of a pair that may be piggybacked"},
	SpareHeaderBits: {"5.1", "has spare bits set in its header"},
	WrongCommandBit: {"7.6", "has the wrong top bit in its sequence number"},
	BeyondRejection: {"6.1.1", "may not come with a rejection"},
	MissingInGroup:  {"6.1.1", "is missing"},
}

// Problem is a rule that a message breaks. The zero Problem is none.
type Problem struct {
	Rule     Rule
	Reaction Reaction
	// Cause is set for the reactions Reject and Notify.
	Cause CauseValue
	// IE is the IE at fault, if any, and Within is the group that holds it.
	IE, Within Key
}

// Clause is where TS 29.274 has the rule.
func (p Problem) Clause() string {
	if p.Rule == ForbiddenValue {
		return p.IE.Type.Info().Clause
	}
	return rules[p.Rule].clause
}

func (p Problem) String() string {
	words := []string{"the message"}
	if p.IE.Type != 0 || p.Rule == WrongIELength {
		words = []string{p.IE.String()}
	}
	if p.Within.Type != 0 {
		words = append(words, "in", p.Within.String())
	}
	return strings.Join(append(words, rules[p.Rule].text), " ")
}

// CauseIE is the Cause with which the message is rejected (clause 8.4).
func (p Problem) CauseIE() Cause {
	if p.IE.Type > 255 {
		p.IE.Type = TypeExtension
	}
	return Cause{
		Value: p.Cause, Offending: p.IE,
		InBearerContext: p.Within.Type == TypeBearerContext, InPDNConnection: p.Within.Type == TypePDNConnection,
	}
}
