package specialise

import (
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxElements bounds the scalars that one array is split into.
const maxElements = 64

// element is the scalar that stands for a cell of an array.
type element struct{ index, scalar *term.Term }

// splitArrays replaces each array that is read only at constant indices by those elements.
func (d draft) splitArrays() (changed bool) {
	indices := d.constantReads()
	elements := map[*term.Term][]element{}
	scalars := map[*term.Term]*term.Term{}
	declared := slices.Clone(d.Vars)
	for _, v := range d.Vars {
		if len(indices[v.Term]) > maxElements || v.Class == ir.Input {
			continue
		}
		for _, i := range indices[v.Term] {
			scalar := term.Var(fmt.Sprintf("%s[%d]", v.Term.Name(), i.Int()), term.Bits(v.Term.Width()), v.Term.Signed())
			elements[v.Term] = append(elements[v.Term], element{i, scalar})
			scalars[term.Select(v.Term, i)] = scalar
			declared = append(declared, &ir.Var{Term: scalar, Class: v.Class, Init: term.Select(v.Init, i), Label: v.Label})
		}
	}
	if len(elements) == 0 {
		return false
	}
	replace := term.Rewriter(func(t *term.Term) *term.Term { return scalars[t] })
	for _, n := range d.Nodes {
		n.Assigns = splitAssigns(n.Assigns, elements)
		n.Rewrite(replace)
		n.Assigns = slices.DeleteFunc(n.Assigns, func(a ir.Assign) bool { return a.Var == a.Value })
	}
	d.Predicates = slices.Clone(d.Predicates)
	for i, p := range d.Predicates {
		d.Predicates[i] = replace(p)
	}
	d.Index(declared)
	return true
}

// constantReads returns the indices at which each array is read, if they are all constants.
// An array is never copied whole to another, so nothing else can depend on it.
func (d draft) constantReads() map[*term.Term][]*term.Term {
	terms := slices.Clone(d.Predicates)
	for _, n := range d.Nodes {
		terms = append(terms, n.Terms()...)
	}
	indices, computed := map[*term.Term][]*term.Term{}, map[*term.Term]bool{}
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpSelect {
			indices[t.Arg(0)] = append(indices[t.Arg(0)], t.Arg(1))
			computed[t.Arg(0)] = computed[t.Arg(0)] || !t.Arg(1).IsConst()
		}
		return true
	}, terms...)
	maps.DeleteFunc(indices, func(array *term.Term, _ []*term.Term) bool { return computed[array] })
	return indices
}

func splitAssigns(assigns []ir.Assign, elements map[*term.Term][]element) []ir.Assign {
	var split []ir.Assign
	for _, a := range assigns {
		if elements[a.Var] == nil {
			split = append(split, a)
		}
		for _, e := range elements[a.Var] {
			split = append(split, ir.Assign{Var: e.scalar, Value: term.Select(a.Value, e.index)})
		}
	}
	return split
}
