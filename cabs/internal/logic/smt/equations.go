package smt

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// solved is a question with its equations used up by substitution. Bit by bit,
// x == y && x % 3 != y % 3 takes thousands of conflicts; this way it takes none.
type solved struct {
	conditions []*term.Term
	sources    [][]int // for each condition, the original ones that it follows from
	defined    []definition
}

type definition struct{ variable, value *term.Term }

func solveEquations(conditions []*term.Term) solved {
	var s solved
	for i, c := range conditions {
		for _, part := range term.Conjuncts(c) {
			s.conditions, s.sources = append(s.conditions, part), append(s.sources, []int{i})
		}
	}
	for again := true; again; {
		again = false
		for i := range s.conditions {
			if variable, value := term.Isolate(s.conditions[i], func(*term.Term) bool { return true }); variable != nil {
				s.substitute(definition{variable, value}, i)
				again = true
			}
		}
	}
	return s
}

func (s *solved) substitute(d definition, source int) {
	s.defined, s.conditions[source] = append(s.defined, d), term.True
	rewrite := term.Rewriter(func(t *term.Term) *term.Term {
		if t == d.variable {
			return d.value
		}
		return nil
	})
	for i, c := range s.conditions {
		s.conditions[i] = rewrite(c)
		if s.conditions[i] != c {
			s.sources[i] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(s.sources[i], s.sources[source]))))
		}
	}
}

// restore turns the answer to the solved question into one to the original.
func (s solved) restore(result Result, original []*term.Term) Result {
	switch result.Status {
	case Sat:
		for _, d := range slices.Backward(s.defined) {
			result.Model[d.variable] = result.Model.Eval(d.value)
		}
	case Unsat:
		var blamed []int
		for _, c := range result.Core {
			blamed = append(blamed, s.sources[slices.Index(s.conditions, c)]...)
		}
		result.Core = nil
		for i, c := range original {
			if slices.Contains(blamed, i) {
				result.Core = append(result.Core, c)
			}
		}
	}
	return result
}
