package flow

import (
	"maps"
	"slices"

	"bboom/cabs/internal/ir"
	"bboom/cabs/internal/term"
)

// maxConstantSize keeps large tables out of the steps that read them.
const maxConstantSize = 200

// constants maps variables to the values that they have on every path to a location.
type constants map[*term.Term]*term.Term

// knownConstants follows the variables that no other thread can change.
// It leaves out the locations that their values make unreachable.
func (g *Graph) knownConstants(follow func(*Var) bool) map[*Location]constants {
	fixed := func(l *Location, v *Var, value *term.Term) bool {
		return (!v.Shared || v.stable || l.solo) && l.Live(v) && follow(v) &&
			value.Size() <= maxConstantSize && len(g.VarsOf(value)) == 0
	}
	initial := constants{}
	for _, v := range g.Vars {
		if fixed(g.Entry, v, v.Init) {
			initial[v.Term] = v.Init
		}
	}
	known, stale := map[*Location]constants{g.Entry: initial}, map[*Location]bool{g.Entry: true}
	arrive := func(l *Location, values constants) {
		old, reached := known[l]
		if !reached {
			old = maps.Clone(values)
			known[l] = old
		}
		before := len(old)
		maps.DeleteFunc(old, func(v, value *term.Term) bool { return values[v] != value || !fixed(l, g.Var(v), value) })
		if !reached || len(old) < before {
			stale[l] = true
		}
	}
	for len(stale) > 0 {
		for _, l := range g.Locations {
			if stale[l] {
				delete(stale, l)
				passConstants(l, known[l], arrive)
			}
		}
	}
	return known
}

func passConstants(l *Location, before constants, arrive func(*Location, constants)) {
	for _, e := range l.Out {
		if term.Substitute(term.And(e.Guard...), before) == term.False {
			continue
		}
		after := maps.Clone(before)
		for _, a := range e.Assigns {
			after[a.Var] = term.Substitute(a.Value, before)
		}
		for _, next := range e.successors() {
			arrive(next, after)
		}
	}
}

func (g *Graph) propagateConstants(mayReplace func(*Var) bool) {
	g.markLive(func(v *Var) bool { return v.kept })
	known := g.knownConstants(mayReplace)
	for _, l := range g.Locations {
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
