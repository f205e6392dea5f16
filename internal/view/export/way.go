package export

import (
	"iter"
	"slices"
)

// way is what a thread does in one step: one transition, or those of a path through an atomic section.
// In a section the active thread has no choice left, since each outcome of a choice has a way of its own.
type way []action

// action is a transition or, if that is nil, a fork whose two sides meet again.
type action struct {
	*transition
	cond            *formula
	then, otherwise way
}

// actions yields all of a way's, those in forks included.
func (w way) actions() iter.Seq[action] {
	return func(yield func(action) bool) { w.each(yield) }
}

func (w way) each(yield func(action) bool) bool {
	return !slices.ContainsFunc(w, func(a action) bool { return !yield(a) || !a.then.each(yield) || !a.otherwise.each(yield) })
}

// transitions lists all of a way's.
func (w way) transitions() (all []*transition) {
	for a := range w.actions() {
		if a.transition != nil {
			all = append(all, a.transition)
		}
	}
	return all
}

// formulas lists all that a way evaluates.
func (w way) formulas() (all []*formula) {
	for a := range w.actions() {
		if a.transition == nil {
			all = append(all, a.cond)
		} else {
			all = append(all, a.formulas()...)
		}
	}
	return all
}

// reaches says, of the state before a way, that the thread comes to a transition where hit holds, or to the end with goal true.
func (w way) reaches(hit func(*transition) *formula, goal *formula) *formula {
	for _, a := range slices.Backward(w) {
		if a.transition == nil {
			goal = ite(a.cond, a.then.reaches(hit, goal), a.otherwise.reaches(hit, goal))
		} else {
			goal = or(hit(a.transition), and(a.active.guard, goal.under(results(a.updates()))))
		}
	}
	return goal
}
