package counts

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/machine"
	"bboom/internal/report"
	"bboom/internal/template"
)

// move is one move on the path to a failure.
type move struct {
	from moveKey
	// outcome has no child if the bound was reached.
	outcome outcome
	// tag is that of the walk's exit.
	tag symbolic.Tag
	// thread is Nobody if the move widens the set of all the threads in a group, each of which may or may not move.
	thread machine.ThreadID
}

func (s *search) witness(f failure) *witness.Run {
	path := []move{{from: moveKey{s.seen.state(f.at).shared, f.mover}}}
	for ref := f.at; ; {
		parent := s.seen.entry(ref).parent()
		if parent == noParent {
			break
		}
		path, ref = append(path, s.moveBetween(s.seen.state(parent), s.seen.state(ref))), parent
	}
	slices.Reverse(path)
	// The first pass finds how many threads take part. Idle ones matter only to conditions on passive threads.
	threads := len(s.assignThreads(path, 1)[len(path)-1])
	if s.model.OneStarts {
		threads = 1
	} else if !s.model.Monotone {
		threads = int(s.bound)
	}
	return s.concretise(path, s.assignThreads(path, threads))
}

func (s *search) moveBetween(from, to state) move {
	for _, g := range s.runnable(from) {
		if wider := s.movesOf(from.shared, g.local, extending).wider; wider != none {
			return move{from: moveKey{from.shared, g.local}, outcome: outcome{shared: from.shared, mover: wider}, thread: machine.Nobody}
		}
	}
	for _, g := range s.runnable(from) {
		for _, o := range s.movesOf(from.shared, g.local, extending).outcomes {
			if next, blocked, _ := s.successor(nil, from, g.local, o, extending); blocked || !next.equal(to) {
				continue
			}
			found := move{from: moveKey{from.shared, g.local}, outcome: o, tag: symbolic.Tag(o.effect) + childTag(o.child)}
			if to.started == from.started {
				found.outcome.child = none
			}
			return found
		}
	}
	panic("counts: a stored state does not follow from its parent")
}

// assignThreads gives each move to the lowest thread that can make it, and returns every thread's set before each move.
// If none can, it adds one that has been idle so far, whose earlier sets are then missing.
func (s *search) assignThreads(path []move, threads int) (history [][]localID) {
	idle := s.initial(1).groups[0].local
	current := slices.Repeat([]localID{idle}, threads)
	for i := range path {
		m := &path[i]
		widens := m.thread == machine.Nobody
		if !widens {
			if !slices.Contains(current, m.from.local) {
				current = append(current, idle)
			}
			m.thread = machine.ThreadID(slices.Index(current, m.from.local))
		}
		history = append(history, slices.Clone(current))
		affect := func(local localID) localID {
			if widens && local == m.from.local {
				return m.outcome.mover
			}
			if local < firstLocal || m.outcome.effect == noEffect {
				return local
			}
			return s.affect(m.outcome.effect, local, extending)
		}
		for thread, local := range current {
			current[thread] = affect(local)
		}
		if idle = affect(idle); !widens {
			current[m.thread] = m.outcome.mover
		}
		if m.outcome.child != none {
			current = append(current, m.outcome.child)
		}
	}
	return history
}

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
	for _, local := range history[last] {
		if local == gone {
			r.threads = append(r.threads, bdd.True)
		} else {
			set := t.locals.values[local]
			r.threads = append(r.threads, r.localsAt(set.point, s.Pick(set.values)))
		}
	}
	failing := t.walk(path[last].from).Failure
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
	if m.thread != machine.Nobody {
		r.retrace(m, before, exit, s.And(r.shared, r.threads[m.thread]))
		return
	}
	for thread, local := range before {
		if local == m.from.local && !s.Implies(r.threads[thread], r.locals.values[local].values) {
			m.thread = machine.ThreadID(thread)
			r.retrace(m, before, exit, s.And(r.shared, r.threads[thread]))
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
