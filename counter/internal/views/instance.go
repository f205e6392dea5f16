package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/machine"
	"bboom/internal/report"
	"bboom/internal/text"
)

// Search explores all the states of n threads, breadth first.
// It returns a failing run, or else nil and the assertions that were reached.
func Search(m *model.Model, n report.Threads, meter func(int)) (*witness.Run, map[text.Pos]bool) {
	in := &instance{threads: newThreads(m, int(n), true, meter), slots: slotRange(0, int(n))}
	seen := in.initial()
	for frontier := seen; frontier != bdd.False; seen = in.Or(seen, frontier) {
		in.rings = append(in.rings, frontier)
		next := bdd.False
		for mover, w := range in.walks(frontier) {
			if w.Failure != nil {
				return in.witness(mover, w), nil
			}
			next = in.Or(next, in.arrived(mover, w))
		}
		frontier = in.Diff(next, seen)
	}
	return nil, in.reached
}

type instance struct {
	*threads
	slots []symbolic.Slot
	// rings has the states first reached by each number of moves.
	rings []bdd.Func
	// steps is the failing run, in reverse order.
	steps []witness.Step
}

func (in *instance) initial() bdd.Func {
	states := in.Initial(0, in.Shared)
	for _, slot := range in.slots {
		if slot > 0 && in.Model.OneStarts {
			states = in.And(states, in.atPlace(slot, model.Absent))
		} else {
			states = in.And(states, in.starting(slot))
		}
	}
	return states
}

// walks yields the moves of each thread from each point.
func (in *instance) walks(states bdd.Func) func(func(symbolic.Slot, *symbolic.Walk) bool) {
	return func(yield func(symbolic.Slot, *symbolic.Walk) bool) {
		for _, mover := range in.slots {
			for _, id := range in.Model.Stops {
				if from := in.standing(states, mover, id); from != bdd.False && !yield(mover, in.walk(mover, in.slots, id, from)) {
					return
				}
			}
		}
	}
}

func (in *instance) witness(mover symbolic.Slot, w *symbolic.Walk) *witness.Run {
	in.steps = []witness.Step{{Thread: machine.ThreadID(mover), Point: &in.Model.Points[w.Failure.Point]}}
	state := in.retrace(mover, w, w.Failure, in.stateAt(mover, w.Failure.Point, in.Pick(w.Failure.States)))
	for _, ring := range slices.Backward(in.rings[:len(in.rings)-1]) {
		state = in.precede(ring, state)
	}
	slices.Reverse(in.steps)
	run := &witness.Run{Threads: report.Threads(len(in.slots)), Initial: machine.Choices{}, Steps: in.steps}
	for _, slot := range in.slots {
		in.NoteCurrent(run.Initial, machine.ThreadID(slot), slot, in.Model.Order, in.Pick(state))
	}
	return run
}

// precede returns a state of the ring from which one move leads to the given state.
func (in *instance) precede(ring, state bdd.Func) bdd.Func {
	for mover, w := range in.walks(ring) {
		for _, exit := range w.Exits {
			if found := in.And(in.standing(state, mover, exit.Point), exit.States); found != bdd.False {
				return in.retrace(mover, w, exit, in.stateAt(mover, exit.Point, in.Pick(found)))
			}
		}
	}
	panic("views: a reached state has no predecessor")
}

// stateAt fixes everything but the mover's place and its dead locals.
func (in *instance) stateAt(mover symbolic.Slot, id model.PointID, values map[bdd.Var]bool) bdd.Func {
	vars := slices.Concat(in.Currents(mover, in.Shared), in.Currents(mover, in.Live(id)))
	for _, slot := range in.slots {
		if slot != mover {
			vars = append(vars, in.varsOf(slot)...)
		}
	}
	return in.CubeOf(vars, values)
}

// retrace goes back through one move, and returns the state before it.
func (in *instance) retrace(mover symbolic.Slot, w *symbolic.Walk, end *symbolic.Batch, state bdd.Func) bdd.Func {
	state = in.Retrace(end, state, func(hop symbolic.Hop, after bdd.Func) bdd.Func {
		step := hop.Step
		targets, relations := in.Currents(mover, step.Targets), []bdd.Func{step.Relation}
		if step.Point.Spawns() && hop.Variant != noChild {
			slot := symbolic.Slot(hop.Variant)
			after = in.And(in.AndExists(after, in.child(step, slot), in.NewSet(in.varsOf(slot))), in.atPlace(slot, model.Absent))
		}
		for _, slot := range in.slots {
			if slot != mover && step.Point.TouchesPassive() {
				targets, relations = append(targets, in.Currents(slot, step.PassiveTargets)...), append(relations, in.passiveStep(step, slot).relation)
			}
		}
		values, choices := in.Precede(hop.From.States, after, targets, relations...), machine.Choices{}
		for _, slot := range in.slots {
			assigned := step.PassiveTargets
			if slot == mover {
				assigned = step.Targets
			}
			in.NoteNext(choices, machine.ThreadID(slot), slot, assigned, values)
		}
		in.steps = append(in.steps, witness.Step{Thread: machine.ThreadID(mover), Point: step.Point, Edge: step.Edge, Choices: choices})
		return in.stateAt(mover, step.Point.ID, values)
	})
	return in.And(state, in.atPoint(mover, w.Passed[0].Point))
}
