package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// quantity is a number that invariants speak of.
type quantity struct {
	// place is a variable or a cell. It is nil for a count, a sum or a tally, which have no width and never wrap.
	place   *term.Term
	part    part
	divisor linear.Rat // unless it is the entire value
	family  *family    // nil if it is compared with no other quantity
}

// part says what a quantity takes of the value at its place.
type part int

const (
	entire part = iota
	quotient
	remainder
)

func (q *quantity) signed() bool { return carriers(q.place)[0].Signed() }

// valueIn is for a quantity that has a place.
func (q *quantity) valueIn(c *linear.Case, view viewpoint) linear.Form {
	value := c.Value(view(q.place), q.place)
	switch q.part {
	case quotient:
		return c.Quotient(value, q.divisor)
	case remainder:
		return c.Remainder(value, q.divisor)
	}
	return value
}

// sum is the total of a local over the threads of a crowd that have it.
type sum struct{ total, local *quantity }

func (m *model) addQuantities() {
	var scalars []*term.Term
	for _, e := range m.graph.Edges() {
		scalars = append(scalars, term.Vars(e.Terms()...)...)
	}
	scalars = slices.DeleteFunc(scalars, func(v *term.Term) bool { return v.Sort().Array })
	for _, v := range m.graph.Vars {
		switch {
		case !slices.Contains(scalars, v.Term):
		case v.Shared && m.detail < wide && m.unrelated[v.Term]:
			m.aggregates = append(append(m.aggregates, m.quantityAt(v.Term)), m.tallyChanges(v.Term)...)
		case v.Shared:
			m.shared = append(append(m.shared, m.quantityAt(v.Term)), m.tallyChanges(v.Term)...)
		default:
			for _, r := range m.roles {
				m.addLocal(r, v.Term)
			}
		}
	}
	for _, s := range m.stations {
		m.addGhosts(s)
	}
	for _, r := range m.roles {
		if !r.followed {
			m.tallyBirths(r)
		}
	}
	for _, s := range m.crowd {
		s.count = new(quantity)
	}
	m.addSums()
}

// enrich adds the quantities that few proofs need.
func (m *model) enrich() {
	for _, s := range m.crowd {
		m.tallyArrivals(s)
	}
	for _, r := range m.roles {
		m.addOwnCells(r)
	}
	m.addParts()
	for _, s := range m.steps {
		m.addSnapshots(s)
		m.noticeTrade(s)
	}
}

func (m *model) quantityAt(place *term.Term) *quantity {
	if m.quantities[place] == nil {
		m.quantities[place] = &quantity{place: place, family: m.families.of(carriers(place)[0])}
	}
	return m.quantities[place]
}

func (m *model) addGhosts(s *station) {
	r := s.role
	if r.identity != nil && !s.ended {
		s.locals = append(s.locals, m.quantityAt(r.identity))
	}
	if !s.silent() {
		for _, c := range slices.Concat(r.cursors, r.legacy) {
			s.locals = append(s.locals, m.quantityAt(c.index), m.quantityAt(c.cell()))
		}
	}
}

// addSums is for the locals that a crowd's threads count with, use as flags, or add to shared variables.
func (m *model) addSums() {
	for _, s := range m.steps {
		if s.from.role.followed {
			continue
		}
		summed := m.stepped(s)
		for _, a := range s.edge.Assigns {
			if m.constants[a.Var] != nil {
				summed = append(summed, s.from.role.own(a.Var))
			}
			if p, linearly := patternOf(s.from.role.own(a.Value)); linearly && !m.graph.IsLocal(a.Var) && len(p.places) > 1 {
				summed = append(summed, p.places...)
			}
		}
		for _, v := range summed {
			local := m.quantities[v]
			if s.from.role.names[v] && local != nil && !slices.ContainsFunc(m.sums, func(t sum) bool { return t.local == local }) {
				m.sums = append(m.sums, sum{new(quantity), local})
			}
		}
	}
}

func (s *station) has(local *quantity) bool { return s != nil && slices.Contains(s.locals, local) }
