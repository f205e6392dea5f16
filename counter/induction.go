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
	if q.Exhaustive && q.Threads != report.Any || !q.model.Checks.Has(report.CheckSafety) || !views.WorthInducing(q.model) {
		return nil
	}
	// Predicates that depend on each other look like data too, but there are seldom this many.
	const surelyWords = 64
	method := race.Method{Run: q.induce, OnlyProves: true, Handicap: 2, Delay: headStart}
	switch bits := views.DataBits(q.model); {
	case bits >= surelyWords:
		method.Handicap = 1
	case bits < views.WideData:
		method.Handicap, method.Delay = 4, race.Second/10
	}
	return []race.Method{method}
}

func (q *question) induce(meter race.Meter) (race.Answer, bool) {
	proof := views.InduceInContext(q.model, meter)
	if proof == nil {
		return race.Answer{}, false
	}
	covered := report.Any
	if q.model.Fixed() {
		covered = q.Threads
	}
	return q.safe(covered, "induction over views of "+text.Count(proof.Size, "thread"), proof.Reached), true
}
