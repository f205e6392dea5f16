package model_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes programs with locks in many spellings, now and then misused, and with control flow that may not matter.
// Its probes are assertions that hold, under conditions: which are reached says far more than a verdict does.
type generator struct {
	*rand.Rand
	// wait is "assume" or "await".
	wait string
	// sloppy is one in how many statements break the discipline.
	sloppy, labels           int
	asserts, passive, counts bool
	locks                    [2]lock
}

// lock has the expressions and values for one variable, and the data that it is meant to guard.
type lock struct{ name, isFree, free, taken, data string }

func (g *generator) oneIn(n int) bool             { return g.IntN(n) == 0 }
func (g *generator) any(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) label() string {
	g.labels++
	return fmt.Sprint("L", g.labels)
}

func generate(seed int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 13)), wait: "assume"}
	g.sloppy, g.asserts, g.passive = []int{6, 15, 40, 1000}[g.IntN(4)], g.oneIn(3), g.oneIn(8)
	g.locks[0] = []lock{{"m", "!m", "0", "1", "x"}, {"m", "m", "1", "0", "x"}}[g.IntN(2)]
	g.locks[1] = []lock{{"k", "(k > 0)", "1", "0", "y"}, {"k", "(k == 2)", "2", g.any("0", "1"), "y"}}[g.IntN(2)]
	declare := func(m string) string {
		return fmt.Sprintf("// seed %d\nshared m = %s, x = %s, y = 0, z = %s, w = 0; shared int(0..%s) k = %s; local l = %s, r = 0, ok = 0;\n",
			seed, m, g.any("0", "0", "1", "*"), g.any("0", "0", "*"), g.any(g.locks[1].free, "3"), g.locks[1].free, g.any("0", "1", "*"))
	}
	switch m := g.locks[0]; g.IntN(6) {
	case 0:
		g.wait = g.any("assume", "assume", "await")
		setUp := g.any("m = "+m.free+"; ", "m = "+m.free+"; x = !x; ", "z = 1; m = "+m.free+"; ", "x, z = 1, 0; "+g.simple(g.locks[:])+" x = 0; m = "+m.free+"; ", "")
		spawn := g.any("start_thread goto child; ", "while (*) { start_thread goto child; } ", "m = "+m.taken+"; start_thread goto child; x = !x; m = "+m.free+"; ")
		return declare(g.any("*", m.free, m.taken)) + "top: skip; " + setUp + spawn + "\n" + g.block(nil, 2, 1) + "end_thread;\nchild: skip;\n" + g.thread()
	case 1, 2:
		g.wait, g.counts, g.passive = "await", g.oneIn(3), false
		source := declare(m.free) + "process p[any] {\n" + g.thread() + "}\n"
		if g.oneIn(2) {
			source += "process q {\n" + g.thread() + "}\n"
		}
		if g.oneIn(3) {
			source += "invariant " + g.any("!(x && y)", "!(x && z)", "!(w && m)", "count(l && r) < 2", "!x || "+m.isFree, "!(z && w)") + ";\n"
		}
		if strings.Contains(source, "cs:") {
			source += "invariant " + g.any("count(at cs) < 2", "count(at cs) == 0 || !z", "count(at cs) < 3", "count(at cs || l) <= 1", "count(at cs && !r) != 2") + ";\n"
		}
		return source
	default:
		return declare(m.free) + "top: skip;\n" + g.thread()
	}
}

func (g *generator) thread() string {
	body := g.block(nil, 3, 2+g.IntN(2))
	if g.counts {
		body = strings.Replace(body, "/*cs*/", "cs:", 1)
	}
	return fmt.Sprintf(g.any("%s", "while (true) {\n%s}\n"), body)
}

func (g *generator) block(held []lock, depth, length int) string {
	var text strings.Builder
	for range length {
		text.WriteString(g.statement(held, depth) + "\n")
	}
	return text.String()
}

func (g *generator) statement(held []lock, depth int) string {
	inner := func() string { return g.block(held, depth-1, 1+g.IntN(2)) }
	switch kind := g.IntN(20); {
	case depth == 0:
	case len(held) == 0 && kind < 12, len(held) == 1 && kind < 4:
		next := g.locks[g.IntN(4)/3]
		if len(held) == 1 && held[0] == next {
			next = g.locks[strings.Index("km", next.name)]
		}
		return g.section(held, next, depth-1)
	case kind == 12, kind == 13:
		return fmt.Sprintf("if (%s) { %s} else { %s}", g.condition(held), inner(), g.any("skip; ", inner()))
	case kind == 14:
		return fmt.Sprintf("while (%s) { %s}", g.any("*", g.condition(held)), inner())
	case kind == 15:
		cond, yes, no, end := g.condition(held), g.label(), g.label(), g.label()
		return fmt.Sprintf("goto %s, %s; %[1]s: assume %[3]s; %[4]s goto %[5]s; %[2]s: assume !%[3]s; %[5]s: skip;", yes, no, cond, inner(), end)
	case kind == 16:
		return "atomic { " + g.block(held, 0, 1+g.IntN(3)) + "}"
	case kind == 17 && g.wait == "await":
		return fmt.Sprintf("either { %s} or { %s}", inner(), inner())
	}
	if depth > 0 && (g.oneIn(4) || g.counts && held != nil) {
		return "/*cs*/ { " + g.simple(held) + " }"
	}
	return g.simple(held)
}

// variable is mostly one that the thread may use. z is for both locks, and w for none.
func (g *generator) variable(held []lock, writes bool) string {
	choices := []string{"l", "r", "w"}
	for _, l := range held {
		choices = append(choices, l.data, l.data, l.data, l.data)
		if !writes || len(held) == 2 {
			choices = append(choices, "z", "z")
		}
	}
	if g.oneIn(g.sloppy) {
		choices = []string{"x", "x", "y", "z"}
	}
	return g.any(choices...)
}

func (g *generator) condition(held []lock) string {
	a, b := g.variable(held, false), g.variable(held, false)
	if g.oneIn(2 * g.sloppy) {
		a = g.locks[g.IntN(2)].isFree
	}
	return "(" + g.any(a, "!"+a, a, "!"+a, a+" != "+b, a+" & !"+b, a+" | "+b, "choose("+a+", "+b+")") + ")"
}

func (g *generator) simple(held []lock) string {
	v, cond := g.variable(held, true), g.condition(held)
	probe := "if " + cond + " { assert true; }"
	switch l := g.locks[g.IntN(2)]; {
	case g.oneIn(4 * g.sloppy):
		return l.name + " = " + g.any(l.free, l.free, l.taken, "*") + ";"
	case g.passive && g.oneIn(4):
		return g.any("[l] = "+cond+";", "[r] = ![r];", "l = 1 constrain ![l];", v+" = 1 constrain [r] | *;")
	case g.counts && g.oneIn(10):
		return "if (count([l]) > 0) { " + v + " = 1; }"
	case g.asserts && g.oneIn(4):
		return g.any("assert "+cond+";", v+" = 1; assert "+v+";", v+" = !"+v+"; "+v+" = !"+v+"; assert !"+v+";")
	case g.oneIn(12):
		return g.any(g.wait+" "+cond+";", v+" = * constrain '"+v+" != "+cond+";")
	}
	return g.any(
		probe, probe, v+" = "+g.any("0", "1", "*", "!"+v, cond)+";", v+" = 1; "+probe+" "+v+" = 0;", v+" = 1;",
		v+" = *; l = "+v+"; if (l != "+v+") { assert true; }", v+" = 1; "+v+" = 0; if ("+v+") { assert true; }", "r = "+cond+"; if (r) { r = *; }",
	)
}

func (g *generator) section(held []lock, l lock, depth int) string {
	again := g.label()
	draw := map[string]string{"(k > 0)": "k--"}[l.isFree]
	spell := strings.NewReplacer("WAIT", g.wait, "DRAW", cmp.Or(draw, l.name+" = "+l.taken), "ISFREE", l.isFree, "TAKE", l.name+" = "+l.taken, "AGAIN", again, "DATA", l.data).Replace
	body := g.block(append(held[:len(held):len(held)], l), depth, 1+g.IntN(3))
	free := l.name + " = " + l.free + ";"
	release := g.any(free, free, free, "atomic { "+free+" }", "atomic { "+l.data+" = 0; "+free+" }", "atomic { assume !"+l.isFree+"; "+free+" }")
	if l.isFree == "(k > 0)" && g.oneIn(2) {
		release = "k++;"
	}
	switch {
	case g.oneIn(8): // an early way out
		out := g.label()
		body, release = fmt.Sprintf("if %s { %s goto %s; } %s", g.condition([]lock{l}), release, out, body), release+" "+out+": skip;"
	case len(held) == 1 && g.oneIn(4): // hand over hand, and back
		outer := held[0]
		body += fmt.Sprintf("%s = %s; %s atomic { %s %s; %[1]s = %[6]s; }", outer.name, outer.free, g.simple([]lock{l}), g.wait, outer.isFree, outer.taken)
	case g.oneIn(2 * g.sloppy):
		release = g.any("skip;", release+release)
	}
	if g.oneIn(5) {
		return fmt.Sprintf(spell(g.any(
			"atomic { ok = ISFREE; if (ok) { TAKE; } } if (ok) { %s%s } else { %s }",
			"ok = 0; atomic { if (ISFREE) { TAKE; ok = 1; } } if (ok) { %s} if (ok) { %s } else { %s }",
		)), body, release, g.simple(held))
	}
	acquire := g.any(
		"atomic { WAIT ISFREE; TAKE; }", "atomic { WAIT ISFREE; TAKE; }", "atomic { WAIT ISFREE; TAKE; DATA = !DATA; }", "TAKE constrain ISFREE;",
		"AGAIN: atomic { ok = ISFREE; TAKE; } if (!ok) { goto AGAIN; }",
		"ok = 0; while (!ok) { atomic { if (ISFREE) { TAKE; ok = 1; } } }",
		"ok = 0; AGAIN: if (ok) { goto AGAINout; } atomic { ok = ISFREE; TAKE; } goto AGAIN; AGAINout: skip;",
		"atomic { WAIT ISFREE; DRAW; }",
		"AGAIN: while (!ISFREE) { skip; } atomic { if (!ISFREE) { goto AGAIN; } TAKE; }",
		"AGAIN: atomic { ok = ISFREE; TAKE; } if (!ok) { "+g.any("r = 1;", "w = 1;", "r = !r;", "assert true;", "WAIT w;")+" goto AGAIN; }",
	)
	if g.oneIn(2 * g.sloppy) {
		acquire = g.any("WAIT ISFREE; TAKE;", "TAKE;", "atomic { WAIT ISFREE | w; TAKE; }", "atomic { WAIT ISFREE; if (*) { TAKE; } }", "atomic { WAIT ISFREE; w = !w; }")
	}
	return spell(acquire) + "\n" + body + release
}
