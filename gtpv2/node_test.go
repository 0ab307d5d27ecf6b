package gtpv2

import (
	"os"
	"regexp"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/run"
	"github.com/roamcheck/roamcheck/support/fault"
	"github.com/roamcheck/roamcheck/support/host"
	"github.com/roamcheck/roamcheck/support/sim"
	"github.com/roamcheck/roamcheck/support/spec"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

// verdicts runs the rows of a role against its bent reference, and lists the IDs under each verdict.
func verdicts(t *testing.T, f fault.Fault) map[spec.Verdict][]string {
	t.Helper()
	ids := map[spec.Verdict][]string{}
	for _, c := range Suite().Cases() {
		if c.Role == f.Role {
			r := c.Run(t.Context(), spec.Env{Binding: sim.Binding{Fault: f}, Cases: 10, KeepFirst: true})
			ids[r.Verdict] = append(ids[r.Verdict], c.ID)
		}
	}
	return ids
}

func seeded(t *testing.T, name string) fault.Fault {
	t.Helper()
	f, err := run.FaultNamed([]spec.Suite{Suite()}, name)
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
		"sgw-no-bearer-modified":  {"SGW-MB-BEARER-CAUSE", "SGW-MB-TWO-BEARERS", "SGW-MB-PARTIAL"},
		"pgw-prefix-length-8":     {"PGW-CS-IPV6", "PGW-CS-IPV4V6"},
		"pgw-refuses-on-teid-0":   {"PGW-CS-REFUSED-TEID"},
		"pgw-sequence-byte-order": {"PGW-ECHO-SEQUENCE", "PGW-CS-SEQUENCE", "PGW-MB-SEQUENCE", "PGW-DS-SEQUENCE", "PGW-DBC-SEQUENCE"},
		"mme-replies-twice":       {"MME-UB-ONE-REPLY"},
	} {
		NewWithT(t).Expect(verdicts(t, seeded(t, name))[spec.Fail]).To(ConsistOf(ids), name)
	}
}

func TestWhatTheStandardAllowsRaisesNoAlarm(t *testing.T) {
	isProtocolError := func(c wire.CauseValue) bool {
		return slices.Contains([]wire.CauseValue{wire.InvalidLength, wire.MandatoryIEIncorrect, wire.MandatoryIEMissing, wire.ConditionalIEMissing}, c)
	}
	for name, bend := range map[string]fault.Bend{
		"TEID 0 for a protocol error": where(sending, func(s *passing) bool { return isProtocolError(s.Cause()) }, func(s *passing) { s.TEID = 0 }),
		"IEs in another order":        sending(func(s *passing) { s.IEs = reverse(s.IEs) }),
		"a priority":                  sending(func(s *passing) { s.HasPriority = s.HasTEID }),
		"a Private Extension": where(sending, func(s *passing) bool { return s.HasTEID && !s.Cause().Rejects() }, func(s *passing) {
			s.IEs = append(s.IEs, wire.New(wire.PrivateExtension{Enterprise: 32473}).At(3))
		}),
		"any number in a Version Not Supported Indication": ofType(sending, wire.VersionNotSupportedIndication, func(s *passing) { s.Sequence = 0 }),
		"the group named for its child": writesCause(func(c *wire.Cause) {
			if c.InBearerContext {
				c.Offending, c.InBearerContext = wire.Key{Type: wire.TypeBearerContext}, false
			}
		}),
		"a back-off": func(w *fault.Wrapper) {
			set, resends := w.Set, map[host.Timer]int{}
			w.Set = func(t host.Timer, d time.Duration) {
				if t.Name == "T3" {
					d <<= resends[t]
					resends[t]++
				}
				set(t, d)
			}
		},
		"Echo Requests of its own": func(w *fault.Wrapper) {
			receiving(func(r *passing) {
				if echo := *r; !r.isReply() {
					echo.answer(w, wire.NewMessage(wire.EchoRequest, 0, 77, wire.New(wire.Recovery(9))))
				}
			})(w)
		},
	} {
		for _, n := range nodes() {
			got := verdicts(t, n.mistake("allowed", name, bend))
			delete(got, spec.Pass)
			NewWithT(t).Expect(got).To(BeEmpty(), "%s: %s", n.side, name)
		}
	}
	got := verdicts(t, nodes()[0].mistake("allowed", "N3 as sends").Reading("N3", "1"))
	NewWithT(t).Expect(got).To(And(HaveLen(1), HaveKey(spec.Pass)))
}

func TestAPolicyIsNoFailure(t *testing.T) {
	pgw := nodes()[1]
	got := verdicts(t, pgw.mistake("allowed", "serves another APN", ofType(sending, wire.CreateSessionResponse, func(s *passing) {
		if s.Cause().Accepts() {
			s.IEs = wire.IEs{wire.New(wire.Cause{Value: wire.UnknownAPN})}
		}
	})))
	NewWithT(t).Expect(got).To(And(Not(HaveKey(spec.Fail)), HaveKeyWithValue(spec.Inconclusive, ContainElement("PGW-CS-OK"))))
}

func TestTheModelShrinksToAShortestSequence(t *testing.T) {
	r := runRow(Suite(), "SGW-MODEL", spec.Env{Binding: sim.Binding{Fault: seeded(t, "sgw-never-deletes")}, Seed: 1})
	NewWithT(t).Expect(r).To(And(HaveField("Verdict", spec.Fail),
		HaveField("Signals", HaveExactElements("RESTART", "Create Session Request", "Delete Session Request", "Modify Bearer Request"))))
}

func TestTheDocsNameRowsThatExist(t *testing.T) {
	g, cases := NewWithT(t), Suite().Cases()
	for _, page := range []string{"gtpv2-nodes.md", "gtpv2-rules.md"} {
		text, err := os.ReadFile("../docs/" + page)
		g.Expect(err).NotTo(HaveOccurred())
		globs := regexp.MustCompile("`((?:\\*|SGW|PGW|MME)-[^`]+)`").FindAllSubmatch(text, -1)
		g.Expect(globs).NotTo(BeEmpty())
		for _, glob := range globs {
			g.Expect(slices.ContainsFunc(cases, func(c spec.Case) bool { return run.Matches(c, string(glob[1])) })).To(BeTrue(), "%s in %s", glob[1], page)
		}
	}
}
