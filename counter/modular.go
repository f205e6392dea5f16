package counter

import (
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/modular"
	"bboom/counter/internal/race"
	"bboom/internal/base/report"
)

// modularMethods is for programs whose critical sections could not all be made single moves.
func (q *question) modularMethods() []race.Method {
	if q.model.Watched || !q.mayGeneralise() || !modular.Worthwhile(q.model) {
		return nil
	}
	prove := func(meter race.Meter) (race.Answer, bool) {
		tables := counts.NewTables(q.model, meter)
		if !modular.Proves(tables) {
			return race.Answer{}, false
		}
		return q.safe(report.Any, "thread-modular reasoning with the owners of locks", tables.Reached), true
	}
	// It takes more assertions for reached than counting does, so on a small program it should come second.
	return []race.Method{{Run: prove, OnlyProves: true, Delay: 4 * headStart}}
}
