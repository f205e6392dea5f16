package census

import (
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
	aggregates []*quantity              // those that only the whole of a phase speaks of, besides counts and sums
	conditions []condition
	sums       []sum
	unrelated  map[*term.Term]bool // the shared variables that a crowd writes, but neither copies to nor compares with its locals
	families   families
	patterns   []pattern
}

// maxQuantities keeps each question short, since there is a row for each two in a family.
const maxQuantities = 80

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
			r.identity = r.ghost("identity", term.IndexWidth)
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
	if len(m.shared)+len(m.aggregates)+len(m.sums) > maxQuantities || slices.ContainsFunc(m.stations, func(s *station) bool { return len(s.locals) > maxQuantities }) {
		return nil
	}
	m.conditions = m.findConditions()
	m.markSeen()
	return m
}
