package term

import "bboom/internal/core/template"

// Constraint returns the condition of an assignment, which also rules out the new values with which it fails,
// and its risk in terms of the state before the step.
func (b *Builder) Constraint(o Outcome, assignments []template.Assignment) (cond *Expr, risk Risk, err error) {
	if o.Faults == nil {
		return o.Value, o.Risk, nil
	}
	newValues := map[template.Ref]*Expr{}
	for _, a := range assignments {
		a.Target.Primed = true
		newValues[a.Target] = a.Value
	}
	// What is settled goes in at once, because only choices need cases.
	risk = b.rewriter(primedVariable, func(leaf *Expr) *Expr {
		switch value := newValues[leaf.Ref]; {
		case value == nil:
			return b.Read(template.Ref{Var: leaf.Ref.Var, Passive: leaf.Ref.Passive})
		case b.has(value, choice) || !b.isBoolean(leaf) && b.Outside(value, b.template.Vars[leaf.Ref.Var].Type.Range).Op != template.False:
			return leaf
		default:
			return value
		}
	}).risk(o.Risk)

	// Each passive thread makes its own choices, after the active thread has made its.
	x := expansion{Builder: b, newValues: newValues, cases: 1}
	risk = x.expand(risk, true)
	risk = x.expand(b.wherePassive(risk), false)
	if x.cases > MaxCases {
		return nil, Risk{}, ErrTooManyCases
	}
	return b.And(o.passable, o.Value), risk, nil
}

// expansion replaces primed variables by each value that they can get.
type expansion struct {
	*Builder
	newValues map[template.Ref]*Expr
	cases     int
}

func (x *expansion) expand(risk Risk, passive bool) Risk {
	exprs := []*Expr{risk.passable}
	for _, fault := range risk.Faults {
		exprs = append(exprs, fault.When, fault.Culprit)
	}
	for _, leaf := range x.leaves(primedVariable, exprs...) {
		if leaf.Ref.Passive != passive {
			continue
		}
		values := x.everyValue(leaf)
		x.cases *= len(values)
		if values == nil || x.cases > MaxCases {
			x.cases = MaxCases + 1
			return Risk{}
		}
		var alternatives []alternative
		for _, value := range values {
			if x.Work <= MaxWork {
				alternatives = append(alternatives, alternative{x.canBe(x.newValues[leaf.Ref], value), x.replacing(leaf, value).risk(risk)})
			}
		}
		risk = x.oneOf(alternatives...)
	}
	return risk
}

// canBe says when the value of an assignment can be a constant.
func (b *Builder) canBe(e, constant *Expr) *Expr {
	switch {
	case isTruth(constant):
		return b.may(e, constant.Op == template.True)
	case e.Op == template.Star:
		return True
	case !b.has(e, choice):
		return b.Equal(e, constant)
	}
	test := b.waysOf(e.Args[0])
	return b.Or(b.And(test.holds, b.canBe(e.Args[1], constant)), b.And(test.fails, b.canBe(e.Args[2], constant)))
}
