package views

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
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
	a := newAbstraction(symbolic.NewSpace(m, k+1, layoutFor(m), meter))
	a.views = a.initial()
	for {
		before := a.views
		if !a.round() {
			return nil
		}
		if a.views == before {
			return a.invariant()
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
	// failing has views in which the first thread is known to fail at once.
	failing bdd.Func
	// blurred has bits that take any value after each move. A view that can fail is then no reason to stop.
	blurred *bdd.Set
	// mostNodes, unless 0, is the size at which a round gives up.
	mostNodes int
	// loose has the variables that may hold a code outside their type.
	loose []template.Var
}

type startKey struct {
	mover symbolic.Slot
	point model.PointID
}

// leastCompaction is the number of nodes, about 100 MB, below which reclaiming them is not worth the time.
const leastCompaction = 1 << 20

func newAbstraction(s *symbolic.Space) *abstraction {
	a := &abstraction{threads: newThreads(s, false), inside: slotRange(1, s.Slots), tried: map[startKey]bdd.Func{}, compactAt: leastCompaction}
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
	fresh := newAbstraction(symbolic.NewSpace(a.Model, a.Slots, layoutFor(a.Model), meter))
	fresh.views, fresh.reached = fresh.Import(a.Manager, a.views), a.reached
	fresh.compactAt += 8 * fresh.Size()
	return fresh
}

// initial returns the views of the states in which the program starts.
func (a *abstraction) initial() bdd.Func {
	parts := []bdd.Func{a.Initial(0, a.Shared)}
	for _, slot := range a.inside {
		ways := []bdd.Func{a.atPlace(slot, model.Absent)}
		for role := range template.RoleID(len(a.Model.Starts)) {
			ways = append(ways, a.starting(role, slot))
		}
		parts = append(parts, a.Any(ways))
	}
	room := map[model.PointID]report.Threads{}
	for id, role := range a.Model.Cast() {
		if a.Model.OneStarts {
			role.Copies = 1
		} else if role.Copies == report.Any {
			role.Copies = report.Threads(len(a.inside))
		}
		room[a.Model.Starts[id].To] += role.Copies
	}
	for _, start := range a.Model.Starts {
		if start.To != model.Ended {
			parts = append(parts, a.atMost(room[start.To], a.inside, start.To))
		}
	}
	return a.All(parts)
}

// atMost says that no more than so many of the threads in some slots stand at a point.
func (a *abstraction) atMost(threads report.Threads, slots []symbolic.Slot, id model.PointID) bdd.Func {
	if threads < 0 || int(threads) >= len(slots) {
		return circuit.Truth(threads >= 0)
	}
	return a.Ite(a.atPoint(slots[0], id), a.atMost(threads-1, slots[1:], id), a.atMost(threads, slots[1:], id))
}

func (a *abstraction) invariant() *Invariant {
	return &Invariant{Space: a.Space, Size: len(a.inside), Views: a.views, Reached: a.reached, abstraction: a}
}

// restart begins again from some views.
func (a *abstraction) restart(views bdd.Func, blurred *bdd.Set) {
	a.views, a.blurred, a.tried, a.reached = bdd.False, blurred, map[startKey]bdd.Func{}, map[text.Pos]bool{}
	a.add(views)
}

func (a *abstraction) add(views bdd.Func) {
	if a.blurred != nil {
		views = a.Exists(views, *a.blurred)
	}
	a.views = a.Or(a.views, views)
}

// round tries every move once, and reports false if one can fail or it gives up.
func (a *abstraction) round() bool { return a.moveInside() && a.interfere() }

func (a *abstraction) stopsAt(w *symbolic.Walk) bool {
	return len(w.Failures) > 0 && a.blurred == nil || a.overgrown()
}

func (a *abstraction) overgrown() bool { return a.mostNodes > 0 && a.Size() > a.mostNodes }

// try walks from some states in which the mover stands at a point. It returns nil if it has already tried them all.
func (a *abstraction) try(mover symbolic.Slot, id model.PointID, from bdd.Func) *symbolic.Walk {
	key := startKey{mover, id}
	if from == a.tried[key] {
		return nil
	}
	a.tried[key] = from
	return a.walk(mover, a.inside, id, a.And(from, a.typed(mover, id)))
}

// typed says that the numbers which a thread at a point can read are within their types. Blurring lets in other codes.
func (a *abstraction) typed(mover symbolic.Slot, id model.PointID) bdd.Func {
	matter := func(v template.Var) bool { return a.Model.IsShared(v) || a.Model.LiveAt(id).Test(uint(v)) }
	return a.WellTyped(mover, slices.DeleteFunc(slices.Clone(a.loose), func(v template.Var) bool { return !matter(v) }))
}

// moveInside lets each thread of the view move, and reports false if one can fail.
func (a *abstraction) moveInside() bool {
	for _, mover := range a.inside {
		for _, id := range a.Model.Stops {
			if w := a.try(mover, id, a.standing(a.views, mover, id)); w != nil {
				if a.stopsAt(w) {
					return false
				}
				a.add(a.arrived(mover, w))
				if p := &a.Model.Points[id]; mover == a.inside[0] && p.CanFail() && !a.Tangled(p) {
					a.failing = a.Or(a.failing, a.All([]bdd.Func{a.atPoint(mover, id), a.typed(mover, id), a.Failing(p, mover)}))
				}
			}
		}
	}
	return true
}

// extension is the states of k+1 threads of which every k are a view. It is kept as a conjunction, and multiplied out
// for one place of the outsider at a time, since a round often ends before it has tried many.
type extension struct {
	views bdd.Func
	// withOutsider has the views in each k slots that include the outsider's.
	withOutsider []bdd.Func
}

func (a *abstraction) extend(views bdd.Func) extension {
	e := extension{views: views}
	for _, renaming := range a.dropping {
		e.withOutsider = append(e.withOutsider, a.Rename(views, renaming))
	}
	return e
}

// outsiderAt returns the states in which the outsider stands at a point, with its place left out.
func (a *abstraction) outsiderAt(e extension, id model.PointID) bdd.Func {
	states := bdd.True
	for _, part := range e.withOutsider {
		states = a.And(states, a.standing(part, Outsider, id))
	}
	return a.And(states, e.views)
}

// disturbs reports whether an outsider's move from a point can change a view. Every move changes marks.
func (a *abstraction) disturbs(id model.PointID) bool {
	return a.Model.Points[id].Disturbs || len(a.context.marks) > 0
}

// interfere lets a thread outside the view move, and reports false if it can fail.
func (a *abstraction) interfere() bool {
	states, outsider := a.extend(a.views), a.NewSet(a.Currents(Outsider, a.Locals))
	for _, id := range a.Model.Stops {
		if !a.disturbs(id) {
			continue
		}
		if w := a.try(Outsider, id, a.outsiderAt(states, id)); w != nil {
			if a.stopsAt(w) {
				return false
			}
			for _, exit := range w.Exits {
				a.add(a.Exists(a.context.set(exit.States, exit.Point), outsider))
			}
			// Views that are too small soon fill with nonsense, and the rest of the round would be its dearest part.
			if a.blurred == nil && a.And(a.views, a.failing) != bdd.False {
				return false
			}
		}
	}
	return true
}

// InAtomic says what the thread in an atomic section, as the Outsider, and any k others can look like together.
func (inv *Invariant) InAtomic() bdd.Func {
	a := inv.abstraction
	states, inAtomic := a.extend(a.views), bdd.False
	for _, id := range a.Model.Stops {
		for _, batch := range a.walk(Outsider, a.inside, id, a.outsiderAt(states, id)).Passed {
			if a.Model.Points[batch.Point].Atomic {
				inAtomic = a.Or(inAtomic, a.And(batch.States, a.atPoint(Outsider, batch.Point)))
			}
		}
	}
	return inAtomic
}
