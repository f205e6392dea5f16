package model

import (
	"iter"
	"slices"

	"bboom/internal/core/template"
)

// Slicing control flow is optimistic: every branch is set aside at first, so that a variable which only decides
// whether it is itself assigned does not come to matter. A branch returns once its ways differ in what they lead to.

// sliceRounds bounds the depth to which branches are found to depend on each other. Beyond it, all are kept.
const sliceRounds = 16

// setBranchesAside takes the condition from each branch that can neither block nor fail, and returns them by point.
func (m *Model) setBranchesAside() map[PointID]*template.Expr {
	aside := map[PointID]*template.Expr{}
	for p := range m.reachable() {
		if m.Reduction == Merged && p.Cond != nil && len(p.Edges) == 2 && !p.PassiveCond() {
			aside[p.ID], p.Cond = p.Cond, nil
		}
	}
	return aside
}

// destinations has, for each point, one that a thread is sure to be able to come to without doing anything that matters,
// and before which it can do nothing that does. Often that is the point itself.
type destinations []PointID

func (m *Model) findDestinations(aside map[PointID]*template.Expr) destinations {
	d := make(destinations, len(m.Points))
	for id := PointID(len(m.Points) - 1); id >= 0; id-- {
		p := &m.Points[id]
		if !p.needed {
			d[id] = Ended
			continue
		}
		d[id] = id
		if m.onlyMovesOn(p) && !m.seenToMove(p) {
			d[id] = d.common(p, aside[id] == nil)
		}
	}
	return d
}

// along does not look past an edge that leads back, so a loop whose end depends on values is never taken to end.
func (d destinations) along(from *Point, e Edge) PointID {
	if e.To <= from.ID {
		return e.To
	}
	return d[e.To]
}

// common returns the destination of all of a point's edges, or the point. A free choice need not be the one to stay.
func (d destinations) common(p *Point, free bool) PointID {
	common := p.ID
	for _, e := range p.Edges {
		switch to := d.along(p, e); {
		case to == p.ID && free:
		case to == p.ID || to == Ended || common != p.ID && common != to:
			return p.ID
		default:
			common = to
		}
	}
	return common
}

// shortCut leaves one edge to each point that has another as its destination.
func (m *Model) shortCut(d destinations, aside map[PointID]*template.Expr) {
	for p := range m.reachable() {
		if len(p.Edges) < 2 || !p.needed || d[p.ID] == p.ID {
			continue
		}
		if test := aside[p.ID]; test != nil {
			p.test, p.ways = test, p.Edges
		}
		edge := p.Edges[slices.IndexFunc(p.Edges, func(e Edge) bool { return d.along(p, e) == d[p.ID] })]
		edge.To = d[p.ID]
		p.Edges = []Edge{edge}
	}
}

// Oracle says whether a condition that was sliced away can have a value, after the steps of a run so far.
type Oracle func(cond *template.Expr, value bool) bool

// Taken returns the edge that the program takes where the model takes e from a point.
func (p *Point) Taken(e Edge, canBe Oracle) Edge {
	if p.test == nil {
		return e
	}
	way := p.wayOn(canBe)
	way.To = e.To
	return way
}

// Bypassed yields the points that a thread passes along an edge, each with the edge by which it goes on.
func (m *Model) Bypassed(e Edge, canBe Oracle) iter.Seq2[*Point, Edge] {
	return func(yield func(*Point, Edge) bool) {
		for way := e; e.To != Ended && way.via != e.To; {
			passed := &m.Points[way.via]
			way = passed.wayOn(canBe)
			if !yield(passed, way) {
				return
			}
		}
	}
}

func (p *Point) wayOn(canBe Oracle) Edge {
	switch {
	case p.ways == nil:
		return p.Edges[0]
	case p.test == nil || canBe(p.test, p.ways[0].When):
		return p.ways[0]
	}
	return p.ways[1]
}
