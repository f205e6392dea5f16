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

func (t *Tables) concretise(path []move, history [][]localID) *witness.Run {
	r, s, last := &retracer{Tables: t}, t.space, len(path)-1
	effect, _ := readTag(path[last].tag)
	for thread, local := range history[last] {
		if local == gone || machine.ThreadID(thread) == path[last].thread {
			r.threads = append(r.threads, bdd.True)
		} else {
			set := t.locals.values[t.affectLive(effect, local)]
			r.threads = append(r.threads, r.localsAt(set.point, s.Pick(set.values)))
		}
	}
	failures := t.walk(path[last].from).Failures
	failing := failures[slices.IndexFunc(failures, func(b *symbolic.Batch) bool { return b.Tag == path[last].tag })]
	r.steps = []witness.Step{{Thread: path[last].thread, Point: &t.model.Points[failing.Point]}}
	r.retrace(path[last], history[last], failing, r.stateAt(failing.Point, s.Pick(failing.States)))
	for i, m := range slices.Backward(path[:last]) {
		r.undo(m, history[i])
	}
	run := &witness.Run{Threads: report.Threads(len(history[last])), Initial: machine.Choices{}, Steps: r.steps}
	slices.Reverse(run.Steps)
	s.NoteCurrent(run.Initial, machine.Nobody, active, s.Shared, s.Pick(r.shared))
	for thread := range history[0] {
		s.NoteCurrent(run.Initial, machine.ThreadID(thread), active, s.Locals, s.Pick(r.threads[thread]))
	}
	return run
}

// undo goes back through a move, given each thread's set before it.
func (r *retracer) undo(m move, before []localID) {
	s, exits, point := r.space, r.walk(m.from).Exits, model.Ended
	if m.outcome.mover != gone {
		point = r.locals.values[m.outcome.mover].point
	}
	exit := exits[slices.IndexFunc(exits, func(b *symbolic.Batch) bool { return b.Point == point && b.Tag == m.tag })]
	if m.kind == stepping {
		r.retrace(m, before, exit, s.And(r.shared, r.threads[m.thread]))
		return
	}
	for thread, local := range before {
		if m.includes(machine.ThreadID(thread), local) && !s.Implies(r.threads[thread], r.locals.values[local].values) {
			single := m
			single.thread = machine.ThreadID(thread)
			r.retrace(single, before, exit, s.And(r.shared, r.threads[thread]))
		}
	}
}

func (r *retracer) localsAt(point model.PointID, values map[bdd.Var]bool) bdd.Func {
	return r.space.CubeOf(r.space.Currents(active, r.space.Live(point)), values)
}

func (r *retracer) stateAt(point model.PointID, values map[bdd.Var]bool) bdd.Func {
	return r.space.And(r.space.CubeOf(r.variables.shared, values), r.localsAt(point, values))
}

// broadcast is a step with an effect, whose choices for passive threads are still to be made.
type broadcast struct {
	effect  effectID
	targets []template.Var
	choices machine.Choices
}

// retrace goes back through one move, from a state of the batch in which it ends.
func (r *retracer) retrace(m move, before []localID, end *symbolic.Batch, state bdd.Func) {
	s := r.space
	var broadcasts []broadcast
	state = s.Retrace(end, state, func(hop symbolic.Hop, after bdd.Func) bdd.Func {
		step, relation, choices := hop.Step, hop.Step.Relation, machine.Choices{}
		if step.Point.TouchesPassive() {
			class := r.classes[step].classes[hop.Variant]
			relation, broadcasts = class.relation, append(broadcasts, broadcast{class.effect, step.PassiveTargets, choices})
		} else if step.Point.Spawns() && m.outcome.child != none {
			relation = r.threads[len(before)] // the child has its parent's values
		}
		values := s.Precede(hop.From.States, after, s.Currents(active, step.Targets), relation)
		s.NoteNext(choices, m.thread, active, step.Targets, values)
		r.steps = append(r.steps, witness.Step{Thread: m.thread, Point: step.Point, Edge: step.Edge, Choices: choices})
		return r.stateAt(step.Point.ID, values)
	})
	r.shared, r.threads[m.thread] = s.Exists(state, r.variables.activeSet), s.Exists(state, r.variables.sharedSet)
	for thread, local := range before {
		if id := machine.ThreadID(thread); id != m.thread && local != gone && len(broadcasts) > 0 {
			r.retracePassive(id, r.locals.values[local], broadcasts)
		}
	}
}

// retracePassive takes one passive thread back through a move's broadcasts, which are in reverse order.
func (r *retracer) retracePassive(thread machine.ThreadID, from localSet, broadcasts []broadcast) {
	s := r.space
	before := make([]bdd.Func, len(broadcasts))
	for i, set := len(broadcasts)-1, from.values; i >= 0; i-- {
		before[i], set = set, r.apply(broadcasts[i].effect, set)
	}
	for i, b := range broadcasts {
		values := s.Precede(before[i], r.threads[thread], s.Currents(active, r.model.Broadcast), r.effects.values[b.effect])
		s.NoteNext(b.choices, thread, active, b.targets, values)
		r.threads[thread] = r.localsAt(from.point, values)
	}
}
