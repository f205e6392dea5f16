package views

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/text"
)

// Outsider is the slot of a thread that is not in the view. A view of size k is in the slots from 1 to k.
const Outsider symbolic.Slot = 0

// Invariant says what any k threads can look like together. Slots with no thread are Absent.
type Invariant struct {
	*symbolic.Space
	Size int
	// Views holds whenever no thread is in an atomic section.
	Views bdd.Func
	// Reached has the assertions that the views reach, which may be more than the program does.
	Reached map[text.Pos]bool

	abstraction *abstraction
}

// Prove computes the views of k threads. It returns nil if an assertion can fail in one, which may be spurious.
func Prove(m *model.Model, k int, meter func(int)) *Invariant {
	a := newAbstraction(m, k, meter)
	a.views = a.initial()
	for {
		before := a.views
		if !a.moveInside() || !a.interfere() {
			return nil
		}
		if a.views == before {
			return &Invariant{Space: a.Space, Size: k, Views: a.views, Reached: a.reached, abstraction: a}
		}
		if a.Size() > a.compactAt {
			a = a.compacted(meter)
		}
	}
}

type abstraction struct {
	*threads
	inside []symbolic.Slot
	// dropping[i] moves the views to all the slots but inside[i].
	dropping []bdd.Renaming
	views    bdd.Func
	// tried has the states from which a slot last moved at a point.
	tried     map[startKey]bdd.Func
	compactAt int
}

type startKey struct {
	mover symbolic.Slot
	point model.PointID
}

// leastCompaction is the number of nodes, about 100 MB, below which reclaiming them is not worth the time.
const leastCompaction = 1 << 20

func newAbstraction(m *model.Model, k int, meter func(int)) *abstraction {
	a := &abstraction{threads: newThreads(m, k+1, false, meter), inside: slotRange(1, k+1), tried: map[startKey]bdd.Func{}, compactAt: leastCompaction}
	// Shifting slots down keeps the order of the variables, which rudd needs to rename in linear time.
	var from, to []bdd.Var
	for _, slot := range a.inside {
		from, to = append(from, a.varsOf(slot)...), append(to, a.varsOf(slot-1)...)
		a.dropping = append(a.dropping, a.NewRenaming(from, to))
	}
	return a
}

// compacted returns a copy in a new manager, without the nodes of earlier rounds.
func (a *abstraction) compacted(meter func(int)) *abstraction {
	fresh := newAbstraction(a.Model, len(a.inside), meter)
	fresh.views, fresh.reached = fresh.Import(a.Manager, a.views), a.reached
	fresh.compactAt += 8 * fresh.Size()
	return fresh
}

func (a *abstraction) initial() bdd.Func {
	empty := a.Initial(0, a.Shared)
	states := empty
	for _, slot := range a.inside {
		absent, joinable := a.atPlace(slot, model.Absent), states
		if a.Model.OneStarts {
			joinable = empty
		}
		states, empty = a.Or(a.And(states, absent), a.And(joinable, a.starting(slot))), a.And(empty, absent)
	}
	return states
}

// try walks from the states in which the mover stands at a point. It returns nil if it has already tried them all.
func (a *abstraction) try(mover symbolic.Slot, id model.PointID, states bdd.Func) *symbolic.Walk {
	key, from := startKey{mover, id}, a.standing(states, mover, id)
	if from == a.tried[key] {
		return nil
	}
	a.tried[key] = from
	return a.walk(mover, a.inside, id, from)
}

// moveInside lets each thread of the view move, and reports false if one can fail.
func (a *abstraction) moveInside() bool {
	for _, mover := range a.inside {
		for _, id := range a.Model.Stops {
			if w := a.try(mover, id, a.views); w != nil {
				if len(w.Failures) > 0 {
					return false
				}
				a.views = a.Or(a.views, a.arrived(mover, w))
			}
		}
	}
	return true
}

// extended returns the states of k+1 threads of which every k are a view.
func (a *abstraction) extended() bdd.Func {
	states := a.views
	for _, renaming := range a.dropping {
		states = a.And(states, a.Rename(a.views, renaming))
	}
	return states
}

// interfere lets a thread outside the view move, and reports false if it can fail.
func (a *abstraction) interfere() bool {
	states, outsider := a.extended(), a.NewSet(a.Currents(Outsider, a.Locals))
	for _, id := range a.Model.Stops {
		if !a.Model.Points[id].Disturbs {
			continue
		}
		if w := a.try(Outsider, id, states); w != nil {
			if len(w.Failures) > 0 {
				return false
			}
			for _, exit := range w.Exits {
				a.views = a.Or(a.views, a.Exists(exit.States, outsider))
			}
		}
	}
	return true
}

// InAtomic says what the thread in an atomic section, as the Outsider, and any k others can look like together.
func (inv *Invariant) InAtomic() bdd.Func {
	a := inv.abstraction
	states, inAtomic := a.extended(), bdd.False
	for _, id := range a.Model.Stops {
		for _, batch := range a.walk(Outsider, a.inside, id, a.standing(states, Outsider, id)).Passed {
			if a.Model.Points[batch.Point].Atomic {
				inAtomic = a.Or(inAtomic, a.And(batch.States, a.atPoint(Outsider, batch.Point)))
			}
		}
	}
	return inAtomic
}
