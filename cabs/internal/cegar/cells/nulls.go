package cells

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// separateNulls makes two of each failure whose witness may be a null pointer. That says nothing
// of where it comes from, so its witness is the cell that it was read from.
func (d *draft) separateNulls() {
	finder := newWitnessFinder(d.Graph, d.families)
	for _, e := range d.Edges() {
		w := d.witnessOf[e]
		if len(w.anchors) == 0 || w.anchors[0].edge != e || w.family.blocks == nil {
			continue
		}
		pointer, null := w.anchors[0].value, *e
		possible := finder.mayBeNull(e, pointer, map[pointerAt]bool{})
		demand(e, term.NonZero(pointer))
		if !possible {
			continue
		}
		demand(&null, w.family.isNull(pointer))
		carrier, _ := carrierOf(pointer)
		sources := d.families.sources(carrier)
		from := finder.lastRead(&null, nil, func(at *flow.Edge, read *term.Term) bool {
			return slices.Contains(sources, read.Arg(0)) && (at != &null || needs(read, []*term.Term{pointer}) != term.False)
		})
		from.family = cmp.Or(from.family, w.family)
		e.From.Out, d.witnessOf[&null], d.premises[&null] = append(e.From.Out, &null), from, d.premises[e]
	}
}

type pointerAt struct {
	pointer *term.Term
	at      *flow.Location
}

// maxLookBack bounds the search for the tests of a pointer.
const maxLookBack = 200

// mayBeNull is false if every way to take a step has tested a pointer, which is a term about the state before it.
func (f witnessFinder) mayBeNull(e *flow.Edge, pointer *term.Term, seen map[pointerAt]bool) bool {
	zero := term.Const(pointer.Width(), 0)
	switch {
	case pointer.IsConst():
		return pointer == zero
	case seen[pointerAt{pointer, e.From}] || term.Substitute(term.And(e.Guard...), map[*term.Term]*term.Term{pointer: zero}) == term.False:
		return false
	case !f.graph.IsLocal(pointer) || e.From == f.graph.Entry || len(seen) > maxLookBack:
		return true
	}
	seen[pointerAt{pointer, e.From}] = true
	return slices.ContainsFunc(f.into[e.From], func(earlier *flow.Edge) bool { return f.mayBeNull(earlier, valueAfter(earlier, pointer), seen) })
}
