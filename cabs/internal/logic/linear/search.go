package linear

import (
	"cmp"
	"slices"
)

// split is a constraint that is not convex: a form is not 0, unless another is too.
// It states a disequality, or that a function has one value for one argument.
type split struct {
	form, unless Form
	deadEnds     int
}

// The limits of one Find. Rounding fractions need not end.
const (
	maxAttempts  = 8
	maxBranches  = 40 // in each attempt
	maxRoundings = 12
)

// search branches only on the constraints that a solution of the others breaks. Most of those have nothing to do
// with why there is no solution. So a long search starts again, with those first that led straight to dead ends.
func (s *System) search() bool {
	for range maxAttempts {
		a := attempt{System: s}
		if found := a.run(); !found || a.branches <= maxBranches {
			return found
		}
		slices.SortStableFunc(s.splits, func(a, b split) int { return cmp.Compare(b.deadEnds, a.deadEnds) })
	}
	return true
}

type attempt struct {
	*System
	branches, roundings int
}

func (a *attempt) run() bool {
	if !a.feasible() {
		return false
	}
	a.branches++
	a.rough = a.branches > maxBranches
	if a.rough {
		return true
	}
	for i := range a.splits {
		if s := &a.splits[i]; a.At(s.form).Abs().Cmp(one) < 0 && a.At(s.unless).Sign() != 0 {
			return a.branch(s)
		}
	}
	for _, v := range a.unknowns {
		if value := a.values[v]; !value.IsInt() {
			a.roundings++
			a.rough = a.roundings > maxRoundings
			return a.rough || a.around(v.Form(), value.Floor(), value.Ceil())
		}
	}
	return true
}

func (a *attempt) branch(s *split) bool {
	before := a.branches
	agreeing := func() bool { return a.supposing(s.unless, zero, a.run) }
	if a.supposing(s.form, zero, agreeing) || a.around(s.form, minusOne, one) {
		return true
	}
	if a.branches <= before+1 {
		s.deadEnds++
	}
	return false
}

func (a *attempt) around(f Form, below, above Rat) bool {
	return a.supposing(f, AtLeast(above), a.run) || a.supposing(f, AtMost(below), a.run)
}
