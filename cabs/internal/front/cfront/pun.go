package cfront

import (
	"math"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

const unkeptBytes = "the bytes of padding, of a lock or of a floating-point value"

// pieced is some of the bits of a punned read, which it has if a condition holds.
type pieced struct {
	when, bits *term.Term
	mask       uint64
}

// assemble returns what an access reads if it is punned, and otherwise another term.
func (l *lowerer) assemble(access alias.Access, width int, otherwise *term.Term) *term.Term {
	zero, all := term.Const(width, 0), term.Mask(width)
	punned, bits, known := term.False, zero, zero
	for _, pun := range access.Puns {
		punned = term.Or(punned, pun.When)
	}
	var whole []pieced
	for _, p := range l.gather(access.Cases, width) {
		if p.mask == all {
			whole = append(whole, p)
			continue
		}
		punned, bits = term.Or(punned, p.when), term.BitOr(bits, term.Ite(p.when, p.bits, zero))
		known = term.BitOr(known, term.Ite(p.when, term.Const(width, p.mask), zero))
	}
	if punned != term.False && !slices.ContainsFunc(whole, func(p pieced) bool { return p.when == punned }) {
		unknown := term.BitAnd(l.inexactInput(term.Bits(width), false, unkeptBytes), term.BitNot(known))
		bits = term.Ite(term.Eq(known, term.Const(width, all)), bits, term.BitOr(bits, unknown))
		otherwise = term.Ite(punned, bits, otherwise)
	}
	for _, p := range whole {
		otherwise = term.Ite(p.when, p.bits, otherwise)
	}
	return otherwise
}

// gather joins the pieces that have the same condition.
func (l *lowerer) gather(cases []alias.Case, width int) (all []pieced) {
	for _, c := range cases {
		if c.Piece == nil {
			continue
		}
		i := slices.IndexFunc(all, func(p pieced) bool { return p.when == c.When })
		if i < 0 {
			i, all = len(all), append(all, pieced{when: c.When, bits: term.Const(width, 0)})
		}
		if p := c.Piece; !c.Cell.Opaque && p.InAccess < width {
			all[i].bits = term.BitOr(all[i].bits, moveBits(l.contents(c), p.InCell, p.InAccess, p.Width, width))
			all[i].mask |= term.Mask(p.Width) << p.InAccess & term.Mask(width)
		}
	}
	return all
}

// moveBits returns a term of a width that has some bits of another, and zeros around them.
func moveBits(t *term.Term, from, to, count, width int) *term.Term {
	if from >= t.Width() || to >= width {
		return term.Const(width, 0)
	}
	bits := term.Trunc(term.LShr(t, term.Const(t.Width(), uint64(from))), min(count, t.Width()-from))
	return term.Shl(term.Resize(bits, width, false), term.Const(width, uint64(to)))
}

// spliced returns the scalar of a case after a value is written to it.
func (l *lowerer) spliced(c alias.Case, old *term.Term, v value) *term.Term {
	p, w := c.Piece, c.Cell.Width
	if p == nil {
		return v.bits
	}
	bits, from := representation(v), p.InAccess
	if bits == nil {
		bits, from = l.inexactInput(term.Bits(w), false, unkeptBytes), 0
	}
	kept := term.BitAnd(old, term.Const(w, ^(term.Mask(min(p.Width, 64))<<p.InCell)))
	return term.BitOr(kept, moveBits(bits, from, p.InCell, p.Width, w))
}

// representation returns the bits that a scalar has in memory, or nil if they are not known.
func representation(v value) *term.Term {
	switch {
	case !isInert(v.typ):
		return v.bits
	case v.float == nil || math.IsNaN(*v.float):
		return nil
	case v.typ.Size() == ctype.Int.Size():
		return term.Const(32, uint64(math.Float32bits(float32(*v.float))))
	}
	return term.Const(64, math.Float64bits(*v.float))
}
