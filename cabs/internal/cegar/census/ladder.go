package census

import (
	"math"
	"slices"

	"bboom/cabs/internal/logic/linear"
)

// ladder has, in order, the values at which a bound may rest. Past its ends there is no bound.
type ladder []linear.Rat

var one, minusOne = linear.Int(1), linear.Int(-1)

// aroundZero is the least ladder.
var aroundZero = ladder{minusOne, {}, one}

// headroom lets a counter be known not to wrap after the variables that bounded it are dead.
var headroom = ladder{linear.Int(-1 << 30), linear.Int(1 << 30), linear.Int(math.MaxInt32)}

// maxRungs bounds how often a loop is analysed again.
const maxRungs = 30

func (l ladder) with(values ...linear.Rat) ladder {
	for _, value := range values {
		if i, found := slices.BinarySearchFunc(l, value, linear.Rat.Cmp); !found && len(l) < maxRungs {
			l = slices.Insert(slices.Clone(l), i, value)
		}
	}
	return l
}

func (l ladder) around(value linear.Rat) ladder { return l.with(value, value.Sub(one), value.Add(one)) }

// widen returns an interval that also has a value.
func (l ladder) widen(within linear.Interval, value linear.Rat) linear.Interval {
	rung := func(i int) linear.Bound {
		if i < 0 || i == len(l) {
			return linear.Bound{}
		}
		return linear.At(l[i])
	}
	if within.Has(value) {
		return within
	}
	switch i, found := slices.BinarySearchFunc(l, value, linear.Rat.Cmp); {
	case within.EndsBefore(value):
		within.High = rung(i)
	case found:
		within.Low = rung(i)
	default:
		within.Low = rung(i - 1)
	}
	return within
}
