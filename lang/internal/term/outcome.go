package term

import "bboom/internal/core/template"

// Outcome is what evaluating an expression gives. Where its risk is passable, it has just the values
// of the ways that do not fail. Elsewhere its values do not matter.
type Outcome struct {
	// Value is a Boolean, a number that chooses nothing, or what Stored returns. Any other number has Cases instead.
	Value *Expr
	Cases []Case
	Risk
}

// Sure is the outcome of an expression that cannot fail.
func Sure(value *Expr) Outcome { return Outcome{Value: value} }

// Negated is the negation of a Boolean.
func (b *Builder) Negated(o Outcome) Outcome {
	o.Value = b.Not(o.Value)
	return o
}

// Operand is a Boolean in a chain. A Lazy one is evaluated only if those before it leave the result open.
type Operand struct {
	Outcome
	Lazy bool
}

// Chain combines Booleans from the left with And, Or or Xor.
func (b *Builder) Chain(op template.Op, operands []Operand) Outcome {
	values := make([]*Expr, len(operands))
	var risks []Risk
	for i, operand := range operands {
		values[i] = operand.Value
		switch {
		case operand.Faults == nil || b.Work > MaxWork:
		case !operand.Lazy || i == 0:
			risks = append(risks, operand.Risk)
		default:
			before, open := b.junction(op, values[:i:i]), op == template.And
			risks = append(risks, b.oneOf(alternative{b.may(before, open), operand.Risk}, alternative{when: b.may(before, !open)}))
			if b.has(before, choice) { // where the operand must fail, only the ways that stop before it are left
				values[i] = b.where(operand.passable, operand.Value, !open)
			}
		}
	}
	if op == template.Xor {
		return Outcome{Value: b.Xor(values...), Risk: b.All(risks...)}
	}
	return Outcome{Value: b.junction(op, values), Risk: b.All(risks...)}
}

// where is a Boolean that has a fixed value unless a condition holds.
func (b *Builder) where(cond, value *Expr, otherwise bool) *Expr {
	if otherwise {
		return b.Or(b.Not(cond), value)
	}
	return b.And(cond, value)
}

// Choose is choose(positive, negative).
func (b *Builder) Choose(positive, negative Outcome) Outcome {
	return Outcome{Value: b.Apply(template.Choose, positive.Value, negative.Value), Risk: b.All(positive.Risk, negative.Risk)}
}

// Pick is "cond ? then : otherwise" of Booleans, or of what Stored returns.
func (b *Builder) Pick(cond, then, otherwise Outcome) Outcome {
	test, risk := b.branch(cond, then.Risk, otherwise.Risk)
	return Outcome{Value: b.Ite(test, then.Value, otherwise.Value), Risk: risk}
}

// branch returns the risk of "?:", and a test that avoids a branch that must fail.
func (b *Builder) branch(cond Outcome, then, otherwise Risk) (test *Expr, risk Risk) {
	test = cond.Value
	if then.Faults == nil && otherwise.Faults == nil {
		return test, cond.Risk
	}
	risk = b.All(cond.Risk, b.oneOf(alternative{b.may(test, true), then}, alternative{b.may(test, false), otherwise}))
	if b.has(test, choice) {
		test = b.And(then.Passable(), b.where(otherwise.Passable(), test, true))
	}
	return test, risk
}
