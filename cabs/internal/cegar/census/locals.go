package census

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// A station knows of the locals that are live there, and of a few dead ones that still tell threads apart or count their work.

// addLocal keeps a ticket in sight after its last use, since the turn that it won is still the thread's. Likewise the number of a range.
func (m *model) addLocal(r *role, local *term.Term) {
	var served []*station
	for _, s := range r.steps() {
		if s.to != nil && (m.awaitsTurn(s, r.own(local)) || m.detail >= rich && s.scales(r.own(local))) {
			served = append(served, s.to.onward()...)
		}
	}
	for _, s := range r.stations {
		if s.Live(m.graph.Var(local)) || m.keepsCount(s, local) || len(s.Out) > 0 && s != r.stations[0] && slices.Contains(served, s) {
			s.locals = append(s.locals, m.quantityAt(r.own(local)))
		}
	}
}

// keepsCount reports whether a local that a crowd steps must stay in its sum, since a thread here may yet park with its rounds half done.
func (m *model) keepsCount(at *station, local *term.Term) bool {
	if m.detail < rich || at.role.followed || !slices.ContainsFunc(at.onward(), func(s *station) bool { return s.parked }) {
		return false
	}
	return slices.ContainsFunc(at.role.steps(), func(s *step) bool {
		base, change := increment(s.edge.Precondition()(local))
		return base == local && change.Sign() != 0
	})
}

// awaitsTurn reports whether a step compares a local with a shared variable that threads step.
func (m *model) awaitsTurn(s *step, local *term.Term) bool {
	return slices.ContainsFunc(s.guard, func(c *term.Term) bool {
		atom, holds := term.Literal(c)
		compared := carriers(atom.Args()...)
		return (holds || atom.Op() != term.OpEq) && slices.Contains(compared, local) && slices.ContainsFunc(compared, m.advances)
	})
}

// advances reports whether a variable is shared, and a crowd sets it to one more or less than something.
func (m *model) advances(variable *term.Term) bool {
	return m.graph.Var(variable) != nil && slices.ContainsFunc(m.steps, func(s *step) bool {
		_, change := increment(s.after(variable))
		return change.Sign() != 0 && !s.from.role.followed
	})
}
