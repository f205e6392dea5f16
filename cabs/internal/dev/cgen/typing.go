package cgen

import (
	"fmt"
	"strings"
)

// prepareTyping defines TYPE, which numbers the standard integer types.
func (g *sequential) prepareTyping() {
	var associations []string
	for i, t := range standardIntegers(LP64) {
		associations = append(associations, fmt.Sprintf("%s: %d", t.name, i+1))
	}
	g.line("#define TYPE(e) _Generic((e), %s, default: 0)", strings.Join(associations, ", "))
	name, t := g.fresh("t"), g.anyInteger()
	g.line("typedef %s;", t.declare(name))
	g.declare(g.perhapsArray(integer{name, t.bits}))
	g.declare(integer{g.pick("size_t", "ptrdiff_t", "intptr_t", "int8_t", "uint16_t", "int64_t", "uint64_t", "wchar_t"), 8})
}

// typedExpression returns an expression that is not to be evaluated, since it may have a side effect.
// Bit-fields are always promoted, because C gives their own types no name.
func (g *sequential) typedExpression() string {
	whole, _ := g.find(search{goal: is[integer], noBitField: true})
	a, b := g.expression(0), g.expression(0)
	return g.pick(g.operation(a, b), g.operation(a, b), g.operation(g.operation(a, b), g.constant()),
		whole.text, g.constant(), g.effect(whole), "("+a+", "+whole.text+")", "("+a+" ?: "+b+")",
		"(const "+g.anyInteger().name+")"+a, "sizeof "+whole.text, "(char *)0 - (char *)0")
}

func (g *sequential) observeType() {
	e := g.typedExpression()
	g.oneOf(func() {
		g.observe("TYPE((" + e + "))")
	}, func() {
		g.observe(g.pick("TYPE(("+e+"))", "sizeof("+e+")", "(typeof("+e+"))-1"))
	}, func() {
		g.observe(fmt.Sprintf("__builtin_types_compatible_p(typeof(%s), %s)", e, g.pick("int", "unsigned", "typeof("+g.typedExpression()+")")))
	}, func() {
		// Only the chosen association is evaluated.
		g.observe(fmt.Sprintf("_Generic((%s), %s: %s, default: %s)", e, g.pick("int", "unsigned", "long"),
			g.effect(g.integerPlace()), g.effect(g.integerPlace())))
	}, func() {
		p, _ := g.find(search{goal: func(t ctype) bool { return !is[*record](t) }, noBitField: true})
		g.observe(g.pick("sizeof "+p.text, "sizeof(0, "+p.text+")",
			fmt.Sprintf("_Generic(&%s, %s: 1, default: 0)", p.text, pointer{p.typ}.declare(""))))
	}, func() {
		name := g.fresh("v")
		g.observe(fmt.Sprintf("({ %s %s = %s; %[2]s = ~%[2]s; %[2]s; })",
			g.pick("__auto_type", "typeof("+g.scalar()+")"), name, g.pick(g.scalar(), g.constant(), g.operation(g.scalar(), g.constant()))))
	})
}
