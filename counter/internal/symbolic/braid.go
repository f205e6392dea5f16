package symbolic

import (
	"slices"

	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// braid is variables whose bits alternate in the order, from the most significant down.
type braid []template.Var

// braids groups the numbers that are added, compared or copied to each other, and leaves the rest alone.
// Apart, two such numbers cost a node for each value; braided, each further one may double the nodes.
// So a group is braided only if it has few members for its width.
func braids(m *model.Model, order []template.Var) (all []braid) {
	const membersPerBit = 2
	k := findKin(m)
	families := map[template.Var]braid{}
	for _, v := range order {
		families[k.head(v)] = append(families[k.head(v)], v)
	}
	for _, v := range order {
		family := families[k.head(v)]
		switch {
		case len(family) > membersPerBit*(family.width(m)-1):
			all = append(all, braid{v})
		case v == family[0]:
			all = append(all, family)
		}
	}
	return all
}

func (b braid) width(m *model.Model) (widest int) {
	for _, v := range b {
		widest = max(widest, circuit.Width(m.Vars[v].Type.Range))
	}
	return widest
}

// kin is a union-find of the numbers that meet in an expression.
type kin struct {
	*model.Model
	parents map[template.Var]template.Var
}

func findKin(m *model.Model) kin {
	k := kin{m, map[template.Var]template.Var{}}
	if !slices.ContainsFunc(m.Order, func(v template.Var) bool { return m.Vars[v].Type.Kind != template.Bool }) {
		return k
	}
	for i := range m.Points {
		p := &m.Points[i]
		for _, a := range p.Assignments {
			k.join(append(k.operands(a.Value), a.Target.Var))
		}
		p.Expressions(k.joinCompared)
	}
	m.InvariantExprs(k.joinCompared)
	return k
}

func (k kin) joinCompared(e *template.Expr) {
	e.Walk(func(sub *template.Expr) {
		if sub.Op == template.Equal || sub.Op == template.Less {
			k.join(slices.Concat(k.operands(sub.Args[0]), k.operands(sub.Args[1])))
		}
	})
}

// operands lists the numbers from which a value is computed, without those that only select it.
func (k kin) operands(e *template.Expr) (vars []template.Var) {
	args := e.Args
	switch e.Op {
	case template.Read:
		if k.Vars[e.Ref.Var].Type.Kind != template.Bool {
			vars = append(vars, e.Ref.Var)
		}
	case template.Ite, template.Select:
		args = args[1:]
	case template.Equal, template.Less:
		args = nil
	}
	for _, arg := range args {
		vars = append(vars, k.operands(arg)...)
	}
	return vars
}

func (k kin) join(vars []template.Var) {
	for _, v := range vars {
		if head, first := k.head(v), k.head(vars[0]); head != first {
			k.parents[head] = first
		}
	}
}

func (k kin) head(v template.Var) template.Var {
	parent, has := k.parents[v]
	if !has {
		return v
	}
	k.parents[v] = k.head(parent)
	return k.parents[v]
}
