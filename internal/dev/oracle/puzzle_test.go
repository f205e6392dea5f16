package oracle

import "math/rand/v2"

// puzzle returns a program of a few dense statements, which start from every value of their variables.
// Stars, failures and short circuits meet in it far more often than in a program that is meant to have a verdict.
func puzzle(seed Seed) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0x9a221e)), Program: &Program{}}
	g.uses = mix{
		integers: true, arrays: true, quantifiers: true, awaits: true, assumptions: true,
		stars: !g.oneIn(4), risks: !g.oneIn(3), constraints: g.oneIn(2), macros: g.oneIn(4),
	}
	small := func() *dataType {
		least := g.between(-2, 1)
		return g.integers(least, least+g.between(1, 2))
	}
	g.share("i", small(), 0, star())
	g.share("row", pick(g, boolean, g.integers(-1, 0), g.integers(0, 1)), 2, star())
	if g.oneIn(3) {
		g.uses.broadcasts, g.uses.counts = true, true
		g.give("x", pick(g, boolean, g.integers(0, 1)), star())
		g.declareProcess(numbered, 2)
	} else {
		g.share("n", small(), 0, star())
		g.declareProcess(single, 1)
	}
	g.declareMacros()
	where := g.inside(g.processes[0])
	tests := where
	tests.counts = g.uses.counts
	g.processes[0].body = sequence(draw(g, []option[*stmt]{
		{true, 4, func() *stmt { return g.assignment(where) }},
		{true, 1, func() *stmt { return g.adjustment(where) }},
		{true, 3, func() *stmt { return conditional(pick(g, awaitStmt, assumeStmt, assertStmt), g.condition(tests, 3)) }},
		{true, 3, func() *stmt { return when(g.condition(tests, 3), assign(name("i"), g.literal(g.shared[0].dataType))) }},
		{len(g.callable(where)) > 0, 6, func() *stmt { return g.call(where) }},
	}))
	g.placeLabels()
	return g.Program
}
