package glance

import (
	"fmt"

	"bboom/cabs/internal/logic/term"
)

// The circuit of a product or a quotient is large, and a solver sees through few of them. So each becomes a
// variable, about which some lemmas say what programs rely on when they hand out the parts of an array.

// abstraction does so for one question.
type abstraction struct {
	rewrite func(*term.Term) *term.Term
	hidden  []hidden
	lemmas  []*term.Term
}

// hidden is an operation that a variable stands for, with its operands abstracted.
type hidden struct {
	original, a, b, result *term.Term
}

// abstract returns conditions that can hold if the given ones can.
func abstract(conditions []*term.Term) []*term.Term {
	var x abstraction
	x.rewrite = term.Rewriter(x.hide)
	simplify := term.NewBounds(term.AnyValue).Simplifier()
	abstracted := make([]*term.Term, len(conditions))
	for i, c := range conditions {
		abstracted[i] = x.rewrite(simplify(c))
	}
	return append(abstracted, x.lemmas...)
}

func isProduct(t *term.Term) bool   { return t.Op() == term.OpMul && !t.Arg(1).IsConst() }
func isQuotient(t *term.Term) bool  { return t.Op() == term.OpSDiv || t.Op() == term.OpUDiv }
func isRemainder(t *term.Term) bool { return t.Op() == term.OpSRem || t.Op() == term.OpURem }
func isSigned(t *term.Term) bool    { return t.Op() == term.OpSDiv || t.Op() == term.OpSRem }

func (x *abstraction) hide(t *term.Term) *term.Term {
	if t.Op() == term.OpTrunc && isProduct(t.Arg(0)) {
		return x.rewrite(term.Mul(term.Trunc(t.Arg(0).Arg(0), t.Width()), term.Trunc(t.Arg(0).Arg(1), t.Width())))
	}
	if isRemainder(t) && t.Arg(1) == term.Const(t.Width(), 2) { // a test of parity
		a := x.rewrite(t.Arg(0))
		bit := term.BitAnd(a, term.Const(t.Width(), 1))
		return term.Ite(term.Or(term.Truth(!isSigned(t)), natural(a)), bit, term.Neg(bit))
	}
	if !isQuotient(t) && !isRemainder(t) && !isProduct(t) {
		return nil
	}
	h := hidden{original: t, a: x.rewrite(t.Arg(0)), b: x.rewrite(t.Arg(1))}
	h.result = term.Var(fmt.Sprint("hidden#", len(x.hidden)), t.Sort(), false)
	for _, other := range x.hidden {
		if other.original.Op() == t.Op() && other.result.Sort() == t.Sort() {
			x.lemma(term.And(term.Eq(h.a, other.a), term.Eq(h.b, other.b)), term.Eq(h.result, other.result))
		}
	}
	if t.Op() == term.OpMul {
		x.describeShare(h)
	} else {
		x.describeDivision(h)
	}
	x.hidden = append(x.hidden, h)
	return h.result
}

func (x *abstraction) lemma(given *term.Term, follow ...*term.Term) {
	x.lemmas = append(x.lemmas, term.Implies(given, term.And(follow...)))
}

// natural returns the condition that numbers are the same with a sign as without.
func natural(numbers ...*term.Term) *term.Term {
	all := term.True
	for _, n := range numbers {
		all = term.And(all, term.Sle(term.Const(n.Width(), 0), n))
	}
	return all
}

func (x *abstraction) describeDivision(h hidden) {
	w, plain := h.a.Width(), term.NonZero(h.b)
	if isSigned(h.original) {
		plain = term.And(plain, natural(h.a, h.b))
	}
	if isRemainder(h.original) {
		x.lemma(plain, term.Ult(h.result, h.b))
		x.lemma(term.And(plain, term.Ult(h.a, h.b)), term.Eq(h.result, h.a))
		x.lemma(term.And(plain, term.Ule(h.b, h.a), term.Ult(term.Sub(h.a, h.b), h.b)), term.Eq(h.result, term.Sub(h.a, h.b)))
	}
	if !h.b.IsConst() || h.b.Int() <= 0 {
		return
	}
	most := term.Const(w, term.Mask(w)/h.b.Uint())
	// This is how a pointer holds an index.
	if whole := term.Divide(h.a, h.b.Int()); whole != nil {
		exact, half := term.Const(w, 0), term.Const(w, most.Uint()/2)
		if isQuotient(h.original) {
			exact = whole
		}
		fits := term.Ule(whole, half)
		if isSigned(h.original) {
			fits = term.Or(fits, term.Ule(term.Neg(whole), half))
		}
		x.lemma(fits, term.Eq(h.result, exact))
		return
	}
	if isQuotient(h.original) {
		multiple := term.Mul(h.result, h.b)
		x.lemma(plain, term.Ule(h.result, most), term.Ule(multiple, h.a), term.Ult(term.Sub(h.a, multiple), h.b))
	}
	for _, other := range x.hidden {
		quotient, remainder := h, other
		if isRemainder(h.original) {
			quotient, remainder = other, h
		}
		if isQuotient(quotient.original) && isRemainder(remainder.original) && other.a == h.a && other.b == h.b && isSigned(other.original) == isSigned(h.original) {
			x.lemma(term.True, term.Eq(h.a, term.Add(term.Mul(quotient.result, h.b), remainder.result)))
		}
	}
}

// share is a product count * (total / parts).
type share struct{ count, size, total, parts *term.Term }

func (x *abstraction) shareOf(h hidden) (share, bool) {
	if h.original.Op() != term.OpMul {
		return share{}, false
	}
	for i, size := range h.original.Args() {
		quotient, signed := size, size.Op() == term.OpSignExt
		if signed || size.Op() == term.OpZeroExt {
			quotient = size.Arg(0)
		}
		// A division by zero gives any value.
		if q := quotient; q.Op() == term.OpIte && isQuotient(q.Arg(2)) && q.Arg(0) == term.Not(term.NonZero(q.Arg(2).Arg(1))) {
			quotient = q.Arg(2)
		}
		if isQuotient(quotient) && (quotient.Width() == size.Width() || signed == isSigned(quotient)) {
			wide := func(t *term.Term) *term.Term { return term.Resize(x.rewrite(t), size.Width(), signed) }
			return share{x.rewrite(h.original.Arg(1 - i)), wide(quotient), wide(quotient.Arg(0)), wide(quotient.Arg(1))}, true
		}
	}
	return share{}, false
}

func (s share) fits() *term.Term {
	return term.And(natural(s.count, s.total, s.parts), term.NonZero(s.parts), term.Ule(s.count, s.parts))
}

// describeShare says that up to all the parts fit in the total, and that more parts are larger by one at least.
func (x *abstraction) describeShare(h hidden) {
	s, isShare := x.shareOf(h)
	if !isShare {
		return
	}
	leavesRoom := func(product, limit *term.Term) *term.Term {
		return term.And(term.Ule(s.size, limit), term.Ule(product, term.Sub(limit, s.size)))
	}
	x.lemma(s.fits(), term.Ule(h.result, s.total), term.Ule(s.size, s.total))
	x.lemma(term.And(s.fits(), term.Ne(s.count, s.parts)), leavesRoom(h.result, s.total))
	for _, other := range x.hidden {
		if o, isShare := x.shareOf(other); isShare && o.size == s.size && o.parts == s.parts {
			both := term.And(s.fits(), o.fits())
			x.lemma(term.And(both, term.Ult(s.count, o.count)), leavesRoom(h.result, other.result))
			x.lemma(term.And(both, term.Ult(o.count, s.count)), leavesRoom(other.result, h.result))
			x.lemma(term.And(both, term.Eq(s.count, o.count)), term.Eq(h.result, other.result))
		}
	}
}
