package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/ssa"
)

// refuter rules out conditions on a thread's records by the paths that lead to a node.
type refuter struct {
	oracle *glance.Oracle
	form   *ssa.Form // nil if the program's loops allow none
}

// findHoldings first hopes that no round of a loop leaves a thread with more locks than it came with.
// The solver then has to show that, by induction.
func (s *survey) findHoldings() {
	loops := cast.FindLoops(s.Entry, (*ir.Node).Successors)
	s.findDepths(loops)
	if loops == nil {
		return
	}
	s.form = ssa.New(s.Cast, loops, recordGhosts{s}, s.oracle)
	for _, head := range loops.Order {
		if slices.ContainsFunc(loops.Latches[head], func(n *ir.Node) bool { return n.Child != head && !s.form.NeverAfter(n, s.overflows(n, head)) }) {
			s.findDepths(nil)
			s.form = ssa.New(s.Cast, loops, recordGhosts{s}, s.oracle)
			return
		}
	}
}

// overflows returns the condition that a thread takes an edge with more records than there is room for.
func (s *survey) overflows(from, to *ir.Node) *term.Term {
	some := term.False
	for _, k := range s.all {
		for place := k.room(s.depths[to.ID]); place < k.room(s.depthsAfter(from)); place++ {
			some = term.Or(some, term.NonZero(s.recordFlag(k, place)))
		}
	}
	return some
}

// unlessRefuted returns a condition, or False if it never holds before a node together with some others.
func (s *survey) unlessRefuted(n *ir.Node, cond *term.Term, given ...*term.Term) *term.Term {
	if cond != term.False && s.form != nil && s.form.NeverBefore(n, term.And(append(given, cond)...)) {
		return term.False
	}
	return cond
}

// recordGhosts shows the records to package ssa.
type recordGhosts struct{ *survey }

func (g recordGhosts) Assigns(n *ir.Node) (all []ir.Assign) {
	g.eachHandover(n, func(_ *lock, assigns []ir.Assign, _ *term.Term) { all = append(all, assigns...) })
	return all
}

func (g recordGhosts) Fixed(n *ir.Node, variable *term.Term) *term.Term {
	if p, isRecord := g.places[variable]; isRecord && p.place >= p.lock.room(g.depths[n.ID]) {
		return term.Const(variable.Width(), 0)
	}
	return nil
}

// Assumed says that a lock is acquired through a valid pointer. Anything else is a stray write.
func (g recordGhosts) Assumed(n *ir.Node) *term.Term {
	if !n.Does(ir.Acquires) {
		return term.True
	}
	valid := term.Truth(len(n.Event.Words) == 0)
	for _, w := range n.Event.Words {
		valid = term.Or(valid, w.When)
	}
	return valid
}
