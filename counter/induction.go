package counter

import (
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// inductiveMethods are those that start from the assertions. With few bits a forward search is quick, and knows
// more of which assertions are reached.
func (q *question) inductiveMethods() []race.Method {
	if q.Exhaustive && q.Threads != report.Any || q.model.Checks != report.CheckSafety || !views.WorthInducing(q.model) {
		return nil
	}
	return []race.Method{{Run: q.induce, OnlyProves: true, Delay: headStart}}
}

func (q *question) induce(meter race.Meter) (race.Answer, bool) {
	invariant := views.Induce(q.model, meter)
	if invariant == nil {
		return race.Answer{}, false
	}
	covered := report.Any
	if q.model.Fixed() {
		covered = q.Threads
	}
	return q.safe(covered, "induction over views of "+text.Count(invariant.Size, "thread"), invariant.Reached), true
}
