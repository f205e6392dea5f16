package flow

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// rewrite applies f to what the step reads, and drops what becomes trivial.
func (e *Edge) rewrite(f func(*term.Term) *term.Term) {
	var guard []*term.Term
	for _, c := range e.Guard {
		guard = append(guard, term.Conjuncts(f(c))...)
	}
	slices.SortFunc(guard, term.Compare)
	var assigns []ir.Assign
	for _, a := range e.Assigns {
		if value := f(a.Value); value != a.Var {
			assigns = append(assigns, ir.Assign{Var: a.Var, Value: value})
		}
	}
	slices.SortFunc(assigns, func(a, b ir.Assign) int { return term.Compare(a.Var, b.Var) })
	e.Guard, e.Assigns = slices.Compact(guard), assigns
}

// useGuard simplifies the rest of the step by each condition of its guard.
// A failed compare-and-swap thereby writes nothing.
func (e *Edge) useGuard(stopped func() bool) {
	for _, c := range slices.Clone(e.Guard) {
		if stopped() {
			break
		}
		if !slices.Contains(e.Guard, c) {
			continue
		}
		atom, value := term.Literal(c)
		assume := term.Rewriter(func(t *term.Term) *term.Term {
			if t == atom {
				return term.Truth(value)
			}
			return nil
		})
		e.Guard = slices.DeleteFunc(e.Guard, func(other *term.Term) bool { return other == c })
		e.rewrite(assume)
		e.Assigns = slices.DeleteFunc(e.Assigns, func(a ir.Assign) bool { return a.Value.IsConst() && term.Eq(a.Var, a.Value) == c })
		e.Guard = append(e.Guard, c)
	}
	slices.SortFunc(e.Guard, term.Compare)
}

func (g *Graph) writesShared(e *Edge) bool {
	return slices.ContainsFunc(e.Assigns, func(a ir.Assign) bool { return g.Var(a.Var).Shared })
}

func (g *Graph) inputs(terms []*term.Term) []*term.Term {
	var inputs []*term.Term
	for _, t := range terms {
		for _, v := range g.VarsOf(t) {
			if g.Var(v) == nil && !slices.Contains(inputs, v) {
				inputs = append(inputs, v)
			}
		}
	}
	return inputs
}

// compose returns the step that does first and then second, with no other thread between them.
func (g *Graph) compose(first, second *Edge) *Edge {
	e := *second
	e.From, e.Origin = first.From, slices.Concat(first.Origin, second.Origin)
	if g.weight(first) >= g.weight(second) {
		e.Place = first.Place
	}
	e.rewrite(g.separateInputs(first, second))
	written := e.Assigns
	e.rewrite(first.Precondition())
	e.Guard = append(e.Guard, first.Guard...)
	for _, a := range first.Assigns {
		if !slices.ContainsFunc(written, func(b ir.Assign) bool { return b.Var == a.Var }) {
			e.Assigns = append(e.Assigns, a)
		}
	}
	e.Assigns = slices.DeleteFunc(e.Assigns, func(a ir.Assign) bool { return e.Fails() || !e.To.Live(g.Var(a.Var)) })
	e.rewrite(func(t *term.Term) *term.Term { return t })
	e.useGuard(g.stopped)
	return &e
}

// weight says how well a step's statement describes a merged step that holds it.
func (g *Graph) weight(e *Edge) int {
	for i, telling := range []bool{e.Fails(), g.writesShared(e), len(e.Guard) > 0, len(e.Assigns) > 0} {
		if telling {
			return 4 - i
		}
	}
	return 0
}

// separateInputs renames the inputs of second that first reads too, since each reading is a fresh choice.
func (g *Graph) separateInputs(first, second *Edge) func(*term.Term) *term.Term {
	earlier, later := g.inputs(first.Terms()), g.inputs(second.Terms())
	taken := slices.Concat(earlier, later)
	renamed := map[*term.Term]*term.Term{}
	for _, input := range later {
		if !slices.Contains(earlier, input) {
			continue
		}
		fresh := input
		for slices.Contains(taken, fresh) {
			fresh = fresh.Renamed(fresh.Name() + "'")
		}
		renamed[input], taken = fresh, append(taken, fresh)
	}
	return func(t *term.Term) *term.Term { return term.Substitute(t, renamed) }
}

// Limits on the edges that one edge is split into. A proof that takes failures apart by their subjects needs all their cases.
const (
	maxCases        = 6
	maxFailureCases = 256
)

// splitDisjunctions gives each case of a guard its own edge, so that a path says which case held.
func (g *Graph) splitDisjunctions() {
	for _, l := range g.Locations {
		var out []*Edge
		for _, e := range l.Out {
			cases := []*Edge{e}
			for i := 0; i < len(cases) && len(cases) < g.mostCases(e) && !g.stopped(); {
				if a, b := cases[i].split(g.stopped); a != nil {
					cases[i] = a
					cases = append(cases, b)
				} else {
					i++
				}
			}
			out = append(out, cases...)
		}
		l.Out = withoutRepeatedFailures(slices.DeleteFunc(out, func(e *Edge) bool { return slices.Contains(e.Guard, term.False) }))
	}
	g.index()
}

func (g *Graph) mostCases(e *Edge) int {
	if g.derived && e.Fails() {
		return maxFailureCases
	}
	return maxCases
}

// withoutRepeatedFailures drops each failure that another covers. The checks of one statement have many cases in common.
func withoutRepeatedFailures(out []*Edge) (kept []*Edge) {
	covers := func(a, b *Edge) bool { return a.Fails() && b.Fails() && len(without(a.Guard, b.Guard)) == 0 }
	for _, e := range out {
		if !slices.ContainsFunc(kept, func(other *Edge) bool { return covers(other, e) }) {
			kept = append(slices.DeleteFunc(kept, func(other *Edge) bool { return covers(e, other) }), e)
		}
	}
	return kept
}

func (e *Edge) split(stopped func() bool) (first, second *Edge) {
	for _, c := range e.Guard {
		cases := term.Conjuncts(term.Not(c))
		if len(cases) < 2 {
			continue
		}
		with := func(extra *term.Term) *Edge {
			narrowed := *e
			narrowed.rewrite(func(t *term.Term) *term.Term {
				if t == c {
					return extra
				}
				return t
			})
			narrowed.useGuard(stopped)
			return &narrowed
		}
		return with(term.Not(cases[0])), with(term.Not(term.And(cases[1:]...)))
	}
	return nil, nil
}
