package syntax

// This file has the statements of other tools that look like calls. A procedure of the same name hides them.

// resolveBorrowed turns the calls that name no procedure into the statements that they spell.
func resolveBorrowed(procedures []*Procedure) {
	defined := map[string]bool{}
	for _, p := range procedures {
		defined[p.Text] = true
	}
	var resolve func(block []*Stmt)
	resolve = func(block []*Stmt) {
		for _, s := range block {
			if s.Kind == Call && !defined[s.Name.Text] {
				s.borrow()
			}
			resolve(s.Body)
			resolve(s.Else)
		}
	}
	for _, p := range procedures {
		resolve(p.Body)
	}
}

func (s *Stmt) borrow() {
	switch name := s.Name.Text; {
	case name == "print" && s.Targets == nil:
		s.Kind = Dead
	case name == "choose" && len(s.Values) == 2 && len(s.Targets) == 1:
		s.Kind, s.Values = Assign, []*Expr{{Kind: Choose, Pos: s.Name.Pos, Args: s.Values}}
	case name == "constrain" && len(s.Values) == 1 && s.Targets == nil:
		s.constrain(s.Values[0])
	}
}

// constrain makes the statement give the primed variables of a condition any values that satisfy it.
func (s *Stmt) constrain(cond *Expr) {
	s.Kind, s.Cond, s.Values = Assume, cond, nil
	assigned := map[string]bool{}
	var collect func(e *Expr, primed bool)
	collect = func(e *Expr, primed bool) {
		primed = primed || e.Primed
		if e.Kind == Read && primed && !assigned[e.Name] {
			s.Kind, assigned[e.Name] = Assign, true
			s.Targets = append(s.Targets, &Expr{Kind: Read, Pos: e.Pos, Name: e.Name})
			s.Values = append(s.Values, &Expr{Kind: Star, Pos: e.Pos})
		}
		for _, arg := range e.Args {
			collect(arg, primed)
		}
	}
	collect(cond, false)
}
