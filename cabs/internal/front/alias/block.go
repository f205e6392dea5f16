package alias

import (
	"math"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// An object may stand for blocks that are made while the program runs: those of one call of malloc, or the copies
// that several threads have of a local. Its cells and offsets describe one block.
//
// If several blocks can exist at once, each lies in a slot of its own, and every variable is an array. A scalar is
// kept at its block's address, plus its index within the block. So p->f is f[p], with no arithmetic.

// Block says how the blocks of an object lie in memory.
type Block struct {
	Layout
	// Slots is how many blocks there is room for, and Stride their distance. Both are 0 unless Several is set.
	Slots, Stride uint64
	// Checked is whether an access beyond a block must be noticed.
	Checked bool
	// Roams is whether the program computes addresses within an open block, which must then fit in Object.Size.
	Roams bool
	// Length has the number of elements of each open block, and Bytes its size. An access is not tested against a nil one.
	Length, Bytes *Cell
	// Own is the address of the running thread's copy of a local. If there are several, the client sets it to a variable.
	Own *term.Term
}

// Layout is a head followed by an array. Either may be empty.
type Layout struct {
	Head, Unit int64 // the bytes before the array, and those of an element
	Open       bool  // the size is known only at run time
	Vast       bool  // and the number of elements may then be more than an int holds
	Several    bool  // blocks may exist at once
}

// Many reports whether the object stands for several blocks, so that all its variables are arrays over them.
func (o *Object) Many() bool { return o.Block != nil && o.Block.Several }

// Reshape gives an object a new address, and takes in its cells, which describe one block. Several blocks all start as zeros.
func (m *Memory) Reshape(o *Object, layout Layout, checked bool) error {
	if o.Block == nil {
		o.Block = &Block{}
		m.blocks = append(m.blocks, o)
	}
	*o.Block = Block{Layout: layout, Checked: checked}
	o.ghosts, m.changed = nil, true
	for _, c := range o.Cells {
		if layout.Several || layout.Open && c.Offset >= layout.Head && (layout.Vast || len(c.Dimensions) > 1) {
			c.becomeArray(m.byAddress())
		}
		m.adopt(o, c)
	}
	return m.placeBlocks()
}

// byAddress returns the shape of the arrays whose indices are as wide as pointers.
func (m *Memory) byAddress() term.Sort {
	return term.Sort{Array: true, Wide: m.width == term.WideIndexWidth}
}

// Lengthen gives an array of scalars, whose address is not yet taken, as many elements as the address space allows.
func (m *Memory) Lengthen(o *Object, count int64) {
	c := o.Cells[0]
	c.becomeArray(m.byAddress())
	c.Dimensions[0].Count, c.Var.Extents[0], o.Size = count, uint64(count), count*c.Size
	m.adopt(o, c)
}

// GhostOfEach returns a Ghost that has some bits for each block of an object.
func (m *Memory) GhostOfEach(o *Object, role string, width int) *Cell {
	if o.Many() {
		return m.Ghost(o, role, m.byAddress().Holding(width))
	}
	return m.Ghost(o, role, term.Bits(width))
}

// Ghost returns a variable that says something about an object, and that the same threads see. It starts at zero.
func (m *Memory) Ghost(o *Object, role string, sort term.Sort) *Cell {
	variable := term.Var(o.Name+"$"+role, sort, false)
	if i := slices.IndexFunc(o.ghosts, func(c *Cell) bool { return c.Var.Term == variable }); i >= 0 {
		return o.ghosts[i]
	}
	c := &Cell{Var: &ir.Var{Term: variable, Init: term.Zero(sort)}}
	o.ghosts = append(o.ghosts, c)
	m.adopt(o, c)
	return c
}

// Variables returns those of an object's cells and ghosts.
func (o *Object) Variables() (variables []*ir.Var) {
	for _, c := range slices.Concat(o.Cells, o.ghosts) {
		variables = append(variables, c.Var)
	}
	return variables
}

// IndexOf returns where the arrays of an object keep the block at an address, or nil if there is only one.
func (o *Object) IndexOf(block *term.Term) *term.Term {
	if !o.Many() {
		return nil
	}
	return block
}

// HasSlot returns the condition that the address of a block is one of the object's.
func (o *Object) HasSlot(block *term.Term) *term.Term {
	switch {
	case !o.Many():
		return term.Eq(block, term.Const(block.Width(), o.Address))
	case block == o.Block.Own:
		return term.True
	}
	return within(block, o.Address, o.Block.Slots*o.Block.Stride)
}

// Starts returns the condition that a pointer is to the first byte of one of the target's blocks.
func (t Target) Starts(pointer *term.Term) *term.Term {
	switch o := t.Object; {
	case !t.offsets.meets(offsets{}):
		return term.False
	case o.Many() && t.offsets.stride != 0:
		return term.And(o.HasSlot(pointer), term.Eq(o.slotOf(pointer), pointer))
	}
	return t.Object.HasSlot(pointer)
}

// AtStart reports whether the target is the first byte of its object, and no other.
func (t Target) AtStart() bool { return t.offsets == offsets{} }

// slotOf returns the address of the block that a pointer lies in or near. A block fills at most half of its slot.
func (o *Object) slotOf(pointer *term.Term) *term.Term {
	w, stride := pointer.Width(), o.Block.Stride
	return term.BitAnd(term.Add(pointer, term.Const(w, stride/4)), term.Const(w, -stride))
}

// In returns the value of a scalar for a block, which is nil if there is only one.
func (c *Cell) In(block *term.Term) *term.Term {
	if block == nil {
		return c.Var.Term
	}
	return term.Select(c.Var.Term, block)
}

// Setting returns the assignment that gives a scalar a value for a block, if a condition holds.
func (c *Cell) Setting(block, when, value *term.Term) ir.Assign {
	if block != nil {
		value = term.Store(c.Var.Term, block, value)
	}
	return ir.Assign{Var: c.Var.Term, Value: term.Ite(when, value, c.Var.Term)}
}

func (m *Memory) roam(o *Object) {
	if b := o.Block; b != nil && b.Open && !b.Roams {
		b.Roams, m.changed = true, true
	}
}

// Divide writes a sum as count*unit + rest. The count has the multiples of unit that are plain to see.
func Divide(sum *term.Term, unit int64) (count, rest *term.Term) {
	w := sum.Width()
	count = term.Const(w, 0)
	switch sum.Op() {
	case term.OpAdd, term.OpSub:
		left, _ := Divide(sum.Arg(0), unit)
		right, _ := Divide(sum.Arg(1), unit)
		count = sum.With(left, right)
	case term.OpNeg:
		count, _ = Divide(sum.Arg(0), unit)
		count = term.Neg(count)
	case term.OpMul:
		if factor := sum.Arg(1); factor.IsConst() && factor.Int()%unit == 0 {
			count = term.Mul(sum.Arg(0), term.Const(w, uint64(factor.Int()/unit)))
		}
	}
	return count, term.Sub(sum, term.Mul(count, term.Const(w, uint64(unit))))
}

// FitsInt reports whether a count is negative or at most the greatest int, going by its form.
func FitsInt(count *term.Term) bool {
	return magnitude(count) <= math.MaxInt32 || count.Op() == term.OpSignExt && count.Arg(0).Width() <= term.IndexWidth
}

// MayWrap reports whether a sum or a product may be too large for its width, going by its form.
func MayWrap(t *term.Term) bool { return magnitude(t) >= float64(term.Mask(t.Width()-1)) }
