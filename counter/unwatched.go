package counter

import (
	"fmt"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/backward"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// setMethods keep sets of values in BDDs. They are for a model that is not watched.
func (q *question) setMethods() []race.Method {
	methods := []race.Method{{Run: q.countExactly}}
	if !q.mayGeneralise() {
		return methods
	}
	methods = append(methods,
		race.Method{Run: q.countUpToLimits(false), OnlyProves: true},
		race.Method{Run: q.growViews, Handicap: 3, Delay: headStart})
	if q.model.Monotone { // the search of a net is usually quicker, where the values can be listed
		return append(methods, race.Method{Run: q.searchBackward, Handicap: 4, Delay: 4 * headStart})
	}
	return append(methods, race.Method{Run: q.countUpToLimits(true), OnlyProves: true, Handicap: 2, Delay: headStart})
}

// crowdMethods list the values of such a model.
func (q *question) crowdMethods() []race.Method {
	if !q.mayGeneralise() {
		return nil
	}
	methods := []race.Method{{Run: q.countCrowds(crowd.BreadthFirst), Handicap: 2, Delay: 4 * headStart}}
	if !q.model.Monotone {
		methods = append(methods, race.Method{Run: q.proveWithCrowds(crowd.Fine), OnlyProves: true, Handicap: 2, Delay: headStart})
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
