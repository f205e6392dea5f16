package term

import "slices"

// Add returns a + b.
func Add(a, b *Term) *Term { return combine(a, b, 1) }

// Sub returns a - b.
func Sub(a, b *Term) *Term { return combine(a, b, ^uint64(0)) }

// Neg returns -a.
func Neg(a *Term) *Term { return Sub(Const(a.Width(), 0), a) }

// Mul returns a * b.
func Mul(a, b *Term) *Term {
	mustMatch(a, b)
	a, b = ordered(a, b)
	if !b.IsConst() {
		return node(OpMul, a.sort, a, b)
	}
	if t := overChoice(Mul, a, b); t != nil {
		return t
	}
	s := sum{width: a.Width()}
	s.add(a, b.bits)
	return s.term()
}

func combine(a, b *Term, factor uint64) *Term {
	mustMatch(a, b)
	if t := overChoice(func(a, b *Term) *Term { return combine(a, b, factor) }, a, b); t != nil {
		return t
	}
	s := sum{width: a.Width()}
	s.add(a, 1)
	s.add(b, factor)
	return s.term()
}

// sum is the normal form of linear arithmetic: ordered multiples and a constant.
type sum struct {
	width     int
	multiples []multiple
	constant  uint64
}

type multiple struct {
	of     *Term
	factor uint64
}

func isSum(t *Term) bool {
	return t.op == OpAdd || t.op == OpSub || t.op == OpNeg || t.op == OpMul && t.args[1].IsConst()
}

func (s *sum) add(t *Term, factor uint64) {
	switch {
	case t.IsConst():
		s.constant += factor * t.bits
	case !isSum(t):
		s.addMultiple(t, factor)
	case t.op == OpAdd:
		s.add(t.args[0], factor)
		s.add(t.args[1], factor)
	case t.op == OpSub:
		s.add(t.args[0], factor)
		s.add(t.args[1], -factor)
	case t.op == OpNeg:
		s.add(t.args[0], -factor)
	default:
		s.add(t.args[0], factor*t.args[1].bits)
	}
}

func (s *sum) addMultiple(t *Term, factor uint64) {
	i, found := slices.BinarySearchFunc(s.multiples, t, func(m multiple, t *Term) int { return Compare(m.of, t) })
	if !found {
		s.multiples = slices.Insert(s.multiples, i, multiple{of: t})
	}
	m := &s.multiples[i]
	m.factor = (m.factor + factor) & Mask(s.width)
	if m.factor == 0 {
		s.multiples = slices.Delete(s.multiples, i, i+1)
	}
}

// bySign splits the multiples so that s is plus - minus + s.constant.
func (s *sum) bySign() (plus, minus sum) {
	plus.width, minus.width = s.width, s.width
	for _, m := range s.multiples {
		if negated := -m.factor & Mask(s.width); negated < m.factor {
			minus.multiples = append(minus.multiples, multiple{m.of, negated})
		} else {
			plus.multiples = append(plus.multiples, m)
		}
	}
	return plus, minus
}

func (s *sum) term() *Term {
	sort := Bits(s.width)
	var total *Term
	join := func(op Op, t *Term) {
		switch {
		case total != nil:
			total = node(op, sort, total, t)
		case op == OpSub:
			total = node(OpNeg, sort, t)
		default:
			total = t
		}
	}
	plus, minus := s.bySign()
	for _, m := range plus.multiples {
		join(OpAdd, m.term())
	}
	for _, m := range minus.multiples {
		join(OpSub, m.term())
	}
	if c := Const(s.width, s.constant); total == nil || c.bits != 0 {
		join(OpAdd, c)
	}
	return total
}

func (m multiple) term() *Term {
	if m.factor == 1 {
		return m.of
	}
	return node(OpMul, m.of.sort, m.of, Const(m.of.Width(), m.factor))
}

// balance rewrites the equation a == b with no negative factor, the least
// multiple on the left and the constant on the right.
func balance(a, b *Term) (left, right *Term) {
	s := sum{width: a.Width()}
	s.add(a, 1)
	s.add(b, ^uint64(0))
	plus, minus := s.bySign()
	if len(minus.multiples) > 0 && minus.multiples[0].of == s.multiples[0].of {
		plus.constant = s.constant
		return minus.term(), plus.term()
	}
	minus.constant = -s.constant
	return plus.term(), minus.term()
}

// Isolate solves an equation of bit-vectors for one of the variables that it accepts, or returns nil.
func Isolate(equation *Term, accept func(variable *Term) bool) (variable, value *Term) {
	if equation.op != OpEq || equation.args[0].sort == Bool {
		return nil, nil
	}
	s := sum{width: equation.args[0].Width()}
	s.add(equation.args[0], 1)
	s.add(equation.args[1], ^uint64(0))
	for _, m := range s.multiples {
		if m.of.op != OpVar || m.factor != 1 && m.factor != Mask(s.width) || !accept(m.of) {
			continue
		}
		value = Sub(m.of, Mul(s.term(), Const(s.width, m.factor)))
		if !slices.Contains(Vars(value), m.of) {
			return m.of, value
		}
	}
	return nil, nil
}
