package alias

import (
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
	// Confined says that a place beyond the array that Pointer points into is out of range, though it lie in the same object.
	Confined bool
	Indexed  bool // it asks for a computed index even in a short array
}

// Subscript adds Index times Stride to a place.
type Subscript struct {
	Index     *term.Term // signed, and at least term.IndexWidth wide
	Dimension            // Count is 0 if a pointer was subscripted, not an array
	Within    *term.Term // nil, or the condition that the index is in the range of a variable-length array
}

// Member returns the place some bytes further on.
func (r Ref) Member(offset int64) Ref {
	r.Offset += offset
	return r
}

// Element returns the place of an element.
func (r Ref) Element(s Subscript) Ref {
	r.Subscripts = append(slices.Clip(r.Subscripts), s)
	return r
}

// InRange returns the condition that each subscript of an array is within it.
func (r Ref) InRange() *term.Term {
	in := term.True
	for _, s := range r.Subscripts {
		if s.Within != nil {
			in = term.And(in, s.Within)
		}
		if s.Count > 0 {
			in = term.And(in, term.Ult(s.Index, term.Const(s.Index.Width(), uint64(s.Count))))
		}
	}
	return in
}

// Address returns &r, and what that may point to.
func (m *Memory) Address(r Ref) (*term.Term, Set, error) {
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
	return m.Advance(r.Pointer, r.Targets, r.distance()), r.reach(), nil
}

// distance returns the bytes from the pointer to the place.
func (r Ref) distance() *term.Term {
	w := r.Pointer.Width()
	sum := term.Const(w, uint64(r.Offset))
	for _, s := range r.Subscripts {
		sum = term.Add(sum, term.Mul(term.Resize(s.Index, w, true), term.Const(w, uint64(s.Stride))))
	}
	return sum
}

// Address returns that of a place that is reached through a pointer.
func (r Ref) Address() *term.Term { return term.Add(r.Pointer, r.distance()) }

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
	When  *term.Term // no two cases hold together, unless both are pieces
	Index *term.Term // nil unless the cell is an array
	Piece *Piece     // nil if the access matches the cell
	Block *term.Term // the address of the block, which is part of Index; nil unless the object has many
}

// Access is what an lvalue may stand for.
type Access struct {
	// Cases are the paper's targets, each with its condition.
	Cases []Case
	// Puns are the ways to meet an object that the cases may leave out. If none holds either, the access is out of range or the pointer invalid.
	Puns []Pun
}

// Valid returns the condition that one of the cases or puns holds.
func (a Access) Valid() *term.Term {
	some := term.False
	for _, c := range a.Cases {
		some = term.Or(some, c.When)
	}
	for _, p := range a.Puns {
		some = term.Or(some, p.When)
	}
	return some
}

// Unless returns an access that meets nothing where a condition holds.
func (a Access) Unless(skipped *term.Term) Access {
	for i, c := range a.Cases {
		a.Cases[i].When = term.And(c.When, term.Not(skipped))
	}
	for i, p := range a.Puns {
		a.Puns[i].When = term.And(p.When, term.Not(skipped))
	}
	return a
}

// Resolve describes an access by a thread, which is nil for a predicate.
func (m *Memory) Resolve(r Ref, shape Shape, by *Thread) Access {
	if r.Object != nil {
		return m.named(r, shape)
	}
	var all Access
	targets := r.reach().targets
	for _, t := range targets {
		o := t.Object
		if o.Storage == Automatic && by != nil && o.Owner != by {
			m.Share(o)
		}
		allowed := r.InRange()
		if len(targets) > 1 {
			m.changed, o.mingled = m.changed || !o.mingled, true
			if m.far(r.distance()) {
				allowed = term.And(allowed, o.owns(r.Pointer))
			}
		}
		one := m.access(t, r, shape, allowed)
		all.Cases, all.Puns = append(all.Cases, one.Cases...), append(all.Puns, one.Puns...)
	}
	return all
}

func (t Target) access(r Ref, shape Shape, allowed *term.Term) (a Access) {
	cells := r.confinement(t.Object, shape)
	confined := cells != nil
	if !confined {
		cells = t.Object.Cells
	}
	if t.offsets.stride == 0 { // one comparison decides, and all else is constant
		only := term.Const(r.Pointer.Width(), t.Object.Address+uint64(t.offsets.low))
		r, allowed = Ref{Pointer: only}, term.And(allowed, term.Eq(r.Address(), only))
	}
	for _, cell := range cells {
		if !shape.fits(cell.Shape) || t.offsets.misses(max(1, shape.Size), cell) || !t.offsets.meets(cell.starts()) {
			continue
		}
		for _, c := range r.cases(cell, t.offsets) {
			c.When = term.And(c.When, allowed)
			if c.When != term.False {
				a.Cases = append(a.Cases, c)
			}
		}
	}
	if confined {
		return a
	}
	pun := t.pun(r, shape, allowed, a.Valid())
	return Access{Cases: append(a.Cases, pun.Cases...), Puns: pun.Puns}
}

// fits reports whether an access of one shape may use a cell of another. An
// opaque access without a size is a lock's, which the library alone looks into.
func (s Shape) fits(cell Shape) bool {
	if s.Opaque && s.Size == 0 {
		return cell.Width == s.Width && !cell.BitField
	}
	return s == cell
}

func (m *Memory) named(r Ref, shape Shape) Access {
	same := func(s Subscript, d Dimension) bool { return s.Dimension == d }
	for _, c := range r.Object.Cells {
		if c.Offset != r.Offset || !shape.fits(c.Shape) || !slices.EqualFunc(r.Subscripts, c.Dimensions, same) {
			continue
		}
		indices := make([]*term.Term, len(r.Subscripts))
		for i, s := range r.Subscripts {
			indices[i] = s.Index
		}
		return Access{Cases: []Case{{Cell: c, When: r.InRange(), Index: c.flatten(indices)}}}
	}
	// A member of a union. Its address cancels out, so the object need not have one.
	r.Pointer, r.Targets = term.Const(m.width, r.Object.Address), To(r.Object)
	return r.reach().targets[0].access(r, shape, r.InRange())
}

// maxEnumerated is the size of the arrays for which a pointer is compared with
// each element's address: p == &a[1] is a better predicate than a quotient.
const maxEnumerated = 8

func (r Ref) cases(c *Cell, at offsets) []Case {
	address, w := r.Address(), r.Pointer.Width()
	start := term.Const(w, c.Object.Address+uint64(c.Offset))
	computed := slices.ContainsFunc(r.Subscripts, func(s Subscript) bool { return !s.Index.IsConst() })
	switch {
	case len(c.Dimensions) == 0:
		return []Case{{Cell: c, When: term.Eq(address, start)}}
	case c.Elements() <= maxEnumerated && !computed && !r.Indexed:
		var cases []Case
		for i := range c.Elements() {
			if offset := c.offsetOf(i); at.meets(offsets{low: offset, high: offset}) {
				when := term.Eq(address, term.Const(w, c.Object.Address+uint64(offset)))
				cases = append(cases, Case{Cell: c, When: when, Index: term.IndexInto(c.Var.Term, uint64(i))})
			}
		}
		return cases
	case len(c.Dimensions) == 1 && at.stride%c.Dimensions[0].Stride == 0:
		return []Case{r.aligned(c, start)}
	}
	when, rest := term.True, term.Sub(address, start)
	var indices []*term.Term
	flat := c.gapless()
	for _, d := range flat.Dimensions {
		stride := term.Const(w, uint64(d.Stride))
		i := term.UDiv(rest, stride)
		indices, rest = append(indices, i), term.URem(rest, stride)
		when = term.And(when, term.Ult(i, term.Const(w, uint64(d.Count))))
	}
	return []Case{{Cell: c, When: term.And(when, term.Not(term.NonZero(rest))), Index: flat.flatten(indices)}}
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
	index = term.Add(index, Quotient(term.Sub(r.Address(), start), d.Stride))
	return Case{Cell: c, When: term.Ult(index, term.Const(w, uint64(d.Count))), Index: c.AsIndex(index)}
}

// Quotient divides a signed number of bytes by a size that it is a multiple of.
func Quotient(bytes *term.Term, size int64) *term.Term {
	if size&(size-1) == 0 {
		return term.AShr(bytes, term.Const(bytes.Width(), uint64(bits.TrailingZeros64(uint64(size)))))
	}
	return term.SDiv(bytes, term.Const(bytes.Width(), uint64(size)))
}
