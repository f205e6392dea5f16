package cells

import (
	"context"
	"slices"

	"bboom/cabs/internal/cegar/census"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// removeCounted removes some failures if counting threads rules them all out, as it does for a total that is asserted at the end.
// It counts in a copy that has forgotten the blocks, which would only make that slow.
func (p *plan) removeCounted(ctx context.Context, wanted func(*flow.Edge) bool) (removed bool) {
	g, edges := p.graph.Clone(), p.graph.Edges()
	for i, e := range g.Edges() {
		if e.Fails() && !wanted(edges[i]) {
			flow.Remove(e)
		}
		e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool {
			return slices.ContainsFunc(g.VarsOf(c), p.families.isOfBlocks)
		})
	}
	g.Reduce(p.solver)
	if !census.Prove(ctx, g, p.Threads) {
		return false
	}
	flow.Remove(slices.DeleteFunc(edges, func(e *flow.Edge) bool { return !e.Fails() || !wanted(e) })...)
	p.graph.Reduce(p.solver)
	p.survey()
	return true
}

// isOfBlocks reports whether a variable points to blocks or is an array over them, and has nothing to do with joins.
func (fs *families) isOfBlocks(v *term.Term) bool {
	f := fs.of[v]
	if v.Sort().Array {
		f = fs.of[indicesOf(v)]
	}
	return f != nil && f.blocks != nil && !fs.leadsToJoin(f, map[*family]bool{})
}
