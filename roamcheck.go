// Package roamcheck lists the conformance suites. Each tells an implementer,
// row by row of a specification, whether an implementation conforms and why not.
//
// The command in cmd/roamcheck runs them. To run one under Ginkgo against an
// implementation of your own, see package support/harness.
package roamcheck

import (
	"github.com/roamcheck/roamcheck/gan"
	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/gwp"
	"github.com/roamcheck/roamcheck/ma"
	"github.com/roamcheck/roamcheck/mep"
	"github.com/roamcheck/roamcheck/snapshot"
	"github.com/roamcheck/roamcheck/support/spec"
	"github.com/roamcheck/roamcheck/wimax"
)

// Suites returns every suite.
func Suites() []spec.Suite {
	return []spec.Suite{ma.Suite(), mep.Suite(), gwp.Suite(), gan.Suite(), wimax.Suite(), gtpv2.Suite(), snapshot.Suite()}
}
