package lemma

import (
	"iter"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// clause is a lemma that forbids one value for each of some variables.
type clause struct {
	// points has a sorted list for each seat.
	points   [][]model.PointID
	literals []literal
}

type literal struct {
	Cell
	value bool
}

// cast has a slot for each seat.
type cast []symbolic.Slot

// mover is the slot of the thread that takes a step, and so of the owner of an atomic section.
const mover = symbolic.Slot(Owner)

func (c *clause) inside() bool { return len(c.points[Owner]) > 0 }

func (c *clause) admits(seat Seat, id model.PointID) bool {
	_, found := slices.BinarySearch(c.points[seat], id)
	return found
}

// inOrder gives each seat the slot of the same number.
func inOrder(seats int) (slots cast) {
	for slot := range symbolic.Slot(seats) {
		slots = append(slots, slot)
	}
	return slots
}

// frame turns clauses into BDDs.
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

// Arrangements yields each way to choose some of the items in an order. It reuses the slice that it yields.
func Arrangements[T comparable](items []T, length int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var extend func(chosen []T) bool
		extend = func(chosen []T) bool {
			if len(chosen) == length {
				return yield(chosen)
			}
			for _, item := range items {
				if !slices.Contains(chosen, item) && !extend(append(chosen, item)) {
					return false
				}
			}
			return true
		}
		extend(make([]T, 0, length))
	}
}
