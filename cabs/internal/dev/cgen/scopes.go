package cgen

import "slices"

// A scope has the variables that statements may read and write. There is always an integer among them.
type scope struct{ variables []variable }

type variable struct {
	place
	storage storage
}

type storage int

const (
	static     storage = iota
	lasting            // until main ends
	blockLocal         // so no pointer may keep its address
)

func (s *scope) add(text string, t ctype, where storage) place {
	p := place{text: text, typ: t}
	s.variables = append(slices.Clip(s.variables), variable{p, where})
	return p
}

// scoped writes a block, and forgets its variables afterwards.
func (g *sequential) scoped(head string, body func()) {
	outer := g.scope
	g.block(head, body)
	g.scope = outer
}

// declare adds a variable to the file or to main.
func (g *sequential) declare(t ctype) {
	switch {
	case g.oneIn(3):
		g.locals = append(g.locals, func() { g.define("", t, lasting) })
	case g.oneIn(8) && !holdsPointer(t):
		g.locals = append(g.locals, func() { g.define("static ", t, static) })
	default:
		g.define(g.pick("", "static "), t, static)
	}
}

// define writes a variable with its initialiser.
func (g *sequential) define(specifier string, t ctype, where storage) place {
	name := g.fresh("v")
	value, complete := g.initialiser(t, where == static)
	g.line("%s%s = %s;", specifier, t.declare(name), value)
	return g.add(name, complete, where)
}

// shadow writes a block that gives a name or a tag another meaning.
func (g *sequential) shadow() {
	if g.oneIn(3) {
		g.shadowTag()
		return
	}
	name := g.scalar()
	others := filter(g.variables, func(v variable) bool { return v.text != name })
	if slices.ContainsFunc(g.atomicCells, func(p place) bool { return p.text == name }) || !slices.ContainsFunc(others, func(v variable) bool { return is[integer](v.typ) }) {
		return
	}
	g.scoped("", func() {
		g.observe(name)
		g.variables = others
		g.oneOf(func() {
			t := g.anyInteger()
			g.line("%s = %s;", t.declare(name), g.expression(1))
			g.update(g.add(name, t, blockLocal))
		}, func() {
			g.line("static %s = %s;", g.anyInteger().declare(name), g.constant())
			g.observe(name + "++")
		}, func() {
			g.line("typedef %s;", g.anyInteger().declare(name))
		}, func() {
			g.line("enum { %s = %d };", name, g.between(-9, 9))
		})
		// A cast or a subtraction, as the name has it.
		g.observe("(" + name + ") - 1")
		g.observe("sizeof(" + name + ")")
		g.statement()
	})
	g.observe(name)
}

// shadowTag keeps to statements that name no struct type, as the outer one has no name within the block.
func (g *sequential) shadowTag() {
	outer := choose(g.writer, g.records)
	size := "sizeof(" + outer.declare("") + ")"
	g.scoped("", func() {
		g.observe(size)
		inner := g.defineRecord(outer.tag, nil)
		v := g.define("", inner, blockLocal)
		g.observe(size)
		g.update(g.integerWithin(v))
		g.update(g.integerPlace())
		g.observeSome(integersIn(v.text, inner), 2)
	})
	g.observe(size)
}
