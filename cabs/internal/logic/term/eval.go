package term

import "maps"

// Value is the value of a term. The zero Value is false, 0 or an array of zeros.
type Value struct {
	Bits  uint64            // a Bool as 0 or 1, a bit-vector, or the element wherever Cells has none
	Cells map[uint64]uint64 // an array's other elements, by index; never changed once made
}

// At returns an array's element.
func (v Value) At(index uint64) uint64 {
	if element, ok := v.Cells[index]; ok {
		return element
	}
	return v.Bits
}

func (v Value) with(index, element uint64) Value {
	cells := make(map[uint64]uint64, len(v.Cells)+1)
	maps.Copy(cells, v.Cells)
	cells[index] = element
	if element == v.Bits {
		delete(cells, index)
	}
	return Value{v.Bits, cells}
}

// Eval returns the value of t, given those of its variables.
func Eval(t *Term, valueOf func(variable *Term) Value) Value {
	e := evaluator{valueOf: valueOf}
	return e.eval(t)
}

type evaluator struct {
	valueOf func(*Term) Value
	done    map[*Term]Value
}

// minMemoised is the size below which evaluating again is cheaper than a map.
const minMemoised = 32

func (e *evaluator) eval(t *Term) Value {
	if t.size < minMemoised {
		return e.apply(t)
	}
	v, ok := e.done[t]
	if !ok {
		v = e.apply(t)
		if e.done == nil {
			e.done = map[*Term]Value{}
		}
		e.done[t] = v
	}
	return v
}

func (e *evaluator) apply(t *Term) Value {
	switch t.op {
	case OpConst:
		return Value{Bits: t.bits}
	case OpVar:
		return e.valueOf(t)
	case OpIte:
		return e.eval(t.args[2-e.eval(t.args[0]).Bits])
	case OpSelect:
		return Value{Bits: e.eval(t.args[0]).At(e.eval(t.args[1]).Bits)}
	case OpStore:
		return e.eval(t.args[0]).with(e.eval(t.args[1]).Bits, e.eval(t.args[2]).Bits)
	}
	var operands [2]uint64
	for i, a := range t.Args() {
		operands[i] = e.eval(a).Bits
	}
	return Value{Bits: compute(t.op, t.args[0].Width(), operands[0], operands[1]) & Mask(max(1, t.Width()))}
}

// compute applies an operator to operands of a width. The caller drops the excess bits.
func compute(op Op, width int, a, b uint64) uint64 {
	sa, sb := ToSigned(a, width), ToSigned(b, width)
	switch op {
	case OpNot, OpBitNot:
		return ^a
	case OpAnd, OpBitAnd:
		return a & b
	case OpOr, OpBitOr:
		return a | b
	case OpBitXor:
		return a ^ b
	case OpEq:
		return Truth(a == b).bits
	case OpUlt:
		return Truth(a < b).bits
	case OpSlt:
		return Truth(sa < sb).bits
	case OpAdd:
		return a + b
	case OpSub:
		return a - b
	case OpNeg:
		return -a
	case OpMul:
		return a * b
	case OpUDiv, OpURem, OpSDiv, OpSRem:
		return divide(op, a, b, sa, sb)
	case OpShl:
		return a << b
	case OpLShr:
		return a >> b
	case OpAShr:
		return uint64(sa >> b)
	case OpSignExt:
		return uint64(sa)
	}
	return a
}

func divide(op Op, a, b uint64, sa, sb int64) uint64 {
	switch {
	case b == 0 && (op == OpURem || op == OpSRem):
		return a
	case b == 0 && op == OpSDiv && sa < 0:
		return 1
	case b == 0:
		return ^uint64(0)
	case op == OpUDiv:
		return a / b
	case op == OpURem:
		return a % b
	case op == OpSDiv:
		return uint64(sa / sb)
	}
	return uint64(sa % sb)
}

// Valuation gives variables their values; one that it lacks is zero.
type Valuation map[*Term]Value

// Eval returns the value of t.
func (v Valuation) Eval(t *Term) Value {
	return Eval(t, func(variable *Term) Value { return v[variable] })
}

// Holds reports whether a condition is true.
func (v Valuation) Holds(condition *Term) bool { return v.Eval(condition).Bits == 1 }
