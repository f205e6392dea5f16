package alias

import (
	"fmt"
	"math/bits"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Ref is an lvalue: a place in a named object, or at some distance from a pointer.
type Ref struct {
	Object  *Object // nil if the place is reached through Pointer
	Pointer *term.Term
	Targets Set // of Pointer

	Offset     int64
	Subscripts []Subscript
	member     bool // of a struct or an array, so its type is as declared
}

// Subscript adds Index times Stride to a place.
type Subscript struct {
	Index     *term.Term // signed, and at least term.IndexWidth wide
	Dimension            // Count is 0 if a pointer was subscripted, not an array
}

// Member returns the place some bytes further on.
func (r Ref) Member(offset int64) Ref {
	r.Offset, r.member = r.Offset+offset, true
	return r
}

// Element returns the place of an element.
func (r Ref) Element(s Subscript) Ref {
	r.Subscripts, r.member = append(slices.Clip(r.Subscripts), s), r.member || s.Count > 0
	return r
}

// InRange returns the condition that each subscript of an array is within it.
func (r Ref) InRange() *term.Term {
	in := term.True
	for _, s := range r.Subscripts {
		if s.Count > 0 {
			in = term.And(in, term.Ult(s.Index, term.Const(s.Index.Width(), uint64(s.Count))))
		}
	}
	return in
}

// Address returns &r as a pointer to things of a size, and what that may point to.
func (m *Memory) Address(r Ref, size int64) (*term.Term, Set, error) {
	if r.Object != nil {
		base, err := m.Expose(r.Object)
		if err != nil {
			return nil, Set{}, err
		}
		r.Pointer, r.Targets = base, To(r.Object)
	}
	// An address may lie outside its array, to be brought back by more arithmetic.
	r.Subscripts = slices.Clone(r.Subscripts)
	for i := range r.Subscripts {
		r.Subscripts[i].Count = 0
	}
	targets := r.reach()
	for i := range targets.targets {
		if r.member {
			targets.targets[i].chars = size == 1
		}
	}
	return r.address(), targets, nil
}

func (r Ref) address() *term.Term {
	w := r.Pointer.Width()
	sum := term.Add(r.Pointer, term.Const(w, uint64(r.Offset)))
	for _, s := range r.Subscripts {
		sum = term.Add(sum, term.Mul(term.Resize(s.Index, w, true), term.Const(w, uint64(s.Stride))))
	}
	return sum
}

func (r Ref) reach() Set {
	targets := r.Targets.Moved(r.Offset)
	for _, s := range r.Subscripts {
		if s.Index.IsConst() {
			targets = targets.Moved(s.Index.Int() * s.Stride)
		} else {
			targets = targets.Indexed(s.Stride, s.Count)
		}
	}
	return targets
}

// Case is one of the variables that an lvalue may stand for.
type Case struct {
	Cell  *Cell
	When  *term.Term // no two cases hold together
	Index *term.Term // nil unless the cell is an array
}

// Resolve returns the cases of an access by a thread: the paper's targets, each
// with its condition. Where none holds, the access is out of range or the pointer invalid.
// The thread is nil for a predicate.
func (m *Memory) Resolve(r Ref, shape Shape, by *Thread) ([]Case, error) {
	if r.Object != nil {
		return r.named(shape)
	}
	var cases []Case
	for _, t := range r.reach().targets {
		if o := t.Object; o.Storage == Automatic && by != nil && o.Owner != by {
			if err := m.escape(o); err != nil {
				return nil, err
			}
		}
		t.chars = t.chars || r.member
		cells, err := t.cells(shape)
		if err != nil {
			return nil, err
		}
		for _, c := range cells {
			cases = append(cases, r.cases(c, t.offsets)...)
		}
	}
	inRange := r.InRange()
	for i := range cases {
		cases[i].When = term.And(cases[i].When, inRange)
	}
	return slices.DeleteFunc(cases, func(c Case) bool { return c.When == term.False }), nil
}

// fits reports whether an access of one shape may use a cell of another. An
// opaque access without a size is a lock's, which the library alone looks into.
func (s Shape) fits(cell Shape) bool {
	if s.Opaque && s.Size == 0 {
		return cell.Width == s.Width && !cell.BitField
	}
	return s == cell
}

func punned(o *Object) error {
	return fmt.Errorf("an access to %s through a type of another size is not supported", o.Name)
}

func (r Ref) named(shape Shape) ([]Case, error) {
	for _, c := range r.Object.Cells {
		if c.Offset != r.Offset || !shape.fits(c.Shape) || len(c.Dimensions) != len(r.Subscripts) {
			continue
		}
		indices := make([]*term.Term, len(r.Subscripts))
		for i, s := range r.Subscripts {
			indices[i] = s.Index
		}
		return []Case{{c, r.InRange(), c.flatten(indices)}}, nil
	}
	return nil, punned(r.Object)
}

// cells returns those that an access of a shape may hit.
func (t Target) cells(shape Shape) ([]*Cell, error) {
	var hit []*Cell
	clash := false
	for _, c := range t.Object.Cells {
		switch {
		case t.offsets.misses(max(1, shape.Size), c):
		case shape.fits(c.Shape) && t.offsets.meets(c.starts()):
			hit = append(hit, c)
		case !shape.BitField || !c.BitField:
			clash = clash || t.offsets.overlaps(max(1, shape.Size), c)
		}
	}
	// Next to a hit, a clash comes from the analysis's imprecision or breaks C's
	// aliasing rules. But those let a pointer to characters walk over anything.
	if clash && (len(hit) == 0 || shape.Size == 1 && !t.chars && t.offsets.stride != 0) {
		return nil, punned(t.Object)
	}
	return hit, nil
}

func (c *Cell) flatten(indices []*term.Term) *term.Term {
	if len(indices) == 0 {
		return nil
	}
	flat := term.Const(term.IndexWidth, 0)
	for i, d := range c.Dimensions {
		flat = term.Mul(flat, term.Const(term.IndexWidth, uint64(d.Count)))
		flat = term.Add(flat, term.Trunc(indices[i], term.IndexWidth))
	}
	return flat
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

// Locate returns the cell that has a scalar at an offset, and the scalar's index in it.
func (o *Object) Locate(offset int64, shape Shape) (*Cell, int64) {
	for _, c := range o.Cells {
		rest, element := offset-c.Offset, int64(0)
		for _, d := range c.Dimensions {
			i := max(0, min(rest/d.Stride, d.Count-1))
			rest, element = rest-i*d.Stride, element*d.Count+i
		}
		if rest == 0 && shape == c.Shape {
			return c, element
		}
	}
	return nil, 0
}

// maxEnumerated is the size of the arrays for which a pointer is compared with
// each element's address: p == &a[1] is a better predicate than a quotient.
const maxEnumerated = 8

func (r Ref) cases(c *Cell, at offsets) []Case {
	address, w := r.address(), r.Pointer.Width()
	start := term.Const(w, c.Object.Address+uint64(c.Offset))
	computed := slices.ContainsFunc(r.Subscripts, func(s Subscript) bool { return !s.Index.IsConst() })
	switch {
	case len(c.Dimensions) == 0:
		return []Case{{Cell: c, When: term.Eq(address, start)}}
	case c.Elements() <= maxEnumerated && !computed:
		var cases []Case
		for i := range c.Elements() {
			if offset := c.offsetOf(i); at.meets(offsets{low: offset, high: offset}) {
				when := term.Eq(address, term.Const(w, c.Object.Address+uint64(offset)))
				cases = append(cases, Case{c, when, term.Const(term.IndexWidth, uint64(i))})
			}
		}
		return cases
	case len(c.Dimensions) == 1 && at.stride%c.Dimensions[0].Stride == 0:
		return []Case{r.aligned(c, start)}
	}
	when, rest := term.True, term.Sub(address, start)
	var indices []*term.Term
	for _, d := range c.Dimensions {
		stride := term.Const(w, uint64(d.Stride))
		i := term.UDiv(rest, stride)
		indices, rest = append(indices, i), term.URem(rest, stride)
		when = term.And(when, term.Ult(i, term.Const(w, uint64(d.Count))))
	}
	return []Case{{c, term.And(when, term.Not(term.NonZero(rest))), c.flatten(indices)}}
}

// aligned keeps subscripts out of the quotient, so that p[i] is a[i] once p is known to be a.
func (r Ref) aligned(c *Cell, start *term.Term) Case {
	d, w := c.Dimensions[0], start.Width()
	index := term.Const(w, 0)
	r.Subscripts = slices.DeleteFunc(slices.Clone(r.Subscripts), func(s Subscript) bool {
		if s.Stride == d.Stride {
			index = term.Add(index, term.Resize(s.Index, w, true))
		}
		return s.Stride == d.Stride
	})
	index = term.Add(index, Quotient(term.Sub(r.address(), start), d.Stride))
	return Case{c, term.Ult(index, term.Const(w, uint64(d.Count))), term.Trunc(index, term.IndexWidth)}
}

// Quotient divides a signed number of bytes by a size that it is a multiple of.
func Quotient(bytes *term.Term, size int64) *term.Term {
	if size&(size-1) == 0 {
		return term.AShr(bytes, term.Const(bytes.Width(), uint64(bits.TrailingZeros64(uint64(size)))))
	}
	return term.SDiv(bytes, term.Const(bytes.Width(), uint64(size)))
}
