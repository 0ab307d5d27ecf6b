package procedure_test

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/roamcheck/roamcheck/internal/support/procedure"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func TestAnSGWMayReportOnlyAPlainerRAT(t *testing.T) {
	plainer := map[wire.RATType][]wire.RATType{9: {6}, 11: {6}, 14: {6}, 15: {8}, 18: {8}, 19: {6, 9, 11}, 22: {6, 9, 14}, 1: nil, 6: nil, 8: nil, 10: nil, 23: nil}
	for given, want := range plainer {
		var allowed []wire.RATType
		for sent := wire.RATType(1); sent < 30; sent++ {
			from, to := wire.NewMessage(wire.CreateSessionRequest, 0, 1, wire.New(given)), wire.NewMessage(wire.CreateSessionRequest, 0, 2, wire.New(sent))
			if sent != given && procedure.Relayed(from, to) == nil {
				allowed = append(allowed, sent)
			}
		}
		NewWithT(t).Expect(allowed).To(Equal(want), "for %v", given)
	}
}
