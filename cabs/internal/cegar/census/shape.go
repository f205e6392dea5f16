package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
)

// shape is a set of values of some quantities: those that satisfy its equations and its rows.
// It begins empty and grows point by point. That ends, since each point costs an equation or a rung.
type shape struct {
	quantities []*quantity
	inhabited  bool
	equations  []linear.Form       // each is 0; here and in rows, a variable is an index of quantities
	rows       []row               // the first ones are the quantities themselves
	essence    []linear.Constraint // says what both do, in fewer words
	changed    moment
}

type row struct {
	linear.Constraint
	ladder ladder
}

func newShape(quantities []*quantity, patterns []pattern) *shape {
	s := &shape{quantities: quantities}
	addRow := func(f linear.Form, l ladder) { s.rows = append(s.rows, row{linear.Constraint{Form: f}, l}) }
	for i, q := range quantities {
		levels := aroundZero
		if q.family != nil && !q.family.opaque() {
			levels = q.family.levels
		}
		addRow(linear.Var(i).Form(), levels)
	}
	for i, q := range quantities {
		for j, other := range quantities[:i] {
			if q.comparable(other) {
				addRow(linear.Var(i).Form().Minus(linear.Var(j).Form()), q.family.gaps)
			}
			if q.comparable(other) && q.family.trades {
				addRow(linear.Var(i).Form().Plus(linear.Var(j).Form()), q.family.levels)
			}
		}
	}
	for _, p := range patterns {
		if form, covered := p.over(quantities); covered {
			addRow(form, aroundZero)
		}
	}
	return s
}

func (q *quantity) comparable(other *quantity) bool {
	return q.family != nil && q.family == other.family && !q.family.opaque()
}

func (s *shape) occupied() bool { return s != nil && s.inhabited }

func (s *shape) boundsOf(q *quantity) linear.Interval {
	return s.rows[slices.Index(s.quantities, q)].Within
}

var zero = linear.Exactly(linear.Rat{})

func isZero(f linear.Form) linear.Constraint { return linear.Constraint{Form: f, Within: zero} }

// impose requires that the quantities, with the given values, lie in the shape.
func (s *shape) impose(c *linear.Case, values []linear.Form) {
	for _, constraint := range s.essence {
		c.Impose(constraint, values)
	}
}

// cover grows the shape until it has all the values that a case allows, and reports whether it grew.
func (s *shape) cover(c *linear.Case, values []linear.Form) (grew bool) {
	breaks := func(constraint linear.Constraint) bool { return c.Breaks(constraint, values) }
	if s.inhabited && !slices.ContainsFunc(s.essence, breaks) || !s.inhabited && !c.Solvable() {
		return false
	}
	// A rough point is no state, so it changes only the rows that must.
	takePoint := func(broken []row) []linear.Rat {
		point := make([]linear.Rat, len(values))
		for i, value := range values {
			point[i] = c.At(value)
		}
		if !s.inhabited {
			s.begin(point)
		}
		if !c.Rough() {
			broken = s.rows
		}
		for i := range broken {
			broken[i].admit(point)
		}
		grew = true
		return point
	}
	if !s.inhabited {
		takePoint(nil)
	}
	for slices.ContainsFunc(s.equations, func(e linear.Form) bool { return breaks(isZero(e)) }) {
		s.mendEquations(takePoint(nil))
	}
	for i := range s.rows {
		for breaks(s.rows[i].Constraint) {
			takePoint(s.rows[i : i+1])
		}
	}
	s.distil()
	return grew
}

func (s *shape) distil() {
	rows := make([]linear.Constraint, len(s.rows))
	for i, r := range s.rows {
		rows[i] = r.Constraint
	}
	s.essence = linear.Essence(len(s.quantities), s.equations, rows)
}

func (r *row) admit(point []linear.Rat) {
	value := r.Eval(point)
	r.Within, r.NonZero = r.ladder.widen(r.Within, value), r.NonZero && value.Sign() != 0
}

// mendEquations uses up one of those that a point breaks to mend the others. The least error tends to keep the factors small.
func (s *shape) mendEquations(point []linear.Rat) {
	errors, spent := make([]linear.Rat, len(s.equations)), -1
	for i, e := range s.equations {
		errors[i] = e.Eval(point)
		if errors[i].Sign() != 0 && (spent < 0 || errors[i].Abs().Cmp(errors[spent].Abs()) < 0) {
			spent = i
		}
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
		value := r.Eval(point)
		r.Within, r.NonZero = linear.Interval{Low: linear.At(value.Ceil()), High: linear.At(value.Floor())}, true
	}
}
