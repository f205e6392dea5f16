package oracle

// The protocols. Many have a small parameter, so that what goes wrong needs two, three or four threads.

func (g *generator) share(called string, t *dataType, length value, initial *expr) *expr {
	g.shared = append(g.shared, &variable{called, t, length, []*expr{initial}})
	return name(called)
}

func (g *generator) give(called string, t *dataType, initial *expr) *expr {
	g.locals = append(g.locals, &variable{called, t, 0, []*expr{initial}})
	return name(called)
}

func (g *generator) define(called, parameter string, body ...*stmt) *macro {
	m := &macro{called, []string{parameter}, sequence(body...)}
	g.macros = append(g.macros, m)
	return m
}

func (g *generator) defineTake() *macro {
	return g.define("take", "f", atomic(await(not(name("f"))), assign(name("f"), g.truth(true))))
}

func (g *generator) defineWait() *macro {
	return g.define("wait", "n", atomic(await(infix(name("n"), ">", number(0))), update(name("n"), decStmt)))
}

func (g *generator) lock() protocol {
	held, take := g.share("held", boolean, 0, g.truth(false)), g.defineTake()
	return protocol{
		enter:    func() *stmt { return call(take, held) },
		leave:    func() *stmt { return assign(held, g.truth(false)) },
		capacity: 1,
	}
}

func (g *generator) semaphore() protocol {
	capacity := g.between(1, 4)
	permits, wait := g.share("permits", g.integers(0, capacity), 0, g.spell(capacity)), g.defineWait()
	return protocol{
		enter:    func() *stmt { return call(wait, permits) },
		leave:    func() *stmt { return update(permits, incStmt) },
		capacity: capacity,
	}
}

// hoard takes two permits, one at a time. As many threads as permits can deadlock.
func (g *generator) hoard() protocol {
	supply := g.between(2, 4)
	permits, wait := g.share("permits", g.integers(0, supply), 0, g.spell(supply)), g.defineWait()
	return protocol{
		enter:    func() *stmt { return forEach("turn", number(1), number(2), sequence(call(wait, permits))) },
		leave:    func() *stmt { return update(permits, addStmt, number(2)) },
		capacity: supply / 2,
	}
}

// tickets is a lock until there are more threads than numbers.
func (g *generator) tickets() protocol {
	t := g.integers(0, g.between(1, 2))
	next, serving, mine := g.share("next", t, 0, number(0)), g.share("serving", t, 0, number(0)), g.give("mine", t, number(0))
	return protocol{
		enter: func() *stmt {
			return group(assign(mine, next, next, wrap(plus(next, 1), 0, t.max)), await(infix(serving, "==", mine)))
		},
		leave:    func() *stmt { return assign(serving, wrap(plus(serving, 1), 0, t.max), mine, number(0)) },
		capacity: 1,
	}
}

// gate admits by counting. If threads raise their flags first, enough of them deadlock.
func (g *generator) gate() protocol {
	capacity, raiseFirst := g.between(1, 3), g.oneIn(2)
	busy := g.give("busy", boolean, g.truth(false))
	return protocol{
		enter: func() *stmt {
			look, raise := await(infix(count(passive("busy")), "<", g.spell(capacity))), assign(busy, g.truth(true))
			if raiseFirst {
				return group(raise, look)
			}
			return atomic(look, raise)
		},
		leave:    func() *stmt { return assign(busy, g.truth(false)) },
		capacity: capacity,
	}
}

// tally keeps nobody out, and its counter overflows.
func (g *generator) tally() protocol {
	least, room := g.between(-1, 1), g.between(1, 3)
	present := g.share("present", g.integers(least, least+room), 0, g.spell(least))
	return protocol{
		enter:    func() *stmt { return update(present, incStmt) },
		leave:    func() *stmt { return update(present, decStmt) },
		capacity: room + 1,
	}
}

// cache keeps one writer by broadcasts.
func (g *generator) cache() protocol {
	invalid, sharing, modified := name("I"), name("S"), name("W")
	line, theirs := g.give("line", g.enum("Line", "I", "S", "W"), invalid), passive("line")
	g.properties = append(g.properties, &property{
		condition: infix(infix(count(infix(line, "==", modified)), "==", number(0)), "||", infix(count(infix(theirs, "!=", invalid)), "==", number(1))),
	})
	return protocol{
		enter: func() *stmt {
			read := assign(line, sharing, theirs, apply(ternaryOp, infix(theirs, "==", modified), pick(g, sharing, sharing, invalid, theirs), theirs))
			return either(sequence(atomic(await(infix(line, "==", invalid)), read)), sequence(assign(line, modified, theirs, invalid)))
		},
		leave: func() *stmt {
			return either(sequence(assign(line, invalid)), sequence(await(infix(line, "!=", modified))))
		},
		capacity: 5,
	}
}

// handshake lets processes fill and empty a buffer by turns.
func (g *generator) handshake() protocol {
	size, fills := g.between(1, 2), false
	items := g.share("items", g.integers(0, size), 0, number(0))
	put := func() *stmt { return atomic(await(infix(items, "<", g.spell(size))), update(items, incStmt)) }
	get := func() *stmt { return atomic(await(infix(items, ">", number(0))), update(items, decStmt)) }
	return protocol{
		enter: func() *stmt {
			fills = !fills
			if fills {
				return put()
			}
			return get()
		},
		leave: func() *stmt {
			if len(g.processes) == 1 {
				return get()
			}
			return bare(skipStmt)
		},
		capacity: size + 1,
	}
}

// barrier opens while few enough threads queue, or once enough do.
func (g *generator) barrier() protocol {
	open, quorum := g.share("open", boolean, 0, g.truth(false)), g.between(1, 3)
	comparison := pick[operator](g, ">=", "<", "<", "!=")
	return protocol{
		enter: func() *stmt {
			return atomic(await(infix(open, "||", infix(count(at("trying")), comparison, g.spell(quorum)))), assign(open, g.truth(true)))
		},
		leave:    func() *stmt { return assign(open, g.truth(false)) },
		capacity: quorum + 1,
	}
}

// flags is the second attempt at mutual exclusion or, with a victim, Peterson's algorithm.
func (g *generator) flags(copies value) protocol {
	g.share("want", boolean, copies, g.truth(false))
	self, other := name("self"), name("other")
	mine := name("want", self)
	alone := quantified(forallOp, "other", number(0), g.spell(copies-1), infix(infix(other, "!=", self), "->", not(name("want", other))))
	steps := []*stmt{assign(mine, g.truth(true)), await(alone)}
	if !g.oneIn(3) {
		victim := g.share("victim", g.integers(0, copies-1), 0, pick(g, number(0), star()))
		steps = []*stmt{steps[0], assign(victim, self), await(infix(infix(victim, "!=", self), "||", alone))}
	}
	return protocol{
		enter:    func() *stmt { return group(steps...) },
		leave:    func() *stmt { return assign(mine, g.truth(false)) },
		capacity: copies - 1,
	}
}

func (g *generator) turns(copies value) protocol {
	turn := g.share("turn", g.integers(0, copies-1), 0, pick(g, number(0), star()))
	return protocol{
		enter:    func() *stmt { return await(infix(turn, "==", name("self"))) },
		leave:    func() *stmt { return assign(turn, wrap(plus(name("self"), pick[value](g, 1, -1)), 0, copies-1)) },
		capacity: 1,
	}
}

// forks are the philosophers', taken in turn, at once, or with the first philosopher left-handed.
func (g *generator) forks(copies value) protocol {
	g.share("fork", boolean, copies, g.truth(false))
	take, self := g.defineTake(), name("self")
	left, right := name("fork", self), name("fork", wrap(plus(self, 1), 0, copies-1))
	return protocol{
		enter: func() *stmt {
			both := sequence(call(take, left), call(take, right))
			return pick(g, group(both.stmts...), atomic(both.stmts...),
				conditional(ifStmt, infix(self, "==", number(0)), sequence(call(take, right), call(take, left)), both))
		},
		leave:    func() *stmt { return assign(left, g.truth(false), right, g.truth(false)) },
		capacity: 1,
	}
}
