// Package symbolic gives a model's statements their meaning as BDDs, over the shared variables and a few threads.
package symbolic

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Slot is one of the threads that have BDD variables.
type Slot int

// Layout is a way to order the variables of several threads.
type Layout uint8

// The layouts.
const (
	// Interleaved keeps the copies of a variable together, which suits threads that are tied bit by bit.
	Interleaved Layout = iota
	// ByThread keeps each thread's variables together, which suits threads that are nearly independent.
	ByThread
)

// Space is a BDD manager with variables for a model. Each program variable has a current copy and, just below it, a next one.
type Space struct {
	*bdd.Manager
	Model *model.Model
	Slots int
	// Shared and Locals are the program variables that matter.
	Shared, Locals []template.Var

	// current is indexed by slot, then by program variable. The slots agree on shared variables.
	current [][]bdd.Var
	places  [][]bdd.Var
	settle  bdd.Renaming
	steps   map[stepKey]*Step
	failing map[stepKey]bdd.Func
}

// NewSpace returns a space of at least two slots.
func NewSpace(m *model.Model, slots int, layout Layout, meter func(int)) *Space {
	s := &Space{Model: m, Slots: max(slots, 2), steps: map[stepKey]*Step{}, failing: map[stepKey]bdd.Func{}}
	for _, v := range m.Order {
		if m.IsShared(v) {
			s.Shared = append(s.Shared, v)
		} else {
			s.Locals = append(s.Locals, v)
		}
	}
	s.Manager = bdd.New(s.allocate(layout), meter)
	var next, current []bdd.Var
	for slot := range Slot(s.Slots) {
		next, current = append(next, s.Nexts(slot, m.Order)...), append(current, s.Currents(slot, m.Order)...)
	}
	s.settle = s.NewRenaming(next, current)
	return s
}

// allocate numbers the BDD variables and returns how many there are.
func (s *Space) allocate(layout Layout) int {
	count := bdd.Var(0)
	s.current, s.places = make([][]bdd.Var, s.Slots), make([][]bdd.Var, s.Slots)
	for slot := range s.current {
		s.current[slot] = make([]bdd.Var, len(s.Model.Vars))
	}
	addPlace := func(slot int) {
		for range s.Model.PlaceBits {
			s.places[slot], count = append(s.places[slot], count), count+1
		}
	}
	addCopies := func(v template.Var) {
		for slot := range s.Slots {
			s.current[slot][v] = count
			if !s.Model.IsShared(v) || slot == s.Slots-1 { // the slots have one copy of a shared variable between them
				count += 2
			}
		}
	}
	if layout == Interleaved {
		for slot := range s.Slots {
			addPlace(slot)
		}
		for _, v := range s.Model.Order {
			addCopies(v)
		}
		return int(count)
	}
	for _, v := range s.Shared {
		addCopies(v)
	}
	for slot := range s.Slots {
		addPlace(slot)
		for _, v := range s.Locals {
			s.current[slot][v], count = count, count+2
		}
	}
	return int(count)
}

// Current returns the BDD variable for the value that a slot sees before a step.
func (s *Space) Current(slot Slot, v template.Var) bdd.Var { return s.current[slot][v] }

// Next returns the BDD variable for the value after a step.
func (s *Space) Next(slot Slot, v template.Var) bdd.Var { return s.current[slot][v] + 1 }

// Currents applies Current to a list.
func (s *Space) Currents(slot Slot, vars []template.Var) []bdd.Var {
	return each(s.Current, slot, vars)
}

// Nexts applies Next to a list.
func (s *Space) Nexts(slot Slot, vars []template.Var) []bdd.Var { return each(s.Next, slot, vars) }

func each(copyOf func(Slot, template.Var) bdd.Var, slot Slot, vars []template.Var) []bdd.Var {
	copies := make([]bdd.Var, len(vars))
	for i, v := range vars {
		copies[i] = copyOf(slot, v)
	}
	return copies
}

// Settle renames next copies to current ones.
func (s *Space) Settle(f bdd.Func) bdd.Func { return s.Rename(f, s.settle) }

// PlaceVars returns the bits of a slot's place, the most significant first.
func (s *Space) PlaceVars(slot Slot) []bdd.Var { return s.places[slot] }

// At says that the thread in a slot stands at a place.
func (s *Space) At(slot Slot, place model.Place) bdd.Func {
	bits := s.places[slot]
	return s.Cube(bits, func(v bdd.Var) bool { return place>>(bits[len(bits)-1]-v)&1 == 1 })
}

// Equal says that each of some variables has the value of its partner.
func (s *Space) Equal(vars, partners []bdd.Var) bdd.Func {
	parts := make([]bdd.Func, len(vars))
	for i, v := range vars {
		parts[i] = s.Xor(s.Literal(v, true), s.Literal(partners[i], false))
	}
	return fold(parts, s.And, bdd.True)
}

// Initial says that those of the variables that are declared 0 or 1 have that value.
func (s *Space) Initial(slot Slot, vars []template.Var) bdd.Func {
	var fixed []bdd.Var
	values := map[bdd.Var]bool{}
	for _, v := range vars {
		if init := s.Model.Vars[v].Init; init.Size() == 1 {
			fixed, values[s.Current(slot, v)] = append(fixed, s.Current(slot, v)), init.Min == 1
		}
	}
	return s.CubeOf(fixed, values)
}

// CubeOf fixes some variables to their values in an assignment.
func (s *Space) CubeOf(vars []bdd.Var, values map[bdd.Var]bool) bdd.Func {
	return s.Cube(vars, func(v bdd.Var) bool { return values[v] })
}

// Members lists a set of program variables.
func Members(set *bitset.BitSet) (vars []template.Var) {
	for v := range set.EachSet() {
		vars = append(vars, template.Var(v))
	}
	return vars
}

// Live returns the locals that matter at a point.
func (s *Space) Live(id model.PointID) []template.Var { return Members(s.Model.LiveAt(id)) }

// fold combines functions as a balanced tree, which is near linear whatever their order.
func fold(parts []bdd.Func, combine func(f, g bdd.Func) bdd.Func, unit bdd.Func) bdd.Func {
	switch len(parts) {
	case 0:
		return unit
	case 1:
		return parts[0]
	}
	return combine(fold(parts[:len(parts)/2], combine, unit), fold(parts[len(parts)/2:], combine, unit))
}
