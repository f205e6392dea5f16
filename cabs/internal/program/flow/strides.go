package flow

import (
	"cmp"
	"maps"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// stride says that a pointer is always base + size * n. Then n can stand in for it, and p[0] is a[n].
type stride struct {
	base *term.Term
	size int64
}

func (s stride) at(n *term.Term) *term.Term {
	return term.Add(s.base, term.Mul(n, term.Const(n.Width(), uint64(s.size))))
}

// steps returns n, or nil if an address is not plainly on the stride.
func (s stride) steps(address *term.Term) *term.Term {
	if address.Op() != term.OpIte {
		return term.Divide(term.Sub(address, s.base), s.size)
	}
	a, b := s.steps(address.Arg(1)), s.steps(address.Arg(2))
	if a == nil || b == nil {
		return nil
	}
	return term.Ite(address.Arg(0), a, b)
}

func stepsOf(pointer *term.Term) *term.Term {
	return term.Var(pointer.Name()+"#index", pointer.Sort(), true)
}

// offsetFrom splits v + c, and returns nil for any other term.
func (g *Graph) offsetFrom(t *term.Term) (variable, offset *term.Term) {
	if vars := g.VarsOf(t); len(vars) == 1 && vars[0].Sort() == t.Sort() && g.Var(vars[0]) != nil && term.Sub(t, vars[0]).IsConst() {
		return vars[0], term.Sub(t, vars[0])
	}
	return nil, nil
}

// guessStrides reads them off the quotients (p - base) / size, and passes them on to the pointers that p is copied from.
func (g *Graph) guessStrides(edges []*Edge) map[*term.Term]stride {
	strides := map[*term.Term]stride{}
	guess := func(address *term.Term, s stride) bool {
		v, offset := g.offsetFrom(address)
		if v == nil || strides[v].base != nil || g.Var(v).kept {
			return false
		}
		strides[v] = stride{term.Sub(s.base, offset), s.size}
		return true
	}
	for _, e := range edges {
		term.Walk(func(t *term.Term) bool {
			if term.Divisor(t) > 1 && t.Arg(0).Op() == term.OpAdd {
				guess(t.Arg(0), stride{term.Const(t.Width(), 0), term.Divisor(t)})
			}
			return true
		}, e.Terms()...)
	}
	for grown := len(strides) > 0; grown; {
		grown = false
		for _, e := range edges {
			for _, a := range e.Assigns {
				grown = strides[a.Var].base != nil && guess(a.Value, strides[a.Var]) || grown
			}
		}
	}
	return strides
}

func bySteps(strides map[*term.Term]stride) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		if s, ok := strides[t]; ok {
			return s.at(stepsOf(t))
		}
		return nil
	})
}

// replacePointers puts indices in the place of the pointers that stay on a stride.
func (g *Graph) replacePointers() (changed bool) {
	edges := g.Edges()
	strides := g.guessStrides(edges)
	maps.DeleteFunc(strides, func(v *term.Term, s stride) bool { return g.Entry.Live(g.Var(v)) && s.steps(g.Var(v).Init) == nil })
	for size := -1; size != len(strides); {
		size = len(strides)
		replace := bySteps(maps.Clone(strides))
		for _, e := range edges {
			for _, a := range e.Assigns {
				if s, ok := strides[a.Var]; ok && s.steps(replace(a.Value)) == nil {
					delete(strides, a.Var)
				}
			}
		}
	}
	if len(strides) == 0 {
		return false
	}
	for _, v := range g.Vars {
		if s, ok := strides[v.Term]; ok {
			g.declare(Var{Term: stepsOf(v.Term), Init: cmp.Or(s.steps(v.Init), v.Init), Shared: v.Shared})
		}
	}
	replace := bySteps(strides)
	for _, e := range edges {
		e.rewrite(replace)
		for i, a := range e.Assigns {
			if s, ok := strides[a.Var]; ok {
				e.Assigns[i] = ir.Assign{Var: stepsOf(a.Var), Value: s.steps(a.Value)}
			}
		}
	}
	return true
}
