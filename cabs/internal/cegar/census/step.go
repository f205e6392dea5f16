package census

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// step is an edge that a thread of one role takes, in that role's names.
type step struct {
	edge     *flow.Edge
	from, to *station // to is nil for a failure
	child    *station

	guard   []*term.Term
	assigns []ir.Assign // a followed child's locals among them
	birth   []ir.Assign // the locals of a child in a crowd
	tallies []tallied

	writesShared bool
	seen         bool // it may change the phase, or a quantity of another thread

	after, atBirth func(*term.Term) *term.Term // take a term about the next state, or about the child, to one about this state
}

func (s *step) ownAssigns() (assigns []ir.Assign) {
	for _, a := range s.edge.Assigns {
		assigns = append(assigns, ir.Assign{Var: s.from.role.own(a.Var), Value: s.from.role.own(a.Value)})
	}
	return assigns
}

func (m *model) translate(s *step) {
	r := s.from.role
	for _, c := range s.edge.Guard {
		s.guard = append(s.guard, r.own(c))
	}
	s.assigns = s.ownAssigns()
	values := (&flow.Edge{Assigns: s.assigns}).Terms()
	s.writesShared = slices.ContainsFunc(s.edge.Assigns, func(a ir.Assign) bool { return !m.graph.IsLocal(a.Var) })
	for _, c := range r.cursors {
		// What is kept matters longer than what is tested.
		if index := cmp.Or(c.written(s.assigns), c.read(values), c.read(s.guard)); index != nil {
			s.assigns = append(s.assigns, ir.Assign{Var: c.index, Value: index})
		}
	}
}

func pauses(n *ir.Node) bool { return n.Pauses }
func parks(n *ir.Node) bool  { return n.Bet == ir.Parks || n.Bet == ir.Lingers }

// markSeen finds the steps that must be taken with a witness.
func (m *model) markSeen() {
	var places []*term.Term
	for _, c := range m.conditions {
		places = append(places, c.variable)
	}
	quantities := slices.Clone(m.shared)
	for _, s := range m.stations {
		quantities = append(quantities, s.locals...)
	}
	for _, q := range quantities {
		if q.place != nil {
			places = append(places, q.place)
		}
	}
	variables := term.Vars(places...)
	for _, s := range m.steps {
		s.seen = s.child != nil || s.from.role.followed || slices.ContainsFunc(s.assigns, func(a ir.Assign) bool {
			return !s.from.role.names[a.Var] && slices.Contains(variables, a.Var)
		})
	}
}

// alsoAssign gives a ghost a value, unless the step does so already.
func (s *step) alsoAssign(ghost, value *term.Term) {
	if s.after(ghost) == ghost {
		s.assigns = append(s.assigns, ir.Assign{Var: ghost, Value: value})
		s.after = (&flow.Edge{Assigns: s.assigns}).Precondition()
	}
}

// addBirth gives a child its parent's locals, or the initial ones if it has no real parent.
func (m *model) addBirth(s *step, number *term.Term) {
	child, inherit := s.child.role, term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case !m.graph.IsLocal(t):
			return nil
		case s.from == nil || m.graph.Replicated:
			return m.graph.Var(t).Init
		}
		return s.from.role.own(t)
	})
	for _, v := range m.graph.Vars {
		switch {
		case v.Shared:
		case s.child.Live(v):
			s.birth = append(s.birth, ir.Assign{Var: child.own(v.Term), Value: inherit(v.Term)})
		case m.keepsCount(s.child, v.Term):
			s.birth = append(s.birth, ir.Assign{Var: child.own(v.Term), Value: term.Const(v.Term.Width(), 0)})
		}
	}
	if number != nil {
		s.birth = append(s.birth, ir.Assign{Var: child.identity, Value: inherit(number)})
	}
	for _, c := range slices.Concat(child.cursors, child.legacy) {
		index := term.IndexInto(c.array, 0)
		if s.from != nil {
			if i := slices.IndexFunc(s.from.role.cursors, func(p cursor) bool { return p.array == c.array }); i >= 0 {
				index = s.from.role.cursors[i].index
			}
		}
		s.birth = append(s.birth, ir.Assign{Var: c.index, Value: index})
	}
	if child.followed {
		s.assigns, s.birth = append(s.assigns, s.birth...), nil
	}
}
