package term

// Eq returns a == b, for Bools or bit-vectors.
func Eq(a, b *Term) *Term {
	mustMatch(a, b)
	a, b = ordered(a, b)
	switch {
	case a == b || a.IsConst():
		return Truth(a == b)
	case a.sort == Bool:
		return iff(a, b)
	case isSum(a) || isSum(b):
		a, b = balance(a, b)
		if a.IsConst() {
			return Truth(a == b)
		}
	}
	if a.Width() == 1 && b.IsConst() && b.bits == 1 {
		return Not(Eq(a, Const(1, 0)))
	}
	if t := overChoice(Eq, a, b); t != nil {
		return t
	}
	if isChoice(a) && isChoice(b) {
		return Ite(a.args[0], Eq(a.args[1], b), Eq(a.args[2], b))
	}
	for _, ext := range []Op{OpZeroExt, OpSignExt} {
		if x, y, ok := narrowed(ext, a, b); ok {
			return Eq(x, y)
		}
		if a.op == ext && b.IsConst() {
			return False
		}
	}
	return node(OpEq, Bool, a, b)
}

func iff(a, b *Term) *Term {
	switch {
	case b == True:
		return a
	case b == False:
		return Not(a)
	case a.op == OpNot:
		return Not(Eq(a.args[0], b))
	case b.op == OpNot:
		return Not(Eq(a, b.args[0]))
	}
	return node(OpEq, Bool, a, b)
}

// Ne returns a != b.
func Ne(a, b *Term) *Term { return Not(Eq(a, b)) }

// Ult returns a < b, unsigned.
func Ult(a, b *Term) *Term { return less(OpUlt, a, b) }

// Ule returns a <= b, unsigned.
func Ule(a, b *Term) *Term { return Not(Ult(b, a)) }

// Slt returns a < b, signed.
func Slt(a, b *Term) *Term { return less(OpSlt, a, b) }

// Sle returns a <= b, signed.
func Sle(a, b *Term) *Term { return Not(Slt(b, a)) }

// less keeps a constant on the right, so that x > 3 and x < 4 share an atom.
func less(op Op, a, b *Term) *Term {
	mustMatch(a, b)
	w := a.Width()
	lowest := uint64(0)
	if op == OpSlt {
		lowest = 1 << (w - 1)
	}
	highest := (lowest - 1) & Mask(w)
	switch {
	case a == b:
		return False
	case a.IsConst() && b.IsConst():
		return Truth(compute(op, w, a.bits, b.bits) == 1)
	case a.IsConst() && a.bits == highest, b.IsConst() && b.bits == lowest:
		return False
	case a.IsConst():
		return Not(less(op, b, Const(w, a.bits+1)))
	case b.IsConst() && b.bits == highest:
		return Ne(a, b)
	case b.IsConst() && b.bits == (lowest+1)&Mask(w):
		return Eq(a, Const(w, lowest))
	case b.IsConst() && isChoice(a):
		return Ite(a.args[0], less(op, a.args[1], b), less(op, a.args[2], b))
	}
	if x, y, ok := narrowed(OpZeroExt, a, b); ok {
		return Ult(x, y)
	}
	if x, y, ok := narrowed(OpSignExt, a, b); ok {
		return less(op, x, y)
	}
	if b.IsConst() && (a.op == OpZeroExt || a.op == OpSignExt && op == OpSlt) {
		// The constant lies beyond one end of a's range, which holds zero.
		return less(op, Const(w, 0), b)
	}
	return node(op, Bool, a, b)
}

// narrowed undoes an extension of a, if b is extended alike or is a constant that fits.
func narrowed(ext Op, a, b *Term) (x, y *Term, ok bool) {
	if a.op != ext {
		return nil, nil, false
	}
	x = a.args[0]
	switch {
	case b.op == ext && b.args[0].sort == x.sort:
		return x, b.args[0], true
	case b.IsConst():
		y = Const(x.Width(), b.bits)
		return x, y, extend(ext, y, b.Width()) == b
	}
	return nil, nil, false
}

// Below returns a < b, signed if the first variable in them is shown as signed.
func Below(a, b *Term) *Term {
	if vars := Vars(a, b); len(vars) > 0 && vars[0].signed {
		return Slt(a, b)
	}
	return Ult(a, b)
}
