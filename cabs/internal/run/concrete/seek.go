package concrete

import "bboom/cabs/internal/program/ir"

// maxSectionSteps bounds the search for the accesses within one atomic section.
const maxSectionSteps = 1000

// seekRace tries each ordered pair of threads in a state where none is within a section.
func (e *explorer) seekRace(v visit) {
	for first := range v.state.threads {
		e.approach(v, first, func(at visit, move Move) {
			stopped := pause{move, at.state.owner != nobody}
			at.state.owner = nobody
			for second := range v.state.threads {
				if second == first {
					continue
				}
				e.approach(at, second, func(both visit, move Move) {
					if _, _, found := e.race(both.state, stopped, move); found {
						e.outcome.Failure = both.path.schedule()
					}
				})
			}
		})
	}
}

// approach finds the accesses of a thread's next step, which may be a whole section.
func (e *explorer) approach(from visit, id int, pauseAt func(visit, Move)) {
	for work, steps := []visit{from}, 0; len(work) > 0; work, steps = work[1:], steps+1 {
		v, n := work[0], work[0].state.threads[id].at
		if steps > maxSectionSteps {
			e.outcome.Exhaustive = false
			return
		}
		if n != nil && len(n.Accesses) > 0 {
			move := Move{Thread: id, Node: n, Pauses: true}
			pauseAt(visit{v.state, &path{move, v.path}}, move)
		}
		switch {
		case n == nil, n.Kind != ir.AtomicBegin && v.state.owner != id, n.Kind == ir.AtomicEnd:
		case n.Kind == ir.Branch:
			for _, next := range n.Next {
				work = append(work, visit{v.state.moved(id, next), v.path})
			}
		default:
			for _, inputs := range e.choicesAt(n).all {
				if e.holds(v.state, id, inputs) {
					after := e.run(v.state, id, inputs, len(v.state.threads) <= e.limits.Threads)
					work = append(work, visit{after, &path{Move{Thread: id, Node: n, Inputs: inputs}, v.path}})
				}
			}
		}
	}
}
