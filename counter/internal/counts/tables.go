package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/text"
)

// Sets of local states and effects are over the active slot. The other one is scratch.
const (
	active symbolic.Slot = iota
	passive
)

// Tables interns sets and memoises images. One goroutine may extend it, or any number may look things up.
type Tables struct {
	Space *symbolic.Space
	Model *model.Model
	Meter func(work int)
	// Reached has the assertions that some move has met.
	Reached map[text.Pos]bool

	shareds interned[bdd.Func, SharedID]
	locals  interned[LocalSet, LocalID]
	// effects are relations between the current locals and the next values of all that any broadcast assigns.
	effects interned[bdd.Func, EffectID]
	// atomic says, by LocalID, whether a thread there shuts out the others.
	atomic     []bool
	sharedSets inclusions[SharedID]
	localSets  inclusions[LocalID]

	moves map[MoveKey]*Moves
	// affected is indexed by effect, then by local.
	affected  [][]LocalID
	classes   map[*symbolic.Step]*partition
	composed  map[[2]EffectID]EffectID
	variables variables
}

// LocalSet is a set of local states at one point.
type LocalSet struct {
	Point  model.PointID
	Values bdd.Func
}

// MoveKey is what one thread sees as it begins a move.
type MoveKey struct {
	Shared SharedID
	Local  LocalID
}

// Moves is all that one thread can do from a set of local states and a set of shared values.
type Moves struct {
	Outcomes []Outcome
	// Failures has the tags with which a move can fail an assertion, if the passive threads let it get that far.
	Failures []symbolic.Tag
	// Wider, unless None, is a larger set at the same point that the threads can fill without others noticing.
	// A state with it in place of theirs covers the old one, so no outcome is listed.
	Wider LocalID
}

// variables has the sets and renamings that images use.
type variables struct {
	shared, stepping                    []bdd.Var
	sharedSet, steppingSet              bdd.Set
	activeSet, passiveSet, broadcastSet bdd.Set
	scratchSet                          bdd.Set
	toActive, outputToScratch           bdd.Renaming
	inputToScratch                      bdd.Renaming
}

type interned[Value LocalSet | bdd.Func, ID ~int32] struct {
	values []Value
	ids    map[Value]ID
}

func (t *interned[Value, ID]) intern(value Value) ID {
	id, known := t.ids[value]
	if !known {
		if t.ids == nil {
			t.ids = map[Value]ID{}
		}
		id = ID(len(t.values))
		t.values, t.ids[value] = append(t.values, value), id
	}
	return id
}

// NewTables returns empty tables for a model.
func NewTables(m *model.Model, meter func(work int)) *Tables {
	s := symbolic.NewSpace(m, 2, symbolic.Interleaved, meter)
	t := &Tables{
		Space: s, Model: m, Meter: meter, Reached: map[text.Pos]bool{}, atomic: make([]bool, firstLocal),
		moves: map[MoveKey]*Moves{}, classes: map[*symbolic.Step]*partition{}, composed: map[[2]EffectID]EffectID{},
	}
	t.locals.values, t.localSets.sets = make([]LocalSet, firstLocal), make([]setFacts, firstLocal)
	input, output, scratch := s.Currents(active, m.Broadcast), s.Nexts(active, m.Broadcast), s.Currents(passive, m.Broadcast)
	t.internEffect(s.Equal(input, output))

	bothCopies := func(slot symbolic.Slot) []bdd.Var {
		return slices.Concat(s.Currents(slot, s.Locals), s.Nexts(slot, s.Locals))
	}
	v := &t.variables
	v.shared = s.Currents(active, s.Shared)
	v.stepping = slices.Concat(v.shared, s.Nexts(active, s.Shared), bothCopies(active))
	v.sharedSet, v.steppingSet = s.NewSet(v.shared), s.NewSet(v.stepping)
	v.activeSet, v.passiveSet = s.NewSet(s.Currents(active, s.Locals)), s.NewSet(bothCopies(passive))
	v.broadcastSet, v.scratchSet = s.NewSet(input), s.NewSet(scratch)
	v.toActive = s.NewRenaming(bothCopies(passive), bothCopies(active))
	v.outputToScratch, v.inputToScratch = s.NewRenaming(output, scratch), s.NewRenaming(input, scratch)
	return t
}

func (t *Tables) internLocal(point model.PointID, values bdd.Func) LocalID {
	if point == model.Ended {
		return gone
	}
	id := t.locals.intern(LocalSet{point, values})
	if int(id) == len(t.atomic) {
		t.atomic = append(t.atomic, t.Model.Points[point].Atomic)
		t.localSets.add(t.Space.Manager, point, values, t.Meter)
	}
	return id
}

func (t *Tables) internShared(values bdd.Func) SharedID {
	id := t.shareds.intern(values)
	if int(id) == len(t.sharedSets.sets) {
		t.sharedSets.add(t.Space.Manager, 0, values, t.Meter)
	}
	return id
}

func (t *Tables) internEffect(relation bdd.Func) EffectID {
	id := t.effects.intern(relation)
	if int(id) == len(t.affected) {
		t.affected = append(t.affected, nil)
	}
	return id
}

// SharedValues returns the set that an ID names.
func (t *Tables) SharedValues(id SharedID) bdd.Func { return t.shareds.values[id] }

// LocalValues returns the set that an ID names.
func (t *Tables) LocalValues(id LocalID) LocalSet { return t.locals.values[id] }

// SharedIDs is the least ID not yet in use.
func (t *Tables) SharedIDs() SharedID { return SharedID(len(t.shareds.values)) }

// LocalIDs is the least ID not yet in use.
func (t *Tables) LocalIDs() LocalID { return LocalID(len(t.locals.values)) }

// IsAtomic reports whether a thread in a set shuts out the others.
func (t *Tables) IsAtomic(id LocalID) bool { return t.atomic[id] }

// Within reports whether one set is known to lie in another.
func (t *Tables) Within(small, large LocalID) bool { return t.localSets.subset(small, large) }
