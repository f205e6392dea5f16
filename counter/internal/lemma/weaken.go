package lemma

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/views"
	"bboom/internal/core/template"
)

// Weakening gives up when it has more clauses than the views have nodes, as it soon does for sums and parities.
// These bound that number.
const fewClauses, manyClauses = 64, 4000

// MostThreads bounds the size of views. A certificate repeats each lemma for every order of its threads.
const MostThreads = 6

// weakener collects clauses that hold in all views, until they exclude the failures and each other's causes.
type weakener struct {
	frame
	// reachable has the views, and reachableInside those with the owner of an atomic section.
	reachable, reachableInside bdd.Func
	slots                      cast
	clauses                    []*clause
	mostClauses                int
	// excluded has, for each slot, what the clauses forbid of the other slots. excludedInside is about them all.
	excluded       []bdd.Func
	excludedInside bdd.Func
	// besidesPlace has, for each slot, all variables but those of its place.
	besidesPlace []bdd.Set
	// typed says that the shared variables have values of their types.
	typed      bdd.Func
	everything bdd.Set
}

// OfViews returns the little of the views of an outline that its proof needs or, if that is not little, all of them.
// It returns nil if the proof is nil, or a view breaks an invariant of the program.
func OfViews(o *Outline, proof *views.Invariant) *Invariant {
	if proof == nil || proof.And(proof.Views, proof.Broken(nil)) != bdd.False {
		return nil
	}
	w := newWeakener(o, proof)
	if !w.close() {
		return WholeViews(o, proof)
	}
	inv := newInvariant(o, proof.Space)
	for _, c := range w.clauses {
		inv.Lemmas = append(inv.Lemmas, w.lemma(c.points, w.values(c.literals, w.slots)))
	}
	return inv
}

func newWeakener(o *Outline, proof *views.Invariant) *weakener {
	w := &weakener{
		frame: frame{proof.Space, o}, reachable: proof.Views, reachableInside: proof.InAtomic(),
		slots: inOrder(proof.Size + 1), excluded: make([]bdd.Func, proof.Size+1),
	}
	w.mostClauses = min(fewClauses+len(slices.Collect(nodes(w.Manager, w.reachable))), manyClauses)
	w.typed = w.WellTyped(mover, w.Shared)
	var all []bdd.Var
	for _, slot := range w.slots {
		all = slices.Concat(all, w.PlaceVars(slot), w.Currents(slot, o.Order))
	}
	w.everything = w.NewSet(all)
	for _, slot := range w.slots {
		ofPlace := func(v bdd.Var) bool { return slices.Contains(w.PlaceVars(slot), v) }
		w.besidesPlace = append(w.besidesPlace, w.NewSet(slices.DeleteFunc(slices.Clone(all), ofPlace)))
	}
	return w
}

// close reports whether it has found an inductive set of clauses.
func (w *weakener) close() bool {
	if broken := w.Broken(nil); !w.forbid(culprit{like: broken}, w.And(broken, w.vacant(w.slots))) {
		return false
	}
	for i := range w.Model.Points {
		if p := &w.Model.Points[i]; p.CanFail() && !w.exclude(p, w.Failing(p, mover), 0) {
			return false
		}
	}
	// What is excluded only grows, so each clause needs one visit.
	for done := 0; done < len(w.clauses); done++ {
		for i := range w.Model.Points {
			p := &w.Model.Points[i]
			for edge := range p.Edges {
				if !w.preserve(w.clauses[done], w.Step(p, edge, mover)) {
					return false
				}
			}
		}
	}
	return true
}

// nobody is the seat of a thread of which a clause does not speak.
const nobody Seat = -1

// preserve excludes the states from which a step breaks a clause.
func (w *weakener) preserve(c *clause, step *symbolic.Step) bool {
	if c.inside() != w.outline.atomic(step.Edge.To) {
		return true
	}
	seatsAt := func(id model.PointID) (seats []Seat) {
		if !w.outline.atomic(id) {
			seats = []Seat{nobody}
		}
		for seat := range Seat(len(c.points)) {
			if c.admits(seat, id) {
				seats = append(seats, seat)
			}
		}
		return seats
	}
	for _, own := range seatsAt(step.Edge.To) {
		for _, child := range seatsAt(step.Point.Child.To) {
			if child == nobody && w.ignores(c, own, step) || child != nobody && child == own {
				continue
			}
			if !w.preserveFor(c, step, own, child) {
				return false
			}
		}
	}
	return true
}

// ignores reports whether a clause that is broken after a step, with the mover in a seat, was plainly broken before it.
func (w *weakener) ignores(c *clause, own Seat, step *symbolic.Step) bool {
	if c.inside() != step.Point.Atomic || own != nobody && !c.admits(own, step.Point.ID) {
		return false
	}
	return !slices.ContainsFunc(c.literals, func(l literal) bool {
		if l.Seat == own || w.Model.IsShared(l.Var) {
			return slices.Contains(step.Targets, l.Var)
		}
		return slices.Contains(step.PassiveTargets, l.Var)
	})
}

// preserveFor is preserve with given seats for the mover and its child.
func (w *weakener) preserveFor(c *clause, step *symbolic.Step, own, child Seat) bool {
	slots, others, standing := make(cast, len(c.points)), 0, bdd.True
	for seat := Owner + 1; int(seat) < len(slots); seat++ {
		if seat != own && seat != child {
			others++
			slots[seat] = symbolic.Slot(others)
			standing = w.And(standing, w.among(slots[seat], c.points[seat]...))
		}
	}
	return w.exclude(step.Point, w.And(standing, w.before(step, w.values(c.literals, slots), w.slots[1:others+1])), others)
}

// exclude adds clauses until they forbid some states of the mover, at a point, and a number of other threads.
func (w *weakener) exclude(p *model.Point, states bdd.Func, others int) bool {
	there := w.And(w.among(mover, p.ID), w.WellTyped(mover, slices.DeleteFunc(w.Live(p.ID), w.fillsItsBits)))
	return w.forbid(culprit{like: states, inside: p.Atomic, others: others}, w.And(states, w.And(there, w.vacant(w.slots[others+1:]))))
}

func (w *weakener) fillsItsBits(v template.Var) bool {
	size := w.Model.Vars[v].Type.Size()
	return size&(size-1) == 0
}

// forbid adds clauses until they forbid some states, of which each in turn is that of a culprit.
func (w *weakener) forbid(c culprit, states bdd.Func) bool {
	for left := w.And(states, w.typed); ; {
		if c.inside {
			left = w.Diff(left, w.excludedInside)
		} else {
			for _, excluded := range slices.Backward(w.excluded) {
				left = w.Diff(left, excluded)
			}
		}
		if left == bdd.False {
			return true
		}
		if len(w.clauses) == w.mostClauses {
			return false
		}
		c.state = w.Pick(left)
		w.add(w.explain(c))
	}
}

func (w *weakener) add(c *clause) {
	w.clauses = append(w.clauses, c)
	candidates := w.slots
	if c.inside() {
		candidates = w.slots[1:]
	}
	for chosen := range Arrangements(candidates, len(c.points)-1) {
		forbidden := w.forbidden(c, append(cast{mover}, chosen...))
		if c.inside() {
			w.excludedInside = w.Or(w.excludedInside, forbidden)
			continue
		}
		for _, slot := range w.slots {
			if !slices.Contains(chosen, slot) {
				w.excluded[slot] = w.Or(w.excluded[slot], forbidden)
			}
		}
	}
}
