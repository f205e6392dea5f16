package counter

import (
	"context"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/internal/base/report"
	"bboom/internal/core/guest"
)

// sweepFrom is the thread count from which one search of all counts is cheaper than a search of each.
const sweepFrom = 8

func (q *question) countCrowds(order crowd.Order) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		space := crowd.NewSpace(q.model, meter)
		search := func(n report.Threads) rung {
			run, states := crowd.Search(space, n, order, q.countStates(n))
			return rung{run, states, space.Reached, q.model.OneStarts && !space.MetBound}
		}
		skip := func(n report.Threads) (report.Threads, *race.Answer) {
			if n != q.model.LeastThreads()+sweepFrom {
				return n, nil
			}
			doubtful := crowd.Sweep(space, q.noteSafe)
			if doubtful == report.Any {
				return n, new(q.safe(report.Any, "exhaustive search of all numbers of threads at once", space.Reached))
			}
			return max(doubtful, n), nil
		}
		return q.climb(ladder{"counter abstraction", "exhaustive search by counter abstraction", search, skip})
	}
}

func (q *question) proveWithCrowds(precision crowd.Precision) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		proof := crowd.Prove(crowd.NewSpace(q.model, meter), precision)
		if proof == nil {
			return race.Answer{}, false
		}
		return q.safe(report.Any, countsUpTo(int(proof.Limit)), proof.Reached), true
	}
}

// proveSafetyAlone never answers, but gives an unknown verdict something to say.
func (q *question) proveSafetyAlone(meter race.Meter) (race.Answer, bool) {
	space := crowd.NewSpace(model.NewFor(q.model.Template, report.CheckSafety, q.model.Reduction), meter)
	if crowd.Prove(space, crowd.Fine) != nil {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.proved = report.CheckSafety
	}
	return race.Answer{}, false
}

// guestMethods has the explicit engine, if it was invited.
func (q *question) guestMethods(ctx context.Context) []race.Method {
	search := guest.Invited(ctx)
	if search == nil {
		return nil
	}
	run := func(meter race.Meter) (race.Answer, bool) {
		first, last := q.Threads, q.Threads
		if q.Threads == report.Any {
			first, last = q.model.LeastThreads(), maxThreads
		}
		for n := first; n <= last; n++ {
			result, err := search(guest.WithMeter(ctx, q.guestMeter(meter, n)), n, q.model.Checks)
			switch {
			case err != nil || result.Verdict != report.Safe || n == q.Threads:
				return race.Answer{Result: result, Err: err}, err != nil || result.Verdict != report.Unknown && ctx.Err() == nil
			case q.startsAtMost(n):
				result.Threads, result.States, result.Method = report.Any, 0, noMoreThan(n, result.Method)
				return race.Answer{Result: result}, true
			}
			q.noteSafe(n)
		}
		return race.Answer{}, false
	}
	return []race.Method{{Run: run, Delay: 4 * headStart}}
}

// guestMeter favours a search of one thread, and holds it back as they grow in number, since counting then does better.
func (q *question) guestMeter(meter race.Meter, n report.Threads) guest.Meter {
	const setUp, mostThirds = 200, 200
	thirds := 3
	switch {
	case n == 1:
		thirds = 1
	case !q.model.Fixed():
		thirds = min(2+int(n-q.model.LeastThreads()), mostThirds)
	}
	meter((setUp + len(q.model.Stmts)) / 3 * thirds)
	return func(units int) {
		if units == guest.Concluding {
			meter.Conclude()
		} else {
			meter(units / 3 * thirds)
		}
	}
}
