package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

func (t *Tables) walk(key MoveKey) *symbolic.Walk {
	from := t.locals.values[key.Local]
	mover := symbolic.Mover{Slot: active, Image: t.image, RestsInAtomic: true}
	return t.Space.Walk(mover, from.Point, t.Space.And(t.shareds.values[key.Shared], from.Values))
}

func (t *Tables) computeMoves(key MoveKey) *Moves {
	walk := t.walk(key)
	for _, batch := range walk.Passed {
		if p := &t.Model.Points[batch.Point]; p.Asserts() {
			t.Reached[p.Stmt.Pos] = true
		}
	}
	found := &Moves{}
	for _, batch := range walk.Failures {
		found.Failures = append(found.Failures, batch.Tag)
	}
	for _, exit := range walk.Exits {
		for _, part := range t.products(exit.States) {
			if wider := t.widened(key, exit, part); wider != None && len(found.Failures) == 0 {
				return &Moves{Wider: wider}
			}
			o := Outcome{t.internShared(part.keys), t.internLocal(exit.Point, part.values), LocalID(exit.Tag.Child), exit.Tag.Effect}
			if !t.futile(key, o) {
				found.Outcomes = append(found.Outcomes, o)
			}
		}
	}
	return found
}

// widened returns the union of a thread's set with one that it can reach unnoticed, or None if that adds nothing.
func (t *Tables) widened(from MoveKey, exit *symbolic.Batch, reached product) LocalID {
	s, set := t.Space, t.locals.values[from.Local]
	if t.Model.Reduction == model.Unreduced || exit.Point != set.Point || exit.Tag != (symbolic.Tag{}) ||
		s.Implies(reached.values, set.Values) || !s.Implies(t.shareds.values[from.Shared], reached.keys) {
		return None
	}
	return t.internLocal(set.Point, s.Or(set.Values, reached.values))
}

// futile reports whether staying put is at least as good as an outcome.
func (t *Tables) futile(from MoveKey, o Outcome) bool {
	if t.Model.Reduction == model.Unreduced || o.Effect != NoEffect || o.Child != None || !t.sharedSets.subset(o.Shared, from.Shared) {
		return false
	}
	if o.Mover == gone {
		return t.Model.Monotone && !t.atomic[from.Local]
	}
	return t.localSets.subset(o.Mover, from.Local)
}

// product is a set of assignments to some variables, each of which goes with each of a set for the others.
type product struct{ keys, values bdd.Func }

// products cuts a set of states into sets of shared values, each with a set of local ones. Mostly it is one already.
func (t *Tables) products(states bdd.Func) []product {
	s, v := t.Space, &t.variables
	whole := product{s.Exists(states, v.activeSet), s.Exists(states, v.sharedSet)}
	if s.And(whole.keys, whole.values) == states {
		return []product{whole}
	}
	return t.split(states, whole.keys, v.shared, v.sharedSet, v.activeSet)
}

// split cuts a relation into products, one for each distinct set of values that a wanted key has.
// It is the only place where anything is enumerated, and cuts no finer than the ties between the two sides.
func (t *Tables) split(relation, wanted bdd.Func, keys []bdd.Var, keySet, valueSet bdd.Set) (parts []product) {
	s := t.Space
	for wanted != bdd.False {
		values := s.AndExists(relation, s.CubeOf(keys, s.Pick(wanted)), keySet)
		others := s.Exists(s.Xor(relation, values), valueSet)
		parts, wanted = append(parts, product{s.Not(others), values}), s.And(wanted, others)
	}
	return parts
}

func (t *Tables) image(step *symbolic.Step, tag symbolic.Tag, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	switch s := t.Space; {
	case step.Point.Spawns():
		t.spawn(step, states, emit)
	case step.Point.TouchesPassive():
		for i, class := range t.classify(step, states) {
			if after := s.Image(step, states, class.relation); after != bdd.False {
				emit(symbolic.Tag{Effect: t.compose(tag.Effect, class.effect)}, symbolic.Variant(i), after)
			}
		}
	default:
		emit(tag, 0, s.Image(step, states, step.Relation))
	}
}

// spawn splits on the values that tie the child to its parent or to the shared state.
func (t *Tables) spawn(step *symbolic.Step, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	s, v, start := t.Space, &t.variables, step.Point.Child.To
	copied := s.Equal(s.Currents(active, s.Live(start)), s.Currents(passive, s.Live(start)))
	family := s.Image(step, states, copied)
	for _, part := range t.split(family, s.Exists(family, v.passiveSet), v.stepping, v.steppingSet, v.passiveSet) {
		child := t.internLocal(start, s.Rename(part.values, v.toActive))
		emit(symbolic.Tag{Child: symbolic.Child(child)}, 0, part.keys)
	}
}

// partition divides the ways to take a broadcast step by what they do to passive threads.
// Within a class every passive thread chooses independently, so a group stays one group.
type partition struct {
	passive bdd.Func
	// unclassified has the ways that no state has needed yet.
	unclassified bdd.Func
	classes      []class
}

type class struct {
	relation bdd.Func
	effect   EffectID
}

// classify returns classes that cover every way to take a step from the states.
func (t *Tables) classify(step *symbolic.Step, states bdd.Func) []class {
	s, v := t.Space, &t.variables
	p := t.classes[step]
	if p == nil {
		p = &partition{passive: s.Passive(step, passive, nil), unclassified: step.Relation}
		t.classes[step] = p
	}
	for _, part := range t.split(p.passive, s.And(states, p.unclassified), v.stepping, v.steppingSet, v.passiveSet) {
		kept := slices.DeleteFunc(slices.Clone(t.Model.Broadcast), func(v template.Var) bool { return slices.Contains(step.PassiveTargets, v) })
		effect := s.And(s.Rename(part.values, v.toActive), s.Equal(s.Currents(active, kept), s.Nexts(active, kept)))
		p.classes = append(p.classes, class{s.And(part.keys, step.Relation), t.internEffect(effect)})
		p.unclassified = s.Diff(p.unclassified, part.keys)
	}
	return p.classes
}

// compose returns the effect of two broadcasts in one atomic section.
func (t *Tables) compose(first, second EffectID) EffectID {
	if first == NoEffect || second == NoEffect {
		return max(first, second)
	}
	both, known := t.composed[[2]EffectID{first, second}]
	if !known {
		s, v := t.Space, &t.variables
		earlier, later := s.Rename(t.effects.values[first], v.outputToScratch), s.Rename(t.effects.values[second], v.inputToScratch)
		both = t.internEffect(s.AndExists(earlier, later, v.scratchSet))
		t.composed[[2]EffectID{first, second}] = both
	}
	return both
}

// apply returns the values that a passive thread can have after an effect, dead ones included.
func (t *Tables) apply(effect EffectID, values bdd.Func) bdd.Func {
	return t.Space.Settle(t.Space.AndExists(values, t.effects.values[effect], t.variables.broadcastSet))
}

func (t *Tables) computeAffected(effect EffectID, local LocalID) LocalID {
	s, from := t.Space, t.locals.values[local]
	values := t.apply(effect, from.Values)
	if values == bdd.False {
		return blocking
	}
	live := t.Model.LiveAt(from.Point)
	dead := slices.DeleteFunc(slices.Clone(s.Locals), func(v template.Var) bool { return live.Test(uint(v)) })
	return t.internLocal(from.Point, s.Exists(values, s.NewSet(s.Currents(active, dead))))
}
