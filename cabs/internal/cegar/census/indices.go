package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Threads that share out an array take a cell each, a range each, or every so-manieth cell. What keeps them apart
// is then a local that differs from thread to thread, or a quotient or a remainder that does. These quantities show it.

// addOwnCells follows the cells that a role tests, at an index that one of its locals holds, in an array that it writes.
func (m *model) addOwnCells(r *role) {
	for _, s := range r.steps() {
		term.Walk(func(t *term.Term) bool {
			if t.Op() != term.OpSelect || t.Arg(1).Op() != term.OpVar || !r.names[t.Arg(1)] || !r.writes(t.Arg(0)) || t.Arg(0) == m.ended {
				return true
			}
			for _, at := range r.stations {
				if at.has(m.quantities[t.Arg(1)]) && !at.has(m.quantityAt(t)) && slices.Contains(at.onward(), s.from) {
					at.locals = append(at.locals, m.quantityAt(t))
				}
			}
			return true
		}, s.guard...)
	}
}

// scales reports whether a step works out one local as a multiple of another, as it does the start of a range.
func (s *step) scales(local *term.Term) bool {
	return slices.ContainsFunc(s.assigns, func(a ir.Assign) bool {
		p, linearly := patternOf(a.Value)
		i := slices.Index(p.places, local)
		return linearly && i >= 0 && p.factors[i].Abs() != one && s.from.role.names[a.Var]
	})
}

// addParts looks at variables that move in strides. A local keeps its remainder.
// A shared variable hands out ranges, within which its family keeps the quotient.
func (m *model) addParts() {
	for _, s := range m.steps {
		for _, v := range m.stepped(s) {
			base, change := increment(s.after(v))
			stride, q := change.Abs(), m.quantities[v]
			switch {
			case base != v || stride.Cmp(one) <= 0 || q == nil || s.from.role.followed:
			case s.from.role.names[v]:
				m.addPart(remainder, stride, func(other *quantity) bool { return other == q })
			default:
				m.addPart(quotient, stride, q.comparable)
			}
		}
	}
}

func (m *model) addPart(part part, divisor linear.Rat, wanted func(*quantity) bool) {
	parts := map[*quantity]*quantity{}
	extend := func(quantities []*quantity) []*quantity {
		for _, q := range quantities {
			taken := func(other *quantity) bool { return other.place == q.place && other.part != entire }
			if q.place == nil || !q.ownedAlone() || !wanted(q) || slices.ContainsFunc(quantities, taken) {
				continue
			}
			if parts[q] == nil {
				parts[q] = &quantity{q.place, part, divisor, q.family}
			}
			quantities = append(quantities, parts[q])
		}
		return quantities
	}
	m.shared = extend(m.shared)
	for _, s := range m.stations {
		s.locals = extend(s.locals)
	}
}

// addSnapshots keeps in shared ghosts the locals from which a thread worked out the index at which it has paused for a race.
// That no other thread comes to that index is then a fact about any one thread, and not about two.
func (m *model) addSnapshots(s *step) {
	if s.to == nil || s.from.role.followed || !s.edge.Origin.Runs(pauses) {
		return
	}
	var indices []*family
	for _, a := range s.assigns {
		if !a.Value.IsConst() && !a.Var.Sort().Array {
			indices = append(indices, m.families.of(a.Var))
		}
	}
	snapshots := map[*term.Term]*term.Term{}
	for _, q := range s.from.locals {
		if !slices.Contains(indices, q.family) {
			continue
		}
		ghost := term.Var("paused with "+q.place.String(), q.place.Sort(), q.signed())
		if !slices.ContainsFunc(m.shared, func(other *quantity) bool { return other.place == ghost && other.part == q.part }) {
			m.shared = append(m.shared, &quantity{ghost, q.part, q.divisor, q.family})
		}
		snapshots[q.place] = ghost
		s.alsoAssign(ghost, s.after(q.place))
		m.start.alsoAssign(ghost, term.Const(ghost.Width(), 0))
	}
	for _, p := range m.patterns {
		m.addPattern(p.renamed(snapshots))
	}
}
