package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/mdd"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// witness searches again, breadth first, for a violation that is known to exist, and goes back from it through the rings.
func (s *search) witness(division template.Division) *witness.Run {
	rings, found := s.rings()
	run := &witness.Run{Threads: threadCount(s.Model.Template, division), Initial: machine.Choices{}, Finding: found.kind}
	if s.Model.Roles != nil {
		run.Division = division
	}
	state, latest := s.forest.Least(found.states), s.threads[len(s.threads)-1]
	if failure := found.failure; found.kind == machine.FailingMove {
		run.Steps = []witness.Step{{Thread: failure.thread.id, Point: &s.Model.Points[failure.end.Point]}}
		run.Steps, latest = failure.retrace(run.Steps, failure.beginningIn(s.decode(state))), failure.thread
	}
	for _, ring := range slices.Backward(rings) {
		taken, before := s.precede(ring, state, latest)
		run.Steps = taken.retrace(run.Steps, s.And(taken.beginningIn(s.decode(before)), taken.endingIn(s.decode(state))))
		state, latest = before, taken.thread
	}
	slices.Reverse(run.Steps)
	choose(run.Initial, s.fields, 0, s.decode(state))
	return run
}

// threadCount counts a division as -n does.
func threadCount(t *template.Template, division template.Division) (n report.Threads) {
	for id, role := range t.Cast() {
		if role.Copies == report.Any || t.Fixed() {
			n += division[id]
		}
	}
	return n
}

// rings returns the states first reached by each number of moves, up to but without the first that has a violation.
func (s *search) rings() (rings []mdd.Set, found *violation) {
	for ring, seen := s.start, s.start; ring != mdd.Empty; seen = s.forest.Union(seen, ring) {
		if found := s.violationIn(ring); found != nil {
			return rings, found
		}
		rings, ring = append(rings, ring), s.forest.Diff(s.forest.Successors(ring), seen)
	}
	panic("lineup: a violation cannot be found again")
}

// precede finds a move from a ring to a state. It tries first the thread that moves next, since a run is easier to read
// the fewer turns it has.
func (s *search) precede(ring mdd.Set, state []mdd.Value, next *thread) (outcome, []mdd.Value) {
	for i := range s.threads {
		for _, transition := range s.transitions[(int(next.id)+len(s.threads)-i)%len(s.threads)] {
			if before := s.forest.Predecessor(ring, transition.rule, state); before != nil {
				return transition, before
			}
		}
	}
	panic("lineup: a reached state has no predecessor")
}

// beginningIn returns the states at the end of the walk that come from one state of the program.
func (o outcome) beginningIn(state map[bdd.Var]bool) bdd.Func {
	onlyRead := slices.DeleteFunc(slices.Clone(o.reads), func(f *field) bool { return slices.Contains(o.writes, f) })
	origin := o.Cube(bitsOf(o.writes, toOrigin), func(v bdd.Var) bool { return state[v-toOrigin] })
	return o.All([]bdd.Func{o.end.States, origin, o.CubeOf(bitsOf(onlyRead, 0), state)})
}

// endingIn says that what was written is as in one state of the program, as far as it matters there.
func (o outcome) endingIn(state map[bdd.Var]bool) bdd.Func {
	live := slices.DeleteFunc(slices.Clone(o.writes), func(f *field) bool {
		return f.keeper != nil && !f.liveAt(f.keeper.places[f.keeper.place.Value(state)])
	})
	return o.CubeOf(bitsOf(live, 0), state)
}

// retrace appends the steps that lead to one of some states at the end of the walk, from the last to the first.
func (o outcome) retrace(steps []witness.Step, states bdd.Func) []witness.Step {
	bits := slices.Concat(bitsOf(o.reads, 0), bitsOf(o.writes, 0), bitsOf(o.writes, toOrigin))
	o.Retrace(o.end, o.CubeOf(bits, o.Pick(states)), func(hop symbolic.Hop, after bdd.Func) bdd.Func {
		st, choices := o.steps[hop.Variant], machine.Choices{}
		values := o.Precede(hop.From.States, after, bitsOf(st.writes, 0), st.within, st.relations[hop.Edge])
		choose(choices, st.writes, toNext, values)
		steps = append(steps, witness.Step{Thread: o.thread.id, Point: st.point, Edge: st.point.Edges[hop.Edge], Choices: choices})
		return o.CubeOf(bits, values)
	})
	return steps
}

// choose records the values that one copy of some fields has. A variable that answers stand for is never chosen.
func choose(into machine.Choices, fields []*field, offset bdd.Var, values map[bdd.Var]bool) {
	for _, f := range fields {
		if !f.isPlace && !f.isAnswer {
			into[f.cell] = f.Shifted(offset).Value(values)
		}
	}
}
