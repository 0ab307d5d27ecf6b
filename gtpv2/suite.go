// Package gtpv2 is the conformance suite of GTPv2-C, 3GPP TS 29.274 V19.6.0.
//
// The rows in internal/noderows test an SGW, a PGW or an MME over UDP. Those in
// internal/codecrows test a codec, and carry the properties of Emilsson's thesis to every message. Those in
// internal/caprows are the rules for a capture.
package gtpv2

import (
	"github.com/roamcheck/roamcheck/gtpv2/codec"
	"github.com/roamcheck/roamcheck/gtpv2/internal/caprows"
	"github.com/roamcheck/roamcheck/gtpv2/internal/codecrows"
	"github.com/roamcheck/roamcheck/gtpv2/internal/nodefaults"
	"github.com/roamcheck/roamcheck/gtpv2/internal/noderows"
	"github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// Suite returns the suite.
func Suite() spec.Suite {
	s := CodecSuite(nil)
	s.Title, s.Faults, s.Revisions = "GTPv2-C", codecrows.Faults(), revisions
	s.Parameters, s.Features = append(s.Parameters, nodesteps.Parameters()...), append(s.Features, nodesteps.Features()...)
	for _, node := range nodesteps.Nodes() {
		s.Roles = append(s.Roles, node.Role)
		s.Tables = append(s.Tables, noderows.Tables(node)...)
		s.Faults = append(s.Faults, nodefaults.Of(node)...)
	}
	rules := CaptureSuite()
	s.Cast, s.Tables, s.Faults = append(s.Cast, rules.Cast...), append(s.Tables, rules.Tables...), append(s.Faults, rules.Faults...)
	return s
}

// CaptureSuite returns the rules for a capture alone.
func CaptureSuite() spec.Suite {
	return spec.Suite{Name: "gtpv2", Title: "GTPv2-C", Cast: []binding.Role{caprows.Role}, Tables: caprows.Tables(), Faults: caprows.Faults()}
}

// CodecSuite returns the codec rows alone, for a codec of your own. The function is
// given the grammar of the profile in force, which it is free to ignore.
func CodecSuite(newCodec func(*wire.Grammar) codec.Codec) spec.Suite {
	return codecrows.Suite(newCodec)
}
