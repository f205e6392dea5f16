package cgen

import "fmt"

// prepareCopies writes, for each struct type, a function that changes its parameter and returns it.
func (g *sequential) prepareCopies() {
	g.prepareRecords()
	for _, t := range g.records {
		g.declare(g.perhapsArray(t))
		k := g.anyInteger()
		g.function(fmt.Sprintf("%s(%s, %s)", t.declare(changer(t)), t.declare("s"), k.declare("k")), func() {
			g.add("k", k, blockLocal)
			g.line("%s;", g.effect(g.integerWithin(g.add("s", t, blockLocal))))
			g.line("return s;")
		})
	}
}

func changer(t *record) string { return "change_" + t.tag }

func (g *sequential) copyRecord() {
	t := choose(g.writer, g.records)
	target, _ := g.find(search{goal: ofType(t)})
	g.oneOf(func() {
		g.line("%s = %s;", target.text, g.recordValue(t, 2))
		g.observeSome(integersIn(target.text, t), 2)
	}, func() {
		g.observe(g.pick(integersIn(g.recordValue(t, 2), t)...))
	}, func() {
		g.observe(g.pick(integersIn("("+target.text+" = "+g.recordValue(t, 1)+")", t)...))
	}, func() {
		g.scoped("", func() {
			name := g.fresh("v")
			g.line("%s = %s;", t.declare(name), target.text)
			g.update(g.integerWithin(target))
			g.observeSome(integersIn(name, t), 2)
			g.line("%s = %s;", target.text, name)
		})
	})
}

// recordValue returns a struct, without side effects.
func (g *sequential) recordValue(t *record, depth int) string {
	if depth == 0 || g.oneIn(3) {
		if g.oneIn(4) {
			return g.compoundLiteral(t, false).text
		}
		source, _ := g.find(search{goal: ofType(t)})
		return source.text
	}
	inner := g.recordValue(t, depth-1)
	call := fmt.Sprintf("%s(%s, %s)", changer(t), inner, g.expression(0))
	return g.pick(call, call, fmt.Sprintf("(%s ? %s : %s)", g.condition(), inner, g.recordValue(t, 0)), "(0, "+inner+")")
}
