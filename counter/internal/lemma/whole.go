package lemma

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/counter/internal/views"
)

// WholeViews returns lemmas that forbid all that is no view.
func WholeViews(o *Outline, proof *views.Invariant) *Invariant {
	u, inv := &unfolding{frame{proof.Space, o}, newFactoring(proof.Manager), inOrder(proof.Size + 1)}, newInvariant(o, proof.Space)
	inv.Lemmas = append(inv.Lemmas, u.complement(proof.Views, bdd.True, [][]model.PointID{nil})...)
	for _, group := range u.byPoint(proof.InAtomic(), mover) {
		inv.Lemmas = append(inv.Lemmas, u.complement(group.states, bdd.True, [][]model.PointID{group.points})...)
	}
	return inv
}

// unfolding takes views apart by the places of their threads.
type unfolding struct {
	frame
	factors *factoring
	slots   cast
}

// complement takes the views in which the first seats are at some points, with those places left out,
// and what the lemmas for fewer seats have said of them.
func (u *unfolding) complement(states, said bdd.Func, points [][]model.PointID) (lemmas []Lemma) {
	alone := states
	for _, slot := range u.slots[len(points):] {
		alone = u.AndExists(alone, u.At(slot, model.Absent), u.NewSet(slices.Concat(u.PlaceVars(slot), u.Currents(slot, u.Locals))))
	}
	for _, factor := range u.factors.of(alone) {
		if !u.Implies(said, factor) {
			lemmas = append(lemmas, u.lemma(points, u.Not(factor)))
		}
	}
	if alone == bdd.False || len(points) == len(u.slots) {
		return lemmas
	}
	for _, group := range u.byPoint(states, u.slots[len(points)]) {
		if group.states != alone {
			lemmas = append(lemmas, u.complement(group.states, alone, append(slices.Clone(points), group.points))...)
		}
	}
	return lemmas
}

func (u *unfolding) byPoint(states bdd.Func, slot symbolic.Slot) []group {
	place := u.NewSet(u.PlaceVars(slot))
	return grouped(u.outline.points(slot == mover), func(id model.PointID) bdd.Func { return u.AndExists(states, u.among(slot, id), place) })
}
