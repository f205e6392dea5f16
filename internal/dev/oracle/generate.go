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

func (g *generator) declareConstants() {
	for _, called := range []string{"K", "M"}[:g.IntN(3)] {
		n := g.between(-1, 3)
		g.constants, g.known = append(g.constants, constant{called, g.spell(n)}), append(g.known, n)
	}
}

// spell writes a number, sometimes in terms of a constant.
func (g *generator) spell(n value) *expr {
	if len(g.known) == 0 || !g.oneIn(3) {
		return number(n)
	}
	i := g.IntN(len(g.known))
	return plus(name(g.constants[i].name), n-g.known[i])
}

func (g *generator) integers(least, most value) *dataType {
	return &dataType{kind: integerKind, min: least, max: most, from: g.spell(least), to: g.spell(most)}
}

func (g *generator) enum(called string, members ...string) *dataType {
	t := &dataType{kind: enumKind, max: value(len(members) - 1), name: called, members: members}
	g.enums = append(g.enums, t)
	return t
}

func (g *generator) randomType() *dataType {
	return draw(g, []option[*dataType]{
		{true, 2, func() *dataType { return boolean }},
		{g.uses.integers, 4, func() *dataType {
			least := pick[value](g, 0, 0, 0, 0, -1, -1, -2, -3, 1, 5)
			return g.integers(least, least+pick[value](g, 0, 1, 1, 2, 2, 2, 2, 3, 3, 4, 8))
		}},
		{g.uses.enums, 3, func() *dataType {
			if len(g.enums) == 0 {
				g.enum("Colour", []string{"Red", "Green", "Blue"}[:2+g.IntN(2)]...)
			}
			return g.enums[0]
		}},
	})
}

func (g *generator) randomVariable(called string, arrayOdds int) *variable {
	v := &variable{name: called, dataType: g.randomType()}
	if g.uses.arrays && g.oneIn(arrayOdds) {
		v.length = pick[value](g, 1, 2, 2, 2, 3)
	}
	g.initialise(v)
	return v
}

func (g *generator) initialise(v *variable) {
	v.initial = nil
	if g.uses.stars && v.cells()*v.size() <= 4 && g.oneIn(5) {
		v.initial = []*expr{star()}
		return
	}
	for range pick(g, 1, v.cells()) {
		v.initial = append(v.initial, g.literal(v.dataType))
	}
}

// declareVariables adds random ones, up to the given numbers, to those that there are.
func (g *generator) declareVariables(mostShared, mostLocals int) {
	for _, called := range []string{"s", "t", "u"}[:1+g.IntN(mostShared)] {
		g.shared = append(g.shared, g.randomVariable(called, 2))
	}
	for _, called := range []string{"x", "y"}[:g.IntN(mostLocals+1)] {
		v := g.randomVariable(called, 4)
		if g.processes[0].name == "" || g.oneIn(3) {
			g.locals = append(g.locals, v)
			continue
		}
		for _, p := range g.processes {
			if !g.oneIn(3) {
				p.locals = append(p.locals, g.copyFor(p, *v))
			}
		}
	}
}

// copyFor gives a process a local like v, with initial values of its own and perhaps a wider range.
func (g *generator) copyFor(p *process, v variable) *variable {
	if v.kind == integerKind && g.uses.risks && !g.uses.constraints && g.oneIn(2) {
		v.dataType = g.integers(v.min-g.between(0, 1), v.max+g.between(0, 1))
	}
	g.initialise(&v)
	if p.multiplicity == numbered && v.kind == integerKind && g.oneIn(2) {
		v.initial = []*expr{wrap(name("self"), v.min, v.max)}
	}
	return &v
}

func (g *generator) declareProcess(kind multiplicity, copies value) {
	p := &process{name: string(rune('p' + len(g.processes))), multiplicity: kind}
	if kind == numbered {
		p.copies = g.spell(copies)
	}
	g.processes = append(g.processes, p)
}

// declareProcesses draws the processes, or the one without a name that stands for a file's own statements.
func (g *generator) declareProcesses() {
	if g.oneIn(4) {
		g.processes = []*process{{multiplicity: anyNumber}}
		return
	}
	kinds := pick(g, [][]multiplicity{
		{anyNumber}, {anyNumber}, {anyNumber, anyNumber}, {single, anyNumber}, {anyNumber, single}, {numbered, anyNumber},
		{numbered}, {numbered}, {numbered, single}, {single, single}, {single},
	}...)
	for _, kind := range kinds {
		g.declareProcess(kind, pick[value](g, value(2-len(kinds)), 2, 2, 2, 2, value(4-len(kinds))))
	}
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

// setting says what may be written at some point of a program.
type setting struct {
	process *process
	// variables can be read and assigned, arguments only read, and choosers read only where stars may stand.
	variables, arguments, choosers []*variable
	// others may be broadcast to or counted, and bracketed may be read as [v] right here.
	others, bracketed []*variable
	// counters are self and the variables of the enclosing for, forall and exists.
	counters                  []string
	stars, counts, at, primes bool
	// careful rules out failures, whatever the mix.
	careful                                bool
	inInvariant, inLoop, inAtomic, inMacro bool
}

func (g *generator) inside(p *process) setting {
	where := setting{process: p, variables: slices.Concat(g.shared, g.locals, p.locals), others: g.allLocals(), stars: g.uses.stars}
	if p.multiplicity == numbered && !g.oneIn(5) {
		where.counters = []string{"self"}
	}
	return where
}

func (where setting) readable() []*variable {
	if where.stars {
		return slices.Concat(where.variables, where.arguments, where.choosers)
	}
	return slices.Concat(where.variables, where.arguments)
}

// withCounter declares one more. Macros use the same names as their callers, so that capture would show.
func (where setting) withCounter() (setting, string) {
	counter := fmt.Sprint("j", len(where.counters))
	where.counters = append(slices.Clip(where.counters), counter)
	return where, counter
}
