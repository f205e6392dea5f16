package cells

import (
	"cmp"
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// witness is a value that a failure is about: that of the last of some anchors which the failing thread took.
// Any choice of anchors is sound, as every run has a prophecy that equals this value.
type witness struct {
	family  *family
	anchors []anchor
	byBirth bool // see birth
	// ofPaused says that the failure is a race, and that the anchors are those of the other thread.
	ofPaused bool
}

// anchor is a step that gives a witness its value.
type anchor struct {
	edge  *flow.Edge
	value *term.Term // as wide as the family's prophecy
}

// on returns the witness in a copy of its graph.
func (w witness) on(twins map[*flow.Edge]*flow.Edge) witness {
	w.anchors = slices.Clone(w.anchors)
	for i, a := range w.anchors {
		w.anchors[i].edge = twins[a.edge]
	}
	return w
}

type witnessFinder struct {
	*families
	into  map[*flow.Location][]*flow.Edge
	mains map[*flow.Location]bool // see mainsLocations
	// inputs are the variables that each variable's values are computed from, in the source.
	inputs map[*term.Term][]*term.Term
}

func newWitnessFinder(g *flow.Graph, fs *families) witnessFinder {
	f := witnessFinder{fs, edgesInto(g), mainsLocations(g), map[*term.Term][]*term.Term{}}
	for _, n := range g.Source.Nodes {
		for _, a := range n.Assigns {
			f.inputs[a.Var] = append(f.inputs[a.Var], term.Vars(a.Value)...)
		}
	}
	return f
}

// candidates returns witnesses for a failure, the likeliest first, and no two of one family.
func (f witnessFinder) candidates(failure *flow.Edge) (found []witness) {
	add := func(w witness) {
		if w.family != nil && !slices.ContainsFunc(found, func(other witness) bool { return other.family == w.family }) {
			found = append(found, w)
		}
	}
	for _, place := range f.racedOn(failure) {
		add(f.ofValue(failure, place))
	}
	distance := f.distances(failure.Origin.Last().Cond)
	asserted := f.lastRead(failure, distance, func(_ *flow.Edge, read *term.Term) bool { return distance[read.Arg(0)] > 0 })
	if len(asserted.anchors) > 0 && asserted.anchors[0].edge == failure {
		add(asserted)
	}
	values := slices.Concat(reads(f.graph, failure.Guard...), term.Vars(failure.Guard...))
	values = slices.DeleteFunc(values, func(v *term.Term) bool { return v.Sort().Array || f.familyOf(v) == nil })
	for _, v := range values {
		if f.familyOf(v).blocks != nil && (f.graph.IsLocal(v) || distance[v] == 1 || slices.ContainsFunc(failure.Guard, func(c *term.Term) bool { return tellsWhere(c, v) })) {
			add(f.ofValue(failure, v))
		}
	}
	add(asserted)
	for _, v := range values {
		if carrier, _ := carrierOf(v); distance[carrier] > 0 && len(f.sources(carrier)) > 0 {
			add(f.ofValue(failure, v))
		}
	}
	// A failure that is about no cell may still rest on joins, on a lock in an array, or on what the links of a list can hold.
	cellular := len(found) > 0
	if !cellular {
		add(f.birth(failure))
		found = append(found, witness{})
	}
	add(f.lastRead(failure, distance, func(*flow.Edge, *term.Term) bool { return true }))
	if i := slices.IndexFunc(f.all, f.isLinked); i >= 0 && !cellular {
		found = append(found, witness{family: f.all[i]})
	}
	return found
}

// tellsWhere reports whether a condition asks which object a pointer is to.
func tellsWhere(c, pointer *term.Term) bool {
	atom, _ := term.Literal(c)
	if atom.Op() != term.OpEq && atom.Op() != term.OpUlt || !atom.Arg(1).IsConst() {
		return false
	}
	tested, _ := splitOffset(atom.Arg(0))
	return tested == pointer && atom.Arg(1).Uint() != 0
}

// racedOn returns the blocks and then the indices at which a failure meets another thread's access.
func (f witnessFinder) racedOn(failure *flow.Edge) (places []*term.Term) {
	for _, c := range failure.Guard {
		if !isRace(failure) || c.Op() != term.OpEq {
			continue
		}
		recorded, place := term.Isolate(c, func(v *term.Term) bool {
			source := f.graph.Source.Var(v)
			return source != nil && source.Label == "" && f.graph.Var(v) != nil && !f.graph.IsLocal(v)
		})
		switch {
		case recorded == nil || f.familyOf(place) == nil:
		case f.familyOf(place).blocks != nil && place.Width() == f.familyOf(place).width():
			places = slices.Insert(places, 0, place)
		default:
			places = append(places, place)
		}
	}
	return places
}

func (fs *families) ofValue(failure *flow.Edge, value *term.Term) witness {
	carrier, offset := carrierOf(value)
	f := fs.of[carrier]
	if f == nil {
		return witness{}
	}
	if f.blocks != nil {
		value = term.Sub(value, term.Const(value.Width(), uint64(offset)))
	}
	return witness{family: f, anchors: []anchor{{failure, fs.key(f, value, carrier)}}}
}

func (fs *families) ofRead(e *flow.Edge, read *term.Term) witness {
	f := fs.of[indicesOf(read.Arg(0))]
	return witness{family: f, anchors: []anchor{{e, term.Resize(read.Arg(1), f.width(), false)}}}
}

// distances says through how many assignments each variable reaches a condition, from 1.
func (f witnessFinder) distances(condition *term.Term) map[*term.Term]int {
	distance, queue := map[*term.Term]int{}, term.Vars(condition)
	for _, v := range queue {
		distance[v] = 1
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, v := range f.inputs[queue[0]] {
			if distance[v] == 0 {
				distance[v], queue = distance[queue[0]]+1, append(queue, v)
			}
		}
	}
	return distance
}

// lastRead makes a witness of the last wanted read on each path to a failure. The nearest settles the family.
func (f witnessFinder) lastRead(failure *flow.Edge, distance map[*term.Term]int, wanted func(*flow.Edge, *term.Term) bool) (w witness) {
	seen := map[*flow.Location]bool{}
	for queue := []*flow.Edge{failure}; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		open := slices.DeleteFunc(reads(f.graph, e.Terms()...), func(r *term.Term) bool {
			array := r.Arg(0)
			return !wanted(e, r) || array == f.ended || w.family != nil && f.of[indicesOf(array)] != w.family
		})
		switch {
		case len(open) > 0:
			here := f.ofRead(e, slices.MinFunc(open, func(a, b *term.Term) int { return cmp.Compare(distance[a.Arg(0)], distance[b.Arg(0)]) }))
			w = witness{family: here.family, anchors: append(w.anchors, here.anchors...)}
		case !seen[e.From]:
			seen[e.From], queue = true, append(queue, f.into[e.From]...)
		}
	}
	return w
}

// meets returns the condition that a witness is the chosen one. A null pointer is never chosen, and counts for all that are.
func (d *draft) meets(f *family, value *term.Term) *term.Term {
	return term.Or(term.Eq(value, d.positions[f]), f.isNull(value))
}

// demandWitnesses removes the failures of other families, and lets the rest happen only if the prophecy is their witness.
func (d *draft) demandWitnesses(focus *family) {
	var marked [][]anchor
	for _, e := range d.Edges() {
		switch w := d.witnessOf[e]; {
		case !e.Fails():
		case w.family != focus:
			flow.Remove(e)
		case len(w.anchors) == 0:
		case w.anchors[0].edge == e:
			demand(e, d.meets(focus, w.anchors[0].value))
		default:
			i := slices.IndexFunc(marked, func(anchors []anchor) bool { return slices.Equal(anchors, w.anchors) })
			if i < 0 {
				i, marked = len(marked), append(marked, w.anchors)
			}
			elsewhere := d.ghost(fmt.Sprintf("elsewhere#%d", i+1), term.Bits(1), false)
			for _, a := range w.anchors {
				assign(a.edge, elsewhere, term.FromBool(term.Not(d.meets(focus, a.value)), 1))
			}
			if w.ofPaused {
				elsewhere = d.keepAtPauses(elsewhere)
			}
			demand(e, term.Not(term.NonZero(elsewhere)))
		}
	}
}
