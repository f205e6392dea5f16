package oracle

import "slices"

func (g *generator) block(where setting, depth int) *block {
	b := sequence()
	for range pick(g, 1, 1, 2, 2, 3) {
		b.stmts = append(b.stmts, g.stmt(where, depth))
	}
	return b
}

func (g *generator) perhapsEmpty(where setting, depth int) *block {
	if g.oneIn(8) {
		return sequence()
	}
	return g.block(where, depth)
}

// stmt returns a statement with blocks nested up to a depth.
func (g *generator) stmt(where setting, depth int) *stmt {
	tests := where
	tests.counts = g.uses.counts
	condition := func() *expr { return g.condition(tests, pick(g, 0, 0, 1, 1, 2)) }
	loop := where
	loop.inLoop = true
	nests := depth > 0
	return draw(g, []option[*stmt]{
		{true, 12, func() *stmt { return g.assignment(where) }},
		{len(like(anyInteger, where.variables)) > 0, 3, func() *stmt { return g.adjustment(where) }},
		{true, 1, func() *stmt { return bare(pick(g, skipStmt, skipStmt, exitStmt)) }},
		{g.uses.awaits, 5, func() *stmt { return await(condition()) }},
		{g.uses.assumptions, 2, func() *stmt { return conditional(assumeStmt, condition()) }},
		{g.uses.assertions, 3, func() *stmt { return conditional(assertStmt, g.likely(tests)) }},
		{where.inLoop, 3, func() *stmt { return pick(g, bare(breakStmt), when(condition(), bare(breakStmt))) }},
		{g.uses.gotos, 2, g.farJump},
		{len(g.callable(where)) > 0, 7, func() *stmt { return g.call(where) }},
		{nests, 2, func() *stmt { return conditional(ifStmt, condition(), g.block(where, depth-1)) }},
		{nests, 2, func() *stmt {
			return conditional(ifStmt, condition(), g.perhapsEmpty(where, depth-1), g.perhapsEmpty(where, depth-1))
		}},
		{nests, 1, func() *stmt { return group(g.block(where, depth-1).stmts...) }},
		{nests && g.uses.loops, 2, func() *stmt { return conditional(whileStmt, condition(), g.perhapsEmpty(loop, depth-1)) }},
		{nests && g.uses.loops, 3, func() *stmt {
			from, to := g.bounds(where)
			inner, counter := loop.withCounter()
			return forEach(counter, from, to, g.block(inner, depth-1))
		}},
		{nests && g.uses.gotos, 2, func() *stmt { return g.nearJump(where, depth-1) }},
		{nests && g.uses.eithers, 4, func() *stmt { return g.either(where, depth-1) }},
		{nests && g.uses.atomics, 6, func() *stmt { return g.atomic(where, depth) }},
	})
}

func (g *generator) either(where setting, depth int) *stmt {
	s := either()
	for range pick(g, 1, 2, 2, 2, 2, 3) {
		branch := g.block(where, depth)
		if !startsWithStep(branch) {
			branch.stmts = append(branch.stmts, g.assignment(where))
		}
		s.blocks = append(s.blocks, branch)
	}
	return s
}

// startsWithStep is false if a block's first statement may be nothing at all, as an empty for is.
func startsWithStep(b *block) bool {
	switch first := b.stmts[0]; first.kind {
	case blockStmt:
		return startsWithStep(first.blocks[0])
	case callStmt:
		return startsWithStep(first.callee.body)
	default:
		return first.kind != forStmt
	}
}

func (g *generator) atomic(where setting, depth int) *stmt {
	if !where.inAtomic && !where.inMacro && g.oneIn(10) {
		return group(bare(beginStmt), g.assignment(where), pick(g, g.assignment(where), await(g.condition(where, 0))), bare(finishStmt))
	}
	where.inAtomic = true
	s := atomic(g.block(where, depth-pick(g, 0, 1, 1)).stmts...)
	if g.uses.broadcasts && g.uses.counts && len(where.others) > 0 && g.oneIn(3) {
		body := s.blocks[0]
		body.stmts = append(body.stmts, g.broadcast(bare(assignStmt), where), await(g.headcount(where, 0)))
	}
	return s
}

// farJump may leave any block. placeLabels decides where it lands.
func (g *generator) farJump() *stmt {
	return jump(gotoStmt, pick(g, farLabels[:1], farLabels[1:], farLabels)...)
}

// nearJump jumps forwards or backwards within one block, which may be atomic or a round of a for.
func (g *generator) nearJump(where setting, depth int) *stmt {
	label := g.fresh("near")
	leap, landing := when(g.condition(where, 0), jump(gotoStmt, label)), labelled(label, g.stmt(where, depth))
	if g.oneIn(3) {
		return group(landing, leap)
	}
	return group(leap, g.assignment(where), landing)
}

// storable returns a value for a variable, which fits unless the program takes risks.
func (g *generator) storable(t *dataType, where setting) *expr {
	switch {
	case where.stars && g.oneIn(8):
		return pick(g, star(), star(), apply(ternaryOp, g.condition(where, 0), star(), g.literal(t)))
	case g.oneIn(4):
		return g.literal(t)
	}
	e := g.typed(t, where, pick(g, 0, 1, 1, 2))
	if t.kind == integerKind && !g.risky(where) {
		return wrap(e, t.min, t.max)
	}
	return e
}

func (g *generator) assignment(where setting) *stmt {
	s := bare(assignStmt)
	store := func(target *expr, v *variable) {
		s.targets, s.values = append(s.targets, target), append(s.values, g.storable(v.dataType, where))
	}
	broadcasts := g.uses.broadcasts && len(where.others) > 0 && g.oneIn(3)
	first := pick(g, where.variables...)
	if !broadcasts || g.oneIn(2) {
		store(g.element(first, where, 1), first)
	}
	switch second := pick(g, where.variables...); {
	case broadcasts:
		return g.broadcast(s, where)
	case !g.oneIn(3) || where.inMacro: // two parameters may be one variable, which is an error
	case second != first:
		store(g.element(second, where, 0), second)
	case first.length > 1 && g.risky(where):
		store(name(first.name, wrap(g.read(anyInteger, where, 0), 0, first.length-1)), first)
	case first.length > 1:
		where.stars = false
		index := g.integer(where, 0)
		s.targets[0] = name(first.name, wrap(index, 0, first.length-1))
		store(name(first.name, wrap(plus(index, 1), 0, first.length-1)), first)
	}
	if g.uses.constraints && g.oneIn(3) {
		s.condition = g.constraint(where, g.oneIn(3))
	}
	return s
}

// constraint cannot fail if it speaks of passive threads, because the language does not say how an imagined one fails.
func (g *generator) constraint(where setting, onPassive bool) *expr {
	where.primes, where.bracketed = true, nil
	if onPassive && !where.inMacro {
		where.bracketed, where.careful = g.locals, true
	}
	return g.condition(where, 1)
}

// broadcast adds passive targets to an assignment.
func (g *generator) broadcast(s *stmt, where setting) *stmt {
	received := []*variable{pick(g, where.others...)}
	if second := pick(g, where.others...); second.name != received[0].name && !where.inMacro {
		received = append(received, second)
	}
	if g.uses.constraints && g.oneIn(3) {
		where.careful = true
		s.condition = g.constraint(where, true)
	}
	for _, v := range received {
		where.bracketed = append(slices.Clip(g.locals), v) // all that a receiver is sure to have
		index := where
		index.stars = false
		s.targets, s.values = append(s.targets, g.bracket(v, index, 0)), append(s.values, g.storable(v.dataType, where))
	}
	return s
}

// adjustment adds to an integer or subtracts from it.
func (g *generator) adjustment(where setting) *stmt {
	v := pick(g, like(anyInteger, where.variables)...)
	if g.risky(where) {
		target := g.element(v, where, 1)
		if g.uses.broadcasts && slices.Contains(where.others, v) && g.oneIn(2) {
			target = g.bracket(v, where, -1)
		}
		return pick(g, update(target, pick(g, incStmt, decStmt)), update(target, pick(g, addStmt, subtractStmt), g.integer(where, 1)))
	}
	amount := pick(g, number(1), apply(ternaryOp, g.condition(where, 0), number(1), number(0)))
	where.stars = false
	target := g.element(v, where, 0)
	room, step := infix(target, "<", number(v.max)), pick(g, update(target, incStmt), update(target, addStmt, amount))
	if g.oneIn(2) {
		room, step = infix(target, ">", number(v.min)), pick(g, update(target, decStmt), update(target, subtractStmt, amount))
	}
	if g.uses.awaits && g.oneIn(2) {
		return atomic(await(room), step)
	}
	return atomic(when(room, step))
}
