package term

import "math/big"

// Simplifier returns a function that removes the choices and the quotients that the bounds make needless.
// It leaves a comparison that stands alone, which may be all that tells of those bounds.
func (b *Bounds) Simplifier() func(*Term) *Term {
	var simplify func(*Term) *Term
	settle := Rewriter(b.Decide)
	simplify = Rewriter(func(t *Term) *Term {
		switch {
		case t.op == OpIte:
			return Ite(settle(simplify(t.args[0])), simplify(t.args[1]), simplify(t.args[2]))
		case t.op == OpAnd || t.op == OpOr:
			return t.With(settle(simplify(t.args[0])), settle(simplify(t.args[1])))
		case Divisor(t) > 1:
			if q := Divide(simplify(t.args[0]), Divisor(t)); q != nil && b.scales(q, t) {
				return q
			}
		}
		return nil
	})
	return simplify
}

// scales reports whether q, multiplied by a quotient's divisor, is a number that the quotient takes back to q.
func (b *Bounds) scales(q, quotient *Term) bool {
	d := Divisor(quotient)
	product, fits := corners(q.Width(), (*big.Int).Mul, b.Of(q), Interval{d, d})
	return fits && (product.Low >= 0 || quotient.op == OpSDiv || quotient.op == OpAShr)
}

// Divisor returns the positive constant that a division or a shift divides by, or else 0.
func Divisor(t *Term) int64 {
	switch {
	case t.arity != 2 || !t.args[1].IsConst():
	case t.op == OpSDiv || t.op == OpUDiv:
		return max(0, t.args[1].Int())
	case (t.op == OpAShr || t.op == OpLShr) && t.args[1].bits < uint64(t.Width()-1):
		return 1 << t.args[1].bits
	}
	return 0
}

// Divide returns a term that gives t when it is multiplied by a positive number, or nil if t does not show such a factor.
func Divide(t *Term, by int64) *Term {
	switch {
	case t.IsConst() && t.Int()%by == 0:
		return Const(t.Width(), uint64(t.Int()/by))
	case t.op == OpMul && t.args[1].IsConst():
		if factor := Divide(t.args[1], by); factor != nil {
			return Mul(t.args[0], factor)
		}
	case t.op == OpAdd || t.op == OpSub || t.op == OpNeg || t.op == OpIte:
		args := t.args
		for i, a := range t.Args() {
			if a.sort != Bool {
				args[i] = Divide(a, by)
			}
			if args[i] == nil {
				return nil
			}
		}
		return t.With(args[:t.arity]...)
	}
	return nil
}

// Assuming returns a function that simplifies terms for the states in which a condition holds, by its conjuncts as they are written.
func Assuming(condition *Term) func(*Term) *Term {
	known := map[*Term]*Term{}
	for _, c := range append(Conjuncts(condition), condition) {
		atom, value := Literal(c)
		known[atom] = Truth(value)
	}
	return Rewriter(func(t *Term) *Term { return known[t] })
}
