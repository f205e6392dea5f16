package cells

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// A step is split by whether it meets the prophecies. That leaves plain assignments, which are quick to abstract,
// and the choice of an input is made once for all the predicates that it bears on.

// maxQuestions bounds the conditions of a step that is split. One with more is left whole.
const maxQuestions = 16

// maxDepth bounds the answers that make up one case.
const maxDepth = 9

type splitter struct {
	*draft
	bounds  func(*flow.Edge) *term.Bounds
	refuted map[*term.Term]bool
}

func (s splitter) cases(e *flow.Edge) []*flow.Edge {
	bounds := s.bounds(e)
	if bounds == nil {
		return nil
	}
	e = e.Rewritten(s.widener(bounds))
	if len(s.questions(e)) > maxQuestions {
		return []*flow.Edge{e}
	}
	return s.split(e, term.True, maxDepth)
}

// widener says i == k in place of (int)i == k for a long i that is small, or nothing would be known of its upper half.
func (s splitter) widener(bounds *term.Bounds) func(*term.Term) *term.Term {
	return term.Rewriter(func(t *term.Term) *term.Term {
		k, value := term.Isolate(t, s.isProphecy)
		if k == nil {
			return nil
		}
		low, offset := splitOffset(value)
		if low.Op() != term.OpTrunc {
			return nil
		}
		wide := term.Add(low.Arg(0), term.Const(low.Arg(0).Width(), uint64(offset)))
		if i := bounds.Of(wide); i.Meet(term.Whole(k.Width())) != i {
			return nil
		}
		return term.Eq(wide, term.SignExt(k, wide.Width()))
	})
}

func (s splitter) split(e *flow.Edge, given *term.Term, depth int) []*flow.Edge {
	if e = e.Given(given); e != nil {
		e = s.byProphecies(e).Rewritten(s.knowingProphecies()).Given(term.True)
	}
	if e == nil || s.impossible(e) {
		return nil
	}
	if questions := s.questions(e); len(questions) > 0 && depth > 0 {
		return append(s.split(e, questions[0], depth-1), s.split(e, term.Not(questions[0]), depth-1)...)
	}
	// Where other blocks lie makes no difference any more.
	known := term.True
	e.Guard = slices.DeleteFunc(e.Guard, func(c *term.Term) bool {
		elsewhere := len(s.subjects) > 0 && s.testsSite(c) && !s.prophetic(c)
		if elsewhere && c.Op() != term.OpNot {
			known = term.And(known, s.isBlock(s.testedPointer(c)))
		}
		return elsewhere
	})
	if e = e.Given(known); e == nil {
		return nil
	}
	return []*flow.Edge{e}
}

func (s splitter) knowingProphecies() func(*term.Term) *term.Term {
	known := term.True
	for _, subject := range s.subjects {
		known = term.And(known, term.Not(subject.isNull(subject.chosen)))
	}
	return term.Assuming(known)
}

// impossible reports whether a guard has a pointer in two places.
func (s splitter) impossible(e *flow.Edge) bool {
	places := slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool { return !s.testsSite(c) && (len(s.VarsOf(c)) != 1 || !s.prophetic(c)) })
	return slices.ContainsFunc(s.Components(places), func(group []*term.Term) bool {
		all := term.And(group...)
		if _, known := s.refuted[all]; !known {
			s.refuted[all] = len(group) > 1 && s.solver.Refutes(group...)
		}
		return s.refuted[all]
	})
}

// questions returns the conditions that a step's guard leaves open, first those on which the others depend.
func (s splitter) questions(e *flow.Edge) []*term.Term {
	open := slices.DeleteFunc(term.Atoms(e.Terms()...), func(atom *term.Term) bool {
		return !s.testsSite(atom) && !s.testsObject(atom) && !s.findsObject(atom) && (atom.Op() != term.OpEq || !s.prophetic(atom)) ||
			slices.Contains(e.Guard, atom) || slices.Contains(e.Guard, term.Not(atom))
	})
	rank := func(atom *term.Term) (rank int) {
		if len(term.Atoms(atom)) > 1 || slices.ContainsFunc(s.VarsOf(atom), func(v *term.Term) bool { return s.Var(v) == nil || s.ghosts[v] }) {
			rank += 2
		}
		if !s.prophetic(atom) || atom.Op() != term.OpEq {
			rank++
		}
		return rank
	}
	slices.SortFunc(open, func(a, b *term.Term) int { return cmp.Or(rank(a)-rank(b), term.Compare(a, b)) })
	return open
}

// byProphecies says a[k] = k for a[i] = i where i is k: a fact about a cell is then the same for all threads.
// A pointer is replaced throughout, but a counter still counts from its own value.
func (s splitter) byProphecies(e *flow.Edge) *flow.Edge {
	for at := range e.Guard {
		equation := e.Guard[at]
		subject, chosen := s.equated(equation)
		if vars := s.VarsOf(equation); len(vars) == 1 && (s.testsNull(equation) || s.testsObject(equation)) {
			subject, chosen = vars[0], equation.Arg(1)
		}
		if subject == nil {
			continue
		}
		pointer := chosen.IsConst() || slices.ContainsFunc(s.VarsOf(chosen), s.isAddress)
		equal := map[*term.Term]*term.Term{subject: chosen}
		restated := *e
		restated.Guard, restated.Assigns = slices.Clone(e.Guard), slices.Clone(e.Assigns)
		for i, c := range e.Guard {
			if c != equation && (pointer || s.ghostly(c) || s.prophetic(c)) {
				restated.Guard[i] = term.Substitute(c, equal)
			}
		}
		for i, a := range e.Assigns {
			if a.Var != subject && (pointer || s.ghosts[a.Var]) {
				restated.Assigns[i].Value = term.Substitute(a.Value, equal)
			}
		}
		e = &restated
	}
	return e
}

// equated solves an equation with a prophecy for its one other variable. It returns nil for any other condition.
func (d *draft) equated(equation *term.Term) (subject, chosen *term.Term) {
	vars := d.VarsOf(equation)
	if len(vars) != 2 || d.isProphecy(vars[0]) == d.isProphecy(vars[1]) {
		return nil, nil
	}
	return term.Isolate(equation, func(v *term.Term) bool { return !d.isProphecy(v) })
}
