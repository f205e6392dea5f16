package term_test

import (
	"math/rand/v2"
	"testing"

	"bboom/cabs/internal/dev/termtest"
	"bboom/cabs/internal/logic/term"
)

// around gives each variable an interval that holds its value.
func around(g *termtest.Generator, seed uint64) *term.Bounds {
	random, chosen := rand.New(rand.NewPCG(seed, 1)), map[*term.Term]term.Interval{}
	return term.NewBounds(func(v *term.Term) term.Interval {
		if _, known := chosen[v]; !known {
			value, i := term.ToSigned(g.Values[v].Bits, v.Width()), term.Whole(v.Width())
			if low := value - random.Int64N(4); low <= value && random.IntN(5) > 0 {
				i.Low = max(i.Low, low)
			}
			if high := value + random.Int64N(4); high >= value && random.IntN(5) > 0 {
				i.High = min(i.High, high)
			}
			chosen[v] = i
		}
		return chosen[v]
	})
}

func TestBoundsHoldTheValueAndSimplifyingKeepsIt(t *testing.T) {
	tight, simplified := 0, 0
	for seed := range uint64(20000) {
		g := termtest.New(seed)
		width := g.Width()
		word, value := g.Bits(width, 1+int(seed%3))
		condition, holds := g.Condition(int(seed % 2))
		known, bounds := term.Is(condition, holds), around(g, seed)
		if decided := bounds.Decide(known); decided == term.False || !bounds.Assume(known) {
			t.Fatalf("seed %d: %v is refuted under %v", seed, known, g.Values)
		}
		for _, v := range append(term.Vars(known), word) {
			got, i := term.ToSigned(g.Values.Eval(v).Bits, v.Width()), bounds.Of(v)
			if got < i.Low || got > i.High {
				t.Fatalf("seed %d: given %v, %v is %d, outside %v", seed, known, v, got, i)
			}
		}
		factor := term.Const(width, 4)
		quotient := []func(a, b *term.Term) *term.Term{term.SDiv, term.UDiv}[seed%2](term.Mul(word, factor), factor)
		for before, want := range map[*term.Term]uint64{word: value, quotient: g.Values.Eval(quotient).Bits} {
			after := term.Assuming(known)(bounds.Simplifier()(before))
			if g.Values.Eval(after).Bits != want {
				t.Fatalf("seed %d: given %v, %v became %v under %v", seed, known, before, after, g.Values)
			}
			if after != before {
				simplified++
			}
		}
		if !word.IsConst() && bounds.Of(word) != term.Whole(width) {
			tight++
		}
	}
	if tight < 2000 || simplified < 2000 {
		t.Errorf("only %d terms were bounded and %d simplified", tight, simplified)
	}
}
