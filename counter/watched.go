package counter

import (
	"maps"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/lineup"
	"bboom/counter/internal/race"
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

func (q *question) lineUp(meter race.Meter) (race.Answer, bool) {
	return q.climb(ladder{failureBy: "symbolic search", proofBy: "exhaustive symbolic search", search: func(n report.Threads) rung {
		reached := map[text.Pos]bool{}
		for division := range q.model.Divisions(n) {
			run, more := lineup.Search(q.model, division, meter)
			if run != nil {
				return rung{run: run}
			}
			maps.Copy(reached, more)
		}
		return rung{reached: reached}
	}})
}
