package flow

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxConstantSize keeps large tables out of the steps that read them.
const maxConstantSize = 4000

// equations maps variables to terms that they equal.
type equations map[*term.Term]*term.Term

// mustHold finds the equations that hold on every path to each location, among those that are wanted there.
// The function across gives those after a step, and false if it cannot be taken; an unreached location is left out.
// The result is nil if time is up.
func (g *Graph) mustHold(initial equations, across func(*Edge, equations) (equations, bool), wanted func(*Location, *Var, *term.Term) bool) map[*Location]equations {
	known, stale := map[*Location]equations{}, map[*Location]bool{}
	arrive := func(l *Location, values equations) {
		old, reached := known[l]
		if !reached {
			known[l], stale[l] = equations{}, true
			for v, value := range values {
				if wanted(l, g.Var(v), value) {
					known[l][v] = value
				}
			}
		}
		for v, value := range old {
			if values[v] != value {
				delete(old, v)
				stale[l] = true
			}
		}
	}
	for arrive(g.Entry, initial); len(stale) > 0; {
		for _, l := range g.Locations {
			if !stale[l] {
				continue
			}
			delete(stale, l)
			for _, e := range l.Out {
				if g.stopped() {
					return nil
				}
				if after, possible := across(e, known[l]); possible {
					for _, next := range e.successors() {
						arrive(next, after)
					}
				}
			}
		}
	}
	return known
}

// knownConstants follows the variables that no other thread can change.
func (g *Graph) knownConstants(follow func(*Var) bool) map[*Location]equations {
	initial := equations{}
	for _, v := range g.Vars {
		initial[v.Term] = v.Init
	}
	return g.mustHold(initial, constantsAfter, func(l *Location, v *Var, value *term.Term) bool {
		return (!v.Shared || v.stable || l.solo) && l.Live(v) && follow(v) &&
			value.Size() <= maxConstantSize && len(g.VarsOf(value)) == 0
	})
}

func constantsAfter(e *Edge, before equations) (equations, bool) {
	after := maps.Clone(before)
	for _, a := range e.Assigns {
		after[a.Var] = term.Substitute(a.Value, before)
	}
	return after, term.Substitute(term.And(e.Guard...), before) != term.False
}

func (g *Graph) propagateConstants(mayReplace func(*Var) bool) {
	g.markLive(func(v *Var) bool { return v.kept })
	known := g.knownConstants(mayReplace)
	for _, l := range g.Locations {
		if known == nil || g.stopped() {
			break
		}
		values, reached := known[l]
		l.Out = slices.DeleteFunc(l.Out, func(e *Edge) bool {
			e.rewrite(func(t *term.Term) *term.Term { return term.Substitute(t, values) })
			return !reached || slices.Contains(e.Guard, term.False)
		})
	}
	g.index()
}

// hoistInitialisers makes `int l = 1;` at the start of a thread the initial
// value of l, which is how the paper declares its locals.
func (g *Graph) hoistInitialisers() {
	g.markLive(func(*Var) bool { return false })
	read := map[*Var]bool{}
	for _, v := range g.Vars {
		read[v] = g.Entry.Live(v)
	}
	for _, e := range g.Edges() {
		for _, a := range e.Assigns {
			if v := g.Var(a.Var); !read[v] && a.Value.IsConst() {
				v.Init, read[v] = a.Value, true
			}
		}
	}
	g.markLive(func(*Var) bool { return true })
	known := g.knownConstants(func(v *Var) bool { return !v.Shared })
	for _, e := range g.Edges() {
		e.Assigns = slices.DeleteFunc(slices.Clone(e.Assigns), func(a ir.Assign) bool { return known[e.From][a.Var] == a.Value })
	}
}
