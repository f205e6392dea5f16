package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// A carrier has values: a variable, an array for its elements, indicesOf an array, or a term that computes something new.
// Carriers that are copied to each other or tested for equality, give or take a constant, are one family.
// All of this only guides the choices of a plan. No choice is unsound.

// family is a kind of value, such as the pointers to the nodes of a list.
type family struct {
	carriers []*term.Term
	indexed  []*term.Term // the arrays
	blocks   *ir.Blocks   // of one of the sites that it points to; nil unless it is of pointers
	signed   bool
}

// width is that of the family's prophecy.
func (f *family) width() int {
	switch {
	case f.blocks != nil:
		return f.blocks.PointerWidth
	case slices.ContainsFunc(f.indexed, func(array *term.Term) bool { return array.Sort().Wide }):
		return term.WideIndexWidth
	case len(f.indexed) > 0:
		return term.IndexWidth
	}
	return slices.MinFunc(f.carriers, func(a, b *term.Term) int { return a.Width() - b.Width() }).Width()
}

func (f *family) isNull(value *term.Term) *term.Term {
	return term.And(term.Truth(f.blocks != nil), term.Not(term.NonZero(value)))
}

// tie says that a carrier's values are those of another plus an offset.
type tie struct {
	other  *term.Term
	offset int64
	copied bool // from the other
}

type families struct {
	graph   *flow.Graph
	all     []*family
	of      map[*term.Term]*family
	ties    map[*term.Term][]tie
	offsets map[*term.Term]int64 // of a pointer from the start of its block
	ended   *term.Term           // the array in which threads mark their ends, if a step reads it
	known   []*term.Term         // the carriers, in order of first occurrence
}

func indicesOf(array *term.Term) *term.Term {
	return term.Var("indices#"+array.Name(), term.Bits(term.IndexWidth), true)
}

// carrierOf returns nil for a constant.
func carrierOf(t *term.Term) (carrier *term.Term, offset int64) {
	t, offset = splitOffset(t)
	switch t.Op() {
	case term.OpConst:
		return nil, 0
	case term.OpSelect:
		return t.Arg(0), offset
	case term.OpTrunc, term.OpZeroExt, term.OpSignExt, term.OpIte:
		parts := t.Args()
		if t.Op() == term.OpIte {
			parts = slices.DeleteFunc(leaves(t), func(leaf *term.Term) bool { return leaf == t }) // a large one is its own leaf
		}
		for _, part := range parts {
			if carrier, inner := carrierOf(part); carrier != nil {
				return carrier, offset + inner
			}
		}
		return nil, 0
	}
	return t, offset
}

// familyOf returns nil for a term that is in none.
func (fs *families) familyOf(t *term.Term) *family {
	carrier, _ := carrierOf(t)
	return fs.of[carrier]
}

func findFamilies(g *flow.Graph) *families {
	fs := &families{graph: g, of: map[*term.Term]*family{}, ties: map[*term.Term][]tie{}, offsets: map[*term.Term]int64{}}
	for _, e := range g.Edges() {
		fs.noteStep(e)
	}
	for _, v := range g.Vars { // these have the addresses of blocks, so offsets count from them
		if blocks := fs.allocates(v.Term); blocks != nil {
			fs.gather(v.Term).blocks = blocks
		} else if blocks := blocksOf(g, v.Term); blocks != nil {
			fs.gather(indicesOf(v.Term)).blocks = blocks
		}
	}
	for _, carrier := range fs.known {
		fs.gather(carrier)
	}
	for _, v := range g.Vars {
		if f := fs.of[indicesOf(v.Term)]; f != nil {
			f.indexed = append(f.indexed, v.Term)
		}
	}
	return fs
}

// allocates returns the blocks that a carrier is the counter of, or nil.
func (fs *families) allocates(carrier *term.Term) *ir.Blocks {
	v := fs.graph.Source.Var(carrier)
	if v == nil || v.Label != "" || fs.graph.Var(carrier) == nil {
		return nil
	}
	for _, o := range fs.graph.Source.Objects {
		if o.Blocks != nil && v.Init == term.Const(o.Blocks.PointerWidth, o.Blocks.First) {
			return o.Blocks
		}
	}
	return nil
}

func (fs *families) noteStep(e *flow.Edge) {
	for _, a := range e.Assigns {
		if !a.Var.Sort().Array {
			fs.noteCopy(a.Var, a.Value)
			continue
		}
		for _, w := range writesTo(fs.graph, e, a.Var) {
			if w.element != nil && !w.blank {
				fs.noteCopy(a.Var, w.element)
			}
			if w.index != nil {
				fs.noteIndex(a.Var, w.index)
			}
		}
	}
	for _, r := range reads(fs.graph, e.Terms()...) {
		fs.noteIndex(r.Arg(0), r.Arg(1))
		fs.known = append(fs.known, r.Arg(0))
		if v := fs.graph.Source.Var(r.Arg(0)); v != nil && v.MarksEnded {
			fs.ended = v.Term
		}
	}
	for _, atom := range term.Atoms(e.Guard...) {
		if atom.Op() == term.OpEq && isRace(e) {
			left, offset := carrierOf(atom.Arg(0))
			fs.tie(left, term.Sub(atom.Arg(1), term.Const(atom.Arg(1).Width(), uint64(offset))), false)
		}
	}
}

func isRace(e *flow.Edge) bool {
	return e.Fails() && e.Origin.Last() != nil && e.Origin.Last().Violation == ir.Race
}

func (fs *families) noteIndex(array, index *term.Term) {
	fs.known = append(fs.known, indicesOf(array))
	// An index within a block of several cells is no pointer, though it is made of one.
	if v := fs.graph.Source.Var(array); v == nil || v.Blocks == nil || len(v.Extents) == 0 {
		fs.noteCopy(indicesOf(array), index)
	}
}

func (fs *families) noteCopy(target, value *term.Term) {
	fs.known = append(fs.known, target)
	for _, leaf := range leaves(value) {
		fs.tie(target, leaf, true)
	}
}

func (fs *families) tie(target, value *term.Term, copied bool) {
	if source, offset := carrierOf(value); source != nil && target != nil && source != target {
		fs.ties[target] = append(fs.ties[target], tie{source, offset, copied})
		fs.ties[source] = append(fs.ties[source], tie{target, -offset, false})
		fs.known = append(fs.known, target)
	}
}

// gather returns the family of a carrier, which it makes if there is none yet.
func (fs *families) gather(first *term.Term) *family {
	if fs.of[first] != nil {
		return fs.of[first]
	}
	f := &family{carriers: []*term.Term{first}}
	fs.all, fs.of[first] = append(fs.all, f), f
	for i := 0; i < len(f.carriers); i++ {
		for _, t := range fs.ties[f.carriers[i]] {
			if fs.of[t.other] == nil {
				fs.of[t.other], fs.offsets[t.other], f.carriers = f, fs.offsets[f.carriers[i]]-t.offset, append(f.carriers, t.other)
			}
		}
	}
	if i := slices.IndexFunc(f.carriers, func(c *term.Term) bool { return fs.graph.Var(c) != nil }); i >= 0 {
		f.signed = f.carriers[i].Signed()
	}
	return f
}

// sources returns the arrays whose elements may be copied to some carriers, directly or by way of others.
func (fs *families) sources(targets ...*term.Term) (arrays []*term.Term) {
	seen := map[*term.Term]bool{nil: true}
	for open := slices.Clone(targets); len(open) > 0; open = open[1:] {
		if c := open[0]; !seen[c] {
			seen[c] = true
			if c.Sort().Array && fs.graph.Var(c) != nil {
				arrays = append(arrays, c)
			}
			for _, t := range fs.ties[c] {
				if t.copied {
					open = append(open, t.other)
				}
			}
		}
	}
	return arrays
}

// key returns what a value of a family is compared with its prophecy by: of a pointer, the address of its block.
func (fs *families) key(f *family, value, carrier *term.Term) *term.Term {
	value = term.Resize(value, f.width(), f.signed)
	if f.blocks != nil {
		value = term.Sub(value, term.Const(f.width(), uint64(fs.offsets[carrier])))
	}
	return value
}

// isLinked reports whether a family is of pointers that arrays hold.
func (fs *families) isLinked(f *family) bool {
	return f.blocks != nil && slices.ContainsFunc(f.carriers, func(c *term.Term) bool { return c.Sort().Array })
}
