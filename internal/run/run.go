package run

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"github.com/roamcheck/roamcheck/support/spec"
)

// Runner gives cases their verdicts. It is safe for concurrent use.
type Runner struct {
	Env spec.Env
	// Jobs is how many cases [Runner.All] runs at a time. Zero leaves it to the binding.
	Jobs int

	// Known, if set, tells a case that is known to fail. It is not shrunk again.
	Known func(spec.Case) bool

	// stuck is the first result after which rows would only wait.
	stuck atomic.Pointer[spec.Result]
	done  atomic.Int64
}

// Done counts the cases that have been run, in whatever order.
func (r *Runner) Done() int { return int(r.done.Load()) }

// One runs a case, telling each step to by if that is not nil. Once the
// implementation has hung, flooded or failed to listen, no more cases are tried.
func (r *Runner) One(ctx context.Context, c spec.Case, by func(string)) spec.Result {
	if first := r.stuck.Load(); first != nil {
		return spec.Result{Case: c, Verdict: spec.Inconclusive, Reason: "not run, since in " + first.ID + " " + first.Reason, NotRun: true}
	}
	if ctx.Err() != nil {
		return spec.Result{Case: c, Verdict: spec.Inconclusive, Reason: "not run, since the run was interrupted", NotRun: true}
	}
	env := r.Env
	env.By, env.KeepFirst = by, env.KeepFirst || (r.Known != nil && r.Known(c))
	result := c.Run(ctx, env)
	if r.done.Add(1); result.Stuck {
		r.stuck.CompareAndSwap(nil, &result)
	}
	return result
}

// All runs cases side by side. It passes each result to done in the order of
// the cases, as soon as all before it are in.
func (r *Runner) All(ctx context.Context, cases []spec.Case, done func(spec.Result)) {
	if len(cases) == 0 {
		return
	}
	// The first runs alone, and shows what pace the implementation allows.
	done(r.One(ctx, cases[0], nil))
	rest := cases[1:]
	pace := r.Env.Binding.Pace()
	jobs := cmp.Or(r.Jobs, pace.Jobs)
	if pace.Shared && jobs > 1 {
		(&sharing{Runner: r, cases: rest, results: make([]*spec.Result, len(rest)), done: done}).run(ctx, jobs)
		return
	}
	InOrder(len(rest), jobs, func(i int) spec.Result { return r.One(ctx, rest[i], nil) }, done)
}

// InOrder does n pieces of work, jobs at a time, and hands their results over
// in order on the caller's goroutine.
func InOrder[R any](n, jobs int, work func(int) R, done func(R)) {
	results := make([]chan R, n)
	for i := range results {
		results[i] = make(chan R, 1)
	}
	var next atomic.Int64
	var workers sync.WaitGroup
	for range max(jobs, 1) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				results[i] <- work(int(i))
			}
		})
	}
	for _, result := range results {
		done(<-result)
	}
	workers.Wait()
}
