package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// A walk's tag is the effect of its broadcasts so far or, if negative, the child that it started. No move has both.
func childTag(child localID) symbolic.Tag { return symbolic.Tag(-child) }

func readTag(tag symbolic.Tag) (effectID, localID) {
	if tag < 0 {
		return noEffect, localID(-tag)
	}
	return effectID(tag), none
}

func (t *Tables) walk(key moveKey) *symbolic.Walk {
	from := t.locals.values[key.local]
	mover := symbolic.Mover{Slot: active, Image: t.image, RestsInAtomic: true}
	return t.space.Walk(mover, from.point, t.space.And(t.shareds.values[key.shared], from.values))
}

func (t *Tables) computeMoves(key moveKey) *moves {
	walk := t.walk(key)
	for _, batch := range walk.Passed {
		if p := &t.model.Points[batch.Point]; p.Asserts() {
			t.Reached[p.Stmt.Pos] = true
		}
	}
	found := &moves{}
	for _, batch := range walk.Failures {
		found.failures = append(found.failures, batch.Tag)
	}
	for _, exit := range walk.Exits {
		effect, child := readTag(exit.Tag)
		for _, part := range t.products(exit.States) {
			if wider := t.widened(key, exit, part); wider != none && len(found.failures) == 0 {
				return &moves{wider: wider}
			}
			o := outcome{t.internShared(part.keys), t.internLocal(exit.Point, part.values), child, effect}
			if !t.futile(key, o) {
				found.outcomes = append(found.outcomes, o)
			}
		}
	}
	return found
}

// widened returns the union of a thread's set with one that it can reach unnoticed, or none if that adds nothing.
func (t *Tables) widened(from moveKey, exit *symbolic.Batch, reached product) localID {
	s, set := t.space, t.locals.values[from.local]
	if t.model.Reduction == model.Unreduced || exit.Point != set.point || exit.Tag != 0 ||
		s.Implies(reached.values, set.values) || !s.Implies(t.shareds.values[from.shared], reached.keys) {
		return none
	}
	return t.internLocal(set.point, s.Or(set.values, reached.values))
}

// futile reports whether staying put is at least as good as an outcome.
func (t *Tables) futile(from moveKey, o outcome) bool {
	if t.model.Reduction == model.Unreduced || o.effect != noEffect || o.child != none || !t.sharedSets.subset(int32(o.shared), int32(from.shared)) {
		return false
	}
	if o.mover == gone {
		return t.model.Monotone && !t.atomic[from.local]
	}
	return t.localSets.subset(int32(o.mover), int32(from.local))
}

// product is a set of assignments to some variables, each of which goes with each of a set for the others.
type product struct{ keys, values bdd.Func }

// products cuts a set of states into sets of shared values, each with a set of local ones. Mostly it is one already.
func (t *Tables) products(states bdd.Func) []product {
	s, v := t.space, &t.variables
	whole := product{s.Exists(states, v.activeSet), s.Exists(states, v.sharedSet)}
	if s.And(whole.keys, whole.values) == states {
		return []product{whole}
	}
	return t.split(states, whole.keys, v.shared, v.sharedSet, v.activeSet)
}

// split cuts a relation into products, one for each distinct set of values that a wanted key has.
// It is the only place where anything is enumerated, and cuts no finer than the ties between the two sides.
func (t *Tables) split(relation, wanted bdd.Func, keys []bdd.Var, keySet, valueSet bdd.Set) (parts []product) {
	s := t.space
	for wanted != bdd.False {
		values := s.AndExists(relation, s.CubeOf(keys, s.Pick(wanted)), keySet)
		others := s.Exists(s.Xor(relation, values), valueSet)
		parts, wanted = append(parts, product{s.Not(others), values}), s.And(wanted, others)
	}
	return parts
}

func (t *Tables) image(step *symbolic.Step, tag symbolic.Tag, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	switch s := t.space; {
	case step.Point.Spawns():
		t.spawn(step, states, emit)
	case step.Point.TouchesPassive():
		for i, class := range t.classify(step, states) {
			if after := s.Image(step, states, class.relation); after != bdd.False {
				emit(symbolic.Tag(t.compose(effectID(tag), class.effect)), symbolic.Variant(i), after)
			}
		}
	default:
		emit(tag, 0, s.Image(step, states, step.Relation))
	}
}

// spawn splits on the values that tie the child to its parent or to the shared state.
func (t *Tables) spawn(step *symbolic.Step, states bdd.Func, emit func(symbolic.Tag, symbolic.Variant, bdd.Func)) {
	s, v, start := t.space, &t.variables, step.Point.Child.To
	copied := s.Equal(s.Currents(active, s.Live(start)), s.Currents(passive, s.Live(start)))
	family := s.Image(step, states, copied)
	for _, part := range t.split(family, s.Exists(family, v.passiveSet), v.stepping, v.steppingSet, v.passiveSet) {
		emit(childTag(t.internLocal(start, s.Rename(part.values, v.toActive))), 0, part.keys)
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
	effect   effectID
}

// classify returns classes that cover every way to take a step from the states.
func (t *Tables) classify(step *symbolic.Step, states bdd.Func) []class {
	s, v := t.space, &t.variables
	p := t.classes[step]
	if p == nil {
		p = &partition{passive: s.Passive(step, passive, nil), unclassified: step.Relation}
		t.classes[step] = p
	}
	for _, part := range t.split(p.passive, s.And(states, p.unclassified), v.stepping, v.steppingSet, v.passiveSet) {
		kept := slices.DeleteFunc(slices.Clone(t.model.Broadcast), func(v template.Var) bool { return slices.Contains(step.PassiveTargets, v) })
		effect := s.And(s.Rename(part.values, v.toActive), s.Equal(s.Currents(active, kept), s.Nexts(active, kept)))
		p.classes = append(p.classes, class{s.And(part.keys, step.Relation), t.internEffect(effect)})
		p.unclassified = s.Diff(p.unclassified, part.keys)
	}
	return p.classes
}

// compose returns the effect of two broadcasts in one atomic section.
func (t *Tables) compose(first, second effectID) effectID {
	if first == noEffect || second == noEffect {
		return max(first, second)
	}
	both, known := t.composed[[2]effectID{first, second}]
	if !known {
		s, v := t.space, &t.variables
		earlier, later := s.Rename(t.effects.values[first], v.outputToScratch), s.Rename(t.effects.values[second], v.inputToScratch)
		both = t.internEffect(s.AndExists(earlier, later, v.scratchSet))
		t.composed[[2]effectID{first, second}] = both
	}
	return both
}

// apply returns the values that a passive thread can have after an effect, dead ones included.
func (t *Tables) apply(effect effectID, values bdd.Func) bdd.Func {
	return t.space.Settle(t.space.AndExists(values, t.effects.values[effect], t.variables.broadcastSet))
}

func (t *Tables) computeAffected(effect effectID, local localID) localID {
	s, from := t.space, t.locals.values[local]
	values := t.apply(effect, from.values)
	if values == bdd.False {
		return blocking
	}
	live := t.model.LiveAt(from.point)
	dead := slices.DeleteFunc(slices.Clone(s.Locals), func(v template.Var) bool { return live.Test(uint(v)) })
	return t.internLocal(from.point, s.Exists(values, s.NewSet(s.Currents(active, dead))))
}
