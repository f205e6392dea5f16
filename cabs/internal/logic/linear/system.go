// Package linear reasons about terms as sums of integers. That settles at once
// the questions about counters on which a solver for bits spends seconds, and it
// allows for numbers that have no width, such as that of the threads.
//
// It errs in one direction only: what it calls impossible is impossible, but a
// solution that it finds may be fractional, or ignore an operator that is not linear.
package linear

import "slices"

// System is a conjunction of linear constraints on integers. The zero value has none.
type System struct {
	simplex
	unknowns []Var
	// solved has, by variable, an equation form == 0 in which its factor is -1. Such a variable occurs in no other constraint.
	solved []Form

	// The constraints that come before the first question are held back, so that their equations can be solved first.
	started bool
	held    []Constraint

	impossible bool
	rough      bool
	splits     []split
}

func (s *System) clone() System {
	s.start()
	c := *s
	c.simplex, c.unknowns, c.splits = s.simplex.clone(), slices.Clip(s.unknowns), slices.Clone(s.splits)
	return c
}

// Unknown adds a variable.
func (s *System) Unknown(within Interval) Form {
	v := s.newVar()
	s.unknowns = append(s.unknowns, v)
	s.Require(v.Form(), within)
	return v.Form()
}

// Require adds a constraint.
func (s *System) Require(f Form, within Interval) {
	switch {
	case s.impossible || !within.Low.Finite && !within.High.Finite:
	case s.started:
		v, within, decided, holds := s.asBound(f, within)
		s.impossible = decided && !holds || !decided && !s.narrow(v, within)
	case !within.Low.Finite || !within.High.Finite || within.Low.Cmp(within.High.Rat) != 0 || !s.solve(f.Shifted(within.Low.Neg())):
		s.held = append(s.held, Constraint{Form: f, Within: within})
	}
}

// RequireNonZero adds a constraint that only Find heeds.
func (s *System) RequireNonZero(f Form) {
	s.splits = append(s.splits, split{form: f, unless: Constant(one)})
}

// solve removes a variable by an equation, if that leaves all factors whole.
func (s *System) solve(zero Form) bool {
	zero = s.reduce(zero).primitive()
	for _, m := range slices.Backward(zero.multiples) {
		if m.factor.Abs() != one || !zero.constant.IsInt() {
			continue
		}
		zero = zero.Times(m.factor.Neg())
		for v := range s.solved {
			s.solved[v] = s.solved[v].eliminate(m.of, zero)
		}
		s.solved = append(s.solved, make([]Form, len(s.values)-len(s.solved))...)
		s.solved[m.of] = zero
		return true
	}
	return false
}

// reduce rewrites a form without the variables that equations have removed.
func (s *System) reduce(f Form) Form {
	reduced := f
	for _, m := range f.multiples {
		if int(m.of) < len(s.solved) {
			reduced = reduced.PlusTimes(m.factor, s.solved[m.of])
		}
	}
	return reduced
}

func (s *System) start() {
	if !s.started {
		s.started = true
		for _, c := range s.held {
			s.Require(c.Form, c.Within)
		}
		s.held = nil
	}
}

// asBound turns a constraint into bounds on one variable, unless it can decide it.
func (s *System) asBound(f Form, within Interval) (v Var, bounds Interval, decided, holds bool) {
	f = s.reduce(f)
	if f.IsConstant() {
		return 0, Interval{}, true, within.Has(f.constant)
	}
	return s.variableFor(f.primitive()), within.solvedFor(f.unit(), f.constant), false, false
}

// supposing returns the answer to a question with one more constraint, or false if that plainly cannot hold.
func (s *System) supposing(f Form, within Interval, question func() bool) bool {
	s.start()
	if s.impossible {
		return false
	}
	v, within, decided, holds := s.asBound(f, within)
	if decided {
		return holds && question()
	}
	before := s.bounds[v]
	answer := s.narrow(v, within) && question()
	s.bounds[v] = before
	return answer
}

// allows is a quick Find, which minds neither whole numbers nor disequalities.
func (s *System) allows(f Form, within Interval) bool { return s.supposing(f, within, s.feasible) }

// Find looks for a solution at which a form lies in an interval. If it finds one, At has its values.
func (s *System) Find(f Form, within Interval) bool {
	return s.supposing(f, within, s.search)
}

// Solvable is Find with nothing more to ask.
func (s *System) Solvable() bool { return s.Find(Form{}, Interval{}) }

// Rough reports whether the solution that has just been found is fractional, or breaks a disequality, because the search gave up.
func (s *System) Rough() bool { return s.rough }

// At returns the value of a form at the solution that has just been found.
func (s *System) At(f Form) Rat {
	value := f.Eval(s.values)
	for _, m := range f.multiples {
		if int(m.of) < len(s.solved) {
			value = value.Add(m.factor.Mul(s.solved[m.of].Eval(s.values)))
		}
	}
	return value
}
