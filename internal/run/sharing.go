package run

import (
	"context"
	"slices"

	"github.com/roamcheck/roamcheck/support/binding"
	"github.com/roamcheck/roamcheck/support/spec"
)

// sharing runs cases that have one implementation between them, and finds out
// which of them kill it. Of those that saw it die, the ones that had just sent
// something run again alone, and the bystanders side by side.
type sharing struct {
	*Runner
	cases []spec.Case
	// results are those that are final, and next the first that done has not had.
	results []*spec.Result
	next    int
	done    func(spec.Result)

	// unexplained is a case that saw a death, for as long as no case has killed the implementation alone.
	unexplained *sighting
	convicted   bool
}

type sighting struct {
	index        int
	death, alone spec.Result
}

// sharedRounds is how often bystanders run side by side, before they too run alone.
const sharedRounds = 3

func (s *sharing) run(ctx context.Context, jobs int) {
	pending := make([]sighting, len(s.cases))
	for i := range pending {
		pending[i].index = i
	}
	for round := 1; len(pending) > 0; round++ {
		var suspects, bystanders []sighting
		InOrder(len(pending), jobs, func(i int) sighting {
			return sighting{index: pending[i].index, death: s.again(ctx, pending[i])}
		}, func(seen sighting) {
			switch {
			case !seen.death.Died:
				s.settle(seen.index, seen.death)
			case (seen.death.Death.Bystander || seen.death.Death.Passing) && round < sharedRounds:
				bystanders = append(bystanders, seen)
			default:
				suspects = append(suspects, seen)
			}
		})
		// A death without a suspect may not come again, and is reported all the same.
		if i := slices.IndexFunc(bystanders, func(seen sighting) bool { return !seen.death.Death.Passing }); i >= 0 && len(suspects) == 0 {
			suspects = []sighting{bystanders[i]}
			bystanders = slices.Delete(bystanders, i, i+1)
		}
		pending = bystanders
		for _, seen := range suspects {
			s.tryAlone(ctx, seen)
		}
	}
	// No death goes unreported.
	if seen := s.unexplained; seen != nil {
		seen.death.Reason += "; other rows were running too, and none kills it alone"
		s.settle(seen.index, seen.death)
	}
}

// again blames nobody for an implementation that does not come back.
func (s *sharing) again(ctx context.Context, seen sighting) spec.Result {
	result := s.One(ctx, s.cases[seen.index], nil)
	if seen.death.Died && (result.Stuck || result.NotRun) && ctx.Err() == nil {
		result.Reason = seen.death.Reason + ", while this row and others ran; start it again, and --jobs 1 shows the row"
	}
	return result
}

func (s *sharing) tryAlone(ctx context.Context, seen sighting) {
	if b, ok := s.Env.Binding.(binding.Restarter); ok {
		b.Restart()
	}
	// One that cannot be restarted may still be busy with earlier rows.
	if seen.alone = s.again(ctx, seen); seen.alone.Died && seen.alone.Death.Passing {
		seen.alone.Verdict = spec.Inconclusive
	}
	s.convicted = s.convicted || seen.alone.Died || seen.alone.Stuck || seen.alone.NotRun
	if !s.convicted && s.unexplained == nil && !seen.death.Death.Passing {
		s.unexplained = &seen
		return
	}
	if first := s.unexplained; s.convicted && first != nil {
		s.unexplained = nil
		s.settle(first.index, first.alone)
	}
	s.settle(seen.index, seen.alone)
}

func (s *sharing) settle(index int, result spec.Result) {
	for s.results[index] = &result; s.next < len(s.results) && s.results[s.next] != nil; s.next++ {
		s.done(*s.results[s.next])
	}
}
