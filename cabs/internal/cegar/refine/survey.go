package refine

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// fewValues is the size of domain up to which a variable's values are candidates of an early tier.
const fewValues = 16

// survey is what the text of a program suggests as predicates.
type survey struct {
	graph      *flow.Graph
	domains    Domains
	tests      ordered // the atoms of guards
	equations  ordered // what assignments and initial values make true
	cyclic     ordered // the variables of assignments such as x = (y + 1) % k
	flags      map[*term.Term]bool
	copyOf     map[*term.Term]*term.Term // a union-find forest of the variables that are assigned to each other
	constants  map[*term.Term]*ordered   // that a variable is compared with or set to
	increments map[*term.Term]*ordered
	counters   ordered // the variables with increments
}

func newSurvey(g *flow.Graph, domains Domains) *survey {
	s := &survey{
		graph: g, domains: domains, flags: map[*term.Term]bool{}, copyOf: map[*term.Term]*term.Term{},
		constants: map[*term.Term]*ordered{}, increments: map[*term.Term]*ordered{},
	}
	for _, v := range g.Vars {
		s.flags[v.Term], s.constants[v.Term], s.increments[v.Term] = !v.Term.Sort().Array, new(ordered), new(ordered)
	}
	for _, e := range g.Edges() {
		s.tests.add(atoms(e.Terms()...)...)
		for _, a := range e.Assigns {
			s.noteAssignment(a)
		}
		s.noteCopiesOfInputs(e)
	}
	for _, v := range g.Vars {
		if v.Init.IsConst() && g.Entry.Live(v) {
			s.equations.add(term.Eq(v.Term, v.Init))
		}
	}
	for _, atom := range term.Atoms(slices.Concat(s.tests.terms, s.equations.terms)...) {
		s.noteConstant(atom)
	}
	return s
}

// noteConstant looks for a comparison of v + k with a constant.
func (s *survey) noteConstant(atom *term.Term) {
	vars := s.graph.VarsOf(atom)
	if len(vars) != 1 || s.constants[vars[0]] == nil || !atom.Arg(1).IsConst() || atom.Arg(0).Sort() != vars[0].Sort() {
		return
	}
	if offset := term.Sub(atom.Arg(0), vars[0]); offset.IsConst() {
		s.constants[vars[0]].add(term.Sub(atom.Arg(1), offset))
	}
}

func (s *survey) noteAssignment(a ir.Assign) {
	s.flags[a.Var] = s.flags[a.Var] && a.Value.IsConst()
	for value := range alternatives(a.Value) {
		target := a.Var
		if value.Op() == term.OpStore {
			target, value = term.Select(a.Var, value.Arg(1)), value.Arg(2)
		}
		switch {
		case value.Sort().Array:
		case value.Op() == term.OpURem || value.Op() == term.OpSRem:
			s.cyclic.add(term.Vars(a.Var, value)...)
		case !slices.Contains(s.graph.VarsOf(value), a.Var):
			s.equations.add(atoms(term.Eq(target, value))...)
			if target == a.Var && s.graph.Var(value) != nil {
				s.unite(target, value)
			}
		case target == a.Var && value != target && term.Sub(value, target).IsConst():
			s.counters.add(target)
			s.increments[target].add(term.Sub(value, target))
		}
	}
}

// alternatives yields the leaves of a small ite, or else the term itself.
func alternatives(t *term.Term) func(yield func(*term.Term) bool) {
	return func(yield func(*term.Term) bool) {
		for open := []*term.Term{t}; len(open) > 0; open = open[1:] {
			if next := open[0]; next.Op() == term.OpIte && next.Size() <= maxAtomSize {
				open = append(open, next.Arg(1), next.Arg(2))
			} else if !yield(next) {
				return
			}
		}
	}
}

// noteCopiesOfInputs restates a step's guard, and its other assignments, in terms of the variables that take its values.
func (s *survey) noteCopiesOfInputs(e *flow.Edge) {
	holders := map[*term.Term]*term.Term{}
	for _, a := range e.Assigns {
		if !a.Value.IsConst() && !a.Var.Sort().Array {
			holders[a.Value] = a.Var
		}
	}
	for _, atom := range atoms(e.Guard...) {
		s.tests.add(term.Atoms(term.Substitute(atom, holders))...)
	}
	for _, a := range e.Assigns {
		if holder := holders[a.Value]; holder != nil && holder != a.Var {
			s.equations.add(term.Eq(a.Var, holder))
			s.unite(a.Var, holder)
		}
	}
}

func (s *survey) root(v *term.Term) *term.Term {
	for s.copyOf[v] != nil {
		v = s.copyOf[v]
	}
	return v
}

func (s *survey) unite(x, y *term.Term) {
	x, y = s.root(x), s.root(y)
	if x != y {
		s.copyOf[x] = y
	}
}

// comparable reports whether two variables are likely to measure the same thing.
func (s *survey) comparable(x, y *term.Term) bool {
	mentions := func(c, v *term.Term) bool {
		return slices.ContainsFunc(s.graph.VarsOf(c), func(w *term.Term) bool { return s.root(w) == s.root(v) })
	}
	both := func(c *term.Term) bool { return mentions(c, x) && mentions(c, y) }
	return s.countAlike(x, y) || slices.ContainsFunc(s.tests.terms, both) || slices.ContainsFunc(s.equations.terms, both)
}

// countAlike reports whether two variables are counters, or copies of them, and both or neither have few values.
func (s *survey) countAlike(x, y *term.Term) bool {
	return len(s.steps(x)) > 0 && len(s.steps(y)) > 0 && (s.domains()[x] == nil) == (s.domains()[y] == nil)
}

// steps returns the constants that are added to a variable or, for a local, to what it is a copy of.
func (s *survey) steps(v *term.Term) []*term.Term {
	var steps ordered
	for _, other := range s.counters.terms {
		if other == v || s.graph.IsLocal(v) && s.root(other) == s.root(v) {
			steps.add(s.increments[other].terms...)
		}
	}
	return steps.terms
}

// values returns v == c for each value of a variable that has few.
func (s *survey) values(v *term.Term) []*term.Term {
	var family []*term.Term
	for _, value := range s.domains()[v] {
		family = append(family, term.Eq(v, term.Const(v.Width(), value)))
	}
	return family
}

// enumerated reports whether a variable is best tracked by its values alone. That is so for
// numbers modulo k: their order means nothing, and a remainder is slow for the solver.
func (s *survey) enumerated(v *term.Term) bool {
	return slices.ContainsFunc(s.cyclic.terms, func(c *term.Term) bool { return s.root(c) == s.root(v) }) &&
		len(s.domains()[v]) > 0 && len(s.domains()[v]) <= fewValues
}

// written is the first tier: the conditions that the program tests or establishes.
func (s *survey) written(p *pool) {
	for _, v := range p.scalars() {
		if s.enumerated(v) {
			p.add(s.values(v)...)
			p.exhausted.add(v)
		}
	}
	p.add(s.tests.terms...)
	p.add(s.equations.terms...)
}

// related is the second tier: the first with one variable replaced by a copy of it,
// the order between two variables, and the values of those that have few.
func (s *survey) related(p *pool) {
	vars := p.scalars()
	for _, c := range slices.Concat(s.tests.terms, s.equations.terms) {
		for _, v := range s.graph.VarsOf(c) {
			for _, other := range vars {
				if other != v && s.root(other) == s.root(v) && len(s.graph.VarsOf(c)) <= len(vars) {
					p.add(term.Substitute(c, map[*term.Term]*term.Term{v: other}))
				}
			}
		}
	}
	for _, v := range vars {
		if len(s.domains()[v]) <= fewValues {
			p.add(s.values(v)...)
		}
	}
	pairs(vars, func(x, y *term.Term) {
		if s.comparable(x, y) {
			p.add(term.Eq(x, y), term.Below(x, y), term.Below(y, x))
		}
	})
}
