package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
)

// shape is a set of values of some quantities: those that satisfy its equations and lie within its rows.
// It begins empty and grows point by point. That ends, since each point costs an equation or a rung.
type shape struct {
	quantities []*quantity
	inhabited  bool
	equations  []linear.Form // each is 0; here and in rows, a variable is an index of quantities
	rows       []row         // the first ones are the quantities themselves
	changed    moment
}

type row struct {
	form    linear.Form
	ladder  ladder
	within  linear.Interval
	nonZero bool
}

func newShape(quantities []*quantity, patterns []pattern) *shape {
	s := &shape{quantities: quantities}
	for i, q := range quantities {
		levels := aroundZero
		if q.family != nil && !q.family.opaque() {
			levels = q.family.levels
		}
		s.rows = append(s.rows, row{form: linear.Var(i).Form(), ladder: levels})
	}
	for i, q := range quantities {
		for j, other := range quantities[:i] {
			if q.comparable(other) {
				s.rows = append(s.rows, row{form: linear.Var(i).Form().Minus(linear.Var(j).Form()), ladder: q.family.gaps})
			}
		}
	}
	for _, p := range patterns {
		if form, covered := p.over(quantities); covered {
			s.rows = append(s.rows, row{form: form, ladder: aroundZero})
		}
	}
	return s
}

func (q *quantity) comparable(other *quantity) bool {
	return q.family != nil && q.family == other.family && !q.family.opaque()
}

func (s *shape) occupied() bool { return s != nil && s.inhabited }

func (s *shape) boundsOf(q *quantity) linear.Interval {
	return s.rows[slices.Index(s.quantities, q)].within
}

var zero = linear.Exactly(linear.Rat{})

// impose requires that the quantities, with the given values, lie in the shape.
func (s *shape) impose(c *linear.Case, values []linear.Form) {
	for _, e := range s.equations {
		c.Require(e.Compose(values), zero)
	}
	for i := range s.rows {
		r := &s.rows[i]
		if r.within.Low.Finite || r.within.High.Finite {
			c.Require(r.form.Compose(values), r.within)
		}
		if r.hasHole() {
			c.RequireNonZero(r.form.Compose(values))
		}
	}
}

func (r *row) hasHole() bool { return r.nonZero && r.within.Has(linear.Rat{}) }

// cover grows the shape until it has all the values that a case allows, and reports whether it grew.
func (s *shape) cover(c *linear.Case, values []linear.Form) (grew bool) {
	found := func(f linear.Form, within linear.Interval) bool {
		if !c.Find(f, within) {
			return false
		}
		point := make([]linear.Rat, len(values))
		for i, value := range values {
			point[i] = c.At(value)
		}
		s.add(point)
		grew = true
		return true
	}
	if !s.inhabited && !found(linear.Form{}, zero) {
		return false
	}
	for i := 0; i < len(s.equations); i++ {
		if f := s.equations[i].Compose(values); found(f, linear.AtLeast(one)) || found(f, linear.AtMost(minusOne)) {
			i = -1 // a fractional point may have changed the earlier ones too
		}
	}
	for i := range s.rows {
		r := &s.rows[i]
		f := r.form.Compose(values)
		for r.within.High.Finite && found(f, linear.AtLeast(r.within.High.Add(one))) {
		}
		for r.within.Low.Finite && found(f, linear.AtMost(r.within.Low.Sub(one))) {
		}
		if r.hasHole() {
			found(f, zero)
		}
	}
	return grew
}

func (s *shape) add(point []linear.Rat) {
	if !s.inhabited {
		s.begin(point)
	}
	for i := range s.rows {
		r := &s.rows[i]
		value := r.form.Eval(point)
		r.within, r.nonZero = r.ladder.widen(r.within, value), r.nonZero && value.Sign() != 0
	}
	// One of the broken equations is used up to mend the others. The least error tends to keep the factors small.
	errors, spent := make([]linear.Rat, len(s.equations)), -1
	for i, e := range s.equations {
		errors[i] = e.Eval(point)
		if errors[i].Sign() != 0 && (spent < 0 || errors[i].Abs().Cmp(errors[spent].Abs()) < 0) {
			spent = i
		}
	}
	if spent < 0 {
		return
	}
	for i, e := range s.equations {
		if i != spent && errors[i].Sign() != 0 {
			s.equations[i] = e.PlusTimes(errors[i].Div(errors[spent]).Neg(), s.equations[spent]).Whole()
		}
	}
	s.equations = slices.Delete(s.equations, spent, spent+1)
}

func (s *shape) begin(point []linear.Rat) {
	s.inhabited = true
	for i, value := range point {
		s.equations = append(s.equations, linear.Var(i).Form().Shifted(value.Neg()).Whole())
	}
	for i := range s.rows {
		r := &s.rows[i]
		value := r.form.Eval(point)
		r.within, r.nonZero = linear.Interval{Low: linear.At(value.Floor()), High: linear.At(value.Ceil())}, true
	}
}
