package refine

import (
	"slices"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/term"
)

// arithmetic is the third tier: bounds, the low bits that increments leave alone,
// and the ratio between two counters. Each stands for an endless family of equations.
func (s *survey) arithmetic(p *pool, run *simulate.Run) {
	vars := slices.DeleteFunc(p.scalars(), func(v *term.Term) bool { return s.flags[v] })
	for _, v := range vars {
		for _, step := range s.increments[v].terms {
			p.add(s.firstValues(run, term.BitAnd(v, term.Const(v.Width(), step.Uint()&-step.Uint()-1)))...)
		}
	}
	pairs(vars, func(x, y *term.Term) {
		if !s.countAlike(x, y) {
			return
		}
		for _, dx := range s.steps(x) {
			for _, dy := range s.steps(y) {
				balance := term.Sub(term.Mul(x, dy), term.Mul(y, dx))
				if dx == dy {
					balance = term.Sub(x, y)
				}
				p.add(s.firstValues(run, balance)...)
			}
		}
	})
	for _, v := range vars {
		for _, c := range s.bounds(v, p.scalars()) {
			p.add(term.Below(v, c), term.Below(c, v))
		}
	}
}

// bounds returns the constants that v is likely to stay on one side of: its own, one step past those, and its neighbours'.
func (s *survey) bounds(v *term.Term, neighbours []*term.Term) []*term.Term {
	var bounds ordered
	bounds.add(s.constants[v].terms...)
	for _, c := range s.constants[v].terms {
		for _, step := range s.increments[v].terms {
			bounds.add(term.Add(c, step))
		}
	}
	bounds.add(term.Const(v.Width(), 0))
	for _, other := range neighbours {
		if other.Sort() == v.Sort() {
			bounds.add(s.constants[other].terms...)
		}
	}
	return bounds.terms
}

// firstValues equates a term with the first few constants that it is along a run. An invariant is among them.
func (s *survey) firstValues(run *simulate.Run, t *term.Term) []*term.Term {
	const few = 4
	var equations ordered
	for i := 0; i < len(run.Path) && len(equations.terms) < few; i++ {
		dead := func(v *term.Term) bool { return !run.Path[i].Edge.From.Live(s.graph.Var(v)) }
		if value := run.States[i].Value(run.Path[i].Thread, t); value.IsConst() && !slices.ContainsFunc(s.graph.VarsOf(t), dead) {
			equations.add(term.Eq(t, value))
		}
	}
	return equations.terms
}
