package term

// UDiv returns a / b, unsigned; all ones if b is zero.
func UDiv(a, b *Term) *Term { return binary(OpUDiv, a, b) }

// URem returns a % b, unsigned; a if b is zero.
func URem(a, b *Term) *Term { return binary(OpURem, a, b) }

// SDiv returns a / b, rounded towards zero; if b is zero, 1 for a negative a and otherwise -1.
func SDiv(a, b *Term) *Term { return binary(OpSDiv, a, b) }

// SRem returns a % b, with the sign of a; a if b is zero.
func SRem(a, b *Term) *Term { return binary(OpSRem, a, b) }

// BitAnd returns a & b.
func BitAnd(a, b *Term) *Term { return binary(OpBitAnd, a, b) }

// BitOr returns a | b.
func BitOr(a, b *Term) *Term { return binary(OpBitOr, a, b) }

// BitXor returns a ^ b.
func BitXor(a, b *Term) *Term { return binary(OpBitXor, a, b) }

// Shl returns a << b.
func Shl(a, b *Term) *Term { return binary(OpShl, a, b) }

// LShr returns a >> b, filling with zeros.
func LShr(a, b *Term) *Term { return binary(OpLShr, a, b) }

// AShr returns a >> b, filling with the sign.
func AShr(a, b *Term) *Term { return binary(OpAShr, a, b) }

// BitNot returns ~a.
func BitNot(a *Term) *Term {
	switch a.op {
	case OpConst:
		return Const(a.Width(), ^a.bits)
	case OpBitNot:
		return a.args[0]
	}
	return node(OpBitNot, a.sort, a)
}

func binary(op Op, a, b *Term) *Term {
	mustMatch(a, b)
	if op == OpBitAnd || op == OpBitOr || op == OpBitXor {
		a, b = ordered(a, b)
	}
	w := a.Width()
	if a.IsConst() && b.IsConst() {
		return Const(w, compute(op, w, a.bits, b.bits))
	}
	if t := overChoice(func(a, b *Term) *Term { return binary(op, a, b) }, a, b); t != nil {
		return t
	}
	switch {
	case a == b && (op == OpBitAnd || op == OpBitOr):
		return a
	case a == b && op == OpBitXor:
		return Const(w, 0)
	case b.IsConst():
		if t := withConstant(op, a, b); t != nil {
			return t
		}
	}
	return node(op, a.sort, a, b)
}

func withConstant(op Op, a, c *Term) *Term {
	zero, one, ones := c.bits == 0, c.bits == 1, c.bits == Mask(c.Width())
	switch op {
	case OpBitAnd, OpBitOr:
		if zero && op == OpBitAnd || ones && op == OpBitOr {
			return c
		}
		if zero || ones {
			return a
		}
	case OpBitXor, OpShl, OpLShr, OpAShr:
		if zero {
			return a
		}
	case OpUDiv, OpSDiv:
		if one {
			return a
		}
	case OpURem, OpSRem:
		if one {
			return Const(c.Width(), 0)
		}
	}
	return nil
}

// ZeroExt widens a with zeros.
func ZeroExt(a *Term, width int) *Term { return extend(OpZeroExt, a, width) }

// SignExt widens a with its sign.
func SignExt(a *Term, width int) *Term { return extend(OpSignExt, a, width) }

// Resize converts a to any width, as C does for a signed or an unsigned operand.
func Resize(a *Term, width int, signed bool) *Term {
	switch {
	case width < a.Width():
		return Trunc(a, width)
	case signed:
		return SignExt(a, width)
	}
	return ZeroExt(a, width)
}

func extend(op Op, a *Term, width int) *Term {
	switch {
	case width == a.Width():
		return a
	case a.IsConst() && op == OpSignExt:
		return Const(width, uint64(a.Int()))
	case a.IsConst():
		return Const(width, a.bits)
	case a.op == op || a.op == OpZeroExt:
		return extend(a.op, a.args[0], width)
	case isChoice(a):
		return Ite(a.args[0], extend(op, a.args[1], width), extend(op, a.args[2], width))
	}
	return node(op, Bits(width), a)
}

// Trunc keeps the low bits of a.
func Trunc(a *Term, width int) *Term {
	switch {
	case width == a.Width():
		return a
	case a.IsConst():
		return Const(width, a.bits)
	case a.op == OpZeroExt || a.op == OpSignExt || a.op == OpTrunc:
		return Resize(a.args[0], width, a.op == OpSignExt)
	case isChoice(a):
		return Ite(a.args[0], Trunc(a.args[1], width), Trunc(a.args[2], width))
	case isSum(a):
		wide, narrow := sum{width: a.Width()}, sum{width: width}
		wide.add(a, 1)
		narrow.constant = wide.constant
		for _, m := range wide.multiples {
			narrow.add(Trunc(m.of, width), m.factor)
		}
		return narrow.term()
	}
	return node(OpTrunc, Bits(width), a)
}
