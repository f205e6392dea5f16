package alias

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// An access first finds its block, which is a subtraction if the analysis knows the pointer's offset and a mask
// otherwise. Then it is resolved as if that block were the only one.

// access is Target.access, but for blocks too.
func (m *Memory) access(t Target, r Ref, shape Shape, allowed *term.Term) Access {
	o := t.Object
	if o.Block == nil {
		return t.access(r, shape, allowed)
	}
	block, inBlock, found := o.locate(r)
	allowed = term.And(allowed, found)
	if c, index := t.element(inBlock, shape); c != nil {
		if !o.Many() && !inBlock.Pointer.IsConst() {
			allowed = term.And(allowed, o.owns(inBlock.Pointer))
		}
		return o.inBlock(block, Access{Cases: []Case{{Cell: c, When: allowed, Index: index}}})
	}
	m.roam(o)
	return o.inBlock(block, t.access(inBlock, shape, allowed))
}

// locate returns the address of a place's block, the same place in the first block, and when those are right.
func (o *Object) locate(r Ref) (block *term.Term, inBlock Ref, found *term.Term) {
	w := r.Pointer.Width()
	first := term.Const(w, o.Address)
	at := r.Targets.targets[slices.IndexFunc(r.Targets.targets, func(t Target) bool { return t.Object == o })].offsets
	if at.stride == 0 {
		offset := term.Const(w, uint64(at.low))
		block, r.Pointer = term.Sub(r.Pointer, offset), term.Add(first, offset)
		return block, r, o.HasSlot(block)
	}
	if unit := o.Block.Unit; unit > 0 && at.stride%unit == 0 { // so that *(p + i) is p[i]
		var count *term.Term
		count, r.Pointer = Divide(r.Pointer, unit)
		r = r.Element(Subscript{Index: count, Dimension: Dimension{Stride: unit}})
	}
	if !o.Many() {
		return first, r, term.True
	}
	block = o.slotOf(r.Pointer)
	r.Pointer = term.Add(first, term.Sub(r.Pointer, block))
	return block, r, o.HasSlot(block)
}

// element returns the cell and the index of a place that is plainly in the array of an open block, or nil.
// The index is not tested against the room that the block has, which would burden every proof.
func (t Target) element(r Ref, shape Shape) (*Cell, *term.Term) {
	b, at := t.Object.Block, t.offsets
	if !b.Open || b.Unit == 0 || at.stride%b.Unit != 0 || at.unbounded && b.Head > 0 || !at.unbounded && at.low < b.Head {
		return nil, nil
	}
	i := slices.IndexFunc(t.Object.Cells, func(c *Cell) bool {
		return c.Offset >= b.Head && len(c.Dimensions) == 1 && shape.fits(c.Shape) && (at.low-c.Offset)%b.Unit == 0
	})
	if i < 0 {
		return nil, nil
	}
	c, w := t.Object.Cells[i], r.Pointer.Width()
	index, rest := term.Const(w, 0), term.Add(r.Pointer, term.Const(w, uint64(r.Offset-c.Offset)-t.Object.Address))
	for _, s := range r.Subscripts {
		if steps := term.Resize(s.Index, w, true); s.Stride%b.Unit == 0 {
			index = term.Add(index, term.Mul(steps, term.Const(w, uint64(s.Stride/b.Unit))))
		} else {
			rest = term.Add(rest, term.Mul(steps, term.Const(w, uint64(s.Stride))))
		}
	}
	return c, term.Add(index, Quotient(rest, b.Unit))
}

// inBlock turns an access to the first block into one to the block at an address, and keeps it within that.
func (o *Object) inBlock(block *term.Term, a Access) Access {
	at := o.IndexOf(block)
	for i := range a.Cases {
		c := &a.Cases[i]
		c.Block = at
		c.When = term.And(c.When, o.Block.contains(*c))
		switch {
		case c.Index == nil:
			c.Index = at
		case at == nil:
			c.Index = c.Cell.AsIndex(c.Index)
		default:
			c.Index = term.Add(at, c.Cell.AsIndex(c.Index))
		}
	}
	a.Cases = slices.DeleteFunc(a.Cases, func(c Case) bool { return c.When == term.False })
	return a
}

// contains returns the condition that a case, whose index is still that within its block, lies before the block's end.
func (b *Block) contains(c Case) *term.Term {
	switch {
	case c.Cell.Offset < b.Head && b.Bytes != nil:
		bytes := b.Bytes.In(c.Block)
		return term.Ule(term.Const(bytes.Width(), uint64(c.Cell.starts().high+c.Cell.Size)), bytes)
	case c.Cell.Offset < b.Head || b.Length == nil:
		return term.True
	}
	perElement := c.Cell.Elements() / c.Cell.Dimensions[0].Count
	length, index := b.Length.In(c.Block), c.Index
	if perElement == 1 && length.Width() == term.IndexWidth && magnitude(index) < 1<<term.IndexWidth {
		index = term.Trunc(index, term.IndexWidth)
	}
	w := max(index.Width(), length.Width())
	return term.Ult(term.SignExt(index, w), term.Mul(term.ZeroExt(length, w), term.Const(w, uint64(perElement))))
}
