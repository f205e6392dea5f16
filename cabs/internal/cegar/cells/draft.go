package cells

import (
	"cmp"
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// draft is a graph on its way to being narrowed. Until then it fails exactly when the original or a claim does.
type draft struct {
	*flow.Graph
	*plan
	witnessOf map[*flow.Edge]witness // by failure
	traced    []*tracedArray
	premises  map[*flow.Edge][]risk // what a step may assume not to happen
	lastLock  *term.Term            // see addLastLock; nil if no array has locks
	locks     *family               // of the indices that lastLock has

	prophecies []*term.Term
	into       map[*flow.Location][]*flow.Edge
	subjects   []*subject             // the focus first
	positions  map[*family]*term.Term // where the arrays that a family indexes are kept
	ghosts     map[*term.Term]bool    // and cells
}

// draft returns a copy of the graph with the claims that stand. Any two copies have the same failures in the same order.
func (p *plan) draft() *draft {
	d := &draft{
		Graph: p.graph.Clone(), plan: p, witnessOf: map[*flow.Edge]witness{}, premises: map[*flow.Edge][]risk{},
		positions: map[*family]*term.Term{}, ghosts: map[*term.Term]bool{},
	}
	twins, copies := map[*flow.Edge]*flow.Edge{}, d.Edges()
	for i, e := range p.graph.Edges() {
		twins[e] = copies[i]
	}
	for e, candidates := range p.witnesses {
		d.witnessOf[twins[e]] = candidates[min(p.passed[e.Origin.Last()], len(candidates)-1)].on(twins)
	}
	d.addClaims()
	d.separateNulls()
	return d
}

// foci returns the families that failures are about, with nil for those without a witness.
// That with the most comes last, since it is the costliest to repeat.
func (d *draft) foci() (foci []*family) {
	failures := map[*family]int{}
	for _, e := range d.Edges() {
		if f := d.witnessOf[e].family; e.Fails() {
			failures[f]++
			if failures[f] == 1 {
				foci = append(foci, f)
			}
		}
	}
	slices.SortStableFunc(foci, func(a, b *family) int { return failures[a] - failures[b] })
	return foci
}

// ghost declares a variable that starts at 0, unless it is declared already.
func (d *draft) ghost(name string, sort term.Sort, shared bool) *term.Term {
	v := term.Var(name, sort, false)
	if d.Var(v) == nil {
		d.Declare(flow.Var{Term: v, Init: term.Zero(sort), Shared: shared})
		d.ghosts[v] = true
	}
	return v
}

// prophesy declares a prophecy. A family's first is its position.
func (d *draft) prophesy(f *family, role string) *term.Term {
	k := term.Var(fmt.Sprintf("%s#%d", role, len(d.prophecies)+1), term.Bits(f.width()), f.signed)
	d.Declare(flow.Var{Term: k, Init: term.Const(k.Width(), 0), Shared: true, Prophecy: true})
	d.prophecies, d.positions[f] = append(d.prophecies, k), cmp.Or(d.positions[f], k)
	return k
}

// foretell makes a prophecy equal the value that a step has, if that is the first for which its condition holds.
// Each run has such a prophecy, as long as nothing else is demanded of it.
func (d *draft) foretell(prophecy *term.Term, e *flow.Edge, when, value *term.Term) {
	seen := d.ghost("seen#"+prophecy.Name(), term.Bits(1), true)
	earlier := term.NonZero(valueAfter(e, seen))
	demand(e, term.Or(earlier, term.Not(when), term.Eq(value, prophecy)))
	assign(e, seen, term.FromBool(term.Or(earlier, when), 1))
}

func (d *draft) isProphecy(v *term.Term) bool { return slices.Contains(d.prophecies, v) }

func (d *draft) prophetic(t *term.Term) bool { return slices.ContainsFunc(d.VarsOf(t), d.isProphecy) }

func (d *draft) ghostly(t *term.Term) bool {
	return slices.ContainsFunc(d.VarsOf(t), func(v *term.Term) bool { return d.ghosts[v] })
}

func valueAfter(e *flow.Edge, v *term.Term) *term.Term {
	if i := slices.IndexFunc(e.Assigns, func(a ir.Assign) bool { return a.Var == v }); i >= 0 {
		return e.Assigns[i].Value
	}
	return v
}

// assign sets what a step leaves in a variable.
func assign(e *flow.Edge, v, value *term.Term) {
	e.Assigns = slices.DeleteFunc(slices.Clone(e.Assigns), func(a ir.Assign) bool { return a.Var == v })
	if value != v && !e.Fails() {
		e.Assigns = append(e.Assigns, ir.Assign{Var: v, Value: value})
	}
}

func demand(e *flow.Edge, condition *term.Term) {
	e.Guard = append(slices.Clip(e.Guard), term.Conjuncts(condition)...)
}

// edgesInto returns the steps by which a thread comes to each location, or starts there.
func edgesInto(g *flow.Graph) map[*flow.Location][]*flow.Edge {
	into := map[*flow.Location][]*flow.Edge{}
	for _, e := range g.Edges() {
		into[e.To], into[e.Child] = append(into[e.To], e), append(into[e.Child], e)
	}
	return into
}
