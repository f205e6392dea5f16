package lemma

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// frame goes between the points and clauses of an outline, BDDs and lemmas.
type frame struct {
	*symbolic.Space
	outline *Outline
}

func (f frame) values(literals []literal, slots cast) bdd.Func {
	values := map[bdd.Var]bool{}
	vars := make([]bdd.Var, len(literals))
	for i, l := range literals {
		vars[i] = bitOf(f.Space, slots[l.Seat], l.Cell)
		if earlier, twice := values[vars[i]]; twice && earlier != l.value { // a child has its parent's slot
			return bdd.False
		}
		values[vars[i]] = l.value
	}
	return f.CubeOf(vars, values)
}

// among says that the thread in a slot stands at one of some points.
func (f frame) among(slot symbolic.Slot, points ...model.PointID) bdd.Func {
	if len(points) == 1 {
		return f.At(slot, f.Model.Points[points[0]].Place)
	}
	return f.Or(f.among(slot, points[:len(points)/2]...), f.among(slot, points[len(points)/2:]...))
}

func (f frame) vacant(slots cast) bdd.Func {
	states := bdd.True
	for _, slot := range slots {
		states = f.And(states, f.At(slot, model.Absent))
	}
	return states
}

// forbidden returns the states that a clause forbids.
func (f frame) forbidden(c *clause, slots cast) bdd.Func {
	states := f.values(c.literals, slots)
	for seat, points := range c.points {
		if len(points) > 0 {
			states = f.And(states, f.among(slots[seat], points...))
		}
	}
	return states
}

func (f frame) lemma(points [][]model.PointID, never bdd.Func) Lemma {
	l := Lemma{Places: make([][]template.PC, len(points)), Never: never}
	for seat := range points {
		l.Places[seat] = f.outline.places(points[seat])
	}
	return l
}

// holdsAt reports whether a function is true where just the given variables are.
func (f frame) holdsAt(function bdd.Func, state map[bdd.Var]bool) bool {
	for function != bdd.False && function != bdd.True {
		top, low, high := f.Branch(function)
		function = low
		if state[top] {
			function = high
		}
	}
	return function == bdd.True
}

// before returns the states from which a step leads into some, in which the passive slots all hold threads.
func (f frame) before(step *symbolic.Step, after bdd.Func, passive []symbolic.Slot) bdd.Func {
	if !step.Point.TouchesPassive() {
		passive = nil
	}
	current, next := f.Currents(mover, step.Targets), f.Nexts(mover, step.Targets)
	for _, slot := range passive {
		current, next = append(current, f.Currents(slot, step.PassiveTargets)...), append(next, f.Nexts(slot, step.PassiveTargets)...)
	}
	states := f.Rename(after, f.NewRenaming(current, next))
	for _, slot := range passive {
		states = f.AndExists(states, f.Passive(step, slot, nil), f.NewSet(f.Nexts(slot, step.PassiveTargets)))
	}
	return f.AndExists(states, step.Relation, f.NewSet(f.Nexts(mover, step.Targets)))
}

// group is the points that have the same states.
type group struct {
	points []model.PointID
	states bdd.Func
}

func grouped(points []model.PointID, statesAt func(model.PointID) bdd.Func) (groups []group) {
	index := map[bdd.Func]int{}
	for _, id := range points {
		states := statesAt(id)
		if _, known := index[states]; !known {
			index[states], groups = len(groups), append(groups, group{states: states})
		}
		groups[index[states]].points = append(groups[index[states]].points, id)
	}
	return groups
}
