package counter

import (
	"fmt"
	"maps"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/lineup"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// watchedMethods are those for a model in which threads can tell where others stand.
func (q *question) watchedMethods() []race.Method {
	methods := []race.Method{{Run: q.countCrowds(crowd.BreadthFirst)}}
	if !q.model.OneStarts {
		lineUp := race.Method{Run: q.lineUp, Delay: headStart}
		if !q.model.Fixed() { // it gains nothing from symmetry
			lineUp.Handicap = 4
		}
		methods = append(methods, lineUp)
	}
	if q.Threads != report.Any && !q.model.Fixed() {
		// Its runs are long, so it waits until a short one is unlikely.
		methods = append(methods, race.Method{Run: q.countCrowds(crowd.DepthFirst), Handicap: 8, Delay: race.Second})
	}
	if q.mayGeneralise() {
		for _, precision := range []crowd.Precision{crowd.Coarse, crowd.Fine} {
			methods = append(methods, race.Method{Run: q.proveWithCrowds(precision), OnlyProves: true})
		}
	}
	if q.Threads == report.Any && q.model.Checks == report.CheckSafety|report.CheckDeadlock && q.model.CanFail() {
		methods = append(methods, race.Method{Run: q.proveSafetyAlone, OnlyProves: true, Handicap: 2, Delay: race.Second / 10})
	}
	return methods
}

// climb searches the thread count that was asked or, for any, one count after another.
// Safety with one count says nothing of another here.
func (q *question) climb(method string, search func(report.Threads) (*witness.Run, race.Answer)) (race.Answer, bool) {
	first, last := q.Threads, q.Threads
	if q.Threads == report.Any {
		first, last = q.model.LeastThreads(), maxThreads
	}
	for n := first; n <= last; n++ {
		run, safe := search(n)
		switch {
		case run != nil:
			return q.unsafe(run, n, method), true
		case n == q.Threads:
			return safe, true
		}
		q.noteSafe(n)
	}
	return race.Answer{}, false
}

func (q *question) countCrowds(order crowd.Order) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		space := crowd.NewSpace(q.model, meter)
		return q.climb("counter abstraction", func(n report.Threads) (*witness.Run, race.Answer) {
			run, states := crowd.Search(space, n, order, func(states int) {
				q.Progress(fmt.Sprintf("%s: %d states", text.Count(n, "thread"), states))
			})
			safe := q.safe(n, "exhaustive search by counter abstraction", space.Reached)
			safe.States = states
			return run, safe
		})
	}
}

func (q *question) lineUp(meter race.Meter) (race.Answer, bool) {
	return q.climb("symbolic search", func(n report.Threads) (*witness.Run, race.Answer) {
		reached := map[text.Pos]bool{}
		for division := range q.model.Divisions(n) {
			run, more := lineup.Search(q.model, division, meter)
			if run != nil {
				return run, race.Answer{}
			}
			maps.Copy(reached, more)
		}
		return nil, q.safe(n, "exhaustive symbolic search", reached)
	})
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
