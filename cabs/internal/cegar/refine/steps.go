package refine

import (
	"slices"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// transition is one move of a trace, with the values that the Boolean program had.
type transition struct {
	flow.Move
	before, after abstract.State
	known         []*predicate.Predicate
}

func transitions(trace *abstract.Trace, known []*predicate.Predicate) []transition {
	all := make([]transition, len(trace.Path))
	for i, m := range trace.Path {
		all[i] = transition{m, trace.States[i], trace.States[i+1], known}
	}
	return all
}

// active returns the live values of the thread that moves: the old ones, and those that the step sets.
func (t transition) active() (old, set predicate.Cube) {
	for _, p := range t.known {
		if p.LiveAt(t.Edge.From) {
			old = append(old, predicate.Literal{Ref: predicate.Ref{Predicate: p}, Value: t.before.Value(p, t.Thread)})
		}
		if p.AffectedBy(t.Edge) && p.LiveAt(t.Edge.To) {
			set = append(set, predicate.Literal{Ref: predicate.Ref{Predicate: p, Next: true}, Value: t.after.Value(p, t.Thread)})
		}
	}
	return old, set
}

// passive is like active, for a thread that stands still.
func (t transition) passive(thread int) (old, set predicate.Cube) {
	for _, p := range t.known {
		if p.Class == predicate.Shared || !p.Exposed() || !p.LiveAt(t.before.At[thread]) {
			continue
		}
		ref := predicate.Ref{Predicate: p, Passive: true}
		old = append(old, predicate.Literal{Ref: ref, Value: t.before.Value(p, thread)})
		ref.Next = true
		if p.MustNotify(t.Edge) {
			set = append(set, predicate.Literal{Ref: ref, Value: t.after.Value(p, thread)})
		}
	}
	return old, set
}

// blockSpuriousSteps rules out each step of the trace that its own thread's values show to be impossible.
func (r *Refiner) blockSpuriousSteps(trace *abstract.Trace, known []*predicate.Predicate) (learnt bool) {
	for _, t := range transitions(trace, known) {
		old, set := t.active()
		if len(t.Edge.Guard) > 0 || len(set) > 0 {
			learnt = r.block(t.Edge, old, set) || learnt
		}
	}
	return learnt
}

// blockSpuriousBroadcasts does the same with one passive thread's values too. It comes later,
// since a condition on passive threads makes the model checker's work harder.
func (r *Refiner) blockSpuriousBroadcasts(trace *abstract.Trace, known []*predicate.Predicate) (learnt bool) {
	for _, t := range transitions(trace, known) {
		old, set := t.active()
		for thread, at := range t.before.At {
			if thread == t.Thread || len(at.Out) == 0 {
				continue
			}
			if theirOld, theirSet := t.passive(thread); len(theirOld) > 0 {
				learnt = r.block(t.Edge, slices.Concat(old, theirOld), slices.Concat(set, theirSet)) || learnt
			}
		}
	}
	return learnt
}

// block learns the smallest reason, if there is one, why e cannot go from the old values to the ones set.
func (r *Refiner) block(e *flow.Edge, old, set predicate.Cube) (learnt bool) {
	if r.solver.Err() != nil {
		return false
	}
	precondition := e.Precondition()
	literals := map[*term.Term]predicate.Literal{}
	var conditions []*term.Term
	for _, l := range slices.Concat(old, set) {
		meaning := l.Meaning(precondition)
		if _, repeated := literals[meaning]; !repeated && meaning != term.True {
			literals[meaning], conditions = l, append(conditions, meaning)
		}
	}
	given := r.graph.Known(e.Guard, old.Passive())
	for _, group := range r.graph.Components(slices.Concat(given, conditions)) {
		if !r.inconsistent(group) {
			continue
		}
		var lemma predicate.Cube
		suspects := slices.DeleteFunc(slices.Clone(conditions), func(c *term.Term) bool { return !slices.Contains(group, c) })
		for _, c := range r.solver.Minimise(given, suspects) {
			lemma = append(lemma, literals[c])
		}
		learnt = r.abstractor.Learn(e, lemma) || learnt
	}
	return learnt
}

// inconsistent remembers the groups that can hold, since traces repeat their steps, and each other's.
func (r *Refiner) inconsistent(group []*term.Term) bool {
	whole := term.And(group...)
	if r.consistent[whole] {
		return false
	}
	r.solver.Forget()
	refuted := r.solver.Refutes(group...)
	r.consistent[whole] = !refuted && r.solver.Err() == nil
	return refuted
}
