package linear

// Constraint says that a form lies in an interval, and perhaps that it is not 0.
type Constraint struct {
	Form
	Within  Interval
	NonZero bool
}

// Impose adds a constraint on some values, which take the place of its variables.
func (s *System) Impose(c Constraint, values []Form) {
	f := c.Compose(values)
	s.Require(f, c.Within)
	if c.NonZero {
		s.RequireNonZero(f)
	}
}

// Breaks looks for a solution at which some values break a constraint. If it finds one, At has its values.
func (s *System) Breaks(c Constraint, values []Form) bool {
	f := s.reduce(c.Compose(values))
	return c.Within.High.Finite && s.Find(f, AtLeast(c.Within.High.Add(one))) ||
		c.Within.Low.Finite && s.Find(f, AtMost(c.Within.Low.Sub(one))) ||
		c.NonZero && c.Within.Has(Rat{}) && s.Find(f, zero)
}

// Essence returns fewer constraints that say the same of some variables as others do, together with some forms being 0.
// Most bounds on differences repeat one another once the equations are used.
func Essence(variables int, equations []Form, constraints []Constraint) []Constraint {
	var s System
	for range variables {
		s.newVar()
	}
	var essence []Constraint
	for _, e := range equations {
		if !s.solve(e) {
			essence = append(essence, Constraint{Form: e, Within: zero})
		}
	}
	// Solved equations are the quickest to solve again.
	for _, e := range s.solved {
		if !e.IsConstant() {
			essence = append(essence, Constraint{Form: e, Within: zero})
		}
	}
	at := map[Var]int{}
	for _, c := range constraints {
		hole := c.NonZero && c.Within.Has(Rat{})
		if !hole && c.Within == (Interval{}) {
			continue
		}
		f := s.reduce(c.Form)
		if f.IsConstant() && c.Within.Has(f.constant) && (!hole || f.constant.Sign() != 0) {
			continue
		}
		if f.IsConstant() || hole {
			essence = append(essence, Constraint{f, c.Within, hole})
			continue
		}
		v, within, _, _ := s.asBound(f, c.Within)
		if _, known := at[v]; !known {
			at[v], essence = len(essence), append(essence, Constraint{Form: Form{multiples: f.primitive().multiples}})
		}
		essence[at[v]].Within = essence[at[v]].Within.Meet(within)
	}
	return essence
}
