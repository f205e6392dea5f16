package cfront

import (
	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
)

// bare strips parentheses and the other nodes that only wrap an expression.
func bare(e cc.ExpressionNode) cc.ExpressionNode {
	switch n := e.(type) {
	case *cc.ConstantExpression:
		return bare(n.ConditionalExpression)
	case *cc.ExpressionList:
		if n.ExpressionList == nil {
			return bare(n.AssignmentExpression)
		}
	case *cc.PrimaryExpression:
		switch n.Case {
		case cc.PrimaryExpressionExpr:
			return bare(n.ExpressionList)
		case cc.PrimaryExpressionGeneric:
			return bare(n.GenericSelection.Associated().AssignmentExpression)
		}
	}
	return e
}

func (l *lowerer) value(e cc.ExpressionNode) value { return l.read(l.operand(e)) }

// discard evaluates an expression for its effects.
func (l *lowerer) discard(e cc.ExpressionNode) {
	switch n := bare(e).(type) {
	case *cc.ExpressionList:
		for ; n != nil; n = n.ExpressionList {
			l.discard(n.AssignmentExpression)
		}
	case *cc.AssignmentExpression:
		l.assignment(n, false)
	default:
		if target, op, _ := incrementOf(n); target != nil {
			l.increment(target, op, noResult)
		} else {
			l.value(n)
		}
	}
}

func (l *lowerer) operand(e cc.ExpressionNode) operand {
	e = bare(e)
	if p, ok := l.designate(e); ok {
		return operand{place: &p}
	}
	return operand{value: l.compute(e)}
}

// designate lowers the expressions that stand for places.
func (l *lowerer) designate(e cc.ExpressionNode) (lvalue, bool) {
	switch n := e.(type) {
	case *cc.PrimaryExpression:
		if s, ok := n.Value().(cc.StringValue); ok && n.Case == cc.PrimaryExpressionString {
			return lvalue{typ: n.Type().Undecay(), ref: alias.Ref{Object: l.stringObject(string(s))}}, true
		}
		if d, ok := n.ResolvedTo().(*cc.Declarator); ok {
			return l.identifier(d), true
		}
	case *cc.UnaryExpression:
		if n.Case == cc.UnaryExpressionDeref {
			return l.dereference(l.value(n.CastExpression)), true
		}
	case *cc.PostfixExpression:
		switch n.Case {
		case cc.PostfixExpressionIndex:
			return l.subscript(n), true
		case cc.PostfixExpressionSelect, cc.PostfixExpressionPSelect:
			return l.selectMember(n), true
		case cc.PostfixExpressionComplit:
			return l.compoundLiteral(n), true
		}
	}
	return lvalue{}, false
}

func (l *lowerer) identifier(d *cc.Declarator) lvalue {
	switch {
	case d.Type().Kind() == cc.Function && !d.IsParam():
		return lvalue{typ: d.Type(), ref: alias.Ref{Object: l.functionObject(d)}}
	case d.Name() == "__func__":
		return lvalue{typ: d.Type().Undecay(), ref: alias.Ref{Object: l.stringObject(l.place.Function + "\x00")}}
	}
	return l.lookUp(d).lvalue()
}

// compute lowers the expressions that stand for values.
func (l *lowerer) compute(e cc.ExpressionNode) value {
	if op, left, right := binaryOf(e); left != nil {
		var a, b value
		l.unordered(func() { a = l.value(left) }, func() { b = l.value(right) })
		return l.binary(op, a, b)
	}
	if target, op, wanted := incrementOf(e); target != nil {
		return l.increment(target, op, wanted)
	}
	switch n := e.(type) {
	case *cc.ExpressionList:
		for ; n.ExpressionList != nil; n = n.ExpressionList {
			l.discard(n.AssignmentExpression)
		}
		return l.value(n.AssignmentExpression)
	case *cc.AssignmentExpression:
		return l.assignment(n, true)
	case *cc.ConditionalExpression:
		return l.conditional(n)
	case *cc.LogicalAndExpression:
		return l.logical(n.LogicalAndExpression, n.InclusiveOrExpression, false)
	case *cc.LogicalOrExpression:
		return l.logical(n.LogicalOrExpression, n.LogicalAndExpression, true)
	case *cc.CastExpression:
		return l.convert(l.value(n.CastExpression), n.TypeName.Type())
	case *cc.UnaryExpression:
		return l.unary(n)
	case *cc.PostfixExpression:
		return l.callExpression(n)
	case *cc.PrimaryExpression:
		if n.Case == cc.PrimaryExpressionStmt {
			return l.statementExpression(n.CompoundStatement)
		}
	}
	return l.folded(e)
}

// folded returns the value that cc found for a literal, an enumerator or a sizeof.
func (l *lowerer) folded(e cc.ExpressionNode) value {
	if cc.IsFloatingPointType(e.Type()) {
		l.refuseAt(e, "floating point (%s) is not supported", e.Type())
	}
	t := e.Type()
	l.needScalar(t)
	if n, ok := e.(*cc.PrimaryExpression); ok && n.Case == cc.PrimaryExpressionIdent && t.Size() <= intWidth/8 {
		if v, ok := e.Value().(cc.Int64Value); ok && int64(int32(v)) == int64(v) {
			t = l.unit.Int
		}
	}
	switch v := e.Value().(type) {
	case cc.Int64Value:
		return l.constant(t, int64(v))
	case cc.UInt64Value:
		return l.constant(t, int64(v))
	}
	l.refuseAt(e, "%s is not supported", cc.NodeSource(e))
	return value{}
}

func (l *lowerer) unary(e *cc.UnaryExpression) value {
	switch e.Case {
	case cc.UnaryExpressionAddrof:
		p := l.lvalue(e.CastExpression)
		return l.addressOf(p, p.typ.Pointer())
	case cc.UnaryExpressionPlus:
		return l.promote(l.value(e.CastExpression))
	case cc.UnaryExpressionMinus:
		return l.binary("-", l.integer(0), l.value(e.CastExpression))
	case cc.UnaryExpressionCpl:
		v := l.promote(l.value(e.CastExpression))
		return value{typ: v.typ, bits: term.BitNot(v.bits), targets: v.targets.Blurred()}
	case cc.UnaryExpressionNot:
		return l.fromCondition(term.Not(l.truth(l.value(e.CastExpression))))
	case cc.UnaryExpressionSizeofExpr:
		l.sizeOf(e.UnaryExpression.Type().Undecay())
	case cc.UnaryExpressionSizeofType:
		l.sizeOf(e.TypeName.Type())
	}
	return l.folded(e)
}

// logical lowers a && b, or a || b if the value that decides at once is true.
func (l *lowerer) logical(left, right cc.ExpressionNode, decisive bool) value {
	a := l.truth(l.value(left))
	if a == term.Truth(decisive) {
		return l.fromCondition(a)
	}
	var b *term.Term
	rest := l.isolate(func() { b = l.truth(l.value(right)) })
	needed := term.Eq(a, term.Truth(!decisive))
	if rest.empty() {
		return l.fromCondition(term.Ite(needed, b, term.Truth(decisive)))
	}
	result := l.temp(1, false)
	l.ifElse(needed, func() {
		l.link(rest)
		l.assign(result, term.FromBool(b, 1))
	}, func() { l.assign(result, term.FromBool(term.Truth(decisive), 1)) })
	return l.fromCondition(term.NonZero(result))
}

func (l *lowerer) conditional(e *cc.ConditionalExpression) value {
	test := l.value(e.LogicalOrExpression)
	cond := l.truth(test)
	a, b := test, value{}
	then := l.isolate(func() {
		if e.ExpressionList != nil {
			a = l.value(e.ExpressionList)
		}
	})
	otherwise := l.isolate(func() { b = l.value(e.ConditionalExpression) })
	t := l.typeOfChoice(a.typ, b.typ)
	a, b = l.convert(a, t), l.convert(b, t)
	if then.empty() && otherwise.empty() && a.bits != nil {
		return value{typ: t, bits: term.Ite(cond, a.bits, b.bits), targets: a.targets.Union(b.targets)}
	}
	result := l.blank(t)
	l.ifElse(cond, func() {
		l.link(then)
		l.fill(&result, a)
	}, func() {
		l.link(otherwise)
		l.fill(&result, b)
	})
	return result
}

func (l *lowerer) typeOfChoice(a, b cc.Type) cc.Type {
	switch {
	case a.Kind() == cc.Void || b.Kind() == cc.Void:
		return l.unit.Void
	case isPointer(b) && (!isPointer(a) || pointee(a).Kind() == cc.Void):
		return b
	case isPointer(a) || a.Kind() == cc.Struct || a.Kind() == cc.Union:
		return a
	}
	return l.common(a, b)
}

// result says which value of an update the expression has.
type result uint8

const (
	noResult result = iota
	oldResult
	newResult
)

func incrementOf(e cc.ExpressionNode) (target cc.ExpressionNode, op operator, wanted result) {
	switch n := e.(type) {
	case *cc.UnaryExpression:
		if n.Case == cc.UnaryExpressionInc || n.Case == cc.UnaryExpressionDec {
			return n.UnaryExpression, operator(n.Token.SrcStr()[:1]), newResult
		}
	case *cc.PostfixExpression:
		if n.Case == cc.PostfixExpressionInc || n.Case == cc.PostfixExpressionDec {
			return n.PostfixExpression, operator(n.Token.SrcStr()[:1]), oldResult
		}
	}
	return nil, "", noResult
}

func (l *lowerer) increment(target cc.ExpressionNode, op operator, wanted result) value {
	return l.compound(target, op, func() value { return l.integer(1) }, wanted)
}

func (l *lowerer) assignment(e *cc.AssignmentExpression, used bool) value {
	wanted := noResult
	if used {
		wanted = newResult
	}
	if e.Case != cc.AssignmentExpressionAssign {
		symbol := e.Token.SrcStr()
		right := func() value { return l.value(e.AssignmentExpression) }
		return l.compound(e.UnaryExpression, operator(symbol[:len(symbol)-1]), right, wanted)
	}
	var p lvalue
	var v value
	l.unordered(func() { p = l.lvalue(e.UnaryExpression) }, func() { v = l.value(e.AssignmentExpression) })
	return l.update(p, value{}, v, wanted)
}

// update stores a value in place of an old one, and returns the one that is wanted.
func (l *lowerer) update(p lvalue, old, v value, wanted result) value {
	v = l.narrow(v, p)
	switch wanted {
	case oldResult:
		old = l.hold(old)
	case newResult:
		v = l.hold(v)
		old = v
	}
	l.store(p, v)
	return old
}

// compound lowers target op= right.
func (l *lowerer) compound(target cc.ExpressionNode, op operator, right func() value, wanted result) value {
	var p lvalue
	var old, b, outcome value
	operand := l.isolate(func() { b = right() })
	// No call may come between the read and the write, but other reads may.
	early := false
	l.interleave(l.isolate(func() {
		p = l.lvalue(target)
		early = !operand.calls && !l.isAtomic(p)
		if early {
			old = l.load(p)
		}
	}), operand)
	switch {
	case early:
		outcome = l.update(p, old, l.binary(op, old, b), wanted)
	case l.isAtomic(p):
		outcome = l.modify(p, func(old value) value { return l.wrapping(op, old, b) }, wanted)
	default:
		old = l.load(p)
		outcome = l.update(p, old, l.binary(op, old, b), wanted)
	}
	return outcome
}

// modify reads and writes a place in one step.
func (l *lowerer) modify(p lvalue, f func(old value) value, wanted result) value {
	var outcome value
	l.atomically(func() {
		old := l.load(p)
		outcome = l.update(p, old, f(old), wanted)
	})
	return outcome
}
