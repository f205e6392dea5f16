package cfront

import (
	"math"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"

	"github.com/dustin/go-humanize"
)

// measureBlock returns what must be recorded of the size of a new block.
func (l *lowerer) measureBlock(o *alias.Object, r request, resized bool) (facts []fact) {
	b := o.Block
	if !b.Open {
		return nil
	}
	if resized || b.Checked && b.Head > 0 {
		facts = append(facts, fact{l.sizeOf(o), r.bytes})
	}
	if b.Unit == 0 {
		return facts
	}
	count := l.countElements(o, r)
	if !b.Checked {
		l.relyOn("no access beyond a block or an array whose size is computed")
		return facts
	}
	l.stale = l.stale || b.Length == nil // accesses may have been lowered already
	b.Length = l.ghostOf(o, "length", term.IndexWidth)
	if b.Head > 0 {
		b.Bytes = l.sizeOf(o)
	}
	return append(facts, fact{b.Length, term.Trunc(count, term.IndexWidth)})
}

func (l *lowerer) sizeOf(o *alias.Object) *alias.Cell {
	return l.ghostOf(o, "bytes", l.unit.SizeT.Width)
}

// countElements returns those of a new open block, and leaves out the runs in which there is no room for them.
// A size that is plainly a multiple is not divided: proofs can follow n, but not n * 4 / 4.
func (l *lowerer) countElements(o *alias.Object, r request) *term.Term {
	b, w, room := o.Block, r.bytes.Width(), o.Size
	number := func(n int64) *term.Term { return term.Const(w, uint64(n)) }
	if w == term.IndexWidth && !b.Roams && !b.Several { // only indices reach into it, so the allocator's own limit is the only one
		room = math.MaxInt32
	}
	count, rest := alias.Divide(term.Sub(r.bytes, number(b.Head)), b.Unit)
	mayWrap, bound := r.overflows == nil && alias.MayWrap(r.bytes), humanize.IBytes(uint64(room))+" in a block"
	var fits *term.Term
	// A product that wraps around gives a short block, which matters to one who looks for accesses beyond it.
	if rest.IsConst() && rest.Int() >= 0 && (!mayWrap || !b.Checked) {
		more := rest.Int() / b.Unit
		count, fits = term.Add(count, number(more)), term.Sle(count, number((room-b.Head)/b.Unit-more))
		if mayWrap && b.Unit > 1 {
			bound += ", and no size that wraps around"
		}
	} else {
		count = term.Ite(term.Ult(r.bytes, number(b.Head)), number(0), term.UDiv(term.Sub(r.bytes, number(b.Head)), number(b.Unit)))
		fits = term.Sle(r.bytes, number(room))
	}
	switch fits {
	case term.True:
	case term.False:
		l.refuse("a block of more than %s is not supported here", humanize.IBytes(uint64(room)))
	default:
		l.limit(o, bound, room < manyBytes)
		l.assume(fits)
	}
	return count
}

// A program may well pass a limit that is lower than these.
const (
	manyBlocks = 1 << 16
	manyBytes  = 1 << 26
)

// limit tells the user that the runs in which an object needs more than there is room for are left out.
func (l *lowerer) limit(o *alias.Object, room string, tight bool) {
	fits := o.Name + " has at most " + room
	l.relyOn(fits)
	if tight {
		l.warn(fits, "only the runs are checked in which "+fits)
	}
}
