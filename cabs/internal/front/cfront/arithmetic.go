package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func (l *lowerer) unary(op ctree.Operator, v value) value {
	switch op {
	case "!":
		return fromCondition(term.Not(l.truth(v)))
	case "-":
		if v.float != nil {
			return floatOf(v.typ, -*v.float)
		}
		return l.binary("-", constant(v.typ, 0), v)
	}
	l.needWord(v.typ)
	l.observe(v)
	return value{typ: v.typ, bits: term.BitNot(v.bits), targets: v.targets.Blurred()}
}

var total = map[ctree.Operator]func(a, b *term.Term) *term.Term{
	"+": term.Add, "-": term.Sub, "*": term.Mul, "&": term.BitAnd, "|": term.BitOr, "^": term.BitXor,
}

// binary takes operands of one type, unless it shifts or moves a pointer.
func (l *lowerer) binary(op ctree.Operator, a, b value) value {
	if a.typ.Kind == ctype.Floating {
		return l.floating(op, a, b)
	}
	l.needWord(a.typ)
	l.needWord(b.typ)
	if a.typ.Kind == ctype.Pointer && !op.Compares() {
		return l.advance(a, b, op)
	}
	x, y, signed := a.bits, b.bits, a.typ.Signed
	v := value{typ: a.typ, targets: l.observeOperands(op, a, b)}
	switch {
	case op.Compares():
		return fromCondition(compare(op, x, y, signed))
	case op.Shifts():
		v.bits = l.shift(op, x, y, signed)
	case op == "/" || op == "%":
		v.bits = l.divide(op, x, y, signed)
	default:
		if signed && l.options.Checks.Overflow {
			l.check(ir.Overflow, term.Not(overflows(op, x, y)), "signed overflow")
		}
		v.bits = total[op](x, y)
	}
	return v
}

// wrapping is binary for atomic types, whose overflow is defined.
func (l *lowerer) wrapping(op ctree.Operator, a, b value) value {
	defer func(checked bool) { l.options.Checks.Overflow = checked }(l.options.Checks.Overflow)
	l.options.Checks.Overflow = false
	return l.binary(op, a, b)
}

func compare(op ctree.Operator, x, y *term.Term, signed bool) *term.Term {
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
func (l *lowerer) advance(pointer, count value, op ctree.Operator) value {
	l.observe(count)
	w := pointer.typ.Width
	steps := l.stepsOver(term.Resize(count.bits, w, count.typ.Signed), pointer.typ.Elem)
	stride := steps.Stride
	if op == "-" {
		stride = -stride
	}
	bytes := term.Mul(steps.Index, term.Const(w, uint64(stride)))
	targets := pointer.targets.Indexed(stride, 0)
	if bytes.IsConst() {
		targets = pointer.targets.Moved(bytes.Int())
	}
	moved := value{typ: pointer.typ, bits: l.memory.Advance(pointer.bits, pointer.targets, bytes), targets: targets.Union(count.targets.Blurred())}
	if pointer.array.StepsBy(stride) {
		moved.array = pointer.array
	}
	return moved
}

func (l *lowerer) distance(a, b value, t *ctype.Type) value {
	l.observeOperands("-", a, b)
	parts := alias.Quotient(term.Sub(a.bits, b.bits), l.stride(fixedPart(a.typ.Elem)))
	return value{typ: t, bits: term.SDiv(parts, l.fixedParts(a.typ.Elem))}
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

func (l *lowerer) divide(op ctree.Operator, x, y *term.Term, signed bool) *term.Term {
	l.check(ir.Division, term.NonZero(y), "division by zero")
	quotient, remainder := term.UDiv, term.URem
	if signed {
		quotient, remainder = term.SDiv, term.SRem
		w := x.Width()
		l.check(ir.Overflow, term.Or(term.Ne(x, lowest(w)), term.Ne(y, term.Const(w, term.Mask(w)))), "signed overflow")
	}
	if op == "%" {
		quotient = remainder
	}
	return l.partial(term.NonZero(y), quotient(x, y), signed, "division by zero")
}

func (l *lowerer) shift(op ctree.Operator, x, y *term.Term, signed bool) *term.Term {
	w := x.Width()
	inRange := term.Ult(y, term.Const(y.Width(), uint64(w)))
	l.check(ir.Overflow, inRange, "shift count out of range")
	count := term.Resize(y, w, false)
	bits := term.LShr(x, count)
	switch {
	case op == "<<":
		bits = term.Shl(x, count)
		fits := term.Ule(x, term.LShr(term.BitNot(lowest(w)), count))
		l.check(ir.Overflow, term.Implies(term.Truth(signed), fits), "signed overflow")
	case signed:
		bits = term.AShr(x, count)
	}
	return l.partial(inRange, bits, signed, "shift out of range")
}

func lowest(width int) *term.Term { return term.Const(width, 1<<(width-1)) }

// overflows returns the condition that a signed operation does not fit its width.
func overflows(op ctree.Operator, x, y *term.Term) *term.Term {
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
