package cfront

import (
	"math"
	"math/big"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// A floating value that was converted from an integer remembers it, so that i < 1e7 is a test of integers.
// Wherever rounding could change the outcome, that is inexact.

// whole is an integer that has been converted to floating types.
type whole struct {
	integer value
	digits  int        // the fewest binary digits that one of those types keeps
	given   *term.Term // the condition without which the value may be any other, also one that is no integer
}

// digitsOf returns how many a floating type keeps at least, or 0 if that is not known.
func digitsOf(t *ctype.Type) int {
	return map[string]int{"float": 24, "double": 53, "long double": 53}[t.Unqualified().String()]
}

// wholeIn returns the integer that a value still stands for in a floating type, or nil.
func wholeIn(t *ctype.Type, v value) *whole {
	switch digits := digitsOf(t); {
	case digits == 0:
	case v.whole != nil:
		return &whole{v.whole.integer, min(digits, v.whole.digits), v.whole.given}
	case v.typ.IsWord() && !isChosen(v):
		return &whole{v, digits, term.True}
	}
	return nil
}

// compare returns the condition that the integer is in a relation to a finite number, which need not be of its type.
func (w *whole) compare(op ctree.Operator, x float64) *term.Term {
	t := w.integer.typ
	var rounded float64
	switch op {
	case "<", ">=":
		rounded = math.Ceil(x)
	case ">", "<=":
		rounded = math.Floor(x)
	default:
		if x != math.Trunc(x) {
			return term.Truth(op == "!=")
		}
		rounded = x
	}
	n, _ := big.NewFloat(rounded).Int(nil)
	switch {
	case t.Signed && n.IsInt64() && term.Const(t.Width, uint64(n.Int64())).Int() == n.Int64():
		return compare(op, w.integer.bits, term.Const(t.Width, uint64(n.Int64())), true)
	case !t.Signed && n.IsUint64() && n.BitLen() <= t.Width:
		return compare(op, w.integer.bits, term.Const(t.Width, n.Uint64()), false)
	}
	return term.Truth(holds(op, 0, rounded)) // beyond the type, so all of its values are on the side of 0
}

func (w *whole) limit() float64 { return math.Ldexp(1, w.digits) }

// isKept returns the condition that no conversion has rounded the integer.
func (w *whole) isKept() *term.Term {
	if w.integer.typ.Width <= w.digits {
		return term.True
	}
	return term.And(w.compare(">=", -w.limit()), w.compare("<=", w.limit()))
}

func (w *whole) wide() *term.Term { return term.Resize(w.integer.bits, 64, w.integer.typ.Signed) }

// compareWholes compares an integer with a constant, with another or with a root, if the operands are such.
func (l *lowerer) compareWholes(op ctree.Operator, a, b value) (result value, ok bool) {
	if a.whole == nil {
		op, a, b = mirrored[op], b, a
	}
	var outcome, sure *term.Term
	switch x, y := a.whole, b.whole; {
	case x == nil:
		return value{}, false
	case b.float != nil && (math.IsNaN(*b.float) || math.IsInf(*b.float, 0)):
		outcome, sure = term.Truth(holds(op, 0, *b.float)), term.True
	case b.float != nil:
		// Rounding keeps the order, so it takes no integer across a number below the limit, nor across one far beyond its type.
		size := math.Abs(*b.float)
		outcome = x.compare(op, *b.float)
		sure = term.Or(term.Truth(size < x.limit() || size > math.Ldexp(1, x.integer.typ.Width)), x.isKept())
	case y != nil:
		outcome, sure = compare(op, x.wide(), y.wide(), true), term.And(x.isKept(), y.isKept(), y.given)
	case b.fraction != nil && b.fraction.divisor == nil:
		outcome, sure = compareWithRoot(op, x, b.fraction.operand)
	default:
		return value{}, false
	}
	return fromCondition(l.truth(l.exactIf(term.And(sure, a.whole.given), value{typ: ctype.Bool, bits: term.FromBool(outcome, 1)}))), true
}

var mirrored = map[ctree.Operator]ctree.Operator{"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}

// wholeAs converts back to an integer type other than _Bool.
func (l *lowerer) wholeAs(w *whole, to *ctype.Type) value {
	lowest, beyond := 0.0, math.Ldexp(1, to.Width)
	if to.Signed {
		lowest, beyond = -beyond/2, beyond/2
	}
	return l.exactIf(term.And(w.given, w.isKept(), w.compare(">=", lowest), w.compare("<", beyond)), l.convert(w.integer, to))
}
