package flow

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// tidy simplifies single steps and the steps that leave one location.
func (m merger) tidy() (changed bool) {
	for _, l := range m.Locations {
		if m.stopped() {
			break
		}
		before := len(l.Out)
		for _, e := range l.Out {
			changed = m.solveInputs(e) || changed
		}
		// A step that changes nothing only spins.
		l.Out = slices.DeleteFunc(l.Out, func(e *Edge) bool { return e.To == l && len(e.Assigns) == 0 && e.Child == nil })
		for !m.stopped() && joinTwo(l) {
		}
		changed = changed || len(l.Out) < before
	}
	return changed
}

// solveInputs removes an input that the guard defines, or the conditions that some unused inputs can always meet.
func (m merger) solveInputs(e *Edge) bool {
	if len(m.inputs(e.Guard)) == 0 {
		return false
	}
	for _, c := range e.Guard {
		if input, value := term.Isolate(c, func(v *term.Term) bool { return m.Var(v) == nil }); input != nil {
			e.rewrite(func(t *term.Term) *term.Term { return term.Substitute(t, map[*term.Term]*term.Term{input: value}) })
			return true
		}
	}
	used := m.inputs(e.Terms()[len(e.Guard):])
	matters := func(v *term.Term) bool { return m.Var(v) != nil || slices.Contains(used, v) }
	for _, group := range m.Components(e.Guard) {
		if slices.ContainsFunc(term.Vars(group...), matters) {
			continue
		}
		m.solver.Forget()
		if m.solver.Check(smt.Brief, group...).Status == smt.Sat {
			e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool { return slices.Contains(group, c) })
			return true
		}
	}
	return false
}

// joinTwo makes one step of two that have the same effect, if their guards add up to a conjunction.
// That removes the branches whose bodies were sliced away, and so frees their conditions' variables.
func joinTwo(l *Location) bool {
	for i, a := range l.Out {
		for j, b := range l.Out {
			if i == j || a.To != b.To || a.Child != b.Child || !slices.Equal(a.Assigns, b.Assigns) {
				continue
			}
			onlyA, onlyB := without(a.Guard, b.Guard), without(b.Guard, a.Guard)
			switch {
			case len(onlyA) == 0:
			case len(onlyA) == 1 && complementary(onlyA[0], onlyB):
				a.Guard, a.Origin = without(a.Guard, onlyA), a.Origin.or(b.Origin)
			default:
				continue
			}
			l.Out = slices.Delete(l.Out, j, j+1)
			return true
		}
	}
	return false
}

func complementary(c *term.Term, conjunction []*term.Term) bool {
	opposite := term.Conjuncts(term.Not(c))
	return len(opposite) == len(conjunction) && len(without(opposite, conjunction)) == 0
}

func without(terms, unwanted []*term.Term) []*term.Term {
	return slices.DeleteFunc(slices.Clone(terms), func(t *term.Term) bool { return slices.Contains(unwanted, t) })
}
