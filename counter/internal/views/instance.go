package views

import (
	"cmp"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
)

// Search explores all the states of n threads, breadth first.
// It returns a failing run, or else nil and the assertions that were reached.
func Search(m *model.Model, n report.Threads, meter func(int)) (*witness.Run, map[text.Pos]bool) {
	in := newInstance(m, int(n), meter)
	seen := in.initial()
	for frontier := seen; frontier != bdd.False; seen = in.Or(seen, frontier) {
		in.rings = append(in.rings, frontier)
		next := bdd.False
		for mover, w := range in.walks(frontier) {
			if len(w.Failures) > 0 {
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
	// allButPlace has, for each slot, every variable but those of its place.
	allButPlace []bdd.Set
	// stops is sorted by place.
	stops []model.PointID
	// rings has the states first reached by each number of moves.
	rings []bdd.Func
	// steps is the failing run, in reverse order.
	steps []witness.Step
}

func newInstance(m *model.Model, n int, meter func(int)) *instance {
	in := &instance{threads: newThreads(symbolic.NewSpace(m, n, layoutFor(m), meter), true), slots: slotRange(0, n)}
	in.stops = slices.SortedFunc(slices.Values(m.Stops), func(a, b model.PointID) int { return cmp.Compare(m.Points[a].Place, m.Points[b].Place) })
	for _, slot := range in.slots {
		in.allButPlace = append(in.allButPlace, in.NewSet(slices.Concat(in.besides(slot), in.Currents(slot, in.Locals))))
	}
	return in
}

// besides returns the variables that are not a slot's own.
func (in *instance) besides(slot symbolic.Slot) []bdd.Var {
	vars := in.Currents(slot, in.Shared)
	for _, other := range in.slots {
		if other != slot {
			vars = append(vars, in.varsOf(other)...)
		}
	}
	return vars
}

func (in *instance) initial() bdd.Func {
	states := in.Initial(0, in.Shared)
	for _, slot := range in.slots {
		if slot > 0 && in.Model.OneStarts {
			states = in.And(states, in.atPlace(slot, model.Absent))
		} else {
			states = in.And(states, in.starting(0, slot))
		}
	}
	return states
}

// walks yields the moves of each thread from each point.
func (in *instance) walks(states bdd.Func) func(func(symbolic.Slot, *symbolic.Walk) bool) {
	return func(yield func(symbolic.Slot, *symbolic.Walk) bool) {
		for _, mover := range in.slots {
			for _, id := range in.occupied(states, mover) {
				if !yield(mover, in.walk(mover, in.slots, id, in.standing(states, mover, id))) {
					return
				}
			}
		}
	}
}

// occupied lists the points at which a thread stands in some of the states. In a long program that is few of them.
func (in *instance) occupied(states bdd.Func, slot symbolic.Slot) (points []model.PointID) {
	bits, stops := in.PlaceVars(slot), in.stops
	for places := in.Exists(states, in.allButPlace[slot]); places != bdd.False; {
		values, place := in.Pick(places), model.Place(0)
		for _, bit := range bits {
			place <<= 1
			if values[bit] {
				place++
			}
		}
		byPlace := func(id model.PointID, place model.Place) int { return cmp.Compare(in.Model.Points[id].Place, place) }
		if at, found := slices.BinarySearchFunc(stops, place, byPlace); found {
			points = append(points, stops[at])
		}
		places = in.Diff(places, in.atPlace(slot, place))
	}
	return points
}

func (in *instance) witness(mover symbolic.Slot, w *symbolic.Walk) *witness.Run {
	failure := w.Failures[0]
	in.steps = []witness.Step{{Thread: machine.ThreadID(mover), Point: &in.Model.Points[failure.Point]}}
	state := in.retrace(mover, w, failure, in.stateAt(mover, failure.Point, in.Pick(failure.States)))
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
	return in.CubeOf(slices.Concat(in.besides(mover), in.Currents(mover, in.Live(id))), values)
}

// retrace goes back through one move, and returns the state before it.
func (in *instance) retrace(mover symbolic.Slot, w *symbolic.Walk, end *symbolic.Batch, state bdd.Func) bdd.Func {
	state = in.Retrace(end, state, func(hop symbolic.Hop, after bdd.Func) bdd.Func {
		step := in.StepOf(hop, mover)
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
