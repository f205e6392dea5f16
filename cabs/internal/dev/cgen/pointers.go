package cgen

import (
	"fmt"
	"strings"
)

// declareTargets declares cells that lie alone, in the rows of an array, and far apart in large structs.
func (g *sequential) declareTargets() (cell integer, row array, large *record) {
	cell = g.anyInteger()
	row = array{cell, g.between(2, 4)}
	padding := array{charType, choose(g.writer, []int{120, 250, 256, 300, 509, 700})}
	large = g.defineStruct(cell, padding, row, g.anyInteger())
	// A verifier may spell out the elements of a short array, and compute with those of a long one.
	length := choose(g.writer, []int{2, 3, 4, 9, 12, 17})
	for _, t := range []ctype{cell, array{large, length}, array{row, g.between(2, 3)}} {
		g.declare(t)
	}
	if g.oneIn(2) {
		g.declare(large)
	}
	return cell, row, large
}

// defineStruct writes a struct with members of the given types, in any order.
func (g *sequential) defineStruct(types ...ctype) *record {
	t := &record{tag: g.fresh("s")}
	var declarations []string
	for _, i := range g.Perm(len(types)) {
		m := member{name: g.fresh("m"), typ: types[i]}
		t.members = append(t.members, m)
		declarations = append(declarations, m.typ.declare(m.name)+";")
	}
	g.line("struct %s { %s };", t.tag, strings.Join(declarations, " "))
	return t
}

func (g *sequential) preparePointers() {
	cell, row, large := g.declareTargets()
	g.cell, g.large = cell, large
	toCell := pointer{cell}
	g.declare(toCell)
	g.declare(pointer{large})
	others := []ctype{toCell, pointer{row}, pointer{toCell}, array{toCell, 2}, pointer{charType}, pointer{pointer{large}}}
	for _, t := range g.records {
		others = append(others, pointer{t})
	}
	for range 2 {
		g.declare(choose(g.writer, others))
	}
	if g.oneIn(3) {
		g.declare(g.perhapsArray(g.defineStruct(toCell, g.anyInteger(), pointer{large})))
	}
}

// pointerTo returns the address of an object that lasts until main ends.
func (g *sequential) pointerTo(t ctype, constant bool) string {
	target, ok := g.find(search{goal: ofType(t), addressable: true, constant: constant})
	if !ok {
		// Only the first pointer to a type can get here, and that is declared in the file or at the top of main.
		return g.compoundLiteral(array{t, 1}, constant).text
	}
	address, cast := "&"+target.text, "("+pointer{t}.declare("")+")"
	if target.through != "" {
		address = g.pick(address, target.through, target.through)
	}
	switch {
	case g.oneIn(2):
		return address
	case constant:
		return g.pick(address, cast+"(void *)"+address, "("+address+" + 1 - 1)")
	case g.oneIn(3):
		return fmt.Sprintf("(%s ? %s : %s)", g.condition(), address, g.pointerTo(t, false))
	}
	return cast + g.pick("(void *)", "(uintptr_t)", "(void *)(uintptr_t)(void *)", "(char *)") + address
}

func (g *sequential) usePointer() {
	p, _ := g.find(search{goal: is[pointer]})
	target := p.typ.(pointer).target
	other := g.pointerTo(target, false)
	assign := func() {
		g.line("%s = %s;", p.text, other)
		g.update(g.integerWithin(p))
	}
	g.oneOf(assign, assign, g.writeEither, g.writeEither, func() {
		g.update(g.integerWithin(p))
	}, func() {
		g.observe(g.pick(p.text+" == "+other, p.text+" != "+other, "!"+p.text, p.text+" == NULL", "(_Bool)"+p.text))
	}, func() {
		g.scoped("", func() {
			name := g.fresh("p")
			g.line("%s = %s ? %s : %s;", p.typ.declare(name), g.condition(), other, g.pick("0", "NULL"))
			g.observe(fmt.Sprintf("%s ? %s : 7", name, g.integerWithin(place{text: name, typ: p.typ}).text))
		})
	}, func() {
		if is[array](target) {
			assign()
			return
		}
		g.line("*%s = *%s;", p.text, other)
		g.observe(g.integerWithin(p).text)
	})
}

// writeEither writes through a pointer that holds a lone cell or one in an array of large structs,
// and observes the cells that it could have held.
func (g *sequential) writeEither() {
	lone := filter(g.variables, func(v variable) bool { return v.typ == g.cell && v.storage != blockLocal })
	table, _ := g.find(search{addressable: true, goal: func(t ctype) bool {
		a, ok := t.(array)
		return ok && a.element == g.large
	}})
	if len(lone) == 0 {
		return // it is shadowed
	}
	cell, rows := choose(g.writer, lone).text, table.typ.(array)
	member := choose(g.writer, filter(g.large.members, func(m member) bool { return m.typ == g.cell })).selector()
	choices := []string{cell, table.text + "[" + g.index(rows, false) + "]" + member}
	g.block("", func() {
		name, first := g.fresh("p"), g.IntN(2)
		g.line("%s = &%s;", pointer{g.cell}.declare(name), choices[first])
		g.line("if (%s) %s = &%s;", g.condition(), name, choices[1-first])
		g.line("%s;", g.effect(place{text: "(*" + name + ")"}))
	})
	g.observe(cell)
	for _, i := range rows.usedIndices() {
		g.observe(fmt.Sprintf("%s[%d]%s", table.text, i, member))
	}
}
