// Package anonymous takes from threads the numbers that joins know them by, so that those which run the same code are alike.
//
// A counter has the threads that have ended, and a thread that has joined j others may join one more once that
// counter is above j. Every run of the program is still a run then, so a proof carries over. A failure does not:
// the thread that has ended may be another than the one that is joined.
package anonymous

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

var (
	ended  = term.Var("ended#", term.Bits(32), false)
	joins  = term.Var("joins#", term.Bits(32), false) // the different threads that this one has joined
	joined = term.Var("joined#", term.ArrayOf(1), false)

	zero, one, set = term.Const(32, 0), term.Const(32, 1), term.Const(1, 1)
)

// Threads returns a graph with at least the failures of g, or nil if joins are not all that asks whether a thread has ended.
func Threads(g *flow.Graph, solver *smt.Solver) *flow.Graph {
	i := slices.IndexFunc(g.Source.Vars, func(v *ir.Var) bool { return v.MarksEnded })
	if i < 0 {
		return g
	}
	g = g.Clone()
	g.Declare(flow.Var{Term: ended, Init: zero, Shared: true})
	g.Declare(flow.Var{Term: joins, Init: zero})
	g.Declare(flow.Var{Term: joined, Init: term.ConstArray(term.Const(1, 0))})
	marks := marks{g.Source.Vars[i].Term}
	for _, e := range g.Edges() {
		if !marks.countEnd(e) {
			return nil
		}
		marks.countJoins(e)
	}
	g.Reduce(solver)
	return g
}

// marks is the array on which joins wait.
type marks struct{ array *term.Term }

func (m marks) in(t *term.Term) bool { return slices.Contains(term.Vars(t), m.array) }

func (m marks) countEnd(e *flow.Edge) (possible bool) {
	e.Assigns = slices.Clone(e.Assigns)
	for i, a := range e.Assigns {
		switch {
		case a.Var == m.array && a.Value.Op() == term.OpStore && a.Value.Arg(0) == m.array:
			e.Assigns[i] = ir.Assign{Var: ended, Value: term.Add(ended, one)}
		case a.Var == m.array || m.in(a.Value):
			return false
		}
	}
	return true
}

// countJoins drops every other condition on the marks, which only allows more.
func (m marks) countJoins(e *flow.Edge) {
	var guard []*term.Term
	count, members := joins, joined
	for _, c := range e.Guard {
		if !m.in(c) {
			guard = append(guard, c)
		} else if thread := m.awaited(c); thread != nil {
			count = term.Add(count, term.FromBool(term.Not(term.NonZero(term.Select(members, thread))), 32))
			members = term.Store(members, thread, set)
		}
	}
	if members != joined {
		guard = append(guard, term.Ule(count, ended))
	}
	if members != joined && !e.Fails() {
		e.Assigns = append(e.Assigns, ir.Assign{Var: joins, Value: count}, ir.Assign{Var: joined, Value: members})
	}
	e.Guard = guard
}

// awaited returns the thread that a condition says has ended, or nil.
func (m marks) awaited(c *term.Term) *term.Term {
	atom, _ := term.Literal(c)
	if atom.Op() != term.OpEq {
		return nil
	}
	if mark := atom.Arg(0); mark.Op() == term.OpSelect && mark.Arg(0) == m.array && c == term.NonZero(mark) && !m.in(mark.Arg(1)) {
		return mark.Arg(1)
	}
	return nil
}

// Twins reports whether two threads can be started on the same code.
func Twins(g *flow.Graph) bool {
	started := map[*flow.Location]bool{}
	for _, e := range g.Edges() {
		if e.Child == nil {
			continue
		}
		if started[e.Child] || slices.Contains(e.Later(), e) {
			return true
		}
		started[e.Child] = true
	}
	return false
}
