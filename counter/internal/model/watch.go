package model

import (
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// findObservers notes what can tell where other threads stand.
func (m *Model) findObservers() {
	isObserved := make([]bool, len(m.Regions))
	note := func(e *template.Expr) {
		e.Walk(func(sub *template.Expr) {
			m.counts = m.counts || sub.Op == template.Count
			if sub.Op == template.At && !isObserved[sub.Number] {
				isObserved[sub.Number], m.observed = true, append(m.observed, &m.Regions[sub.Number])
			}
		})
	}
	for pc := range m.Stmts {
		m.Stmts[pc].Exprs(note)
	}
	m.InvariantExprs(note)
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

// seenToMove reports whether a count may change just because a thread goes on from a point.
func (m *Model) seenToMove(p *Point) bool {
	return m.counts && slices.ContainsFunc(p.Edges, func(e Edge) bool {
		return e.via == Ended || slices.ContainsFunc(m.observed, func(r *template.Region) bool { return r.Has(p.PC) != r.Has(m.Points[e.via].PC) })
	})
}
