package netting

import (
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// divideShared groups the shared variables that matter by the statements, or atomic sections, that touch them.
func divideShared(m *model.Model) (parts [][]template.Var) {
	// The hash of the sections stands for them. A collision only makes a component larger.
	hashes, last := make([]uint64, m.NumShared), make([]uint64, m.NumShared)
	section := uint64(1)
	touch := func(ref template.Ref) {
		if v := ref.Var; m.IsShared(v) && last[v] != section {
			hashes[v], last[v] = (hashes[v]+section)*0x9e3779b97f4a7c15, section
		}
	}
	touchAll := func(e *template.Expr) { e.Reads(touch) }
	m.InvariantExprs(touchAll)
	for i := range m.Points {
		p := &m.Points[i]
		if !p.Atomic {
			section++
		}
		p.Expressions(touchAll)
		for _, a := range p.Assignments {
			touch(a.Target)
		}
	}
	indices := map[uint64]int{}
	for v, hash := range hashes {
		if last[v] == 0 {
			continue
		}
		if _, known := indices[hash]; !known {
			indices[hash], parts = len(parts), append(parts, nil)
		}
		parts[indices[hash]] = append(parts[indices[hash]], template.Var(v))
	}
	return parts
}
