// Package symbolic gives a model's statements their meaning as BDDs, over the shared variables and a few threads.
package symbolic

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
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

// Space is a BDD manager with variables for a model. Each bit of one has a current copy and, just below it, a next one.
type Space struct {
	Walker
	Slots int
	// Shared and Locals are the program variables that matter.
	Shared, Locals []template.Var

	// words has the current copies, by slot and then by program variable. The slots agree on shared variables.
	words   [][]circuit.Word
	places  [][]bdd.Var
	settle  bdd.Renaming
	steps   map[stepKey]*Step
	failing map[stepKey]bdd.Func
	tangled map[model.PointID]bool

	firstSpare bdd.Var
}

// NewSpace returns a space of at least two slots.
func NewSpace(m *model.Model, slots int, layout Layout, meter func(int)) *Space {
	return NewRoomySpace(m, slots, layout, 0, meter)
}

// NewRoomySpace is NewSpace with some spare variables below the rest.
func NewRoomySpace(m *model.Model, slots int, layout Layout, spare int, meter func(int)) *Space {
	s := &Space{
		Walker: Walker{Model: m}, Slots: max(slots, 2),
		steps: map[stepKey]*Step{}, failing: map[stepKey]bdd.Func{}, tangled: map[model.PointID]bool{},
	}
	for _, v := range m.Order {
		if m.IsShared(v) {
			s.Shared = append(s.Shared, v)
		} else {
			s.Locals = append(s.Locals, v)
		}
	}
	s.firstSpare = bdd.Var(s.allocate(layout))
	s.Manager = bdd.New(int(s.firstSpare)+spare, meter)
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
	s.words, s.places = make([][]circuit.Word, s.Slots), make([][]bdd.Var, s.Slots)
	for slot := range s.words {
		s.words[slot] = make([]circuit.Word, len(s.Model.Vars))
		bits := make([]bdd.Var, Bits(s.Model, s.Model.Order))
		for _, v := range s.Model.Order {
			values := s.Model.Vars[v].Type.Range
			width := circuit.Width(values)
			s.words[slot][v], bits = circuit.Word{Bits: bits[:width:width], Range: values}, bits[width:]
		}
	}
	addPlace := func(slot int) {
		for range s.Model.PlaceBits {
			s.places[slot], count = append(s.places[slot], count), count+1
		}
	}
	addCopies := func(v template.Var, bit int, slots [][]circuit.Word) {
		for slot, words := range slots {
			words[v].Bits[bit] = count
			if !s.Model.IsShared(v) || slot == len(slots)-1 { // the slots have one copy of a shared variable between them
				count += 2
			}
		}
	}
	add := func(braids []braid, slots [][]circuit.Word) {
		for _, b := range braids {
			for bit := b.width(s.Model) - 1; bit >= 0; bit-- {
				for _, v := range b {
					if bit < len(slots[0][v].Bits) {
						addCopies(v, bit, slots)
					}
				}
			}
		}
	}
	if layout == Interleaved {
		for slot := range s.Slots {
			addPlace(slot)
		}
		add(braids(s.Model, s.Model.Order), s.words)
		return int(count)
	}
	add(braids(s.Model, s.Shared), s.words)
	locals := braids(s.Model, s.Locals)
	for slot := range s.Slots {
		addPlace(slot)
		add(locals, s.words[slot:slot+1])
	}
	return int(count)
}

// Spare returns one of the spare variables.
func (s *Space) Spare(i int) bdd.Var { return s.firstSpare + bdd.Var(i) }

// Current returns the BDD variable for the value of a Boolean that a slot sees before a step.
func (s *Space) Current(slot Slot, v template.Var) bdd.Var { return s.words[slot][v].Bits[0] }

func (s *Space) nextWord(slot Slot, v template.Var) circuit.Word { return s.words[slot][v].Shifted(1) }

// Currents returns the bits of some variables, as a slot sees them before a step.
func (s *Space) Currents(slot Slot, vars []template.Var) []bdd.Var {
	bits := make([]bdd.Var, 0, len(vars))
	for _, v := range vars {
		bits = append(bits, s.words[slot][v].Bits...)
	}
	return bits
}

// Nexts returns their bits after a step.
func (s *Space) Nexts(slot Slot, vars []template.Var) []bdd.Var {
	bits := s.Currents(slot, vars)
	for i := range bits {
		bits[i]++
	}
	return bits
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

// StandsWhere says that the thread in a slot stands at one of some stops.
func (s *Space) StandsWhere(slot Slot, wanted func(*model.Point) bool) bdd.Func {
	var places []bdd.Func
	for _, id := range s.Model.Stops {
		if p := &s.Model.Points[id]; wanted(p) {
			places = append(places, s.At(slot, p.Place))
		}
	}
	return s.Any(places)
}

// Initial says that some variables have values with which they can start.
func (s *Space) Initial(slot Slot, vars []template.Var) bdd.Func { return s.InitialOf(0, slot, vars) }

// InitialOf is Initial for a thread of a given role.
func (s *Space) InitialOf(role template.RoleID, slot Slot, vars []template.Var) bdd.Func {
	var fixed []bdd.Var
	var open []bdd.Func
	values := map[bdd.Var]bool{}
	for _, v := range vars {
		word, init := s.words[slot][v], s.Model.InitOf(role, v)
		if init.Size() == 1 {
			fixed = append(fixed, word.Bits...)
			word.Store(values, init.Min)
		} else {
			open = append(open, s.Within(word, init))
		}
	}
	return s.And(s.CubeOf(fixed, values), s.All(open))
}

// WellTyped says that some variables have values of their types.
func (s *Space) WellTyped(slot Slot, vars []template.Var) bdd.Func {
	parts := make([]bdd.Func, len(vars))
	for i, v := range vars {
		parts[i] = s.Within(s.words[slot][v], s.words[slot][v].Range)
	}
	return s.All(parts)
}

// Bits counts the bits of some program variables.
func Bits(m *model.Model, vars []template.Var) (count int) {
	for _, v := range vars {
		count += circuit.Width(m.Vars[v].Type.Range)
	}
	return count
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
