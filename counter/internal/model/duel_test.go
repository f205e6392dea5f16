package model_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// duel writes two short threads that fight over few variables and look at them often, so that each interleaving tells.
// Its locks are used correctly, and what they guard is not.
func duel(seed int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 14)), wait: "assume"}
	source := fmt.Sprintf("// seed %d\nshared m = 0, n = 0, x = 0, w = 0; local r = 0, ok = 0;\n", seed)
	if g.oneIn(2) {
		return source + "top: goto one, other;\none: " + g.duellist() + "end_thread;\nother: " + g.duellist()
	}
	g.wait = "await"
	source += "process p {\n" + strings.Replace(g.duellist(), "/*cs*/", "cs:", 1) + "}\nprocess q[any] {\n" + g.duellist() + "}\n"
	if strings.Contains(source, "cs:") && g.oneIn(2) {
		return source + "invariant " + g.any("count(at cs) == 0", "count(at cs) == 0 || !w", "count(at cs) == 0 || !x") + ";\n"
	}
	return source + g.any("", "", "invariant !x;\n", "invariant !(x && w);\n", "invariant !(m && w);\n")
}

func (g *generator) duellist() string {
	text := g.any("", "", g.thrust()) + "\n"
	if !g.oneIn(4) {
		text += g.holding(g.any("m", "m", "m", "n")) + "\n"
	}
	return text + g.thrust() + "\n"
}

func (g *generator) holding(name string) string {
	body := g.thrust() + " " + g.any("", g.thrust())
	if name == "m" && g.oneIn(4) {
		body = "n = 1 constrain !n; x = 1; " + g.any("", "n = 0; n = 1 constrain !n;") + " x = 0; n = 0;"
	}
	spin := "AGAIN: atomic { ok = LOCK; LOCK = 1; } if (ok) { %s goto AGAIN; }"
	acquire := g.any("atomic { WAIT !LOCK; LOCK = 1; }", fmt.Sprintf(spin, ""), fmt.Sprintf(spin, g.any("r = 1;", "w = 1;", "WAIT w;")))
	return strings.NewReplacer("WAIT", g.wait, "LOCK", name, "AGAIN", g.label()).Replace(acquire + " " + body + " LOCK = 0;")
}

func (g *generator) thrust() string {
	v := g.any("x", "w")
	return strings.NewReplacer("V", v, "WAIT", g.wait, "PROBE", "{ assert true; }").Replace(g.any(
		"V = 1;", "V = 1;", "V = 1; V = 0;", "x = 1; x = 0;", "if (V) PROBE", "if (x) PROBE", "if (r) PROBE", "if (x != w) PROBE", "if (w) { x = 1; }",
		"r = V; if (r != V) PROBE", "WAIT !m; V = 1;",
		"ok = V; r = ok; while (ok) { skip; } if (r) PROBE", "if (V) { /*cs*/ skip; }", "/*cs*/ skip;",
	))
}
