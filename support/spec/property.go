package spec

import (
	"cmp"
	"maps"
	"time"

	"github.com/onsi/ginkgo/v2/types"
	"pgregory.net/rapid"

	"github.com/roamcheck/roamcheck/internal/prop"
)

// DefaultCases is how many cases a property tries unless told otherwise.
const DefaultCases = 100

// Property writes a row that must pass for every value of a generator. Each
// case gets a world of its own, and a failing one is shrunk. The parts made
// from the zero value describe the row as a whole.
func Property[W World, V any](id, title string, gen *rapid.Generator[V], parts func(V) []Part[W]) Draft[W] {
	var zero V
	return Draft[W]{
		row: Row{ID: id, Title: title, Script: script(parts(zero)), Location: types.NewCodeLocation(1)},
		play: func(t *T, open Open[W]) {
			forAll(t, gen, func(one *T, v V) { play(one, open, parts(v)) })
		},
	}
}

func forAll[V any](t *T, gen *rapid.Generator[V], try func(*T, V)) {
	quiet := t.env
	quiet.By = nil
	figures := map[string]int{}
	var covered time.Duration
	t.by("given", "generated cases")
	err := prop.ForAll(t.env.Seed, t.result.ID, cmp.Or(t.env.Cases, DefaultCases), gen, func(v V) prop.Outcome {
		one := newT(t.ctx, quiet, t.result.Case)
		one.guard(func() { try(one, v) })
		covered += one.result.Covered
		// Cases tried while shrinking count for nothing, and replace the
		// failure only with a smaller one.
		failed := t.result.Verdict != Pass
		if !failed {
			one.Count("cases", 1)
			for name, n := range maps.All(one.result.Figures) {
				figures[name] += n
			}
		}
		if !failed || one.result.Verdict == Fail {
			t.result = one.result
		}
		switch r := one.result; {
		case r.Stuck || t.ctx.Err() != nil:
			t.result.Stuck = r.Stuck
			return prop.Stop
		case r.Verdict == Fail && !t.env.KeepFirst:
			return prop.Falsified
		case r.Verdict == Pass && !failed && t.env.Cases == 0 && figures["cases"] == t.Binding().Pace().Cases:
			return prop.Stop
		case r.Verdict == Pass || failed:
			return prop.Held
		default:
			return prop.Stop
		}
	})
	t.result.Figures, t.result.Covered = figures, covered
	t.Must(err)
}
