package cparse

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

func (p *parser) operation(kind ctree.ExprKind, op ctree.Operator, t *ctype.Type, args ...*ctree.Expr) *ctree.Expr {
	e := p.node(kind, t, args[0].Pos, args...)
	e.Op = op
	return e
}

func (p *parser) prefix(op cpp.Token, e *ctree.Expr) *ctree.Expr {
	var result *ctree.Expr
	switch e := p.value(e); {
	case op.Is("!"):
		result = p.operation(ctree.Unary, "!", ctype.Int, p.condition(e))
	case !e.Type.IsArithmetic():
		return p.invalid(op.Pos, only(e), "%s cannot be applied to %v", op.Text, e.Type)
	case op.Is("+"):
		return p.promote(e)
	default:
		result = p.operation(ctree.Unary, ctree.Operator(op.Text), ctype.Promoted(e.Type), p.promote(e))
	}
	result.Pos = op.Pos
	return result
}

func (p *parser) binary(at cpp.Pos, op ctree.Operator, a, b *ctree.Expr) *ctree.Expr {
	a, b = p.value(a), p.value(b)
	if op == "+" && a.Type.Kind == ctype.Integer && b.Type.Kind == ctype.Pointer {
		a, b = b, a
	}
	x, y := a.Type, b.Type
	integers := x.Kind == ctype.Integer && y.Kind == ctype.Integer
	additive := op == "+" || op == "-"
	switch {
	case op == "&&" || op == "||":
		return p.operation(ctree.Logical, op, ctype.Int, p.condition(a), p.condition(b))
	case op.Shifts() && integers:
		return p.operation(ctree.Binary, op, ctype.Promoted(x), p.promote(a), p.promote(b))
	case integers || x.IsArithmetic() && y.IsArithmetic() && (additive || op == "*" || op == "/" || op.Compares()):
		t := p.Common(x, y)
		if op.Compares() {
			return p.operation(ctree.Binary, op, ctype.Int, p.convert(a, t), p.convert(b, t))
		}
		return p.operation(ctree.Binary, op, t, p.convert(a, t), p.convert(b, t))
	case op.Compares() && convertible(x, y) && x.IsScalar():
		return p.operation(ctree.Binary, op, ctype.Int, p.convert(a, p.VoidPointer), p.convert(b, p.VoidPointer))
	case additive && x.Kind == ctype.Pointer && y.Kind == ctype.Integer:
		return p.stepping(at, x.Elem, p.operation(ctree.Advance, op, x, a, p.promote(b)))
	case op == "-" && x.Kind == ctype.Pointer && y.Kind == ctype.Pointer:
		return p.stepping(at, x.Elem, p.operation(ctree.Distance, op, p.PtrdiffT, a, b))
	}
	return p.invalid(at, []*ctree.Expr{a, b}, "%s cannot be applied to %v and %v", op, x, y)
}

// stepping checks the elements that an expression counts in.
func (p *parser) stepping(at cpp.Pos, elem *ctype.Type, e *ctree.Expr) *ctree.Expr {
	p.measurable(at, elem)
	return e
}

// writable returns a place that may be assigned, or a refusal.
func (p *parser) writable(e *ctree.Expr) *ctree.Expr {
	if !e.IsPlace() || e.Type.Kind == ctype.Array || !e.Type.IsComplete() {
		return p.invalid(e.Pos, only(e), "this cannot be assigned to")
	}
	return e
}

func (p *parser) assign(target, value *ctree.Expr) *ctree.Expr {
	target = p.writable(target)
	if !target.IsPlace() {
		return target
	}
	return p.node(ctree.Assign, target.Type.Unqualified(), target.Pos, target, p.assigned(value, target.Type))
}

func (p *parser) update(at cpp.Pos, op ctree.Operator, target, operand *ctree.Expr) *ctree.Expr {
	target = p.writable(target)
	computed := p.binary(at, op, target, operand)
	if computed.Kind == ctree.Advance && target.Type.Kind != ctype.Pointer || computed.Kind == ctree.Distance {
		computed = p.unsupported(at, target.Type, "%s= is not supported with a pointer on its right", op)
	}
	if !target.IsPlace() || computed.Kind == ctree.Unsupported {
		return p.sequence(target, p.refused(computed, target.Type))
	}
	e := p.operation(ctree.Update, op, target.Type.Unqualified(), target, computed.Args[1])
	e.Via = computed.Type
	return e
}

func (p *parser) increment(op cpp.Token, target *ctree.Expr) *ctree.Expr {
	e := p.update(op.Pos, ctree.Operator(op.Text[:1]), target, p.constant(op.Pos, ctype.Int, 1))
	e.Pos = op.Pos
	return e
}

// choice takes a nil then for GNU's a ?: b.
func (p *parser) choice(test, then, otherwise *ctree.Expr) *ctree.Expr {
	test, otherwise = p.condition(test), p.value(otherwise)
	first := test
	if then != nil {
		first = p.value(then)
	}
	t := p.typeOfChoice(first, otherwise)
	switch {
	case t == nil:
		return p.invalid(test.Pos, []*ctree.Expr{first, otherwise}, "?: cannot choose between %v and %v", first.Type, otherwise.Type)
	case then == nil:
		return p.node(ctree.Choice, t, test.Pos, test, p.convert(otherwise, t))
	}
	return p.node(ctree.Choice, t, test.Pos, test, p.convert(first, t), p.convert(otherwise, t))
}

// typeOfChoice follows C17 6.5.15, and gcc where that only warns. It returns nil if there is no type.
func (p *parser) typeOfChoice(a, b *ctree.Expr) *ctype.Type {
	switch x, y := a.Type, b.Type; {
	case x.Kind == ctype.Void || y.Kind == ctype.Void:
		return ctype.VoidType
	case x.IsArithmetic() && y.IsArithmetic():
		return p.Common(x, y)
	case !convertible(x, y):
		return nil
	case y.Kind != ctype.Pointer || x.Kind == ctype.Pointer && isNull(b):
		return x
	case x.Kind != ctype.Pointer || isNull(a):
		return y
	}
	x, y := a.Type.Elem, b.Type.Elem
	both := (x.Innermost().Qualifiers | y.Innermost().Qualifiers) &^ ctype.Atomic
	switch {
	case x.Kind == ctype.Void || y.Kind == ctype.Void:
		return p.PointerTo(ctype.VoidType.Qualified(both))
	case p.Compatible(x.Qualified(both), y.Qualified(both)):
		return p.PointerTo(ctype.Composite(x, y).Qualified(both))
	}
	return p.VoidPointer
}

// isNull reports whether a pointer is the null pointer constant: a constant 0 cast to void *.
func isNull(e *ctree.Expr) bool {
	if e.Kind != ctree.Convert || e.Args[0].Type.Kind != ctype.Integer || e.Type.Elem.Kind != ctype.Void || e.Type.Elem.Qualifiers != 0 {
		return false
	}
	value, constant := e.Evaluate()
	return constant && value == 0
}
