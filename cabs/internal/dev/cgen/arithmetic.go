package cgen

import "fmt"

func (g *sequential) prepareArrays() { g.declareTargets() }

// A walk has pointers to the first element of an array, to some element, and past the last one.
type walk struct {
	*sequential
	over           array
	first, at, end string
}

// walkArray writes a block of pointer arithmetic that stays within one array.
func (g *sequential) walkArray() {
	p, _ := g.find(search{goal: is[array], addressable: true})
	w := walk{g, p.typ.(array), g.fresh("first"), g.fresh("at"), g.fresh("end")}
	t, length := pointer{w.over.element}, w.over.length
	g.scoped("", func() {
		g.line("%s = %s;", t.declare(w.first), g.pick(p.text, "&"+p.text+"[0]"))
		g.line("%s = %s;", t.declare(w.end), g.pick(
			fmt.Sprintf("%s + %d", w.first, length), fmt.Sprintf("&%s[%d]", p.text, length), "(void *)(&"+p.text+" + 1)"))
		g.line("%s = %s;", t.declare(w.at), w.someElement())
		for range 3 {
			g.oneOf(w.compare, w.compare, w.move, w.write, w.loop)
		}
	})
}

func (w walk) someElement() string {
	i := w.index(w.over, false)
	return w.pick(w.first+" + "+i, i+" + "+w.first, "&"+w.first+"["+i+"]", w.end+" - 1 - "+i, w.end+" + (-1 - (int)("+i+"))")
}

func (w walk) compare() {
	a, b := w.pick(w.at, w.at, w.end, "("+w.at+" + 1)"), w.pick(w.first, w.end, "("+w.someElement()+")")
	w.observe(w.pick(a+" - "+b, b+" - "+a, a+w.pick(" < ", " <= ", " > ", " >= ", " == ", " != ")+b, "(char *)"+a+" - (char *)"+b))
}

func (w walk) move() {
	moves := []string{
		fmt.Sprintf("if (++%s == %s) %[1]s -= %[3]d;", w.at, w.end, w.over.length),
		fmt.Sprintf("if (%s > %s) %[1]s--;", w.at, w.first),
		fmt.Sprintf("%s += (%s - %[1]s) / 2;", w.at, w.pick(w.first, w.end)),
	}
	if w.has(atomics) {
		// These builtins count in bytes, not in elements.
		moves = append(moves, fmt.Sprintf("if (%s + 1 < %s) __atomic_fetch_add(&%[1]s, sizeof *%[1]s, __ATOMIC_SEQ_CST);", w.at, w.end))
	}
	w.line("%s", w.pick(moves...))
	w.observe(w.at + " - " + w.first)
}

func (w walk) write() {
	text := w.pick("(*"+w.at+")", w.end+"[-1]", w.first+"["+w.index(w.over, false)+"]", w.at+"["+w.first+" - "+w.at+"]")
	w.update(w.integerWithin(place{text: text, typ: w.over.element}))
}

func (w walk) loop() {
	if w.over.length > shortArray {
		w.write()
		return
	}
	p := place{text: w.fresh("p"), typ: pointer{w.over.element}}
	head := w.pick("for (%[1]s = %[3]s; %[2]s != %[4]s; %[2]s++)", "for (%[1]s = %[5]s; %[2]s < %[4]s; %[2]s += 1)",
		"for (%[1]s = %[4]s; %[2]s > %[3]s && (--%[2]s, 1);)")
	w.line("%s %s;", fmt.Sprintf(head, p.typ.declare(p.text), p.text, w.first, w.end, w.at), w.effect(w.integerWithin(p)))
}
