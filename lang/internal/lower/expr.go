package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// expr lowers an expression. It visits every operand even after an error, so that all are reported and every name is seen.
func (l *lowerer) expr(e *syntax.Expr, use usage) value {
	if !l.descend(e.Pos) {
		return value{}
	}
	defer l.ascend()
	if e.Primed && use.setting != inConstraint {
		l.errorf(e.Pos, "a primed variable, the value after a step, is legal only in a constrain clause")
	}
	use.primed = use.primed || e.Primed
	switch e.Kind {
	case syntax.Truth:
		return value{term.Sure(term.Truth(e.Number == 1)), boolean}
	case syntax.Bit:
		return value{term.Sure(term.Truth(e.Number == 1)), zeroOrOne}
	case syntax.Integer:
		return number(template.Value(e.Number), integer)
	case syntax.Read:
		return l.read(e, use)
	case syntax.Star, syntax.Choose:
		return l.choice(e, use)
	case syntax.Not:
		return l.negated(l.boolean(e.Args[0], use, "the operand of !"))
	case syntax.Negate:
		return l.calculate(e.Pos, syntax.Minus, number(0, integer), l.integer(e.Args[0], use, "the operand of -"))
	case syntax.Infix:
		return l.infix(e, use)
	case syntax.Ite:
		return l.conditional(e, use)
	case syntax.Forall, syntax.Exists:
		return l.quantifier(e, use)
	case syntax.At:
		return l.at(e, use)
	}
	return l.misplacedCount(e, use)
}

func (l *lowerer) descend(pos text.Pos) bool {
	l.build.Work++
	if l.exhausted(pos) {
		return false
	}
	l.depth++
	return true
}

func (l *lowerer) ascend() { l.depth-- }

func number(n template.Value, typ *template.Type) value {
	return value{term.Sure(template.Constant(n)), typ}
}

// result gives an outcome its type, or reports why there is none.
func (l *lowerer) result(pos text.Pos, typ *template.Type, o term.Outcome, err error) value {
	if err != nil {
		l.valueErrorf(pos, "%v", err)
		return value{}
	}
	return value{o, typ}
}

func (l *lowerer) negated(v value) value {
	if v.faulty() {
		return v
	}
	return value{l.build.Negated(v.Outcome), boolean}
}

func (l *lowerer) choice(e *syntax.Expr, use usage) value {
	switch {
	case use.constant != "":
		l.errorf(e.Pos, "%s must be constant, so it cannot choose", use.constant)
	case use.counted:
		l.errorf(e.Pos, "what a count tests cannot choose")
	case use.setting == inInvariant || use.setting == inProgress:
		l.errorf(e.Pos, "a property cannot choose")
	case e.Kind == syntax.Star:
		return value{term.Sure(term.Star()), boolean}
	default:
		const subject = "an operand of choose"
		if positive, negative := l.boolean(e.Args[0], use, subject), l.boolean(e.Args[1], use, subject); !positive.faulty() && !negative.faulty() {
			return value{l.build.Choose(positive.Outcome, negative.Outcome), boolean}
		}
	}
	return value{}
}

func (l *lowerer) conditional(e *syntax.Expr, use usage) value {
	cond, then, otherwise := l.boolean(e.Args[0], use, "the condition of ?:"), l.expr(e.Args[1], use), l.expr(e.Args[2], use)
	if cond.faulty() || then.faulty() || otherwise.faulty() {
		return value{}
	}
	first, second, mix := l.unify(then, otherwise)
	switch {
	case !mix:
		l.errorf(e.Args[2].Pos, "the branches of ?: must have one type, but are %s and %s", describe(then.typ), describe(otherwise.typ))
		return value{}
	case first.typ.Kind == template.Bool:
		return value{l.build.Pick(cond.Outcome, first.Outcome, second.Outcome), first.typ}
	}
	picked, err := l.build.PickNumber(cond.Outcome, first.Outcome, second.Outcome)
	return l.result(e.Pos, first.typ, picked, err)
}

func (l *lowerer) quantifier(e *syntax.Expr, use usage) value {
	op := template.And
	if e.Kind == syntax.Exists {
		op = template.Or
	}
	var operands []term.Operand
	faulty := false
	ok := l.unroll(syntax.Name{Pos: e.Pos, Text: e.Name}, e.Args[:2], nil, use, func(inner *frame, counts bool) {
		use.frame = inner
		v := l.boolean(e.Args[2], use, "the body of a quantifier")
		if counts {
			operands, faulty = append(operands, term.Operand{Outcome: v.Outcome, Lazy: true}), faulty || v.faulty()
		}
	})
	if !ok || faulty {
		return value{}
	}
	return value{l.build.Chain(op, operands), boolean}
}
