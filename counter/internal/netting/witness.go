package netting

import (
	"math"
	"slices"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// tracer gives the steps of a run to numbered threads.
type tracer struct {
	*Program
	witness.Run
	// standing has the threads of each kind, and count is how many there have been.
	standing map[petri.Place][]machine.ThreadID
	count    machine.ThreadID
}

// Threads is the least count, as -n has it, with which a run is possible.
func (n *Net) Threads(run petri.Run) (threads report.Threads) {
	if n.program.Fixed() {
		return n.program.LeastThreads()
	}
	for id, born := range n.births(run) {
		if n.program.OneStarts || n.program.roles[id].copies == report.Any {
			threads += max(report.Threads(len(born)), 1)
		}
	}
	for _, step := range run {
		if at := n.origins[step.Rule].stage; at != nil {
			threads += report.Threads(at.started)
		}
	}
	return threads
}

// births lists, for each role, the kinds with which a run's threads are born.
func (n *Net) births(run petri.Run) [][]petri.Place {
	births := make([][]petri.Place, len(n.program.roles))
	for _, step := range run {
		if from := n.origins[step.Rule]; from.act == beBorn {
			births[from.role] = append(births[from.role], from.choice)
		}
	}
	return births
}

// Witness turns a run into one of the model. If it is to have more threads than it needs, they stay idle.
func (n *Net) Witness(run petri.Run, threads report.Threads) *witness.Run {
	t := &tracer{Program: n.program, standing: map[petri.Place][]machine.ThreadID{}}
	t.effort = math.MaxInt // it retraces what was affordable
	t.Threads, t.Initial = n.Threads(run), machine.Choices{}
	idle := report.Threads(0)
	if !t.OneStarts {
		idle, t.Threads = threads-t.Threads, threads
	}
	t.start(n.births(run), idle)
	for _, step := range run {
		switch from := n.origins[step.Rule]; from.act {
		case chooseValue:
			t.startWith(from.choice)
		case move, failMove:
			t.follow(from, step.Flows)
		case breakInvariant:
			t.Finding = machine.BrokenInvariant
		case makeTicket, beBorn, retire:
		}
	}
	return &t.Run
}

func (t *tracer) start(births [][]petri.Place, idle report.Threads) {
	for id, r := range t.roles {
		copies := r.copies
		if copies == report.Any {
			copies, idle = max(report.Threads(len(births[id])), 1)+idle, 0
		}
		if t.Roles != nil {
			t.Division = append(t.Division, copies)
		}
		for i := range int(copies) {
			switch {
			case i < len(births[id]):
				t.bear(births[id][i])
			case len(r.kinds) > 0:
				t.bear(r.kinds[0])
			default:
				t.enter(nowhere)
			}
		}
	}
}

// bear adds a thread that is there from the start.
func (t *tracer) bear(kind petri.Place) {
	born := &t.places[kind]
	for v := range t.LiveAt(born.point).EachSet() {
		t.Initial[machine.Cell{Thread: t.count, Var: template.Var(v)}] = born.values[int(v)-t.NumShared]
	}
	t.enter(kind)
}

func (t *tracer) enter(kind petri.Place) {
	t.standing[kind] = append(t.standing[kind], t.count)
	t.count++
}

func (t *tracer) startWith(value petri.Place) {
	for i, v := range t.components[t.places[value].component].vars {
		t.Initial[machine.Cell{Thread: machine.Nobody, Var: v}] = t.places[value].values[i]
	}
}

// leave takes the threads that have stood longest in a kind.
func (t *tracer) leave(kind petri.Place, count int) []machine.ThreadID {
	threads := t.standing[kind][:count]
	t.standing[kind] = t.standing[kind][count:]
	return threads
}

// follow lets one thread make a move.
func (t *tracer) follow(from origin, flows []petri.Flow) {
	end := from.stage
	mover := t.leave(end.mover, 1)[0]
	var way []*stage
	for at := end; at.before != nil; at = at.before {
		way = append(way, at)
	}
	var broadcasts []witness.Step
	var children []petri.Place
	for _, at := range slices.Backward(way) {
		step := witness.Step{Thread: mover, Point: &t.Points[at.before.point], Edge: *at.edge, Choices: machine.Choices{}}
		t.noteChoices(step, mover, at.written)
		t.Steps = append(t.Steps, step)
		if step.Point.TouchesPassive() {
			broadcasts = append(broadcasts, step)
		}
		if at.started > at.before.started {
			children = append(children, t.kind(step.Point.Child.To, at.locals))
		}
	}
	if from.act == failMove {
		t.Steps = append(t.Steps, witness.Step{Thread: mover, Point: &t.Points[end.point]})
		return
	}
	if end.effect != nil {
		t.transfer(end.effect, broadcasts, flows)
	}
	for _, child := range children {
		t.enter(child)
	}
	kind := t.kind(end.point, end.locals)
	t.standing[kind] = append(t.standing[kind], mover)
}

// noteChoices records what a step writes for one thread: the mover, with the shared variables, or a passive one.
func (t *tracer) noteChoices(step witness.Step, thread machine.ThreadID, written []template.Value) {
	for i, a := range step.Point.Assignments {
		cell := machine.Cell{Thread: thread, Var: a.Target.Var}
		if t.IsShared(cell.Var) {
			cell.Thread = machine.Nobody
		}
		if a.Target.Passive != (thread == step.Thread) {
			step.Choices[cell] = written[i]
		}
	}
}

// transfer takes the passive threads through the broadcasts of a move.
func (t *tracer) transfer(e *effect, broadcasts []witness.Step, flows []petri.Flow) {
	arrivals := map[petri.Place][]machine.ThreadID{}
	send := func(from, to petri.Place, count int) {
		threads := t.leave(from, count)
		t.steer(e, broadcasts, threads, from, to)
		arrivals[to] = append(arrivals[to], threads...)
	}
	for _, flow := range flows {
		send(flow.From, flow.To, int(flow.Count))
	}
	for _, move := range e.transfer.Moves() {
		if left := len(t.standing[move.From]); left > 0 && e.transfer.Keeps(move.From) {
			send(move.From, move.From, left)
		} else if left > 0 {
			send(move.From, move.To[0], left)
		}
	}
	for kind, threads := range arrivals {
		t.standing[kind] = append(t.standing[kind], threads...)
	}
}

// steer records the choices by which an effect takes some threads from one kind to another.
func (t *tracer) steer(e *effect, broadcasts []witness.Step, threads []machine.ThreadID, from, to petri.Place) {
	if e == nil {
		return
	}
	for _, between := range t.targets(e.earlier, from) {
		for kind, written := range t.outcomes(e, between) {
			if kind == to {
				for _, thread := range threads {
					t.noteChoices(broadcasts[e.length-1], thread, written)
				}
				t.steer(e.earlier, broadcasts, threads, from, between)
				return
			}
		}
	}
}
