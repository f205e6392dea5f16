package counter

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/backward"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// question is one check, on which several methods may work at once.
type question struct {
	Options
	model *model.Model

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
	return &question{Options: options, model: model.NewFor(t, checks, reduction)}
}

// undecidableBudget is the work that each method gets for a question that may have no answer.
const undecidableBudget = 5 * race.Second

// headStart keeps the methods that seldom win out of the way of small programs.
const headStart = race.Second / 200

func (q *question) answer(ctx context.Context) (report.Result, error) {
	methods := q.methods
	if q.model.Watched {
		methods = q.watchedMethods
	}
	budget := race.Unlimited
	if _, limited := ctx.Deadline(); !limited && q.Threads == report.Any && !q.model.Monotone {
		budget = undecidableBudget
	}
	if answer, ok := race.Run(ctx, budget, slices.Concat(methods(), q.coverMethods(), q.inductiveMethods())...); ok {
		return answer.Result, answer.Err
	}
	return q.unknown(cmp.Or(context.Cause(ctx), q.undecidable())), nil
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
		if q.model.Monotone {
			methods = append(methods, race.Method{Run: q.searchBackward, Handicap: 2, Delay: headStart})
		} else {
			methods = append(methods, race.Method{Run: q.countUpToLimits(true), OnlyProves: true, Handicap: 2, Delay: headStart})
		}
	}
	return methods
}

// countExactly searches with counter abstraction, at the thread count asked or at growing ones.
func (q *question) countExactly(meter race.Meter) (race.Answer, bool) {
	tables := counts.NewTables(q.model, meter)
	search := func(n report.Threads) (*witness.Run, int) {
		return exact.Search(tables, n, func(states int) {
			q.Progress(fmt.Sprintf("%s: %d states", text.Count(n, "thread"), states))
		})
	}
	safe := report.Threads(0)
	for n := q.firstRung(); ; n = q.rungAfter(n) {
		run, states := search(n)
		if run != nil {
			if q.Threads == report.Any {
				run, n = fewestThreads(run, safe, n, search)
			}
			return q.unsafe(run, n, "counter abstraction"), true
		}
		safe = n
		if n == q.Threads {
			answer := q.safe(n, "exhaustive search by counter abstraction", tables.Reached)
			answer.States = states
			return answer, true
		}
		q.noteSafe(n)
		if n == maxThreads {
			return race.Answer{}, false
		}
	}
}

// firstRung is the count asked, unless a failure with fewer threads would answer the question too.
func (q *question) firstRung() report.Threads {
	if q.Threads != report.Any && (q.Exhaustive || !q.model.Monotone) {
		return q.Threads
	}
	return 1
}

// rungAfter grows geometrically where safety for one count implies it for those below.
func (q *question) rungAfter(n report.Threads) report.Threads {
	if !q.model.Monotone {
		return n + 1
	}
	next := min(n+max(n/2, 1), maxThreads)
	if n < 6 { // here one thread more can multiply the states
		next = n + 1
	}
	if q.Threads != report.Any && next+next/4 >= q.Threads {
		return q.Threads
	}
	return next
}

// fewestThreads bisects between a safe count and the count of a failing run.
func fewestThreads(run *witness.Run, safe, failing report.Threads, search func(report.Threads) (*witness.Run, int)) (*witness.Run, report.Threads) {
	// A shortest run often has no spare thread, so the first try is one fewer.
	for n := run.Threads - 1; n > safe; n = (safe + run.Threads) / 2 {
		if smaller, _ := search(n); smaller != nil {
			run = smaller
		} else {
			safe = n
		}
	}
	return run, min(failing, run.Threads)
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

// searchBackward decides a monotone program however many threads a failure needs.
func (q *question) searchBackward(meter race.Meter) (race.Answer, bool) {
	tables, most := counts.NewTables(q.model, meter), q.Threads
	if most == report.Any {
		most = maxThreads
	}
	run, covered := backward.Search(tables, most, q.noteSafe)
	if run != nil {
		return q.unsafe(run, run.Threads, "backward search"), true
	}
	return q.safe(covered, "backward search from the failures", tables.Reached), covered == report.Any || covered == q.Threads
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
			}
			q.noteSafe(n)
		}
		if invariant := views.Prove(q.model, int(n), meter); invariant != nil {
			return q.safe(report.Any, "views of "+text.Count(n, "thread"), invariant.Reached), true
		}
	}
}
