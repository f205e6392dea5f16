package oracle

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
