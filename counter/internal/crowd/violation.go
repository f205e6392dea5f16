package crowd

import (
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
)

// violation is what is wrong in a state. If a move fails, it is that of mover.
type violation struct {
	kind  machine.FindingKind
	mover KindID
}

// expand calls visit for each successor of a state, with the exit that leads there, unless something is wrong there.
func (s *Space) expand(from State, visit func(next State, e exit)) violation {
	if s.breaksInvariant(from.Shared, from.Groups) {
		return violation{kind: machine.BrokenInvariant}
	}
	someoneBusy := false
	for _, g := range from.Groups {
		found := s.movesOf(from, g.Kind)
		if found.failure != nil && s.Model.Checks.Has(report.CheckSafety) {
			return violation{machine.FailingMove, g.Kind}
		}
		someoneBusy = someoneBusy || found.busy && g.Least > 0
		s.meter(1 + len(found.exits)*(1+len(from.Groups)/16))
		for _, e := range found.exits {
			visit(e.after(from, g.Kind), e)
		}
	}
	if !someoneBusy && s.Model.Checks.Has(report.CheckDeadlock) && s.deadlocks(from) {
		return violation{kind: machine.Deadlock}
	}
	return violation{}
}

// advance is expand without the moves that only end a thread that nothing observes. The state before can do all the same.
func (s *Space) advance(from State, visit func(next State, e exit)) violation {
	return s.expand(from, func(next State, e exit) {
		if !s.unobserved || e.mover != noKind || e.social || e.shared != from.Shared {
			visit(next, e)
		}
	})
}

// breaksInvariant reports whether one of the concrete states does.
func (s *Space) breaksInvariant(shared SharedID, groups Groups) bool {
	for i := range s.Model.Invariants {
		if s.breaks(i, shared, groups) {
			return true
		}
	}
	return false
}

func (s *Space) breaks(invariant int, shared SharedID, groups Groups) bool {
	s.meter(1)
	c := scene{Space: s, before: valuation{shared: s.Shared[shared]}, counted: groups, doubt: noKind}
	broken := concrete.Faulty(&c, s.Model.Invariants[invariant].Faults) || concrete.Truth(&c, s.Model.Invariants[invariant].Holds).No
	if c.doubt == noKind {
		return broken
	}
	cases := groups.split(c.doubt)
	return s.breaks(invariant, shared, cases[1]) || s.breaks(invariant, shared, cases[0])
}

// deadlocks reports whether one of the concrete states is a deadlock.
func (s *Space) deadlocks(state State) bool {
	s.meter(1 + len(state.Groups)/4)
	doubt, waiting := noKind, state.Groups
	for _, g := range state.Groups {
		switch found := s.movesOf(state, g.Kind); {
		case !found.busy && found.waits:
			doubt = max(doubt, found.doubt)
		case g.Least > 0:
			return false
		default:
			waiting = waiting.replacing(Group{Kind: g.Kind})
		}
	}
	within := func(groups Groups) bool { return s.deadlocks(State{state.Shared, state.Spare, groups}) }
	switch {
	case len(waiting) < len(state.Groups):
		return within(waiting)
	case doubt != noKind:
		cases := waiting.split(doubt)
		return within(cases[0]) || within(cases[1])
	}
	return slices.ContainsFunc(waiting, func(g Group) bool { return !s.pointOf(g.Kind).Stmt.MayRest })
}
