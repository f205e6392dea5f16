package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

var operators = [...]template.Op{
	syntax.And: template.And, syntax.Or: template.Or, syntax.Xor: template.Xor,
	syntax.Plus: template.Add, syntax.Minus: template.Subtract, syntax.Times: template.Multiply,
	syntax.Over: template.Divide, syntax.Modulo: template.Modulo,
}

func (l *lowerer) infix(e *syntax.Expr, use usage) value {
	operator := e.Args[1].Joint
	if !operator.Compares() {
		if operator.Family() != syntax.NoOperator {
			return l.chain(e, use)
		}
		left, right := l.expr(e.Args[0], use), l.expr(e.Args[1], use)
		return l.calculate(e.Pos, operator, l.operand(e.Args[0], left, integer, operator), l.operand(e.Args[1], right, integer, operator))
	}
	left, right := l.sides(e.Args[0], e.Args[1], use)
	if operator.Family() == syntax.NoOperator {
		return l.compare(e.Pos, operator, l.operand(e.Args[0], left, integer, operator), l.operand(e.Args[1], right, integer, operator))
	}
	if !left.faulty() && !right.faulty() {
		left, right = l.comparable(e, left, right)
	}
	if !left.faulty() && left.typ.Kind == template.Bool {
		return l.chain(e, use, left, right)
	}
	compared := l.compare(e.Pos, operator, left, right)
	if len(e.Args) == 2 {
		return compared
	}
	return l.chain(&syntax.Expr{Args: e.Args[1:]}, use, compared)
}

// comparable gives the sides of == or != one type.
func (l *lowerer) comparable(e *syntax.Expr, left, right value) (value, value) {
	first, second, mix := l.unify(left, right)
	if !mix {
		l.errorf(e.Pos, "%s cannot compare %s with %s%s", e.Args[1].Joint, describe(left.typ), describe(right.typ), typeHint(e.Args[0], left.typ, right.typ))
		return value{}, value{}
	}
	return first, second
}

// chain lowers Booleans that operators of one family combine. The first few may be lowered already.
func (l *lowerer) chain(e *syntax.Expr, use usage, lowered ...value) value {
	operands := make([]term.Operand, len(e.Args))
	faulty := false
	for i, arg := range e.Args {
		joint := e.Args[max(i, 1)].Joint
		var v value
		if i < len(lowered) {
			v = lowered[i]
		} else {
			v = l.operand(arg, l.expr(arg, use), boolean, joint)
		}
		if i == 0 && joint == syntax.Implies {
			v = l.negated(v)
		}
		faulty = faulty || v.faulty()
		operands[i] = term.Operand{Outcome: v.Outcome, Lazy: joint == syntax.AndThen || joint == syntax.OrElse || joint == syntax.Implies}
	}
	if faulty {
		return value{}
	}
	last := e.Args[len(e.Args)-1].Joint
	combined := value{l.build.Chain(operators[last.Family()], operands), boolean}
	if last.Negates() {
		return l.negated(combined)
	}
	return combined
}

func (l *lowerer) calculate(pos text.Pos, operator syntax.Operator, left, right value) value {
	if left.faulty() || right.faulty() {
		return value{}
	}
	o, err := l.build.Calculate(operators[operator], left.Outcome, right.Outcome)
	return l.result(pos, integer, o, err)
}

// compare compares two integers, or two values of one enum.
func (l *lowerer) compare(pos text.Pos, operator syntax.Operator, left, right value) value {
	if left.faulty() || right.faulty() {
		return value{}
	}
	o, err := l.build.Compare(left.Outcome, right.Outcome, func(a, b *template.Expr) *template.Expr {
		switch operator {
		case syntax.Equal:
			return l.build.Equal(a, b)
		case syntax.Unequal:
			return l.build.Not(l.build.Equal(a, b))
		case syntax.Less:
			return l.build.Less(a, b)
		case syntax.AtLeast:
			return l.build.Not(l.build.Less(a, b))
		case syntax.Greater:
			return l.build.Less(b, a)
		}
		return l.build.Not(l.build.Less(b, a))
	})
	return l.result(pos, boolean, o, err)
}
