package term

// Walk calls visit once for each distinct subterm, parents first. It skips the
// operands of a term for which visit returns false.
func Walk(visit func(*Term) bool, roots ...*Term) {
	seen := map[*Term]bool{}
	var walk func(*Term)
	walk = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		if visit(t) {
			for _, a := range t.Args() {
				walk(a)
			}
		}
	}
	for _, t := range roots {
		walk(t)
	}
}

// Vars returns the variables of some terms, in order of first occurrence.
func Vars(roots ...*Term) []*Term {
	var vars []*Term
	Walk(func(t *Term) bool {
		if t.op == OpVar {
			vars = append(vars, t)
		}
		return true
	}, roots...)
	return vars
}

// Contains reports whether some terms have a subterm that is wanted.
func Contains(wanted func(*Term) bool, roots ...*Term) (found bool) {
	Walk(func(t *Term) bool {
		found = found || wanted(t)
		return !found
	}, roots...)
	return found
}

// Substitute replaces subterms, usually variables, all at once, and simplifies.
func Substitute(t *Term, by map[*Term]*Term) *Term {
	if len(by) == 0 {
		return t
	}
	return Rewriter(func(t *Term) *Term { return by[t] })(t)
}

// Rewriter returns a memoised function that rebuilds terms, with each outermost
// subterm for which replace returns a term replaced by it.
func Rewriter(replace func(*Term) *Term) func(*Term) *Term {
	done := map[*Term]*Term{}
	var rewrite func(*Term) *Term
	rewrite = func(t *Term) *Term {
		if result := done[t]; result != nil {
			return result
		}
		result := replace(t)
		if result == nil {
			var args [3]*Term
			for i, a := range t.Args() {
				args[i] = rewrite(a)
			}
			result = t.With(args[:t.arity]...)
		}
		done[t] = result
		return result
	}
	return rewrite
}

// With applies t's operator to other operands of the same sorts, and simplifies.
func (t *Term) With(args ...*Term) *Term {
	var a [3]*Term
	copy(a[:], args)
	if a == t.args {
		return t
	}
	switch t.op {
	case OpNot:
		return Not(a[0])
	case OpAnd:
		return And(a[0], a[1])
	case OpOr:
		return Or(a[0], a[1])
	case OpIte:
		return Ite(a[0], a[1], a[2])
	case OpEq:
		return Eq(a[0], a[1])
	case OpUlt, OpSlt:
		return less(t.op, a[0], a[1])
	case OpAdd:
		return Add(a[0], a[1])
	case OpSub:
		return Sub(a[0], a[1])
	case OpNeg:
		return Neg(a[0])
	case OpMul:
		return Mul(a[0], a[1])
	case OpBitNot:
		return BitNot(a[0])
	case OpZeroExt, OpSignExt, OpTrunc:
		return Resize(a[0], t.Width(), t.op == OpSignExt)
	case OpSelect:
		return Select(a[0], a[1])
	case OpStore:
		return Store(a[0], a[1], a[2])
	case OpConstArray:
		return Filled(t.sort, a[0])
	}
	return binary(t.op, a[0], a[1])
}
