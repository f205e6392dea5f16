package term

import (
	"math"
	"math/big"
)

// Bounds finds intervals for terms from those of their variables. That of an array holds all its elements.
type Bounds struct {
	variable func(*Term) Interval
	assumed  map[*Term]Interval
	found    map[*Term]Interval
}

// NewBounds returns the bounds that follow from those of the variables.
func NewBounds(variable func(*Term) Interval) *Bounds {
	return &Bounds{variable, map[*Term]Interval{}, map[*Term]Interval{}}
}

// Of returns an interval that holds every value of a bit-vector or an array.
func (b *Bounds) Of(t *Term) Interval {
	i, known := b.found[t]
	if !known {
		i = b.compute(t)
		if assumed, ok := b.assumed[t]; ok {
			i = i.Meet(assumed)
		}
		b.found[t] = i
	}
	return i
}

func (b *Bounds) compute(t *Term) Interval {
	all := Whole(t.Width())
	switch t.op {
	case OpConst:
		return Interval{t.Int(), t.Int()}
	case OpVar:
		return b.variable(t)
	case OpIte:
		return b.side(t.args[0], t.args[1]).Join(b.side(Not(t.args[0]), t.args[2]))
	case OpSelect, OpConstArray, OpSignExt:
		return b.Of(t.args[0])
	case OpStore:
		return b.Of(t.args[0]).Join(b.Of(t.args[2]))
	case OpZeroExt:
		if x := b.Of(t.args[0]); x.Low >= 0 {
			return x
		}
		return Interval{0, int64(Mask(t.args[0].Width()))}
	case OpTrunc:
		if x := b.Of(t.args[0]); x.Meet(all) == x {
			return x
		}
		return all
	case OpNeg:
		negated, _ := corners(t.Width(), (*big.Int).Sub, Interval{}, b.Of(t.args[0]))
		return negated
	case OpBitNot:
		return all
	}
	return arithmetic(t.op, t.Width(), b.Of(t.args[0]), b.Of(t.args[1]))
}

func arithmetic(op Op, width int, x, y Interval) Interval {
	result := Whole(width)
	shifts := y.Low >= 0 && y.High < int64(width)
	switch {
	case x.Empty() || y.Empty():
		return None
	case op == OpAdd:
		result, _ = corners(width, (*big.Int).Add, x, y)
	case op == OpSub:
		result, _ = corners(width, (*big.Int).Sub, x, y)
	case op == OpMul:
		result, _ = corners(width, (*big.Int).Mul, x, y)
	case (op == OpSDiv || op == OpUDiv && x.Low >= 0) && y.Low > 0:
		result, _ = corners(width, (*big.Int).Quo, x, y)
	case (op == OpAShr || op == OpLShr && x.Low >= 0) && shifts:
		result, _ = corners(width, func(z, x, y *big.Int) *big.Int { return z.Rsh(x, uint(y.Uint64())) }, x, y)
	case (op == OpURem || op == OpSRem && x.Low >= 0) && y.Low > 0:
		return Interval{0, y.High - 1}
	case op == OpSRem && y.Low > 0:
		return Interval{1 - y.High, y.High - 1}
	case op == OpBitAnd && y.Low >= 0:
		return Interval{0, y.High}
	}
	return result
}

// side bounds one side of an ite, which is often what its condition compares.
func (b *Bounds) side(condition, value *Term) Interval {
	if b.Decide(condition) == False {
		return None
	}
	result := b.Of(value)
	b.implied(condition, func(t *Term, i Interval) {
		if t == value {
			result = result.Meet(i)
		}
	})
	return result
}

// Decide returns True or False if the bounds settle a comparison or its negation, and otherwise nil.
func (b *Bounds) Decide(condition *Term) *Term {
	refuted := func(c *Term) (impossible bool) {
		b.implied(c, func(t *Term, i Interval) { impossible = impossible || b.Of(t).Meet(i).Empty() })
		return impossible
	}
	switch {
	case condition.sort != Bool:
	case refuted(condition):
		return False
	case refuted(Not(condition)):
		return True
	}
	return nil
}

// Assume narrows the bounds by a condition, and reports false if that cannot hold.
func (b *Bounds) Assume(condition *Term) (possible bool) {
	possible = condition != False
	b.implied(condition, func(t *Term, i Interval) { possible = b.narrow(t, i) && possible })
	clear(b.found)
	return possible
}

func (b *Bounds) narrow(t *Term, i Interval) (possible bool) {
	i = i.Meet(b.Of(t))
	if i.Empty() {
		return false
	}
	b.assumed[t], b.found[t] = i, i
	switch {
	case t.op == OpSignExt, t.op == OpZeroExt && i.High <= Whole(t.args[0].Width()).High:
		return b.narrow(t.args[0], i)
	case t.op == OpAdd && t.args[1].IsConst():
		before, _ := corners(t.Width(), (*big.Int).Sub, i, b.Of(t.args[1]))
		return b.narrow(t.args[0], before)
	}
	return true
}

// implied calls bound with an interval for each side of a comparison, in which it lies if that holds.
func (b *Bounds) implied(condition *Term, bound func(*Term, Interval)) {
	atom, holds := Literal(condition)
	if atom.op != OpEq && atom.op != OpSlt && atom.op != OpUlt || atom.args[0].sort == Bool {
		return
	}
	left, right := atom.args[0], atom.args[1]
	x, y := b.Of(left), b.Of(right)
	switch {
	case x.Empty() || y.Empty():
		bound(left, None)
	case atom.op == OpEq && holds:
		bound(left, y)
		bound(right, x)
	case atom.op == OpEq:
		bound(left, x.without(y))
	case atom.op == OpUlt && holds && y.Low >= 0:
		bound(left, Interval{0, y.High - 1})
	case atom.op == OpUlt && holds && y.High == Whole(left.Width()).Low: // the sign bit is clear
		bound(left, Interval{0, Whole(left.Width()).High})
	case atom.op == OpUlt && (x.Low < 0 || y.Low < 0):
	case holds && (y.High == math.MinInt64 || x.Low == math.MaxInt64):
		bound(left, None)
	case holds:
		bound(left, Interval{x.Low, y.High - 1})
		bound(right, Interval{x.Low + 1, y.High})
	default:
		bound(left, Interval{y.Low, x.High})
		bound(right, Interval{y.Low, x.High})
	}
}

// without drops an end of the interval, if another is just that number.
func (i Interval) without(j Interval) Interval {
	switch {
	case j.Low != j.High:
	case i == j:
		return None
	case i.Low == j.Low:
		i.Low++
	case i.High == j.Low:
		i.High--
	}
	return i
}
