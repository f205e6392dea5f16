package census

import (
	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// All that is known of a shared array, but for the cells under cursors, is an interval that has all its cells in all phases.

// store is a value that a step may put into an array.
type store struct {
	array *term.Term
	value linear.Form
}

func (a *analysis) requireContents(s scene) {
	for array, contents := range a.contents {
		s.RequireContents(array, contents.rows[0].Within)
	}
}

func (m *model) stores(o outcome) (stores []store) {
	for _, assign := range o.assigns {
		if m.bounded[assign.Var] {
			elements, _ := elementsOf(assign)
			for _, element := range elements {
				stores = append(stores, store{assign.Var, o.Value(element, assign.Var)})
			}
		}
	}
	return stores
}

func (a *analysis) admit(c *linear.Case, s store) {
	contents := a.contents[s.array]
	if contents == nil {
		contents = newShape([]*quantity{{family: a.families.of(s.array)}}, nil)
	}
	if contents.cover(c, []linear.Form{s.value}) {
		a.contents[s.array] = contents
		a.unsettle()
	}
}

// boundedArrays returns the shared arrays that are never filled from another, as by an input.
func (m *model) boundedArrays() map[*term.Term]bool {
	bounded := map[*term.Term]bool{}
	for _, s := range append([]*step{m.start}, m.steps...) {
		for _, a := range s.assigns {
			if a.Var.Sort().Array && a.Var.Width() > 1 && m.graph.Var(a.Var) != nil {
				_, only := elementsOf(a)
				bounded[a.Var] = only && (s == m.start || bounded[a.Var])
			}
		}
	}
	return bounded
}

// elementsOf returns the elements that an assignment may add to an array, and whether it can add no others.
func elementsOf(a ir.Assign) (elements []*term.Term, only bool) {
	only = true
	term.Walk(func(t *term.Term) bool {
		switch {
		case !t.Sort().Array:
			return false
		case t.Op() == term.OpStore:
			elements = append(elements, t.Arg(2))
		case t.Op() == term.OpConstArray:
			elements = append(elements, t.Arg(0))
		case t.Op() == term.OpVar:
			only = only && t == a.Var
		}
		return true
	}, a.Value)
	return elements, only
}
