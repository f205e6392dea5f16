package circuit

import (
	"math/bits"
	"slices"

	"bboom/bdd"
	"bboom/internal/core/template"
)

// Number is an integer in two's complement. The least significant bit comes first, and the last is the sign.
// Operations widen as they need, so they are exact, and then drop the bits that only repeat the sign.
type Number []bdd.Func

// widest is the width of a template.Value. No expression exceeds it while its variables are within their types.
const widest = 32

// Constant returns a number that depends on nothing.
func Constant(value template.Value) Number {
	n := make(Number, bits.Len32(uint32(max(value, ^value)))+1)
	for i := range n {
		n[i] = Truth(value>>i&1 == 1)
	}
	return n
}

// Truth returns a constant function.
func Truth(holds bool) bdd.Func {
	if holds {
		return bdd.True
	}
	return bdd.False
}

func (n Number) bit(i int) bdd.Func { return n[min(i, len(n)-1)] }

func (n Number) negative() bdd.Func { return n[len(n)-1] }

func (n Number) trimmed() Number {
	for len(n) > 1 && n[len(n)-1] == n[len(n)-2] {
		n = n[:len(n)-1]
	}
	return n
}

// Choose returns cond ? x : y.
func (b Builder) Choose(cond bdd.Func, x, y Number) Number {
	chosen := make(Number, max(len(x), len(y)))
	for i := range chosen {
		chosen[i] = b.ite(cond, x.bit(i), y.bit(i))
	}
	return chosen.trimmed()
}

// ite and differ spare the manager the constants, of which numbers are full.
func (b Builder) ite(cond, then, otherwise bdd.Func) bdd.Func {
	switch {
	case cond == bdd.True || then == otherwise:
		return then
	case cond == bdd.False:
		return otherwise
	}
	return b.Ite(cond, then, otherwise)
}

func (b Builder) differ(f, g bdd.Func) bdd.Func {
	f, g = min(f, g), max(f, g)
	switch f {
	case g:
		return bdd.False
	case bdd.False:
		return g
	}
	return b.Xor(f, g)
}

// Equals returns x == y.
func (b Builder) Equals(x, y Number) bdd.Func {
	equal := bdd.True
	for i := range max(len(x), len(y)) {
		equal = b.Diff(equal, b.differ(x.bit(i), y.bit(i)))
	}
	return equal
}

// Less returns x < y.
func (b Builder) Less(x, y Number) bdd.Func {
	less, sign := bdd.False, max(len(x), len(y))-1
	for i := range sign {
		less = b.ite(b.differ(x.bit(i), y.bit(i)), y.bit(i), less)
	}
	return b.ite(b.differ(x.negative(), y.negative()), x.negative(), less)
}

// Add returns x + y.
func (b Builder) Add(x, y Number) Number { return b.addOrSubtract(x, y, bdd.False) }

// Subtract returns x - y.
func (b Builder) Subtract(x, y Number) Number { return b.addOrSubtract(x, y, bdd.True) }

func (b Builder) addOrSubtract(x, y Number, subtracts bdd.Func) Number {
	sum, carry := make(Number, max(len(x), len(y))+1), subtracts
	for i := range sum {
		odd := b.differ(x.bit(i), b.differ(y.bit(i), subtracts))
		sum[i], carry = b.differ(odd, carry), b.ite(odd, carry, x.bit(i))
	}
	return sum.trimmed()
}

func (b Builder) negatedWhere(cond bdd.Func, x Number) Number {
	return b.addOrSubtract(Constant(0), x, cond)
}

// Multiply returns x * y.
func (b Builder) Multiply(x, y Number) Number {
	zero := Constant(0)
	product := b.Choose(y.negative(), b.Subtract(zero, x), zero)
	for _, bit := range slices.Backward(y[:len(y)-1]) {
		product = b.Add(slices.Concat(Number{bdd.False}, product), b.Choose(bit, x, zero))
	}
	return product[:min(len(product), widest)].trimmed()
}

// Divide rounds down. Both results are 0 where the divisor is.
func (b Builder) Divide(x, y Number) (quotient, remainder Number) {
	zero := Constant(0)
	// With a positive divisor, long division from the sign bit on rounds down by itself.
	dividend, divisor := b.negatedWhere(y.negative(), x), b.negatedWhere(y.negative(), y)
	quotient = slices.Clone(dividend)
	remainder = b.Choose(dividend.negative(), b.Subtract(divisor, Constant(1)), zero)
	for i, bit := range slices.Backward(dividend[:len(dividend)-1]) {
		remainder = slices.Concat(Number{bit}, remainder)
		reduced := b.Subtract(remainder, divisor)
		quotient[i], remainder = b.Not(reduced.negative()), b.Choose(reduced.negative(), remainder, reduced)
	}
	undefined := b.Equals(y, zero)
	return b.Choose(undefined, zero, quotient), b.Choose(undefined, zero, b.negatedWhere(y.negative(), remainder))
}
