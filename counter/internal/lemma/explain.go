package lemma

import (
	"math/bits"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// culprit is a state that leads to a failure or breaks a clause, and so has some threads that are no view.
type culprit struct {
	state map[bdd.Var]bool
	// like has the states that do the same harm.
	like   bdd.Func
	inside bool
	// others is the number of threads besides the mover.
	others int
}

// explain returns a clause that holds in all views and forbids a culprit, with the fewest threads and then few variables.
func (w *weakener) explain(c culprit) *clause {
	candidates := w.slots[:c.others+1]
	if c.inside {
		candidates = candidates[1:]
	}
	for size := range len(w.slots) {
		var best *clause
		for subset := range uint(1) << len(candidates) {
			if bits.OnesCount(subset) != size {
				continue
			}
			slots := cast{mover}
			for i, slot := range candidates {
				if subset>>i&1 == 1 {
					slots = append(slots, slot)
				}
			}
			if found := w.shortest(c, slots); found != nil && (best == nil || len(found.literals) < len(best.literals)) {
				best = found
			}
		}
		if best != nil {
			w.spread(best)
			return best
		}
	}
	panic("lemma: the views are not closed under a step")
}

// shortest returns a clause against the culprit's threads in some slots that can spare no literal, or nil if they are a view.
func (w *weakener) shortest(c culprit, slots cast) *clause {
	found := w.describe(c, slots)
	literals := found.literals
	found.literals = nil
	there := w.And(w.reachableFor(found), w.forbidden(found, w.slots))
	unreachable := func(literals []literal) bool {
		return w.AndExists(there, w.values(literals, w.slots), w.everything) == bdd.False
	}
	if !unreachable(literals) {
		return nil
	}
	// Most literals go, so they are tried in blocks.
	var keepNeeded func(block, rest []literal)
	keepNeeded = func(block, rest []literal) {
		switch half := len(block) / 2; {
		case unreachable(slices.Concat(found.literals, rest)):
		case half == 0:
			found.literals = append(found.literals, block...)
		default:
			keepNeeded(block[:half], slices.Concat(block[half:], rest))
			keepNeeded(block[half:], rest)
		}
	}
	keepNeeded(literals, nil)
	return found
}

// describe returns the clause that forbids just the culprit's threads in some slots.
// The literals that do the harm come last, since a clause that keeps those forbids more of its like.
func (w *weakener) describe(c culprit, slots cast) *clause {
	found := &clause{points: make([][]model.PointID, len(slots))}
	var harmful []literal
	note := func(seat Seat, vars []template.Var) {
		for _, cell := range cellsOf(w.Model, seat, vars) {
			bit := bitOf(w.Space, slots[seat], cell)
			l := literal{cell, c.state[bit]}
			c.state[bit] = !l.value
			if w.holdsAt(c.like, c.state) {
				found.literals = append(found.literals, l)
			} else {
				harmful = append(harmful, l)
			}
			c.state[bit] = l.value
		}
	}
	for seat := range Seat(len(slots)) {
		if seat != Owner || c.inside {
			id := w.pointIn(c.state, slots[seat], seat == Owner)
			found.points[seat] = []model.PointID{id}
			note(seat, w.Live(id))
		}
	}
	note(Owner, w.Shared)
	found.literals = append(found.literals, harmful...)
	return found
}

func (w *weakener) pointIn(state map[bdd.Var]bool, slot symbolic.Slot, atomic bool) model.PointID {
	var place model.Place
	for _, bit := range w.PlaceVars(slot) {
		place = place<<1 | model.Place(template.Truth(state[bit]))
	}
	return model.PointID(slices.IndexFunc(w.Model.Points, func(p model.Point) bool { return p.Place == place && p.Atomic == atomic }))
}

// reachableFor returns the views with no more threads than a clause has.
func (w *weakener) reachableFor(c *clause) bdd.Func {
	views := w.reachable
	if c.inside() {
		views = w.reachableInside
	}
	return w.And(views, w.vacant(w.slots[len(c.points):]))
}

// spread gives each seat of a clause all the points at which it holds.
// It leaves out those where one of its locals is dead, since the model does not follow their values there.
func (w *weakener) spread(c *clause) {
	reachable := w.reachableFor(c)
	for seat := range Seat(len(c.points)) {
		if len(c.points[seat]) == 0 {
			continue
		}
		c.points[seat] = nil
		slot := w.slots[seat]
		occupied := w.AndExists(reachable, w.forbidden(c, w.slots), w.besidesPlace[slot])
		for _, id := range w.outline.points(seat == Owner) {
			dead := func(l literal) bool {
				return l.Seat == seat && !w.Model.IsShared(l.Var) && !w.Model.LiveAt(id).Test(uint(l.Var))
			}
			if !slices.ContainsFunc(c.literals, dead) && w.And(occupied, w.among(slot, id)) == bdd.False {
				c.points[seat] = append(c.points[seat], id)
			}
		}
	}
}
