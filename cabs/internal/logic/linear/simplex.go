package linear

import "slices"

// simplex decides bounds on forms over the rationals, by the method of Dutertre
// and de Moura. Each form has a variable, so every constraint is a bound.
// The rows give the basic variables in terms of the others, which always lie
// within their bounds; a basic one that does not is swapped for one that has room to move.
type simplex struct {
	bounds []Interval // by variable, as are values and rowOf
	values []Rat
	rowOf  []int // or notBasic
	rows   []row
	named  []row // the forms that have a variable, as they were given
}

type row struct {
	of   Var
	form Form // with no constant
}

const notBasic = -1

func (s *simplex) clone() simplex {
	return simplex{slices.Clone(s.bounds), slices.Clone(s.values), slices.Clone(s.rowOf), slices.Clone(s.rows), slices.Clip(s.named)}
}

func (s *simplex) newVar() Var {
	s.bounds, s.values, s.rowOf = append(s.bounds, Interval{}), append(s.values, Rat{}), append(s.rowOf, notBasic)
	return Var(len(s.bounds) - 1)
}

// variableFor takes a form that is primitive, and ignores its constant.
func (s *simplex) variableFor(f Form) Var {
	if len(f.multiples) == 1 {
		return f.multiples[0].of
	}
	for i := range s.named {
		if s.named[i].form.sameMultiples(f) {
			return s.named[i].of
		}
	}
	f.constant = Rat{}
	v, expanded := s.newVar(), f
	for _, m := range f.multiples {
		if r := s.rowOf[m.of]; r != notBasic {
			expanded = expanded.PlusTimes(m.factor, s.rows[r].form.Minus(m.of.Form()))
		}
	}
	s.values[v], s.rowOf[v] = f.Eval(s.values), len(s.rows)
	s.rows, s.named = append(s.rows, row{v, expanded}), append(s.named, row{v, f})
	return v
}

// narrow adds bounds. If they contradict the variable's own, it returns false and changes nothing.
func (s *simplex) narrow(v Var, to Interval) bool {
	to = to.Meet(s.bounds[v])
	if to.empty() {
		return false
	}
	s.bounds[v] = to
	if s.rowOf[v] == notBasic && !to.Has(s.values[v]) {
		s.move(v, s.shortfall(v))
	}
	return true
}

// shortfall returns what must be added to a variable that is out of bounds.
func (s *simplex) shortfall(v Var) Rat {
	if s.bounds[v].StartsAfter(s.values[v]) {
		return s.bounds[v].Low.Sub(s.values[v])
	}
	return s.bounds[v].High.Sub(s.values[v])
}

func (s *simplex) move(v Var, by Rat) {
	s.values[v] = s.values[v].Add(by)
	for i := range s.rows {
		if r := &s.rows[i]; r.form.factor(v).Sign() != 0 {
			s.values[r.of] = s.values[r.of].Add(r.form.factor(v).Mul(by))
		}
	}
}

// feasible brings all values within their bounds if it can. It ends because it always takes the least variables (Bland's rule).
func (s *simplex) feasible() bool {
	for v := Var(0); int(v) < len(s.values); v++ {
		if s.rowOf[v] == notBasic || s.bounds[v].Has(s.values[v]) {
			continue
		}
		missing, multiples := s.shortfall(v), s.rows[s.rowOf[v]].form.multiples
		i := slices.IndexFunc(multiples, func(m multiple) bool { return s.hasRoom(m.of, missing.Sign() == m.factor.Sign()) })
		if i < 0 {
			return false
		}
		s.move(multiples[i].of, missing.Div(multiples[i].factor))
		s.pivot(v, multiples[i])
		v = -1
	}
	return true
}

func (s *simplex) hasRoom(v Var, upwards bool) bool {
	end := s.bounds[v].Low
	if upwards {
		end = s.bounds[v].High
	}
	return !end.Finite || end.Cmp(s.values[v]) != 0
}

func (s *simplex) pivot(leaving Var, entering multiple) {
	r := s.rowOf[leaving]
	zero := s.rows[r].form.Minus(leaving.Form()).Times(minusOne.Div(entering.factor))
	for i := range s.rows {
		if i != r {
			s.rows[i].form = s.rows[i].form.eliminate(entering.of, zero)
		}
	}
	s.rows[r] = row{entering.of, zero.Plus(entering.of.Form())}
	s.rowOf[leaving], s.rowOf[entering.of] = notBasic, r
}
