package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// family is a set of variables that the program compares or copies into each other. Inequalities
// are sought only within families, and only with bounds close to their constants.
type family struct {
	mergedInto *family
	levels     ladder // for the members
	gaps       ladder // for their differences

	namesThreads bool // the members hold numbers of threads
	toldApart    bool // two members are compared for equality, or each thread has a variable for its handle
	trades       bool // one member rises as another falls, so their sums matter too
}

// opaque reports whether only equations matter for the members, which are numbers of threads that are only joined.
func (f *family) opaque() bool { return f.namesThreads && !f.toldApart }

type families map[*term.Term]*family

func (fs families) of(variable *term.Term) *family {
	if fs[variable] == nil {
		fs[variable] = &family{levels: aroundZero, gaps: aroundZero}
	}
	f := fs[variable]
	for f.mergedInto != nil {
		f = f.mergedInto
	}
	return f
}

func (fs families) unite(variables []*term.Term) {
	for _, v := range variables {
		if f, first := fs.of(v), fs.of(variables[0]); f != first {
			f.mergedInto, first.levels, first.gaps = first, first.levels.with(f.levels...), first.gaps.with(f.gaps...)
			first.namesThreads, first.toldApart = first.namesThreads || f.namesThreads, first.toldApart || f.toldApart
		}
	}
}

// carriers returns the variables whose values flow into some terms, leaving out conditions and indices.
func carriers(terms ...*term.Term) (variables []*term.Term) {
	seen := map[*term.Term]bool{}
	for terms = slices.Clone(terms); len(terms) > 0; terms = terms[1:] {
		t := terms[0]
		if seen[t] || t.Sort() == term.Bool {
			continue
		}
		seen[t] = true
		switch t.Op() {
		case term.OpVar:
			variables = append(variables, t)
		case term.OpSelect:
			terms = append(terms, t.Arg(0))
		case term.OpStore:
			terms = append(terms, t.Arg(0), t.Arg(2))
		default:
			terms = append(terms, t.Args()...)
		}
	}
	return variables
}

// findFamilies also joins the variables that are stepped together, or in one loop that starts threads.
func (m *model) findFamilies() {
	for _, s := range append(slices.Clip(m.steps), m.start) {
		m.relate(s)
	}
	m.unrelated = m.findUnrelated()
	for _, r := range m.roles {
		if r.identity != nil {
			f := m.families.of(r.identity)
			f.namesThreads, f.toldApart = true, f.toldApart || len(r.starters) > 1
		}
	}
	for _, s := range m.steps {
		m.families.unite(m.stepped(s))
	}
	m.findDebts()
	for _, r := range m.roles {
		m.families.unite(m.loopCounters(r))
	}
	for _, s := range m.steps {
		for _, v := range m.stepped(s) {
			m.families.of(v).levels = m.families.of(v).levels.with(headroom...)
		}
	}
}

func (m *model) findUnrelated() map[*term.Term]bool {
	related, unrelated := map[*family]bool{}, map[*term.Term]bool{}
	for _, s := range m.crowd {
		for local := range s.role.names {
			related[m.families.of(local)] = true
		}
	}
	for _, s := range m.steps {
		for _, a := range s.assigns {
			if !s.from.role.followed && !related[m.families.of(a.Var)] {
				unrelated[a.Var] = true
			}
		}
	}
	return unrelated
}

// noticeTrade must come after all families are joined.
func (m *model) noticeTrade(s *step) {
	directions := map[*family]int{}
	for _, a := range s.assigns {
		if _, change := increment(a.Value); change.Sign() != 0 {
			f := m.families.of(a.Var)
			f.trades, directions[f] = f.trades || directions[f] == -change.Sign(), change.Sign()
		}
	}
}

// stepped returns the scalars to which a step gives values that come from their own.
func (m *model) stepped(s *step) (variables []*term.Term) {
	for _, a := range s.assigns {
		_, change := increment(a.Value)
		byWayOfCopy := change.Sign() != 0 && m.graph.Var(a.Var) != nil // x++ of a shared x is two steps
		if !a.Var.Sort().Array && !m.families.of(a.Var).namesThreads && (byWayOfCopy || slices.Contains(carriers(a.Value), a.Var)) {
			variables = append(variables, a.Var)
		}
	}
	return variables
}

// relate learns from a step which variables belong together, and with which constants.
func (m *model) relate(s *step) {
	terms := slices.Clone(s.guard)
	for _, a := range slices.Concat(s.assigns, s.birth) {
		terms = append(terms, a.Value)
		m.families.unite(carriers(a.Var, a.Value))
		if !a.Var.Sort().Array {
			m.notice(a.Var, a.Value)
		}
	}
	for _, atom := range term.Atoms(terms...) {
		if compared := carriers(atom.Args()...); len(compared) > 0 {
			m.families.unite(compared)
			m.notice(atom.Arg(0), atom.Arg(1))
			f := m.families.of(compared[0])
			f.toldApart = f.toldApart || atom.Op() == term.OpEq && len(compared) > 1
		}
	}
}

// notice takes the constant from a comparison or an assignment, and its pattern if that is more than a difference.
func (m *model) notice(a, b *term.Term) {
	var p pattern
	if !p.add(a, one) || !p.add(b, minusOne) || len(p.places) == 0 && a.Op() != term.OpVar {
		return
	}
	f, c := m.families.of(carriers(a, b)[0]), p.constant
	switch {
	case len(p.places) == 1:
		level := c.Neg().Div(p.factors[0]).Floor()
		f.levels = f.levels.around(level)
		if b.IsConst() && b.Int() < 0 && !carriers(p.places[0])[0].Signed() {
			f.levels = f.levels.around(linear.Number(b, false))
		}
	case len(p.places) == 0 || len(p.places) == 2 && p.factors[0].Abs() == one && p.factors[0].Neg() == p.factors[1]:
		f.gaps = f.gaps.with(c, c.Neg())
	default:
		m.addPattern(p)
	}
}
