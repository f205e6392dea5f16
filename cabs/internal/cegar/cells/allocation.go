package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// maxBirths bounds the blocks of one step that are compared with the chosen one. More are taken not to be it yet.
const maxBirths = 8

// forgetAllocators replaces the counters that hand out a family's blocks by one bit, which says that the chosen block
// has been handed out. A counter only grows, and is read only for a new block, so that is all there is to know of it.
func (d *draft) forgetAllocators(focus *family) {
	for _, counter := range focus.carriers {
		if blocks := d.families.allocates(counter); blocks != nil {
			for _, e := range d.Edges() {
				d.forgetAllocator(e, counter, blocks, d.positions[focus])
			}
		}
	}
}

func (d *draft) forgetAllocator(e *flow.Edge, counter *term.Term, blocks *ir.Blocks, chosen *term.Term) {
	first, after := term.Const(blocks.PointerWidth, blocks.First), valueAfter(e, counter)
	assign(e, counter, counter)
	if after == counter && !slices.Contains(term.Vars(e.Terms()...), counter) {
		return
	}
	born := d.ghost("born#", term.Bits(1), true)
	if d.IsLocal(counter) { // each thread then has blocks of its own at the same addresses
		born = d.ghost("born#"+counter.Name(), term.Bits(1), false)
	}
	among := func(from, to *term.Term) *term.Term {
		some, size := term.False, term.Sub(to, from)
		for i := uint64(0); size.IsConst() && i < min(size.Uint()/blocks.Stride, maxBirths); i++ {
			some = term.Or(some, term.Eq(term.Add(from, term.Const(from.Width(), i*blocks.Stride)), chosen))
		}
		return some
	}
	births := term.Or(among(counter, after), among(first, after))
	assign(e, born, term.FromBool(term.Or(term.NonZero(valueAfter(e, born)), births), 1))
	e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool {
		return c.Op() == term.OpUlt && slices.Equal(d.VarsOf(c), []*term.Term{counter}) && !d.testsSite(c)
	})
	demand(e, inSite(blocks, counter))
	demand(e, term.Not(term.And(term.NonZero(born), term.Or(among(counter, after), term.Eq(counter, chosen)))))
	fresh := map[*term.Term]*term.Term{counter: counter.Renamed("new#" + counter.Name())}
	*e = *e.Rewritten(func(t *term.Term) *term.Term { return term.Substitute(t, fresh) })
}
