package cfront

import (
	"math"
	"slices"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/internal/base/text"
)

// Floating-point values are not kept. Constant expressions of float and double are worked out here. Apart from
// those and from what integers decide (whole.go, fraction.go), whatever becomes an integer or a truth value is inexact.

const (
	floatingPoint = "floating point"
	// exactIntegers bounds those that a double has all of.
	exactIntegers = 1 << 53
)

// inexactInput returns an input that stands for a value which is not modelled. No failure that rests on it is called real.
func (l *lowerer) inexactInput(sort term.Sort, signed bool, what string) *term.Term {
	in := l.input(sort, signed, "")
	l.temps[len(l.temps)-1].Inexact = what
	return in
}

// inexact returns such a value of a word type.
func (l *lowerer) inexact(t *ctype.Type, what string) value {
	v := l.blank(t)
	l.assign(v.bits, l.inexactInput(v.bits.Sort(), t.Signed, what))
	return v
}

// exactIf returns a value where a condition holds, and otherwise an inexact one.
func (l *lowerer) exactIf(sure *term.Term, v value) value {
	if sure != term.True {
		v.bits = term.Ite(sure, v.bits, l.inexact(v.typ, floatingPoint).bits)
	}
	return v
}

// floatOf rounds a number to a type. The result is known only for float and double.
func floatOf(t *ctype.Type, x float64) value {
	v := constant(t, 0)
	switch t.Unqualified().String() {
	case "float":
		v.float = new(float64(float32(x)))
	case "double":
		v.float = &x
	}
	return v
}

func (l *lowerer) toFloating(v value, to *ctype.Type) value {
	if v.float != nil {
		return floatOf(to, *v.float)
	}
	converted := constant(to, 0)
	if v.typ.IsWord() && v.bits.IsConst() && !isChosen(v) {
		if n := term.Resize(v.bits, 64, v.typ.Signed).Int(); n < exactIntegers && (n >= 0 || v.typ.Signed && n > -exactIntegers) {
			converted = floatOf(to, float64(n))
		}
	}
	if converted.float == nil {
		converted.whole = wholeIn(to, v)
	}
	if v.fraction != nil && digitsOf(to) >= digitsOf(v.typ) {
		converted.fraction = v.fraction
	}
	return converted
}

// fromFloating converts to an integer type other than _Bool.
func (l *lowerer) fromFloating(v value, to *ctype.Type) value {
	switch {
	case v.whole != nil:
		return l.wholeAs(v.whole, to)
	case v.fraction != nil && v.fraction.divisor != nil:
		return l.wholeAs(l.rounded(v.fraction, false), to)
	}
	if v.float != nil && math.Abs(*v.float) < 1<<62 {
		if n := int64(*v.float); to.Wrap(uint64(n)) == uint64(n) && (to.Signed || n >= 0) {
			return constant(to, n)
		}
	}
	return l.inexact(to, floatingPoint)
}

// floating applies a binary operator to two values of one floating type.
func (l *lowerer) floating(op ctree.Operator, a, b value) value {
	known := a.float != nil && b.float != nil
	switch {
	case !known && op.Compares():
		if v, ok := l.compareWholes(op, a, b); ok {
			return v
		}
		return fromCondition(l.truth(l.inexact(ctype.Bool, floatingPoint)))
	case !known && op == "/":
		return quotientOf(a, b)
	case !known:
		return constant(a.typ, 0)
	}
	x, y := *a.float, *b.float
	if op.Compares() {
		return fromCondition(term.Truth(holds(op, x, y)))
	}
	// A double has more than twice the digits of a float, so rounding twice changes nothing.
	return floatOf(a.typ, map[ctree.Operator]float64{"+": x + y, "-": x - y, "*": x * y, "/": x / y}[op])
}

func holds(op ctree.Operator, x, y float64) bool {
	return map[ctree.Operator]bool{"==": x == y, "!=": x != y, "<": x < y, ">": x > y, "<=": x <= y, ">=": x >= y}[op]
}

var mathematical = text.Pattern(`^(__builtin_|__)?(a?(sin|cos|tan)h?|atan2|exp(2|10|m1)?|log(2|10|1p|b)?|ilogb|pow|sqrt|cbrt|hypot|` +
	`fabs|ceil|floor|trunc|l{0,2}(round|rint)|nearbyint|fmod|remainder|fm(in|ax|a)|fdim|copysign|ldexp|scalbl?n|next(after|toward)|` +
	`erfc?|tgamma|nan|inf|huge_val|is(nan|inf|inf_sign|finite|normal)|finite|fpclassify|signbit|difftime|drand48)[fl]?$`)

var correctlyRounded = map[string]func(float64) float64{
	"ceil": math.Ceil, "floor": math.Floor, "trunc": math.Trunc, "round": math.Round, "fabs": math.Abs, "sqrt": math.Sqrt,
}

// exactly applies a function to constant doubles, if every library must give the same result and no error.
func exactly(name string, args []value) (result float64, known bool) {
	if slices.ContainsFunc(args, func(v value) bool { return v.float == nil }) {
		return 0, false
	}
	switch f := correctlyRounded[name]; {
	case f != nil && len(args) == 1:
		result = f(*args[0].float)
		return result, !math.IsNaN(result)
	case name == "pow" && len(args) == 2:
		base, exponent := *args[0].float, *args[1].float
		result = math.Pow(base, exponent)
		return result, base == math.Trunc(base) && exponent == math.Trunc(exponent) && exponent >= 0 && math.Abs(result) < exactIntegers
	}
	return 0, false
}

// mathCall lowers the functions of <math.h> that write through no pointer.
func (l *lowerer) mathCall(c call, name string) (value, bool) {
	result := c.site.Type
	takesFloat := len(c.args) > 0 && c.args[len(c.args)-1].typ.Kind == ctype.Floating
	if !mathematical().MatchString(name) || result.Kind != ctype.Floating && (!takesFloat || !result.IsWord()) {
		return value{}, false
	}
	if x, known := exactly(name, c.args); known && result.Kind == ctype.Floating {
		return floatOf(result, x), true
	}
	if l.errno != nil {
		l.store(l.errno.lvalue(), l.inexact(ctype.Int, floatingPoint))
	}
	if result.IsWord() {
		return l.inexact(result, floatingPoint), true
	}
	if len(c.args) == 1 {
		return l.fractionCall(name, c.args[0], result), true
	}
	return constant(result, 0), true
}
