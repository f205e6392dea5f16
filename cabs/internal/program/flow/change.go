package flow

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// This file is for packages that derive one graph from another: they clone it, change it, and reduce it again.

// Declare adds a variable.
func (g *Graph) Declare(v Var) { g.declare(v) }

// Reduce shrinks a graph that has been changed, and brings its locations and their live variables up to date.
func (g *Graph) Reduce(solver *smt.Solver) {
	g.derived, g.stopped = true, func() bool { return solver.Err() != nil }
	g.index()
	g.reduce(solver, func(*Var) bool { return true })
}

// StartWith puts a step that assigns to shared variables before all others. The graph must not be replicated.
func (g *Graph) StartWith(assigns []ir.Assign) {
	start := new(Location)
	start.live.Set(&g.Entry.live)
	start.Out, g.Entry = []*Edge{{From: start, To: g.Entry, Assigns: assigns}}, start
	g.index()
}

// Remove takes steps out of their graph.
func Remove(edges ...*Edge) {
	for _, e := range edges {
		e.From.Out = slices.DeleteFunc(slices.Clone(e.From.Out), func(other *Edge) bool { return other == e })
	}
}

// Bounds returns what intervals say of the states in which a step is taken, which is nil if there are none.
// Later changes may only add variables and narrow guards.
func (g *Graph) Bounds() func(*Edge) *term.Bounds {
	r := g.findRanges()
	return func(e *Edge) *term.Bounds {
		if r == nil {
			return term.NewBounds(term.AnyValue)
		}
		return r.assuming(e.From, e.Guard, nil)
	}
}

// Rewritten returns a copy of the step with f applied to what it reads.
func (e *Edge) Rewritten(f func(*term.Term) *term.Term) *Edge {
	rewritten := *e
	rewritten.rewrite(f)
	return &rewritten
}

// Given returns the case of the step in which a condition holds, or nil if there plainly is none.
func (e *Edge) Given(condition *term.Term) *Edge {
	narrowed := *e
	narrowed.Guard = append(slices.Clip(e.Guard), condition)
	narrowed.rewrite(func(t *term.Term) *term.Term { return t })
	narrowed.useGuard(func() bool { return false })
	if slices.Contains(narrowed.Guard, term.False) {
		return nil
	}
	return &narrowed
}
