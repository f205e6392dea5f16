package oracle

import "slices"

// Statements and properties may name these labels before any statement has them.
var (
	watchedLabels = []string{"here", "there"}
	farLabels     = []string{"back", "away"}
)

func (g *generator) atLabel() *expr { return at(pick(g, watchedLabels...)) }

// placeLabels puts the labels on random statements, with one that starts with "end" now and then.
func (g *generator) placeLabels() {
	for i, p := range g.processes {
		visible := stmtsOutside(p.body, atomicStmt)
		for _, label := range watchedLabels {
			if i == 0 || g.oneIn(2) {
				labelled(label, pick(g, visible...))
			}
		}
		if g.oneIn(3) {
			labelled(pick(g, "end", "end_wait", "bend"), pick(g, visible...))
		}
		if g.uses.gotos {
			for _, label := range farLabels {
				labelled(label, pick(g, stmtsOutside(p.body, atomicStmt, forStmt)...))
			}
		}
	}
}

// stmtsOutside lists the statements of a body that lie in no block of some kinds, nor between atomic_begin and atomic_end.
func stmtsOutside(body *block, closed ...stmtKind) (stmts []*stmt) {
	body.walk(func(s *stmt) bool {
		stmts = append(stmts, s)
		isSection := s.kind == blockStmt && s.blocks[0].stmts[0].kind == beginStmt
		return !isSection && !slices.Contains(closed, s.kind)
	})
	return stmts
}
