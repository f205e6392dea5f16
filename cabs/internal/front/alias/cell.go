package alias

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Shape is how a scalar lies in memory.
type Shape struct {
	Size     int64 // in bytes
	Width    int   // in bits
	Shift    int   // of a bit-field within its bytes
	BitField bool
	Opaque   bool // a union of the library or a float, which can only be copied or serve as a lock
}

// Dimension is one level of the arrays around a cell.
type Dimension struct{ Stride, Count int64 }

// Cell is one scalar member of an object, in all elements of the arrays around it.
type Cell struct {
	Shape
	Offset     int64 // in the first element
	Dimensions []Dimension
	Var        *ir.Var

	Object *Object
	holds  Set
	grown  int
}

// Holds returns what the values in the cell may point to.
func (c *Cell) Holds() Set { return c.holds }

// AsIndex gives a signed number the width of an index into the cell's array.
func (c *Cell) AsIndex(number *term.Term) *term.Term {
	return term.Resize(number, c.Var.Term.Sort().IndexWidth(), true)
}

// becomeArray gives the cell a new variable, an array of zeros.
func (c *Cell) becomeArray(shape term.Sort) {
	c.Var.Term = term.Var(c.Var.Term.Name(), shape.Holding(c.Width), c.Var.Term.Signed())
	c.Var.Init = term.Zero(c.Var.Term.Sort())
}

func (c *Cell) flatten(indices []*term.Term) *term.Term {
	if len(indices) == 0 {
		return nil
	}
	flat := term.IndexInto(c.Var.Term, 0)
	for i, d := range c.Dimensions {
		flat = term.Mul(flat, term.IndexInto(c.Var.Term, uint64(d.Count)))
		flat = term.Add(flat, c.AsIndex(indices[i]))
	}
	return flat
}

// gapless returns the cell with one dimension for those whose rows adjoin, which saves a division for each.
func (c *Cell) gapless() *Cell {
	flat := *c
	flat.Dimensions = nil
	for _, d := range c.Dimensions {
		if last := len(flat.Dimensions) - 1; last >= 0 && flat.Dimensions[last].Stride == d.Stride*d.Count {
			flat.Dimensions[last] = Dimension{d.Stride, d.Count * flat.Dimensions[last].Count}
		} else {
			flat.Dimensions = append(flat.Dimensions, d)
		}
	}
	return &flat
}

// Elements returns how many scalars the cell stands for.
func (c *Cell) Elements() int64 {
	n := int64(1)
	for _, d := range c.Dimensions {
		n *= d.Count
	}
	return n
}

func (c *Cell) offsetOf(element int64) int64 {
	offset := c.Offset
	for _, d := range slices.Backward(c.Dimensions) {
		offset, element = offset+element%d.Count*d.Stride, element/d.Count
	}
	return offset
}
