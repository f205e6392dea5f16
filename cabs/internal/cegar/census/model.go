package census

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// model is a graph with its threads sorted into roles, and with ghosts.
type model struct {
	graph     *flow.Graph
	detail    detail
	ended     *term.Term                  // the array that joins wait on, or nil
	constants map[*term.Term][]*term.Term // all the values of the variables that are given only constants
	bounded   map[*term.Term]bool         // the arrays whose contents are followed

	roles, followed []*role
	stations, crowd []*station
	steps           []*step
	start           *step // from nowhere to the first state

	quantities map[*term.Term]*quantity // by place
	shared     []*quantity              // the variables and their tallies
	arrivals   []*quantity              // tallies that only the whole of a phase speaks of
	sums       []sum
	families   families
	patterns   []pattern
}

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

	after, atBirth func(*term.Term) *term.Term // take a term about the next state, or about the child, to one about this state
}

// newModel returns nil for a graph that is too large.
func newModel(g *flow.Graph, d detail) *model {
	m := &model{graph: g, detail: d, ended: endedThreads(g), constants: constantValues(g), families: families{}, quantities: map[*term.Term]*quantity{}}
	if !m.cast() {
		return nil
	}
	numbers := map[*role]*term.Term{}
	for _, r := range m.roles { // parents come first
		numbers[r] = m.numberOf(r)
		if numbers[r] != nil {
			r.identity = r.ghost("identity")
		}
		m.addCursors(r)
		r.addLegacy()
	}
	m.start = &step{edge: new(flow.Edge), child: m.stations[0]}
	for _, v := range g.Vars {
		if v.Shared {
			m.start.assigns = append(m.start.assigns, ir.Assign{Var: v.Term, Value: v.Init})
		}
	}
	for _, s := range m.steps {
		m.translate(s)
	}
	for _, s := range append(slices.Clip(m.steps), m.start) {
		if s.child != nil {
			m.addBirth(s, numbers[s.child.role])
		}
		s.after, s.atBirth = (&flow.Edge{Assigns: s.assigns}).Precondition(), (&flow.Edge{Assigns: s.birth}).Precondition()
	}
	m.bounded = m.boundedArrays()
	m.findFamilies()
	m.addQuantities()
	if d >= rich {
		m.enrich()
	}
	return m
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
		if !v.Shared && s.child.Live(v) {
			s.birth = append(s.birth, ir.Assign{Var: child.own(v.Term), Value: inherit(v.Term)})
		}
	}
	if number != nil {
		s.birth = append(s.birth, ir.Assign{Var: child.identity, Value: inherit(number)})
	}
	for _, c := range slices.Concat(child.cursors, child.legacy) {
		index := term.Const(term.IndexWidth, 0)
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
