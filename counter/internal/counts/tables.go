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
	space *symbolic.Space
	model *model.Model
	meter func(work int)
	// Reached has the assertions that some move has met.
	Reached map[text.Pos]bool

	shareds interned[bdd.Func, sharedID]
	locals  interned[localSet, localID]
	// effects are relations between the current locals and the next values of all that any broadcast assigns.
	effects interned[bdd.Func, effectID]
	// atomic says, by localID, whether a thread there shuts out the others.
	atomic                []bool
	sharedSets, localSets inclusions

	moves map[moveKey]*moves
	// affected is indexed by effect, then by local.
	affected  [][]localID
	classes   map[*symbolic.Step]*partition
	composed  map[[2]effectID]effectID
	variables variables
}

type localSet struct {
	point  model.PointID
	values bdd.Func
}

type moveKey struct {
	shared sharedID
	local  localID
}

// moves is all that one thread can do from a set of local states and a set of shared values.
type moves struct {
	outcomes []outcome
	// failures has the tags with which a move can fail an assertion, if the passive threads let it get that far.
	failures []symbolic.Tag
	// wider, unless none, is a larger set at the same point that the threads can fill without others noticing.
	// A state with it in place of theirs covers the old one, so no outcome is listed.
	wider localID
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

type interned[Value localSet | bdd.Func, ID ~int32] struct {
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
		space: s, model: m, meter: meter, Reached: map[text.Pos]bool{}, atomic: make([]bool, firstLocal),
		moves: map[moveKey]*moves{}, classes: map[*symbolic.Step]*partition{}, composed: map[[2]effectID]effectID{},
	}
	t.locals.values, t.localSets.sets = make([]localSet, firstLocal), make([]setFacts, firstLocal)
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

func (t *Tables) internLocal(point model.PointID, values bdd.Func) localID {
	if point == model.Ended {
		return gone
	}
	id := t.locals.intern(localSet{point, values})
	if int(id) == len(t.atomic) {
		t.atomic = append(t.atomic, t.model.Points[point].Atomic)
		t.localSets.add(t.space.Manager, point, values, t.meter)
	}
	return id
}

func (t *Tables) internShared(values bdd.Func) sharedID {
	id := t.shareds.intern(values)
	if int(id) == len(t.sharedSets.sets) {
		t.sharedSets.add(t.space.Manager, 0, values, t.meter)
	}
	return id
}

func (t *Tables) internEffect(relation bdd.Func) effectID {
	id := t.effects.intern(relation)
	if int(id) == len(t.affected) {
		t.affected = append(t.affected, nil)
	}
	return id
}

// initial returns the state in which n threads start, or one if the program starts its own.
func (t *Tables) initial(n count) state {
	s, start := t.space, t.model.Start.To
	initial := state{shared: t.internShared(s.Initial(active, s.Shared))}
	if t.model.OneStarts {
		n, initial.started = 1, 1
	}
	initial.groups = withThreads(nil, t.internLocal(start, s.Initial(active, s.Live(start))), n)
	return initial
}

// runnable returns the groups from which a thread can move.
func (t *Tables) runnable(s state) []group {
	for i, g := range s.groups {
		if t.atomic[g.local] {
			return s.groups[i : i+1]
		}
	}
	return s.groups
}

// access says whether a look-up may compute what is missing.
type access bool

const (
	readOnly  access = false
	extending access = true
)

// movesOf returns nil if the moves are not known and may not be computed.
func (t *Tables) movesOf(shared sharedID, local localID, may access) *moves {
	key := moveKey{shared, local}
	found := t.moves[key]
	if found == nil && may == extending {
		found = t.computeMoves(key)
		t.moves[key] = found
	}
	return found
}

// affect returns what an effect makes of passive threads, or none if that is not known and may not be computed.
func (t *Tables) affect(effect effectID, local localID, may access) localID {
	row := t.affected[effect]
	if int(local) < len(row) && row[local] != none {
		return row[local]
	}
	if may == readOnly {
		return none
	}
	image := t.computeAffected(effect, local)
	t.affected[effect] = append(row, make([]localID, max(int(local)+1-len(row), 0))...)
	t.affected[effect][local] = image
	return image
}

// failure returns the tag with which a thread of a group can fail.
func (t *Tables) failure(s state, mover localID, found *moves, may access) (_ symbolic.Tag, fails, missing bool) {
	for _, tag := range found.failures {
		effect, _ := readTag(tag)
		if _, blocked, missing := t.bystanders(nil, s.groups, mover, effect, may); missing || !blocked {
			return tag, !missing, missing
		}
	}
	return 0, false, false
}

// bystanders appends the threads other than the mover, as an effect leaves them.
// It omits those that would block the move, and reports if there must be any, or if an image is missing.
func (t *Tables) bystanders(into, groups []group, mover localID, effect effectID, may access) (_ []group, blocked, missing bool) {
	for _, g := range groups {
		n := g.without(mover)
		switch {
		case n == 0:
		case effect == noEffect:
			into = append(into, group{g.local, n})
		default:
			image := t.affect(effect, g.local, may)
			into, blocked, missing = withThreads(into, image, n), blocked || image == blocking && n != many, missing || image == none
		}
	}
	return into, blocked, missing
}
