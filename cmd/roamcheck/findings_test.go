//go:build live && linux

package main

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestTheConsoleShowsATargetsFindings(t *testing.T) {
	console := func(args ...string) string {
		r := servingAt(try(t, append(args, "--live")...), nodeAddress).
			against(nodeTarget + "command: [" + binary + ", serve, sgw, --config, node.conf, --fault, sgw-no-echo]\nparameters: {answer_timeout: 500ms}")
		r.exits(1)
		return r.out.String()
	}
	const finding, trace = "FAIL    does not answer an Echo Request", "mme -> node"
	g, some := NewWithT(t), []string{"SGW-ECHO-OK", "SGW-ECHO-FORM", "SGW-CS-OK", "SGW-MB-OK", "SGW-DS-OK", "SGW-RAB-OK"}
	g.Expect(console(some...)).To(And(ContainSubstring(finding), Not(ContainSubstring(trace)), ContainSubstring("The report is out/report.html")))
	g.Expect(console(append(some, "--verbose")...)).To(And(Not(ContainSubstring(finding)), ContainSubstring(trace)))
	g.Expect(console("SGW-ECHO-OK")).To(ContainSubstring(trace))
}
