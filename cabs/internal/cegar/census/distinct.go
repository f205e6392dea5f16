package census

import "bboom/cabs/internal/logic/term"

// local is a quantity of some thread at a station.
type local struct {
	at *station
	*quantity
}

// pair claims that two locals of different threads never have the same value, as tickets and indices do not.
// Such claims hold in all phases, and all are believed until they are refuted.
type pair [2]local

// distinct returns the claims that stand about threads at two stations.
func (a *analysis) distinct(first, second *station) (claims []pair) {
	if first == nil || second == nil || first.role.followed || second.role.followed {
		return nil
	}
	for _, x := range first.locals {
		for _, y := range second.locals {
			if claim := (pair{{first, x}, {second, y}}); x.comparable(y) && x.ownedAlone() && y.ownedAlone() && !a.refuted[claim] {
				claims = append(claims, claim)
			}
		}
	}
	return claims
}

// ownedAlone is false for a cell, which a third thread could change unseen.
func (q *quantity) ownedAlone() bool { return q.place.Op() == term.OpVar }

func (a *analysis) refute(claim pair) {
	a.refuted[claim], a.refuted[pair{claim[1], claim[0]}] = true, true
	a.unsettle()
}

// unsettle has every question asked again.
func (a *analysis) unsettle() {
	a.unsettled = a.tick()
	for _, p := range a.phases {
		p.pending = true
	}
}

// keepsDistinct reports whether the claims after a step are plainly those before it.
func (a *analysis) keepsDistinct(s *step, witness *station) bool {
	for _, claim := range a.distinct(s.to, witness) {
		x := claim[0].quantity
		if s.after(x.place) != x.place || !s.from.has(x) || a.refuted[pair{{s.from, x}, claim[1]}] {
			return false
		}
	}
	return len(a.distinct(s.child, witness)) == 0
}
