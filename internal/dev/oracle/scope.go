package oracle

// scope binds one name to an expression, which is read in the scope where it was written.
type scope struct {
	name    string
	meaning *expr
	origin  *scope
	outer   *scope
}

func (s *scope) withNumber(name string, n value) *scope {
	return &scope{name: name, meaning: number(n), outer: s}
}

func (s *scope) lookUp(name string) *scope {
	for s != nil && s.name != name {
		s = s.outer
	}
	return s
}

// substitute replaces a bound name by what it stands for, until e is no such name.
func (s *scope) substitute(e *expr) (*expr, *scope) {
	if bound := s.lookUp(e.name); bound != nil && e.op == nameOp && len(e.operands) == 0 {
		return bound.origin.substitute(bound.meaning)
	}
	return e, s
}

// label replaces a parameter by the label that is its argument.
func (s *scope) label(written string) string {
	meant, _ := s.substitute(name(written))
	return meant.name
}

// reference is a variable or a cell, once arguments stand for parameters. The brackets, the name and the index
// may each come from another macro.
type reference struct {
	name       string
	form       operator
	index      *expr
	indexScope *scope
}

func (s *scope) resolve(e *expr) reference {
	r := reference{name: e.name, form: e.op}
	if bound := s.lookUp(e.name); bound != nil {
		r = bound.origin.resolve(bound.meaning)
	}
	if e.op == passiveOp {
		r.form = passiveOp
	}
	if len(e.operands) > 0 {
		r.index, r.indexScope = e.operands[0], s
	}
	return r
}
