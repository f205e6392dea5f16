// Package termtest makes random terms together with their values, which it
// computes with Go's arithmetic and without the term package.
package termtest

import (
	"fmt"
	"math/rand/v2"

	"bboom/cabs/internal/logic/term"
)

// Generator makes terms over a few variables whose values it has fixed.
type Generator struct {
	Values term.Valuation
	random *rand.Rand
}

// New returns a generator that its seed determines.
func New(seed uint64) *Generator {
	return &Generator{Values: term.Valuation{}, random: rand.New(rand.NewPCG(seed, 0))}
}

var widths = []int{1, 3, 8, 16, 32, 64}

// Width picks a width.
func (g *Generator) Width() int { return widths[g.random.IntN(len(widths))] }

func mask(width int) uint64 { return 1<<width - 1 }

func signed(v uint64, width int) int64 { return int64(v<<(64-width)) >> (64 - width) }

// number favours the values at which arithmetic goes wrong.
func (g *Generator) number(width int) uint64 {
	near := []uint64{0, 0, 1 << (width - 1), uint64(width), g.random.Uint64()}
	return (near[g.random.IntN(len(near))] + g.random.Uint64N(5) - 2) & mask(width)
}

func (g *Generator) variable(sort term.Sort) (*term.Term, uint64) {
	v := term.Var(fmt.Sprintf("v%d_%d_%t_%t", g.random.IntN(2), sort.Width, sort.Array, sort.Wide), sort, false)
	if _, known := g.Values[v]; !known {
		g.Values[v] = term.Value{Bits: g.number(sort.Width)}
	}
	return v, g.Values[v].Bits
}

// Bits returns a bit-vector term and its value.
func (g *Generator) Bits(width, depth int) (*term.Term, uint64) {
	switch pick := g.random.IntN(12); {
	case (depth == 0 || pick == 0) && g.random.IntN(2) == 0:
		value := g.number(width)
		return term.Const(width, value), value
	case depth == 0 || pick == 0:
		return g.variable(term.Bits(width))
	case pick <= 2:
		c, holds := g.Condition(depth - 1)
		a, x := g.Bits(width, depth-1)
		b, y := g.Bits(width, depth-1)
		if !holds {
			x = y
		}
		return term.Ite(c, a, b), x
	case pick <= 4:
		from, withSign := g.Width(), g.random.IntN(2) == 0
		a, x := g.Bits(from, depth-1)
		if withSign {
			x = uint64(signed(x, from))
		}
		return term.Resize(a, width, withSign), x & mask(width)
	case pick == 5:
		return g.element(width, depth-1)
	}
	a, x := g.Bits(width, depth-1)
	b, y := g.Bits(width, depth-1)
	t, value := g.arithmetic(a, b, x, y)
	return t, value & mask(width)
}

func (g *Generator) element(width, depth int) (*term.Term, uint64) {
	sort := term.Sort{Width: width, Array: true, Wide: g.random.IntN(2) == 0}
	array, value := g.variable(sort)
	index, at := g.Bits(sort.IndexWidth(), depth)
	for range g.random.IntN(3) {
		i, written := g.Bits(sort.IndexWidth(), 0)
		e, element := g.Bits(width, depth)
		array = term.Store(array, i, e)
		if written == at {
			value = element
		}
	}
	return term.Select(array, index), value
}

func (g *Generator) arithmetic(a, b *term.Term, x, y uint64) (*term.Term, uint64) {
	sx, sy := signed(x, a.Width()), signed(y, a.Width())
	quotient, remainder, signedQuotient, signedRemainder := ^uint64(0), x, int64(-1), sx
	if y != 0 {
		quotient, remainder, signedQuotient, signedRemainder = x/y, x%y, sx/sy, sx%sy
	} else if sx < 0 {
		signedQuotient = 1
	}
	cases := []struct {
		build func(a, b *term.Term) *term.Term
		value uint64
	}{
		{term.Add, x + y}, {term.Add, x + y}, {term.Sub, x - y}, {term.Mul, x * y},
		{term.UDiv, quotient}, {term.URem, remainder},
		{term.SDiv, uint64(signedQuotient)}, {term.SRem, uint64(signedRemainder)},
		{term.BitAnd, x & y}, {term.BitOr, x | y}, {term.BitXor, x ^ y},
		{term.Shl, x << y}, {term.LShr, x >> y}, {term.AShr, uint64(sx >> y)},
		{func(a, _ *term.Term) *term.Term { return term.Neg(a) }, -x},
		{func(a, _ *term.Term) *term.Term { return term.BitNot(a) }, ^x},
	}
	picked := cases[g.random.IntN(len(cases))]
	return picked.build(a, b), picked.value
}

// Condition returns a Bool term and its value.
func (g *Generator) Condition(depth int) (*term.Term, bool) {
	if depth > 0 && g.random.IntN(2) == 0 {
		a, x := g.Condition(depth - 1)
		b, y := g.Condition(depth - 1)
		pick := g.random.IntN(5)
		return []*term.Term{term.And(a, b), term.Or(a, b), term.Eq(a, b), term.Not(a), term.Or(a, term.And(term.Not(a), b))}[pick],
			[]bool{x && y, x || y, x == y, !x, x || y}[pick]
	}
	width := g.Width()
	a, x := g.Bits(width, depth)
	b, y := g.Bits(width, g.random.IntN(depth+1))
	pick := g.random.IntN(5)
	return []*term.Term{term.Eq(a, b), term.Ult(a, b), term.Ule(a, b), term.Slt(a, b), term.Sle(a, b)}[pick],
		[]bool{x == y, x < y, x <= y, signed(x, width) < signed(y, width), signed(x, width) <= signed(y, width)}[pick]
}

// Facts returns conditions that fix every variable under the roots, and every element that they read.
func (g *Generator) Facts(roots ...*term.Term) []*term.Term {
	var facts []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpSelect || t.Op() == term.OpVar && !t.Sort().Array {
			facts = append(facts, term.Eq(t, term.Const(t.Width(), g.Values.Eval(t).Bits)))
		}
		return true
	}, roots...)
	return facts
}
