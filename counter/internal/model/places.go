package model

import (
	"math/bits"
	"slices"

	"bboom/internal/core/template"
)

// passed reports whether a move goes on through a point after its visible step.
func (p *Point) passed() bool { return !p.Rest || p.Atomic }

func (m *Model) findDisturbers() {
	before := m.predecessors()
	backTo := func(accepts func(*Point) bool) func(*Point, func(PointID)) {
		return func(p *Point, visit func(PointID)) {
			for _, id := range before.of(p.ID) {
				if accepts(&m.Points[id]) {
					visit(id)
				}
			}
		}
	}
	disturbs := func(p *Point) bool { return p.Spawns() || slices.ContainsFunc(p.Assignments, m.outward) }
	// From these points the end of a move disturbs.
	late := m.flood(m.where(func(p *Point) bool { return p.passed() && disturbs(p) }), backTo((*Point).passed))
	seeds := m.where(func(p *Point) bool {
		return disturbs(p) || slices.ContainsFunc(p.Edges, func(e Edge) bool { return e.To != Ended && late[e.To] })
	})
	for id, found := range m.flood(seeds, backTo(func(p *Point) bool { return !p.Visible })) {
		m.Points[id].Disturbs = found
	}
}

// PlaceOf returns the place of a statement in a model that is not merged.
func PlaceOf(pc template.PC) Place {
	if pc == template.End {
		return Absent
	}
	return firstPlace + Place(pc)
}

// findStops says of each point whether a thread can stand there between moves.
func (m *Model) findStops() []bool {
	stops := make([]bool, len(m.Points))
	m.flood(m.where(func(p *Point) bool { return p.Visible }), func(p *Point, visit func(PointID)) {
		p.successors(func(id PointID) {
			if id == p.Child.To || !m.Points[id].passed() {
				stops[id] = true
			}
			if m.Points[id].passed() {
				visit(id)
			}
		})
	})
	for _, id := range m.entries() {
		stops[id] = true
	}
	return stops
}

func (m *Model) numberPlaces() {
	stops := m.findStops()
	limit := firstPlace
	for p := range m.reachable() {
		if stops[p.ID] {
			m.Stops, p.Place, limit = append(m.Stops, p.ID), limit, limit+1
		}
		if m.Reduction < Merged {
			p.Place = PlaceOf(p.PC)
		}
	}
	if m.Reduction < Merged {
		limit = PlaceOf(template.PC(len(m.Stmts)))
	}
	m.PlaceBits = bits.Len32(uint32(limit - 1))
}
