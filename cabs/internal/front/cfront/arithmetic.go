package cfront

import (
	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
)

// operator is a binary operator as C spells it.
type operator string

func binaryOf(e cc.ExpressionNode) (op operator, left, right cc.ExpressionNode) {
	switch n := e.(type) {
	case *cc.MultiplicativeExpression:
		return operator(n.Token.SrcStr()), n.MultiplicativeExpression, n.CastExpression
	case *cc.AdditiveExpression:
		return operator(n.Token.SrcStr()), n.AdditiveExpression, n.MultiplicativeExpression
	case *cc.ShiftExpression:
		return operator(n.Token.SrcStr()), n.ShiftExpression, n.AdditiveExpression
	case *cc.RelationalExpression:
		return operator(n.Token.SrcStr()), n.RelationalExpression, n.ShiftExpression
	case *cc.EqualityExpression:
		return operator(n.Token.SrcStr()), n.EqualityExpression, n.RelationalExpression
	case *cc.AndExpression:
		return "&", n.AndExpression, n.EqualityExpression
	case *cc.ExclusiveOrExpression:
		return "^", n.ExclusiveOrExpression, n.AndExpression
	case *cc.InclusiveOrExpression:
		return "|", n.InclusiveOrExpression, n.ExclusiveOrExpression
	}
	return "", nil, nil
}

var total = map[operator]func(a, b *term.Term) *term.Term{
	"+": term.Add, "-": term.Sub, "*": term.Mul, "&": term.BitAnd, "|": term.BitOr, "^": term.BitXor,
}

func (l *lowerer) binary(op operator, a, b value) value {
	switch {
	case op == "<<" || op == ">>":
		return l.shift(op, l.promote(a), l.promote(b))
	case op == "+" && isPointer(b.typ):
		return l.advance(b, a, 1)
	case op == "+" && isPointer(a.typ):
		return l.advance(a, b, 1)
	case op == "-" && isPointer(a.typ) && isPointer(b.typ):
		return value{typ: l.unit.Long, bits: alias.Quotient(term.Sub(a.bits, b.bits), l.sizeOf(pointee(a.typ)))}
	case op == "-" && isPointer(a.typ):
		return l.advance(a, b, -1)
	}
	t := l.common(a.typ, b.typ)
	x, y, signed := l.convert(a, t).bits, l.convert(b, t).bits, isSigned(t)
	v := value{typ: t, targets: a.targets.Union(b.targets).Blurred()}
	switch {
	case op == "/" || op == "%":
		v.bits = l.divide(op, x, y, signed)
	case total[op] != nil:
		if signed && l.options.Checks.Overflow {
			l.check(true, term.Not(overflows(op, x, y)), "signed overflow")
		}
		v.bits = total[op](x, y)
	default:
		return l.fromCondition(compare(op, x, y, signed))
	}
	return v
}

// wrapping is binary for atomic types, whose overflow is defined.
func (l *lowerer) wrapping(op operator, a, b value) value {
	defer func(checked bool) { l.options.Checks.Overflow = checked }(l.options.Checks.Overflow)
	l.options.Checks.Overflow = false
	return l.binary(op, a, b)
}

func compare(op operator, x, y *term.Term, signed bool) *term.Term {
	less := term.Ult
	if signed {
		less = term.Slt
	}
	switch op {
	case "==":
		return term.Eq(x, y)
	case "!=":
		return term.Ne(x, y)
	case "<":
		return less(x, y)
	case ">":
		return less(y, x)
	case "<=":
		return term.Not(less(y, x))
	}
	return term.Not(less(x, y))
}

// advance moves a pointer by a number of elements, forwards or backwards.
func (l *lowerer) advance(pointer, count value, direction int64) value {
	l.needScalar(count.typ)
	stride, w := direction*l.sizeOf(pointee(pointer.typ)), l.pointerWidth()
	bytes := term.Mul(term.Resize(count.bits, w, isSigned(count.typ)), term.Const(w, uint64(stride)))
	targets := pointer.targets.Indexed(stride, 0)
	if bytes.IsConst() {
		targets = pointer.targets.Moved(bytes.Int())
	}
	return value{typ: pointer.typ, bits: term.Add(pointer.bits, bytes), targets: targets.Union(count.targets.Blurred())}
}

// partial returns t where it is defined, and otherwise any value.
func (l *lowerer) partial(defined, t *term.Term, signed bool, label string) *term.Term {
	if defined == term.True || l.pure {
		return t
	}
	held := l.temp(t.Width(), signed)
	l.assign(held, l.orAny(defined, t, signed, label))
	return held
}

func (l *lowerer) divide(op operator, x, y *term.Term, signed bool) *term.Term {
	l.check(l.options.Checks.Division, term.NonZero(y), "division by zero")
	quotient, remainder := term.UDiv, term.URem
	if signed {
		quotient, remainder = term.SDiv, term.SRem
		w := x.Width()
		l.check(l.options.Checks.Overflow, term.Or(term.Ne(x, lowest(w)), term.Ne(y, term.Const(w, term.Mask(w)))), "signed overflow")
	}
	if op == "%" {
		quotient = remainder
	}
	return l.partial(term.NonZero(y), quotient(x, y), signed, "division by zero")
}

func (l *lowerer) shift(op operator, a, b value) value {
	w, signed := a.bits.Width(), isSigned(a.typ)
	inRange := term.Ult(b.bits, term.Const(b.bits.Width(), uint64(w)))
	l.check(l.options.Checks.Overflow, inRange, "shift count out of range")
	count := term.Resize(b.bits, w, false)
	bits := term.LShr(a.bits, count)
	switch {
	case op == "<<":
		bits = term.Shl(a.bits, count)
		fits := term.Ule(a.bits, term.LShr(term.BitNot(lowest(w)), count))
		l.check(l.options.Checks.Overflow && signed, fits, "signed overflow")
	case signed:
		bits = term.AShr(a.bits, count)
	}
	return value{typ: a.typ, bits: l.partial(inRange, bits, signed, "shift out of range"), targets: a.targets.Blurred()}
}

func lowest(width int) *term.Term { return term.Const(width, 1<<(width-1)) }

// overflows returns the condition that a signed operation does not fit its width.
func overflows(op operator, x, y *term.Term) *term.Term {
	w := x.Width()
	zero, low, high := term.Const(w, 0), lowest(w), term.BitNot(lowest(w))
	if op != "-" && x.IsConst() {
		x, y = y, x
	}
	negative := term.Slt(y, zero)
	switch op {
	case "+":
		return term.Ite(negative, term.Slt(x, term.Sub(low, y)), term.Slt(term.Sub(high, y), x))
	case "-":
		return term.Ite(negative, term.Slt(term.Add(high, y), x), term.Slt(x, term.Add(low, y)))
	case "*":
		if w == intWidth && !y.IsConst() {
			return term.Ne(term.Mul(term.SignExt(x, 2*w), term.SignExt(y, 2*w)), term.SignExt(term.Mul(x, y), 2*w))
		}
		outside := func(from, to *term.Term) *term.Term {
			return term.Or(term.Slt(x, term.SDiv(from, y)), term.Slt(term.SDiv(to, y), x))
		}
		return term.And(term.NonZero(y), term.Ite(term.Eq(y, term.BitNot(zero)), term.Eq(x, low),
			term.Ite(negative, outside(high, low), outside(low, high))))
	}
	return term.False
}
