package facts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Random paths through one book, so that its kept answers are used, against all values of two narrow symbols.
func TestSetsAgreeWithTryingAllValues(t *testing.T) {
	const width = 3
	random, b := rand.New(rand.NewPCG(1, 1)), NewBook(smt.Builtin(t.Context()))
	input := term.Var("in", term.Bits(width), false)
	x := b.Fresh(input, NoSymbols)
	y := b.Fresh(input, b.Symbols(x))
	var all []term.Valuation
	for i := range uint64(1) << (2 * width) {
		all = append(all, term.Valuation{x: {Bits: i >> width}, y: {Bits: i & term.Mask(width)}})
	}
	where := func(models []term.Valuation, conditions ...*term.Term) []term.Valuation {
		return slices.DeleteFunc(slices.Clone(models), func(m term.Valuation) bool { return !m.Holds(term.And(conditions...)) })
	}
	valuesOf := func(models []term.Valuation, of *term.Term) (values []uint64) {
		for _, m := range models {
			values = append(values, m.Eval(of).Bits)
		}
		slices.Sort(values)
		return slices.Compact(values)
	}
	operand := func() *term.Term {
		c := term.Const(width, random.Uint64())
		return []*term.Term{x, y, c, c, term.Add(x, c), term.BitAnd(y, c)}[random.IntN(6)]
	}
	for range 300 {
		s, models := b.Sets[0], all
		for range 6 {
			c := []func(a, b *term.Term) *term.Term{term.Eq, term.Ult, term.Sle}[random.IntN(3)](operand(), operand())
			yes, no := b.Split(s, c)
			if (yes == nil) != (len(where(models, c)) == 0) || (no == nil) != (len(where(models, term.Not(c))) == 0) || b.Implies(s, c) != (no == nil) {
				t.Fatalf("%v is decided wrongly under %v", c, s.conditions)
			}
			if yes == nil || no != nil && random.IntN(2) == 0 {
				yes, c = no, term.Not(c)
			}
			s, models = yes, where(models, c)
			if len(where(all, s.conditions...)) != len(models) || len(where(models, s.conditions...)) != len(models) {
				t.Fatalf("%v is not what was assumed", s.conditions)
			}
			about := b.About(s, b.Symbols(x))
			if want := valuesOf(models, x); !slices.Equal(b.Values(s, x), want) || !slices.Equal(valuesOf(where(all, about.conditions...), x), want) {
				t.Fatalf("x has other values than %v under %v", want, s.conditions)
			}
		}
	}
}
