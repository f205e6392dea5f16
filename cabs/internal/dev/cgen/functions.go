package cgen

import "fmt"

// functions has the names of what a program can call.
type functions struct {
	// pure ones share a type, and touch only their two parameters.
	pure []string
	// variable points to a pure one, and table holds two.
	variable, table string
	// counter has a static local, and setter writes through a pointer to a cell.
	counter, setter string
	cell            integer
}

// function writes a definition whose body sees only the variables that it adds.
func (g *sequential) function(head string, body func()) {
	g.scoped(g.pick("", "static ", "static inline ")+head, func() {
		g.variables = nil
		body()
	})
}

func (g *sequential) prepareFunctions() {
	result, x, y := g.anyInteger(), g.anyInteger(), g.anyInteger()
	parameters := "(" + x.declare("x") + ", " + y.declare("y") + ")"
	f := &g.functions
	for range 2 {
		name := g.fresh("f")
		g.function(result.declare(name+parameters), func() {
			g.add("x", x, blockLocal)
			g.add("y", y, blockLocal)
			g.line("if (%s) %s;", g.condition(), g.pick("return "+g.expression(1), g.effect(g.integerPlace())))
			g.line("return %s;", g.expression(1))
		})
		f.pure = append(f.pure, name)
	}
	f.variable, f.table, f.counter, f.setter, f.cell = "chosen", "table", "count", "set", g.anyInteger()
	g.line("%s%s = %s, (*%s[])%s = {%s, &%s};", result.declare("(*"+f.variable+")"), parameters, f.pure[0],
		f.table, parameters, f.pure[1], f.pure[0])
	g.line("%s(void) { static %s = %s; return n++; }", g.anyInteger().declare(f.counter), g.anyInteger().declare("n"), g.constant())
	g.line("void %s(%s, %s) { *p %s v; }", f.setter, pointer{f.cell}.declare("p"), g.anyInteger().declare("v"), g.pick("=", "+=", "^="))
	g.declare(g.perhapsArray(f.cell))
}

// callee returns a pure function, or a pointer to one.
func (g *sequential) callee() string {
	f := g.functions
	direct := g.pick(f.pure...)
	if f.variable == "" || g.oneIn(2) {
		return direct
	}
	return g.pick(f.variable, "(*"+f.variable+")", "(&"+direct+")", f.table+"["+g.scalar()+" & 1]",
		fmt.Sprintf("(%s & 1 ? %s : %s)", g.scalar(), direct, f.variable))
}

func (g *sequential) call() {
	f := g.functions
	g.oneOf(func() {
		g.observe(fmt.Sprintf("%s(%s, %s)", g.callee(), g.expression(1), g.expression(0)))
	}, func() {
		g.line("%s = %s;", g.pick(f.variable, f.table+"["+g.scalar()+" & 1]"), g.callee())
		g.observe(f.variable + " == " + g.callee())
	}, func() {
		// The subscript of a compound assignment must be evaluated once.
		g.observe(g.pick(f.counter+"()", fmt.Sprintf("(int[]){3, 5}[%s() & 1] += 1", f.counter)))
	}, func() {
		if p, ok := g.find(search{goal: ofType(f.cell), addressable: true}); ok {
			g.line("%s(&%s, %s);", f.setter, p.text, g.expression(1))
			g.observe(p.text)
		}
	})
}
