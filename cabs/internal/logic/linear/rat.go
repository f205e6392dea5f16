package linear

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Rat is an exact rational number. It allocates only beyond 63 bits, which
// makes the simplex method many times faster than big.Rat does. The zero value is 0.
type Rat struct {
	num, denLessOne int64    // in lowest terms; num is never math.MinInt64
	huge            *big.Rat // if set, the number, which does not fit the other fields
}

// Int returns an integer.
func Int(n int64) Rat {
	if n == math.MinInt64 {
		return Rat{huge: big.NewRat(n, 1)}
	}
	return Rat{num: n}
}

// Uint returns a natural number.
func Uint(n uint64) Rat {
	if n > math.MaxInt64 {
		return Rat{huge: new(big.Rat).SetUint64(n)}
	}
	return Rat{num: int64(n)}
}

var one, minusOne = Int(1), Int(-1)

func fraction(num, den int64) Rat {
	if den == 1 {
		return Rat{num: num}
	}
	g := gcd(max(num, -num), den)
	return Rat{num: num / g, denLessOne: den/g - 1}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func fromBig(r *big.Rat) Rat {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return Rat{num: r.Num().Int64(), denLessOne: r.Denom().Int64() - 1}
	}
	return Rat{huge: r}
}

func (a Rat) den() int64 { return a.denLessOne + 1 }

// small reports whether a is an integer whose sum or product with another such cannot overflow.
func (a Rat) small() bool { return a.huge == nil && a.denLessOne == 0 && a.num == int64(int32(a.num)) }

func (a Rat) big() *big.Rat {
	switch {
	case a.huge != nil:
		return a.huge
	case a.denLessOne == 0:
		return new(big.Rat).SetInt64(a.num)
	}
	return big.NewRat(a.num, a.den())
}

func product(a, b int64) (result int64, fits bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}

// Add returns a + b.
func (a Rat) Add(b Rat) Rat {
	if a.small() && b.small() {
		return Rat{num: a.num + b.num}
	}
	if a.huge == nil && b.huge == nil {
		x, xFits := product(a.num, b.den())
		y, yFits := product(b.num, a.den())
		den, denFits := product(a.den(), b.den())
		if sum := x + y; xFits && yFits && denFits && (sum > x) == (y > 0) && sum != math.MinInt64 {
			return fraction(sum, den)
		}
	}
	return fromBig(new(big.Rat).Add(a.big(), b.big()))
}

// Sub returns a - b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.huge != nil {
		return Rat{huge: new(big.Rat).Neg(a.huge)}
	}
	return Rat{num: -a.num, denLessOne: a.denLessOne}
}

// Abs returns |a|.
func (a Rat) Abs() Rat {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Mul returns a * b.
func (a Rat) Mul(b Rat) Rat {
	if a.small() && b.small() {
		return Rat{num: a.num * b.num}
	}
	if a.huge == nil && b.huge == nil {
		num, numFits := product(a.num, b.num)
		if den, denFits := product(a.den(), b.den()); numFits && denFits {
			return fraction(num, den)
		}
	}
	return fromBig(new(big.Rat).Mul(a.big(), b.big()))
}

// Div returns a / b, where b is not 0.
func (a Rat) Div(b Rat) Rat {
	if b.huge != nil {
		return fromBig(new(big.Rat).Quo(a.big(), b.huge))
	}
	return a.Mul(Rat{num: int64(b.Sign()) * b.den(), denLessOne: max(b.num, -b.num) - 1})
}

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int {
	if a.huge != nil {
		return a.huge.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// Cmp returns the sign of a - b.
func (a Rat) Cmp(b Rat) int {
	switch {
	case a.huge == nil && b.huge == nil && a.denLessOne == b.denLessOne:
		return cmp.Compare(a.num, b.num)
	case a.huge == nil && b.huge == nil:
		return a.Sub(b).Sign()
	case b.huge == nil && a.huge.IsInt():
		return a.Sign()
	case a.huge == nil && b.huge.IsInt():
		return -b.Sign()
	case a.IsInt() && b.IsInt():
		return a.huge.Num().Cmp(b.huge.Num())
	}
	return a.big().Cmp(b.big())
}

// IsInt reports whether a is an integer.
func (a Rat) IsInt() bool { return a.denLessOne == 0 && (a.huge == nil || a.huge.IsInt()) }

// Floor rounds down.
func (a Rat) Floor() Rat {
	switch {
	case a.IsInt():
		return a
	case a.huge != nil:
		return fromBig(new(big.Rat).SetInt(new(big.Int).Div(a.huge.Num(), a.huge.Denom())))
	case a.num < 0:
		return Int(a.num/a.den() - 1)
	}
	return Int(a.num / a.den())
}

// Ceil rounds up.
func (a Rat) Ceil() Rat { return a.Neg().Floor().Neg() }

// measure returns the largest number of which both a and b are whole multiples.
func measure(a, b Rat) Rat {
	for b.Sign() != 0 {
		a, b = b, a.Sub(a.Div(b).Floor().Mul(b))
	}
	return a.Abs()
}

func (a Rat) String() string { return a.big().RatString() }
