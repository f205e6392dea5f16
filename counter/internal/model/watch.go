package model

import (
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// findObservers notes what can tell where other threads stand.
func (m *Model) findObservers() {
	m.observed, m.counts = nil, false
	isObserved := make([]bool, len(m.Regions))
	note := func(e *template.Expr) {
		e.Walk(func(sub *template.Expr) {
			m.counts = m.counts || sub.Op == template.Count
			if sub.Op == template.At && !isObserved[sub.Number] {
				isObserved[sub.Number], m.observed = true, append(m.observed, sub.Number)
			}
		})
	}
	for pc := range m.Stmts {
		m.Stmts[pc].Exprs(note)
	}
	m.InvariantExprs(note)
	if m.counts {
		m.numberZones()
	}
	m.Watched = m.Roles != nil || m.counts || len(m.Invariants) > 0 || m.Checks.Has(report.CheckDeadlock)
}

// InvariantExprs calls visit for each expression that the invariants evaluate.
func (m *Model) InvariantExprs(visit func(*template.Expr)) {
	for _, invariant := range m.Invariants {
		visit(invariant.Holds)
		for _, fault := range invariant.Faults {
			visit(fault.When)
		}
	}
}

// numberZones gives two statements the same number just if they are in the same observed regions.
func (m *Model) numberZones() {
	m.zones = make([]zone, len(m.Stmts))
	last := zone(0)
	for _, region := range m.observed {
		inside := map[zone]zone{}
		for _, pc := range m.Regions[region].Stmts {
			if inside[m.zones[pc]] == 0 {
				last++
				inside[m.zones[pc]] = last
			}
			m.zones[pc] = inside[m.zones[pc]]
		}
	}
}

type zone int32

// seenToMove reports whether a count may change just because a thread goes on from a point.
func (m *Model) seenToMove(p *Point) bool {
	return m.counts && slices.ContainsFunc(p.Edges, func(e Edge) bool { return e.via == Ended || m.zones[p.PC] != m.zones[m.Points[e.via].PC] })
}
