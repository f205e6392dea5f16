package crowd

import (
	"slices"

	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// tracer gives the moves of a path to numbered threads.
type tracer struct {
	*Space
	witness.Run
	// kinds has that of each thread.
	kinds []KindID
}

func (x *search) witness(last stateIndex, wrong violation, n report.Threads) *witness.Run {
	path := []State{stateOf(x.states[last].key)}
	for ; x.states[last].parent != noParent; last = x.states[last].parent {
		path = append(path, stateOf(x.states[x.states[last].parent].key))
	}
	slices.Reverse(path)
	t := &tracer{Space: x.Space, Run: witness.Run{Threads: n, Division: x.divisions[last], Initial: machine.Choices{}, Finding: wrong.kind}}
	t.start(path[0])
	for i, next := range path[1:] {
		t.moveBetween(path[i], next)
	}
	if wrong.kind == machine.FailingMove {
		failure := x.walk(path[len(path)-1], wrong.mover).failure
		thread := t.follow(wrong.mover, failure)
		t.Steps = append(t.Steps, witness.Step{Thread: thread, Point: &x.Model.Points[failure.Point]})
	}
	if x.Model.OneStarts {
		t.Threads = report.Threads(len(t.kinds))
	}
	return &t.Run
}

func (t *tracer) start(initial State) {
	for v, value := range t.Shared[initial.Shared] {
		t.Initial[machine.Cell{Thread: machine.Nobody, Var: template.Var(v)}] = value
	}
	left := initial.Groups
	for role, copies := range t.Division {
		starts := t.startingKinds(template.RoleID(role))
		for range copies {
			start := starts[slices.IndexFunc(starts, func(a arrival) bool { return a.kind == noKind || left.of(a.kind).Least > 0 })]
			for i, value := range start.locals {
				t.Initial[machine.Cell{Thread: machine.ThreadID(len(t.kinds)), Var: template.Var(t.Model.NumShared + i)}] = value
			}
			t.kinds, left = append(t.kinds, start.kind), left.without(start.kind)
		}
	}
}

func (t *tracer) moveBetween(from, to State) {
	for _, g := range from.Groups {
		w := t.walk(from, g.Kind)
		for _, e := range w.exits {
			if next := e.after(from, g.Kind); next.Shared == to.Shared && next.Spare == to.Spare && slices.Equal(next.Groups, to.Groups) {
				thread := t.follow(g.Kind, e.stage)
				t.kinds[thread] = e.mover
				return
			}
		}
	}
	panic("crowd: a stored state does not follow from its parent")
}

// follow lets the first thread of a kind take the steps that lead to a stage.
func (t *tracer) follow(mover KindID, end *Stage) machine.ThreadID {
	thread := machine.ThreadID(slices.Index(t.kinds, mover))
	t.kinds[thread] = noKind // it is not passive
	var way []*Stage
	for at := end; at.before != nil; at = at.before {
		way = append(way, at)
	}
	for _, at := range slices.Backward(way) {
		step := witness.Step{Thread: thread, Point: &t.Model.Points[at.before.Point], Edge: at.edge, Choices: machine.Choices{}}
		t.noteChoices(step, thread, at.Shared, at.Locals)
		t.notePassive(step, at.flows)
		if at.Spare < at.before.Spare {
			t.kinds = append(t.kinds, at.born)
		}
		t.Steps = append(t.Steps, step)
	}
	return thread
}

// noteChoices records what a step assigns to one thread's locals and, if that is the mover, to the shared variables.
func (t *tracer) noteChoices(step witness.Step, thread machine.ThreadID, shared, locals []template.Value) {
	for _, a := range step.Point.Assignments {
		switch v := a.Target.Var; {
		case a.Target.Passive == (thread == step.Thread):
		case t.Model.IsShared(v):
			step.Choices[machine.Cell{Thread: machine.Nobody, Var: v}] = shared[v]
		default:
			step.Choices[machine.Cell{Thread: thread, Var: v}] = locals[int(v)-t.Model.NumShared]
		}
	}
}

func (t *tracer) notePassive(step witness.Step, flows []flow) {
	if len(flows) == 0 {
		return
	}
	flows = slices.Clone(flows)
	for thread, kind := range t.kinds {
		if kind == noKind {
			continue
		}
		taken := &flows[slices.IndexFunc(flows, func(f flow) bool { return f.from == kind && f.threads > 0 })]
		t.noteChoices(step, machine.ThreadID(thread), nil, taken.to.locals)
		t.kinds[thread], taken.threads = taken.to.kind, taken.threads-1
	}
}
