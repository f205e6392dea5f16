package oracle

import "slices"

// protocol guards a critical section. Its functions build fresh statements for each process.
type protocol struct {
	enter, leave func() *stmt
	// capacity is how many threads it is meant to admit.
	capacity value
}

// protocolProgram lets every process go through one protocol, amid some random statements, and claims what a textbook would.
func (g *generator) protocolProgram() {
	var chosen protocol
	if g.oneIn(4) {
		copies := g.between(2, 3)
		g.declareProcess(numbered, copies)
		chosen = pick(g, g.flags, g.flags, g.turns, g.forks)(copies)
	} else {
		g.declareProcesses()
		chosen = pick(g, g.lock, g.semaphore, g.semaphore, g.hoard, g.tickets, g.gate, g.tally, g.cache, g.handshake, g.barrier)()
	}
	noisy := g.oneIn(2)
	if noisy {
		g.declareVariables(1, 1)
	}
	for _, p := range g.processes {
		critical := bare(skipStmt)
		if noisy {
			critical = g.stmt(g.inside(p), 1)
		}
		round := []*stmt{labelled("trying", chosen.enter()), labelled("cs", critical), chosen.leave()}
		p.body = sequence(draw(g, []option[*stmt]{
			{true, 4, func() *stmt { return g.forever(round...) }},
			{true, 1, func() *stmt { return conditional(whileStmt, star(), sequence(round...)) }},
			{true, 2, func() *stmt { return group(round...) }},
		}))
		if g.oneIn(6) {
			p.body.stmts = append(p.body.stmts, labelled("ended", await(g.truth(false))))
		}
	}
	for range pick(g, 0, 0, 1, 1, 2) {
		g.damage()
	}
	g.perhapsSpawn()
	g.claim(chosen.capacity)
}

func (g *generator) claim(capacity value) {
	inside, most := count(at("cs")), g.spell(max(1, capacity-pick[value](g, 0, 0, 0, 1)))
	switch g.IntN(4) {
	case 0:
		pick(g, g.processes...).body.walk(func(s *stmt) bool {
			isCritical := slices.Contains(s.labels, "cs")
			if isCritical {
				inner := *s
				inner.labels = nil
				*s = stmt{kind: blockStmt, labels: s.labels, blocks: []*block{sequence(conditional(assertStmt, infix(inside, "<", most)), &inner)}}
			}
			return !isCritical
		})
	case 1, 2:
		g.properties = append(g.properties, &property{condition: infix(inside, "<=", most)})
	}
	if g.oneIn(2) {
		g.properties = append(g.properties, &property{at("trying"), pick(g, at("cs"), at("cs"), infix(inside, ">", number(0)))})
	}
}

// damage makes one of the mistakes that students make. It keeps the program valid.
func (g *generator) damage() {
	b := pick(g, g.blocks()...)
	if len(b.stmts) == 0 {
		return
	}
	i := g.IntN(len(b.stmts))
	switch s := b.stmts[i]; {
	case s.kind == atomicStmt:
		s.kind = blockStmt
	case s.kind == awaitStmt && g.oneIn(2):
		*s = stmt{kind: whileStmt, labels: s.labels, condition: not(s.condition), blocks: []*block{sequence(bare(skipStmt))}}
	case s.kind == awaitStmt:
		s.kind = pick(g, assumeStmt, assertStmt)
	case i > 0 && !b.has(beginStmt) && g.oneIn(2):
		b.stmts[i-1], b.stmts[i] = s, b.stmts[i-1]
	case len(s.targets) > 0:
		*s = stmt{kind: skipStmt, labels: s.labels}
	}
}
