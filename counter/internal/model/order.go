package model

import (
	"cmp"
	"maps"
	"slices"

	"bboom/internal/core/template"
)

// orderVariables puts variables that small expressions tie together next to each other, because rudd never reorders.
// It is breadth-first search of the ties, as in Cuthill and McKee's bandwidth reduction.
func (m *Model) orderVariables() {
	g := m.ties()
	// Flags that are tied to many variables would pull them all together, so they go first and lead nowhere.
	const hubDegree = 12
	placed := map[template.Var]bool{}
	place := func(v template.Var) {
		if !placed[v] {
			placed[v], m.Order = true, append(m.Order, v)
		}
	}
	all := slices.Sorted(maps.Keys(g))
	for _, v := range all {
		if len(g[v]) > hubDegree {
			place(v)
		}
	}
	for _, root := range all {
		next := len(m.Order)
		for place(root); next < len(m.Order); next++ {
			byDegree := func(a, b template.Var) int { return cmp.Or(cmp.Compare(len(g[a]), len(g[b])), cmp.Compare(a, b)) }
			for _, v := range slices.SortedFunc(maps.Keys(g[m.Order[next]]), byDegree) {
				place(v)
			}
		}
	}
}

// tieGraph has an entry for each variable that matters.
type tieGraph map[template.Var]map[template.Var]bool

// Only a few variables can all be neighbours, so larger groups say nothing about order.
const largestTie = 4

func (m *Model) ties() tieGraph {
	g := tieGraph{}
	if m.Reduction == Unreduced {
		for v := range template.Var(len(m.Vars)) {
			g.tie([]template.Var{v})
		}
	}
	for i := range m.Points {
		p := &m.Points[i]
		if !p.needed {
			continue
		}
		for _, a := range p.Assignments {
			g.tie([]template.Var{a.Target.Var})
			g.tie(withVar(g.tieWithin(a.Value), a.Target.Var))
		}
		g.tieWithin(p.Cond)
		if p.Asserts() {
			g.tieWithin(p.Stmt.Cond)
		}
		for _, fault := range p.Stmt.Faults {
			g.tieWithin(fault.When)
		}
		g.tieWithin(p.Stmt.Passable)
	}
	m.InvariantExprs(func(e *template.Expr) { g.tieWithin(e) })
	return g
}

// tieWithin ties the variables of each small subexpression, and returns those of e, or enough to show that it is large.
func (g tieGraph) tieWithin(e *template.Expr) (vars []template.Var) {
	if e == nil {
		return nil
	}
	if e.Op == template.Read {
		vars = []template.Var{e.Ref.Var}
	}
	for _, arg := range e.Args {
		for _, v := range g.tieWithin(arg) {
			vars = withVar(vars, v)
		}
	}
	g.tie(vars)
	return vars
}

func withVar(vars []template.Var, v template.Var) []template.Var {
	if len(vars) > largestTie || slices.Contains(vars, v) {
		return vars
	}
	return append(vars, v)
}

func (g tieGraph) tie(vars []template.Var) {
	if len(vars) > largestTie {
		return
	}
	for _, v := range vars {
		if g[v] == nil {
			g[v] = map[template.Var]bool{}
		}
		for _, w := range vars {
			if w != v {
				g[v][w] = true
			}
		}
	}
}
