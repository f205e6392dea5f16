package term

// Not returns the negation of a condition.
func Not(a *Term) *Term {
	switch a.op {
	case OpConst:
		return Truth(a == False)
	case OpNot:
		return a.args[0]
	}
	return node(OpNot, Bool, a)
}

// And returns the conjunction of conditions, True for none.
func And(conditions ...*Term) *Term { return connect(OpAnd, True, conditions) }

// Or returns the disjunction of conditions, False for none.
func Or(conditions ...*Term) *Term { return connect(OpOr, False, conditions) }

// Implies returns !a || b.
func Implies(a, b *Term) *Term { return Or(Not(a), b) }

func connect(op Op, unit *Term, conditions []*Term) *Term {
	result := unit
	for _, c := range conditions {
		mustMatch(c, unit)
		result = connectTwo(op, unit, result, c)
	}
	return result
}

func connectTwo(op Op, unit, a, b *Term) *Term {
	a, b = ordered(a, b)
	switch {
	case b == unit || a == b:
		return a
	case a == unit:
		return b
	case b.IsConst():
		return b
	case opposite(a, b):
		return Not(unit)
	}
	if b.op == OpAnd || b.op == OpOr {
		if t := absorb(op, unit, a, b); t != nil {
			return t
		}
	}
	return node(op, Bool, a, b)
}

// absorb simplifies a op b, where b is a connective with a or !a as an operand,
// or a is a connective that differs from b in the sign of one operand.
func absorb(op Op, unit, a, b *Term) *Term {
	for i, x := range b.Args() {
		other := b.args[1-i]
		switch {
		case x == a && b.op == op:
			return b
		case x == a:
			return a
		case opposite(x, a) && b.op == op:
			return Not(unit)
		case opposite(x, a):
			return connectTwo(op, unit, a, other)
		case a.op == b.op && b.op != op &&
			(a.args[0] == x && opposite(a.args[1], other) || a.args[1] == x && opposite(a.args[0], other)):
			return x
		}
	}
	return nil
}

func opposite(a, b *Term) bool {
	return a.op == OpNot && a.args[0] == b || b.op == OpNot && b.args[0] == a
}

// Conjuncts splits a condition into the parts that must all hold.
func Conjuncts(t *Term) []*Term {
	var parts []*Term
	seen := map[*Term]bool{True: true}
	var split func(*Term)
	split = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		switch {
		case t.op == OpAnd:
			split(t.args[0])
			split(t.args[1])
		case t.op == OpNot && t.args[0].op == OpOr:
			split(Not(t.args[0].args[0]))
			split(Not(t.args[0].args[1]))
		default:
			parts = append(parts, t)
		}
	}
	split(t)
	return parts
}

// Ite returns c ? a : b.
func Ite(c, a, b *Term) *Term {
	mustMatch(a, b)
	switch {
	case c == True || a == b:
		return a
	case c == False:
		return b
	case c.op == OpNot:
		return Ite(c.args[0], b, a)
	case a.sort == Bool:
		return iteOfConditions(c, a, b)
	case a.op == OpIte && a.args[0] == c:
		return Ite(c, a.args[1], b)
	case b.op == OpIte && b.args[0] == c:
		return Ite(c, a, b.args[2])
	case c.op == OpEq && (c.args[0] == a && c.args[1] == b || c.args[0] == b && c.args[1] == a):
		return b
	case a.sort == Bits(1) && c.op == OpEq && c.args[1] == a && a.IsConst() && b.IsConst():
		return c.args[0]
	}
	return node(OpIte, a.sort, c, a, b)
}

func iteOfConditions(c, a, b *Term) *Term {
	switch {
	case a == True:
		return Or(c, b)
	case b == True:
		return Or(Not(c), a)
	}
	return Or(And(c, a), And(Not(c), b))
}

// FromBool returns 1 or 0 as a bit-vector.
func FromBool(c *Term, width int) *Term { return Ite(c, Const(width, 1), Const(width, 0)) }

// NonZero returns a != 0.
func NonZero(a *Term) *Term { return Ne(a, Const(a.Width(), 0)) }

// maxChoice bounds the ite terms that operators are pushed into.
const maxChoice = 64

// isChoice reports whether t is a small ite with only constants at its leaves.
func isChoice(t *Term) bool {
	leaf := func(t *Term) bool { return t.IsConst() || isChoice(t) }
	return t.op == OpIte && t.args[1].size+t.args[2].size <= maxChoice && leaf(t.args[1]) && leaf(t.args[2])
}

// overChoice applies f to the leaves of a choice that meets a constant; otherwise it returns nil.
func overChoice(f func(a, b *Term) *Term, a, b *Term) *Term {
	switch {
	case b.IsConst() && isChoice(a):
		return Ite(a.args[0], f(a.args[1], b), f(a.args[2], b))
	case a.IsConst() && isChoice(b):
		return Ite(b.args[0], f(a, b.args[1]), f(a, b.args[2]))
	}
	return nil
}

// Atoms returns the comparisons and Bool variables that conditions are made of,
// those that decide an ite included, in order of first occurrence.
func Atoms(roots ...*Term) []*Term {
	var atoms []*Term
	Walk(func(t *Term) bool {
		if t.sort == Bool && (t.op == OpVar || t.arity > 0 && t.args[0].sort != Bool) {
			atoms = append(atoms, t)
		}
		return true
	}, roots...)
	return atoms
}

// Literal splits a condition into what is left of it without an outer negation, and the value that it demands.
func Literal(condition *Term) (atom *Term, value bool) {
	if condition.op == OpNot {
		return condition.args[0], false
	}
	return condition, true
}

// Is returns the condition that another has a value.
func Is(condition *Term, value bool) *Term {
	if value {
		return condition
	}
	return Not(condition)
}
