package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// threads is a space in which some slots each hold a thread, or say that there is none.
type threads struct {
	*symbolic.Space
	// bounded is whether the slots are all the threads there can be. If not, they are a sample.
	bounded bool
	context context
	reached map[text.Pos]bool
	passive map[passiveKey]passiveStep
	placeOf []bdd.Set
	at      map[placeKey]bdd.Func
	dead    map[localKey]bdd.Func
}

type localKey struct {
	slot  symbolic.Slot
	local template.Var
}

type passiveKey struct {
	step *symbolic.Step
	slot symbolic.Slot
}

type passiveStep struct {
	relation bdd.Func
	targets  bdd.Set
}

type placeKey struct {
	slot  symbolic.Slot
	place model.Place
}

func newThreads(s *symbolic.Space, bounded bool) *threads {
	t := &threads{
		Space: s, bounded: bounded,
		reached: map[text.Pos]bool{}, passive: map[passiveKey]passiveStep{}, at: map[placeKey]bdd.Func{}, dead: map[localKey]bdd.Func{},
	}
	for slot := range symbolic.Slot(t.Slots) {
		t.placeOf = append(t.placeOf, t.NewSet(t.PlaceVars(slot)))
	}
	return t
}

// layoutFor interleaves when there are so many bits that a BDD could not afford to enumerate them between threads.
func layoutFor(m *model.Model) symbolic.Layout {
	const widest = 12
	shared, locals := symbolic.Bits(m, slices.DeleteFunc(slices.Clone(m.Order), func(v template.Var) bool { return !m.IsShared(v) })), 0
	for _, id := range m.Stops {
		locals = max(locals, symbolic.Bits(m, symbolic.Members(m.LiveAt(id))))
		if locals > widest {
			break
		}
	}
	if locals > widest || shared > widest && locals > widest/2 || shared > 2*widest {
		return symbolic.Interleaved
	}
	return symbolic.ByThread
}

func slotRange(begin, end int) (slots []symbolic.Slot) {
	for slot := begin; slot < end; slot++ {
		slots = append(slots, symbolic.Slot(slot))
	}
	return slots
}

func without(slots []symbolic.Slot, mover symbolic.Slot) []symbolic.Slot {
	return slices.DeleteFunc(slices.Clone(slots), func(slot symbolic.Slot) bool { return slot == mover })
}

func (t *threads) atPlace(slot symbolic.Slot, place model.Place) bdd.Func {
	key := placeKey{slot, place}
	if t.at[key] == bdd.False {
		t.at[key] = t.At(slot, place)
	}
	return t.at[key]
}

// atPoint says that a slot's thread stands at a point. In a sample, a thread that has ended is as good as none.
func (t *threads) atPoint(slot symbolic.Slot, id model.PointID) bdd.Func {
	switch {
	case id != model.Ended:
		return t.atPlace(slot, t.Model.Points[id].Place)
	case t.bounded:
		return t.atPlace(slot, model.Stopped)
	}
	return t.atPlace(slot, model.Absent)
}

// starting says that a slot's thread is as those of a role start.
func (t *threads) starting(role template.RoleID, slot symbolic.Slot) bdd.Func {
	start := t.Model.Starts[role].To
	return t.And(t.atPoint(slot, start), t.InitialOf(role, slot, t.Live(start)))
}

// standing returns the states in which a slot's thread stands at a point, with its place left out.
func (t *threads) standing(states bdd.Func, slot symbolic.Slot, id model.PointID) bdd.Func {
	return t.AndExists(states, t.atPoint(slot, id), t.placeOf[slot])
}

// walk follows the moves of one slot's thread, with the rest of the slots as its passive threads.
func (t *threads) walk(mover symbolic.Slot, slots []symbolic.Slot, from model.PointID, states bdd.Func) *symbolic.Walk {
	others := without(slots, mover)
	image := func(step *symbolic.Step, _ symbolic.Tag, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
		states = t.context.forget(t.And(states, t.context.permits(step)), t.context.changedBy(step))
		switch {
		case step.Point.Spawns():
			t.spawn(step, others, states, emit)
		case step.Point.TouchesPassive():
			states = t.And(states, step.Relation)
			for _, slot := range others {
				effect := t.passiveStep(step, slot)
				states = t.AndExists(states, effect.relation, effect.targets)
			}
			emit(symbolic.Tag{}, 0, t.Image(step, states, bdd.True))
		default:
			emit(symbolic.Tag{}, 0, t.Image(step, states, step.Relation))
		}
	}
	w := t.Walk(symbolic.Mover{Slot: mover, Image: image}, from, t.context.pass(states, mover, from))
	for _, batch := range w.Passed {
		if p := &t.Model.Points[batch.Point]; p.Asserts() {
			t.reached[p.Stmt.Pos] = true
		}
	}
	return w
}

// preimage is the inverse of the steps in a walk, for a sample.
func (t *threads) preimage(mover symbolic.Slot, slots []symbolic.Slot) symbolic.Preimage {
	others := without(slots, mover)
	return func(p *model.Point, edge int, goal bdd.Func) bdd.Func {
		step := t.Step(p, edge, mover)
		states := t.Postpone(goal, mover, step.Targets)
		for _, slot := range others {
			switch {
			case p.Spawns():
				born := t.AndExists(goal, t.child(step, slot), t.NewSet(t.varsOf(slot)))
				states = t.Or(states, t.And(born, t.atPlace(slot, model.Absent)))
			case p.TouchesPassive():
				states = t.Unassign(t.Postpone(states, slot, step.PassiveTargets), t.passiveStep(step, slot).relation, slot, step.PassiveTargets)
			}
		}
		states = t.And(t.context.forget(states, t.context.changedBy(step)), t.context.permits(step))
		return t.Unassign(states, step.Relation, mover, step.Targets)
	}
}

// arrived returns the states at the ends of a walk, with the mover's place put back.
func (t *threads) arrived(mover symbolic.Slot, w *symbolic.Walk) bdd.Func {
	states := bdd.False
	for _, exit := range w.Exits {
		states = t.Or(states, t.And(t.context.pass(exit.States, mover, exit.Point), t.atPoint(mover, exit.Point)))
	}
	return states
}

func (t *threads) passiveStep(step *symbolic.Step, slot symbolic.Slot) passiveStep {
	key := passiveKey{step, slot}
	found, known := t.passive[key]
	if !known {
		deadAt := func(v template.Var) bdd.Func { return t.deadAt(slot, v) }
		nobody := t.Or(t.atPlace(slot, model.Absent), t.atPlace(slot, model.Stopped))
		found = passiveStep{t.Or(nobody, t.Passive(step, slot, deadAt)), t.NewSet(t.Currents(slot, step.PassiveTargets))}
		t.passive[key] = found
	}
	return found
}

// deadAt says that a slot's thread stands where a local does not matter.
func (t *threads) deadAt(slot symbolic.Slot, v template.Var) bdd.Func {
	key := localKey{slot, v}
	dead, known := t.dead[key]
	if !known {
		dead = t.Not(t.StandsWhere(slot, func(p *model.Point) bool { return p.Live.Test(uint(v)) }))
		t.dead[key] = dead
	}
	return dead
}

// noChild is the variant of a spawn whose child is in none of the slots. The others are the child's slot.
const noChild symbolic.Variant = -1

// spawn puts the child in any free slot of a sample, or in none. Bounded slots fill in order, and only when full take none.
func (t *threads) spawn(step *symbolic.Step, others []symbolic.Slot, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	for _, slot := range others {
		free := t.atPlace(slot, model.Absent)
		emit(symbolic.Tag{}, symbolic.Variant(slot), t.Image(step, t.AndExists(states, free, t.placeOf[slot]), t.child(step, slot)))
		if t.bounded {
			states = t.Diff(states, free)
		}
	}
	emit(symbolic.Tag{}, noChild, t.Image(step, states, bdd.True))
}

// child says that a slot holds the thread that a step starts.
func (t *threads) child(step *symbolic.Step, slot symbolic.Slot) bdd.Func {
	start := step.Point.Child.To
	return t.And(t.atPoint(slot, start), t.Equal(t.Currents(slot, t.Live(start)), t.Currents(step.Slot, t.Live(start))))
}

// varsOf returns a slot's place and current locals.
func (t *threads) varsOf(slot symbolic.Slot) []bdd.Var {
	return slices.Concat(t.PlaceVars(slot), t.Currents(slot, t.Locals))
}
