package cfront

import (
	"math"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// Work is shared out by ceil((double)n / threads), and divisors are tried while i <= sqrt(n). Such a quotient or root of
// integers is too far from the next integer to be rounded to it, so it is cut off and compared as the real number is.

// fraction is a floating quotient of two integers or, without a divisor, the square root of one.
type fraction struct{ operand, divisor *whole }

// asWhole returns the integer that a floating value is, or nil.
func asWhole(v value) *whole {
	if x := v.float; x != nil && *x == math.Trunc(*x) && math.Abs(*x) <= math.MaxInt32 {
		return wholeIn(v.typ, integer(int64(*x)))
	}
	return v.whole
}

func quotientOf(a, b value) value {
	v := constant(a.typ, 0)
	if x, y := asWhole(a), asWhole(b); x != nil && y != nil {
		v.fraction = &fraction{x, y}
	}
	return v
}

// isModest returns the condition that the integer is at least some number, and has a digit to spare.
func (w *whole) isModest(least float64) *term.Term {
	return term.And(w.given, w.compare(">=", least), w.compare("<", w.limit()/2))
}

// rounded returns the integer below a quotient, or above it.
func (l *lowerer) rounded(f *fraction, up bool) *whole {
	t := ctype.Int
	if max(f.operand.integer.typ.Width, f.divisor.integer.typ.Width) > intWidth || !f.operand.integer.typ.Signed || !f.divisor.integer.typ.Signed {
		t = l.unit.LongLong
	}
	a, b := l.convert(f.operand.integer, t).bits, l.convert(f.divisor.integer, t).bits
	n := term.SDiv(a, b)
	if up {
		n = term.Add(n, term.FromBool(term.NonZero(term.SRem(a, b)), t.Width))
	}
	sure := term.And(f.operand.isModest(0), f.divisor.isModest(1))
	return &whole{integer: value{typ: t, bits: n}, digits: f.operand.digits, given: sure}
}

// fractionCall returns the result of a function of <math.h>, of which something is known if it makes or rounds a fraction.
func (l *lowerer) fractionCall(name string, arg value, result *ctype.Type) value {
	v := constant(result, 0)
	switch f := arg.fraction; {
	case name == "sqrt" && arg.whole != nil && arg.whole.integer.typ.Width <= intWidth:
		v.fraction = &fraction{operand: arg.whole}
	case f == nil || f.divisor == nil:
	case name == "ceil" || name == "ceilf":
		v.whole = l.rounded(f, true)
	case name == "floor" || name == "floorf":
		v.whole = l.rounded(f, false)
	}
	return v
}

// compareWithRoot compares an integer of up to 32 bits, whose square therefore fits in 64.
func compareWithRoot(op ctree.Operator, x, radicand *whole) (outcome, sure *term.Term) {
	sure = term.And(x.isModest(0), radicand.isModest(0), term.Truth(x.integer.typ.Width <= intWidth))
	return compare(op, term.Mul(x.wide(), x.wide()), radicand.wide(), false), sure
}
