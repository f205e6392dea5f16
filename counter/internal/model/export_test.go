package model

import (
	"maps"
	"slices"

	"bboom/internal/core/template"
)

// Fired names the reductions that have left a mark on a model.
func (m *Model) Fired() []string {
	fired := map[string]bool{}
	for i := range m.Points {
		p, original := &m.Points[i], &m.Stmts[m.Points[i].PC]
		foreign := func(a template.Assignment) bool {
			return !slices.ContainsFunc(original.Assignments, func(own template.Assignment) bool { return own.Target == a.Target })
		}
		entersSection := p.Held == nil && slices.ContainsFunc(p.Edges, func(e Edge) bool { return e.To != Ended && m.Points[e.To].Held != nil })
		for name, marks := range map[string]bool{
			"lock":           p.Held != nil,
			"nested locks":   len(p.Held) > 1,
			"silent acquire": entersSection && !p.dropped && !p.Visible && len(p.Assignments) > 0,
			"sliced branch":  p.test != nil,
			"folded":         !p.dropped && p.Cond != nil && p.Stmt.Kind != template.Goto && p.Cond != original.Cond || p.Stmt != original,
			"scratch":        slices.ContainsFunc(p.Assignments, foreign),
		} {
			if marks {
				fired[name] = true
			}
		}
	}
	if slices.ContainsFunc(m.Invariants, func(i template.Invariant) bool { return i.Holds.Op == template.True }) {
		fired["exclusion"] = true
	}
	return slices.Collect(maps.Keys(fired))
}
