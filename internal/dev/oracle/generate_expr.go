package oracle

import (
	"fmt"
	"slices"
)

var (
	comparisons = []operator{"==", "!=", "<", "<=", ">", ">="}
	connectives = []operator{"&&", "&&", "&&", "||", "||", "||", "->", "->", "<->", "&", "|", "^", "==", "!="}
)

func (g *generator) risky(where setting) bool { return g.uses.risks && !where.careful && g.oneIn(3) }

// wrap brings any integer into a range.
func wrap(e *expr, least, most value) *expr {
	return plus(infix(e, "%", number(most-least+1)), least)
}

func (g *generator) truth(holds bool) *expr {
	if g.oneIn(5) {
		return number(truth(holds))
	}
	return name(fmt.Sprint(holds))
}

func (g *generator) literal(t *dataType) *expr {
	switch t.kind {
	case booleanKind:
		return g.truth(g.oneIn(3))
	case enumKind:
		return name(pick(g, t.members...))
	}
	return g.spell(g.between(t.min, t.max))
}

// like keeps the variables whose values mix with those of a type.
func like(t *dataType, variables []*variable) []*variable {
	return slices.DeleteFunc(slices.Clone(variables), func(v *variable) bool {
		return v.kind != t.kind || v.kind == enumKind && v.dataType != t
	})
}

var anyInteger = &dataType{kind: integerKind, min: -2, max: 3}

// element names a variable or one of its cells.
func (g *generator) element(v *variable, where setting, depth int) *expr {
	if v.length == 0 {
		return name(v.name)
	}
	if depth < 0 || g.oneIn(3) {
		return name(v.name, g.spell(g.between(0, v.length-1)))
	}
	index := g.integer(where, depth-1)
	if !g.risky(where) {
		index = wrap(index, 0, v.length-1)
	}
	return name(v.name, index)
}

func (g *generator) bracket(v *variable, where setting, depth int) *expr {
	return passive(v.name, g.element(v, where, depth).operands...)
}

// read reads something of a type, or gives a literal if there is nothing.
func (g *generator) read(t *dataType, where setting, depth int) *expr {
	plain, bracketed := like(t, where.readable()), like(t, where.bracketed)
	primed := where.primes && !g.oneIn(3)
	where.primes = where.primes && !primed
	var e *expr
	switch {
	case len(bracketed) > 0 && (len(plain) == 0 || !g.oneIn(3)):
		e = g.bracket(pick(g, bracketed...), where, depth)
		if where.inInvariant && g.oneIn(2) {
			e.op = nameOp
		}
	case len(plain) > 0:
		e = g.element(pick(g, plain...), where, depth)
	default:
		return g.literal(t)
	}
	if primed {
		return apply(primeOp, e)
	}
	return e
}

func (g *generator) typed(t *dataType, where setting, depth int) *expr {
	switch t.kind {
	case booleanKind:
		return g.condition(where, depth)
	case integerKind:
		return g.integer(where, depth)
	}
	return draw(g, []option[*expr]{
		{true, 2, func() *expr { return g.literal(t) }},
		{true, 2, func() *expr { return g.read(t, where, depth) }},
		{depth > 0, 2, func() *expr { return g.ternary(t, where, depth) }},
	})
}

func (g *generator) ternary(t *dataType, where setting, depth int) *expr {
	return apply(ternaryOp, g.condition(where, depth-1), g.typed(t, where, depth-1), g.typed(t, where, depth-1))
}

func (g *generator) integer(where setting, depth int) *expr {
	operand := func() *expr { return g.integer(where, depth-1) }
	return draw(g, []option[*expr]{
		{true, 1, func() *expr { return g.literal(anyInteger) }},
		{true, 4, func() *expr { return g.read(anyInteger, where, depth) }},
		{len(where.counters) > 0, 3, func() *expr { return name(pick(g, where.counters...)) }},
		{depth > 0, 6, func() *expr { return infix(operand(), pick[operator](g, "+", "+", "-", "-", "*"), operand()) }},
		{depth > 0, 3, func() *expr { return infix(operand(), pick[operator](g, "/", "%"), g.divisor(where, depth-1)) }},
		{depth > 0, 1, func() *expr { return apply(minusOp, operand()) }},
		{depth > 0, 2, func() *expr { return g.ternary(anyInteger, where, depth) }},
		{depth >= 0 && where.stars, 1, func() *expr { return apply(ternaryOp, star(), operand(), operand()) }},
	})
}

func (g *generator) divisor(where setting, depth int) *expr {
	switch {
	case g.risky(where):
		return g.read(&dataType{kind: integerKind, min: 1, max: 2}, where, depth)
	case !where.careful && g.oneIn(3):
		return plus(infix(number(2), "*", g.integer(where, depth)), -1) // odd, so not zero
	}
	return g.spell(pick[value](g, 2, 2, 3, -2, -3, 1, -1))
}

func (g *generator) condition(where setting, depth int) *expr {
	operand := func() *expr { return g.condition(where, depth-1) }
	return draw(g, []option[*expr]{
		{true, 8, func() *expr { return g.test(where, depth) }},
		{depth >= 0 && g.uses.integers, 2, func() *expr {
			left := g.integer(where, depth)
			where.counts = false
			return infix(left, pick(g, comparisons...), g.integer(where, depth-1))
		}},
		{where.stars, 1, star},
		{where.at, 5, g.atLabel},
		{where.counts, 6, func() *expr { return g.headcount(where, depth) }},
		{depth > 0, 12, func() *expr { return infix(operand(), pick(g, connectives...), operand()) }},
		{depth > 0, 2, func() *expr { return not(operand()) }},
		{depth > 0, 1, func() *expr { return g.ternary(boolean, where, depth) }},
		{depth > 0 && where.stars, 1, func() *expr { return apply(chooseOp, operand(), operand()) }},
		{depth > 0 && where.primes, 1, func() *expr {
			where.primes = false
			return apply(primeOp, operand())
		}},
		{depth > 0 && g.uses.quantifiers, 4, func() *expr { return g.quantifier(where, depth) }},
		{depth > 0 && g.uses.integers && !where.careful, 3, func() *expr { return g.guarded(where) }},
	})
}

// test compares one variable with a literal.
func (g *generator) test(where setting, depth int) *expr {
	readable := slices.Concat(where.readable(), where.bracketed, where.bracketed)
	if len(readable) == 0 {
		return g.literal(boolean)
	}
	t := pick(g, readable...).dataType
	e := g.read(t, where, depth)
	switch t.kind {
	case booleanKind:
		return pick(g, e, not(e))
	case enumKind:
		return infix(e, pick(g, comparisons[:2]...), g.typed(t, where, 0))
	}
	return infix(e, pick(g, comparisons...), g.literal(t))
}

// guarded returns a condition that fails unless it is evaluated from the left and only as far as needed.
func (g *generator) guarded(where setting) *expr {
	where.stars, where.counts = false, false
	n := g.read(anyInteger, where, 0)
	safe := infix(n, "!=", number(0))
	delicate := infix(infix(g.integer(where, 0), pick[operator](g, "/", "%"), n), pick(g, comparisons...), number(0))
	if array := pick(g, append(slices.Clip(where.variables), g.shared[0])...); array.length > 0 {
		safe = infix(infix(n, ">=", number(0)), "&&", infix(n, "<", number(array.length)))
		delicate = infix(name(array.name, n), "==", g.literal(array.dataType))
	}
	if g.risky(where) {
		return pick(g, infix(safe, "&", delicate), infix(not(safe), "|", delicate), infix(delicate, "&&", safe))
	}
	return pick(g, infix(safe, "&&", delicate), infix(safe, "->", delicate), infix(not(safe), "||", delicate),
		apply(ternaryOp, safe, delicate, g.literal(boolean)))
}

// bounds returns a range of up to three values, which may be empty.
func (g *generator) bounds(where setting) (from, to *expr) {
	if len(where.counters) > 0 && g.oneIn(2) {
		counter := name(pick(g, where.counters...))
		if g.oneIn(2) {
			return number(0), plus(counter, -1)
		}
		return plus(counter, g.between(0, 1)), g.spell(g.between(1, 2))
	}
	first := pick[value](g, 0, 0, 0, 1, -1)
	return g.spell(first), g.spell(first + pick[value](g, -1, 0, 1, 1, 1, 2))
}

func (g *generator) quantifier(where setting, depth int) *expr {
	from, to := g.bounds(where)
	inner, counter := where.withCounter()
	return quantified(pick(g, forallOp, existsOp), counter, from, to, g.condition(inner, depth-1))
}

func (g *generator) headcount(where setting, depth int) *expr {
	where.counts, where.stars = false, false
	counted := where
	counted.bracketed, counted.at = where.others, true
	sides := []*expr{count(g.condition(counted, min(depth, 1))), g.spell(pick[value](g, 0, 0, 1, 1, 2, 3))}
	if g.oneIn(5) {
		sides[1] = g.integer(where, 1)
	}
	if g.oneIn(4) {
		slices.Reverse(sides)
	}
	return apply(pick(g, comparisons...), sides...)
}

// likely returns a condition that tends to hold, so that it takes some interleaving to break it.
func (g *generator) likely(where setting) *expr {
	e := infix(g.condition(where, 1), "||", g.condition(where, 1))
	if where.counts && g.oneIn(2) {
		return infix(infix(count(g.atLabel()), "<", g.spell(g.between(1, 4))), "||", g.condition(where, 0))
	}
	return pick(g, e, infix(g.condition(where, 0), "->", e))
}
