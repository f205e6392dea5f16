package counter

import (
	"fmt"
	"slices"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/backward"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/counts/exact"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/views"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// unwatchedMethods has those for a model that is not watched, and finds a place for some that suit every model.
func (q *question) unwatchedMethods(covering, proving, guests []race.Method) []race.Method {
	counting := []race.Method{{Run: q.countExactly}}
	if !q.mayGeneralise() {
		return slices.Concat(counting, covering, proving, guests)
	}
	counting = append(counting, race.Method{Run: q.countUpToLimits(false), OnlyProves: true})
	open := race.Work(openVariables(q.model))
	listing := []race.Method{{Run: q.countCrowds(crowd.BreadthFirst), Handicap: 1 + min(open, 1), Delay: 4 * headStart}}
	if q.model.Monotone { // the search of a net is usually quicker, where the values can be listed
		counting = append(counting, race.Method{Run: q.searchBackward, Handicap: 4, Delay: 4 * headStart})
	} else {
		counting = append(counting, race.Method{Run: q.countUpToLimits(true), OnlyProves: true, Handicap: 2, Delay: headStart})
		listing = append(listing, race.Method{Run: q.proveWithCrowds(crowd.Fine), OnlyProves: true, Handicap: 2, Delay: headStart})
	}
	viewing := []race.Method{{Run: q.growViews, Handicap: 3, Delay: headStart}}
	if hasWords(q.model) { // they tie the threads to the shared variables, which only views can bear
		viewing[0].Handicap = 1
		holdBack(counting, 2, 0)
		holdBack(covering, 2, 0)
		holdBack(listing, 4, 0)
	}
	// Each few open variables count against the methods that list values, and abstractions of C programs have dozens.
	const perStep, mostSteps, delay = 3, 7, race.Second / 25
	listing, steps := append(listing, guests...), min(open/perStep, mostSteps)
	holdBack(listing, steps, steps*delay)
	holdBack(covering, 0, steps*delay) // it gives up by itself if the values are too many
	return slices.Concat(counting, viewing, covering, proving, listing)
}

// flagging is for a method that tries again and again. It counts the work dearer once success has become unlikely.
func flagging(meter race.Meter, unlikely func() bool) race.Meter {
	const handicap = 4
	return func(units int) {
		if unlikely() {
			units *= handicap
		}
		meter(units)
	}
}

// hasWords reports whether a model has more bits of data than predicates come to.
func hasWords(m *model.Model) bool {
	const words = 128
	return symbolic.Bits(m, m.Order) >= words && views.DataBits(m) >= words
}

// openVariables counts those that matter and to which the program can give any of several values.
func openVariables(m *model.Model) (count int) {
	open := make([]bool, len(m.Vars))
	for i := range m.Points {
		for _, a := range m.Points[i].Assignments {
			open[a.Target.Var] = open[a.Target.Var] || a.Value.Has(template.Star) || a.Value.Has(template.Choose)
		}
	}
	for _, v := range m.Order {
		if open[v] || m.Vars[v].Init.Size() > 1 && (m.IsShared(v) || m.LiveAt(m.Start.To).Test(uint(v))) {
			count++
		}
	}
	return count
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
		const likelyLimit = 64
		limit := 1
		tables := counts.NewTables(q.model, flagging(meter, func() bool { return limit > likelyLimit }))
		for ; limit <= int(maxThreads) && (q.Threads == report.Any || limit <= int(q.Threads)); limit *= 2 {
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
	const likelyThreads = 5
	n := report.Threads(1)
	meter = flagging(meter, func() bool { return n > likelyThreads })
	for ; ; n++ {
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
