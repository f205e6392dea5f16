package ssa

import (
	"fmt"

	"bboom/cabs/internal/logic/term"
)

// WithoutRemainders weakens a condition so that a solver need not divide by a variable.
// It keeps what makes (i + 1) % n and (i + n - 1) % n the neighbours of i.
func WithoutRemainders(cond *term.Term) *term.Term {
	var facts []*term.Term
	var rewrite func(*term.Term) *term.Term
	rewrite = term.Rewriter(func(t *term.Term) *term.Term {
		if t.Op() != term.OpSRem && t.Op() != term.OpURem || t.Arg(1).IsConst() {
			return nil
		}
		a, b := rewrite(t.Arg(0)), rewrite(t.Arg(1))
		r, zero := term.Var(fmt.Sprint("@remainder", len(facts)), t.Sort(), false), term.Const(t.Width(), 0)
		natural := term.And(term.Sle(zero, a), term.Slt(zero, b))
		fact := term.Implies(natural, term.And(
			term.Ult(r, b),
			term.Implies(term.Ult(a, b), term.Eq(r, a)),
			term.Implies(term.And(term.Ule(b, a), term.Ult(term.Sub(a, b), b)), term.Eq(r, term.Sub(a, b)))))
		if t.Op() == term.OpSRem {
			fact = term.And(fact, term.Implies(term.And(term.Slt(a, zero), term.Slt(zero, b)), term.And(term.Sle(a, r), term.Sle(r, zero))))
		}
		facts = append(facts, fact)
		return r
	})
	weaker := rewrite(cond)
	return term.And(append(facts, weaker)...)
}
