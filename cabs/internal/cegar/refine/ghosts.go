package refine

import (
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

const (
	// suspiciousThreads in a spurious trace, main included, suggest that refinement is counting them.
	suspiciousThreads = 4
	// fewThreads can be counted one by one.
	fewThreads = 5
)

// summonGhosts is for proofs that each new thread makes longer. It adds what the
// graph can say about a counter and all threads at once, and reports whether there was anything.
func (r *Refiner) summonGhosts(path flow.Path, vars []*term.Term) (added bool) {
	if path.Threads() < suspiciousThreads || r.MaxThreads > 0 && r.MaxThreads <= fewThreads || !r.graph.Crowded() {
		return false
	}
	for _, v := range vars {
		if r.haunted.has(v) || !r.survey.counters.has(v) || r.survey.domains()[v] != nil {
			continue
		}
		r.haunted.add(v)
		predicates := r.graph.AddGhosts(v, r.MaxThreads, r.solver)
		for _, ghost := range term.Vars(predicates...) {
			r.haunted.add(ghost)
		}
		added = r.trackAll(predicates) || added
	}
	if added {
		r.survey = newSurvey(r.graph, r.survey.domains)
	}
	return added
}
