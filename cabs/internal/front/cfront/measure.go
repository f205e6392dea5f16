package cfront

import (
	"math"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
)

// measureBlock returns what must be recorded of the size of a new block, which is a local's if the site is nil.
func (l *lowerer) measureBlock(o *alias.Object, r request, s *site) (facts []fact) {
	b := o.Block
	if !b.Open {
		return nil
	}
	if s != nil && s.resized || b.Checked && b.Head > 0 {
		facts = append(facts, fact{l.sizeOf(o), r.bytes})
	}
	if b.Unit == 0 {
		return facts
	}
	count, fitsInt := l.countElements(o, r)
	if s != nil && !fitsInt && count.Width() > term.IndexWidth {
		s.vast = true
	}
	if !b.Checked {
		l.relyOn("no access beyond a block or an array whose size is computed")
		return facts
	}
	if !b.Vast {
		count = term.Trunc(count, term.IndexWidth)
	}
	l.stale = l.stale || b.Length == nil // accesses may have been lowered already
	b.Length = l.memory.GhostOfEach(o, "length", count.Width())
	if b.Head > 0 {
		b.Bytes = l.sizeOf(o)
	}
	return append(facts, fact{b.Length, count})
}

func (l *lowerer) sizeOf(o *alias.Object) *alias.Cell {
	return l.memory.GhostOfEach(o, "bytes", l.unit.SizeT.Width)
}

// countElements returns those of a new open block, and leaves out the runs in which there is no room for them.
// A size that is plainly a multiple is not divided: proofs can follow n, but not n * 4 / 4.
func (l *lowerer) countElements(o *alias.Object, r request) (count *term.Term, fitsInt bool) {
	b, w, room := o.Block, r.bytes.Width(), o.Size
	number := func(n int64) *term.Term { return term.Const(w, uint64(n)) }
	if w == term.IndexWidth && !b.Roams && !b.Several { // only indices reach into it, so the allocator's own limit is the only one
		room = math.MaxInt32
	}
	count, rest := alias.Divide(term.Sub(r.bytes, number(b.Head)), b.Unit)
	mayWrap := r.overflows == nil && alias.MayWrap(r.bytes)
	// A product that wraps around gives a short block, which matters to one who looks for accesses beyond it.
	if !rest.IsConst() || rest.Int() < 0 || mayWrap && b.Checked {
		l.limitBytes(term.Sle(r.bytes, number(room)), o, room)
		count = term.UDiv(term.Sub(r.bytes, number(b.Head)), number(b.Unit))
		return term.Ite(term.Ult(r.bytes, number(b.Head)), number(0), count), alias.FitsInt(r.bytes)
	}
	if mayWrap && b.Unit > 1 {
		l.relyOn("the size of " + o.Name + " does not wrap around")
	}
	more := rest.Int() / b.Unit
	l.limitBytes(term.Sle(count, number((room-b.Head)/b.Unit-more)), o, room)
	count = term.Add(count, number(more))
	return count, alias.FitsInt(count)
}
