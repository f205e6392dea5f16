package lemma

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
)

// wholeViews returns lemmas that forbid all that is no view.
func (w *weakener) wholeViews() []Lemma {
	lemmas := w.complement(w.reachable, [][]model.PointID{nil})
	for _, group := range w.byPoint(w.reachableInside, mover) {
		lemmas = append(lemmas, w.complement(group.states, [][]model.PointID{group.points})...)
	}
	return lemmas
}

// complement takes the views in which the first seats are at some points, with those places left out.
func (w *weakener) complement(states bdd.Func, points [][]model.PointID) (lemmas []Lemma) {
	alone := states
	for _, slot := range w.slots[len(points):] {
		alone = w.AndExists(alone, w.At(slot, model.Absent), w.NewSet(slices.Concat(w.PlaceVars(slot), w.Currents(slot, w.Locals))))
	}
	if alone != bdd.True {
		lemmas = append(lemmas, w.lemma(points, w.Not(alone)))
	}
	if alone == bdd.False || len(points) == len(w.slots) {
		return lemmas
	}
	for _, group := range w.byPoint(states, w.slots[len(points)]) {
		if group.states != alone {
			lemmas = append(lemmas, w.complement(group.states, append(slices.Clone(points), group.points))...)
		}
	}
	return lemmas
}

// group is the points that have the same states.
type group struct {
	points []model.PointID
	states bdd.Func
}

func (w *weakener) byPoint(states bdd.Func, slot symbolic.Slot) []group {
	place := w.NewSet(w.PlaceVars(slot))
	return grouped(w.outline.points(slot == mover), func(id model.PointID) bdd.Func { return w.AndExists(states, w.among(slot, id), place) })
}

func grouped(points []model.PointID, statesAt func(model.PointID) bdd.Func) (groups []group) {
	index := map[bdd.Func]int{}
	for _, id := range points {
		states := statesAt(id)
		if _, known := index[states]; !known {
			index[states], groups = len(groups), append(groups, group{states: states})
		}
		groups[index[states]].points = append(groups[index[states]].points, id)
	}
	return groups
}
