package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/core/template"
)

// moves is all that a thread can do from one place, in one case of the pivots.
// The states of the walk remember where they began: what is written has that value in its origin copy.
type moves struct {
	*mover
	from model.PointID
	access
	*symbolic.Walk
}

// movesFrom returns the moves from a place, case by case.
func (m *mover) movesFrom(from model.PointID) (all []*moves) {
	dead := func(f *field) bool { return f.keeper == m.thread && !f.liveAt(from) }
	var known pivots
	for _, p := range pointsFrom(m.Model, from, m.continuesTo(from)) {
		for _, f := range m.pivots[p.ID] {
			if !dead(f) {
				known = known.with(f)
			}
		}
	}
	for within := range m.allCases(known) {
		// A first walk finds what is written, so that the second need remember nothing else.
		m.touched = access{reads: slices.Clone(known)}
		for _, exit := range m.Follow(m, from, within).Exits {
			for _, f := range m.thread.private {
				if f.liveAt(from) && !f.liveAt(exit.Point) {
					m.touched.writes = including(m.touched.writes, f)
				}
			}
		}
		start := m.And(within, m.unchanged(m.touched.writes...))
		for _, f := range m.touched.writes {
			if dead(f) {
				start = m.And(start, m.blank(f))
			}
		}
		found := &moves{mover: m, from: from, access: m.touched}
		found.Walk, all = m.Follow(m, from, start), append(all, found)
	}
	return all
}

// continuesTo says which points a move from a place may pass. It need not be exact, since it only finds pivots.
func (m *mover) continuesTo(from model.PointID) func(*model.Point) bool {
	heads := map[template.PC]bool{}
	for _, pc := range m.Model.Branches(m.Model.Points[from].PC) {
		heads[pc] = true
	}
	return func(p *model.Point) bool { return p.Atomic || !p.Rest || p.Chooses() || heads[p.PC] }
}

// unchanged says that some fields are as they were at the origin.
func (s *space) unchanged(fields ...*field) bdd.Func {
	return s.Equal(bitsOf(fields, toOrigin), bitsOf(fields, 0))
}

// origins returns the states of the program from which some states of the walk are reached.
func (m *moves) origins(states bdd.Func) bdd.Func {
	return m.And(m.Exists(states, m.NewSet(bitsOf(m.writes, 0))), m.at(m.thread, m.from))
}

// relation returns what the moves to one exit do to the state of the program, and the fields that they can change.
func (m *moves) relation(exit *symbolic.Batch) (relation bdd.Func, changed []*field) {
	relation = exit.States
	for _, f := range m.writes {
		if matters := m.matters(f, exit.Point); matters != bdd.True {
			relation = m.Ite(matters, relation, m.And(m.Exists(relation, m.NewSet(f.Bits)), m.blank(f)))
		}
	}
	for _, f := range m.writes {
		// To ask of each thread whether a broadcast changes it would cost more than it saves.
		if (f.keeper == nil || f.keeper == m.thread) && m.Implies(relation, m.unchanged(f)) {
			relation = m.Exists(relation, m.NewSet(f.Shifted(toOrigin).Bits))
		} else {
			changed = append(changed, f)
		}
	}
	place := m.thread.place
	if exit.Point != m.from {
		relation = m.And(relation, m.Within(place.Shifted(toOrigin), template.Only(m.thread.placeOf(m.from))))
		changed = append(changed, place)
	}
	return m.And(relation, m.at(m.thread, exit.Point)), changed
}

// matters says where a field is live once the mover has come to a point.
func (m *moves) matters(f *field, to model.PointID) bdd.Func {
	switch f.keeper {
	case nil:
		return bdd.True
	case m.thread:
		return circuit.Truth(f.liveAt(to))
	}
	return m.Not(m.standsWhere(f.keeper, func(id model.PointID) bool { return !f.liveAt(id) }))
}

// waiting returns the states of the program in which the thread has none of these moves, and only awaits stop it.
func (m *moves) waiting() bdd.Func {
	awaits, otherwise := bdd.False, bdd.False
	for _, batch := range m.Passed {
		p := &m.Model.Points[batch.Point]
		if stopped := m.origins(m.stopped(p, batch.States)); p.Stmt.Kind == template.Await {
			awaits = m.Or(awaits, stopped)
		} else {
			otherwise = m.Or(otherwise, stopped)
		}
	}
	for _, exit := range m.Exits {
		awaits = m.Diff(awaits, m.origins(exit.States))
	}
	return m.Diff(awaits, otherwise)
}
