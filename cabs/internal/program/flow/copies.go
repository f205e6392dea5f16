package flow

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
)

const (
	// maxCopySize admits y and y + 1, but nothing that costs more to repeat than to remember.
	maxCopySize = 5
	// maxCopyPasses bounds the chains of copies that are followed.
	maxCopyPasses = 8
)

// propagateCopies replaces a local by the other local, or the simple function of it, that it equals
// on every path. Each parameter that goes this way saves the predicate that would tie it to its argument.
func (g *Graph) propagateCopies(mayReplace func(*Var) bool) (changed bool) {
	span := map[*term.Term]int{}
	for _, l := range g.Locations {
		if g.stopped() {
			return false
		}
		for _, v := range g.Vars {
			span[v.Term] += int(l.live.Bit(v.Index))
		}
	}
	known := g.mustHold(equations{}, func(e *Edge, before equations) (equations, bool) {
		return g.copiesAfter(e, before, span), true
	}, func(l *Location, v *Var, _ *term.Term) bool { return l.Live(v) && mayReplace(v) })
	for _, e := range g.Edges() {
		if g.stopped() {
			break
		}
		before := e.Terms()
		e.rewrite(func(t *term.Term) *term.Term { return term.Substitute(t, known[e.From]) })
		changed = changed || !slices.Equal(before, e.Terms())
	}
	return changed
}

// copiesAfter lets the local that is live at the most locations, by span, stand for those that take the same value.
func (g *Graph) copiesAfter(e *Edge, before equations, span map[*term.Term]int) equations {
	after, assigned := maps.Clone(before), map[*term.Term]bool{}
	holders := equations{}
	for _, a := range e.Assigns {
		assigned[a.Var] = true
		if span[a.Var] > span[holders[a.Value]] && !a.Value.IsConst() {
			holders[a.Value] = a.Var
		}
	}
	maps.DeleteFunc(after, func(v, value *term.Term) bool { return assigned[v] || assigned[g.VarsOf(value)[0]] })
	for _, a := range e.Assigns {
		if !g.IsLocal(a.Var) || a.Var.Sort().Array {
			continue
		}
		if vars := g.VarsOf(a.Value); len(vars) == 1 && g.IsLocal(vars[0]) && !assigned[vars[0]] && a.Value.Size() <= maxCopySize {
			after[a.Var] = a.Value
		} else if value := g.restate(a.Value, a.Var, holders); value != nil {
			after[a.Var] = value
		}
	}
	return after
}

// restate expresses the value that a step gives to v by another local that the step sets, or returns nil.
func (g *Graph) restate(value, v *term.Term, holders equations) *term.Term {
	if holder := holders[value]; holder != nil && holder != v {
		return holder
	}
	if vars := g.VarsOf(value); len(vars) == 1 && vars[0] != value && holders[vars[0]] != nil && value.Size() <= maxCopySize {
		return term.Substitute(value, equations{vars[0]: holders[vars[0]]})
	}
	return nil
}
