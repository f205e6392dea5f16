package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Seed selects a program.
type Seed uint64

// Generate returns a valid program that, as a rule, is small enough for brute force with a few threads.
// About half are built around a textbook protocol, which may be damaged. The rest are random throughout.
func Generate(seed Seed) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0x0ac1e)), Program: &Program{}}
	g.drawMix()
	g.propertiesFirst = g.oneIn(4)
	g.declareConstants()
	if g.oneIn(2) {
		g.protocolProgram()
	} else {
		g.freeProgram()
	}
	g.placeLabels()
	return g.Program
}

type generator struct {
	*rand.Rand
	*Program
	uses mix
	// known has the values of the constants.
	known []value
	// signatures has the macros that random statements may call.
	signatures []signature
	// serial makes names unique.
	serial int
}

// mix says which features a program may have. Each draws its own, because one with all of them nearly always fails at once.
type mix struct {
	integers, enums, arrays, stars, quantifiers, counts, broadcasts, constraints bool
	awaits, assumptions, assertions, eithers, atomics, loops, gotos, macros      bool
	// risks lets an index, a divisor or a stored value go unguarded.
	risks bool
}

func (g *generator) drawMix() {
	g.uses = mix{
		integers: !g.oneIn(5), enums: g.oneIn(3), arrays: g.oneIn(2), stars: g.oneIn(2), quantifiers: g.oneIn(2),
		counts: g.oneIn(2), broadcasts: g.oneIn(2), constraints: g.oneIn(4), awaits: !g.oneIn(3), assumptions: g.oneIn(4),
		assertions: g.oneIn(2), eithers: g.oneIn(2), atomics: !g.oneIn(3), loops: g.oneIn(2), gotos: g.oneIn(4),
		macros: g.oneIn(3), risks: g.oneIn(3),
	}
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) between(least, most value) value {
	return least + value(g.Int64N(int64(most-least+1)))
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

// option is something to generate, with its share of the draws.
type option[T any] struct {
	allowed bool
	weight  int
	build   func() T
}

func draw[T any](g *generator, options []option[T]) T {
	var urn []func() T
	for _, o := range options {
		if o.allowed {
			urn = append(urn, slices.Repeat([]func() T{o.build}, o.weight)...)
		}
	}
	return pick(g, urn...)()
}

func (g *generator) fresh(stem string) string {
	g.serial++
	return fmt.Sprint(stem, g.serial)
}

func (g *generator) freeProgram() {
	g.declareProcesses()
	g.declareVariables(3, 2)
	g.declareMacros()
	for _, p := range g.processes {
		where := g.inside(p)
		p.body = sequence()
		for range 1 + g.IntN(4/len(g.processes)+1) {
			p.body.stmts = append(p.body.stmts, g.stmt(where, 2))
		}
		if g.oneIn(2) {
			p.body = sequence(g.forever(p.body.stmts...))
		}
	}
	g.perhapsSpawn()
	g.randomProperties()
}

func (g *generator) forever(body ...*stmt) *stmt {
	return conditional(whileStmt, g.truth(true), sequence(body...))
}

// perhapsSpawn lets a file without processes start its own threads.
func (g *generator) perhapsSpawn() {
	p := g.processes[0]
	if p.name != "" || !g.oneIn(3) {
		return
	}
	spawn := jump(spawnStmt, "child")
	labelled("child", pick(g, p.body.stmts[0], pick(g, p.body.stmts...)))
	start := pick(g, spawn, atomic(spawn, jump(spawnStmt, "child")), conditional(whileStmt, star(), sequence(spawn)))
	p.body.stmts = slices.Insert(p.body.stmts, pick(g, 0, 0, g.IntN(len(p.body.stmts))), start)
}

func (g *generator) randomProperties() {
	if g.oneIn(3) {
		where := setting{variables: g.shared, others: g.allLocals(), counts: true, inInvariant: true}
		g.properties = append(g.properties, &property{condition: g.likely(where)})
	}
	for range pick(g, 0, 0, 1, 1, 2) {
		where := setting{variables: slices.Concat(g.shared, g.locals, pick(g, g.processes...).locals), others: g.allLocals()}
		where.counts, where.at, where.careful = g.uses.counts, true, true
		condition := pick(g, g.atLabel(), g.condition(where, 1))
		goal := pick(g, g.atLabel(), not(condition), g.condition(where, 1))
		if g.oneIn(4) { // a claim that could fail for a thread that has ended is refused
			where.careful = false
			condition = infix(g.atLabel(), "&&", g.condition(where, 2))
		}
		g.properties = append(g.properties, &property{condition, goal})
	}
}

func (g *generator) allLocals() []*variable {
	all := slices.Clone(g.locals)
	for _, p := range g.processes {
		all = append(all, p.locals...)
	}
	return all
}
