package term

import (
	"math"
	"math/big"
)

// Interval is the signed numbers from Low to High. It is empty if Low is the greater.
type Interval struct{ Low, High int64 }

// Whole returns all the numbers of a width.
func Whole(width int) Interval { return Interval{-1 << (width - 1), 1<<(width-1) - 1} }

// AnyValue returns the interval of a variable of which nothing is known.
func AnyValue(v *Term) Interval { return Whole(max(1, v.Width())) }

// Empty reports whether the interval has no number.
func (i Interval) Empty() bool { return i.Low > i.High }

// Meet returns the numbers that are in both.
func (i Interval) Meet(j Interval) Interval { return Interval{max(i.Low, j.Low), min(i.High, j.High)} }

// Join returns the least interval that holds both.
func (i Interval) Join(j Interval) Interval {
	switch {
	case i.Empty():
		return j
	case j.Empty():
		return i
	}
	return Interval{min(i.Low, j.Low), max(i.High, j.High)}
}

// Has returns the condition that a bit-vector is in the interval.
func (i Interval) Has(t *Term) *Term {
	return And(Sle(Const(t.Width(), uint64(i.Low)), t), Sle(t, Const(t.Width(), uint64(i.High))))
}

// None is an empty interval.
var None = Interval{math.MaxInt64, math.MinInt64}

// corners applies an operation that is monotone in each operand. It reports false, with all numbers, if that can overflow.
func corners(width int, op func(z, x, y *big.Int) *big.Int, a, b Interval) (Interval, bool) {
	all, result := Whole(width), None
	var x, y, z big.Int
	for _, corner := range [][2]int64{{a.Low, b.Low}, {a.Low, b.High}, {a.High, b.Low}, {a.High, b.High}} {
		op(&z, x.SetInt64(corner[0]), y.SetInt64(corner[1]))
		if !z.IsInt64() || z.Int64() < all.Low || z.Int64() > all.High {
			return all, false
		}
		result = result.Join(Interval{z.Int64(), z.Int64()})
	}
	return result, true
}
