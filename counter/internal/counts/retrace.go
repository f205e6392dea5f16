package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// retracer picks concrete values backwards along a path. Each of its sets is one assignment to what matters.
type retracer struct {
	*Tables
	shared  bdd.Func
	threads []bdd.Func
	// steps is in reverse order.
	steps []witness.Step
}

func (t *Tables) concretise(path []Move, history *roster) *witness.Run {
	r, s, last := &retracer{Tables: t}, t.Space, len(path)-1
	before := history.undoMove()
	for thread, local := range before {
		if local == gone || machine.ThreadID(thread) == path[last].thread {
			r.threads = append(r.threads, bdd.True)
		} else {
			set := t.locals.values[t.AffectLive(path[last].tag.Effect, local)]
			r.threads = append(r.threads, r.localsAt(set.Point, s.Pick(set.Values)))
		}
	}
	failures := t.walk(path[last].From).Failures
	failing := failures[slices.IndexFunc(failures, func(b *symbolic.Batch) bool { return b.Tag == path[last].tag })]
	r.steps = []witness.Step{{Thread: path[last].thread, Point: &t.Model.Points[failing.Point]}}
	r.retrace(path[last], before, failing, r.stateAt(failing.Point, s.Pick(failing.States)))
	for _, m := range slices.Backward(path[:last]) {
		before = history.undoMove()
		r.undo(m, before)
	}
	run := &witness.Run{Threads: report.Threads(len(r.threads)), Initial: machine.Choices{}, Steps: r.steps}
	slices.Reverse(run.Steps)
	s.NoteCurrent(run.Initial, machine.Nobody, active, s.Shared, s.Pick(r.shared))
	for thread := range before {
		s.NoteCurrent(run.Initial, machine.ThreadID(thread), active, s.Locals, s.Pick(r.threads[thread]))
	}
	return run
}

// undo goes back through a move, given each thread's set before it.
func (r *retracer) undo(m Move, before []LocalID) {
	s, exits, point := r.Space, r.walk(m.From).Exits, model.Ended
	if m.Outcome.Mover != gone {
		point = r.locals.values[m.Outcome.Mover].Point
	}
	exit := exits[slices.IndexFunc(exits, func(b *symbolic.Batch) bool { return b.Point == point && b.Tag == m.tag })]
	if m.kind == stepping {
		r.retrace(m, before, exit, s.And(r.shared, r.threads[m.thread]))
		return
	}
	from, to := m.reach(len(before))
	for thread := from; thread < to; thread++ {
		if local := before[thread]; m.includes(thread, local) && !s.Implies(r.threads[thread], r.locals.values[local].Values) {
			single := m
			single.thread = thread
			r.retrace(single, before, exit, s.And(r.shared, r.threads[thread]))
		}
	}
}

func (r *retracer) localsAt(point model.PointID, values map[bdd.Var]bool) bdd.Func {
	return r.Space.CubeOf(r.Space.Currents(active, r.Space.Live(point)), values)
}

func (r *retracer) stateAt(point model.PointID, values map[bdd.Var]bool) bdd.Func {
	return r.Space.And(r.Space.CubeOf(r.variables.shared, values), r.localsAt(point, values))
}

// broadcast is a step with an effect, whose choices for passive threads are still to be made.
type broadcast struct {
	effect  EffectID
	targets []template.Var
	choices machine.Choices
}

// retrace goes back through one move, from a state of the batch in which it ends.
func (r *retracer) retrace(m Move, before []LocalID, end *symbolic.Batch, state bdd.Func) {
	s := r.Space
	var broadcasts []broadcast
	state = s.Retrace(end, state, func(hop symbolic.Hop, after bdd.Func) bdd.Func {
		step := s.StepOf(hop, active)
		relation, choices := step.Relation, machine.Choices{}
		if step.Point.TouchesPassive() {
			class := r.classes[step].classes[hop.Variant]
			relation, broadcasts = class.relation, append(broadcasts, broadcast{class.effect, step.PassiveTargets, choices})
		} else if step.Point.Spawns() && m.Outcome.Child != None {
			relation = r.threads[len(before)] // the child has its parent's values
		}
		values := s.Precede(hop.From.States, after, s.Currents(active, step.Targets), relation)
		s.NoteNext(choices, m.thread, active, step.Targets, values)
		r.steps = append(r.steps, witness.Step{Thread: m.thread, Point: step.Point, Edge: step.Edge, Choices: choices})
		return r.stateAt(step.Point.ID, values)
	})
	r.shared, r.threads[m.thread] = s.Exists(state, r.variables.activeSet), s.Exists(state, r.variables.sharedSet)
	if len(broadcasts) == 0 {
		return
	}
	for thread, local := range before {
		if id := machine.ThreadID(thread); id != m.thread && local != gone {
			r.retracePassive(id, r.locals.values[local], broadcasts)
		}
	}
}

// retracePassive takes one passive thread back through a move's broadcasts, which are in reverse order.
func (r *retracer) retracePassive(thread machine.ThreadID, from LocalSet, broadcasts []broadcast) {
	s := r.Space
	before := make([]bdd.Func, len(broadcasts))
	for i, set := len(broadcasts)-1, from.Values; i >= 0; i-- {
		before[i], set = set, r.apply(broadcasts[i].effect, set)
	}
	for i, b := range broadcasts {
		values := s.Precede(before[i], r.threads[thread], s.Currents(active, r.Model.Broadcast), r.effects.values[b.effect])
		s.NoteNext(b.choices, thread, active, b.targets, values)
		r.threads[thread] = r.localsAt(from.Point, values)
	}
}
