// Package progen generates small random programs, in both dialects, for comparing engines and translations.
package progen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Seed selects a program.
type Seed uint64

// Program returns the text of a valid program that is small enough for explicit search with a few threads.
// Each program draws its own mix of features, because one with all of them nearly always fails at once.
func Program(seed Seed) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0xb00))}
	g.cprover, g.broadcasts, g.atomics, g.constraints = g.oneIn(4), !g.oneIn(4), g.oneIn(2), g.oneIn(3)
	g.spawns, g.passiveConds, g.stars = g.cprover || g.oneIn(4), g.oneIn(4), !g.oneIn(3)
	g.shared, g.locals = []string{"s", "t", "u"}[:g.IntN(4)], []string{"x", "y", "z"}[:1+g.IntN(3)]
	g.labels = 3 + g.IntN(7)
	if g.cprover {
		return g.cproverProgram()
	}
	return g.broadcastProgram()
}

type generator struct {
	*rand.Rand
	cprover, broadcasts, atomics, constraints, spawns, passiveConds, stars bool

	shared, locals []string
	// labels is how many statements have one. They count from 1.
	labels int
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

// spell chooses between the spellings of the broadcast and the CPROVER dialect.
func (g *generator) spell(broadcast, cprover string) string {
	if g.cprover {
		return cprover
	}
	return broadcast
}

func (g *generator) initialValue() string {
	if g.stars && g.oneIn(5) {
		return "*"
	}
	return g.pick("0", "0", "0", "1")
}

func (g *generator) broadcastProgram() string {
	var out strings.Builder
	for _, v := range g.shared {
		fmt.Fprintf(&out, "shared %s = %s;\n", v, g.initialValue())
	}
	for _, v := range g.locals {
		fmt.Fprintf(&out, "local %s = %s;\n", v, g.initialValue())
	}
	return out.String() + g.body()
}

func (g *generator) cproverProgram() string {
	var out strings.Builder
	for _, v := range g.shared {
		fmt.Fprintf(&out, "decl %s := %s;\n", v, g.initialValue())
	}
	for _, v := range g.locals {
		fmt.Fprintf(&out, "decl thread_local %s := %s;\n", v, g.initialValue())
	}
	fmt.Fprintf(&out, "bool f(p) begin\n%s\nreturn p ^ %s;\nend\n", g.assignment(), g.expr(1, plain))
	return out.String() + "void main() begin\n" + g.body() + "end\n"
}

func (g *generator) body() string {
	var out strings.Builder
	if g.spawns && !g.oneIn(3) {
		out.WriteString("more: start_thread goto 1;\n" + g.pick("goto more;\n", "goto more, 1;\n"))
	}
	asserted := 1 + g.IntN(g.labels)
	for label := 1; label <= g.labels; label++ {
		statement := g.statement(2)
		if label == asserted {
			statement = g.assertion()
			if g.atomics && g.oneIn(3) { // a failure in the middle of a move
				statement = "atomic_begin; " + g.block(1) + " " + statement + " atomic_end;"
			}
		}
		fmt.Fprintf(&out, "%d: %s\n", label, statement)
	}
	if g.oneIn(3) {
		fmt.Fprintf(&out, "goto %s;\n", g.label())
	}
	return out.String()
}

func (g *generator) label() string { return fmt.Sprint(1 + g.IntN(g.labels)) }

func (g *generator) variables() []string { return slices.Concat(g.shared, g.locals) }

// assertion mostly excludes one combination of values, which takes some interleaving to reach.
func (g *generator) assertion() string {
	if g.oneIn(6) {
		return "assert(" + g.expr(2, plain) + ");"
	}
	var literals []string
	for _, v := range g.variables() {
		if len(literals) == 0 || !g.oneIn(3) {
			literals = append(literals, g.pick("!", "!", "!", "")+v)
		}
	}
	return "assert(" + strings.Join(literals, " || ") + ");"
}

func (g *generator) block(depth int) string {
	statements := make([]string, 1+g.IntN(3))
	for i := range statements {
		statements[i] = g.statement(depth - 1)
	}
	return strings.Join(statements, " ")
}

func (g *generator) statement(depth int) string {
	switch roll := g.IntN(26); {
	case roll < 2:
		return "goto " + g.label() + ", " + g.label() + ";"
	case roll < 4:
		return "assume(" + g.condition() + ");"
	case roll < 5:
		return g.pick("skip;", "skip;", "end_thread;", "goto "+g.label()+";", g.assertion())
	case roll < 7 && depth > 0:
		return fmt.Sprintf(g.spell("if (%s) { %s } else { %s }", "if %s then %s else %s fi;"), g.condition(), g.block(depth), g.block(depth))
	case roll < 8 && depth > 0:
		return fmt.Sprintf(g.spell("while (%s) { %s }", "while %s do %s od;"), g.condition(), g.block(depth))
	case roll < 10 && depth == 2:
		return g.figureOneBranch()
	case roll < 13 && depth > 0 && g.atomics:
		return fmt.Sprintf(g.spell("atomic { %s }", "atomic_begin; %s atomic_end;"), g.block(depth))
	case roll == 13 && g.atomics:
		return g.pick("atomic_begin;", "atomic_end;")
	case roll == 14 && g.spawns:
		return "start_thread goto " + g.label() + ";"
	case roll == 15 && g.cprover:
		return g.pick("", "start_thread ") + g.pick(g.variables()...) + " := f(" + g.expr(1, plain) + ");"
	case roll == 16 && len(g.shared) > 1:
		return "s, t " + g.spell("=", ":=") + " !s, t ^ s;" // counting makes failures that need several threads
	}
	return g.assignment()
}

// figureOneBranch spells a branch with goto and assume.
func (g *generator) figureOneBranch() string {
	id, cond := g.Uint32(), g.expr(1, plain)
	return fmt.Sprintf("goto a%d, b%[1]d; a%[1]d: assume(%s); %s goto %s; b%[1]d: assume(!(%[2]s));", id, cond, g.assignment(), g.label())
}

func (g *generator) condition() string {
	if g.cprover && g.passiveConds && g.oneIn(2) {
		return g.expr(1, withPassive)
	}
	return g.expr(1, plain)
}

func (g *generator) assignment() string {
	var targets, values []string
	for _, v := range g.variables() {
		if g.oneIn(4) {
			targets, values = append(targets, v), append(values, g.expr(g.IntN(3), plain))
		}
	}
	broadcasting := g.broadcasts && g.oneIn(3)
	for _, v := range g.locals {
		if broadcasting && g.oneIn(2) {
			targets, values = append(targets, g.passive(v)), append(values, g.expr(g.IntN(3), withPassive))
		}
	}
	if len(targets) == 0 {
		targets, values = []string{g.pick(g.variables()...)}, []string{g.expr(1, plain)}
	}
	constraint := ""
	if g.passiveConds && g.oneIn(4) {
		constraint = " constrain " + g.expr(2, withPassive|withPrimes)
	} else if g.constraints && g.oneIn(3) {
		constraint = " constrain " + g.expr(2, withPrimes)
	}
	return strings.Join(targets, ", ") + g.spell(" = ", " := ") + strings.Join(values, ", ") + constraint + ";"
}
