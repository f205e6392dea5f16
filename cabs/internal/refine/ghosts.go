package refine

import "bboom/cabs/internal/term"

const (
	// patience is how often the last tier may involve a counter before it counts as diverging.
	patience = 2
	// crowd is the number of threads up to which predicates can count them one by one.
	crowd = 5
)

// summonGhosts is for proofs that each new thread makes longer. It adds what the
// graph can say about a counter and all threads at once, and reports whether there was anything.
func (r *Refiner) summonGhosts(vars []*term.Term) (added bool) {
	if r.MaxThreads > 0 && r.MaxThreads <= crowd || !r.graph.Crowded() {
		return false
	}
	for _, v := range vars {
		if r.strikes[v]++; r.strikes[v] != patience+1 || len(r.survey.increments[v].terms) == 0 {
			continue
		}
		ghosts := r.graph.AddGhosts(v, r.MaxThreads, r.solver)
		r.axioms = append(r.axioms, ghosts.Axioms...)
		added = r.trackAll(ghosts.Predicates) || added
	}
	if added {
		r.survey = newSurvey(r.graph, r.survey.domains)
		clear(r.consistent)
	}
	return added
}
