// Package probe runs a graph on concrete values. Random runs show which
// variables have few values, and find failures that lie too deep for refinement.
// An exhaustive search settles small programs on which refinement stalls.
package probe

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// state shares its slices of values with other states, so they are copied before a write.
type state struct {
	shared  []term.Value
	threads []thread
}

type thread struct {
	at     *flow.Location
	locals []term.Value
}

// machine runs steps of one graph, with at most bound threads.
type machine struct {
	graph  *flow.Graph
	bound  int
	slots  []int // by flow.Var.Index: its place among the shared variables, or among the locals
	locals []*flow.Var
	inputs map[*flow.Edge][]*term.Term
}

func newMachine(g *flow.Graph, bound int) *machine {
	m := &machine{graph: g, bound: bound, inputs: map[*flow.Edge][]*term.Term{}}
	used, shared := map[*term.Term]bool{}, 0
	for _, e := range g.Edges() {
		for _, v := range term.Vars(e.Terms()...) {
			used[v] = true
			if g.Var(v) == nil {
				m.inputs[e] = append(m.inputs[e], v)
			}
		}
		for _, a := range e.Assigns {
			used[a.Var] = true
		}
	}
	m.slots = slices.Repeat([]int{unused}, len(g.Vars))
	for _, v := range g.Vars {
		switch {
		case !used[v.Term]:
		case v.Shared:
			m.slots[v.Index] = shared
			shared++
		default:
			m.slots[v.Index], m.locals = len(m.locals), append(m.locals, v)
		}
	}
	return m
}

const unused = -1

func (m *machine) start() state {
	s, first := state{}, thread{at: m.graph.Entry}
	for _, v := range m.graph.Vars {
		switch {
		case m.slots[v.Index] == unused:
		case v.Shared:
			s.shared = append(s.shared, term.Valuation{}.Eval(v.Init))
		default:
			first.locals = append(first.locals, term.Valuation{}.Eval(v.Init))
		}
	}
	s.threads = []thread{first}
	if m.graph.Replicated {
		s.threads = slices.Repeat(s.threads, m.bound)
	}
	return s
}

// inputs are the values of an edge's inputs, in the order of machine.inputs.
type inputs []term.Value

func (m *machine) reader(s *state, move flow.Move, values inputs) func(*term.Term) term.Value {
	return func(variable *term.Term) term.Value {
		switch v := m.graph.Var(variable); {
		case v == nil:
			return values[slices.Index(m.inputs[move.Edge], variable)]
		case v.Shared:
			return s.shared[m.slots[v.Index]]
		default:
			return s.threads[move.Thread].locals[m.slots[v.Index]]
		}
	}
}

func (m *machine) enabled(s *state, move flow.Move, given inputs) bool {
	read := m.reader(s, move, given)
	return !slices.ContainsFunc(move.Edge.Guard, func(c *term.Term) bool { return term.Eval(c, read).Bits == 0 })
}

// after returns the state after an enabled move that does not fail.
func (m *machine) after(s *state, move flow.Move, given inputs) state {
	e, read := move.Edge, m.reader(s, move, given)
	next := state{s.shared, slices.Clone(s.threads)}
	mover := &next.threads[move.Thread]
	mover.at = e.To
	var ownShared, ownLocals bool
	for _, a := range e.Assigns {
		v := m.graph.Var(a.Var)
		values, own := &mover.locals, &ownLocals
		if v.Shared {
			values, own = &next.shared, &ownShared
		}
		if !*own {
			*values, *own = slices.Clone(*values), true
		}
		(*values)[m.slots[v.Index]] = term.Eval(a.Value, read)
	}
	if e.Child != nil && len(next.threads) < m.bound {
		next.threads = append(next.threads, thread{e.Child, mover.locals})
	}
	return next
}

// inAtomic returns the thread that alone may move, or -1.
func (s *state) inAtomic() int {
	return slices.IndexFunc(s.threads, func(t thread) bool { return t.at.Atomic })
}
