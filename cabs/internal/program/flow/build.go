package flow

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Plain returns a graph that follows the source statement by statement, with
// every variable that the user wrote. Only the parts of one statement are merged.
func Plain(p *ir.Program, solver *smt.Solver) *Graph {
	g := build(p, solver, written)
	g.hoistInitialisers()
	g.locking = new(locking) // knows of no lock
	m := merger{Graph: g, solver: solver}
	for changed := true; changed && !g.stopped(); {
		g.propagateConstants(func(v *Var) bool { return !v.kept })
		g.slice()
		for _, l := range g.Locations {
			for !g.stopped() && joinTwo(l) { // the two orders of a statement's reads often come to the same
			}
		}
		changed = m.eliminateAll(func(l *Location, in []*Edge) bool {
			return withinStatement(l, in) && (m.followsAtOnce(l, in) || m.canWait(l, in))
		})
		g.index()
	}
	return g
}

func written(v *ir.Var) bool { return v.Label != "" }

// withinStatement reports whether removing l would neither join two statements nor copy one.
func withinStatement(l *Location, in []*Edge) bool {
	acts := func(e *Edge) bool { return e.Fails() || len(e.Guard)+len(e.Assigns) > 0 }
	if len(l.Out) == 1 && !acts(l.Out[0]) {
		return true
	}
	if len(l.Out) == 0 || slices.ContainsFunc(in, func(e *Edge) bool { return !acts(e) }) {
		return len(l.Out) > 0 && len(in) == 1
	}
	elsewhere := func(e *Edge) bool {
		return acts(e) && (e.Place.Line != in[0].Place.Line || e.Place.File != in[0].Place.File)
	}
	return !slices.ContainsFunc(slices.Concat(in, l.Out), elsewhere)
}

// Reduced returns the smallest graph that it can make of a program.
func Reduced(p *ir.Program, solver *smt.Solver) *Graph {
	hinted := map[*term.Term]bool{}
	for _, v := range term.Vars(p.Predicates...) {
		hinted[v] = true
	}
	g := build(p, solver, func(v *ir.Var) bool { return v.Class == ir.Shared && hinted[v.Term] })
	g.reduce(solver, func(*Var) bool { return true })
	return g
}

// Literal is like Reduced, but every variable that the user wrote stays, with
// all its assignments. The paper's unsound abstractions are defined on those.
func Literal(p *ir.Program, solver *smt.Solver) *Graph {
	g := build(p, solver, written)
	g.hoistInitialisers()
	g.reduce(solver, func(v *Var) bool { return !v.kept })
	return g
}

func build(p *ir.Program, solver *smt.Solver, keep func(*ir.Var) bool) *Graph {
	g := newGraph(p)
	g.Replicated, g.stopped = p.Replicated, func() bool { return solver.Err() != nil }
	for _, v := range p.Vars {
		if v.Class != ir.Input {
			g.declare(Var{Term: v.Term, Init: v.Init, Shared: v.Class == ir.Shared, kept: keep(v)})
		}
	}
	locations := make([]Location, len(p.Nodes))
	at := func(n *ir.Node) *Location { return &locations[n.ID] }
	for _, n := range p.Nodes { // in depth-first order, so a predecessor has set Atomic already
		from := at(n)
		for _, next := range n.Next {
			at(next).Atomic = n.Kind == ir.AtomicBegin || from.Atomic && n.Kind != ir.AtomicEnd
			e := &Edge{From: from, To: at(next), Assigns: n.Assigns, Place: n.Place, Origin: Origin{{Node: n}}}
			from.Out = append(from.Out, e)
			switch n.Kind {
			case ir.Step:
				e.Guard = term.Conjuncts(n.Cond)
			case ir.Spawn:
				e.Child = at(n.Child)
			case ir.Assert:
				// Going on needs no guard: where it would block, the other edge fails.
				from.Out = append(from.Out, &Edge{
					From: from, Guard: term.Conjuncts(term.Not(n.Cond)), Place: n.Place, Origin: Origin{{Node: n, Fails: true}},
				})
			}
		}
	}
	for _, n := range p.Where(func(n *ir.Node) bool { return n.Kind == ir.Branch }) {
		deferBets(at(n))
	}
	g.Entry = at(p.Entry)
	g.index()
	return g
}

// reduce runs the passes until none of them finds more to do.
func (g *Graph) reduce(solver *smt.Solver, mayReplace func(*Var) bool) {
	m := merger{Graph: g, solver: solver}
	copyPasses := 0
	for changed := true; changed && !g.stopped(); {
		g.markSolo()
		g.propagateConstants(mayReplace)
		g.slice()
		if g.stopped() {
			return
		}
		g.findLocks()
		// A read should take the tests of its value with it before a later step can claim them.
		changed = m.tidy() || m.eliminateAll(m.followsAtOnce) || m.eliminateAll(m.canWait) || m.skipPrivateSteps() || g.dropUseless()
		g.index()
		// Copies come last, when the temporaries that they would spread are gone.
		if !changed && !g.stopped() && copyPasses < maxCopyPasses {
			changed = m.runPrologue() || g.propagateCopies(mayReplace) || g.replacePointers() || g.wantsRanges() && g.useRanges()
			g.index()
			copyPasses++
		}
	}
	g.splitDisjunctions()
	g.slice()
}
