package symbolic

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// possible says where an expression can be false and where it can be true. Stars need no variables, since each is independent.
// With no star, canBeFalse is left undefined until it is asked for.
type possible struct {
	canBeTrue, canBeFalse bdd.Func
	chooses               bool
}

// binding says which slots the expressions of a point read.
type binding struct {
	*Space
	point           *model.Point
	active, passive Slot
}

func (b binding) variable(ref template.Ref) bdd.Var {
	slot := b.active
	if ref.Passive {
		slot = b.passive
	}
	if ref.Primed && b.point.Assigns(ref) {
		return b.Next(slot, ref.Var)
	}
	return b.Current(slot, ref.Var)
}

// canBe says where e can have the given value.
func (b binding) canBe(e *template.Expr, value bool) bdd.Func { return b.where(b.translate(e), value) }

func (b binding) where(p possible, value bool) bdd.Func {
	switch {
	case value:
		return p.canBeTrue
	case p.chooses:
		return p.canBeFalse
	}
	return b.Not(p.canBeTrue)
}

func (b binding) translate(e *template.Expr) possible {
	switch e.Op {
	case template.False:
		return possible{canBeTrue: bdd.False}
	case template.True:
		return possible{canBeTrue: bdd.True}
	case template.Star:
		return possible{bdd.True, bdd.True, true}
	case template.Read:
		return possible{canBeTrue: b.Literal(b.variable(e.Ref), true)}
	case template.Not:
		operand := b.translate(e.Args[0])
		return possible{b.where(operand, false), operand.canBeTrue, operand.chooses}
	case template.Ite:
		return b.ite(b.translate(e.Args[0]), b.translate(e.Args[1]), b.translate(e.Args[2]))
	case template.Choose:
		positive, negative := b.translate(e.Args[0]), b.translate(e.Args[1])
		notPositive := b.where(positive, false)
		return possible{b.Or(positive.canBeTrue, b.And(notPositive, b.where(negative, false))), notPositive, true}
	}
	return b.chain(e.Op, e.Args)
}

// chain translates And, Or or Xor as a balanced tree.
func (b binding) chain(op template.Op, args []*template.Expr) possible {
	if len(args) == 1 {
		return b.translate(args[0])
	}
	left, right := b.chain(op, args[:len(args)/2]), b.chain(op, args[len(args)/2:])
	result := possible{chooses: left.chooses || right.chooses}
	var dual func(f, g bdd.Func) bdd.Func
	switch {
	case op == template.And:
		result.canBeTrue, dual = b.And(left.canBeTrue, right.canBeTrue), b.Or
	case op == template.Or:
		result.canBeTrue, dual = b.Or(left.canBeTrue, right.canBeTrue), b.And
	case result.chooses:
		return b.ite(left, possible{b.where(right, false), right.canBeTrue, true}, right)
	default:
		result.canBeTrue = b.Xor(left.canBeTrue, right.canBeTrue)
	}
	if result.chooses {
		result.canBeFalse = dual(b.where(left, false), b.where(right, false))
	}
	return result
}

func (b binding) ite(cond, then, otherwise possible) possible {
	if !cond.chooses && !then.chooses && !otherwise.chooses {
		return possible{canBeTrue: b.Ite(cond.canBeTrue, then.canBeTrue, otherwise.canBeTrue)}
	}
	either := func(value bool) bdd.Func {
		return b.Or(b.And(cond.canBeTrue, b.where(then, value)), b.And(b.where(cond, false), b.where(otherwise, value)))
	}
	return possible{either(true), either(false), true}
}

// assignment relates the next value of a target to the values that it can be given.
func (b binding) assignment(a template.Assignment) bdd.Func {
	target, value := a.Target, b.translate(a.Value)
	target.Primed = true
	return b.Ite(b.Literal(b.variable(target), true), value.canBeTrue, b.where(value, false))
}

// Failing says where the assertion at a point can fail for the thread in a slot.
func (s *Space) Failing(p *model.Point, slot Slot) bdd.Func {
	key := stepKey{point: p.ID, slot: slot}
	failing, known := s.failing[key]
	if !known {
		failing = binding{Space: s, point: p, active: slot}.canBe(p.Stmt.Cond, false)
		s.failing[key] = failing
	}
	return failing
}
