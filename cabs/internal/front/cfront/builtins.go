package cfront

import (
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// computingBuiltin lowers gcc's builtins for arithmetic. Their arguments have the right types already.
func (l *lowerer) computingBuiltin(c call) (value, bool) {
	name, builtin := strings.CutPrefix(c.name(), "__builtin_")
	if !builtin || c.callee.Linked || len(c.args) == 0 {
		return value{}, false
	}
	if op := map[string]ctree.Operator{"add_overflow": "+", "sub_overflow": "-", "mul_overflow": "*"}[name]; op != "" {
		return l.overflowing(c, op), true
	}
	v := c.args[0]
	switch name {
	case "expect":
		return v, true
	case "popcount":
		v = value{typ: ctype.Int, bits: ones(v.bits)}
	case "parity":
		v = value{typ: ctype.Int, bits: term.BitAnd(ones(v.bits), integer(1).bits)}
	case "ffs":
		v = value{typ: ctype.Int, bits: term.Ite(term.NonZero(v.bits), term.Add(zeros(v.bits, false), integer(1).bits), integer(0).bits)}
	case "clz", "ctz":
		v = value{typ: ctype.Int, bits: l.partial(term.NonZero(v.bits), zeros(v.bits, name == "clz"), true, c.name()+"(0)")}
	case "bswap16", "bswap32", "bswap64":
		v = value{typ: v.typ, bits: reverseBytes(v.bits), targets: v.targets.Blurred()}
	default:
		return value{}, false
	}
	l.observe(c.args[0])
	return v, true
}

func bit(x *term.Term, i int) *term.Term {
	return term.NonZero(term.BitAnd(x, term.Const(x.Width(), 1<<i)))
}

func ones(x *term.Term) *term.Term {
	sum := integer(0).bits
	for i := range x.Width() {
		sum = term.Add(sum, term.FromBool(bit(x, i), intWidth))
	}
	return sum
}

// zeros counts those before the first one, from the top or from the bottom.
func zeros(x *term.Term, leading bool) *term.Term {
	count := integer(0).bits
	for n := x.Width() - 1; n >= 0; n-- {
		i := n
		if leading {
			i = x.Width() - 1 - n
		}
		count = term.Ite(bit(x, i), integer(int64(n)).bits, count)
	}
	return count
}

func reverseBytes(x *term.Term) *term.Term {
	w := x.Width()
	number := func(n int) *term.Term { return term.Const(w, uint64(n)) }
	reversed := number(0)
	for from := 0; from < w; from += 8 {
		b := term.BitAnd(term.LShr(x, number(from)), number(0xff))
		reversed = term.BitOr(reversed, term.Shl(b, number(w-8-from)))
	}
	return reversed
}

// overflowing stores a result, and returns whether it is not exact.
func (l *lowerer) overflowing(c call, op ctree.Operator) value {
	p := dereference(c.args[2])
	t := p.typ.Unqualified()
	l.needWord(t)
	var operands [2]*term.Term
	for i, v := range c.args[:2] {
		l.needWord(v.typ)
		l.observe(v)
		if t.IsBool() || !fitsIn(v, t) {
			l.refuseAt(c.site.Pos, "%s is not supported for an operand of %v and a result of %v", c.name(), v.typ, t)
		}
		operands[i] = l.hold(l.convert(v, t)).bits
	}
	x, y := operands[0], operands[1]
	l.store(p, value{typ: t, bits: total[op](x, y)})
	switch {
	case t.Signed:
		return fromCondition(overflows(op, x, y))
	case op == "+":
		return fromCondition(term.Ult(term.Add(x, y), x))
	case op == "-":
		return fromCondition(term.Ult(x, y))
	}
	return fromCondition(term.And(term.NonZero(y), term.Ult(term.UDiv(constant(t, -1).bits, y), x)))
}

// fitsIn reports whether a conversion is sure to keep a value.
func fitsIn(v value, t *ctype.Type) bool {
	if v.bits.IsConst() && v.bits.Int() >= 0 {
		return t.Wrap(v.bits.Uint()) == v.bits.Uint()
	}
	return v.typ.Signed == t.Signed && v.typ.Width <= t.Width || t.Signed && v.typ.Width < t.Width
}
