package alias

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// An object keeps the cells of its own type, however it is accessed. An access that does not match one of them is
// made of pieces: for each cell, and each distance at which one of its scalars may lie from the access, the bits
// that the two then share. Bytes are in little-endian order. Padding belongs to no cell, and keeps nothing.

// Piece is the bits that an access shares with a scalar.
type Piece struct {
	InCell, InAccess int // where they begin
	Width            int
}

// Pun is an access that lies within an object, but matches no cell.
type Pun struct {
	Object *Object
	When   *term.Term
	// Error is nil if the access has its pieces among the cases. There are none where it meets only padding.
	Error error
}

// maxPieces bounds those of one object in an access.
const maxPieces = 256

// Mask returns the bits of the cell that a case touches, or nil for all.
func (c Case) Mask() *term.Term {
	if c.Piece == nil || c.Cell.Opaque || c.Cell.Width == 1 {
		return nil
	}
	return term.Const(c.Cell.Width, term.Mask(c.Piece.Width)<<c.Piece.InCell)
}

// span returns the bits that a shape takes up, counted from its first byte.
func (s Shape) span() (from, to int) {
	switch {
	case s.BitField:
		return s.Shift, s.Shift + s.Width
	case s.Size == 0:
		return 0, s.Width
	}
	return 0, 8 * int(s.Size)
}

func (s Shape) bytes() int64 {
	_, to := s.span()
	return int64(to+7) / 8
}

// pun returns the pieces of an access, given the condition that it matches a cell.
func (t Target) pun(r Ref, shape Shape, allowed, matches *term.Term) Access {
	o, size := t.Object, shape.bytes()
	if size > o.Size || matches == allowed {
		return Access{}
	}
	inside := term.And(allowed, within(r.Address(), o.Address, uint64(o.Size-size+1)))
	var a Access
	for _, c := range o.Cells {
		if len(a.Cases) <= maxPieces && t.offsets.touches(size, c) {
			a.Cases = append(a.Cases, r.pieces(shape, c, t.offsets, inside)...)
		}
	}
	when := term.And(inside, term.Not(matches))
	switch {
	case len(a.Cases) > maxPieces:
		return Access{Puns: []Pun{{o, when, fmt.Errorf("an access to %s through a type of another size may meet too many of its members", o.Name)}}}
	case when != term.False && o.isPadded() && (len(a.Cases) > 0 || t.strays(size)):
		a.Puns = []Pun{{Object: o, When: when}}
	}
	return a
}

func (r Ref) pieces(shape Shape, c *Cell, at offsets, inside *term.Term) (cases []Case) {
	from, to := shape.span()
	cellFrom, cellTo := c.span()
	for ahead := 1 - c.Size; ahead < shape.bytes(); ahead++ {
		shift := 8 * int(ahead)
		low, high := max(from, cellFrom+shift), min(to, cellTo+shift)
		start := at.moved(ahead)
		if low >= high || ahead == 0 && shape.fits(c.Shape) || !start.meets(c.starts()) {
			continue
		}
		for _, one := range r.Member(ahead).cases(c, start) {
			one.When, one.Piece = term.And(inside, one.When), &Piece{low - shift - cellFrom, low - from, high - low}
			if one.When != term.False {
				cases = append(cases, one)
			}
		}
	}
	return cases
}

// strays reports whether an access may touch no cell. Arrays repeat themselves, so the first offsets tell.
func (t Target) strays(size int64) bool {
	at, last := t.offsets, t.Object.Size-size
	if !at.unbounded {
		last = min(last, at.high)
	}
	for offset, tries := at.low, 0; offset <= last && tries < maxPieces; offset, tries = offset+max(1, at.stride), tries+1 {
		touched := func(c *Cell) bool { return offsets{low: offset, high: offset}.touches(size, c) }
		if offset >= 0 && !slices.ContainsFunc(t.Object.Cells, touched) {
			return true
		}
	}
	return false
}

// LosesBits returns the condition that an access of a width is punned, and has a bit that no cell keeps.
func (a Access) LosesBits(width int) *term.Term {
	none := term.Const(width, 0)
	punned, kept := term.False, none
	for _, p := range a.Puns {
		punned = term.Or(punned, p.When)
	}
	for _, c := range a.Cases {
		if p := c.Piece; p != nil {
			punned = term.Or(punned, c.When)
			if c.Cell.isSolid() {
				kept = term.BitOr(kept, term.Ite(c.When, term.Const(width, term.Mask(p.Width)<<p.InAccess), none))
			}
		}
	}
	return term.And(punned, term.NonZero(term.BitNot(kept)))
}

// IsSolid reports whether the object keeps every bit.
func (o *Object) IsSolid() bool {
	return !o.isPadded() && !slices.ContainsFunc(o.Cells, func(c *Cell) bool { return !c.isSolid() })
}

// isSolid reports whether a shape keeps all the bits that it takes up, which a _Bool does not.
func (s Shape) isSolid() bool {
	from, to := s.span()
	return !s.Opaque && s.Width == to-from
}

func (o *Object) isPadded() bool {
	var bits int64
	for _, c := range o.Cells {
		from, to := c.span()
		bits += int64(to-from) * c.Elements()
	}
	return bits < 8*o.Size
}
