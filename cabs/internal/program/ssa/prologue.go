package ssa

import (
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// Limits on the part of main that is run, and on a value that is worth keeping.
const (
	maxPrologueSteps = 5000
	maxPrologueSize  = 1000
)

// prologue runs main for as long as only one way leads on to a Spawn, and returns the shared arrays that
// have their last value by then. So a table that a short loop fills, such as the numbers of accounts, is known in full.
func prologue(p *cast.Cast) map[*term.Term]*term.Term {
	values, before := map[*term.Term]*term.Term{}, p.Predecessors()
	leadsOn := p.Closure(p.Where(func(n *ir.Node) bool { return n.Kind == ir.Spawn }), func(n *ir.Node) []*ir.Node { return before[n.ID] })
	at := p.Entry
	for step := 0; step < maxPrologueSteps && at.Kind != ir.Spawn; step++ {
		read := term.Rewriter(func(t *term.Term) *term.Term {
			switch v := p.Var(t); {
			case v == nil || values[t] != nil:
				return values[t]
			case v.Class == ir.Input:
				return t.Renamed(fmt.Sprint(t.Name(), "@@", step))
			default:
				return v.Init
			}
		})
		open := slices.DeleteFunc(slices.Clone(at.Next), func(n *ir.Node) bool {
			return !leadsOn[n.ID] || at.Kind == ir.Branch && n.Kind == ir.Step && read(n.Cond) == term.False
		})
		changed := map[*term.Term]*term.Term{}
		for _, a := range at.Assigns {
			changed[a.Var] = read(a.Value)
		}
		if len(open) != 1 || slices.ContainsFunc(at.Assigns, func(a ir.Assign) bool { return changed[a.Var].Size() > maxPrologueSize }) {
			break
		}
		maps.Copy(values, changed)
		at = open[0]
	}
	later := p.Closure([]*ir.Node{at}, (*ir.Node).Successors)
	for _, n := range p.Where(func(n *ir.Node) bool { return later[n.ID] }) {
		for _, a := range n.Assigns {
			delete(values, a.Var)
		}
	}
	maps.DeleteFunc(values, func(v, _ *term.Term) bool { return p.Var(v).Class != ir.Shared || !v.Sort().Array || p.Replicated })
	return values
}
