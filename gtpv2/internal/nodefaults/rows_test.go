package nodefaults

import (
	"context"
	"os"
	"regexp"
	"slices"
	"sync"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/gtpv2/internal/noderows"
	"github.com/roamcheck/roamcheck/gtpv2/internal/nodesteps"
	"github.com/roamcheck/roamcheck/internal/running/run"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func nodes() (all []node) {
	for _, n := range nodesteps.Nodes() {
		all = append(all, node{n})
	}
	return all
}

var suite = sync.OnceValue(func() (s spec.Suite) {
	for _, n := range nodes() {
		s.Tables, s.Faults = append(s.Tables, noderows.Tables(n.Node)...), append(s.Faults, n.faults()...)
	}
	return s
})

func runRow(id string, env spec.Env) spec.Result {
	cases := suite().Cases()
	return cases[slices.IndexFunc(cases, func(c spec.Case) bool { return c.ID == id })].Run(context.Background(), env)
}

// verdicts runs the rows of a role against its reference with a fault, and lists the IDs under each verdict.
func verdicts(t *testing.T, f fault.Fault) map[spec.Verdict][]string {
	t.Helper()
	ids := map[spec.Verdict][]string{}
	for _, c := range suite().Cases() {
		if c.Role == f.Role && !c.Pending {
			r := c.Run(t.Context(), spec.Env{Binding: sim.Binding{Fault: f}, Cases: 10, KeepFirst: true})
			ids[r.Verdict] = append(ids[r.Verdict], c.ID)
		}
	}
	return ids
}

func seeded(t *testing.T, name string) fault.Fault {
	t.Helper()
	f, err := run.FaultNamed([]spec.Suite{suite()}, name)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return f
}

func TestOneFlawFailsItsOwnRows(t *testing.T) {
	for name, ids := range map[string][]string{
		"sgw-replies-to-2123":     {"SGW-CS-TO-PORT", "SGW-MBC-TO-PORT"},
		"sgw-no-echo":             {"SGW-ECHO-OK"},
		"sgw-no-pgw-fteids":       {"SGW-CS-RETURNS-FTEID_1", "SGW-CS-RETURNS-BC_FTEID_2"},
		"sgw-strips-operator":     {"SGW-CS-RELAYS-APN"},
		"sgw-mnc-in-s1ap-order":   {"SGW-CS-THREE-DIGIT-MNC"},
		"sgw-no-bearer-modified":  {"SGW-MB-BEARER-CAUSE"},
		"pgw-prefix-length-8":     {"PGW-CS-IPV6", "PGW-CS-IPV4V6"},
		"pgw-refuses-on-teid-0":   {"PGW-CS-REFUSED-TEID", "PGW-MBC-REFUSED-VALUES", "PGW-DBC-REFUSED-VALUES", "PGW-BRC-REFUSED-VALUES", "PGW-PCC-DENIED-FORM", "PGW-PCC-SILENT"},
		"pgw-sequence-byte-order": {"PGW-ECHO-SEQUENCE", "PGW-CS-SEQUENCE", "PGW-MB-SEQUENCE", "PGW-DS-SEQUENCE", "PGW-DBC-SEQUENCE"},
		"mme-replies-twice":       {"MME-UB-ONE-REPLY"},

		"sgw-mirrors-recovery":         {"SGW-ECHO-COUNTER"},
		"sgw-passes-recovery-on":       {"SGW-CS-OWN-RECOVERY"},
		"sgw-answers-gtpv1":            {"SGW-ECHO-VERSION-1"},
		"sgw-spare-bits-in-ebi":        {"SGW-CS-SPARE-IN-VALUE"},
		"pgw-spare-bits-in-ebi":        {"PGW-CS-SPARE-IN-VALUE"},
		"sgw-bare-failure":             {"SGW-DBC-REFUSED-FORM", "SGW-BRC-REFUSED-FORM"},
		"sgw-relocation-opens-session": {"SGW-CS-RELOCATION"},
		"sgw-matches-any-number":       {"SGW-CS-MATCHES-BY-NUMBER"},
		"sgw-own-cause-for-refusal":    {"SGW-CS-REFUSED"},
		"sgw-bearers-are-mandatory":    {"SGW-MB-NO-BEARERS"},
		"sgw-no-commands":              {"SGW-MBC-OK", "SGW-DBC-OK", "SGW-BRC-OK"},
		"sgw-pgw-fteid-at-2":           {"SGW-CB-OK"},
		"sgw-drops-piggybacked":        {"SGW-PIGGYBACK-PAIR"},
		"sgw-fails-rab":                {"SGW-RAB-OK"},
		"pgw-fails-ds":                 {"PGW-DS-OK"},
		"pgw-no-modify":                {"PGW-MB-OK"},
		"pgw-no-modify-keeps-collided": {"PGW-MB-OK", "PGW-CS-COLLISION-FORGETS", "PGW-S2B-ONE-PDN"},
		"pgw-own-requests-only":        {"PGW-MBC-OK", "PGW-DBC-OK", "PGW-BRC-OK", "PGW-CS-STAYS"},
		"pgw-short-is-incorrect":       {"PGW-CS-SHORT-BC_EBI", "PGW-CS-SHORT-BC_BEARER_QOS", "PGW-CS-OFFENDING-SHORT"},
		"pgw-modified-without-cause":   {"PGW-MB-BEARER-CAUSE", "PGW-MB-FORM"},

		"pgw-keeps-old-sgw":       {"PGW-MB-NEW-SGW", "PGW-MODEL"},
		"pgw-one-address":         {"PGW-CS-OWN-ADDRESS", "PGW-CS-OWN-PREFIX", "PGW-UP-DL-IPV6", "PGW-UP-REATTACHED"},
		"pgw-wildcard-fteid":      {"PGW-CS-VALUES"},
		"pgw-demands-msisdn":      {"PGW-CS-WITHOUT-MSISDN"},
		"sgw-notifies-once-ever":  {"SGW-DDN-AGAIN", "SGW-MODEL"},
		"sgw-ignores-pgw-address": {"SGW-CS-PGW-ADDRESS"},
		"sgw-forwarding-for-s12":  {"SGW-HO-FORWARDING-FTEID"},
		"sgw-no-error-indication": {"SGW-UP-UNKNOWN"},
		"pgw-no-downlink":         {"PGW-UP-DL"},
		"pgw-sees-no-restart":     {"PGW-RESTART-SGW"},
		"pgw-cb-never":            {"PGW-BRC-OK", "PGW-PCC-INSTALL"},
		"pgw-one-user-teid":       {"PGW-CS-OWN-TEIDS", "PGW-UP-UL"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			NewWithT(t).Expect(verdicts(t, seeded(t, name))[spec.Fail]).To(ConsistOf(ids))
		})
	}
}

func TestOneFlawDoesNotCoverAnother(t *testing.T) {
	for name, ids := range map[string][]string{
		"sgw-names-no-ie":             {"SGW-CS-OFFENDING-MISSING", "SGW-CS-OFFENDING-SHORT", "SGW-CS-OFFENDING-LENGTH", "SGW-CS-OFFENDING-INCORRECT"},
		"pgw-no-modify-keeps-deleted": {"PGW-DS-FORGETS"},
		"sgw-forgets-silent-deletion": {"SGW-DS-FAR-SILENT"},
		"sgw-answers-junk-from-2123": {
			"SGW-CS-TO-PORT", "SGW-CS-TOO-SHORT", "SGW-CS-CUT-HEADER", "SGW-CS-UNKNOWN-TYPE", "SGW-CS-TYPE-0", "SGW-CS-OTHER-INTERFACE",
			"SGW-CS-STRAY-RESPONSE", "SGW-ECHO-STRAY-RESPONSE", "SGW-ECHO-VERSION-1",
		},
	} {
		NewWithT(t).Expect(verdicts(t, seeded(t, name))[spec.Fail]).To(ContainElements(ids), name)
	}
}

func TestAProbeThatIsLostSwallowsNoReply(t *testing.T) {
	f := nodes()[0].seed("both", "", append(seeded(t, "sgw-answers-gtpv1").Bends, where(receiving, func(r *message) bool {
		return r.Type == wire.EchoRequest && r.Payload[0]>>5 == 2
	}, func(r *message) { r.dropped = true }))...)
	NewWithT(t).Expect(verdicts(t, f)[spec.Fail]).To(ConsistOf("SGW-ECHO-OK", "SGW-ECHO-VERSION-1"))
}

// A node that rejects all, or drops all but Echo, says nothing about a damage.
func TestSilenceAndRejectionPassOnlyBesideTheirControls(t *testing.T) {
	for _, n := range nodes()[:2] {
		var requests []wire.MessageType
		for _, p := range slices.Concat(n.Requests, n.Commands) {
			requests = append(requests, p.Type)
		}
		for _, filter := range []fault.Bend{dropping(requests...), answersWith(wire.MandatoryIEMissing, requests...), answersWith(wire.ContextNotFound, requests...)} {
			NewWithT(t).Expect(verdicts(t, n.seed("idle", "", filter))[spec.Pass]).
				NotTo(ContainElement(MatchRegexp(`MISSING|SHORT-|INCORRECT|UNKNOWN-(TEID|BEARER)|OFFENDING|FORGETS|ENDS|UNEXPECTED|LOCAL|FIRST|CONDITIONAL`)))
		}
	}
}

func TestEachCommandHasAFeature(t *testing.T) {
	unsupported := func(features map[string]bool) (ids []string) {
		for _, id := range []string{"PGW-MBC-OK", "PGW-DBC-OK", "PGW-BRC-OK"} {
			if r := runRow(id, spec.Env{Binding: sim.Binding{}, Features: features}); r.Verdict != spec.Pass {
				ids = append(ids, id+" "+r.Reason)
			}
		}
		return ids
	}
	g := NewWithT(t)
	g.Expect(unsupported(map[string]bool{"delete_bearer_command": false})).To(ConsistOf("PGW-DBC-OK needs the feature delete_bearer_command"))
	g.Expect(unsupported(map[string]bool{"commands": false, "bearer_resource_command": true})).
		To(ConsistOf("PGW-MBC-OK needs the feature commands", "PGW-DBC-OK needs the feature commands"))
}

func TestEightIMSIsAreEnough(t *testing.T) {
	g := NewWithT(t)
	for _, c := range suite().Cases() {
		r := c.Run(t.Context(), spec.Env{Binding: sim.Binding{}, Cases: 10, Parameters: map[string]string{"imsi": "001010000000011-001010000000018"}})
		g.Expect(r.Verdict == spec.Pass || c.Pending).To(BeTrue(), "%s: %s", c.ID, r.Reason)
		g.Expect(r.Trace).NotTo(ContainElement(HaveField("Text", And(ContainSubstring("IMSI: "), Not(MatchRegexp(`IMSI: 00101000000001[1-8]`))))), c.ID)
	}
}

func TestTheModelShrinksToAShortestSequence(t *testing.T) {
	r := runRow("SGW-MODEL", spec.Env{Binding: sim.Binding{Fault: seeded(t, "sgw-cannot-delete-idle")}, Seed: 1})
	NewWithT(t).Expect(r).To(And(HaveField("Verdict", spec.Fail),
		HaveField("Signals", HaveExactElements("RESTART", "Create Session Request", "Modify Bearer Request", "Release Access Bearers Request",
			"Delete Session Request", "Create Session Request", "Modify Bearer Request", "Delete Session Request")))) // The last three are the control.
}

func TestTheDocsNameRowsThatExist(t *testing.T) {
	g, cases := NewWithT(t), suite().Cases()
	for _, page := range []string{"gtpv2-nodes.md", "gtpv2-rules.md"} {
		text, err := os.ReadFile("../../../docs/" + page)
		g.Expect(err).NotTo(HaveOccurred())
		globs := regexp.MustCompile("`((?:\\*|SGW|PGW|MME)-[^`]+)`").FindAllSubmatch(text, -1)
		g.Expect(globs).NotTo(BeEmpty())
		for _, glob := range globs {
			g.Expect(slices.ContainsFunc(cases, func(c spec.Case) bool { return run.Matches(c, string(glob[1])) })).To(BeTrue(), "%s in %s", glob[1], page)
		}
	}
}
