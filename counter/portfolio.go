package counter

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/netting"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/base/heap"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// question is one check, on which several methods may work at once.
type question struct {
	Options
	model *model.Model
	// mostStarted is for a program that starts its own threads.
	mostStarted func() report.Threads

	mu sync.Mutex
	// safeUpTo is a thread count such that it and all below it are known to be safe.
	safeUpTo report.Threads
	// proved is what is known to hold for any number of threads, short of all the checks.
	proved report.Checks
}

func newQuestion(t *template.Template, checks report.Checks, options Options) *question {
	reduction := model.Merged
	if options.NoReduce {
		reduction = model.Unreduced
	}
	return &question{Options: options, model: model.NewFor(t, checks, reduction), mostStarted: sync.OnceValue(func() report.Threads { return mostStarted(t) })}
}

// patience is for a question that may have no answer, if the caller sets no deadline.
var patience = race.Limits{Work: 5 * race.Second, Time: 10 * time.Second, Memory: 512 * heap.MiB}

// headStart keeps the methods that seldom win out of the way of small programs.
const headStart = race.Second / 200

func (q *question) answer(ctx context.Context) (report.Result, error) {
	ctx, stopGuest := context.WithCancel(ctx)
	defer stopGuest()
	limits := race.Limits{Work: race.Unlimited}
	if _, limited := ctx.Deadline(); !limited && !q.decidable() {
		limits = patience
	}
	answer, ok := limits.Run(ctx, q.allMethods(ctx)...)
	if ok {
		return answer.Result, answer.Err
	}
	return q.unknown(cmp.Or(context.Cause(ctx), answer.Err, q.whyOpen())), nil
}

// decidable reports whether some method is sure to answer, given time and memory.
func (q *question) decidable() bool {
	return q.Threads != report.Any || q.model.Monotone || q.model.Net != nil || q.startsAtMost(maxThreads) || netting.Applies(q.model)
}

func (q *question) allMethods(ctx context.Context) []race.Method {
	own, covering := q.methods, q.coverMethods()
	if q.model.Watched {
		own = q.watchedMethods
	}
	methods, others := own(), slices.Concat(q.inductiveMethods(), q.modularMethods(), q.guestMethods(ctx))
	if q.model.Net != nil && len(covering) > 0 { // those nearly always win, and soon
		holdBack(methods)
		holdBack(others)
	}
	return slices.Concat(methods, covering, others)
}

func holdBack(methods []race.Method) {
	for i := range methods {
		methods[i].Delay, methods[i].Handicap = methods[i].Delay+race.Second/2, max(methods[i].Handicap, 8)
	}
}

// mayGeneralise reports whether a proof for any number of threads is worth trying.
func (q *question) mayGeneralise() bool {
	return q.Threads == report.Any || !q.Exhaustive && !q.model.Fixed()
}

func (q *question) methods() []race.Method {
	methods := []race.Method{{Run: q.countExactly}}
	if q.mayGeneralise() {
		methods = append(methods,
			race.Method{Run: q.countUpToLimits(false), OnlyProves: true},
			race.Method{Run: q.growViews, Handicap: 2, Delay: headStart})
		if !q.model.Monotone {
			methods = append(methods, race.Method{Run: q.countUpToLimits(true), OnlyProves: true, Handicap: 2, Delay: headStart},
				race.Method{Run: q.proveWithCrowds(crowd.Fine), OnlyProves: true, Handicap: 2, Delay: headStart})
		}
		methods = append(methods, race.Method{Run: q.countCrowds(crowd.BreadthFirst), Handicap: 2, Delay: 4 * headStart})
	}
	return methods
}

// countExactly searches with counter abstraction, at the thread count asked or at growing ones.
func (q *question) countExactly(meter race.Meter) (race.Answer, bool) {
	tables := counts.NewTables(q.model, meter)
	return q.climb(ladder{failureBy: "counter abstraction", proofBy: "exhaustive search by counter abstraction", search: func(n report.Threads) rung {
		found := exact.Explore(tables, n, q.countStates(n))
		return rung{found.Run, found.States, tables.Reached, found.BoundUnmet}
	}})
}

// countUpToLimits tries counter abstraction with ever higher limits, above which a count is just "many".
func (q *question) countUpToLimits(blocking bool) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		tables := counts.NewTables(q.model, meter)
		for limit := 1; limit <= int(maxThreads) && (q.Threads == report.Any || limit <= int(q.Threads)); limit *= 2 {
			if capped.Proves(tables, capped.Counting{Limit: limit, Blocking: blocking}) {
				return q.safe(report.Any, countsUpTo(limit), tables.Reached), true
			}
		}
		return race.Answer{}, false
	}
}

func countsUpTo(limit int) string {
	return fmt.Sprintf("counter abstraction with counts up to %d and then many", limit)
}

// growViews alternates between proofs from views and exact search with every thread in the BDD.
func (q *question) growViews(meter race.Meter) (race.Answer, bool) {
	for n := report.Threads(1); ; n++ {
		if q.Threads == report.Any || q.model.Monotone || n == q.Threads {
			run, reached := views.Search(q.model, n, meter)
			switch {
			case run != nil:
				return q.unsafe(run, n, "symbolic search"), true
			case n == q.Threads:
				return q.safe(n, "exhaustive symbolic search", reached), true
			case q.startsAtMost(n):
				return q.safe(report.Any, noMoreThan(n, "exhaustive symbolic search"), reached), true
			}
			q.noteSafe(n)
		}
		if invariant := views.Prove(q.model, int(n), meter); invariant != nil {
			return q.safe(report.Any, "views of "+text.Count(n, "thread"), invariant.Reached), true
		}
	}
}
