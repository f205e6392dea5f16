package oracle

import "slices"

// place is a thread's control stack. Equal stacks are one pointer, and nil is the stack of a thread that has ended.
type place struct {
	frame
	scope  *scope
	labels []string
	// serial numbers the places from 1.
	serial int
}

// frame points at a statement of a block or, until it is settled, just past the last.
type frame struct {
	// outer points at the statement to which the block belongs.
	outer *place
	block *block
	index int
	// round is the value of the counter, in the body of a for.
	round value
}

func (p *place) stmt() *stmt { return p.block.stmts[p.index] }

// within reports whether the next statement, or one around it, passes a test.
func (p *place) within(test func(*place) bool) bool {
	return p != nil && (test(p) || p.outer.within(test))
}

func (p *place) atLabel(matches func(label string) bool) bool {
	return p.within(func(around *place) bool { return slices.ContainsFunc(around.labels, matches) })
}

func (p *place) insideAtomic() bool {
	return p != nil && p.outer.within(func(around *place) bool { return around.stmt().kind == atomicStmt })
}

// control moves the threads that have one self through their process.
type control struct {
	*world
	places map[frame]*place
	// outermost binds self, if there is one.
	outermost *scope
}

func (c *control) place(f frame) *place {
	if known := c.places[f]; known != nil {
		return known
	}
	p := &place{frame: f, scope: c.scopeOf(f), serial: len(c.places) + 1}
	for _, written := range p.stmt().labels {
		p.labels = append(p.labels, p.scope.label(written))
	}
	c.places[f] = p
	return p
}

func (c *control) scopeOf(f frame) *scope {
	if f.outer == nil {
		return c.outermost
	}
	switch owner := f.outer.stmt(); owner.kind {
	case forStmt:
		return f.outer.scope.withNumber(owner.counter, f.round)
	case callStmt:
		inner := c.outermost
		for i, parameter := range owner.callee.parameters {
			inner = &scope{name: parameter, meaning: owner.values[i], origin: f.outer.scope, outer: inner}
		}
		return inner
	}
	return f.outer.scope
}

// settle passes over all that takes no step.
func (c *control) settle(f frame) *place {
	if f.index == len(f.block.stmts) {
		return c.leave(f)
	}
	p := c.place(f)
	switch s := p.stmt(); s.kind {
	case blockStmt:
		return c.enter(p, s.blocks[0])
	case callStmt:
		return c.enter(p, s.callee.body)
	case forStmt:
		return c.iterate(p, c.constant(s.values[0], p.scope))
	}
	return p
}

func (c *control) enter(owner *place, b *block) *place {
	return c.settle(frame{outer: owner, block: b})
}

func (c *control) after(p *place) *place {
	next := p.frame
	next.index++
	return c.settle(next)
}

// leave goes on from the end of a block.
func (c *control) leave(f frame) *place {
	switch {
	case f.outer == nil:
		return nil
	case f.outer.stmt().kind == whileStmt:
		return f.outer
	case f.outer.stmt().kind == forStmt:
		return c.iterate(f.outer, f.round+1)
	}
	return c.after(f.outer)
}

func (c *control) iterate(loop *place, round value) *place {
	if round > c.constant(loop.stmt().values[1], loop.scope) {
		return c.after(loop)
	}
	return c.settle(frame{outer: loop, block: loop.stmt().blocks[0], round: round})
}

func (c *control) breakOut(p *place) *place {
	for p.stmt().kind != whileStmt && p.stmt().kind != forStmt {
		p = p.outer
	}
	return c.after(p)
}

// jump unwinds the stack until a block has the label, so a jump within a for stays in its round.
func (c *control) jump(from *place, label string) *place {
	for p := from; ; p = p.outer {
		if target := c.find(p.frame, label); target != nil {
			return c.settle(target.frame)
		}
	}
}

func (c *control) find(f frame, label string) *place {
	for f.index = range f.block.stmts {
		p := c.place(f)
		if slices.Contains(p.labels, label) {
			return p
		}
		if p.stmt().kind == forStmt {
			continue
		}
		for _, inner := range p.stmt().blocks {
			if target := c.find(frame{outer: p, block: inner}, label); target != nil {
				return target
			}
		}
	}
	return nil
}
