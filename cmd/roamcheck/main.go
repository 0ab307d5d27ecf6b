// Command roamcheck runs protocol conformance suites, and gives a verdict for
// each row of a specification. See roamcheck --help.
package main

import (
	"os"

	"github.com/roamcheck/roamcheck"
	"github.com/roamcheck/roamcheck/cmd/roamcheck/internal/cli"
	"github.com/roamcheck/roamcheck/gtpv2"
	"github.com/roamcheck/roamcheck/internal/running/serve"
	"github.com/roamcheck/roamcheck/support/lab"
)

func main() {
	lab.Init()
	serve.IfAsked(roamcheck.Suites)
	os.Exit(cli.Main(cli.Suites{All: roamcheck.Suites, Capture: gtpv2.CaptureSuite}, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
