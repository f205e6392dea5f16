package blast

import (
	"math/bits"
	"slices"

	"bboom/cabs/internal/logic/sat"
)

// word holds a bit-vector's bits, lowest first. A Bool is a word of one bit.
type word []sat.Lit

func constant(width int, value uint64) word {
	w := make(word, width)
	for i := range w {
		w[i] = low
		if value>>i&1 == 1 {
			w[i] = high
		}
	}
	return w
}

func (w word) sign() sat.Lit { return w[len(w)-1] }

func (w word) not() word {
	out := make(word, len(w))
	for i, bit := range w {
		out[i] = bit.Not()
	}
	return out
}

func (w word) extended(width int, fill sat.Lit) word {
	return slices.Concat(w, slices.Repeat(word{fill}, width-len(w)))
}

// significant drops the high bits that are known to be zero, but keeps one bit.
func (w word) significant() word {
	for len(w) > 1 && w.sign() == low {
		w = w[:len(w)-1]
	}
	return w
}

func bitwise(op func(a, b sat.Lit) sat.Lit, a, b word) word {
	out := make(word, len(a))
	for i := range out {
		out[i] = op(a[i], b[i])
	}
	return out
}

func (c *Circuit) choose(pick sat.Lit, a, b word) word {
	return bitwise(func(a, b sat.Lit) sat.Lit { return c.mux(pick, a, b) }, a, b)
}

func (c *Circuit) equal(a, b word) sat.Lit { return c.all(bitwise(c.xor, a, b).not()) }

func (c *Circuit) below(a, b word) sat.Lit {
	less := low
	for i := range a {
		less = c.majority(a[i].Not(), b[i], less)
	}
	return less
}

func (c *Circuit) signedBelow(a, b word) sat.Lit {
	top := len(a) - 1
	return c.majority(a.sign(), b.sign().Not(), c.below(a[:top], b[:top]))
}

func (c *Circuit) add(a, b word, carry sat.Lit) (sum word, carryOut sat.Lit) {
	sum = make(word, len(a))
	for i := range sum {
		sum[i] = c.xor(c.xor(a[i], b[i]), carry)
		carry = c.majority(a[i], b[i], carry)
	}
	return sum, carry
}

func (c *Circuit) negateIf(negate sat.Lit, a word) word {
	flipped := bitwise(c.xor, a, slices.Repeat(word{negate}, len(a)))
	out, _ := c.add(flipped, constant(len(a), 0), negate)
	return out
}

func (c *Circuit) multiply(a, b word) word {
	product := constant(len(a), 0)
	for i, bit := range b {
		row := c.choose(bit, a[:len(a)-i], constant(len(a)-i, 0))
		sum, _ := c.add(product[i:], row, low)
		copy(product[i:], sum)
	}
	return product
}

// divide is long division. The running remainder is no wider than the divisor
// can be, which makes division by a small constant a small circuit.
func (c *Circuit) divide(a, b word) (quotient, remainder word) {
	divisor := b.significant()
	width := len(divisor)
	quotient, remainder = make(word, len(a)), constant(width, 0)
	for i := len(a) - 1; i >= 0; i-- {
		shifted := slices.Concat(a[i:i+1], remainder)
		difference, fits := c.add(shifted, divisor.extended(width+1, low).not(), high)
		quotient[i], remainder = fits, c.choose(fits, difference[:width], shifted[:width])
	}
	byZero := c.all(divisor.not())
	return c.choose(byZero, constant(len(a), 0).not(), quotient), c.choose(byZero, a, remainder.extended(len(a), low))
}

func (c *Circuit) signedDivide(a, b word) (quotient, remainder word) {
	quotient, remainder = c.divide(c.negateIf(a.sign(), a), c.negateIf(b.sign(), b))
	return c.negateIf(c.xor(a.sign(), b.sign()), quotient), c.negateIf(a.sign(), remainder)
}

func (c *Circuit) shiftRight(a, distance word, fill sat.Lit) word {
	stages := bits.Len(uint(len(a) - 1))
	for i, bit := range distance[:stages] {
		a = c.choose(bit, a[1<<i:].extended(len(a), fill), a)
	}
	return c.choose(c.all(distance[stages:].not()), a, word{}.extended(len(a), fill))
}

func (w word) reversed() word {
	out := slices.Clone(w)
	slices.Reverse(out)
	return out
}
