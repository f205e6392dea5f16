package step

import (
	"slices"

	"bboom/internal/core/template"
)

// Compiled expressions that may choose. Each star is a choice of its own, so their sets of values compose exactly.
type (
	truths func(*scope) (canHold, canFail bool)
	// values appends to a list.
	values func(*scope, []template.Range) []template.Range
)

func chooses(e *template.Expr) bool { return e.Has(template.Star) || e.Has(template.Choose) }

func (c compiler) truths(e *template.Expr) truths {
	if !chooses(e) {
		test := c.test(e)
		return func(in *scope) (bool, bool) {
			holds := test(in)
			return holds, !holds
		}
	}
	args := compileAll(e.Args, c.truths)
	switch e.Op {
	case template.Not:
		return negated(args[0])
	case template.Ite:
		return conditional(args[0], args[1], args[2])
	case template.Choose:
		return conditional(args[0], always, conditional(args[1], negated(always), eitherWay))
	case template.And, template.Or, template.Xor:
		return chain(e.Op, args)
	}
	return eitherWay
}

func always(*scope) (canHold, canFail bool)    { return true, false }
func eitherWay(*scope) (canHold, canFail bool) { return true, true }

func negated(operand truths) truths {
	return func(in *scope) (canHold, canFail bool) {
		canFail, canHold = operand(in)
		return canHold, canFail
	}
}

func conditional(cond, then, otherwise truths) truths {
	return func(in *scope) (canHold, canFail bool) {
		yes, no := cond(in)
		if yes {
			canHold, canFail = then(in)
		}
		if no {
			holds, fails := otherwise(in)
			canHold, canFail = canHold || holds, canFail || fails
		}
		return canHold, canFail
	}
}

func chain(op template.Op, operands []truths) truths {
	return func(in *scope) (canHold, canFail bool) {
		canHold, canFail = operands[0](in)
		for _, operand := range operands[1:] {
			holds, fails := operand(in)
			switch op {
			case template.And:
				canHold, canFail = canHold && holds, canFail || fails
			case template.Or:
				canHold, canFail = canHold || holds, canFail && fails
			default:
				canHold, canFail = canHold && fails || canFail && holds, canHold && holds || canFail && fails
			}
		}
		return canHold, canFail
	}
}

// values compiles the value of an assignment to a variable of some type.
func (c compiler) values(e *template.Expr, of *template.Type) values {
	switch {
	case !chooses(e):
		value := c.number(e)
		return func(in *scope, list []template.Range) []template.Range {
			return include(list, template.Only(value(in)))
		}
	case of.Kind == template.Bool:
		value := c.truths(e)
		return func(in *scope, list []template.Range) []template.Range {
			canHold, canFail := value(in)
			return append(list, template.Range{Min: template.Truth(!canFail), Max: template.Truth(canHold)})
		}
	case e.Op == template.Star:
		return func(_ *scope, list []template.Range) []template.Range { return include(list, of.Range) }
	}
	cond, then, otherwise := c.truths(e.Args[0]), c.values(e.Args[1], of), c.values(e.Args[2], of)
	return func(in *scope, list []template.Range) []template.Range {
		yes, no := cond(in)
		if yes {
			list = then(in, list)
		}
		if no {
			list = otherwise(in, list)
		}
		return list
	}
}

func include(list []template.Range, r template.Range) []template.Range {
	if slices.Contains(list, r) {
		return list
	}
	return append(list, r)
}
