package linear

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Range returns the values of a word.
func Range(width int, signed bool) Interval {
	if signed {
		high := Uint(term.Mask(width) >> 1)
		return Interval{At(minusOne.Sub(high)), At(high)}
	}
	return Interval{At(Rat{}), At(Uint(term.Mask(width)))}
}

// Number returns the value of a constant.
func Number(constant *term.Term, signed bool) Rat {
	if signed {
		return Int(constant.Int())
	}
	return Uint(constant.Uint())
}

// Stored returns the value of a variable or of a cell, which is signed if the variable is.
func (c *Case) Stored(place *term.Term) Form { return c.residue(place) }

// Value returns the value that a variable or a cell would have if a term were stored in it.
func (c *Case) Value(t, place *term.Term) Form { return c.valueAs(t, looksSigned(place)) }

func (c *Case) valueAs(t *term.Term, signed bool) Form {
	switch {
	case t.IsConst():
		return Constant(Number(t, signed))
	case (t.Op() == term.OpVar || t.Op() == term.OpSelect) && looksSigned(t) == signed:
		return c.residue(t)
	}
	return c.wrap(c.residue(t), t.Width(), signed)
}

// wrap returns the value of a word that is equal to a form modulo its width.
func (c *Case) wrap(f Form, width int, signed bool) Form {
	word, modulus := Range(width, signed), Uint(term.Mask(width)).Add(one)
	below, above := AtMost(word.Low.Sub(one)), AtLeast(word.High.Add(one))
	fits := func(f Form) bool { return !c.allows(f, below) && !c.allows(f, above) }
	if fits(f) {
		return f
	}
	if c.made < maxChoices {
		switch {
		case c.decide(test{form: f.Shifted(word.Low.Neg())}):
			f = f.Shifted(modulus)
		case !c.decide(test{form: f.Shifted(above.Low.Neg())}):
			f = f.Shifted(modulus.Neg())
		}
		if fits(f) {
			return f
		}
	}
	f = f.PlusTimes(modulus, c.Unknown(Interval{}))
	c.Require(f, word)
	return f
}

func (c *Case) residue(t *term.Term) Form {
	f, known := c.residues[t]
	if !known {
		f = c.translate(t)
		c.residues[t] = f
	}
	return f
}

func (c *Case) translate(t *term.Term) Form {
	switch args := t.Args(); t.Op() {
	case term.OpConst:
		return Constant(Int(t.Int()))
	case term.OpSelect:
		index := c.valueAs(args[1], looksSigned(args[1])) // under either reading, equal numbers name one cell
		return c.apply(function{array: args[0]}, index, Range(t.Width(), args[0].Signed()).Meet(c.contents[args[0]]))
	case term.OpIte:
		if _, known := c.truths[args[0]]; !known && c.made >= maxChoices {
			break
		}
		if c.Holds(args[0]) {
			return c.residue(args[1])
		}
		return c.residue(args[2])
	case term.OpAdd:
		return c.residue(args[0]).Plus(c.residue(args[1]))
	case term.OpSub:
		return c.residue(args[0]).Minus(c.residue(args[1]))
	case term.OpNeg:
		return c.residue(args[0]).Times(minusOne)
	case term.OpBitNot:
		return Constant(minusOne).Minus(c.residue(args[0]))
	case term.OpTrunc:
		return c.residue(args[0])
	case term.OpZeroExt, term.OpSignExt:
		return c.valueAs(args[0], t.Op() == term.OpSignExt)
	case term.OpVar:
	default:
		if f, linear := c.withConstant(t); linear {
			return f
		}
	}
	return c.Unknown(Range(t.Width(), looksSigned(t)))
}

// withConstant translates the binary operators that are linear once an operand is known.
func (c *Case) withConstant(t *term.Term) (f Form, linear bool) {
	a, b := t.Arg(0), t.Arg(1)
	if t.Op() == term.OpMul {
		x, y := c.reduce(c.residue(a)), c.reduce(c.residue(b))
		if x.IsConstant() {
			x, y = y, x
		}
		return x.Times(y.constant), y.IsConstant()
	}
	if !b.IsConst() {
		return Form{}, false
	}
	switch op, n := t.Op(), b.Uint(); {
	case op == term.OpShl && n < uint64(t.Width()):
		return c.residue(a).Times(Uint(1 << n)), true
	case (op == term.OpLShr || op == term.OpAShr) && n < uint64(t.Width()):
		return c.Quotient(c.valueAs(a, op == term.OpAShr), Uint(1<<n)), true
	case op == term.OpBitAnd && n&(n+1) == 0:
		return c.Remainder(c.residue(a), Uint(n).Add(one)), true
	case op == term.OpUDiv && n > 0:
		return c.Quotient(c.valueAs(a, false), Uint(n)), true
	case op == term.OpURem && n > 0:
		return c.Remainder(c.valueAs(a, false), Uint(n)), true
	case (op == term.OpSDiv || op == term.OpSRem) && b.Int() > 0:
		x, sign := c.valueAs(a, true), one
		if c.decide(test{form: x}) {
			sign = minusOne
		}
		if op == term.OpSDiv {
			return c.Quotient(x.Times(sign), Uint(n)).Times(sign), true
		}
		return c.Remainder(x.Times(sign), Uint(n)).Times(sign), true
	}
	return Form{}, false
}

// Quotient rounds down, and needs no Split. The whole multiples of the divisor stay in sight, since they are how a pointer holds an index.
func (c *Case) Quotient(f Form, divisor Rat) Form {
	f = c.reduce(f)
	whole := Constant(f.constant.Div(divisor).Floor())
	for _, m := range f.multiples {
		if factor := m.factor.Div(divisor); factor.IsInt() {
			whole = whole.PlusTimes(factor, m.of.Form())
		}
	}
	rest := f.PlusTimes(divisor.Neg(), whole)
	if rest.IsConstant() {
		return whole
	}
	q := c.apply(function{divisor: divisor}, rest, Interval{})
	c.Require(rest.PlusTimes(divisor.Neg(), q), Interval{At(Rat{}), At(divisor.Sub(one))})
	return whole.Plus(q)
}

// Remainder is what Quotient leaves, which is never negative.
func (c *Case) Remainder(f Form, divisor Rat) Form {
	return f.PlusTimes(divisor.Neg(), c.Quotient(f, divisor))
}

// RequireContents bounds every cell of an array. It must come before any is read, and before Split.
func (c *Case) RequireContents(array *term.Term, within Interval) { c.contents[array] = within }

// apply returns a value that is the same for the same argument.
func (c *Case) apply(f function, argument Form, within Interval) Form {
	if i := slices.IndexFunc(c.applied, func(other application) bool {
		if other.function != f {
			return false
		}
		distance := c.reduce(other.argument.Minus(argument))
		return distance.IsConstant() && distance.constant.Sign() == 0
	}); i >= 0 {
		return c.applied[i].value
	}
	value := c.Unknown(within)
	for _, other := range c.applied {
		if other.function == f {
			c.splits = append(c.splits, split{form: other.argument.Minus(argument), unless: other.value.Minus(value)})
		}
	}
	c.applied = append(c.applied, application{f, argument, value})
	return value
}
