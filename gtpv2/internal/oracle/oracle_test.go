package oracle

import (
	"slices"
	"testing"

	. "github.com/onsi/gomega"
	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/internal/support/slotrules"
	wire "github.com/roamcheck/roamcheck/support/wire/gtpv2"
)

func TestEveryTypeHasShapesThatBothSidesAgreeOn(t *testing.T) {
	g := NewWithT(t)
	for _, kind := range wire.IETypes() {
		if isGroup(kind) || kind == wire.TypeExtension {
			continue
		}
		typed := kind.Typed()
		g.Expect(kinds()[kind].valid).NotTo(BeEmpty(), kind.String())
		for i, s := range slices.Concat(kinds()[kind].valid, kinds()[kind].invalid) {
			valid := i < len(kinds()[kind].valid)
			for seed := range 5 {
				value := rapid.Custom(s.draw).Example(seed)
				standing := judge(kind, value)
				g.Expect([]bool{standing.good != nil, !isInvalid(kind, value)}).To(HaveEach(valid), "%v %x", kind, value)
				g.Expect(len(value)).To(BeNumerically(">=", fixedOctets(kind, value)), "%v %x", kind, value)
				if v, err := wire.Opaque(kind, value...).Typed(); typed && valid {
					g.Expect(err).NotTo(HaveOccurred(), "%x", value)
					g.Expect(wire.IEs{wire.New(v)}.AppendBinary(nil)).NotTo(BeEmpty())
				}
			}
		}
	}
}

// The oracle judges from the octets alone, so it can be checked against what the generator knows.
func TestTheOracleFindsWhatTheGeneratorBroke(t *testing.T) {
	g := NewWithT(t)
	for _, d := range wire.Standard().Definitions() {
		valid := Valid(d)
		for seed := range 5 {
			x := Foresee(d, valid.Example(seed).Message)
			g.Expect(x.Classes).To(ConsistOf(Intact), d.Name)
			g.Expect(x.Discarded()).NotTo(Succeed(), d.Name)
			g.Expect(x.Rejected(Refusal{wire.InvalidLength, wire.Key{}})).NotTo(Succeed(), d.Name)
		}
		for class, focuses := range focusesOf(d) {
			for seed, f := range focuses[:min(len(focuses), 8)] {
				sample := rapid.Custom(func(t *rapid.T) Sample { return (&drawing{T: t, of: d, focus: f}).message() }).Example(seed)
				g.Expect(sample.Broken).To(ConsistOf(HaveField("Fault", f.fault)), d.Name)
				g.Expect(Foresee(d, sample.Message).Classes).To(ContainElement(class), "%s %v", d.Name, sample)
			}
		}
	}
}

func TestTheFaultRateIsWhatWasAskedFor(t *testing.T) {
	for _, percent := range []int{0, 10, 25, 50, 80, 100} {
		hits := rapid.Custom(func(t *rapid.T) (n int) {
			coin.Draw(t, "at least one draw")
			for range 4000 {
				if (&drawing{T: t}).chance(percent) {
					n++
				}
			}
			return n
		}).Example(1)
		NewWithT(t).Expect(hits).To(BeNumerically("~", 40*percent, 100))
	}
}

func TestValidMessagesKeepToWhatTheirSlotsAllow(t *testing.T) {
	g := NewWithT(t)
	var hasEmptyGroup func(wire.IE) bool
	hasEmptyGroup = func(ie wire.IE) bool {
		return (isGroup(ie.Type) && len(ie.IEs) == 0) || slices.ContainsFunc(ie.IEs, hasEmptyGroup)
	}
	for _, d := range wire.Standard().Definitions() {
		valid := Valid(d)
		for seed := range 30 {
			m, _ := wire.Decode(valid.Example(seed).Message)
			g.Expect(wire.Standard().Problems(m)).To(BeEmpty(), m.String)
			g.Expect(slotrules.Remarks(wire.Standard(), m)).To(BeEmpty(), m.String)
			g.Expect(slices.ContainsFunc(m.IEs, hasEmptyGroup)).To(BeFalse(), m.String)
			kinds := slices.DeleteFunc(slotrules.Alternatives(d.Type), func(k wire.Key) bool { return len(m.IEs.All(k.Type, k.Instance)) == 0 })
			g.Expect(kinds).To(Or(BeEmpty(), HaveLen(1)), m.String)
		}
	}
}
