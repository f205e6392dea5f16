package linear

import (
	"fmt"
	"slices"
	"strings"
)

// Var numbers an integer variable.
type Var int32

// Form is a sum of multiples of variables and a constant. It is immutable, and its zero value is 0.
type Form struct {
	multiples []multiple // by variable, and none is zero
	constant  Rat
}

type multiple struct {
	of     Var
	factor Rat
}

// Constant returns a form without variables.
func Constant(c Rat) Form { return Form{constant: c} }

// Form returns the variable by itself.
func (v Var) Form() Form { return Form{multiples: []multiple{{v, one}}} }

// Plus returns f + g.
func (f Form) Plus(g Form) Form { return f.PlusTimes(one, g) }

// Minus returns f - g.
func (f Form) Minus(g Form) Form { return f.PlusTimes(minusOne, g) }

// Shifted returns f + c.
func (f Form) Shifted(c Rat) Form { return Form{f.multiples, f.constant.Add(c)} }

// Times returns c * f.
func (f Form) Times(c Rat) Form { return Form{}.PlusTimes(c, f) }

// PlusTimes returns f + c * g.
func (f Form) PlusTimes(c Rat, g Form) Form {
	switch {
	case len(g.multiples) == 0 || c.Sign() == 0:
		return f.Shifted(c.Mul(g.constant))
	case len(f.multiples) == 0 && c == one:
		return g.Shifted(f.constant)
	}
	sum, rest := make([]multiple, 0, len(f.multiples)+len(g.multiples)), f.multiples
	for _, m := range g.multiples {
		for len(rest) > 0 && rest[0].of < m.of {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		m.factor = m.factor.Mul(c)
		if len(rest) > 0 && rest[0].of == m.of {
			m.factor, rest = m.factor.Add(rest[0].factor), rest[1:]
		}
		if m.factor.Sign() != 0 {
			sum = append(sum, m)
		}
	}
	return Form{append(sum, rest...), f.constant.Add(c.Mul(g.constant))}
}

// IsConstant reports whether f has no variable.
func (f Form) IsConstant() bool { return len(f.multiples) == 0 }

// Eval returns the value of f, where a variable's number is its index in values.
func (f Form) Eval(values []Rat) Rat {
	sum := f.constant
	for _, m := range f.multiples {
		sum = sum.Add(m.factor.Mul(values[m.of]))
	}
	return sum
}

// Compose replaces each variable by the form at its number.
func (f Form) Compose(forms []Form) Form {
	sum := Constant(f.constant)
	for _, m := range f.multiples {
		sum = sum.PlusTimes(m.factor, forms[m.of])
	}
	return sum
}

// Whole returns the least multiple of f, which has a variable, whose factors and constant are integers.
func (f Form) Whole() Form { return f.Times(one.Div(measure(f.unit(), f.constant))) }

// primitive returns the multiple of f whose factors are integers with no common divisor, the first one positive.
func (f Form) primitive() Form {
	if unit := f.unit(); unit.Cmp(one) != 0 {
		return f.Times(one.Div(unit))
	}
	return f
}

// unit is what primitive divides by.
func (f Form) unit() Rat {
	if f.IsConstant() {
		return one
	}
	unit := f.multiples[0].factor.Abs()
	for _, m := range f.multiples[1:] {
		if unit != one || !m.factor.IsInt() {
			unit = measure(unit, m.factor)
		}
	}
	if f.multiples[0].factor.Sign() < 0 {
		return unit.Neg()
	}
	return unit
}

func (f Form) factor(v Var) Rat {
	for i := range f.multiples {
		if f.multiples[i].of == v {
			return f.multiples[i].factor
		}
	}
	return Rat{}
}

// eliminate replaces a variable by its value according to an equation, zero == 0, in which its factor is -1.
func (f Form) eliminate(v Var, zero Form) Form {
	if factor := f.factor(v); factor.Sign() != 0 {
		return f.PlusTimes(factor, zero)
	}
	return f
}

func (f Form) sameMultiples(g Form) bool {
	return slices.EqualFunc(f.multiples, g.multiples, func(a, b multiple) bool { return a.of == b.of && a.factor.Cmp(b.factor) == 0 })
}

func (f Form) String() string {
	var text strings.Builder
	for _, m := range f.multiples {
		fmt.Fprintf(&text, "%v*v%d + ", m.factor, m.of)
	}
	return text.String() + f.constant.String()
}

// Bound is one end of an interval. The zero value is no bound.
type Bound struct {
	Rat
	Finite bool
}

// At returns a finite bound.
func At(value Rat) Bound { return Bound{value, true} }

// Interval includes its ends. The zero value has all numbers.
type Interval struct{ Low, High Bound }

// AtLeast returns the numbers from low on.
func AtLeast(low Rat) Interval { return Interval{Low: At(low)} }

// AtMost returns the numbers up to high.
func AtMost(high Rat) Interval { return Interval{High: At(high)} }

// Exactly returns one number.
func Exactly(value Rat) Interval { return Interval{At(value), At(value)} }

// Has reports whether a number lies in the interval.
func (i Interval) Has(value Rat) bool { return !i.StartsAfter(value) && !i.EndsBefore(value) }

// StartsAfter reports whether a number is too small for the interval.
func (i Interval) StartsAfter(value Rat) bool { return i.Low.Finite && i.Low.Cmp(value) > 0 }

// EndsBefore reports whether a number is too large for the interval.
func (i Interval) EndsBefore(value Rat) bool { return i.High.Finite && i.High.Cmp(value) < 0 }

func (i Interval) empty() bool { return i.Low.Finite && i.EndsBefore(i.Low.Rat) }

// Meet returns the numbers that two intervals share.
func (i Interval) Meet(j Interval) Interval {
	if j.Low.Finite && !i.StartsAfter(j.Low.Rat) {
		i.Low = j.Low
	}
	if j.High.Finite && !i.EndsBefore(j.High.Rat) {
		i.High = j.High
	}
	return i
}

// solvedFor returns the integers x for which factor * x + constant lies in the interval.
func (i Interval) solvedFor(factor, constant Rat) Interval {
	if factor.Sign() < 0 {
		i.Low, i.High = i.High, i.Low
	}
	if i.Low.Finite {
		i.Low.Rat = i.Low.Sub(constant).Div(factor).Ceil()
	}
	if i.High.Finite {
		i.High.Rat = i.High.Sub(constant).Div(factor).Floor()
	}
	return i
}
