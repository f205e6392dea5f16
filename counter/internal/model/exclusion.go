package model

import (
	"slices"

	"bboom/counter/internal/model/fold"
	"bboom/internal/core/template"
)

// foldExclusions settles what invariants ask about counts that a lock keeps below two, as in "count(at cs) <= 1".
// Then nothing watches those threads any more. It reports whether an invariant changed.
func (s *sharing) foldExclusions() (changed bool) {
	if len(s.observed) == 0 {
		return false
	}
	x := exclusion{sharing: s, standing: make([]accesses, len(s.Regions))}
	outside := make([]*Point, len(s.Stmts))
	for p := range s.reachable() {
		if !p.Atomic {
			outside[p.PC] = p
		}
	}
	for _, region := range s.observed {
		for _, pc := range s.Regions[region].Stmts {
			if p := outside[pc]; p != nil {
				x.standing[region].add(s.lockingAt(p).held)
			}
		}
	}
	invariants := slices.Clone(s.Invariants)
	for i := range invariants {
		if holds := x.settled(invariants[i].Holds); holds != invariants[i].Holds {
			invariants[i].Holds, changed = fold.Folder{Vars: s.Vars, Scope: x}.Fold(holds), true
		}
	}
	if changed {
		simpler := *s.Template
		simpler.Invariants, s.Template = invariants, &simpler
		s.findObservers()
	}
	return changed
}

type exclusion struct {
	*sharing
	// standing has, by region, the locks that each thread there holds.
	standing []accesses
}

// Known is for package fold.
func (exclusion) Known(template.Ref) (template.Value, bool) { return 0, false }

// settled replaces each comparison that comes out the same for every number that its count can be.
func (x exclusion) settled(e *template.Expr) *template.Expr {
	counted := slices.IndexFunc(e.Args, func(arg *template.Expr) bool { return arg.Op == template.Count })
	if counted < 0 {
		return fold.WithArgs(e, x.settled)
	}
	outcome := func(count template.Value) *template.Expr {
		args := slices.Clone(e.Args)
		args[counted] = template.Constant(count)
		return fold.Folder{Vars: x.Vars, Scope: x}.Fold(template.Apply(e.Op, args...))
	}
	none, one := outcome(0), outcome(1)
	if _, constant := fold.Constant(none); constant && none.Op == one.Op && len(x.heldIf(e.Args[counted].Args[0])) > 0 {
		return none
	}
	return e
}

// heldIf lists locks that a counted thread holds if it meets a condition.
func (x exclusion) heldIf(e *template.Expr) (held lockSet) {
	switch e.Op {
	case template.At:
		return x.standing[e.Number].guards
	case template.And:
		for _, arg := range e.Args {
			held = append(held, x.heldIf(arg)...)
		}
	case template.Or:
		var each accesses
		for _, arg := range e.Args {
			each.add(x.heldIf(arg))
		}
		held = each.guards
	}
	return held
}
