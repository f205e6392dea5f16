package oracle

import "math/rand/v2"

// puzzle returns a program of a few dense statements, which start from every value of their variables.
// Rare features meet in it far more often than in a program that is meant to have a verdict.
func puzzle(seed Seed) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0x9a221e)), Program: &Program{}}
	g.uses = mix{
		integers: true, arrays: true, quantifiers: true, awaits: true, assumptions: true,
		stars: !g.oneIn(4), risks: !g.oneIn(3), constraints: g.oneIn(2),
	}
	pick(g, g.dataPuzzle, g.dataPuzzle, g.dataPuzzle, g.dataPuzzle, g.threadPuzzle, g.controlPuzzle)()
	g.placeLabels()
	return g.Program
}

func (g *generator) fewIntegers() *dataType {
	least := g.between(-2, 1)
	return g.integers(least, least+g.between(1, 2))
}

// dataPuzzle is about stars, failures, short circuits and precedence.
func (g *generator) dataPuzzle() {
	i, n := g.share("i", g.fewIntegers(), 0, star()), g.share("n", g.fewIntegers(), 0, star())
	g.share("row", pick(g, boolean, g.integers(-1, 0), g.integers(0, 1)), 2, star())
	g.declareProcess(single, 1)
	g.uses.macros = g.oneIn(4)
	g.declareMacros()
	where := g.inside(g.processes[0])
	isSet := func(index *expr) *expr { return infix(name("row", index), "==", g.literal(g.shared[2].dataType)) }
	coin := func() *expr {
		return apply(ternaryOp, g.test(where, 0), number(g.between(0, 1)), apply(ternaryOp, star(), number(0), n))
	}
	leaves := []option[*expr]{
		{true, 4, func() *expr { return g.test(where, -1) }},
		{where.stars, 2, star},
		{where.stars, 1, func() *expr { return infix(coin(), pick(g, comparisons...), coin()) }},
		{g.uses.risks, 2, func() *expr { return isSet(pick(g, i, n)) }},
	}
	condition := func() *expr { return pick(g, g.condition(where, 3), g.tangle(leaves, 2), g.tangle(leaves, 3)) }
	g.processes[0].body = sequence(draw(g, []option[*stmt]{
		{true, 4, func() *stmt { return g.assignment(where) }},
		{true, 1, func() *stmt { return g.adjustment(where) }},
		{true, 1, func() *stmt { return conditional(pick(g, awaitStmt, assumeStmt, assertStmt), condition()) }},
		{true, 7, func() *stmt { return when(condition(), bare(skipStmt)) }},
		{g.uses.constraints, 2, func() *stmt {
			s := assign(i, star())
			s.condition = infix(isSet(apply(primeOp, i)), pick(g, connectives...), g.tangle(leaves, 1))
			return s
		}},
		{len(g.callable(where)) > 0, 30, func() *stmt {
			inner, counter := where.withCounter()
			return forEach(counter, number(0), number(1), sequence(g.call(inner)))
		}},
	}))
}

func (g *generator) tangle(leaves []option[*expr], depth int) *expr {
	if depth == 0 {
		return draw(g, leaves)
	}
	return apply(pick(g, pick(g, connectives...), pick[operator](g, "->", "<->", "||", "|", "^", "&", chooseOp)),
		g.tangle(leaves, depth-1), g.tangle(leaves, g.IntN(depth)))
}

// threadPuzzle is about locals that only some threads have.
func (g *generator) threadPuzzle() {
	g.uses.broadcasts, g.uses.counts = true, true
	g.share("s", boolean, 0, star())
	x := variable{name: "x", dataType: pick(g, boolean, g.fewIntegers(), g.fewIntegers())}
	for i := range 3 {
		g.declareProcess(single, 1)
		g.processes[i].body = sequence(await(g.truth(g.oneIn(4))))
		if i == 1 || i == 0 && g.oneIn(2) {
			g.processes[i].locals = []*variable{g.copyFor(g.processes[i], x)}
		}
	}
	where := g.inside(g.processes[0])
	g.processes[0].body = sequence(pick(g, g.broadcast(bare(assignStmt), where), when(g.headcount(where, 1), bare(skipStmt))))
	g.randomProperties()
}

// controlPuzzle is about the ways out of atomic sections and loops.
func (g *generator) controlPuzzle() {
	g.uses = mix{stars: true, awaits: true, eithers: true, atomics: true, loops: true, gotos: g.oneIn(2)}
	g.share("s", boolean, 0, star())
	g.share("t", boolean, 0, star())
	g.declareProcess(single, 1)
	where := g.inside(g.processes[0])
	where.inLoop = true
	section := g.atomic(where, 1)
	g.processes[0].body = sequence(conditional(whileStmt, star(), sequence(section, g.stmt(where, 1))), bare(skipStmt))
}
