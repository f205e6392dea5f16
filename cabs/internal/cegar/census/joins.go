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
		writes := func(s *step) bool {
			return slices.ContainsFunc(s.edge.Assigns, func(a ir.Assign) bool { return a.Var == v.Term })
		}
		private := !slices.ContainsFunc(m.steps, func(s *step) bool { return v.Shared && s.from.role != r && writes(s) })
		if v.Term.Sort().Array && (v.Shared || r.followed) && v.Term != m.ended && private && slices.ContainsFunc(r.steps(), writes) &&
			m.constants[v.Term] == nil && len(r.cursors) < maxCursors {
			r.cursors = append(r.cursors, cursor{r.own(v.Term), r.ghost("cursor " + v.Term.Name())})
		}
	}
}

// lastIndex returns an index at which terms write an array, or else the first at which they read it, or nil.
func lastIndex(array *term.Term, terms []*term.Term) (index *term.Term) {
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpStore && t.Arg(0) == array || index == nil && t.Op() == term.OpSelect && t.Arg(0) == array {
			index = t.Arg(1)
		}
		return true
	}, terms...)
	return index
}
