package export

import (
	"slices"

	"bboom/internal/core/template"
)

// bypassIdlePlaces leads steps past the places that only pass control on, such as the test of "while (true)".
// Nobody would write those for Spin or Rumur, and each multiplies the states. No check can tell: a thread there
// always has its one step, which changes nothing that anyone reads.
func (m *model) bypassIdlePlaces() {
	regions := leaves(template.At, m.formulas()...)
	isIdle := func(p *place) bool {
		return len(p.steps) == 1 && p.steps[0].guard == always && p.steps[0].to != template.End && m.onlyMoves(p.steps[0]) &&
			!slices.ContainsFunc(regions, func(r *formula) bool { return m.Regions[r.number].Has(p.pc) != m.Regions[r.number].Has(p.steps[0].to) })
	}
	m.landings = map[template.PC]template.PC{template.End: template.End}
	for _, p := range slices.Concat(m.placesOf...) {
		// A loop of idle places comes back to one that is noted as its own landing, and keeps that.
		var passed []template.PC
		for _, noted := m.landings[p.pc]; !noted; _, noted = m.landings[p.pc] {
			m.landings[p.pc], passed = p.pc, append(passed, p.pc)
			if isIdle(p) {
				p = m.places[p.steps[0].to]
			}
		}
		for _, pc := range passed {
			m.landings[pc] = m.landings[p.pc]
		}
	}
	for _, s := range m.steps() {
		s.to, s.child = m.landings[s.to], m.landings[s.child]
	}
	m.Roles = slices.Clone(m.Roles)
	for id := range m.Roles {
		m.Roles[id].Entry = m.landings[m.Roles[id].Entry]
	}
	m.Entry = m.landings[m.Entry]
	for id, places := range m.placesOf {
		m.placesOf[id] = slices.DeleteFunc(places, func(p *place) bool { return m.landings[p.pc] != p.pc })
	}
}

// onlyMoves reports whether a step does nothing but take the thread somewhere.
func (m *model) onlyMoves(s *step) bool {
	return !m.changesOwner(s) && !slices.ContainsFunc(s.transitions(), func(tr *transition) bool {
		return len(tr.updates())+len(tr.assertions) > 0 || tr.asksPassive() || tr.Kind == template.Spawn
	})
}

func (m *model) changesOwner(s *step) bool { return m.hasOwner && (s.enters() || s.leaves()) }
