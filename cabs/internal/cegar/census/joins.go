package census

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// A join waits for a cell of an array that threads set as they end. No invariant
// describes that array: all that is used of it is that the cell of a thread
// which has not ended is 0. So each thread keeps its number in a ghost, its identity.
//
// To follow a number into an array of handles, a thread that starts others has
// a cursor on the cell that it last used, which its children inherit as their legacy.
// That all are joined is then a fact about any one thread that still runs:
// handles[legacy] == identity, and legacy is not below the index of the loop that joins.

// cursor is a ghost local that holds an index of a global array.
type cursor struct{ array, index *term.Term }

func (c cursor) cell() *term.Term { return term.Select(c.array, c.index) }

const maxCursors = 4

// endedThreads returns nil unless each step that writes the array plainly sets one cell.
func endedThreads(g *flow.Graph) *term.Term {
	i := slices.IndexFunc(g.Source.Vars, func(v *ir.Var) bool { return v.MarksEnded })
	if i < 0 {
		return nil
	}
	ended := g.Source.Vars[i].Term
	for _, e := range g.Edges() {
		if value := e.Precondition()(ended); value != ended && (value.Op() != term.OpStore || value.Arg(0) != ended) {
			return nil
		}
	}
	return ended
}

// endedNumber returns the number of the thread if the edge marks it as ended, and otherwise nil.
func (m *model) endedNumber(e *flow.Edge) *term.Term {
	for _, a := range e.Assigns {
		if a.Var == m.ended {
			return a.Value.Arg(1)
		}
	}
	return nil
}

// numberOf returns the number under which a role's threads will end, in terms of
// the locals that they begin with. It returns nil unless all ways to end agree.
func (m *model) numberOf(r *role) *term.Term {
	numbers, steps := map[*station]*term.Term{}, r.steps()
	for changed := true; changed; {
		changed = false
		for _, s := range slices.Backward(steps) {
			number := m.endedNumber(s.edge)
			if number == nil && numbers[s.to] != nil {
				number = s.edge.Precondition()(numbers[s.to])
			}
			switch {
			case number == nil || numbers[s.from] == number:
			case numbers[s.from] != nil || s.from.ended || slices.ContainsFunc(term.Vars(number), func(v *term.Term) bool { return !m.graph.IsLocal(v) }):
				return nil
			default:
				numbers[s.from], changed = number, true
			}
		}
	}
	return numbers[r.stations[0]]
}

// addCursors is for the arrays that a role fills for its children, and that they leave alone.
func (m *model) addCursors(r *role) {
	if !r.spawns() {
		return
	}
	for _, v := range m.graph.Vars {
		array := r.own(v.Term)
		shares := func(other *role) bool { return other != r && other.writes(array) }
		if array.Sort().Array && (v.Shared || r.followed) && array != m.ended && r.writes(array) && !slices.ContainsFunc(m.roles, shares) &&
			m.constants[v.Term] == nil && len(r.cursors) < maxCursors {
			r.cursors = append(r.cursors, cursor{array, r.ghost("cursor "+v.Term.Name(), array.Sort().IndexWidth())})
		}
	}
}

// addLegacy takes the parent's cursors on the arrays that it stores into between one start of a thread and the next of this role.
func (r *role) addLegacy() {
	if r.parent == nil {
		return
	}
	preparing, steps := slices.Clone(r.starters), r.parent.steps()
	for i := 0; i < len(preparing); i++ {
		for _, s := range steps {
			if s.to == preparing[i].from && s.child == nil && !slices.Contains(preparing, s) {
				preparing = append(preparing, s)
			}
		}
	}
	for _, c := range r.parent.cursors {
		if slices.ContainsFunc(preparing, func(s *step) bool { return c.written(s.ownAssigns()) != nil }) {
			r.legacy = append(r.legacy, cursor{c.array, r.ghost("legacy "+c.array.Name(), c.index.Width())})
		}
	}
}

// written returns the last index at which some assignments store into the array, or nil.
func (c cursor) written(assigns []ir.Assign) *term.Term {
	var last func(*term.Term) *term.Term
	last = term.Rewriter(func(array *term.Term) *term.Term {
		switch array.Op() {
		case term.OpStore:
			return array.Arg(1)
		case term.OpIte:
			return term.Ite(array.Arg(0), last(array.Arg(1)), last(array.Arg(2)))
		}
		return c.index
	})
	for _, a := range assigns {
		if a.Var == c.array && last(a.Value) != c.index {
			return last(a.Value)
		}
	}
	return nil
}

// read returns the first index at which some terms read the array, or nil.
func (c cursor) read(terms []*term.Term) (index *term.Term) {
	term.Walk(func(t *term.Term) bool {
		if index == nil && t.Op() == term.OpSelect && t.Arg(0) == c.array {
			index = t.Arg(1)
		}
		return index == nil
	}, terms...)
	return index
}
